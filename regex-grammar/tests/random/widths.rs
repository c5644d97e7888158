//! Grammars that grow until every table has changed its type.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use proc_macro2::{TokenStream, TokenTree};
use regex_grammar_generator::codegen::Budget;

use crate::program;

/// A section of the packed tables: its place, and the bytes that each of its numbers takes.
type Section = (usize, u8);

/// Where these stand among the parser's sections, and the last among the lexer's.
const CHOICES: usize = 1;
const PAGES_BY_TOKEN: usize = 6;
const TERMS: usize = 8;
const PUSHES: usize = 9;
const LEXER_ROWS: usize = 8;

#[test]
fn parsers_are_right_at_every_width() {
    let (mut items, mut checks) = ("#![allow(warnings)]".to_owned(), String::new());
    let (mut of_parser, mut of_lexer) = (BTreeSet::new(), BTreeSet::new());
    let mut rng = Rng::with_seed(0);
    // Many tokens and stack symbols, and then many states.
    for (size, (kinds, letters, terms, length)) in
        [(2_usize, 1, 2, 1), (300, 12, 300, 1), (8, 2, 600, 64)].into_iter().enumerate()
    {
        let word =
            |kind| format!("{}{kind}", String::from_iter((0..letters).map(|_| rng.lowercase())));
        let words = Vec::from_iter((0..kinds).map(word));
        // The digits of a term's number begin it, so that no two are alike.
        let mut opening = |term: usize| {
            let digit = |place: usize| {
                kinds.checked_pow(place as u32).filter(|&it| it < terms).map(|it| term / it % kinds)
            };
            let kinds = (0..length).map(|place| digit(place).unwrap_or_else(|| rng.usize(..kinds)));
            Vec::from_iter(kinds.map(|kind| words[kind].as_str()))
        };
        let openings = Vec::from_iter((0..terms).map(&mut opening));
        let closing = |term: usize| &words[(term + 1) % kinds];

        let mut grammar = format!("mod g{size}; skip \" \"; pub Sum: usize = \".\" {{ 0 }}");
        for (term, opening) in openings.iter().enumerate() {
            let (opening, closing) = (opening.join("\" \""), closing(term));
            writeln!(grammar, "| \"{opening}\" sum:Sum \"{closing}\" {{ sum + {term} }}").unwrap();
        }
        let module = program::expand(&(grammar + ";"), Budget::default());
        let [lexer, parser] = &packed_tables(module.clone())[..] else { panic!("{module}") };
        of_lexer.extend(sections(lexer));
        of_parser.extend(sections(parser));
        writeln!(items, "{module}").unwrap();

        let opened = openings.iter().flatten().copied().chain(["."]);
        let text =
            Vec::from_iter(opened.chain((0..terms).rev().map(|it| closing(it).as_str()))).join(" ");
        let (sum, last) = (terms * (terms - 1) / 2, format!("{:?}", closing(0)));
        writeln!(checks, "let text = {text:?};").unwrap();
        writeln!(checks, "assert_eq!(g{size}::parse_sum(text), Ok({sum}));").unwrap();
        let cut_short = format!("g{size}::parse_sum(text.rsplit_once(' ').unwrap().0)");
        writeln!(checks, "assert_eq!({cut_short}.unwrap_err().expected(), [{last:?}]);").unwrap();
    }
    program::run("table_widths", &items, &checks);

    for width in [1, 2, 4] {
        assert!(of_lexer.contains(&(LEXER_ROWS, width)), "{of_lexer:?}");
        assert!(
            [CHOICES, TERMS].iter().all(|&it| of_parser.contains(&(it, width))),
            "{of_parser:?}"
        );
    }
    // A grammar cannot have more stack symbols than two bytes hold.
    assert!(
        of_parser.contains(&(PUSHES, 2)) && of_parser.contains(&(PAGES_BY_TOKEN, 2)),
        "{of_parser:?}"
    );
}

/// The byte strings that statics are made from.
fn packed_tables(code: TokenStream) -> Vec<Vec<u8>> {
    let tokens = Vec::from_iter(code);
    let mut found = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => found.extend(packed_tables(group.stream())),
            TokenTree::Ident(word)
                if word == "static" && tokens[index + 1].to_string() == "PACKED" =>
            {
                let literal = tokens[index..].iter().find(|it| matches!(it, TokenTree::Literal(_)));
                found.push(
                    syn::parse2::<syn::LitByteStr>(literal.cloned().unwrap().into())
                        .unwrap()
                        .value(),
                );
            }
            _ => {}
        }
    }
    found
}

fn sections(mut packed: &[u8]) -> Vec<Section> {
    let mut sections = Vec::new();
    while let [width, a, b, c, d, ref rest @ ..] = *packed {
        sections.push((sections.len(), width));
        packed = &rest[u32::from_le_bytes([a, b, c, d]) as usize..];
    }
    sections
}
