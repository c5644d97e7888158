//! The calls that were in progress at a fault.

use c_bc_bytecode::Symbols;

use crate::code::Code;
use crate::dump::Frame;
use crate::fault::{Call, Fault, Report, Root};
use crate::instruction::Address;
use crate::linker::Linker;
use crate::thread::{Role, Thread};

const MOST_CALLS: usize = 8;

pub(crate) struct Backtrace<'a> {
    pub thread: &'a Thread,
    pub code: &'a Code,
    pub linker: &'a Linker,
    pub symbols: &'a Symbols,
}

impl Backtrace<'_> {
    fn in_words(&self, fault: Fault) -> Fault {
        let Fault::NotHeld { union, wanted, held } = fault else { return fault };
        let name =
            |place: u32| Some(&self.symbols.types.record(union)?.members.get(place as usize)?.name);
        let (Some(wanted), Some(held)) = (name(wanted), name(held)) else { return fault };
        Fault::Described(format!("this union holds its member `{held}`, not `{wanted}`").into())
    }

    pub fn report(&self, fault: Fault, at: Address) -> Report {
        let fault = self.in_words(fault);
        let call_site = |frame: &Frame| self.code.span(frame.call);
        let (mut span, mut calls) = (self.code.span(at), Vec::<Call>::new());
        let (root, frames) =
            self.thread.dump.frames.split_at(usize::from(!self.thread.is_current_command()));
        let mut omitted_calls = frames.len();
        for frame in frames.iter().rev() {
            let (function, count) = (frame.function, calls.len());
            let own = self.linker.definition(function).map(|it| it.function);
            match calls.last_mut() {
                Some(last) if Some(last.definition.function) == own && last.span == span => {
                    last.times += 1
                }
                _ if count == MOST_CALLS => break,
                _ => calls.extend(self.linker.definition(function).map(|definition| Call {
                    name: self.symbols[function].clone(),
                    definition: definition.clone(),
                    span,
                    times: 1,
                })),
            }
            omitted_calls -= 1;
            span = call_site(frame);
        }
        let spawned = if let Role::Spawned(it) = &self.thread.role {
            Some((it.number, it.span))
        } else {
            None
        };
        let root = root.first().and_then(|frame| self.linker.definition(frame.function));
        let root = root.map(|definition| Root { definition: definition.clone(), spawned });
        Report { fault, calls, omitted_calls, span: frames.first().map_or(span, call_site), root }
    }
}
