//! Limits, crashes and cancellation, and that nothing is left running.

use std::time::Duration;

use serde_json::{Value, json};

use super::session::*;
use crate::support::*;

const URI: &str = "file:///a.tlsf";

/// Multiplication is hard for every engine, and soon needs much memory.
const HARD: &str = "spec S env Int(0..65535) a; env Int(0..65535) b; sys Int(0..65535) c; gar G next(c) * next(a) = next(b) * b + a * c;";
const EASY: &str = "spec S sys boolean x; gar G x;";

/// A session whose worker is solving `HARD`, and that worker.
fn busy(initialization: Value) -> (Session, String) {
    let mut session = Session::with(initialization);
    session.tell(
        "workspace/didChangeConfiguration",
        json!({"settings": {"pause": 0, "timeout": 1000}}),
    );
    session.open(URI, HARD);
    session.ask_at("hover", URI, position(HARD, "a;"));
    let [worker] = &session.workers()[..] else { panic!("{:?}", session.heard) };
    let worker = worker.clone();
    (session, worker)
}

#[track_caller]
fn assert_ends(process: &str) {
    let is_running = || {
        std::fs::read_to_string(format!("/proc/{process}/stat"))
            .is_ok_and(|line| !line.contains(") Z"))
    };
    for _ in 0..3000 {
        if !is_running() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("process {process} is still running");
}

#[track_caller]
fn assert_fails_and_recovers(mut session: Session, said: &str) {
    let [failure] = &session.settled(URI, 0)[..] else { panic!("{:?}", session.heard) };
    let message = failure["message"].as_str().unwrap();
    assert!(
        failure["severity"] == 2 && message.contains("no verdict") && message.contains(said),
        "{failure}"
    );
    assert!(session.heard.iter().any(|one| one["method"] == "window/showMessage"));
    assert_eq!(session.workers(), [""; 0]);
    let settings = json!({"timeout": 1000, "memory": "2G", "review": false});
    session.tell("workspace/didChangeConfiguration", json!({"settings": settings}));
    session.change(URI, 1, EASY);
    assert_eq!(session.settled(URI, 1), [] as [Value; 0]);
}

#[test]
fn a_limit_or_a_crash_is_a_message_and_no_verdict() {
    for (settings, said) in [
        (json!({"timeout": 0.2}), "time limit of 0.2 s"),
        (json!({"timeout": 1000, "memory": "40M"}), "memory limit of 40 MiB"),
    ] {
        let mut session = Session::start(settings);
        session.open(URI, HARD);
        assert_fails_and_recovers(session, said);
    }
    let (session, worker) = busy(json!({}));
    shell(&format!("kill -USR1 {worker}"), root()).expect(0);
    assert_fails_and_recovers(session, "crashed");
}

#[test]
fn a_keystroke_cancels_the_work_on_the_old_text() {
    let (mut session, worker) = busy(json!({}));
    session.change(URI, 1, EASY);
    session.settled(URI, 1);
    assert_ends(&worker);
    let published = session.heard.iter().filter(|one| one["params"]["diagnostics"].is_array());
    assert!(published.into_iter().all(|one| one["params"]["version"] == 1));
}

#[test]
fn nothing_is_left_running_however_the_session_ends() {
    let (mut session, worker) = busy(json!({}));
    assert!(session.ask("shutdown", Value::Null)["error"].is_null());
    assert_eq!(session.ask("textDocument/hover", Value::Null)["error"]["code"], -32600);
    session.tell("exit", Value::Null);
    assert_eq!(session.server.wait().unwrap().code(), Some(0));
    assert_ends(&worker);

    let (mut session, worker) = busy(json!({}));
    drop(session.server.stdin.take());
    assert_eq!(session.server.wait().unwrap().code(), Some(1));
    assert_ends(&worker);

    let (session, worker) = busy(json!({}));
    drop(session);
    assert_ends(&worker);

    // The editor dies, and some other process keeps its pipes open.
    let mut editor = command("sleep", &["1000"]).spawn().unwrap();
    let (session, worker) = busy(json!({"processId": editor.id()}));
    editor.kill().and_then(|()| editor.wait()).unwrap();
    assert_ends(&session.server.id().to_string());
    assert_ends(&worker);
}

#[test]
fn bad_messages_and_settings_do_not_end_the_server() {
    let mut session = Session::start(json!({"memory": "lots", "pause": 0, "review": false}));
    let complaint = session.wait(|one| one["method"] == "window/showMessage");
    assert!(complaint["params"]["message"].as_str().unwrap().contains("`memory`"));
    session.send("{not json");
    session.tell("textDocument/didOpen", json!(7));
    session.change("file:///never-opened", 1, "");
    assert_eq!(session.ask("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(session.ask("textDocument/hover", json!({}))["error"]["code"], -32602);
    session.open(URI, EASY);
    assert_eq!(session.ask_at("hover", URI, json!({"line": 99, "character": 99})), Value::Null);
    session.settled(URI, 0);
    run(&["lsp", "-p", "n=1"]).expect(2);
}
