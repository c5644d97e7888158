//! Cuts textbook rules and the paper's equations into pieces. Brackets and stars are tokens here.

use regex_grammar::Span;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

use super::Dialect;
use super::rules::{Shape, site};
use super::syntax::{Failure, Piece, Pieces, directive, failure};
use super::unspaced::Splitter;
use super::word::{Kind, Line, Word, lines};

/// These are the empty word wherever they stand.
const EPSILONS: [&str; 5] = ["ε", "ϵ", "ɛ", "𝜀", "𝜖"];
/// These are only if they stand alone, since `λ x . E` is a term too.
const EMPTY_ALONE: [&str; 10] =
    ["λ", "Λ", "𝜆", "∈", "є", "epsilon", "eps", "lambda", "<empty>", "<epsilon>"];

/// A rule, with all its lines. The bars are among the words.
struct Rule<'a> {
    head: Word<'a>,
    words: Vec<Word<'a>>,
}

struct Cutter<'a> {
    text: &'a str,
    dialect: Dialect,
    heads: &'a FxHashSet<String>,
    /// If each letter is a symbol.
    splitter: Option<Splitter<'a>>,
    pieces: Pieces,
}

pub fn pieces(
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Diagnostics,
) -> Result<Pieces, Failure> {
    let mut pieces = Vec::new();
    let mut rules = rules(text, dialect, &mut pieces)?;
    drop_terminators(&mut rules, diagnostics);
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head.name()).collect();
    let right_sides: Vec<_> = rules.iter().map(|rule| &rule.words[..]).collect();
    let splitter = Splitter::new(heads.iter().map(String::as_str)).filter(|splitter| {
        let warning = splitter.evidence(&right_sides).map(|word| {
            let parts = splitter.split(&word.name()).join(" ");
            let message = format!(
                "the rules seem to be written without spaces, so `{}` was read as `{parts}`",
                word.text
            );
            Diagnostic::warning(site(word.span), message)
                .help("each letter is a symbol throughout; put a longer token in quotes")
        });
        warning.map(|it| diagnostics.push(it)).is_some()
    });
    diagnostics.extend(brackets_warning(&rules));
    let mut cutter = Cutter { text, dialect, heads: &heads, splitter, pieces };
    rules.iter().try_for_each(|rule| cutter.rule(rule))?;
    Ok(cutter.pieces)
}

/// Joins lines to rules. Lines that are directives go to `pieces`.
fn rules<'a>(
    text: &'a str,
    dialect: Dialect,
    pieces: &mut Pieces,
) -> Result<Vec<Rule<'a>>, Failure> {
    let is_bar =
        |word: &Word| word.kind == Kind::Bar || dialect == Dialect::Paper && word.text == "+";
    let (mut rules, mut rule_indent, mut arrow) = (Vec::<Rule>::new(), 0, "");
    for Line { head, mut words, indent } in lines(text, dialect == Dialect::Paper) {
        if let Some([head, sign]) = head {
            (rule_indent, arrow) = (indent, sign.text);
            rules.extend(rules_of_line(head, sign, &words));
            continue;
        }
        let first = words[0];
        if first.kind == Kind::Directive && !first.text.starts_with("%prec ") {
            pieces.push((directive(text, first.span)?, first.span));
            continue;
        }
        let goes_on = |rule: &&mut Rule| {
            is_bar(&first)
                || first.text == arrow
                || indent > rule_indent
                || rule.words.last().is_some_and(is_bar)
                || words.len() == 1 && [";", "."].contains(&first.text)
        };
        let Some(rule) = rules.last_mut().filter(goes_on) else {
            return Err(stray(&words));
        };
        if first.text == arrow {
            words[0].kind = Kind::Bar;
        }
        rule.words.extend(words);
    }
    Ok(rules)
}

