//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use regex_grammar_generator::derive::lr;

use crate::derive::Stage;

/// Checks a grammar, and shows how its parser is derived.
#[derive(Parser)]
#[command(name = "regex-grammar", version)]
pub struct Options {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say what is wrong with a grammar, and name the weakest class that it is in
    Check {
        #[command(flatten)]
        file: File,
    },
    /// Print each stage of the derivation, and the action tables
    Derive {
        #[command(flatten)]
        file: File,
        /// Print only this stage
        #[arg(long)]
        stage: Option<Stage>,
        #[arg(long, default_value = "text")]
        format: Format,
        /// Print the final machine as JSON
        #[arg(long, conflicts_with_all = ["stage", "format"])]
        json: bool,
    },
    /// Build LR tables, step by step
    Lr {
        #[command(flatten)]
        file: File,
        #[arg(long, default_value = "lalr")]
        kind: Kind,
        #[arg(long, default_value = "text")]
        format: Format,
        /// Print the tables and the counts of conflicts as JSON
        #[arg(long, conflicts_with = "format")]
        json: bool,
    },
    /// Parse an input, and print each step
    Trace {
        #[command(flatten)]
        file: File,
        /// The text to parse. A token with no pattern is written as its name
        #[arg(allow_hyphen_values = true)]
        input: String,
        /// Run an LR table of this kind, and not the Q machine
        #[arg(long)]
        kind: Option<Kind>,
        /// The equation to start at [default: the first entry point]
        #[arg(long, value_name = "NAME")]
        entry: Option<String>,
        /// Print the tokens and their spans, and not the steps
        #[arg(long)]
        tokens: bool,
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Print the Rust that `grammar!` generates
    Expand {
        #[command(flatten)]
        file: File,
    },
    /// Print a Yacc grammar in the notation of `grammar!`
    Import {
        #[command(flatten)]
        file: File,
    },
    /// Write one self-contained web page that shows all of it, and steps through a parse
    Report {
        #[command(flatten)]
        file: File,
        /// The page to write [default: standard output]
        #[arg(short, long, value_name = "PAGE")]
        output: Option<PathBuf>,
        /// The kind of LR table to show
        #[arg(long, default_value = "lalr")]
        kind: Kind,
    },
}

#[derive(Args)]
pub struct File {
    /// An .rxg file, a Rust file that holds `grammar!`, or a Yacc or Bison file
    pub file: PathBuf,
    /// Which grammar to take from a Rust file that holds several, by its `mod`
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Latex,
    /// Only the state graph, for Graphviz
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    Lr0,
    Slr,
    Lalr,
    /// Canonical LR(1)
    Lr1,
}

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
        }
    }

    pub fn construction(self) -> lr::Kind {
        match self {
            Self::Lr0 => lr::Kind::Lr0,
            Self::Slr => lr::Kind::Slr,
            Self::Lalr => lr::Kind::Lalr,
            Self::Lr1 => lr::Kind::Canonical,
        }
    }
}

impl Command {
    pub fn file(&self) -> &File {
        match self {
            Self::Check { file }
            | Self::Derive { file, .. }
            | Self::Lr { file, .. }
            | Self::Trace { file, .. }
            | Self::Expand { file }
            | Self::Import { file }
            | Self::Report { file, .. } => file,
        }
    }
}
