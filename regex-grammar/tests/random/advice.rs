//! Advice on a conflict is tested by following it: its words are read, and the grammar's text is
//! changed as they say.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use regex_grammar_generator::derive::machine::Run;
use regex_grammar_generator::diagnostic::Diagnostic;

use crate::draw::{Drawn, Item, Style, join};
use crate::{Subject, seeds};

/// Languages are compared on the sentences of up to this many tokens.
const LENGTH: usize = 5;

#[derive(Clone)]
struct Term {
    equation: String,
    symbols: Vec<String>,
    level: Option<String>,
    /// Its place among the terms when the advice was given.
    origin: usize,
}

/// A grammar without groups or actions. The first term's equation is the entry point.
#[derive(Clone)]
struct Draft {
    lines: Vec<String>,
    terms: Vec<Term>,
}

impl Draft {
    /// From `A = x y | z; B = 1`, with a blank around each word.
    fn new(lines: &[&str], equations: &str) -> Self {
        let mut terms = Vec::new();
        for (name, right) in equations.split(" ; ").filter_map(|it| it.split_once(" = ")) {
            terms.extend(right.split(" | ").map(|term| Term {
                equation: name.trim().to_owned(),
                symbols:
                    term.split_whitespace().filter(|&it| it != "1").map(String::from).collect(),
                level: None,
                origin: 0,
            }));
        }
        Self { lines: lines.iter().map(|&line| line.to_owned()).collect(), terms }
    }

    fn from_drawn(drawn: &Drawn) -> Self {
        // With fewer tokens there are more conflicts.
        let word = |(_, item): &(_, Item)| item.to_string().replace('d', "a").replace('e', "b");
        let equations = drawn.equations.iter().enumerate().map(|(index, terms)| {
            let terms = terms.iter().map(|it| join(it.items.iter().map(word), " ") + " 1");
            format!("N{index} = {}", join(terms, " | "))
        });
        let lines = drawn.levels.iter().take(3).map(|(keyword, tokens)| {
            format!("{keyword} {};", join(tokens.iter().map(|it| format!("\"{it}\"")), " "))
        });
        Self { lines: lines.collect(), ..Self::new(&[], &join(equations, " ; ")) }
    }

    /// The text, and where each term begins in it.
    fn text(&self) -> (String, Vec<usize>) {
        let (mut text, mut starts) = (self.lines.join("\n"), Vec::new());
        for terms in self.terms.chunk_by(|a, b| a.equation == b.equation) {
            text += &format!(
                "\n{}{} =",
                if starts.is_empty() { "pub " } else { "" },
                terms[0].equation
            );
            for term in terms {
                text += " | ";
                starts.push(text.len());
                text += &term.right_side();
                text.extend(term.level.iter().map(|level| format!(" {level}")));
            }
            text += ";";
        }
        (text, starts)
    }

    fn check(&self) -> Result<Subject, Vec<Diagnostic>> {
        Subject::read(self.text().0)
    }

    fn follow(&self, error: &Diagnostic) -> Self {
        let mut draft = self.clone();
        draft.terms.iter_mut().enumerate().for_each(|(index, term)| term.origin = index);
        let this =
            self.text().1.iter().position(|&start| start == error.site.range().start).unwrap();
        let (orders, _) = error.help.as_ref().unwrap().rsplit_once(".\n").unwrap();
        for order in orders.split(";\nthen ") {
            let quoted: Vec<_> = order.split('`').skip(1).step_by(2).collect();
            let is_named = |term: &Term| {
                let before = &self.terms[term.origin];
                term.origin == this && order.contains("this term")
                    || quoted.contains(
                        &format!("{} = {}", before.equation, before.right_side()).as_str(),
                    )
            };
            if order.starts_with("write the terms of") {
                draft.write_in_place(quoted[0]);
            } else if order == "remove `prefer lalr;`" {
                draft.lines.retain(|line| line != quoted[0]);
            } else if order.starts_with("remove") {
                draft.terms.remove(draft.terms.iter().rposition(is_named).unwrap());
            } else if let Some(rest) = order.strip_prefix("the level of ") {
                let member = rest.split(' ').next().unwrap();
                let line = draft.lines.iter_mut().find(|line| line.contains(member)).unwrap();
                *line = line.replace("precedence", quoted[0]);
            } else {
                let level = quoted.iter().find(|it| it.starts_with('@')).map(|it| it.to_string());
                draft
                    .terms
                    .iter_mut()
                    .filter(|it| is_named(it))
                    .for_each(|it| it.level = level.clone());
                for line in quoted.iter().filter(|it| it.ends_with(';')) {
                    let is_first = order.contains(&format!("`{line}` as the first"));
                    let place = if is_first { 0 } else { draft.lines.len() };
                    draft.lines.splice(place..place, line.split_inclusive(';').map(String::from));
                }
            }
        }
        draft
    }

