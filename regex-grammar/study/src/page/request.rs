//! What the page asks.

use std::fmt;

use serde::Deserialize;

use super::views::View;
use crate::form::Form;
use crate::options::Kind;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub grammar: String,
    /// No file is opened, but `.rs` says that the grammar is inside Rust.
    #[serde(default)]
    pub name: String,
    /// `None` leaves it to the text, which may have been replaced since it was named.
    pub form: Option<Form>,
    pub module: Option<String>,
    pub views: Vec<View>,
    #[serde(default = "lalr")]
    pub kind: Kind,
    /// `None` leaves it to the grammar's form.
    pub textbook: Option<bool>,
}

fn lalr() -> Kind {
    Kind::Lalr
}

/// A request that the page would not have made.
#[derive(Debug)]
pub struct BadRequest(serde_json::Error);

impl fmt::Display for BadRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for BadRequest {}

impl Request {
    pub fn parse(json: &str) -> Result<Self, BadRequest> {
        let mut request: Self = serde_json::from_str(json).map_err(BadRequest)?;
        request.views.sort_unstable();
        request.views.dedup();
        Ok(request)
    }
}
