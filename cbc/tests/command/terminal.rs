//! The prompt, on a real pseudo-terminal.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use nix::sys::signal::{SigHandler, Signal, signal};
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
        let history = history.to_str().unwrap();
        Self::start_in(arguments, &[("TERM", "xterm"), ("NO_COLOR", "1"), ("CBC_HISTORY", history)])
    }

    fn start_in(arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let (pty, far_end) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_cbc")).args(arguments).env_clear();
        let child = heeding_control_c(command)
            .env("CBC_HISTORY", "")
            .envs(environment.iter().copied())
            .spawn(far_end)
            .unwrap();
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
        self.ends().code()
    }

    fn ends(&mut self) -> ExitStatus {
        let start = Instant::now();
        loop {
            if let Some(status) = self.child.try_wait().unwrap() {
                return status;
            }
            assert!(start.elapsed() < PATIENCE, "it runs on, after {:?}", self.unread);
            std::thread::sleep(Duration::from_millis(5));
        }
    }
}

/// A shell starts a background job with SIGINT ignored, and its children inherit that.
#[expect(unsafe_code)]
fn heeding_control_c(command: Command) -> Command {
    // SAFETY: `signal` may be called between fork and exec, and it installs no handler here.
    unsafe { command.pre_exec(|| Ok(signal(Signal::SIGINT, SigHandler::SigDfl).map(drop)?)) }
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
fn a_thread_takes_the_first_control_c_and_the_second_stops_the_command() {
    let program = "spawn { while (1) { pause interrupt; stop = 1 } }; \
                   { 11 * 11; while (!stop) x = 7 * (x + 1) % 1000; 12 * 12; while (1); }";
    let mut terminal = Terminal::at_prompt();
    terminal.types(program).types("\r").sees("121\r\n").types(CONTROL_C).sees("144\r\n");
    terminal.types(CONTROL_C).sees("interrupted").sees(">>> ").gets("stop * 13 * 13", "169");

    let mut script = Terminal::start(&["-e", program], Path::new(""));
    script.sees("121\r\n").types(CONTROL_C).sees("144\r\n").types(CONTROL_C);
    assert_eq!(script.child.wait().unwrap().signal(), Some(2));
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

#[test]
fn control_c_works_at_a_dumb_terminal() {
    let mut terminal = Terminal::start_in(&[], &[("TERM", "dumb")]);
    terminal.sees(">>> ").gets("x = 7; x * x", "49");
    terminal.types("{ x = 0\r").sees("... ").types(CONTROL_C).sees(">>> ").gets("x * 8", "56");
    for endless in ["while (1);", "-> x"] {
        terminal.types(&format!("{{ 11 * 11; {endless} }}; x = 0\r")).sees("121\r\n");
        terminal.types(CONTROL_C).sees("interrupted").sees(">>> ").gets("x * 9", "63");
    }
    assert_eq!(terminal.types("exit\r").status(), Some(0));
}

#[test]
fn without_a_prompt_control_c_ends_the_process_by_its_signal() {
    for kind in ["xterm", "dumb"] {
        // The line editor shows the question again, once it has the keyboard.
        let asked = if kind == "xterm" { "\x1b[Kwell?" } else { "well?" };
        for (endless, sign) in [("while (1);", "well?"), ("-> x", asked)] {
            let program = format!("<- \"well?\"; {endless}");
            let mut terminal = Terminal::start_in(&["-e", &program], &[("TERM", kind)]);
            let status = terminal.sees(sign).types(CONTROL_C).ends();
            assert_eq!(status.signal(), Some(2), "{kind}: {endless}");
        }
    }
}

#[test]
fn control_c_ends_the_wait_for_a_fifo() {
    let folder = tempfile::tempdir().unwrap();
    let fifo = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let name = fifo.to_str().unwrap();
    let writer = || std::fs::File::options().write(true).open(&fifo).unwrap();

    // Nobody comes to the other end.
    let mut terminal = Terminal::start(&["-e", "x = 7; x * x", name], Path::new(""));
    assert!(terminal.sees("49\r\n").types(CONTROL_C).ends().signal().is_some());
    let mut terminal = Terminal::start(&["-e", "x = 7; x * x", name, "-"], Path::new(""));
    terminal.sees("49\r\n").types(CONTROL_C).sees(">>> ");
    for wait in ["y = ifile(NAME)", "y = ofile(NAME)", "include NAME"] {
        let wait = wait.replace("NAME", &format!("{name:?}"));
        terminal.types(&format!("11 * 11; {wait}; x = 0\r")).sees("121\r\n");
        terminal.types(CONTROL_C).sees("interrupted").sees(">>> ").gets("x * 9", "63");
    }

    // Someone comes, and falls silent.
    terminal.types(&format!("include {name:?}\r"));
    let mut silent = writer();
    silent.write_all(b"12 * 12\n").unwrap();
    terminal.sees("144\r\n").types(CONTROL_C).sees(">>> ").gets("x * 8", "56");
    terminal.types(&format!("y = ifile({name:?}); {{ 13 * 13; -> x }}\r")).sees("169\r\n");
    terminal.types(CONTROL_C).sees("interrupted").sees(">>> ").gets("x * 6", "42");
}

#[test]
fn help_and_exit_work_until_the_program_takes_their_names() {
    let mut terminal = Terminal::at_prompt();
    terminal.types("help\r").sees("Ctrl-D").sees("goto").sees("gal_set").sees(">>> ");
    terminal.types("help sqrt\r").sees("square root").sees(">>> ");
    terminal.types("help <-\r").sees("Writes").sees(">>> ");
    terminal.types("help s\r").sees("sine").sees("option -l").sees(">>> ");
    terminal.types("help print\r").sees("no help on `print`").sees(">>> ");
    terminal
        .gets("help = 11 * 11; exit = 12 * 12; 5 * 5", "25")
        .gets("help", "121")
        .gets("exit", "144");
    assert_eq!(
        Terminal::start(&["-", "-e", "1 / 0"], Path::new("")).sees(">>> ").types("exit\r").status(),
        Some(0)
    );

    let mut gnu = Terminal::start(&["--dialect=gnu", "-q"], Path::new(""));
    gnu.types("help print\r").sees("Writes").types("help goto\r").sees("no help on `goto`");
}

#[test]
fn tab_completes_keywords_built_ins_and_the_programs_names() {
    let mut terminal = Terminal::at_prompt();
    terminal.gets("def\t volume(side) { return side^3 }; voltage = 11; sq\t(144)", "12");
    terminal.gets("volu\t(volt\t)", "1331");
    terminal.types("vo\t\t").sees("voltage").sees("volume");
}

#[test]
fn typed_text_and_messages_have_colours_unless_that_is_refused() {
    let mut terminal = Terminal::start_in(&[], &[("TERM", "xterm")]);
    terminal.sees(">>> ").types("if (x)").sees("\x1b[35mif\x1b[0m \x1b[1m\x1b[4m(\x1b[0mx");
    terminal.types(" ~\r").sees("error\x1b[0m");
    Terminal::at_prompt().types("if (x) ~\r").sees("if (x) ~").sees("error: the character");
}

#[test]
fn history_recalls_a_whole_definition() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let mut first = Terminal::start(&[], &history);
    first.sees(">>> ").types("define f(x) {\r").sees("... ").types("return x * x\r").sees("... ");
    first.gets("}; f(12)", "144").gets(&format!("{UP}{LEFT}0"), "14400");
    assert_eq!(first.types("quit\r").status(), Some(0));
    Terminal::start(&[], &history).sees(">>> ").gets(&format!("{UP}{UP}"), "14400");
}

#[test]
fn control_c_stops_a_macro_of_dc_and_keeps_its_registers() {
    let mut terminal = Terminal::start(&["--dialect", "dc"], Path::new(""));
    terminal.types("7 sa 11 d * p [d x] d x 0 sa\r").sees("121\r\n");
    terminal.types(CONTROL_C).sees("interrupted").types("[la\r9 * p] x\r").sees("63\r\n");
}
