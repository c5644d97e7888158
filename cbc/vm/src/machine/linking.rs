//! Bringing the lowered code up to date before a command runs.

use std::mem;

use c_bc_bytecode::{Body, Symbols};

use super::Machine;
use super::remnants::Moves;
use crate::code::Code;
use crate::lower::{self, Target};
use crate::routine::Routine;

impl Machine {
    fn target<'a>(&'a mut self, symbols: &'a mut Symbols) -> Target<'a> {
        Target {
            symbols,
            vocabulary: self.state.conventions.vocabulary,
            tables: &mut self.state.tables,
            linker: &mut self.linker,
            banks: &mut self.state.banks,
            code: &mut self.code,
        }
    }

    /// Houses new variables, and lowers a command and what it needs.
    pub(super) fn lower_command(&mut self, body: &Body, symbols: &mut Symbols) -> Routine {
        self.state.admit(symbols);
        self.linker.admit(symbols);
        self.linker.study(body);
        loop {
            self.link(Moves::default(), symbols);
            self.linker.has_news = false;
            let command = lower::command(body, self.target(symbols));
            if !self.linker.has_news {
                if self.linker.has_threads {
                    self.state.scheduler.admit(&self.state.banks);
                }
                return command;
            }
            // It keeps a pointer to a variable that was thought to need no care.
            command.discard(&mut self.state.banks, &mut self.state.tables);
            self.code.pop_routine();
        }
    }

    /// Lowers the functions whose code is missing or out of date, and moves the threads that wait
    /// in them.
    pub(super) fn link(&mut self, mut moves: Moves, symbols: &mut Symbols) {
        /// So little dead code is not worth lowering everything again.
        const NEGLIGIBLE: usize = 1 << 12;

        if self.superseded > NEGLIGIBLE.max(self.code.end().index() / 2) {
            self.linker.doubt_all();
            self.state.functions.iter_mut().for_each(|routine| routine.length = 0);
            self.code = Code::default();
            self.superseded = 0;
        }
        while let Some(function) = self.linker.stale.pop_first() {
            let mut old = mem::take(&mut self.state.functions[function.index()]);
            if let Some(layout) = old.layout.take() {
                self.retire(function, *layout, &mut moves, symbols);
            }
            self.superseded += old.length;
            old.discard(&mut self.state.banks, &mut self.state.tables);
            if let Some(definition) = self.linker.definition(function).cloned() {
                let routine = lower::function(function, &definition, self.target(symbols));
                self.state.functions[function.index()] = self.state.prepared(routine);
            }
        }
        self.move_waiters(moves);
    }
}
