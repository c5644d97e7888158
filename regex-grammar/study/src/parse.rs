//! A parse of one sentence, as a tree and as a rightmost derivation.

use regex_grammar_generator::explain::conflict::Event;
use regex_grammar_generator::grammar::{RuleId, Symbol, TokenId};

use crate::document::tree::{Node, Tree};
use crate::document::{Block, Document};
use crate::sheet::Sheet;

/// With more nodes than this, a parse is not shown.
pub const MAX_NODES: usize = 1_000;
/// A longer form of a derivation is cut short at both ends.
const MAX_FORM: usize = 24;

/// The nodes, each after its children.
#[derive(Clone, PartialEq)]
pub struct Parse(pub Vec<Event>);

/// A step of a derivation.
pub struct Expansion {
    pub rule: RuleId,
    /// The symbols after it.
    pub form: Vec<Symbol>,
    /// Where in the form the rule's symbols begin.
    pub place: usize,
}

impl Parse {
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> {
        self.0.iter().filter_map(|event| match *event {
            Event::Read(token) => Some(token),
            _ => None,
        })
    }

    pub fn sentence(&self, sheet: &Sheet) -> String {
        words(sheet, &self.tokens().map(Symbol::Token).collect::<Vec<_>>()).join(" ")
    }

    /// `texts` are those of the tokens, where they are known. One that is not its token's name
    /// hangs below it.
    pub fn tree(&self, sheet: &Sheet, texts: &[String]) -> Tree {
        let (mut nodes, mut open, mut texts) = (Vec::new(), Vec::new(), texts.iter());
        let mut add = |label: &str, children| {
            nodes.push(Node { label: label.to_owned(), children });
            nodes.len() - 1
        };
        for event in &self.0 {
            let node = match *event {
                Event::Read(token) => {
                    let (name, spelling) =
                        (&sheet.names.tokens[token], &sheet.grammar.tokens[token].spelling);
                    let text = texts.next().filter(|&it| it != name && it != spelling.text());
                    let children = Vec::from_iter(text.map(|text| add(text, Vec::new())));
                    add(name, children)
                }
                Event::End(rule) => {
                    let rule = &sheet.grammar.rules[rule];
                    // A Yacc rule may name the end marker, which is no node.
                    let symbols = rule.symbols.iter().filter(|it| it.token() != Some(TokenId::END));
                    let mut children = open.split_off(open.len() - symbols.count());
                    if children.is_empty()
                        && sheet.grammar.equations[rule.equation].kind.is_listed()
                    {
                        children.push(add(sheet.empty(), Vec::new()));
                    }
                    add(&sheet.names.equations[rule.equation], children)
                }
                _ => continue,
            };
            open.push(node);
        }
        Tree(nodes)
    }

    /// An LR parser's reductions, backwards.
    pub fn rightmost(&self, sheet: &Sheet) -> Vec<Expansion> {
        let mut steps: Vec<Expansion> = Vec::new();
        for event in self.0.iter().rev() {
            let Event::End(rule) = *event else { continue };
            let mut form = steps.last().map(|step| step.form.clone()).unwrap_or_default();
            let place = form.iter().rposition(|it| it.equation().is_some()).unwrap_or(0);
            form.splice(
                place..form.len().min(place + 1),
                sheet.grammar.rules[rule].symbols.iter().copied(),
            );
            steps.push(Expansion { rule, form, place });
        }
        steps
    }

    /// Says whether the tree was small enough.
    pub fn draw(&self, sheet: &Sheet, texts: &[String], document: &mut Document) -> bool {
        document.add(Block::Heading("Parse tree".to_owned()));
        let nodes = self.0.len();
        if nodes > MAX_NODES {
            document.say(format!(
                "It has {nodes} nodes. A tree of more than {MAX_NODES} is not drawn."
            ));
        } else {
            document.add(Block::Tree(self.tree(sheet, texts)));
        }
        nodes <= MAX_NODES
    }

    pub fn derive(&self, sheet: &Sheet, document: &mut Document) {
        document.add(Block::Heading("Rightmost derivation".to_owned()));
        let steps = self.rightmost(sheet);
        let start = steps.first().map(|step| {
            [
                String::new(),
                sheet.names.equations[sheet.grammar.rules[step.rule].equation].clone(),
                String::new(),
            ]
        });
        let rows = steps.iter().map(|step| {
            let mut words = words(sheet, &step.form);
            let from =
                step.place.saturating_sub(MAX_FORM / 2).min(words.len().saturating_sub(MAX_FORM));
            if words.len() > from + MAX_FORM {
                words.splice(from + MAX_FORM.., ["..."]);
            }
            words.splice(..from, (from > 0).then_some("..."));
            ["⇒".to_owned(), words.join(" "), sheet.rule(step.rule, None)]
        });
        document.list(["", "form", "by"], start.into_iter().chain(rows));
    }
}

fn words<'a>(sheet: &'a Sheet, symbols: &[Symbol]) -> Vec<&'a str> {
    let words = symbols.iter().map(|&symbol| sheet.names[symbol].as_str());
    words.chain(symbols.is_empty().then_some(sheet.empty())).collect()
}
