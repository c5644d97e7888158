//! The syntax of dc. Every text is a program: a mistake is a command that reports itself.

use std::cmp::Ordering::{Equal, Greater, Less};

use regex_grammar::Span;

use crate::brackets::Brackets;
use crate::code::Condition::{Is, IsNot};
use crate::code::Setting::{InputBase, OutputBase, Scale};
use crate::code::{Code, Command, Name, Text};
use crate::literal::without_blanks;
use crate::source::Place;

regex_grammar::grammar! {
    mod commands;
    input bytes;
    context out: Builder;

    skip r"[ \t\r\n]+";
    skip r"#[^\n]*";

    token number = r"_\s*[0-9A-F]*(\.[0-9A-F]*)?|[0-9A-F]+(\.[0-9A-F]*)?|\.[0-9A-F]*";
    token string = r"\[" then rest_of_string;
    token shell = r"!([^<=>\n][^\n]*)?";

    // Any byte names a register, even a blank.
    token store = r"(?s)s.";
    token load = r"(?s)l.";
    token save = r"(?s)S.";
    token restore = r"(?s)L.";
    token store_element = r"(?s):.";
    token load_element = r"(?s);.";
    token less = r"(?s)<.";
    token equal = r"(?s)=.";
    token greater = r"(?s)>.";
    token not_less = r"(?s)!<.";
    token not_equal = r"(?s)!=.";
    token not_greater = r"(?s)!>.";

    token no_register = r"[slSL:;]|!?[<=>]" over unknown;
    token unknown = r"[^0-9A-F._\[!# \t\r\n]";

    pub Program = Item*;

    Item
        = text:number     { out.number(text, span!()) }
        | text:string     { out.string(text, span!()) }
        | command:Command { out.code.push(command, span!()) };

    Command: Command
        = "+" { Command::Add }
        | "-" { Command::Subtract }
        | "*" { Command::Multiply }
        | "/" { Command::Divide }
        | "%" { Command::Remainder }
        | "~" { Command::DivideWithRemainder }
        | "^" { Command::Power }
        | "|" { Command::ModularPower }
        | "v" { Command::Root }

        | "c" { Command::Clear }
        | "d" { Command::Duplicate }
        | "r" { Command::Swap }
        | "R" { Command::Rotate }
        | "z" { Command::Depth }
        | "Z" { Command::Length }
        | "X" { Command::Places }
        | "a" { Command::Character }

        | "k" { Command::Set(Scale) }
        | "i" { Command::Set(InputBase) }
        | "o" { Command::Set(OutputBase) }
        | "K" { Command::Get(Scale) }
        | "I" { Command::Get(InputBase) }
        | "O" { Command::Get(OutputBase) }

        | name:Last<store>         { Command::Store(name) }
        | name:Last<load>          { Command::Load(name) }
        | name:Last<save>          { Command::Save(name) }
        | name:Last<restore>       { Command::Restore(name) }
        | name:Last<store_element> { Command::StoreElement(name) }
        | name:Last<load_element>  { Command::LoadElement(name) }

        | "p" { Command::Print }
        | "n" { Command::PrintAndPop }
        | "P" { Command::PrintBytes }
        | "f" { Command::PrintStack }

        | "x"                    { Command::Execute }
        | name:Last<less>        { Command::ExecuteIf(Is(Less), name) }
        | name:Last<equal>       { Command::ExecuteIf(Is(Equal), name) }
        | name:Last<greater>     { Command::ExecuteIf(Is(Greater), name) }
        | name:Last<not_less>    { Command::ExecuteIf(IsNot(Less), name) }
        | name:Last<not_equal>   { Command::ExecuteIf(IsNot(Equal), name) }
        | name:Last<not_greater> { Command::ExecuteIf(IsNot(Greater), name) }
        | "?"                    { Command::Read }
        | "q"                    { Command::Quit }
        | "Q"                    { Command::Leave }
        | shell                  { Command::Shell }

        | no_register        { Command::NoRegister }
        | name:Last<unknown> { Command::Unknown(name) };

    Last<Token>: Name = text:Token { Name(text[text.len() - 1]) };
}

/// A string that is never closed takes all that follows.
fn rest_of_string(_bracket: &[u8], rest: &[u8]) -> Option<usize> {
    Some(Brackets::ONE.close(rest).unwrap_or(rest.len()))
}

/// Whether more text can follow what is parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sequel {
    Possible,
    None,
}

/// A last token that the next line may add to.
#[derive(Clone, Copy)]
pub(crate) enum Unfinished {
    String(Brackets),
    /// A `_`, whose digits may come after any blanks.
    Sign,
}

struct Builder {
    code: Code,
    sequel: Sequel,
    unfinished: Option<(Unfinished, usize)>,
}

impl Builder {
    fn number(&mut self, text: &[u8], span: Span) {
        let is_open = self.sequel == Sequel::Possible
            && span.end == self.code.place.bytes().len()
            && text.strip_prefix(b"_").is_some_and(|rest| without_blanks(rest).is_empty());
        if is_open {
            self.unfinished = Some((Unfinished::Sign, span.start));
        } else {
            self.code.push(Command::Number(Box::default()), span);
        }
    }

    fn string(&mut self, text: &[u8], span: Span) {
        let end = match (Brackets::ONE.close(&text[1..]), self.sequel) {
            (Ok(_), _) => span.end - 1,
            (Err(open), Sequel::Possible) => {
                self.unfinished = Some((Unfinished::String(open), span.start));
                return;
            }
            (Err(_), Sequel::None) => {
                self.code.push(Command::Unclosed, Span::new(span.start, span.start + 1));
                span.end
            }
        };
        let inside = self.code.place.part(Span::new(span.start + 1, end));
        self.code.push(Command::String(Text::shared(inside)), span);
    }
}

/// The commands at `place` that are complete, and the token that is not, with where it starts.
pub(crate) fn parse(place: &Place, sequel: Sequel) -> (Code, Option<(Unfinished, usize)>) {
    let mut out = Builder { code: Code::new(place.clone()), sequel, unfinished: None };
    commands::parse_program(&mut out, place.bytes()).expect("every byte begins a token");
    (out.code, out.unfinished)
}

#[cold]
pub(crate) fn parse_macro(place: &Place) -> Code {
    parse(place, Sequel::None).0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_bytes_is_a_program_and_only_blanks_and_comments_are_empty() {
        for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
            let code = parse_macro(&Place::new("".into(), 0, pair.into()));
            let is_blank = |byte| b" \t\r\n#".contains(byte);
            let is_empty = pair[0] == b'#' || pair.iter().all(is_blank);
            assert_eq!(code.commands.is_empty(), is_empty, "{pair:?}");
        }
    }
}
