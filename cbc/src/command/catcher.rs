//! Ctrl-C in a run that has no prompt. It ends the process, unless a thread waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;
use signal_hook::flag::{register, register_conditional_default};

use crate::Interrupt;

pub(super) struct Catcher {
    interrupt: Interrupt,
    /// Whether Ctrl-C is fatal. There is no handler until it first is not.
    is_fatal: Option<Arc<AtomicBool>>,
}

impl Catcher {
    pub fn new(interrupt: Interrupt) -> Self {
        Self { interrupt, is_fatal: None }
    }

    pub fn set(&mut self, is_awaited: bool) {
        if let Some(is_fatal) = &self.is_fatal {
            is_fatal.store(!is_awaited, Ordering::SeqCst);
        } else if is_awaited {
            let (is_fatal, is_raised) =
                (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::from(self.interrupt.clone()));
            // A second one is fatal too while the first is unheeded, as it is during a wait for
            // input. If a handler cannot be had, Ctrl-C stays fatal.
            let _ = register_conditional_default(SIGINT, is_fatal.clone())
                .and_then(|_| register_conditional_default(SIGINT, is_raised.clone()))
                .and_then(|_| register(SIGINT, is_raised));
            self.is_fatal = Some(is_fatal);
        }
    }
}
