//! What a token means by where it stands: which newlines are blanks, which braces and `define`s are
//! operands, and where `case` is reserved.
//!
//! A newline is blank
//! - after `;`, `{` or another newline, where it would have nothing to end;
//! - from `if`, `while` or `for` to the end of their parentheses;
//! - from `define` to its `{`;
//! - directly in `( )` or `[ ]`, where an operand is awaited;
//! - in a brace value.

use super::token::Token;

#[derive(Clone, Copy, Default, PartialEq)]
enum Bracket {
    #[default]
    Block,
    Members,
    Value,
    Round,
    /// The parentheses after the word `switch`.
    Subject,
    /// Those after `if`, `while` or `for`.
    Condition,
}

/// What is between two brackets, or outside all.
#[derive(Clone, Copy, Default)]
struct Frame {
    bracket: Bracket,
    /// Whether it lies in the parentheses of a condition or a definition, and in no block there.
    is_in_header: bool,
    is_in_switch: bool,
    /// Whether a `define` waits for its body.
    is_defining: bool,
    /// Whether the statement has had a `?`, an `@` or in brackets a comma, so that an operand
    /// follows a `:`.
    has_choice: bool,
}

/// The last token, as far as it bears on the next.
#[derive(Clone, Copy, Default, PartialEq)]
enum After {
    /// A statement has not begun.
    #[default]
    Nothing,
    Operator,
    /// `return`, which an operand may follow or not.
    Return,
    Control,
    Switch,
    /// `switch (…)`
    Subject,
    /// `struct` or `union`, and then with a name.
    Record,
    Tag,
    Other,
}

#[derive(Default)]
pub(super) struct Layout {
    frame: Frame,
    outer: Vec<Frame>,
    last: After,
}

impl Layout {
    /// Notes the next token and gives it its meaning. Tells whether the parser is to see it.
    #[inline]
    pub fn admits(&mut self, token: Option<&mut Token>) -> bool {
        use Token::*;

        let Some(token) = token else {
            self.last = After::Other;
            return true;
        };
        let awaits_operand = matches!(self.last, After::Operator | After::Return);
        self.last = match token {
            Newline if self.is_blank() => return false,
            Newline | Semicolon => {
                (self.frame.is_defining, self.frame.has_choice) = (false, false);
                After::Nothing
            }
            Name(name) if self.frame.is_in_switch && (name == "case" || name == "default") => {
                *token = if name == "case" { Case } else { Default };
                After::Other
            }
            Name(_) | Extern | Kill | Pause | QuaternionType | Resume | SignalType | Spawn
            | Static | Struct | Switch | TypeOf | Union | VoidType | WordType
                if self.last == After::Record =>
            {
                After::Tag
            }
            Name(_) | Number(_) | Zero => After::Other,
            Struct | Union => After::Record,
            Switch if !self.frame.is_defining => After::Switch,
            If | While | For => After::Control,
            Return => After::Return,
            Define => {
                self.frame.is_defining = true;
                let is_operand = awaits_operand || !is_brace(self.frame.bracket);
                *token = if is_operand { DefineOperand } else { Define };
                After::Other
            }
            OpenParen | OpenBracket => self.open(match self.last {
                After::Control => Bracket::Condition,
                After::Switch => Bracket::Subject,
                _ => Bracket::Round,
            }),
            OpenBrace if awaits_operand && !self.frame.is_defining => {
                *token = OpenValue;
                self.open(Bracket::Value)
            }
            OpenBrace if matches!(self.last, After::Record | After::Tag) => {
                self.open(Bracket::Members)
            }
            OpenBrace => self.open(Bracket::Block),
            CloseParen | CloseBracket => self.close_round(),
            CloseBrace => self.close_brace(),
            Question | At => {
                self.frame.has_choice = true;
                After::Operator
            }
            Comma if !is_brace(self.frame.bracket) => {
                self.frame.has_choice = true;
                After::Operator
            }
            Colon if self.frame.has_choice => After::Operator,
            Plus | Minus | Star | Slash | Percent | Caret | Assign | AssignBeforeSign
            | PlusAssign | MinusAssign | StarAssign | SlashAssign | PercentAssign | CaretAssign
            | Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual | Bang | AndAnd
            | OrOr | Ampersand | LeftArrow | RightArrow | Comma | Ellipsis | New | Free => {
                After::Operator
            }
            PlusPlus | MinusMinus if awaits_operand => After::Operator,
            _ => After::Other,
        };
        true
    }

    fn is_blank(&self) -> bool {
        let Frame { bracket, is_in_header, is_defining, .. } = self.frame;
        match self.last {
            After::Nothing | After::Control => true,
            _ if is_in_header || is_defining || bracket == Bracket::Value => true,
            last => last == After::Operator && !is_brace(bracket),
        }
    }

    fn open(&mut self, bracket: Bracket) -> After {
        let holds_statements = matches!(bracket, Bracket::Block | Bracket::Members);
        let Frame { is_in_header, is_defining, is_in_switch, .. } = self.frame;
        self.frame.is_defining &= bracket != Bracket::Block;
        self.outer.push(self.frame);
        self.frame = Frame {
            bracket,
            is_in_header: !holds_statements
                && (is_in_header || is_defining || bracket == Bracket::Condition),
            is_in_switch: is_in_switch || self.last == After::Subject && bracket == Bracket::Block,
            is_defining: false,
            has_choice: false,
        };
        if holds_statements { After::Nothing } else { After::Operator }
    }

    fn close(&mut self) -> Bracket {
        std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default()).bracket
    }

    fn close_round(&mut self) -> After {
        let is_subject = !is_brace(self.frame.bracket) && self.close() == Bracket::Subject;
        if is_subject { After::Subject } else { After::Other }
    }

    fn close_brace(&mut self) -> After {
        while !is_brace(self.close()) {}
        After::Other
    }

    /// After an error a missing `)` or `}` must not hide the newlines that recovery looks for. A
    /// faulty definition does go on to its body, which would otherwise run as a command.
    pub fn recover(&mut self) {
        while !matches!(self.frame.bracket, Bracket::Block | Bracket::Members) {
            self.close();
        }
        self.last = if self.last == After::Nothing { After::Nothing } else { After::Other };
    }

    pub fn is_in_block(&self) -> bool {
        let mut frames =
            self.outer.iter().skip(1).chain((!self.outer.is_empty()).then_some(&self.frame));
        frames.any(|frame| is_brace(frame.bracket))
    }
}

fn is_brace(bracket: Bracket) -> bool {
    matches!(bracket, Bracket::Block | Bracket::Members | Bracket::Value)
}
