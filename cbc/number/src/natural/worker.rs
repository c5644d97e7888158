//! Threads: to interrupt a step that cannot watch a flag, and to share long work among cores.
//!
//! One product of numbers with millions of digits takes up to a second. Such a step runs on a
//! thread of its own while the caller watches the flag. An interrupted caller returns at once;
//! the thread finishes that one step, drops the result and ends. No new step starts until it has.

use std::num::NonZero;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;
use std::{panic, thread};

use crate::{Error, Interrupt};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// The threads that are still at a step whose caller was interrupted.
fn abandoned() -> MutexGuard<'static, Vec<JoinHandle<()>>> {
    static ABANDONED: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());
    let mut workers = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
    workers.retain(|worker| !worker.is_finished());
    workers
}

pub(super) fn run<T: Send + 'static>(
    interrupt: &Interrupt,
    step: impl Fn() -> T + Send + Sync + 'static,
) -> Result<T, Error> {
    interrupt.check()?;
    while !abandoned().is_empty() {
        thread::sleep(POLL_INTERVAL);
        interrupt.check()?;
    }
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
            Err(RecvTimeoutError::Timeout) if interrupt.is_raised() => {
                abandoned().push(worker);
                return Err(Error::Interrupted);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}

/// How many cores a piece of work may occupy.
#[derive(Clone, Copy)]
pub(crate) struct Cores(usize);

impl Cores {
    /// Work on numbers shorter than this takes about a millisecond, and does not repay a thread.
    const LEAST_BITS: usize = 1 << 17;
    /// The steps that cannot be shared leave little for more to gain.
    const MOST: usize = 4;

    /// For work on numbers of this length.
    pub(crate) fn for_bits(bits: usize) -> Self {
        if bits < Self::LEAST_BITS {
            return Self(1);
        }
        Self(thread::available_parallelism().map_or(1, NonZero::get).min(Self::MOST))
    }

    /// Works on two halves, at the same time if there are cores for that.
    #[inline]
    pub(crate) fn both<H: Send, T: Send>(
        self,
        [first, second]: [H; 2],
        work: impl Fn(H, Self) -> Result<T, Error> + Sync,
    ) -> Result<[T; 2], Error> {
        if self.0 < 2 {
            return Ok([work(first, self)?, work(second, self)?]);
        }
        let (share, mut waiting) = (Self(self.0 / 2), Some(second));
        let mut take_second = || waiting.take().map(|half| work(half, share));
        let (first, second) = thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, &mut take_second);
            let first = work(first, share);
            let joined = helper.ok().map(|helper| helper.join());
            (first, joined.and_then(|half| half.unwrap_or_else(|why| panic::resume_unwind(why))))
        });
        // Where no thread could be started, that half is still waiting.
        Ok([first?, second.or_else(take_second).expect("the half is done or waiting")?])
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[test]
    fn no_step_starts_beside_one_that_was_interrupted() {
        static BUSY: AtomicBool = AtomicBool::new(true);
        let (interrupt, raiser) = (Interrupt::default(), Interrupt::default());
        let flag = raiser.clone();
        let (release, released) = mpsc::channel::<()>();
        let released = Mutex::new(released);
        let endless = move || {
            flag.raise();
            let _ = released.lock().unwrap().recv();
            thread::sleep(5 * POLL_INTERVAL);
            BUSY.store(false, Ordering::SeqCst);
        };
        assert_eq!(run(&raiser, endless), Err(Error::Interrupted));
        drop(release);
        assert_eq!(run(&interrupt, || BUSY.load(Ordering::SeqCst)), Ok(false));
    }
}
