//! Adds to a message the calls and the `include`s that led to it.

use c_bc_bytecode::Excerpt;
use c_bc_syntax::Complaint;
use c_bc_vm::Report;

use super::Nesting;
use crate::diagnostic::{Diagnostic, Level};
use crate::host::Host;

/// How many of the `include`s that led to a message it names.
const INCLUDES_SHOWN: usize = 8;

pub(super) fn send(mut diagnostic: Diagnostic, nest: &[Nesting], host: &mut dyn Host) {
    let sites = nest.iter().rev().filter_map(|nesting| nesting.included_at.as_ref());
    sites
        .take(INCLUDES_SHOWN)
        .for_each(|site| diagnostic.add_note(format!("included from {site}")));
    host.report(diagnostic);
}

/// Words what went wrong while the command in `command` ran.
pub(super) fn describe(level: Level, report: &Report, command: &Excerpt) -> Diagnostic {
    let command = report.root.as_ref().map_or(command, |root| &root.definition.excerpt);
    let (excerpt, span) = report
        .calls
        .first()
        .map_or((command, report.span), |call| (&call.definition.excerpt, call.span));
    let complain = if level == Level::Error { Complaint::error } else { Complaint::warning };
    let complaint = complain(span, report.fault.to_string());
    let complaint = report.fault.help().into_iter().fold(complaint, Complaint::with_help);
    let mut diagnostic = Diagnostic::of(&complaint, excerpt);

    for (depth, call) in report.calls.iter().enumerate() {
        let name = &call.name;
        let times = if call.times > 1 { format!(" ({} calls)", call.times) } else { String::new() };
        diagnostic.add_note(match depth {
            0 => format!("in `{name}`{times}"),
            _ => {
                format!(
                    "called from `{name}` at {}{times}",
                    call.definition.excerpt.site(call.span)
                )
            }
        });
    }
    if report.omitted_calls > 0 {
        diagnostic.add_note(format!("and {} more calls", report.omitted_calls));
    }
    if !report.calls.is_empty() {
        diagnostic.add_note(format!("called from {}", command.site(report.span)));
    }
    if let Some((number, spawn)) = report.root.as_ref().and_then(|root| root.spawned) {
        diagnostic.add_note(format!("in thread {number}, spawned at {}", command.site(spawn)));
    }
    diagnostic
}
