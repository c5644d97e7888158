//! Which newlines are blanks to the lexer. The grammar sees the rest.
//!
//! A newline is blank
//! - after `;`, a brace or another newline, where it would have nothing to end;
//! - from `if`, `while` or `for` to the end of their parentheses;
//! - from `define` to its `{`.

use super::token::Token;

#[derive(Clone, Copy, Default)]
enum Header {
    #[default]
    None,
    Control {
        parentheses: usize,
    },
    Definition,
}

#[derive(Default)]
pub(super) struct Layout {
    in_statement: bool,
    header: Header,
    braces: usize,
}

impl Layout {
    /// Notes the next token, and tells whether the parser is to see it.
    #[inline]
    pub fn admits(&mut self, token: Option<&Token>) -> bool {
        let was_in_statement = std::mem::replace(&mut self.in_statement, true);
        match (token, self.header) {
            (Some(Token::Newline), Header::None) => {
                self.in_statement = false;
                return was_in_statement;
            }
            (Some(Token::Newline), _) => return false,
            (Some(Token::Semicolon), Header::Control { .. }) => {}
            (Some(Token::Semicolon), _) => self.begin_statement(),
            (Some(Token::OpenBrace), _) => {
                self.braces += 1;
                self.begin_statement();
            }
            (Some(Token::CloseBrace), _) if self.braces > 0 => {
                self.braces -= 1;
                self.begin_statement();
            }
            (Some(Token::Define), _) => self.header = Header::Definition,
            (Some(Token::If | Token::While | Token::For), _) => {
                self.header = Header::Control { parentheses: 0 }
            }
            (Some(Token::OpenParen), Header::Control { parentheses }) => {
                self.header = Header::Control { parentheses: parentheses + 1 };
            }
            (Some(Token::CloseParen), Header::Control { parentheses: 0 | 1 }) => {
                self.header = Header::None
            }
            (Some(Token::CloseParen), Header::Control { parentheses }) => {
                self.header = Header::Control { parentheses: parentheses - 1 };
            }
            _ => {}
        }
        true
    }

    fn begin_statement(&mut self) {
        self.in_statement = false;
        self.header = Header::None;
    }

    /// After an error a missing `)` must not hide the newlines that recovery looks for. A faulty
    /// definition does go on to its body, which would otherwise run as a command.
    pub fn recover(&mut self) {
        if matches!(self.header, Header::Control { .. }) {
            self.header = Header::None;
        }
    }

    pub fn is_in_block(&self) -> bool {
        self.braces > 0
    }
}
