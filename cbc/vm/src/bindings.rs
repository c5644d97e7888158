//! The locals whose names are watched: those that a pointer may mean, or that have several types.
//!
//! They belong to the machine and not to a thread, since a pointer to one may pass to another thread.

use std::mem;

use c_bc_bytecode::VariableId;
use c_bc_number::Decimal;

use crate::fault::Fault;
use crate::instruction::Declaration;
use crate::slot::Banks;
use crate::value::{BindingId, Value};

struct Binding {
    variable: VariableId,
    /// `None` once it has ended.
    serial: Option<u64>,
    declaration: Declaration,
    /// The binding that it hides, unless that is the global, and what that one held. While its thread
    /// does not run, the outermost holds what the innermost does instead.
    hides: Option<u32>,
    hidden: (Decimal, Value),
    hidden_by: Option<u32>,
    outermost: u32,
}

/// The outermost and innermost bindings of a variable in one thread.
#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
}

/// Those of one thread.
#[derive(Default)]
pub(crate) struct Held {
    all: Vec<u32>,
    /// One for each variable. It is up to date only while the thread does not run.
    chains: Vec<Chain>,
}

impl Held {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn bytes(&self) -> usize {
        self.all.capacity() * size_of::<u32>() + self.chains.capacity() * size_of::<Chain>()
    }
}

#[derive(Default)]
pub(crate) struct Bindings {
    all: Vec<Binding>,
    vacant: Vec<u32>,
    /// Those of the thread that runs, by variable.
    chains: Vec<Option<Chain>>,
    next_serial: u64,
}

impl Bindings {
    /// How many vacancies are worth the time to give back.
    const MANY: usize = 1 << 12;

    pub fn bytes(&self) -> usize {
        (self.all.len() - self.vacant.len()) * size_of::<Binding>()
    }

    fn chain(&self, variable: VariableId) -> Option<Chain> {
        *self.chains.get(variable.index())?
    }

    /// Hides `variable` behind a local of value zero.
    pub fn bind(
        &mut self,
        variable: VariableId,
        declaration: Declaration,
        held: &mut Held,
        banks: &mut Banks,
    ) -> Result<(), Fault> {
        self.all.try_reserve(1)?;
        if self.chains.len() <= variable.index() {
            self.chains.resize(variable.index() + 1, None);
        }
        let (outer, home) = (self.chain(variable), banks.home(variable));
        let position = self.vacant.pop().unwrap_or(self.all.len() as u32);
        let chain = Chain { first: outer.map_or(position, |it| it.first), last: position };
        match outer {
            Some(outer) => self.all[outer.last as usize].hidden_by = Some(position),
            None => held.chains.push(chain),
        }
        self.chains[variable.index()] = Some(chain);
        self.next_serial += 1;
        let binding = Binding {
            variable,
            serial: Some(self.next_serial),
            declaration,
            hides: outer.map(|it| it.last),
            hidden: (
                mem::take(&mut banks.numbers[home.number]),
                mem::take(&mut banks.values[home.value]),
            ),
            hidden_by: None,
            outermost: chain.first,
        };
        match self.all.get_mut(position as usize) {
            Some(vacancy) => *vacancy = binding,
            None => self.all.push(binding),
        }
        held.all.push(position);
        Ok(())
    }

    /// Ends a binding, and gives what it held.
    fn end(&mut self, position: u32) -> (Decimal, Value) {
        self.vacant.push(position);
        let binding = &mut self.all[position as usize];
        binding.serial = None;
        mem::take(&mut binding.hidden)
    }

    /// Undoes the last `count` bindings of the thread that runs.
    pub fn unbind(&mut self, count: usize, held: &mut Held, banks: &mut Banks) {
        for position in held.all.drain(held.all.len() - count..).rev() {
            let Binding { variable, hides, outermost: first, .. } = self.all[position as usize];
            let home = banks.home(variable);
            (banks.numbers[home.number], banks.values[home.value]) = self.end(position);
            self.chains[variable.index()] = hides.map(|last| Chain { first, last });
            match hides {
                Some(outer) => self.all[outer as usize].hidden_by = None,
                None => _ = held.chains.pop(),
            }
        }
    }

    /// Ends the bindings of a thread that does not run.
    pub fn forget(&mut self, held: Held) {
        held.all.into_iter().for_each(|position| _ = self.end(position));
    }

    /// Takes the bindings of a thread out of force, or if it `enters` puts them back.
    #[inline]
    pub fn exchange(&mut self, held: &mut Held, enters: bool, banks: &mut Banks) {
        for chain in &mut held.chains {
            let Binding { variable, hidden: (number, value), .. } =
                &mut self.all[chain.first as usize];
            let (home, running) = (banks.home(*variable), &mut self.chains[variable.index()]);
            mem::swap(number, &mut banks.numbers[home.number]);
            mem::swap(value, &mut banks.values[home.value]);
            *chain = mem::replace(running, enters.then_some(*chain)).unwrap_or(*chain);
        }
    }

    /// Gives back what a runaway program made the table grow to.
    pub fn shrink(&mut self) {
        if self.vacant.len() > Self::MANY && self.all.last().is_some_and(|it| it.serial.is_none()) {
            while self.all.pop_if(|it| it.serial.is_none()).is_some() {}
            self.vacant.retain(|&position| (position as usize) < self.all.len());
            self.all.shrink_to_fit();
            self.vacant.shrink_to_fit();
        }
    }

    /// The local that `variable` now means, unless it means the global.
    pub fn innermost(&self, variable: VariableId) -> Option<(BindingId, Declaration)> {
        let position = self.chain(variable)?.last;
        let Binding { serial, declaration, .. } = self.all[position as usize];
        Some((BindingId { position, serial: serial? }, declaration))
    }

    /// The number and the value of one binding of `variable`, hidden or not.
    pub fn locate<'a>(
        &'a mut self,
        variable: VariableId,
        binding: Option<BindingId>,
        banks: &'a mut Banks,
    ) -> Result<(&'a mut Decimal, &'a mut Value), Fault> {
        let running = self.chain(variable);
        let keeper = match binding {
            None => running.map(|it| it.first),
            Some(BindingId { position, serial }) => {
                let found = self.all.get(position as usize).filter(|it| it.serial == Some(serial));
                let found = found.ok_or(Fault::Expired)?;
                let is_in_force = running.is_some_and(|it| it.last == position);
                found.hidden_by.or((!is_in_force).then_some(found.outermost))
            }
        };
        Ok(match keeper {
            Some(position) => {
                let (number, value) = &mut self.all[position as usize].hidden;
                (number, value)
            }
            None => {
                let home = banks.home(variable);
                (&mut banks.numbers[home.number], &mut banks.values[home.value])
            }
        })
    }
}
