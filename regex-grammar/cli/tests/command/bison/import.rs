//! What `import` writes, against Bison's parser. Both are walked through the same inputs, and must
//! agree at each point on which tokens can come next and on the rules that end before them.

use std::collections::BTreeMap;

use fastrand::Rng;
use regex_grammar_generator::derive::machine::{Machine, Run, Step};
use regex_grammar_generator::diagnostic::Diagnostics;
use regex_grammar_generator::grammar::{EquationId, Grammar, Spelling, TokenId};
use regex_grammar_generator::read::notation::{Notation, TokenForm};

use super::tables::{Fed, MAX_STEPS, Tables};
use super::{draw_oddities, rounds};
use crate::{Scratch, root, run};

/// How many tokens are compared at each point of a walk.
const BREADTH: usize = 24;

struct Imported {
    /// The equations that only hold the later rules of another.
    continuations: Vec<EquationId>,
    notation: Notation,
    grammar: Grammar,
    machine: Machine,
}

impl Imported {
    /// The text must draw neither an error nor a warning.
    fn new(text: &str) -> Self {
        let mut diagnostics = Diagnostics::default();
        let notation = Notation::parse(text.parse().unwrap(), &mut diagnostics);
        let derived = regex_grammar_generator::read(&notation, &mut diagnostics)
            .and_then(|(it, _)| Some((it.checked_automaton(&mut diagnostics)?, it)));
        let said: Vec<_> = diagnostics.iter().map(|it| &it.message).collect();
        assert!(said.is_empty(), "{said:?}");
        let (automaton, derivation) = derived.unwrap();
        let apart = text.split("\n\n").filter(|paragraph| paragraph.contains("// written apart"));
        let apart: Vec<_> = apart.filter_map(|it| it.split_whitespace().next()).collect();
        let equations = &derivation.grammar.equations;
        let continuations =
            equations.ids().filter(|&id| apart.contains(&&*equations[id].name)).collect();
        Self {
            continuations,
            notation,
            machine: derivation.machine(&automaton),
            grammar: derivation.grammar,
        }
    }

    /// The token that Bison calls `name`; `None` if no rule reads it.
    fn token(&self, name: &str) -> Option<TokenId> {
        let inside = name.get(1..name.len() - 1).unwrap_or_default();
        let escapes = [("\\n", "\n"), ("\\t", "\t"), ("\\'", "'"), ("\\\"", "\""), ("\\\\", "\\")];
        let inside = escapes.iter().fold(inside.to_owned(), |it, (a, b)| it.replace(a, b));
        let declared = self.notation.tokens.iter().find(|token| match &token.form {
            _ if name.starts_with('"') => token.alias.as_ref() == Some(&inside),
            TokenForm::Regex { pattern, .. } => {
                pattern.value().replace('\\', "").trim_matches(['<', '>']) == name
            }
            _ => false,
        });
        let spelling = match declared {
            Some(token) => token.name.spelling.clone(),
            None if name.starts_with(['"', '\'']) => Spelling::Quoted(inside),
            None => Spelling::Named(name.to_owned()),
        };
        self.grammar.tokens.ids().find(|&id| self.grammar.tokens[id].spelling == spelling)
    }

    /// Whether `token` is read. Adds the names of the rules that end.
    fn feed(&self, run: &mut Run, token: Option<TokenId>, ended: &mut Vec<String>) -> bool {
        for _ in 0..MAX_STEPS {
            let Some(term) = token.and_then(|token| run.step(token)) else { return false };
            for step in &term.steps {
                let Step::Reduce { rule, .. } = *step else { continue };
                let rule = &self.grammar.rules[rule];
                let name = &self.grammar.equations[rule.equation].name;
                let first = rule.symbols.first().and_then(|symbol| symbol.equation());
                if first.is_none_or(|it| !self.continuations.contains(&it)) && name != "$accept" {
                    ended.push(plain(name));
                }
            }
            if term.consumes() {
                return true;
            }
        }
        panic!("the machine goes round")
    }
}

/// A name without what importing may change.
fn plain(name: &str) -> String {
    let name = name.replace('@', "action").replace("_more", "");
    name.chars().filter(char::is_ascii_alphanumeric).collect()
}

#[derive(Default)]
struct Tally {
    sentences: usize,
    endless: usize,
    states_met: usize,
}

