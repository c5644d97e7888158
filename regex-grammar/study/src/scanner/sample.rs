//! From tokens back to a text.

use regex_grammar_generator::grammar::TokenId;
use regex_grammar_generator::grammar::lexicon::Meaning;

use super::{Scanner, Taker, escapes};

/// Takes just these tokens, and then the end.
impl Taker for &[TokenId] {
    fn take(&mut self, token: TokenId) -> bool {
        token == self.split_off_first().copied().unwrap_or(TokenId::END)
    }

    fn can_take(&self, token: TokenId) -> bool {
        token == self.first().copied().unwrap_or(TokenId::END)
    }
}

impl Scanner {
    /// A short text that is read as `tokens`, if one is found.
    pub fn spell(&self, tokens: &[TokenId]) -> Option<String> {
        let tokens = tokens.strip_suffix(&[TokenId::END]).unwrap_or(tokens);
        let mut examples = Vec::new();
        for lexicon in [&self.exact.lexicon, &self.stand_ins.lexicon] {
            let matched =
                lexicon.states.iter().zip(lexicon.examples()).filter_map(|(state, text)| {
                    Some((lexicon.patterns[state.best_before(None)?].role.meaning, text))
                });
            examples.extend(matched);
        }
        let of = |wanted| examples.iter().filter(move |it| it.0 == wanted).map(|it| &it.1[..]);
        let fits = |text: &[u8], tokens: &[TokenId]| self.read(text, &tokens).refused.is_none();
        let word = |&token: &TokenId| of(Meaning::Token(token)).find(|text| fits(text, &[token]));
        let words: Vec<_> = tokens.iter().map(word).collect::<Option<_>>()?;
        let gaps = [&b" "[..], b""].into_iter().chain(of(Meaning::Skip));
        let text = gaps.map(|gap| words.join(gap)).find(|text| fits(text, tokens))?;
        Some(escapes::encode(&text, self.input()))
    }
}
