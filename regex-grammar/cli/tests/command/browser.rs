//! Drives Chromium through its DevTools protocol, over a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

/// Chromium wants the pipes as its descriptors 3 and 4.
const LAUNCH: &str = r#"exec chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
    --remote-debugging-pipe --user-data-dir="$0" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;

/// What scripts can use. `idle` waits for the answer to the last edit.
const HELPERS: &str = r#"
const one = (selector) => document.querySelector(selector);
const text = (selector) => one(selector)?.textContent ?? null;
const texts = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
const rows = (selector) => [...document.querySelectorAll(`${selector} tbody tr`)].map((row) => [...row.cells].map((it) => it.textContent));
const idle = async () => { while (one("[aria-busy=true]")) await new Promise((go) => setTimeout(go)); };
const set = (selector, value) => (Object.assign(one(selector), { value }).dispatchEvent(new Event("input")), idle());
const view = (name) => (one(`nav [data-view=${name}]`).click(), idle());
const press = (label) => ([...document.querySelectorAll("button")].find((it) => it.textContent === label && it.offsetParent).click(), idle());
"#;

pub struct Browser {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    session: Option<Value>,
    has_loaded: bool,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn new() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", LAUNCH]).arg(profile.path()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = shell.spawn().unwrap();
        let (input, output) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let output = BufReader::new(output);
        let mut browser =
            Self { process, input, output, session: None, has_loaded: false, _profile: profile };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let target = json!({ "targetId": target["targetId"], "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", target)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.resize(1400, 900);
        browser
    }

    /// Fails if a script has thrown, or the page's policy has had to refuse something.
    fn receive(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.output.read_until(0, &mut bytes).unwrap();
        assert_eq!(bytes.pop(), Some(0), "Chromium has gone");
        let message: Value = serde_json::from_slice(&bytes).unwrap();
        assert_ne!(message["method"], "Runtime.exceptionThrown", "{message}");
        assert_ne!(message["params"]["entry"]["source"], "security", "{message}");
        self.has_loaded |= message["method"] == "Page.loadEventFired";
        message
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut request = json!({ "id": 1, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        self.input.write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let size =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", size);
    }

    /// Loads `url` afresh, even if it differs only after its `#`.
    pub fn open(&mut self, url: &str) {
        for url in ["about:blank", url] {
            self.has_loaded = false;
            self.call("Page.navigate", json!({ "url": url }));
            while !self.has_loaded {
                self.receive();
            }
        }
        self.run("");
    }

    /// What the body of an asynchronous function returns, once the page is idle.
    #[track_caller]
    pub fn run(&mut self, body: &str) -> Value {
        let expression = format!("(async () => {{ {HELPERS} await idle(); {body} }})()");
        let params =
            json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let mut outcome = self.call("Runtime.evaluate", params);
        assert!(outcome["exceptionDetails"].is_null(), "{body}\n{}", outcome["result"]);
        outcome["result"]["value"].take()
    }

    /// Types where the focus is, a character at a time, and waits for nothing.
    pub fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            self.call("Input.insertText", json!({ "text": character.to_string() }));
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.input.write_all(b"{\"id\":2,\"method\":\"Browser.close\"}\0");
        let _ = std::io::copy(&mut self.output, &mut std::io::sink());
        let _ = self.process.wait();
    }
}
