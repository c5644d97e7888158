//! Interrupting a step that cannot watch a flag.
//!
//! One product of numbers with millions of digits takes seconds inside `dashu`. Such a step runs on
//! a thread of its own while the caller watches the flag. An interrupted caller returns at once;
//! the thread finishes that one step, drops the result and ends.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use crate::{Error, Interrupt};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub(super) fn run<T: Send + 'static>(
    interrupt: &Interrupt,
    step: impl Fn() -> T + Send + Sync + 'static,
) -> Result<T, Error> {
    interrupt.check()?;
    let step = Arc::new(step);
    let (sender, receiver) = mpsc::channel();
    let spawned = thread::Builder::new().spawn({
        let step = Arc::clone(&step);
        // Sending fails only when the caller was interrupted and wants no result.
        move || drop(sender.send(step()))
    });
    let Ok(worker) = spawned else {
        // Without threads the flag is still seen between steps.
        return Ok(step());
    };
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => interrupt.check()?,
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}
