//! Times each input by the processor, since on a busy machine the clock would report false hangs.

use std::sync::{Mutex, Once};
use std::thread;
use std::time::Duration;

use cpu_time::ProcessTime;

/// A computation is told to stop after this long.
const TURN: Duration = Duration::from_millis(30);
/// Past this it has hung. An instrumented build is some tens of times slower than a release.
const PATIENCE: Duration = Duration::from_secs(30);

struct Watched {
    start: ProcessTime,
    stop: Box<dyn Fn() + Send>,
}

static WATCHED: Mutex<Option<Watched>> = Mutex::new(None);

/// Does `work`. Once that has had its turn, `stop` is called again and again.
pub fn watch<T>(stop: impl Fn() + Send + 'static, work: impl FnOnce() -> T) -> T {
    static WATCHER: Once = Once::new();
    WATCHER.call_once(|| _ = thread::spawn(keep_watch));
    *WATCHED.lock().unwrap() = Some(Watched { start: ProcessTime::now(), stop: Box::new(stop) });
    let outcome = work();
    *WATCHED.lock().unwrap() = None;
    outcome
}

fn keep_watch() {
    loop {
        thread::sleep(TURN / 2);
        if let Some(Watched { start, stop }) = &*WATCHED.lock().unwrap() {
            let spent = start.elapsed();
            assert!(spent < PATIENCE, "a hang");
            if spent > TURN {
                stop();
            }
        }
    }
}
