//! Times the workbench in Chromium, from an edit until its view has been drawn.
//!
//! Each edit is an empty line more or less, which costs as much as any other: no work is kept.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/command/browser.rs"]
mod browser;
#[path = "../tests/command/server.rs"]
mod server;

use browser::Browser;
use server::Server;

const EDITS: &str = r##"
const drawn = () => new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
const [grammar, lines] = [one("#grammar").value, []];
for (const { dataset } of document.querySelectorAll("nav a")) {
  await view(dataset.view);
  const times = [];
  for (let edit = 1; edit <= 15; edit++) {
    const start = performance.now();
    await set("#grammar", grammar + "\n".repeat(edit % 2));
    await drawn();
    times.push(Math.round(performance.now() - start));
  }
  times.sort((a, b) => a - b);
  lines.push(`  ${dataset.view.padEnd(12)} median ${times[7]} ms, most ${times[14]} ms ${text("#trouble")}`);
}
return lines.join("\n");
"##;

/// Grammars can be named after `--`, from the root of the project.
fn main() {
    let named: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let usual =
        ["examples/grammars/statements.bnf", "cbc/syntax/src/cbc/grammar.rs"].map(String::from);
    let mut browser = Browser::new();
    for file in if named.is_empty() { &usual[..] } else { &named } {
        let server = Server::new(&[file]);
        browser.open(&server.url());
        println!("{file}\n{}", browser.run(EDITS).as_str().unwrap());
    }
}