    fn write_in_place(&mut self, name: &str) {
        let own: Vec<_> = self.terms.iter().filter(|it| it.equation == name).cloned().collect();
        let mut index = 0;
        while let Some(term) = self.terms.get(index).cloned() {
            let Some(at) = term.symbols.iter().position(|symbol| symbol == name) else {
                index += 1;
                continue;
            };
            let ways = own.iter().map(|inner| Term {
                symbols: [&term.symbols[..at], &inner.symbols, &term.symbols[at + 1..]].concat(),
                level: inner.level.clone().or(term.level.clone()),
                ..term.clone()
            });
            self.terms.splice(index..=index, ways);
        }
    }

    /// The sentences of the equations up to some length, whatever precedence says.
    fn sentences(&self, length: usize) -> BTreeSet<String> {
        let mut words: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for term in &self.terms {
                let mut heads = BTreeSet::from([String::new()]);
                for symbol in &term.symbols {
                    let token =
                        symbol.strip_prefix('"').map(|it| BTreeSet::from([it[..1].to_owned()]));
                    let tails =
                        token.or_else(|| words.get(symbol.as_str()).cloned()).unwrap_or_default();
                    let joined = heads.iter().flat_map(|head| {
                        let fitting = tails.iter().filter(|tail| head.len() + tail.len() <= length);
                        fitting.map(move |tail| format!("{head}{tail}"))
                    });
                    heads = joined.collect();
                }
                let known = words.entry(&term.equation).or_default();
                heads.into_iter().for_each(|word| has_grown |= known.insert(word));
            }
        }
        words.remove(self.terms[0].equation.as_str()).unwrap()
    }
}

impl Term {
    fn right_side(&self) -> String {
        if self.symbols.is_empty() { "1".to_owned() } else { self.symbols.join(" ") }
    }
}

fn accepts(subject: &Subject, sentence: &str) -> bool {
    let mut run = Run::new(&subject.machine, 0);
    let mut tokens = sentence.chars().chain([crate::textbook::END]);
    tokens.all(|token| subject.feed(&mut run, token, &mut Vec::new()))
}

/// The sentence that the advice says it drops.
fn dropped(help: &str) -> Option<String> {
    let (_, example) = help.split_once("That drops sentences, such as ")?;
    Some(example.split('`').nth(1).unwrap_or_default().replace(' ', ""))
}

