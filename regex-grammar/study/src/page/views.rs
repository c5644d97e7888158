//! The page's tabs.

mod bottom_up;
mod hopkins;
mod overview;
mod top_down;

use serde::{Deserialize, Serialize};

use super::data::Data;
use super::parsing;
use super::study::Study;
use crate::document::Document;
use crate::document::html::escape;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    Grammar,
    Sets,
    Ll,
    States,
    Table,
    Parse,
    Derivation,
    Machine,
}

impl View {
    pub const ALL: [Self; 8] = [
        Self::Grammar,
        Self::Sets,
        Self::Ll,
        Self::States,
        Self::Table,
        Self::Parse,
        Self::Derivation,
        Self::Machine,
    ];

    /// Its name in a request or a link, and its title.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Grammar => ("grammar", "Grammar"),
            Self::Sets => ("sets", "FIRST and FOLLOW"),
            Self::Ll => ("ll", "LL(1)"),
            Self::States => ("states", "LR states"),
            Self::Table => ("table", "LR table"),
            Self::Parse => ("parse", "Parse"),
            Self::Derivation => ("derivation", "Hopkins' stages"),
            Self::Machine => ("machine", "Q machine"),
        }
    }

    pub fn needs_tables(self) -> bool {
        matches!(self, Self::States | Self::Table | Self::Parse)
    }

    /// Adds to `data` what the HTML refers to.
    pub fn html(self, study: &Study, data: &mut Data) -> String {
        match self {
            Self::Grammar => overview::html(study),
            Self::Sets => top_down::sets(study, data),
            Self::Ll => top_down::table(study, data),
            Self::States => bottom_up::states(study, data),
            Self::Table => bottom_up::table(study, data),
            Self::Parse => {
                parsing::add(study, data);
                String::new()
            }
            Self::Derivation => hopkins::stages(study),
            Self::Machine => hopkins::machine(study, data),
        }
    }
}

fn part(write: impl FnOnce(&mut Document)) -> String {
    let mut document = Document::default();
    write(&mut document);
    document.html()
}

/// What has many `lines` starts folded.
fn fold(title: &str, lines: usize, content: &str) -> String {
    const MAX_OPEN: usize = 40;

    let open = if lines <= MAX_OPEN { " open" } else { "" };
    match content {
        "" => String::new(),
        _ => format!("<details{open}><summary>{}</summary>{content}</details>", escape(title)),
    }
}

/// A table with the rules beside it, where there is room.
fn with_rules(study: &Study, table: &str) -> String {
    format!(
        "<div class=beside><div>{table}</div><div>{}</div></div>",
        part(|it| study.sheet.rules(it))
    )
}