/// Each walk goes on by the token that leads to the least visited of Bison's states.
fn walk(bison: &Tables, ours: &Imported, walks: usize, rng: &mut Rng) -> Tally {
    let is_input = |name: &&String| !name.starts_with("YY_PARSE_");
    let named = bison.tokens.iter().filter(is_input).map(|name| (name.as_str(), ours.token(name)));
    let mut tokens: Vec<_> = named.collect();
    // An alias `")"` that no rule reads is not the token `')'`.
    let characters: Vec<_> =
        tokens.iter().filter(|it| it.0.starts_with('\'')).map(|it| it.1).collect();
    tokens.retain(|(name, token)| !(name.starts_with('"') && characters.contains(token)));
    let (mut visits, mut tally) = (vec![0; bison.count_states()], Tally::default());
    for _ in 0..walks {
        let entry = rng.usize(..ours.grammar.entries.len());
        let (mut stack, mut run) = (vec![0], Run::new(&ours.machine, entry));
        if ours.grammar.entries.len() > 1 {
            let name = &ours.grammar.equations[ours.grammar.entries[entry].equation].name;
            assert_eq!(bison.feed(&mut stack, &format!("YY_PARSE_{name}")), Fed::Read(vec![]));
        }
        let (mut input, mut expected, mut ended) = (Vec::new(), Vec::new(), Vec::new());
        let names = |rules: Vec<usize>| rules.into_iter().map(|rule| plain(&bison.rules[rule].0));
        for _ in 0..rng.usize(1..30) {
            let mut all = ended.clone();
            let accepts = ours.feed(&mut run.clone(), Some(TokenId::END), &mut all);
            if let Fed::Read(rules) = bison.feed(&mut stack.clone(), &bison.end) {
                assert!(accepts, "{input:?}");
                let whole: Vec<_> = expected.iter().cloned().chain(names(rules)).collect();
                assert_eq!(all, whole, "{input:?}");
                tally.sentences += 1;
            } else {
                assert!(!accepts, "{input:?}");
            }

            rng.shuffle(&mut tokens);
            let mut fitting = Vec::new();
            for (index, &(name, token)) in tokens.iter().enumerate() {
                let mut after = stack.clone();
                let fed = bison.feed(&mut after, name);
                if index < BREADTH {
                    let is_read = ours.feed(&mut run.clone(), token, &mut Vec::new());
                    assert_eq!(is_read, matches!(fed, Fed::Read(_)), "{input:?} {name}");
                }
                match fed {
                    Fed::Read(rules) => fitting.push((name, token, after, rules)),
                    Fed::Endless => tally.endless += 1,
                    Fed::Refused => {}
                }
            }
            let least_visited = fitting.into_iter().min_by_key(|it| visits[it.2[it.2.len() - 1]]);
            let Some((name, token, after, rules)) = least_visited else { break };
            assert!(ours.feed(&mut run, token, &mut ended), "{input:?} {name}");
            after.iter().rev().take(2).for_each(|&state| visits[state] += 1);
            expected.extend(names(rules));
            input.push(name);
            stack = after;
        }
    }
    Tally { states_met: visits.iter().filter(|&&count| count > 0).count(), ..tally }
}

#[test]
#[ignore = "needs Bison"]
fn random_grammars_parse_as_bisons_do() {
    let features = ["prefer shift", "prefer first", "prefer lalr", "_more", "@_", "a loop", "END"];
    let mut met = BTreeMap::from(features.map(|feature| (feature, 0)));
    for seed in 0..rounds(400) {
        let rng = &mut Rng::with_seed(seed);
        let text = draw_oddities(rng);
        let file = Scratch::new(".y", &text);
        let Some(bison) = Tables::new(file.path()) else { continue };
        println!("seed {seed}\n{text}");
        let output = run(&["import", file.path()]);
        assert_eq!(output.status, 0, "{}", output.stderr);
        println!("{}", output.stdout);
        let ours = Imported::new(&output.stdout);
        if output.stderr.contains("reads the end marker") {
            continue;
        }
        let tally = walk(&bison, &ours, 12, rng);
        for (&feature, count) in &mut met {
            *count += usize::from(match feature {
                "a loop" => tally.endless > 0,
                "END" => tally.sentences > 0 && text.contains(" END %prec"),
                _ => output.stdout.contains(feature),
            });
        }
    }
    assert!(met.values().all(|&count| count >= 3), "{met:?}");
    println!("{met:?}");
}

/// `YACC_FILES=folder` takes the files of that folder in place of the project's.
#[test]
#[ignore = "needs Bison"]
fn files_parse_as_bisons_do() {
    let folder = std::env::var("YACC_FILES").map_or(root().join("tests/toolkit/yacc"), Into::into);
    let mut refused = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let Some(file) = path.to_str().filter(|it| it.ends_with(".y")) else { continue };
        let Some(bison) = Tables::new(file) else {
            refused.push(file.to_owned());
            continue;
        };
        print!("{file}: ");
        let output = run(&["import", file]);
        let ours = Imported::new(&output.stdout);
        if output.stderr.contains("reads the end marker") {
            println!("not compared, since it reads the end marker");
            continue;
        }
        let tally = walk(&bison, &ours, rounds(60) as usize, &mut Rng::with_seed(0));
        let Tally { sentences, states_met, .. } = tally;
        println!("{sentences} sentences, {states_met} of {} states", bison.count_states());
        assert!(sentences > 0, "{file}");
    }
    // This one has C that is wrong on purpose.
    assert!(refused.iter().all(|file| file.ends_with("as_projects_write.y")), "{refused:?}");
}
