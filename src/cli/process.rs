//! A worker's process, as its parent sees it.

use std::io::{self, BufReader, Write};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::Sender;

use super::args::Cli;
use super::message::Message;
use super::task::Task;

/// A worker's message with its bytes, or `None` when it has ended.
pub struct Post {
    pub is_from_rival: bool,
    pub message: Option<(Message, Vec<u8>)>,
}

/// The process ends when this is dropped.
pub struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Process {
    /// Starts a worker with the arguments of this process. `deliver` gets each of its messages and
    /// then `None`, for as long as it returns true.
    pub fn start(
        deliver: impl FnMut(Option<(Message, Vec<u8>)>) -> bool + Send + 'static,
    ) -> io::Result<(Process, ChildStdin)> {
        let (reader, writer) = io::pipe()?;
        let mut command = Command::new(std::env::current_exe()?);
        command
            .arg("--worker")
            .stdin(Stdio::piped())
            .args(std::env::args_os().skip(1))
            .stdout(writer.try_clone()?)
            .stderr(writer);
        let mut worker = Process(command.spawn()?);
        let input = worker.0.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
        std::thread::Builder::new().spawn(move || {
            let mut reader = BufReader::new(reader);
            let messages = std::iter::from_fn(|| Message::receive(&mut reader)).map(Some);
            messages.chain([None]).all(deliver)
        })?;
        Ok((worker, input))
    }

    pub fn spawn(cli: &Cli, task: &Task, inbox: Sender<Post>) -> io::Result<Process> {
        let is_from_rival = task.is_rival;
        let (worker, mut input) =
            Process::start(move |message| inbox.send(Post { is_from_rival, message }).is_ok())?;
        let order = serde_json::to_string(task)? + "\n";
        // If a write fails, the worker has ended, and its last words tell why.
        if input.write_all(order.as_bytes()).is_ok() && task.needs_standard_input(cli) {
            std::thread::Builder::new().spawn(move || io::copy(&mut io::stdin(), &mut input))?;
        }
        Ok(worker)
    }

    pub fn wait(&mut self) -> io::Result<ExitStatus> {
        self.0.wait()
    }
}

/// The kernel kills without a word, and Rust, C++ and Spot's BDDs each abort with their own.
pub fn ran_out_of_memory(ending: ExitStatus, last_words: &str) -> bool {
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&ending) == Some(signal_hook::consts::SIGKILL)
    {
        return true;
    }
    !ending.success() && last_words.lines().any(tells_of_no_memory)
}

/// A crash can quote a user's name or a file's path, so only whole known messages count.
fn tells_of_no_memory(line: &str) -> bool {
    let line = line.trim();
    (line.starts_with("memory allocation of ") && line.ends_with(" bytes failed"))
        || line == "terminate called after throwing an instance of 'std::bad_alloc'"
        || line == "Spot ran out of memory"
        || line.ends_with("BDD error: Out of memory")
        || (line.contains("Os { code: ")
            && ["kind: WouldBlock", "kind: OutOfMemory"].iter().any(|kind| line.contains(kind)))
        || line.ends_with("Cannot allocate memory (os error 12)")
}

#[test]
fn a_crash_that_only_mentions_memory_is_no_limit() {
    assert!(tells_of_no_memory("memory allocation of 4096 bytes failed"));
    assert!(tells_of_no_memory("terminate called after throwing an instance of 'std::bad_alloc'"));
    assert!(!tells_of_no_memory(
        "thread 'main' panicked at src/memory.rs:3: no signal out_of_memory"
    ));
    assert!(!tells_of_no_memory("free(): invalid memory address"));
}
