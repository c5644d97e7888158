//! Each request is answered by a process of its own, since a thread cannot be stopped.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitCode, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, thread};

use regex_grammar_study::page;

const MAX_WORKERS: usize = 4;
const MAX_ANSWER: usize = 64 << 20;
/// A worker's exit statuses.
const BAD_REQUEST: u8 = 2;
const TOO_SLOW: u8 = 3;

pub struct Workers {
    program: PathBuf,
    seconds: u16,
    /// The oldest first.
    running: Mutex<Vec<Arc<Worker>>>,
}

struct Worker {
    asker: String,
    process: Mutex<Child>,
}

pub enum Failure {
    BadRequest(String),
    Replaced,
    TooSlow(u16),
    TooLong,
    Broken(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadRequest(reason) => write!(f, "The request is not understood: {reason}."),
            Self::Replaced => f.write_str("A newer request took this one's place."),
            Self::TooSlow(seconds) => write!(
                f,
                "This took more than {seconds} s, and was stopped. `serve --time-limit` allows more."
            ),
            Self::TooLong => {
                write!(f, "This view is over {} MiB. `report` has no such limit.", MAX_ANSWER >> 20)
            }
            Self::Broken(reason) => write!(f, "The work failed: {reason}."),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Broken(error.to_string())
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Worker {
    fn stop(&self) {
        // It may have ended already.
        let _ = lock(&self.process).kill();
    }
}

impl Workers {
    pub fn new(seconds: u16) -> io::Result<Self> {
        Ok(Self { program: std::env::current_exe()?, seconds, running: Mutex::default() })
    }

    /// Stops what `asker` asked before, which nobody is waiting for any more.
    pub fn answer(&self, asker: &str, request: &[u8]) -> Result<Vec<u8>, Failure> {
        let mut running = lock(&self.running);
        let earlier = running.iter().position(|it| it.asker == asker);
        if let Some(index) = earlier.or((running.len() == MAX_WORKERS).then_some(0)) {
            running.remove(index).stop();
        }
        let mut process = Command::new(&self.program)
            .args(["answer", &self.seconds.to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let (mut input, output) = pipes.expect("both were piped");
        let worker = Arc::new(Worker { asker: asker.to_owned(), process: Mutex::new(process) });
        running.push(worker.clone());
        drop(running);

        // If a pipe breaks, the exit status says why.
        let _ = input.write_all(request);
        drop(input);
        let mut answer = Vec::new();
        let _ = output.take(MAX_ANSWER as u64 + 1).read_to_end(&mut answer);
        let was_wanted =
            lock(&self.running).extract_if(.., |it| Arc::ptr_eq(it, &worker)).count() > 0;
        let status = lock(&worker.process).wait()?;
        match status.code().and_then(|code| u8::try_from(code).ok()) {
            _ if !was_wanted => Err(Failure::Replaced),
            _ if answer.len() > MAX_ANSWER => Err(Failure::TooLong),
            Some(0) => Ok(answer),
            Some(BAD_REQUEST) => Err(Failure::BadRequest(String::from_utf8_lossy(&answer).into())),
            Some(TOO_SLOW) => Err(Failure::TooSlow(self.seconds)),
            _ => Err(Failure::Broken(status.to_string())),
        }
    }
}

/// The worker's side. It keeps its own time, so that it ends even if the server has gone.
pub fn work(seconds: u16) -> ExitCode {
    thread::spawn(move || {
        thread::sleep(Duration::from_secs(seconds.into()));
        std::process::exit(TOO_SLOW.into());
    });
    let answer = io::read_to_string(io::stdin())
        .map_err(|error| error.to_string())
        .and_then(|request| page::answer(&request).map_err(|error| error.to_string()));
    let (Ok(text) | Err(text)) = &answer;
    match crate::files::print(text) {
        Ok(()) if answer.is_ok() => ExitCode::SUCCESS,
        Ok(()) => ExitCode::from(BAD_REQUEST),
        Err(_) => ExitCode::FAILURE,
    }
}