#[test]
fn advice_removes_its_conflict_and_tells_the_cost() {
    let phrases = ["write the", "remove", "has no assoc", "a level", "@short", "@long", "prefer"];
    let mut given = BTreeMap::from(phrases.map(|phrase| (phrase, 0)));
    let (mut harmless, mut missed) = (0, 0);
    for seed in seeds(900) {
        let style = [Style::Plain, Style::Ranked, Style::Crossed][seed as usize % 3];
        let mut draft = Draft::from_drawn(&Drawn::new(style, &mut Rng::with_seed(seed)));
        for round in 0.. {
            let Err(errors) = draft.check() else { break };
            if round == 0 && !errors[0].message.starts_with("conflict") {
                break;
            }
            let place = format!("seed {seed}: {:#?}\n{}", errors[0], draft.text().0);
            assert!(round < 12 && errors[0].message.starts_with("conflict"), "{place}");
            let (help, after) = (errors[0].help.as_ref().unwrap(), draft.follow(&errors[0]));
            given
                .iter_mut()
                .for_each(|(phrase, count)| *count += usize::from(help.contains(phrase)));
            let sentences = draft.sentences(LENGTH);
            if help.contains("keep all their sentences") {
                assert_eq!(after.sentences(LENGTH), sentences, "{place}");
            }
            match (after.check(), dropped(help)) {
                // A `prefer` line is for one kind of conflict, and a cause may have both.
                (Err(_), _) => assert!(errors.len() > 1 || help.contains("prefer"), "{place}"),
                (Ok(subject), Some(lost)) => {
                    let is_sentence = lost.len() > LENGTH || sentences.contains(&lost);
                    assert!(is_sentence && !accepts(&subject, &lost), "{place}");
                }
                (Ok(subject), None) if draft.lines.is_empty() => {
                    let is_whole = sentences.iter().all(|sentence| accepts(&subject, sentence));
                    assert!(is_whole || help.contains("no sentence was found"), "{place}");
                    *(if is_whole { &mut harmless } else { &mut missed }) += 1;
                }
                (Ok(_), None) => {}
            }
            draft = after;
        }
    }
    println!("{given:?}; {harmless} dropped nothing, and {missed} did unseen");
    assert!(given.values().all(|&count| count > 0), "{given:?}");
    assert!(20 * missed < harmless, "{missed} against {harmless}");
}

/// Follows all the advice, and gives it with the parser that it leads to.
fn mend(mut draft: Draft) -> (Vec<String>, Subject) {
    let mut helps = Vec::new();
    loop {
        match draft.check() {
            Ok(subject) => return (helps, subject),
            Err(errors) => {
                helps.extend(errors[0].help.clone());
                assert!(helps.len() < 5, "{helps:#?}");
                draft = draft.follow(&errors[0]);
            }
        }
    }
}

#[test]
fn luas_call_goes_on_before_a_bracket() {
    let lua = r#"Block = 1 | Block Stat ; Stat = Call | Var "=" Exp ; Exp = "1" | Prefix ;
        Prefix = Var | Call | "(" Exp ")" ; Var = "f" | Prefix "." "f" ;
        Call = Prefix "(" ")" | Prefix "(" Exp ")""#;
    let (helps, subject) = mend(Draft::new(&[], &lua.replace('\n', " ")));
    assert!(helps.iter().all(|help| !help.contains("prefer")), "{helps:#?}");
    for program in ["f()()", "f()(1).f=1", "f()f()", "(f)()", "f=f()()f.f()"] {
        assert!(accepts(&subject, program), "{program}: {helps:#?}");
    }
}

#[test]
fn operators_are_given_what_they_lack() {
    let equations = r#"E = "n" | E "+" E | E "*" E | "-" E"#;
    for lines in [&[][..], &[r#"left "+";"#], &[r#"precedence "+";"#, r#"precedence "*" "-";"#]] {
        let (helps, subject) = mend(Draft::new(lines, equations));
        assert!(helps.iter().all(|it| it.contains("left") && dropped(it).is_none()), "{helps:#?}");
        assert!(accepts(&subject, "-n+n*-n+n"));
    }
}

#[test]
fn a_choice_is_put_off_through_several_equations() {
    let equations = r#"S = A ":" "x" | B ":" "y" ; A = C ; B = D ; C = "n" ; D = "n""#;
    let (helps, subject) = mend(Draft::new(&[], equations));
    assert!(
        matches!(&helps[..], [only] if only.contains("keep all their sentences")),
        "{helps:#?}"
    );
    assert!(accepts(&subject, "n:x") && accepts(&subject, "n:y"));
}

#[test]
fn advice_that_must_drop_a_sentence_says_so() {
    let (helps, subject) = mend(Draft::new(&[], r#"S = "a" S "a" | "a""#));
    assert_eq!(dropped(&helps[0]).map(|lost| accepts(&subject, &lost)), Some(false), "{helps:#?}");
}

#[test]
fn a_conflict_that_merging_makes_is_blamed_on_it() {
    let equations = r#"S = "a" A "a" | "a" B "b" | "b" A "b" | "b" B "a" ; A = "c" ; B = "c""#;
    let (helps, _) = mend(Draft::new(&["prefer lalr;"], equations));
    assert!(helps[0].starts_with("remove `prefer lalr;`"), "{helps:#?}");
}
