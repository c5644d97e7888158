//! Runs the states that have no code of their own.

use super::{Control, Faulty, Lookahead, Machine, Read, Source, StateId, impossible, no_scan};

/// Why the interpreter is done.
pub enum Leave {
    /// This state is generated code.
    Jump(StateId),
    /// This state accepts, lacks a token, or has no term for it.
    Stop(StateId),
}

#[inline(always)]
pub fn interpret<M: Machine, S: Source<M>>(
    machine: &mut M,
    mut state: StateId,
    control: &mut Control,
    ahead: &mut Lookahead<M::Token>,
    source: &mut S,
    context: &mut M::Context<'_>,
) -> Faulty<Leave, M::Error> {
    let tables = M::TABLES;
    let mut choice = tables.choice(state);
    loop {
        choice = tables.by_top(choice, || control.top());
        if tables.wants_token(choice) {
            let Some(kind) = ahead.peek(source, control, state, no_scan) else { break };
            choice = tables.by_token(choice, kind);
        }
        let Some(term) = tables.term(choice) else { break };
        let held = if term.consumes() { ahead.shift() } else { None };
        if let Some(number) = term.routine() {
            let token = if term.consumes() { source.token_at(ahead.span).or(held) } else { None };
            let routine = M::routine(number).unwrap_or_else(|| impossible());
            routine(
                machine,
                control,
                &mut Read { token, span: ahead.span, end: ahead.end },
                context,
            )?;
        }
        control.pop(term.pops());
        if tables.has_soft {
            control.note_depth();
        }
        for symbol in term.pushes(tables) {
            match term.consumes() {
                true => control.push(symbol, ahead.span)?,
                false => control.push_ahead(symbol, ahead.span)?,
            }
        }
        (state, choice) = (term.next(), term.next_choice());
        if term.leads_to_code() {
            return Ok(Leave::Jump(state));
        }
    }
    Ok(Leave::Stop(state))
}
