//! A buffer that holds nothing back for long, whatever the program is busy with.
//!
//! A thread of its own empties it. The buffer is a ring that needs no lock to write to: a lock for
//! each item would cost a program that prints short lines a tenth of its speed.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, Thread};
use std::time::Duration;

use rtrb::{Consumer, Producer, RingBuffer};

const CAPACITY: usize = 64 * 1024;

/// How long output may wait.
const DELAY: Duration = Duration::from_millis(20);

/// Most runs print a line or two, and writing those at once is cheaper than starting a thread.
const DIRECT_LINES: usize = 16;

pub(super) struct Timely<W: Write> {
    ring: Producer<u8>,
    shared: Arc<Shared<W>>,
    flusher: Option<Thread>,
    direct_lines: usize,
}

struct Shared<W> {
    /// Whether the flusher is going to come, and so a write has nothing more to do.
    is_due: AtomicBool,
    outlet: Mutex<Outlet<W>>,
}

struct Outlet<W> {
    ring: Consumer<u8>,
    sink: W,
    /// A failure that has not been reported.
    error: Option<io::Error>,
}

impl<W: Write> Shared<W> {
    /// Sends on what is in the ring, and then `more`.
    fn drain(&self, more: &[u8]) -> MutexGuard<'_, Outlet<W>> {
        let mut outlet = self.outlet.lock().unwrap_or_else(PoisonError::into_inner);
        let Outlet { ring, sink, error } = &mut *outlet;
        if let Ok(chunk) = ring.read_chunk(ring.slots()) {
            if error.is_none() {
                let (first, second) = chunk.as_slices();
                let mut parts = [first, second, more].into_iter().filter(|part| !part.is_empty());
                let written = parts.try_for_each(|part| sink.write_all(part));
                *error = written.and_then(|()| sink.flush()).err();
            }
            chunk.commit_all();
        }
        if error.is_some() {
            self.is_due.store(false, Ordering::Relaxed);
        }
        outlet
    }

    fn send(&self, more: &[u8]) -> io::Result<()> {
        self.drain(more).error.take().map_or(Ok(()), Err)
    }
}

impl<W: Write + Send + 'static> Timely<W> {
    pub fn new(sink: W) -> Self {
        let (producer, ring) = RingBuffer::new(CAPACITY);
        let outlet = Mutex::new(Outlet { ring, sink, error: None });
        let shared = Arc::new(Shared { is_due: AtomicBool::new(false), outlet });
        Self { ring: producer, shared, flusher: None, direct_lines: DIRECT_LINES }
    }

    /// Flushes, and leaves any failure for the next write or flush to report.
    pub fn flush_for_later(&mut self) {
        drop(self.shared.drain(&[]));
    }

    /// Sees to it that what has just been written goes out, and reports any earlier failure.
    #[cold]
    fn schedule(&mut self, ends_line: bool) -> io::Result<()> {
        if ends_line && self.direct_lines > 0 {
            self.direct_lines -= 1;
            return self.flush();
        }
        if self.flusher.is_none() {
            let shared = Arc::downgrade(&self.shared);
            let spawned = thread::Builder::new().spawn(move || flush_when_due(&shared));
            self.flusher = spawned.ok().map(|handle| handle.thread().clone());
        }
        let Some(flusher) = &self.flusher else { return self.flush() };
        let mut outlet = self.shared.outlet.lock().unwrap_or_else(PoisonError::into_inner);
        outlet.error.take().map_or(Ok(()), Err)?;
        self.shared.is_due.store(true, Ordering::Relaxed);
        flusher.unpark();
        Ok(())
    }
}

fn flush_when_due(shared: &Weak<Shared<impl Write>>) {
    loop {
        thread::park();
        // The second round is for a write that saw the flag just before it fell, and that this
        // thread did not yet see.
        for is_first in [true, false] {
            thread::sleep(DELAY);
            let Some(shared) = shared.upgrade() else { return };
            if is_first {
                shared.is_due.store(false, Ordering::SeqCst);
            }
            drop(shared.drain(&[]));
        }
    }
}

impl<W: Write + Send + 'static> Write for Timely<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.ring.push_entire_slice(bytes).is_err() {
            return self.shared.send(bytes);
        }
        if self.shared.is_due.load(Ordering::SeqCst) {
            return Ok(());
        }
        self.schedule(bytes.ends_with(b"\n"))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.shared.send(&[])
    }
}

impl<W: Write> Drop for Timely<W> {
    fn drop(&mut self) {
        drop(self.shared.drain(&[]));
        // It ends once it finds the buffer gone, which is after its delay.
        self.flusher.iter().for_each(Thread::unpark);
    }
}
