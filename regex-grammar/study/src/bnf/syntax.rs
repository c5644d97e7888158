//! The syntax that all the dialects share, over the pieces that each cuts its text into.

use regex_grammar::{ErrorKind, Span};
use regex_grammar_generator::diagnostic::Diagnostic;
use regex_grammar_generator::grammar::Associativity;
use rustc_hash::FxHashMap;

use super::rules::{Definition, Item, Level, Name, Rules, Shape, Term, site};

/// The parser's stack has about four symbols for each level of brackets.
const MAX_DEPTH: usize = 120;
/// The most items that all the counts such as `3 * x` may copy.
const MAX_COPIES: usize = 10_000;
/// The same in one rule. A listing shows all of a rule for each place in it, so it grows with the square.
const MAX_COPIES_IN_RULE: usize = 1_000;

#[derive(Clone)]
pub enum Piece {
    /// A name and the sign that defines it.
    Head(String),
    Leaf(Shape),
    Empty,
    /// `3 *`
    Times(usize),
    Level(Level),
    Start(Name),
    Rank(Name),
    /// `<?TOKENS?>`
    TokensFollow,
    /// One of `| , ; ( ) [ ] { } ? * + -`
    Sign(char),
    /// `}-` or `}+`
    CloseSome,
    /// It has no meaning here.
    Stray,
}

pub type Pieces = Vec<(Piece, Span)>;
pub type Failure = Box<Diagnostic>;

#[derive(Default)]
struct Reader {
    rules: Rules,
    places: FxHashMap<String, usize>,
    is_among_tokens: bool,
    copies: usize,
    copies_before_rule: usize,
}

regex_grammar::grammar! {
    mod parser;
    context reader: Reader;
    error &'static str;

    pub File = (Definition | Directive)*;

    Directive
        = l:level       { reader.rules.levels.push(l) }
        | n:start       { reader.rules.start = Some(n) }
        | tokens_follow { reader.is_among_tokens = true };

    Definition = text:head terms:Terms ";"? { reader.define(Name { text, span: span!(text) }, terms) };

    Terms: Vec<Term> = Term^+ % "|";
    Term: Term = items:(Factor ","?)* level:rank? {
        Term { items: items.into_iter().flatten().collect(), level, span: span!() }
    };

    Factor: Option<Item>
        = empty                   { None }
        | item:Postfix            { Some(item) }
        | count:times item:Postfix { Some(reader.copy(count, &item, span!())?) }
        | kept:Postfix "-" rest:Postfix^+ % "-" { Some(except(kept, rest, span!())) };

    Postfix: Item
        = shape:leaf                 { Item { shape, span: span!() } }
        | "(" terms:Terms ")"        { group(terms, span!()) }
        | "[" terms:Terms "]"        { repeat(group(terms, span!()), true, false, span!()) }
        | "{" terms:Terms "}"        { repeat(group(terms, span!()), true, true, span!()) }
        | "{" terms:Terms close_some { repeat(group(terms, span!()), false, true, span!()) }
        | item:Postfix "?"           { repeat(item, true, false, span!()) }
        | item:Postfix "*"           { repeat(item, true, true, span!()) }
        | item:Postfix "+"           { repeat(item, false, true, span!()) };

    tokens Piece {
        head: String = Piece::Head(name) as "a rule",
        leaf: Shape = Piece::Leaf(shape) as "a symbol",
        empty = Piece::Empty as "the empty word",
        times: usize = Piece::Times(count) as "a count",
        level: Level = Piece::Level(level) as "a precedence line",
        start: Name = Piece::Start(name) as "`%start`",
        rank: Name = Piece::Rank(name) as "`%prec`",
        tokens_follow = Piece::TokensFollow as "the start of the tokens",
        close_some = Piece::CloseSome as "\"}-\"",
        "|" = Piece::Sign('|'), "," = Piece::Sign(','), ";" = Piece::Sign(';'),
        "(" = Piece::Sign('('), ")" = Piece::Sign(')'), "[" = Piece::Sign('['), "]" = Piece::Sign(']'),
        "{" = Piece::Sign('{'), "}" = Piece::Sign('}'),
        "?" = Piece::Sign('?'), "*" = Piece::Sign('*'), "+" = Piece::Sign('+'), "-" = Piece::Sign('-'),
    }
}

