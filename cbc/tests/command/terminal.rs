//! The prompt, on a real pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pty_process::blocking::{Command, Pty};

const PATIENCE: Duration = Duration::from_secs(60);
const CONTROL_C: &str = "\x03";
const CONTROL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

struct Terminal {
    pty: Arc<Pty>,
    child: Child,
    screen: mpsc::Receiver<String>,
    /// What has appeared since the last thing that was waited for.
    unread: String,
}

impl Terminal {
    fn start(arguments: &[&str], history: &Path) -> Self {
        let (pty, far_end) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_cbc")).args(arguments).env_clear();
        let child =
            command.env("TERM", "xterm").env("CBC_HISTORY", history).spawn(far_end).unwrap();
        let (pty, (sender, screen)) = (Arc::new(pty), mpsc::channel());
        let near_end = pty.clone();
        std::thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(count @ 1..) = (&*near_end).read(&mut block) {
                let _ = sender.send(String::from_utf8_lossy(&block[..count]).into_owned());
            }
        });
        Self { pty, child, screen, unread: String::new() }
    }

    fn at_prompt() -> Self {
        let mut terminal = Self::start(&[], Path::new(""));
        terminal.sees(">>> ");
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    fn sees(&mut self, text: &str) -> &mut Self {
        while !self.unread.contains(text) {
            let more = self.screen.recv_timeout(PATIENCE);
            self.unread += &more.unwrap_or_else(|_| panic!("no {text:?} in {:?}", self.unread));
        }
        self.unread = self.unread.split_once(text).unwrap().1.into();
        self
    }

    /// Enters a line, and waits for its result and the next prompt.
    fn gets(&mut self, line: &str, result: &str) -> &mut Self {
        self.types(line).types("\r").sees(&format!("{result}\r\n")).sees(">>> ")
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_result_comes_the_moment_its_statement_ends() {
    let mut terminal = Terminal::at_prompt();
    terminal.gets("6 * 7", "42").gets("if (1) 11 * 11", "121").gets("<- 12 * 12", "144");
    terminal.types("define f(x) {\r").sees("... ").types("return x * x\r").sees("... ");
    terminal.gets("}; f(13)", "169");
    terminal.types("14 * \\\r").sees("... ").gets("14", "196");
    assert_eq!(terminal.types(CONTROL_D).status(), Some(0));
}

#[test]
fn lines_that_are_typed_ahead_all_run() {
    Terminal::at_prompt().types("x = 20\rx += 5\rx * x\r").sees("625\r\n");
}

#[test]
fn an_error_costs_its_command_and_not_the_exit_status() {
    let mut terminal = Terminal::at_prompt();
    terminal.types("1 / 0\r").sees("by zero").sees(">>> ");
    terminal.types("define f(a b)\r").sees("error").sees(">>> ");
    terminal.types("{ 1 1\r").sees("error").sees("... ").types("x = 5 }\r").sees(">>> ");
    terminal.gets("x + 10 * 10", "100");
    assert_eq!(terminal.types("quit\r").status(), Some(0));
}

#[test]
fn control_c_stops_a_computation_and_keeps_variables_and_functions() {
    let mut terminal = Terminal::at_prompt();
    terminal.gets("define f(x) { while (x); return 9 }; x = 7; x * x", "49");
    for endless in ["f(1)", "y = 7^(10^8)"] {
        terminal.types(&format!("{{ 11 * 11; {endless} }}; x = 0\r")).sees("121\r\n");
        terminal.types(CONTROL_C).sees("interrupted").sees(">>> ").gets("x * f(0)", "63");
    }
    terminal.types("{ x = 0\r").sees("... ").types(CONTROL_C).sees(">>> ").gets("x * 8", "56");
}

#[test]
fn a_program_may_ask_a_question() {
    let mut terminal = Terminal::at_prompt();
    terminal
        .types("{ <- \"Si\" \"de? \"; -> n; n * n }\r")
        .sees("Side? ")
        .sees("Side? ")
        .gets("15", "225");
}

#[test]
fn lines_are_edited_and_remembered_from_one_run_to_the_next() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let mut first = Terminal::start(&[], &history);
    first.sees(">>> ").gets("12 * 12", "144").gets(&format!("{UP}{LEFT}0"), "1224");
    assert_eq!(first.types(CONTROL_D).status(), Some(0));
    Terminal::start(&[], &history).sees(">>> ").gets(&format!("{UP}{UP}"), "144");
}

#[test]
fn the_gnu_dialect_has_a_banner_and_no_prompt() {
    let mut terminal = Terminal::start(&["--dialect", "gnu"], Path::new(""));
    terminal.sees("as bc").types("6 * 7\r").sees("42\r\n").types("quit\r");
    assert_eq!(terminal.status(), Some(0));
    assert!(!terminal.screen.try_iter().any(|text| text.contains(">>>")));
}
