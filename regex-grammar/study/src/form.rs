//! The notations that a grammar can be written in, and how to tell which one a text is in.

use crate::bnf::{self, Dialect};

/// A notation for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[derive(serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Form {
    /// What stands inside `grammar! { }`
    Rxg,
    /// Yacc or Bison
    Yacc,
    /// `E -> E + T | T`
    Textbook,
    /// `list = "[", { item }, "]";`
    Iso,
    /// `list ::= '[' item* ']'`
    W3c,
    /// `E = x y0 + E b E y1`
    Paper,
}

impl Form {
    /// The form that a file's extension stands for.
    pub(crate) fn named(extension: &str) -> Option<Self> {
        match extension {
            "y" | "yy" | "ypp" | "y++" | "yxx" => Some(Self::Yacc),
            "rs" | "rxg" => Some(Self::Rxg),
            _ => None,
        }
    }

    /// The form that `text` looks to be in. `extension` may lean towards EBNF.
    pub(crate) fn guess(text: &str, extension: &str) -> Self {
        if text.lines().any(|line| line.starts_with("%%")) {
            return Self::Yacc;
        }
        if has_entry_point(text) {
            return Self::Rxg;
        }
        match bnf::guess(text, extension == "ebnf") {
            Some(Dialect::Textbook) => Self::Textbook,
            Some(Dialect::Iso) => Self::Iso,
            Some(Dialect::W3c) => Self::W3c,
            Some(Dialect::Paper) => Self::Paper,
            None => Self::Rxg,
        }
    }

    pub(crate) fn dialect(self) -> Option<Dialect> {
        match self {
            Self::Rxg | Self::Yacc => None,
            Self::Textbook => Some(Dialect::Textbook),
            Self::Iso => Some(Dialect::Iso),
            Self::W3c => Some(Dialect::W3c),
            Self::Paper => Some(Dialect::Paper),
        }
    }

    /// What a sentence calls it.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Rxg => "the notation of `grammar!`",
            Self::Yacc => "Yacc",
            Self::Textbook => "textbook rules",
            Self::Iso => "ISO EBNF",
            Self::W3c => "W3C EBNF",
            Self::Paper => "the paper's equations",
        }
    }

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Whether it has `pub Name =`, as every grammar in our notation does, or a declaration that only
/// our notation has.
fn has_entry_point(text: &str) -> bool {
    const KEYWORDS: [&str; 8] =
        ["mod", "skip", "token", "tokens", "left", "right", "nonassoc", "prefer"];

    let is_name = |it: char| it.is_alphanumeric() || "_#".contains(it);
    let is_entry = |(at, _): (usize, &str)| {
        let (before, rest) = (text[..at].trim_end_matches([' ', '\t']), &text[at + 3..]);
        let after = rest.trim_start().trim_start_matches(is_name).trim_start();
        (before.is_empty() || before.ends_with(['\n', ';', '}', ']', '/']))
            && rest.starts_with(char::is_whitespace)
            && rest.trim_start().starts_with(is_name)
            && (after.starts_with(['=', ':']) && !after.starts_with("::=")
                || after.starts_with("as "))
    };
    let declares = |line: &str| {
        line.split_once(' ').is_some_and(|(word, rest)| {
            let is_token = word == "token" && rest.contains("= r");
            KEYWORDS.contains(&word)
                && rest.ends_with(';')
                && (is_token || !rest.contains(['=', '→', '>', ':']))
        })
    };
    text.match_indices("pub").any(is_entry) || text.lines().take(1).any(declares)
}
