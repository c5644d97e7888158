//! Lets an `else` inside braces stand on a later line.
//!
//! The parser sees one token ahead, and any number of newlines may come before an `else`. So where
//! one might follow, separators wait here for the next other token. Nothing runs before the last
//! `}`, so no result waits with them.

use std::collections::VecDeque;

use super::token::Token;
use crate::lines::Scanned;

#[derive(Default)]
pub(super) struct Layout {
    braces: usize,
    /// Whether the braces that are open have had an `if`.
    has_if: bool,
    /// Whether the last token that was no separator could be the last of a statement.
    could_end: bool,
    /// How many parentheses and brackets are open on this line. No statement ends inside them.
    brackets: usize,
    held: VecDeque<Scanned<Token>>,
    /// Whether the held tokens have turned out to be the parser's.
    released: bool,
}

impl Layout {
    /// Takes the next token of the text, and gives the next for the parser, if there is one yet.
    #[inline]
    pub fn admit(&mut self, scanned: Scanned<Token>) -> Option<Scanned<Token>> {
        match scanned.0 {
            Ok(Token::OpenBrace) => self.braces += 1,
            Ok(Token::CloseBrace) => {
                self.braces = self.braces.saturating_sub(1);
                self.has_if &= self.braces > 0;
            }
            Ok(Token::If) => self.has_if = self.braces > 0,
            _ => {}
        }
        if self.has_if || !self.held.is_empty() { self.after_if(scanned) } else { Some(scanned) }
    }

    fn after_if(&mut self, (token, span): Scanned<Token>) -> Option<Scanned<Token>> {
        let separates = matches!(token, Ok(Token::Newline | Token::LineComment | Token::Semicolon));
        match token {
            Ok(Token::OpenParen | Token::OpenBracket) => self.brackets += 1,
            Ok(Token::CloseParen | Token::CloseBracket) => {
                self.brackets = self.brackets.saturating_sub(1)
            }
            Ok(Token::If | Token::Newline | Token::LineComment) => self.brackets = 0,
            _ => {}
        }
        if !separates {
            self.could_end = self.brackets == 0 && token.as_ref().is_ok_and(ends_statement);
        }
        if self.held.is_empty() && !(separates && self.could_end) {
            return Some((token, span));
        }
        if token == Ok(Token::Else) {
            self.held.clear();
            return Some((Ok(Token::LateElse), span));
        }
        self.held.push_back((token, span));
        self.released = !separates;
        self.release()
    }

    /// A token that was held, and comes before any more of the text.
    #[inline]
    pub fn release(&mut self) -> Option<Scanned<Token>> {
        if !self.released {
            return None;
        }
        self.released = self.held.len() > 1;
        self.held.pop_front()
    }

    pub fn is_in_block(&self) -> bool {
        self.braces > 0
    }
}

fn ends_statement(token: &Token) -> bool {
    use Token::*;
    matches!(token, Name(_) | Predefined(_) | Scale | Number(_) | Scientific(_) | String(_))
        || matches!(token, CloseParen | CloseBracket | CloseBrace | PlusPlus | MinusMinus)
        || matches!(token, Break | Continue | Return | Halt | Limits | Warranty)
}
