use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_presume");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    #[track_caller]
    pub fn expect(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{self:?}");
        self
    }
}

pub fn command(program: &str, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(root()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        code: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

pub fn run(args: &[&str]) -> Run {
    piped(args, "")
}

pub fn piped(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    finish(&mut command(PROGRAM, args), input.as_ref())
}

/// With `presume` on the path.
pub fn shell(script: &str, folder: &Path) -> Run {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    finish(command("sh", &["-c", script]).current_dir(folder).env("PATH", path), b"")
}

/// A TLSF file whose `MAIN` is on line 3.
pub fn tlsf(global: &str, main: &str) -> String {
    format!(
        "INFO {{ TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: Mealy TARGET: Mealy }}\nGLOBAL {{ {global} }}\nMAIN {{ {main} }}\n"
    )
}

/// With no outputs, the system wins exactly the valid formulas.
#[track_caller]
pub fn assert_equivalent(one: &Value, other: &str) {
    let both = format!("({}) <-> ({other})", one.as_str().unwrap());
    assert_eq!(run(&["check", "-f", &both, "--outs="]).code, 0, "{both}");
}

/// The rows of a folder's `expected.jsonl`, each with the path of its file.
pub fn rows(folder: &str) -> Vec<(String, Value)> {
    let listing = std::fs::read_to_string(root().join(folder).join("expected.jsonl")).unwrap();
    let row = |line: &str| serde_json::from_str::<Value>(line).unwrap();
    listing
        .lines()
        .map(row)
        .map(|row| (format!("{folder}/{}", row["file"].as_str().unwrap()), row))
        .collect()
}

/// The first of these programs that is installed. Otherwise says that `what` is skipped.
pub fn tool(names: &[&str], what: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = names
        .iter()
        .flat_map(|name| std::env::split_paths(&path).map(move |folder| folder.join(name)))
        .find(|file| file.is_file());
    if found.is_none() {
        assert!(
            std::env::var_os("PRESUME_REQUIRE_TOOLS").is_none(),
            "{} is not installed",
            names[0]
        );
        // Past the test harness, which would hide it.
        let notice = format!("SKIPPED {what}: `{}` is not on the PATH\n", names[0]);
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    found
}
