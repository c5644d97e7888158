//! What can be asked about a grammar.

use regex_grammar_generator::derive::lr;

use crate::derive::Stage;

/// A subcommand of `regex-grammar`, with its options. The command's manual describes each.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is named as on the command line")]
#[non_exhaustive]
pub enum Command<'a> {
    Check,
    Derive {
        stage: Option<Stage>,
        equation: Option<&'a str>,
        format: Format,
        json: bool,
    },
    Ll {
        input: Option<&'a str>,
        layout: Option<Layout>,
        format: Format,
        json: bool,
    },
    Lr {
        kind: Kind,
        layout: Option<Layout>,
        format: Format,
        json: bool,
    },
    Trace {
        input: &'a str,
        kind: Option<Kind>,
        layout: Option<Layout>,
        entry: Option<&'a str>,
        tokens: bool,
        format: Format,
    },
    Expand,
    Import,
    Report {
        kind: Kind,
        layout: Option<Layout>,
    },
}

/// How tables are numbered and laid out. If none is chosen, the grammar's form decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// As equations, with Q states for items, and a state after the end marker as Bison has.
    Equations,
    /// As in the Dragon book.
    Textbook,
}

/// How a document is written.
#[allow(missing_docs, reason = "the names say it")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    Text,
    Markdown,
    Latex,
    /// Only the state graph, for Graphviz
    Dot,
}

/// A way to build an LR table.
#[allow(missing_docs, reason = "the names say it")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[derive(serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    Lr0,
    Slr,
    Lalr,
    /// Canonical LR(1)
    Lr1,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Lr1 => "lr1",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
        }
    }

    pub(crate) fn construction(self) -> lr::Kind {
        match self {
            Self::Lr0 => lr::Kind::Lr0,
            Self::Slr => lr::Kind::Slr,
            Self::Lalr => lr::Kind::Lalr,
            Self::Lr1 => lr::Kind::Canonical,
        }
    }
}