pub fn parse(pieces: Pieces) -> Result<Rules, Failure> {
    let mut reader = Reader::default();
    let outcome =
        parser::Parser::file().max_depth(MAX_DEPTH).parse(&mut reader, pieces.iter().cloned());
    let Err(error) = outcome else { return Ok(reader.rules) };
    let before = &pieces[..pieces.partition_point(|(_, span)| span.start < error.span().start)];
    let is_in_rule = before.iter().rev().find_map(|(piece, _)| match piece {
        Piece::Head(_) => Some(true),
        Piece::Sign(';') | Piece::Level(_) | Piece::Start(_) => Some(false),
        _ => None,
    });
    let here = |message: &str| Diagnostic::error(site(error.span()), message);
    Err(Box::new(match (error.kind(), unclosed(before)) {
        (ErrorKind::TooDeep(_), _) => here("this is nested too deep"),
        (ErrorKind::Action(message), _) => here(message),
        _ if is_in_rule != Some(true) => {
            here("this is in no rule; a rule begins with its name and the sign that defines it")
        }
        (ErrorKind::Invalid(_), _) => {
            here("this has no meaning here").help("if it is a token, put it in quotes")
        }
        (_, Some(open)) => {
            here("a bracket is not closed before this").related(site(open), "the bracket")
        }
        (ErrorKind::Unfinished, _) => here("the rule ends too soon"),
        _ => here("this cannot come here").help("if it is a token, put it in quotes"),
    }))
}

/// The innermost bracket that is open after `pieces`.
fn unclosed(pieces: &[(Piece, Span)]) -> Option<Span> {
    let mut open = Vec::new();
    for (piece, span) in pieces {
        match piece {
            Piece::Sign('(' | '[' | '{') => open.push(*span),
            Piece::Sign(')' | ']' | '}') | Piece::CloseSome => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

pub fn failure(span: Span, message: impl Into<String>) -> Failure {
    Box::new(Diagnostic::error(site(span), message))
}

/// Yacc's `%left a b`, `%start a` or `%prec a`, which stands at `span` of `text`.
pub fn directive(text: &str, span: Span) -> Result<Piece, Failure> {
    let line = &text[span.range()];
    let mut words = line.split_whitespace().map(|word| {
        let start = span.start + (word.as_ptr().addr() - line.as_ptr().addr());
        let quoted = ['"', '\''].into_iter().find_map(|it| word.strip_prefix(it)?.strip_suffix(it));
        Name { text: quoted.unwrap_or(word).to_owned(), span: Span::new(start, start + word.len()) }
    });
    let keyword = words.next().map(|it| it.text).unwrap_or_default();
    let mut members: Vec<_> = words.collect();
    let associativity = Associativity::ALL.into_iter().find(|it| it.keyword() == &keyword[1..]);
    match (associativity, members.len()) {
        (Some(associativity), 1..) => Ok(Piece::Level(Level { associativity, members, span })),
        (None, 1) if keyword == "%start" => Ok(Piece::Start(members.remove(0))),
        (None, 1) => Ok(Piece::Rank(members.remove(0))),
        (Some(_), _) => Err(failure(span, format!("`{keyword}` needs the tokens of its level"))),
        (None, _) => Err(failure(span, format!("`{keyword}` takes one name"))),
    }
}

impl Reader {
    /// A name that is defined again gets more terms.
    fn define(&mut self, name: Name, terms: Vec<Term>) {
        self.copies_before_rule = self.copies;
        let definitions = &mut self.rules.definitions;
        match self.places.get(&name.text) {
            Some(&place) => definitions[place].terms.extend(terms),
            None => {
                self.places.insert(name.text.clone(), definitions.len());
                definitions.push(Definition { name, terms, is_among_tokens: self.is_among_tokens });
            }
        }
    }

    fn copy(&mut self, count: usize, item: &Item, span: Span) -> Result<Item, &'static str> {
        fn size(item: &Item) -> usize {
            1 + item.parts().into_iter().map(size).sum::<usize>()
        }
        self.copies = self.copies.saturating_add(count.saturating_mul(size(item)));
        if self.copies > MAX_COPIES.min(self.copies_before_rule + MAX_COPIES_IN_RULE) {
            return Err("this is repeated too many times");
        }
        Ok(group(vec![Term { items: vec![item.clone(); count], level: None, span }], span))
    }
}

fn group(mut terms: Vec<Term>, span: Span) -> Item {
    match &mut terms[..] {
        [Term { items, .. }] if items.len() == 1 => items.remove(0),
        _ => Item { shape: Shape::Group(terms), span },
    }
}

/// Marks that follow each other add up, so that they cannot nest without end.
fn repeat(item: Item, is_optional: bool, repeats: bool, span: Span) -> Item {
    let shape = match item.shape {
        Shape::Repeated { item, is_optional: was_optional, repeats: repeated } => Shape::Repeated {
            item,
            is_optional: is_optional || was_optional,
            repeats: repeats || repeated,
        },
        _ => Shape::Repeated { item: Box::new(item), is_optional, repeats },
    };
    Item { shape, span }
}

fn except(kept: Item, rest: Vec<Item>, span: Span) -> Item {
    let terms = rest.into_iter().map(|it| Term { span: it.span, items: vec![it], level: None });
    Item { shape: Shape::Except(Box::new([kept, group(terms.collect(), span)])), span }
}
