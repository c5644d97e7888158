//! Finds, in what a command has emitted, the extensions that POSIX bc lacks.

use crate::{BaseType, Output, Prefix, Span, Symbol};

/// The names of more than one letter that POSIX has.
const STANDARD_NAMES: [&str; 5] = ["ibase", "obase", "scale", "length", "sqrt"];

pub(super) fn review(out: &mut Output) {
    if out.allows_extensions() {
        return;
    }
    let word: Vec<_> = out.unfinished().collect();
    let mut found: Vec<(Span, String)> = Vec::new();
    // The comparisons of the expression so far, which are standard only if it is a condition.
    let mut comparisons = Vec::new();
    for (symbol, span) in word {
        found.extend(extension(symbol).map(|what| (*span, what)));
        match symbol {
            Symbol::Compare(_) => comparisons.push(*span),
            Symbol::If | Symbol::Test => comparisons.clear(),
            Symbol::Statement | Symbol::Discard | Symbol::Return => {
                found.extend(
                    comparisons
                        .drain(..)
                        .map(|span| (span, "a comparison outside a condition".into())),
                );
            }
            _ => {}
        }
    }
    found.into_iter().for_each(|(span, what)| out.extension(span, &what));
}

fn extension(symbol: &Symbol) -> Option<String> {
    Some(String::from(match symbol {
        Symbol::Variable(name)
        | Symbol::Array(name)
        | Symbol::Call(name, _)
        | Symbol::Declarator(name) => {
            return match name.as_str() {
                _ if name.len() == 1 || STANDARD_NAMES.contains(&name.as_str()) => None,
                "last" | "history" | "read" | "random" => Some(format!("`{name}`")),
                _ => Some(format!("a name of several letters, such as `{name}`,")),
            };
        }
        Symbol::Number(digits) if digits.bytes().any(|digit| digit > b'F') => "a digit past F",
        Symbol::Unary(Prefix::Not) => "`!`",
        Symbol::And => "`&&`",
        Symbol::Or => "`||`",
        Symbol::Else => "`else`",
        Symbol::Continue => "`continue`",
        Symbol::Type(BaseType::Void) => "`void`",
        Symbol::SharedParameter => "an array passed by reference",
        _ => return None,
    }))
}
