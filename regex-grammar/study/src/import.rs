//! `import`: a grammar in the notation, with the same parser and none of its actions.

mod end;
mod names;
mod order;
mod printed;

use std::fmt::Write;

use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::derive::lr::{Automaton, Kind};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use regex_grammar_generator::explain::conflict::deciding_levels;
use regex_grammar_generator::grammar::{
    BySymbol, EquationKind, Grammar, LevelId, Preference, RuleId, Spelling, Symbol, TokenId,
};
use regex_grammar_generator::index::IdVec;
use rustc_hash::FxHashSet;

use crate::input::Subject;
use crate::source::Source;
use names::Namer;

/// Whose parser the imported text is to give.
#[derive(Clone, Copy)]
pub enum Model {
    /// Bison's, for a Yacc file, whatever conflicts that has.
    Bison,
    /// The one that `check` describes.
    Checked,
}

pub fn notation(
    subject: &Subject,
    model: Model,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let derivation @ Derivation { grammar, analysis, .. } = &subject.derivation;
    if let Some(rules) = &subject.printed {
        return Some(printed::notation(rules, grammar, &names::module(&source.name)));
    }
    let lalr = derivation.automaton(Kind::Lalr);
    let lalr = lalr.map_err(|limit| diagnostics.push(limit.diagnostic(grammar))).ok()?;
    let preferences = match (model, &subject.settings) {
        (Model::Bison, Some(settings)) => settings.preferences(derivation, &lalr),
        _ => Preference::ALL.into_iter().filter(|&it| grammar.prefers(it)).collect(),
    };
    if let Some(site) = subject.settings.and_then(|it| it.glr).filter(|_| !preferences.is_empty()) {
        let message =
            "a GLR parser tries every way through a conflict, and the imported one takes one";
        diagnostics.push(Diagnostic::warning(site, message));
    }
    let is_written =
        |&id: &RuleId| analysis.useful[id] && grammar.kind_of(id) != EquationKind::Accept;
    let rules: Vec<_> = grammar.rules.ids().filter(is_written).collect();
    let reader = end::rule_that_needs_it(grammar, &lalr, &rules);
    diagnostics.extend(reader.map(|rule| {
        let message = "this rule reads the end marker, which becomes an ordinary token";
        Diagnostic::warning(grammar.rules[rule].site, message)
            .help("have the lexer give that token at the end, as often as the rules read it")
    }));

    let mut namer = Namer::new();
    let mut writer = Writer {
        grammar,
        names: namer.symbols(grammar),
        namer,
        keeps_end: reader.is_some(),
        level_names: grammar.levels.map(|_| None),
        text: format!("mod {};\n\n", names::module(&source.name)),
    };
    let mut is_used = grammar.tokens.map(|_| false);
    for &rule in &rules {
        writer.symbols(rule).filter_map(Symbol::token).for_each(|token| is_used[token] = true);
    }
    writer.tokens(&subject.aliases, &is_used);
    writer.levels(&lalr, &is_used);
    writer.preferences(&preferences);
    writer.equations(&order::blocks(grammar, &lalr, &rules));
    Some(writer.text)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    namer: Namer,
    names: BySymbol<String>,
    /// Whether the end marker becomes a token, or is left out.
    keeps_end: bool,
    /// What `@` calls each level that has been written.
    level_names: IdVec<LevelId, Option<String>>,
    text: String,
}

