//! Opens a page in Chromium.

use std::process::Command;

use serde_json::Value;

use crate::Scratch;

const TELL: &str = r#"<script>function tell(seen) {
  document.body.textContent = "SEEN " + encodeURIComponent(JSON.stringify(seen)).replaceAll("%", " ") + " SEEN";
}</script>"#;

/// A value as it can stand inside a `<script>`.
pub fn literal(value: Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// What a script in `html` gives to `tell` by the time that the page has loaded.
pub fn seen(html: &str) -> Value {
    let page = Scratch::new(".html", html.replacen("<script", &format!("{TELL}<script"), 1));
    let profile = tempfile::tempdir().unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--dump-dom",
    ]);
    chromium
        .arg(format!("--user-data-dir={}", profile.path().display()))
        .arg(format!("file://{}", page.path()));
    let dom = String::from_utf8(chromium.output().unwrap().stdout).unwrap();
    let encoded = dom
        .split_once("<body>SEEN ")
        .expect("the script ran to its end")
        .1
        .split_once(" SEEN<")
        .unwrap()
        .0;
    let mut pieces = encoded.split(' ');
    let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(piece[2..].bytes());
    }
    serde_json::from_slice(&bytes).unwrap()
}
