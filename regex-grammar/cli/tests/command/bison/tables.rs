//! Bison's own parser for a file, run from the tables in its XML report.

use std::collections::HashMap;
use std::process::Command;

use crate::Scratch;

/// More steps than this on one token show that the parser goes round.
pub const MAX_STEPS: usize = 500;

#[derive(Clone, Copy)]
enum Move {
    Shift(usize),
    Reduce(usize),
    Accept,
    Error,
}

#[derive(Default)]
pub struct Tables {
    /// As Bison names them: by their alias, if they have one.
    pub tokens: Vec<String>,
    /// Each rule's name and length.
    pub rules: Vec<(String, usize)>,
    /// For each state, the moves on symbols and on `$default`.
    states: Vec<HashMap<String, Move>>,
    pub end: String,
}

#[derive(Debug, PartialEq)]
pub enum Fed {
    /// With the rules that ended on the way.
    Read(Vec<usize>),
    Refused,
    Endless,
}

impl Tables {
    /// `None` if Bison refuses the file.
    pub fn new(file: &str) -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        let xml = Scratch::new(".xml", "");
        let mut bison = Command::new("bison");
        bison.args(["-Wnone", "-d", &format!("--xml={}", xml.path()), "-o"]);
        bison.arg(folder.path().join("parser.c")).arg(file).current_dir(folder.path());
        bison.output().unwrap().status.success().then_some(())?;

        let mut tables = Self::default();
        for line in std::fs::read_to_string(xml.path()).unwrap().lines().map(str::trim) {
            let attribute = |name: &str| {
                let (_, rest) = line.split_once(&format!(" {name}=\"")).unwrap();
                unescape(rest.split('"').next().unwrap())
            };
            let action = match line.split([' ', '>']).next().unwrap() {
                "<lhs" => {
                    tables.rules.push((unescape(line.split(['>', '<']).nth(2).unwrap()), 0));
                    continue;
                }
                "<symbol" if tables.states.is_empty() => {
                    tables.rules.last_mut().unwrap().1 += 1;
                    continue;
                }
                "<terminal" if attribute("token-number") == "0" => {
                    tables.end = attribute("name");
                    continue;
                }
                "<terminal" => {
                    tables.tokens.push(attribute("name"));
                    continue;
                }
                "<state" => {
                    tables.states.push(HashMap::new());
                    continue;
                }
                "<transition" => Move::Shift(attribute("state").parse().unwrap()),
                "<error" => Move::Error,
                "<reduction" if attribute("enabled") == "true" => {
                    attribute("rule").parse().map_or(Move::Accept, Move::Reduce)
                }
                _ => continue,
            };
            tables.states.last_mut().unwrap().entry(attribute("symbol")).or_insert(action);
        }
        Some(tables)
    }

    pub fn count_states(&self) -> usize {
        self.states.len()
    }

    /// The end marker comes as often as it is asked for, and is read once the parser accepts.
    pub fn feed(&self, stack: &mut Vec<usize>, token: &str) -> Fed {
        let mut ended = Vec::new();
        for _ in 0..MAX_STEPS {
            let moves = &self.states[stack[stack.len() - 1]];
            match moves.get(token).or_else(|| moves.get("$default")) {
                Some(&Move::Shift(next)) if token == self.end => stack.push(next),
                Some(&Move::Shift(next)) => {
                    stack.push(next);
                    return Fed::Read(ended);
                }
                Some(&Move::Reduce(rule)) if self.rules[rule].0 != "$accept" => {
                    let (name, length) = &self.rules[rule];
                    stack.truncate(stack.len() - length);
                    let Move::Shift(next) = self.states[stack[stack.len() - 1]][name] else {
                        panic!("a name leads to a state");
                    };
                    stack.push(next);
                    ended.push(rule);
                }
                Some(Move::Accept | Move::Reduce(_)) => return Fed::Read(ended),
                Some(Move::Error) | None => return Fed::Refused,
            }
        }
        Fed::Endless
    }
}

fn unescape(text: &str) -> String {
    let entities = [("&quot;", "\""), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
    entities.iter().fold(text.to_owned(), |text, (entity, plain)| text.replace(entity, plain))
}
