//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use regex_grammar_study::{self as study, Form, Format, Kind, Layout, Stage};

/// Checks a grammar, and shows how its parser is derived.
#[derive(Parser)]
#[command(name = "regex-grammar", version)]
pub struct Options {
    #[command(subcommand)]
    pub task: Task,
}

#[derive(Subcommand)]
pub enum Task {
    #[command(flatten)]
    Study(Command),
    /// Edit a grammar in a browser, and watch its tables and parses follow
    Serve(Serve),
    /// Answer one request for `serve`, from standard input
    #[command(hide = true)]
    Answer { seconds: u16 },
}

#[derive(Args)]
pub struct Serve {
    /// The grammar to start from, which is never written [default: an example]
    pub file: Option<PathBuf>,
    /// Which grammar to take from a Rust file that holds several, by its `mod`
    #[arg(long, value_name = "NAME", requires = "file")]
    pub module: Option<String>,
    /// The form that the grammar is in [default: told by its name, or else by its content]
    #[arg(long, value_name = "FORM", requires = "file")]
    pub from: Option<Form>,
    /// The port on 127.0.0.1; 0 is any that is free [default: 7878 if it is free]
    #[arg(long)]
    pub port: Option<u16>,
    /// How long the work for one edit may take
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    pub time_limit: u16,
    /// Only print the address, and start no browser
    #[arg(long)]
    pub no_open: bool,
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
        /// Print only what belongs to this equation
        #[arg(long, value_name = "NAME")]
        equation: Option<String>,
        #[arg(long, default_value = "text")]
        format: Format,
        /// Print the final machine as JSON
        #[arg(long, conflicts_with_all = ["stage", "equation", "format"])]
        json: bool,
    },
    /// Build LR tables, step by step
    Lr {
        #[command(flatten)]
        file: File,
        #[arg(long, default_value = "lalr")]
        kind: Kind,
        #[command(flatten)]
        layout: LayoutFlags,
        #[arg(long, default_value = "text")]
        format: Format,
        /// Print the tables and the counts of conflicts as JSON
        #[arg(long, conflicts_with = "format")]
        json: bool,
    },
    /// Build the LL(1) table, and remove left recursion and common prefixes
    Ll {
        #[command(flatten)]
        file: File,
        /// A text to parse by the table, in place of printing it
        #[arg(conflicts_with = "json")]
        input: Option<String>,
        #[command(flatten)]
        layout: LayoutFlags,
        #[arg(long, default_value = "text")]
        format: Format,
        /// Print the sets, the table and the count of conflicts as JSON
        #[arg(long, conflicts_with = "format")]
        json: bool,
    },
    /// Parse an input, and print each step, the tree and the rightmost derivation
    Trace {
        #[command(flatten)]
        file: File,
        /// The text to parse. A token with no pattern is written as its name
        #[arg(allow_hyphen_values = true)]
        input: String,
        /// Run an LR table of this kind, and not the Q machine
        #[arg(long)]
        kind: Option<Kind>,
        #[command(flatten)]
        layout: LayoutFlags,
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
    /// Print a Yacc, textbook or EBNF grammar in the notation of `grammar!`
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
        #[command(flatten)]
        layout: LayoutFlags,
    },
}

#[derive(Args)]
pub struct File {
    /// An .rxg file, a Rust file that holds `grammar!`, Yacc, textbook rules or EBNF
    pub file: PathBuf,
    /// Which grammar to take from a Rust file that holds several, by its `mod`
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
    /// The form that the grammar is in [default: told by its name, or else by its content]
    #[arg(long, value_name = "FORM")]
    pub from: Option<Form>,
}

#[derive(Args, Clone, Copy)]
pub struct LayoutFlags {
    /// Number and lay out tables as the Dragon book does [default for textbook rules, except in JSON]
    #[arg(long, overrides_with = "no_textbook")]
    textbook: bool,
    /// Show equations and Q states, even for textbook rules
    #[arg(long)]
    no_textbook: bool,
}

impl LayoutFlags {
    pub fn choice(self) -> Option<Layout> {
        self.textbook.then_some(Layout::Textbook).or(self.no_textbook.then_some(Layout::Equations))
    }
}

impl Command {
    /// What is left for the library, once the files are taken out.
    pub fn study(&self) -> study::Command<'_> {
        match *self {
            Self::Check { .. } => study::Command::Check,
            Self::Derive { stage, ref equation, format, json, .. } => {
                study::Command::Derive { stage, equation: equation.as_deref(), format, json }
            }
            Self::Lr { kind, layout, format, json, .. } => {
                study::Command::Lr { kind, layout: layout.choice(), format, json }
            }
            Self::Ll { ref input, layout, format, json, .. } => study::Command::Ll {
                input: input.as_deref(),
                layout: layout.choice(),
                format,
                json,
            },
            Self::Trace { ref input, kind, layout, ref entry, tokens, format, .. } => {
                study::Command::Trace {
                    input,
                    kind,
                    layout: layout.choice(),
                    entry: entry.as_deref(),
                    tokens,
                    format,
                }
            }
            Self::Expand { .. } => study::Command::Expand,
            Self::Import { .. } => study::Command::Import,
            Self::Report { kind, layout, .. } => {
                study::Command::Report { kind, layout: layout.choice() }
            }
        }
    }

    pub fn file(&self) -> &File {
        match self {
            Self::Check { file }
            | Self::Derive { file, .. }
            | Self::Lr { file, .. }
            | Self::Ll { file, .. }
            | Self::Trace { file, .. }
            | Self::Expand { file }
            | Self::Import { file }
            | Self::Report { file, .. } => file,
        }
    }
}
