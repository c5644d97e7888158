//! Threads that wait while their code is lowered again.
//!
//! A later command may define a function that the code calls, or redefine the code itself. The thread
//! must then go on in the byte code that it began, and call what is now defined. So that byte code is
//! lowered as a function of its own, a *remnant*, and each address in the thread's frames is replaced
//! by that of the same site there. A command that still waits when it is over becomes one too.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use c_bc_bytecode::{Body, Definition, Excerpt, FunctionId, Signature, Symbols, Text, Type};

use super::Machine;
use crate::dump::Frame;
use crate::instruction::Address;
use crate::linker::Remnant;
use crate::routine::Layout;
use crate::thread::{Role, Thread};
use crate::value::Waiter;

/// What is to be done to the waiting threads, once linking is over.
#[derive(Default)]
pub(super) struct Moves {
    /// For each function whose code has gone: that code, and the remnant to go to.
    gone: BTreeMap<FunctionId, (Layout, FunctionId)>,
    /// The functions that threads wait in, once that has been needed.
    occupied: Option<BTreeSet<FunctionId>>,
    /// The remnants that have been made.
    made: BTreeSet<FunctionId>,
    /// The one thread that can be in the code that had gone before linking began.
    only: Option<Waiter>,
}

impl Machine {
    /// Notes that the code of `function`, which had this `layout`, is about to go.
    pub(super) fn retire(
        &mut self,
        function: FunctionId,
        mut layout: Layout,
        moves: &mut Moves,
        symbols: &mut Symbols,
    ) {
        if !self.state.scheduler.has_waiters() && self.linker.remnant(function).is_none()
            || moves.gone.contains_key(&function)
            || moves.made.contains(&function)
        {
            return;
        }
        let frames = self.state.scheduler.waiters().flat_map(|thread| &thread.dump.frames);
        let occupied = moves.occupied.get_or_insert_with(|| {
            let mut occupied = BTreeSet::new();
            frames.for_each(|frame| _ = occupied.insert(frame.function));
            occupied
        });
        let remnant = match (
            occupied.contains(&function),
            self.linker.remnant(function),
            layout.definition.take(),
        ) {
            (true, Some(_), _) => function,
            (true, None, Some(definition)) => {
                let remnant = symbols.add_function(&symbols[function].clone());
                self.keep(remnant, definition, &mut layout, false, symbols);
                moves.made.insert(remnant);
                remnant
            }
            (false, Some(_), _) => return self.linker.drop_remnant(function),
            (_, None, _) => return,
        };
        moves.gone.insert(function, (layout, remnant));
    }

    fn keep(
        &mut self,
        id: FunctionId,
        definition: Rc<Definition>,
        layout: &mut Layout,
        is_command: bool,
        symbols: &Symbols,
    ) {
        self.state.admit(symbols);
        self.linker.admit(symbols);
        let plain = Rc::new(std::mem::take(&mut layout.plain));
        self.linker.keep_remnant(id, definition, Remnant { plain, is_command });
    }

    /// Makes a remnant of the command that has just been run, and still waits.
    pub(super) fn adopt(
        &mut self,
        waiter: Waiter,
        (body, excerpt): (&Body, &Excerpt),
        mut layout: Layout,
        symbols: &mut Symbols,
    ) {
        let (function, ibase) = (symbols.add_function(&Text::default()), self.state.settings.ibase);
        let Some(thread) = self.state.scheduler.waiter_mut(waiter) else { return };
        thread.role = Role::EarlierCommand;
        thread
            .dump
            .frames
            .insert(0, Frame { function, call: Address::default(), ibase, height: 0 });
        thread.dump.visits.iter_mut().for_each(|visit| visit.frames += 1);
        let spans = body.ops.iter().map(|(_, span)| *span);
        let definition = Definition {
            function,
            signature: Rc::new(Signature {
                parameters: Vec::new(),
                gathers: false,
                returns: Type::VOID,
            }),
            auto_count: 0,
            has_captures: false,
            body: body.clone(),
            excerpt: excerpt.part(spans.reduce(|all, span| all.to(span)).unwrap_or_default()),
        };
        self.keep(function, Rc::new(definition), &mut layout, true, symbols);
        let gone = BTreeMap::from([(function, (layout, function))]);
        self.link(Moves { gone, only: Some(waiter), ..Moves::default() }, symbols);
    }

    pub(super) fn move_waiters(&mut self, Moves { gone, only, occupied, .. }: Moves) {
        if gone.is_empty() {
            return;
        }
        let functions = &self.state.functions;
        let route = |(&function, (old, remnant)): (&FunctionId, &(Layout, FunctionId))| {
            let new = functions[remnant.index()].layout.as_ref()?;
            let addresses = BTreeMap::from_iter(new.sites.iter().map(|&(at, site)| (site, at)));
            let moved =
                old.sites.iter().filter_map(|(at, site)| Some((at.0, *addresses.get(site)?)));
            Some((
                function,
                Route { remnant: *remnant, addresses: moved.collect(), lost: new.lost },
            ))
        };
        let routes = BTreeMap::from_iter(gone.iter().filter_map(route));
        let scheduler = &mut self.state.scheduler;
        match only.filter(|_| occupied.is_none()) {
            Some(waiter) => {
                scheduler.waiter_mut(waiter).into_iter().for_each(|it| follow(it, &routes))
            }
            None => scheduler.waiters_mut().for_each(|it| follow(it, &routes)),
        }
    }
}

/// The way from the code that has gone to its remnant.
struct Route {
    remnant: FunctionId,
    addresses: BTreeMap<u32, Address>,
    lost: Address,
}

fn follow(thread: &mut Thread, routes: &BTreeMap<FunctionId, Route>) {
    let moved = |frame: &Frame, at: Address| match routes.get(&frame.function) {
        Some(route) => route.addresses.get(&at.0).copied().unwrap_or(route.lost),
        None => at,
    };
    let (frames, visits) = (&mut thread.dump.frames, &mut thread.dump.visits);
    for visit in visits {
        visit.from = moved(&frames[visit.frames as usize - 1], visit.from);
    }
    if let Some(last) = frames.last() {
        thread.next = moved(last, Address(thread.next.0 - 1)).following();
    }
    // The place that any other frame has reached is kept by the next one.
    for position in (0..frames.len()).rev() {
        if let Some(caller) = position.checked_sub(1) {
            frames[position].call = moved(&frames[caller], frames[position].call);
        }
        let function = &mut frames[position].function;
        *function = routes.get(function).map_or(*function, |route| route.remnant);
    }
}
