//! A grammar with the same sentences, no left recursion and no common prefixes.

use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::{EquationId, Grammar, cycles};

use super::draft::{Draft, TooLarge};
use super::factor::factor;
use super::proper::make_proper;
use super::recursion::remove_left_recursion;

pub struct Rewritten {
    pub grammar: Grammar,
    pub analysis: Analysis,
    /// Whether empty rules and cycles had to go first.
    pub was_made_proper: bool,
    /// The names of the equations that were left-recursive.
    pub recursive: Vec<String>,
    /// The names of those that had common prefixes.
    pub factored: Vec<String>,
}

/// `None` if there is nothing to do.
pub fn rewrite(grammar: &Grammar, analysis: &Analysis) -> Result<Option<Rewritten>, TooLarge> {
    let mut draft = Draft::new(grammar, analysis);
    let was_made_proper = cycles::may_go_round(grammar, analysis);
    if was_made_proper {
        make_proper(&mut draft, analysis)?;
    }
    let changed = [remove_left_recursion(&mut draft)?, factor(&mut draft)?];
    if !was_made_proper && changed.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let name = |id: EquationId| draft.grammar.equations[id].name.clone();
    let [recursive, factored] = changed.map(|ids| ids.into_iter().map(name).collect());
    let grammar = draft.finish();
    let analysis = Analysis::new(&grammar);
    Ok(Some(Rewritten { grammar, analysis, was_made_proper, recursive, factored }))
}
