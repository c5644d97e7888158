//! `--compile FILE -o OUT`

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use super::arguments::Program;
use super::console::Console;
use super::{exit, run};
use crate::session::Compiled;
use crate::{Dialect, Host, Interpreter, Stop};

pub(super) fn compile(
    dialect: Dialect,
    programs: &[Program],
    out: &Path,
    console: Console,
) -> ExitCode {
    let mut interpreter = Interpreter::with_host(dialect, console);
    interpreter.engine.begin_compiling();
    let outcome = programs.iter().try_for_each(|program| run(&mut interpreter, program));
    if interpreter.host().has_failed() {
        return ExitCode::FAILURE;
    }
    let compiled = interpreter.engine.end_compiling(matches!(outcome, Err(Stop::Exit)));
    let console = interpreter.host_mut();
    let saved = match compiled {
        Ok(Compiled { text, .. }) if out == "-" => {
            let written = console.write(text.as_bytes()).and_then(|()| console.flush());
            return exit(console, written);
        }
        Ok(Compiled { text, mut sources }) => {
            sources.extend(programs.contains(&Program::StandardInput).then(|| "/dev/stdin".into()));
            save(&text, out, &sources)
        }
        Err(why) => Err(io::Error::other(why)),
    };
    if let Err(error) = saved {
        console.fail(format!("cannot write {}: {error}", out.display()));
    }
    exit(console, Ok(()))
}

/// Writes beside `out` and renames, so that a failure leaves what was there.
fn save(text: &str, out: &Path, sources: &[PathBuf]) -> io::Result<()> {
    if fs::metadata(out).is_ok_and(|it| !it.is_file()) {
        // A device or a pipe must not be replaced.
        return fs::write(out, text);
    }
    let out = out.canonicalize().unwrap_or_else(|_| out.into());
    if sources.iter().any(|source| source.canonicalize().is_ok_and(|it| it == out)) {
        return Err(io::Error::other("it is a source of the program"));
    }
    let (draft, mut file) = create_draft(&out)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(&draft, &out)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// A new file in the folder of `out`. A run that was killed may have left one of the same name.
fn create_draft(out: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let draft = out.with_file_name(format!(".cbc-{}-{attempt}.tmp", process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return created.map(|file| (draft, file)),
        }
    }
}