impl Writer<'_> {
    fn symbols(&self, rule: RuleId) -> impl DoubleEndedIterator<Item = Symbol> {
        let symbols = self.grammar.rules[rule].symbols.iter().copied();
        symbols.filter(|symbol| self.keeps_end || symbol.token() != Some(TokenId::END))
    }

    fn end_paragraph(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn tokens(&mut self, aliases: &[(TokenId, String)], is_used: &IdVec<TokenId, bool>) {
        let used = || self.grammar.tokens.pairs().filter(|(id, _)| is_used[*id]);
        let (quoted, named): (Vec<_>, Vec<_>) = used()
            .filter(|(id, _)| *id != TokenId::ERROR)
            .partition(|(id, _)| self.names.tokens[*id].starts_with('"'));
        let mut taken: FxHashSet<_> =
            quoted.iter().map(|(_, token)| token.spelling.text().to_owned()).collect();
        let is_token = |blank: &char| taken.iter().any(|text| text.starts_with(*blank));
        let blanks: String = " \t\r\n".chars().filter(|blank| !is_token(blank)).collect();
        if !blanks.is_empty() {
            let _ = writeln!(self.text, "skip {:?};\n", format!("[{blanks}]+"));
        }
        if !named.is_empty() {
            self.text +=
                "// Each of these matches only its own name until it is given a real pattern.\n";
        }
        for (id, token) in named {
            let name = &self.names.tokens[id];
            let mut matched = match &token.spelling {
                Spelling::Named(written) if id.is_declared() => written.clone(),
                _ => name.clone(),
            };
            // A quoted token with the same text would always win.
            while !taken.insert(matched.clone()) {
                matched = format!("<{matched}>");
            }
            let alias = aliases.iter().find(|(token, _)| *token == id);
            let alias = alias.map(|(_, alias)| format!(" as {alias:?}")).unwrap_or_default();
            let _ =
                writeln!(self.text, "token {name} = {:?}{alias};", regex_syntax::escape(&matched));
        }
        self.end_paragraph();
    }

    /// A line that settles nothing would be a warning, so it is kept as a comment.
    fn levels(&mut self, lalr: &Automaton, is_used: &IdVec<TokenId, bool>) {
        let grammar = self.grammar;
        let decides = deciding_levels(grammar, lalr);
        for (id, level) in grammar.levels.pairs() {
            let members = grammar.tokens.ids().filter(|&it| grammar.tokens[it].level == Some(id));
            // A token that no rule reads is left out, unless the level needs it for a name.
            let name = |token: TokenId| self.names.tokens[token].clone();
            let mut listed: Vec<_> = members.clone().filter(|&it| is_used[it]).map(name).collect();
            if listed.is_empty() && decides[id] {
                let unused = members.map(name).next();
                listed.push(unused.unwrap_or_else(|| self.namer.name(level.members[0].text())));
            }
            let line = format!("{} {};", level.associativity.keyword(), listed.join(" "));
            if decides[id] {
                let _ = writeln!(self.text, "{line}");
                self.level_names[id] = listed.into_iter().next();
            } else if !listed.is_empty() {
                let _ = writeln!(self.text, "// {line} settles no conflict");
            }
        }
        self.end_paragraph();
    }

    fn preferences(&mut self, preferences: &[Preference]) {
        for preference in preferences {
            let meaning = match preference {
                Preference::Shift => "where precedence leaves a choice, read the token",
                Preference::First => "where two terms could end, end the one that is written first",
                Preference::Lalr => "merge states as Bison does, though that changes some moves",
            };
            let _ = writeln!(self.text, "prefer {}; // {meaning}", preference.keyword());
        }
    }

    fn equations(&mut self, blocks: &[order::Block]) {
        let grammar = self.grammar;
        // The names of each equation's blocks.
        let mut names = grammar.equations.map(|_| Vec::new());
        for block in blocks {
            let own = &self.names.equations[block.equation];
            let is_first = names[block.equation].is_empty();
            let name = if is_first { own.clone() } else { self.namer.name(&format!("{own}_more")) };
            names[block.equation].push(name);
        }
        let mut written = grammar.equations.map(|_| 0);
        for &order::Block { equation, ref rules } in blocks {
            let mut terms: Vec<_> = rules.iter().map(|&rule| self.term(rule)).collect();
            let (name, is_first) = (&names[equation][written[equation]], written[equation] == 0);
            written[equation] += 1;
            terms.extend(names[equation][1..].iter().filter(|_| is_first).cloned());
            let is_entry = is_first && grammar.entries.iter().any(|it| it.equation == equation);
            let visibility = if is_entry { "pub " } else { "" };
            let gap = if terms.len() > 1 { "\n    " } else { " " };
            let remark = match grammar.equations[equation].kind {
                EquationKind::Marker => " // an action in mid-rule",
                _ if !is_first => " // written apart, since its place settles a conflict",
                _ => "",
            };
            self.end_paragraph();
            let terms = terms.join("\n    | ");
            let _ = writeln!(self.text, "{visibility}{name}{gap}= {terms};{remark}");
        }
    }

    fn term(&self, rule: RuleId) -> String {
        let mut words: Vec<_> = self.symbols(rule).map(|it| self.names[it].clone()).collect();
        words.extend(words.is_empty().then(|| "1".to_owned()));
        let name = |level: Option<LevelId>| self.level_names[level?].as_deref();
        let last = self.symbols(rule).rev().find_map(Symbol::token);
        let implied = name(last.and_then(|token| self.grammar.tokens[token].level));
        let meant = name(self.grammar.rules[rule].level);
        words.extend((meant != implied).then(|| format!("@{}", meant.unwrap_or("_"))));
        words.join(" ")
    }
}
