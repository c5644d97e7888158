//! `import`: a grammar in the notation, with the same automaton and none of its actions.

use std::fmt::Write;

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use regex_grammar_generator::grammar::{
    BySymbol, EquationKind, Grammar, RuleId, Spelling, Symbol, TokenId,
};
use regex_grammar_generator::index::IdVec;
use rustc_hash::FxHashSet;

use crate::input::Subject;
use crate::source::Source;

/// Words that the notation reads as something else.
const RESERVED: [&str; 9] = ["_", "as", "error", "mod", "mut", "over", "pub", "skip", "use"];

/// Hands out names that are identifiers, and all different.
struct Namer(FxHashSet<String>);

impl Namer {
    fn name(&mut self, wish: &str) -> String {
        let mut name = identifier(&wish.replace("$@", "action"));
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

fn identifier(text: &str) -> String {
    let name: String =
        text.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect();
    if name.starts_with(|first: char| !first.is_ascii_digit()) { name } else { format!("n{name}") }
}

pub fn notation(subject: &Subject, source: &Source, diagnostics: &mut Diagnostics) -> String {
    let Derivation { grammar, analysis, .. } = &subject.derivation;
    let mut namer = Namer(RESERVED.map(String::from).into_iter().collect());
    let names = BySymbol::new(grammar, |symbol| {
        match symbol.token().map(|id| (id, &grammar.tokens[id].spelling)) {
            Some((TokenId::ERROR, _)) => "error".to_owned(),
            Some((TokenId::END, _)) => namer.name("END_OF_INPUT"),
            Some((_, quoted @ Spelling::Quoted(text))) if !text.is_empty() => quoted.to_string(),
            _ => namer.name(&grammar.written(symbol)),
        }
    });
    let rules: Vec<_> = grammar
        .rules
        .ids()
        .filter(|&id| analysis.useful[id] && grammar.kind_of(id) != EquationKind::Accept)
        .collect();
    let mut is_used = grammar.tokens.map(|_| false);
    rules
        .iter()
        .flat_map(|&rule| &grammar.rules[rule].symbols)
        .filter_map(|it| it.token())
        .for_each(|it| is_used[it] = true);
    if is_used[TokenId::END] {
        let message = "a rule reads the end marker, which becomes an ordinary token";
        diagnostics.push(Diagnostic::warning(
            grammar.equations[grammar.entries[0].equation].site,
            message,
        ));
    }

    let stem = std::path::Path::new(&source.name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let module = Some(identifier(&stem)).filter(|name| syn::parse_str::<syn::Ident>(name).is_ok());
    let mut text = format!("mod {};\n\n", module.as_deref().unwrap_or("parser"));
    tokens(&mut text, subject, &names, &is_used);
    let mut level_names = grammar.levels.map(|_| String::new());
    for (id, level) in grammar.levels.pairs() {
        // A token that no rule reads is left out, unless the level needs it for a name.
        let members = grammar
            .tokens
            .pairs()
            .filter(|(_, token)| token.level == Some(id))
            .map(|(token, _)| token);
        let mut listed: Vec<_> =
            members.clone().filter(|&it| is_used[it]).map(|it| names.tokens[it].clone()).collect();
        let is_named = |&rule: &RuleId| stated_level(grammar, rule) == Some(id);
        if listed.is_empty() && rules.iter().any(is_named) {
            listed.push(
                members
                    .map(|it| names.tokens[it].clone())
                    .next()
                    .unwrap_or_else(|| namer.name(level.members[0].text())),
            );
        }
        if let Some(first) = listed.first() {
            level_names[id].clone_from(first);
            let _ = writeln!(text, "{} {};", level.associativity.keyword(), listed.join(" "));
        }
    }

    let mut terms = grammar.equations.map(|_| Vec::new());
    for &id in &rules {
        let rule = &grammar.rules[id];
        let mut words: Vec<_> = rule.symbols.iter().map(|&symbol| names[symbol].clone()).collect();
        words.extend(words.is_empty().then(|| "1".to_owned()));
        words.extend(stated_level(grammar, id).map(|level| format!("@{}", level_names[level])));
        if rule.level.is_none() && implied_level(grammar, id).is_some() {
            diagnostics.push(Diagnostic::warning(
                rule.site,
                "this rule has no level, but once imported it takes its last token's",
            ));
        }
        terms[rule.equation].push(words.join(" "));
    }
    for (id, terms) in terms.pairs().filter(|(_, terms)| !terms.is_empty()) {
        let visibility =
            if grammar.entries.iter().any(|entry| entry.equation == id) { "pub " } else { "" };
        let gap = if terms.len() > 1 { "\n    " } else { " " };
        let remark = if grammar.equations[id].kind == EquationKind::Marker {
            " // an action in mid-rule"
        } else {
            ""
        };
        let _ = writeln!(
            text,
            "\n{visibility}{}{gap}= {};{remark}",
            names.equations[id],
            terms.join("\n    | ")
        );
    }
    text.replace("\n\n\n", "\n\n")
}

fn tokens(
    text: &mut String,
    subject: &Subject,
    names: &BySymbol<String>,
    is_used: &IdVec<TokenId, bool>,
) {
    let grammar = &subject.derivation.grammar;
    let is_token =
        |blank: &char| grammar.tokens.iter().any(|it| it.spelling.text().starts_with(*blank));
    let blanks: String = " \t\r\n".chars().filter(|blank| !is_token(blank)).collect();
    if !blanks.is_empty() {
        let _ = writeln!(text, "skip {:?};\n", format!("[{blanks}]+"));
    }
    let mut named = names
        .tokens
        .pairs()
        .filter(|&(id, name)| is_used[id] && id != TokenId::ERROR && !name.starts_with('"'))
        .peekable();
    if named.peek().is_some() {
        *text += "// Each of these matches only its own name until it is given a real pattern.\n";
    }
    for (id, name) in named {
        let alias = subject
            .aliases
            .iter()
            .find(|(token, _)| *token == id)
            .map(|(_, alias)| format!(" as {alias:?}"));
        let _ = writeln!(text, "token {name} = {name:?}{};", alias.unwrap_or_default());
    }
    text.push('\n');
}

type Level = Option<regex_grammar_generator::grammar::LevelId>;

fn implied_level(grammar: &Grammar, rule: RuleId) -> Level {
    let last = grammar.rules[rule].symbols.iter().copied().rev().find_map(Symbol::token);
    last.and_then(|token| grammar.tokens[token].level)
}

/// The level of a rule, if it takes an `@` to say it.
fn stated_level(grammar: &Grammar, rule: RuleId) -> Level {
    grammar.rules[rule].level.filter(|&level| Some(level) != implied_level(grammar, rule))
}
