//! Cuts a reader's input into tokens. It is a plain table, so the report's script can run it too.

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_grammar_generator::grammar::{Spelling, TokenId};
use regex_grammar_generator::read::notation::TokenForm;
use regex_grammar_generator::read::patterns::ranks;
use regex_syntax::escape;
use rustc_hash::FxHashMap;

use crate::input::Subject;

const MAX_BYTES: usize = 32 << 20;

/// What a token with no pattern is taken to match, if its name is one of these.
const GUESSES: [(&[&str], &str); 4] = [
    (&["n", "num", "number", "int", "integer", "constant"], r"[0-9]+(\.[0-9]+)?"),
    (&["id", "ident", "identifier", "name"], "[A-Za-z_][A-Za-z0-9_]*"),
    (&["str", "string"], r#""[^"]*""#),
    (&["newline", "nl", "eol"], r"\n"),
];

/// A deterministic automaton over bytes, which starts in its first state.
pub struct Scanner(pub Vec<State>);

pub struct State {
    pub found: Option<Found>,
    /// The first and the last byte of a range, and the next state.
    pub edges: Vec<(u8, u8, usize)>,
}

#[derive(Clone, Copy)]
pub enum Found {
    Token(TokenId),
    Blank,
}

impl Scanner {
    pub fn new(subject: &Subject) -> Result<Self, String> {
        let (meanings, patterns): (Vec<_>, Vec<_>) = patterns(subject).into_iter().unzip();
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .unicode_word_boundary(true);
        let config = config
            .dfa_size_limit(Some(MAX_BYTES))
            .determinize_size_limit(Some(MAX_BYTES))
            .accelerate(false);
        let failure = |error: &dyn std::error::Error| {
            format!("cannot build a lexer from the patterns: {error}")
        };
        let dfa = dense::Builder::new()
            .configure(config)
            .build_many(&patterns)
            .map_err(|error| failure(&error))?;
        let start = dfa
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .map_err(|error| failure(&error))?;

        let (mut found, mut numbers, mut states) =
            (vec![start], FxHashMap::from_iter([(start, 0)]), Vec::new());
        while let Some(&state) = found.get(states.len()) {
            let mut edges: Vec<(u8, u8, usize)> = Vec::new();
            for byte in 0..=u8::MAX {
                let next = dfa.next_state(state, byte);
                if dfa.is_dead_state(next) || dfa.is_quit_state(next) {
                    continue;
                }
                let next = *numbers.entry(next).or_insert_with(|| {
                    found.push(next);
                    found.len() - 1
                });
                match edges.last_mut() {
                    Some((_, last, same)) if *same == next && *last + 1 == byte => *last = byte,
                    _ => edges.push((byte, byte, next)),
                }
            }
            // The library's automaton tells of a match one step late.
            let ended = Some(dfa.next_eoi_state(state)).filter(|&ended| dfa.is_match_state(ended));
            let best = ended.and_then(|ended| {
                (0..dfa.match_len(ended)).map(|it| dfa.match_pattern(ended, it)).min()
            });
            states.push(State { found: best.map(|pattern| meanings[pattern.as_usize()]), edges });
        }
        Ok(Self(states))
    }

    /// A shortest text that is read as `token`.
    pub fn example(&self, token: TokenId) -> Option<String> {
        let mut texts = vec![None; self.0.len()];
        texts[0] = Some(Vec::new());
        // States are numbered breadth first, so each is reached before it is looked at.
        for (index, state) in self.0.iter().enumerate() {
            let text = texts[index].clone()?;
            if matches!(state.found, Some(Found::Token(found)) if found == token) {
                return String::from_utf8(text).ok();
            }
            for liked in [b'a'..=b'z', b'1'..=b'9', b'!'..=b'~', 0..=u8::MAX] {
                for &(first, last, next) in &state.edges {
                    if let Some(byte) = (first..=last).find(|byte| liked.contains(byte)) {
                        texts[next].get_or_insert_with(|| [&text[..], &[byte]].concat());
                    }
                }
            }
        }
        None
    }

    /// Each token with its text, or the offset at which none matches.
    pub fn scan<'a>(&self, text: &'a str) -> Result<Vec<(TokenId, &'a str)>, usize> {
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let states = text.as_bytes()[start..].iter().scan(&self.0[0], |state, byte| {
                *state =
                    &self.0[state.edges.iter().find(|edge| (edge.0..=edge.1).contains(byte))?.2];
                Some(state.found)
            });
            let (found, end) = states
                .zip(start + 1..)
                .filter_map(|(found, end)| Some((found?, end)))
                .last()
                .ok_or(start)?;
            if let Found::Token(token) = found {
                tokens.push((token, &text[start..end]));
            }
            start = end;
        }
        Ok(tokens)
    }
}

/// Of two patterns that match as much, the earlier wins.
fn patterns(subject: &Subject) -> Vec<(Found, String)> {
    let tokens = || subject.derivation.grammar.tokens.pairs().filter(|(id, _)| id.is_declared());
    let quoted = tokens()
        .filter(|(_, token)| matches!(&token.spelling, Spelling::Quoted(text) if !text.is_empty()));
    let mut patterns: Vec<_> =
        quoted.map(|(id, token)| (Found::Token(id), escape(token.spelling.text()))).collect();

    let mut written = Vec::new();
    if let Some(notation) = &subject.notation {
        for (((id, _), token), rank) in
            tokens().zip(&notation.tokens).zip(ranks(notation).unwrap_or_default())
        {
            if let TokenForm::Regex { pattern, .. } = &token.form {
                written.push((rank, id, pattern.value()));
            }
        }
        written.sort_unstable();
        patterns.extend(
            written.iter().rev().map(|(_, id, pattern)| (Found::Token(*id), pattern.clone())),
        );
        patterns.extend(notation.skips.iter().map(|skip| (Found::Blank, skip.pattern.value())));
    }

    let named = tokens().filter(|(_, token)| matches!(token.spelling, Spelling::Named(_)));
    let named: Vec<_> = named
        .map(|(id, token)| (id, token.spelling.text(), written.iter().all(|it| it.1 != id)))
        .collect();
    for &(id, name, has_no_pattern) in &named {
        patterns.push((Found::Token(id), escape(&format!("<{name}>"))));
        patterns.extend(has_no_pattern.then(|| (Found::Token(id), escape(name))));
    }
    let aliases =
        subject.aliases.iter().filter(|(id, alias)| id.is_declared() && !alias.is_empty());
    patterns.extend(aliases.map(|(id, alias)| (Found::Token(*id), escape(alias))));
    for &(id, name, _) in named.iter().filter(|it| it.2) {
        let guess = GUESSES.iter().find(|(names, _)| names.contains(&name.to_lowercase().as_str()));
        patterns.extend(guess.map(|(_, pattern)| (Found::Token(id), (*pattern).to_owned())));
    }
    patterns.push((Found::Blank, r"[ \t\r\n]".to_owned()));
    patterns
}