/// `S -> A B; A -> a` is two rules.
fn rules_of_line<'a>(head: Word<'a>, arrow: Word, mut words: &[Word<'a>]) -> Vec<Rule<'a>> {
    let mut rules = vec![Rule { head, words: Vec::new() }];
    let is_long = arrow.text.len() > 1;
    while let [word, rest @ ..] = words {
        match rest {
            [head, sign, rest @ ..]
                if is_long
                    && sign.text == arrow.text
                    && [";", ",", "."].contains(&word.text)
                    && matches!(head.kind, Kind::Name | Kind::Bracketed) =>
            {
                // It may end every rule, and then comes off with the others.
                let ends_line = rest.last().is_some_and(|last| last.text == word.text);
                rules
                    .last_mut()
                    .into_iter()
                    .for_each(|rule| rule.words.extend(ends_line.then_some(*word)));
                rules.push(Rule { head: *head, words: Vec::new() });
                words = rest;
            }
            _ => {
                rules.last_mut().into_iter().for_each(|rule| rule.words.push(*word));
                words = rest;
            }
        }
    }
    rules
}

fn stray(words: &[Word]) -> Failure {
    let span = words[0].span.to(words[words.len() - 1].span);
    let error = match words.iter().position(|word| word.kind == Kind::Arrow && word.text.len() > 1) {
        Some(2..) => failure(span, "a rule has one name before its arrow")
            .help("only context-free grammars can be read; write a name of several words as `<a name>`"),
        _ => failure(span, "this line is no rule, and goes on with none")
            .help("a rule is `Name -> symbols`; begin another alternative with `|`, and a comment with `#`"),
    };
    Box::new(error)
}

/// Takes off the `.` or `;` that ends every rule, if one does.
fn drop_terminators(rules: &mut [Rule], diagnostics: &mut Diagnostics) {
    let Some(&last) = rules.first().and_then(|rule| rule.words.last()) else { return };
    let ends_all =
        rules.iter().all(|rule| rule.words.last().is_some_and(|it| it.text == last.text));
    if !ends_all || last.text != "." && (last.text != ";" || rules.len() == 1) {
        return;
    }
    rules.iter_mut().for_each(|rule| _ = rule.words.pop());
    if last.text == ";" {
        let warning = Diagnostic::warning(
            site(last.span),
            "every rule ends in `;`, which was taken for no token",
        );
        diagnostics.push(warning.help("if it is one, put it in quotes"));
    }
}

/// In `<a> ::= <b> { , <b> }` the braces are likely EBNF's, and nothing shows it for sure.
fn brackets_warning(rules: &[Rule]) -> Option<Diagnostic> {
    let is_separator = |word: &Word| [",", ";", "+", "-", "*", "|"].contains(&word.text);
    let pairs = rules.iter().flat_map(|rule| rule.words.windows(2));
    let open = pairs.into_iter().find(|pair| pair[0].text == "{" && is_separator(&pair[1]))?[0];
    let warning = Diagnostic::warning(site(open.span), "braces and brackets were read as tokens");
    Some(warning.help("if they are EBNF's, put the tokens that are signs in quotes"))
}

impl Cutter<'_> {
    fn rule(&mut self, rule: &Rule) -> Result<(), Failure> {
        self.pieces.push((Piece::Head(rule.head.name()), rule.head.span));
        let words = self.glued(&rule.words);
        let is_paper = self.dialect == Dialect::Paper;
        let is_bar = |word: &Word| word.kind == Kind::Bar || is_paper && word.text == "+";
        for term in words.split_inclusive(is_bar) {
            let (bar, term) = match term.split_last() {
                Some((last, before)) if is_bar(last) => (Some(last.span), before),
                _ => (None, term),
            };
            match term {
                [only] if self.is_empty_alone(only) => self.pieces.push((Piece::Empty, only.span)),
                _ => term.iter().try_for_each(|word| self.word(word))?,
            }
            self.pieces.extend(bar.map(|span| (Piece::Sign('|'), span)));
        }
        Ok(())
    }

    fn is_empty_alone(&self, word: &Word) -> bool {
        let is_named = EMPTY_ALONE.iter().any(|it| it.eq_ignore_ascii_case(word.text));
        is_named && !self.heads.contains(word.text)
            || self.dialect == Dialect::Paper && word.text == "1"
    }

    /// Signs that touch are one token, as `<=` and `||` are. Brackets and separators stay apart.
    fn glued<'w>(&self, words: &[Word<'w>]) -> Vec<Word<'w>>
    where
        Self: 'w,
    {
        let sticks = |word: &Word| {
            matches!(word.kind, Kind::Sign | Kind::Arrow)
                && !word.text.ends_with(|it| "()[]{},;$".contains(it))
        };
        let mut glued = Vec::<Word>::new();
        for word in words {
            let is_operator = |last: &Word| {
                let are_bars = [last, word].iter().all(|it| it.kind == Kind::Bar && it.text == "|");
                self.splitter.is_none()
                    && last.touches(word)
                    && (are_bars || sticks(last) && sticks(word))
            };
            match glued.last_mut().filter(|last| is_operator(last)) {
                Some(last) => {
                    let span = last.span.to(word.span);
                    *last = Word { kind: Kind::Sign, text: &self.text[span.range()], span };
                }
                None => glued.push(*word),
            }
        }
        glued
    }

    fn word(&mut self, word: &Word) -> Result<(), Failure> {
        let piece = match word.kind {
            Kind::Directive => directive(self.text, word.span)?,
            Kind::Empty => Piece::Empty,
            Kind::Quoted => {
                let mut inside = word.text.chars();
                _ = (inside.next(), inside.next_back());
                match inside.as_str() {
                    "" => Piece::Empty,
                    text => Piece::Leaf(Shape::Quoted(text.to_owned())),
                }
            }
            Kind::Name => {
                self.name(&word.name(), word.span);
                return Ok(());
            }
            _ if word.text.contains(char::is_control) => {
                return Err(failure(word.span, "there is a control character here"));
            }
            Kind::Bracketed => Piece::Leaf(Shape::Name(word.name())),
            _ => Piece::Leaf(Shape::Name(word.text.to_owned())),
        };
        self.pieces.push((piece, word.span));
        Ok(())
    }

    fn name(&mut self, name: &str, span: Span) {
        let number = name.strip_prefix('y').map(|it| it.trim_start_matches('_'));
        if self.dialect == Dialect::Paper
            && number.is_some_and(|it| !it.is_empty() && it.chars().all(char::is_numeric))
        {
            return self.pieces.push((Piece::Leaf(Shape::Action(name.to_owned())), span));
        }
        // `E-T` is a difference, and `if-stmt` is a name.
        let is_difference =
            !self.heads.contains(name) && name.split('-').all(|it| self.heads.contains(it));
        let parts = match &self.splitter {
            Some(splitter) => splitter.split(name),
            None if is_difference => name.split('-').flat_map(|it| ["-", it]).skip(1).collect(),
            None => vec![name],
        };
        for part in parts {
            let is_empty = EPSILONS.contains(&part) && !self.heads.contains(part);
            self.pieces.push((
                if is_empty { Piece::Empty } else { Piece::Leaf(Shape::Name(part.to_owned())) },
                span,
            ));
        }
    }
}
