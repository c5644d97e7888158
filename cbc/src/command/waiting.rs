//! Waits for pipes and terminals that Ctrl-C can end.
//!
//! A signal's handler only raises the interrupt, and the system call that it met starts again. So
//! nothing may block in one while the handler is installed.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::Interrupt;

#[cfg(unix)]
mod unix {
    use std::os::fd::{AsFd, AsRawFd};
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::sync::mpsc::{self, RecvTimeoutError};
    use std::time::Duration;

    use nix::errno::Errno;
    use nix::fcntl::OFlag;
    use nix::sys::select::{FD_SETSIZE, FdSet, select};
    use nix::sys::time::{TimeVal, TimeValLike};

    use super::*;

    const POLL_MILLISECONDS: u8 = 50;

    fn interrupted() -> io::Error {
        io::Error::new(io::ErrorKind::Interrupted, c_bc_number::Error::Interrupted)
    }

    struct Watched(File, Interrupt);

    impl Read for Watched {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let Self(file, interrupt) = self;
            // `poll` has no such limit, but on macOS it does not take terminals.
            while usize::try_from(file.as_raw_fd()).is_ok_and(|number| number < FD_SETSIZE) {
                if interrupt.is_raised() {
                    interrupt.clear();
                    return Err(interrupted());
                }
                let mut files = FdSet::new();
                files.insert(file.as_fd());
                let mut timeout = TimeVal::milliseconds(POLL_MILLISECONDS.into());
                if !matches!(
                    select(None, &mut files, None, None, &mut timeout),
                    Ok(0) | Err(Errno::EINTR)
                ) {
                    break;
                }
            }
            file.read(buffer)
        }
    }

    pub fn reader(file: File, interrupt: &Interrupt) -> Box<dyn Read> {
        if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            return Box::new(file);
        }
        Box::new(Watched(file, interrupt.clone()))
    }

    pub fn standard_input(interrupt: &Interrupt) -> Box<dyn Read> {
        // `Stdin` has a buffer, which `select` cannot see.
        match io::stdin().as_fd().try_clone_to_owned() {
            Ok(descriptor) => reader(descriptor.into(), interrupt),
            Err(_) => Box::new(io::stdin()),
        }
    }

    /// Opening a FIFO waits for someone at its other end.
    pub fn open(
        path: &Path,
        interrupt: &Interrupt,
        open: impl FnOnce(&Path) -> io::Result<File> + Send + 'static,
    ) -> io::Result<File> {
        if !path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo()) {
            return open(path);
        }
        let ((sender, opened), owned) = (mpsc::channel(), path.to_owned());
        std::thread::Builder::new().spawn(move || sender.send(open(&owned)))?;
        loop {
            match opened.recv_timeout(Duration::from_millis(POLL_MILLISECONDS.into())) {
                Err(RecvTimeoutError::Timeout) if interrupt.is_raised() => break,
                Err(RecvTimeoutError::Timeout) => {}
                outcome => return outcome.map_err(io::Error::other)?,
            }
        }
        // Being both ends for a moment releases the thread, which would else meet the next comer.
        let mut both = File::options();
        if let Ok(_both) =
            both.read(true).write(true).custom_flags(OFlag::O_NONBLOCK.bits()).open(path)
        {
            drop(opened.recv());
        }
        Err(interrupted())
    }
}

#[cfg(unix)]
pub(super) use unix::{open, reader, standard_input};

/// Elsewhere the console itself ends a read at Ctrl-C, and there are no FIFOs.
#[cfg(not(unix))]
mod other {
    use super::*;

    pub fn reader(file: File, _: &Interrupt) -> Box<dyn Read> {
        Box::new(file)
    }

    pub fn standard_input(_: &Interrupt) -> Box<dyn Read> {
        Box::new(io::stdin())
    }

    pub fn open(
        path: &Path,
        _: &Interrupt,
        open: impl FnOnce(&Path) -> io::Result<File>,
    ) -> io::Result<File> {
        open(path)
    }
}

#[cfg(not(unix))]
pub(super) use other::{open, reader, standard_input};
