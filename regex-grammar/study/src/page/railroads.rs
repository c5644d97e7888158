//! A railroad diagram for each equation, as it was written.

use railroad::{
    Choice, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd, SimpleStart,
    Terminal,
};
use regex_grammar_generator::grammar::{EquationKind, Grammar, RuleId, Symbol};
use regex_grammar_generator::read::notation::{Form, Item, Notation, Term};

use crate::bnf::rules::{self as printed, Shape};
use crate::document::html::{escape, pages};
use crate::input::Subject;

const FIGURES_ON_A_PAGE: usize = 24;

type Track = Box<dyn Node>;

pub fn all(subject: &Subject) -> String {
    let grammar = &subject.derivation.grammar;
    let figures: Vec<_> = match (&subject.notation, &subject.printed) {
        (Some(notation), _) => {
            let diagrams = notation.equations.iter().map(|equation| {
                let parameters: Vec<_> =
                    equation.parameters.iter().map(ToString::to_string).collect();
                let parameters = if parameters.is_empty() {
                    String::new()
                } else {
                    format!("<{}>", parameters.join(", "))
                };
                figure(&format!("{}{parameters}", equation.name), sum(notation, &equation.terms))
            });
            diagrams.collect()
        }
        (None, Some(rules)) => {
            let places = rules.places();
            let is_defined = |name: &str| places.contains_key(name);
            rules
                .definitions
                .iter()
                .map(|it| figure(&it.name.text, printed_sum(&it.terms, &is_defined)))
                .collect()
        }
        (None, None) => {
            let written =
                grammar.equations.iter().filter(|equation| equation.kind == EquationKind::Written);
            written
                .map(|it| {
                    figure(&it.name, choice(it.rules.iter().map(|&id| rule(grammar, id)).collect()))
                })
                .collect()
        }
    };
    let (names, figures): (Vec<_>, Vec<_>) = figures.into_iter().unzip();
    let figures = names.iter().map(String::as_str).zip(figures);
    pages(figures, FIGURES_ON_A_PAGE, |figures| format!("<div class=railroads>{figures}</div>"))
}

fn figure(name: &str, track: Track) -> (String, String) {
    let diagram = Diagram::new(Sequence::<Track>::new(vec![
        Box::new(SimpleStart),
        track,
        Box::new(SimpleEnd),
    ]));
    let figure = format!(
        r#"<figure style="--width:{}px"><figcaption>{}</figcaption>{diagram}</figure>"#,
        diagram.width(),
        escape(name)
    );
    (name.to_owned(), figure)
}

fn choice(mut tracks: Vec<Track>) -> Track {
    if tracks.len() == 1 { tracks.remove(0) } else { Box::new(Choice::new(tracks)) }
}

fn sequence(tracks: impl Iterator<Item = Track>) -> Track {
    let tracks: Vec<_> = tracks.collect();
    if tracks.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(tracks)) }
}

fn terminal(text: &str) -> Track {
    let is_visible = !text.contains(|it: char| it.is_whitespace() || it.is_control());
    Box::new(Terminal::new(if is_visible { text.to_owned() } else { format!("{text:?}") }))
}

fn rule(grammar: &Grammar, rule: RuleId) -> Track {
    sequence(grammar.rules[rule].symbols.iter().filter_map(|&symbol| match symbol {
        Symbol::Token(token) => Some(terminal(grammar.tokens[token].spelling.text())),
        Symbol::Equation(id) if grammar.equations[id].kind == EquationKind::Marker => None,
        Symbol::Equation(_) => Some(Box::new(NonTerminal::new(grammar.written(symbol))) as Track),
    }))
}

fn sum(notation: &Notation, terms: &[Term]) -> Track {
    choice(
        terms
            .iter()
            .map(|term| sequence(term.items.iter().filter_map(|it| item(notation, it))))
            .collect(),
    )
}

/// `None` for an action.
fn item(notation: &Notation, item: &Item) -> Option<Track> {
    let part = |part: &Item| self::item(notation, part).unwrap_or_else(|| Box::new(Empty));
    Some(match &item.form {
        Form::Action(..) => return None,
        Form::Quoted(text) => terminal(text),
        Form::Named(name, _)
            if name == "error"
                || notation.tokens.iter().any(|it| name == it.name.spelling.text())
                    && !notation.equations.iter().any(|it| it.name == *name) =>
        {
            terminal(&name.to_string())
        }
        Form::Named(name, arguments) if arguments.is_empty() => {
            Box::new(NonTerminal::new(name.to_string()))
        }
        Form::Named(name, _) => {
            let (first, last) = (name.span(), item.site.spans().1);
            Box::new(NonTerminal::new(
                first
                    .join(last)
                    .and_then(|it| it.source_text())
                    .unwrap_or_else(|| name.to_string()),
            ))
        }
        Form::Group(terms) => sum(notation, terms),
        Form::Optional(inner) => Box::new(Optional::new(part(inner))),
        Form::List(list) => {
            let separator =
                || list.separator.as_deref().map_or_else(|| Box::new(Empty) as Track, part);
            let repeated: Track = Box::new(Repeat::new(part(&list.item), separator()));
            let trailing = list.trailing.then(|| Box::new(Optional::new(separator())) as Track);
            let track = sequence([repeated].into_iter().chain(trailing));
            if list.may_be_empty { Box::new(Optional::new(track)) } else { track }
        }
    })
}

fn printed_sum(terms: &[printed::Term], is_defined: &dyn Fn(&str) -> bool) -> Track {
    let track =
        |term: &printed::Term| sequence(term.items.iter().map(|it| printed_item(it, is_defined)));
    choice(terms.iter().map(track).collect())
}

fn printed_item(item: &printed::Item, is_defined: &dyn Fn(&str) -> bool) -> Track {
    match &item.shape {
        Shape::Name(name) if is_defined(name) => Box::new(NonTerminal::new(name.clone())),
        Shape::Name(text) | Shape::Quoted(text) | Shape::Class { written: text, .. } => {
            terminal(text)
        }
        Shape::Action(_) => Box::new(Empty),
        Shape::Group(terms) => printed_sum(terms, is_defined),
        Shape::Except(sides) => printed_item(&sides[0], is_defined),
        Shape::Repeated { item, is_optional, repeats } => {
            let once = printed_item(item, is_defined);
            let track = if *repeats { Box::new(Repeat::new(once, Empty)) } else { once };
            if *is_optional { Box::new(Optional::new(track)) } else { track }
        }
    }
}
