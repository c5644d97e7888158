//! An ambiguity as two trees of one sentence, or how far the search for one got.

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::diagnostic::Diagnostic;
pub use regex_grammar_generator::explain::conflict::Ambiguity;
use regex_grammar_generator::explain::conflict::Event;

use crate::document::{Block, Document, count};
use crate::parse::Parse;
use crate::sheet::Sheet;

/// Searches the automaton that parsers are made from, whatever table is shown.
pub fn search(derivation: &Derivation) -> Ambiguity {
    let automaton = derivation.automaton(derivation.parser_kind());
    automaton.map_or(Ambiguity::NotBelow(0), |it| derivation.scene(&it).ambiguity())
}

/// Nothing, if the grammar is LR(1).
pub fn show(ambiguity: &Ambiguity, sheet: &Sheet, document: &mut Document) {
    if matches!(ambiguity, Ambiguity::Deterministic) {
        return;
    }
    document.add(Block::Heading("Ambiguity".to_owned()));
    let proviso = if sheet.grammar.levels.is_empty() { "" } else { " that precedence allows" };
    let unknown = "No sentence with two trees was found";
    match ambiguity {
        Ambiguity::Found(trees) => {
            let parses = trees.clone().map(Parse);
            document.say(format!("The grammar is ambiguous: {} has two trees.", sentence(&parses[0], sheet)));
            parses.iter().for_each(|parse| document.add(Block::Tree(parse.tree(sheet, &[]))));
        }
        Ambiguity::RuledOut => document.say(format!(
            "No sentence has two trees{proviso}. The conflicts only need more than one token of lookahead."
        )),
        &Ambiguity::NotBelow(length @ 2..) => document.say(format!(
            "{unknown}, and none of up to {} has two{proviso}. A longer one may, or the conflicts may only need more lookahead.",
            count(length - 1, "token")
        )),
        _ => document.say(format!("{unknown}. There may be one, or the conflicts may only need more lookahead.")),
    }
}

/// Points at the first rule in which the two trees differ.
pub fn warning(ambiguity: &Ambiguity, sheet: &Sheet) -> Option<Diagnostic> {
    let Ambiguity::Found([first, second]) = ambiguity else { return None };
    let shared = first.iter().zip(second).take_while(|(one, other)| one == other).count();
    let rule =
        [first.get(shared), second.get(shared)].into_iter().find_map(|event| match event? {
            &Event::End(rule) => Some(rule),
            _ => None,
        })?;
    let sentence = sentence(&Parse(first.clone()), sheet);
    let message = format!("the grammar is ambiguous: {sentence} has two trees");
    Some(Diagnostic::warning(sheet.grammar.rules[rule].site, message))
}

fn sentence(parse: &Parse, sheet: &Sheet) -> String {
    match parse.tokens().next() {
        Some(_) => format!("`{}`", parse.sentence(sheet)),
        None => "the empty input".to_owned(),
    }
}
