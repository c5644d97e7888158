//! All of Lua 5.4, from text to a tree. Reads a program from standard input and writes it in a
//! plain form: `cargo run -p parsers --bin lua < file.lua`. Start reading at `grammar.rs`.

mod grammar;
mod lexical;
mod print;
mod tree;

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use grammar::lua;

/// Printing and dropping a tree recurse. `a + b + c + …` makes a deep one with no nesting, so
/// `max_depth` is not enough. This bears some hundreds of thousands of terms.
const STACK_SIZE: usize = 1 << 30;

/// Lua's loader passes over a byte-order mark and a first line such as `#!/usr/bin/lua`.
fn without_header(source: &[u8]) -> &[u8] {
    let source = source.strip_prefix("\u{feff}".as_bytes()).unwrap_or(source);
    match source {
        [b'#', ..] => &source[source.iter().take_while(|&&byte| byte != b'\n').count()..],
        _ => source,
    }
}

/// A `?` for each byte that is not UTF-8, so that spans stay right.
fn legible(source: &[u8]) -> String {
    source.utf8_chunks().map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len())).collect()
}

fn run() -> io::Result<ExitCode> {
    let mut source = Vec::new();
    io::stdin().read_to_end(&mut source)?;
    let source = without_header(&source);
    match lua::Parser::block().max_depth(2000).parse(source) {
        Ok(block) => {
            let mut output = BufWriter::new(io::stdout().lock());
            write!(output, "{}", print::program(&block))?;
            output.flush().map(|()| ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("{}", error.show(&legible(source)));
            Ok(ExitCode::FAILURE)
        }
    }
}

fn main() -> io::Result<ExitCode> {
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(run)?;
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
