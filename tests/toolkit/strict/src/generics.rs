//! Lifetimes and type parameters in tokens, values and the context.

use alloc::{boxed::Box, vec::Vec};

/// Neither `Copy` nor `Clone`.
#[derive(Debug, PartialEq)]
pub enum Token<'a, T> {
    /// A bracket.
    Sign(char),
    /// Borrowed.
    Word(&'a str),
    /// Owned.
    Thing(Box<T>),
}

/// Makes trees of any kind.
pub trait Builder<'a, T> {
    /// What it makes.
    type Tree;

    /// A tree of one word or thing.
    fn leaf(&mut self, leaf: Result<&'a str, T>) -> Self::Tree;
    /// A tree of trees.
    fn node(&mut self, children: Vec<Self::Tree>) -> Self::Tree;
}

regex_grammar::grammar! {
    /// Trees in brackets.
    pub mod trees<'a, T, B> where B: Builder<'a, T>;
    context builder: B;

    tokens Token<'a, T> {
        "(" = Token::Sign('(' | '['),
        ")" = Token::Sign(')' | ']'),
        word: &'a str = Token::Word(word),
        thing: T = Token::Thing(boxed) => { *boxed },
    }

    Between<Open, X, Close>: X = Open X Close;

    /// One tree.
    pub Tree: B::Tree
        = w:word { builder.leaf(Ok(w)) }
        | t:thing { builder.leaf(Err(t)) }
        | children:Between<"(", Tree*, ")"> { builder.node(children) };
}

regex_grammar::grammar! {
    pub mod copied<'w>;
    context sink: dyn core::fmt::Write + 'w;
    error core::fmt::Error;

    token any = "(?s).";

    pub Text = (c:any { sink.write_str(c)? })*;
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String};

    use regex_grammar::ErrorKind;

    use super::*;

    struct Printer;

    impl<'a> Builder<'a, u8> for Printer {
        type Tree = String;

        fn leaf(&mut self, leaf: Result<&'a str, u8>) -> String {
            leaf.map_or_else(|thing| format!("#{thing}"), String::from)
        }

        fn node(&mut self, children: Vec<String>) -> String {
            format!("<{}>", children.join(" "))
        }
    }

    fn tokens(
        text: &str,
    ) -> impl Iterator<Item = (Result<Token<'_, u8>, &'static str>, core::ops::Range<usize>)> {
        text.char_indices().map(move |(at, character)| {
            let token = match character {
                '?' => Err("no questions"),
                '0'..='9' => Ok(Token::Thing(Box::new(character as u8 - b'0'))),
                'a'..='z' => Ok(Token::Word(&text[at..=at])),
                _ => Ok(Token::Sign(character)),
            };
            (token, at..at + 1)
        })
    }

    #[test]
    fn tokens_are_moved_into_values() {
        assert_eq!(trees::parse_tree(&mut Printer, tokens("(a[1()]b)")).unwrap(), "<a <#1 <>> b>");
    }

    #[test]
    fn lexer_errors_and_unlisted_tokens_are_parse_errors() {
        let kind = |text| trees::parse_tree(&mut Printer, tokens(text)).unwrap_err().into_kind();
        assert_eq!(kind("(a?"), ErrorKind::Invalid("no questions".into()));
        assert_eq!(kind("(a%"), ErrorKind::Invalid("unrecognized token".into()));
        assert_eq!(kind("(a"), ErrorKind::Unfinished);
    }

    #[test]
    fn a_prefix_leaves_the_rest() {
        let mut input = tokens("(a)b)").peekable();
        let mut next =
            || trees::Parser::tree().prefix(&mut Printer, &mut input).map_err(|it| it.span().start);
        assert_eq!([next(), next(), next()], [Ok("<a>".into()), Ok("b".into()), Err(4)]);
    }

    #[test]
    fn a_parser_says_which_tokens_it_accepts() {
        let mut parser = trees::Parser::tree();
        assert!(!parser.accepts(&Token::Sign(')')));
        parser.feed_all(&mut Printer, tokens("(")).unwrap();
        assert!(parser.accepts(&Token::Sign(')')) && !parser.accepts(&Token::Sign('%')));
    }

    #[test]
    fn the_context_may_be_a_trait_object() {
        let mut copy = String::new();
        copied::parse_text(&mut copy, "a\né").unwrap();
        assert_eq!(copy, "a\né");
    }
}
