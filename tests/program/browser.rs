//! Headless Chromium, driven through the DevTools protocol on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{command, tool};

/// Chromium reads descriptor 3 and writes 4. As root it starts only without its sandbox.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && unsandboxed=--no-sandbox
exec "$0" $unsandboxed --headless --disable-gpu --disable-quic --no-first-run --disable-sync \
  --disable-background-networking --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' \
  --user-data-dir="$1" --remote-debugging-pipe 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Value,
    folder: TempDir,
    pub events: Vec<Value>,
}

impl Browser {
    pub fn open(html: &str) -> Option<Browser> {
        let program = tool(&["chromium", "chromium-browser", "google-chrome"], "a browser test")?;
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("page.html"), html).unwrap();
        let args = ["-c", LAUNCH, program.to_str().unwrap(), folder.path().to_str().unwrap()];
        let mut process =
            command("sh", &args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser =
            Browser { process, replies, session: Value::Null, folder, events: Vec::new() };
        let target =
            browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        browser.session = browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}))["sessionId"].take();
        for domain in ["Page", "Runtime", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.events.clear();
        browser.call(
            "Page.navigate",
            json!({"url": format!("file://{}/page.html", browser.folder.path().display())}),
        );
        while browser.evaluate("location.protocol + document.readyState") != "file:complete" {}
        Some(browser)
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut message = json!({"id": 1, "method": method, "params": params});
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.process.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "the browser has ended");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == 1 {
                return reply["result"].take();
            }
            self.events.push(reply);
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}))["result"]["value"].take()
    }

    pub fn resize(&mut self, width: usize) {
        self.call(
            "Emulation.setDeviceMetricsOverride",
            json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false}),
        );
        // The page hears of its new size only before the next frame.
        let frame = "new Promise(requestAnimationFrame)";
        self.call("Runtime.evaluate", json!({"expression": frame, "awaitPromise": true}));
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.evaluate(&format!(
            "[...document.querySelectorAll('{selector}')].map(e => e.textContent).join('|')"
        ))
        .as_str()
        .unwrap()
        .into()
    }

    pub fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Tab" => (9, ""),
            "Enter" => (13, "\r"),
            _ => (32, " "),
        };
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text}),
            );
        }
    }

    /// Presses Tab until the focus is on what `selector` matches.
    pub fn tab_to(&mut self, selector: &str) {
        let arrived = (0..200).any(|_| {
            self.press("Tab");
            self.evaluate(&format!("document.activeElement.matches('{selector}')")) == true
        });
        assert!(arrived, "Tab does not reach {selector}");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends, with all its helpers, when its pipe is closed.
        drop(self.process.stdin.take());
        let _ = std::io::copy(&mut self.replies, &mut std::io::sink());
        let _ = self.process.wait();
    }
}
