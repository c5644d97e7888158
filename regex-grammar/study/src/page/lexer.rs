//! The lexicons, as data for `scan.js`.

use regex_grammar_generator::grammar::TokenId;
use regex_grammar_generator::grammar::lexicon::{Input, Meaning, PatternId, Presence};
use regex_grammar_generator::index::Id;
use serde_json::{Value, json};

use crate::scanner::{Patterns, Scanner, escapes};

pub fn data(scanner: &Scanner) -> Value {
    json!({
        "exact": lexicon(&scanner.exact),
        "standIns": lexicon(&scanner.stand_ins),
        "hasLexer": scanner.has_lexer,
        "isText": scanner.input() == Input::Text,
        "aboutEscapes": escapes::CAVEAT,
    })
}

fn lexicon(Patterns { lexicon, caveats, .. }: &Patterns) -> Value {
    let patterns = lexicon.patterns.iter().zip(caveats).map(|(pattern, caveat)| {
        let kind = match pattern.role.meaning {
            Meaning::Token(token) => token,
            Meaning::Skip => TokenId::ERROR,
        };
        json!({
            "kind": kind.index(),
            "start": pattern.start.index(),
            "isSoft": pattern.role.presence != Presence::Always,
            "isOverSkip": pattern.role.presence == Presence::SoftOverSkip,
            "caveat": caveat,
        })
    });
    let best = |matches: &[PatternId]| matches.first().map(|pattern| pattern.index());
    let states = lexicon.states.iter().map(|state| {
        let edges = state.edges.iter().map(|(bytes, next)| json!([bytes.0, bytes.1, next.index()]));
        let before = state.before.iter().map(|(bytes, it)| json!([bytes.0, bytes.1, best(it)]));
        json!([best(&state.matches), edges.collect::<Value>(), before.collect::<Value>()])
    });
    json!({ "patterns": patterns.collect::<Value>(), "states": states.collect::<Value>() })
}
