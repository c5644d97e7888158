//! Rules in the manner of `S -> aSb`, where each letter is a symbol.

use super::word::{Kind, Word};

/// Words that books leave whole even there.
const WHOLE: [&str; 13] = [
    "id", "num", "int", "if", "then", "else", "while", "do", "true", "false", "epsilon", "eps",
    "lambda",
];

pub struct Splitter<'a> {
    /// The longest first.
    heads: Vec<&'a str>,
}

impl<'a> Splitter<'a> {
    /// `None` unless each head is a capital, with at most some digits or primes.
    pub fn new(heads: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut heads: Vec<_> = heads.collect();
        let is_short = |head: &&str| {
            let mut letters = head.chars();
            letters.next().is_some_and(char::is_uppercase)
                && letters.all(|it| it.is_numeric() || "'_".contains(it))
        };
        heads.sort_by_key(|head| std::cmp::Reverse(head.len()));
        heads.iter().all(is_short).then_some(Self { heads })
    }

    /// The first word that can only be several symbols. `THEN` has the head `E` in it, so where
    /// names stand apart, every capital of the word must be a head.
    pub fn evidence<'w>(&self, right_sides: &[&[Word<'w>]]) -> Option<Word<'w>> {
        let is_name = |word: &Word| word.kind == Kind::Name;
        let has_spaces = right_sides
            .iter()
            .flat_map(|words| words.windows(2))
            .any(|pair| pair.iter().all(is_name) && !pair[0].touches(&pair[1]));
        let mut names = right_sides.iter().copied().flatten().copied().filter(is_name);
        names.find(|word| {
            let name = word.name();
            let parts = self.split(&name);
            let capitals = || parts.iter().filter(|it| it.starts_with(char::is_uppercase));
            let is_head = |part: &&&str| self.heads.contains(part);
            let is_mixed = name.contains(|it: char| it.is_lowercase() || it.is_numeric());
            let reads_as_a_word =
                has_spaces && name.chars().skip(1).filter(|it| it.is_lowercase()).count() > 2;
            parts.len() > 1
                && !name.contains(['_', '-'])
                && !reads_as_a_word
                && capitals().any(|it| is_head(&it))
                && (capitals().all(|it| is_head(&it)) || is_mixed && !has_spaces)
        })
    }

    pub fn split<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let mut parts = Vec::<&str>::new();
        while let Some(first) = word.chars().next() {
            let follows_letter = parts.last().is_some_and(|it| it.ends_with(char::is_lowercase));
            let run = word.split(|it: char| !it.is_lowercase()).next().unwrap_or_default();
            let length = match self.heads.iter().find(|&&head| word.starts_with(head)) {
                Some(head) => head.len(),
                None if !follows_letter && WHOLE.contains(&run) => run.len(),
                None => first.len_utf8(),
            };
            let (part, rest) =
                word.split_at(word.len() - word[length..].trim_start_matches('\'').len());
            parts.push(part);
            word = rest;
        }
        parts
    }
}
