//! Starts `regex-grammar serve` on a free port.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

pub struct Server {
    process: Child,
    /// `127.0.0.1:port`
    pub host: String,
}

impl Server {
    /// It runs at the root of the project.
    pub fn new(arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_regex-grammar"));
        command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
        command.args(["serve", "--port", "0"]).args(arguments).stdout(Stdio::piped());
        let (mut process, mut line) = (command.spawn().unwrap(), String::new());
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let host = line.split('/').nth(2).expect("it prints its address").to_owned();
        Self { process, host }
    }

    pub fn url(&self) -> String {
        format!("http://{}/", self.host)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
