//! The web page of `report` and `serve`, and the answers that fill it.
//!
//! A report holds one answer with every view. The workbench has an editor, and its script sends a
//! request to `answer`, beside the page, at each edit.

mod data;
mod examples;
mod grid;
mod lexer;
mod parsing;
mod problems;
mod railroads;
mod request;
mod study;
mod tables;
mod views;

use std::collections::BTreeMap;

use regex_grammar_generator::diagnostic::Diagnostics;
use serde::Serialize;

use crate::document::html::escape;
use crate::form::Form;
use crate::input::{self, Subject};
use crate::options::{Kind, Layout};
use crate::source::Source;
use data::Data;
use examples::{EXAMPLES, Example};
use problems::Problem;
pub use request::BadRequest;
use request::Request;
use study::{Choices, Study};
use views::View;

/// The script, which the page of [`workbench`] loads from `page.js` beside it.
pub const SCRIPT: &str = concat!(
    include_str!("page/script/data.js"),
    include_str!("page/script/dom.js"),
    include_str!("page/script/tree.js"),
    include_str!("page/script/graph.js"),
    include_str!("page/script/grid.js"),
    include_str!("page/script/exercise.js"),
    include_str!("page/script/views.js"),
    include_str!("page/script/scan.js"),
    include_str!("page/script/parsers.js"),
    include_str!("page/script/derivation.js"),
    include_str!("page/script/stepper.js"),
    include_str!("page/script/editor.js"),
    include_str!("page/script/client.js"),
    include_str!("page/script/main.js"),
);

/// The name of a grammar that came from no file.
const UNNAMED: &str = "grammar";

#[derive(Default, Serialize)]
struct Answer {
    problems: Vec<Problem>,
    /// What the grammar was read as.
    form: Option<Form>,
    views: BTreeMap<View, String>,
    /// `None` if the grammar cannot be shown.
    data: Option<Data>,
}

/// What the script begins with.
#[derive(Default, Serialize)]
struct Start<'a> {
    answer: Option<Answer>,
    name: &'a str,
    /// That of the file, if its text would mislead.
    form: Option<Form>,
    module: Option<&'a str>,
    grammar: &'a str,
    examples: &'a [Example],
}

/// Answers a request of the page. Both are JSON, of a form that may change along with the page.
///
/// ```
/// let request = r#"{ "grammar": "pub A = B;", "views": ["sets"] }"#;
/// let answer = regex_grammar_study::page::answer(request).unwrap();
/// assert!(answer.starts_with(r#"{"problems":[{"severity":"error""#));
/// ```
///
/// # Errors
///
/// If the request is malformed. What is wrong with its grammar is part of the answer.
pub fn answer(request: &str) -> Result<String, BadRequest> {
    let Request { grammar, name, form, module, views, kind, textbook } = Request::parse(request)?;
    let is_no_longer_rust = name.ends_with(".rs") && !grammar.contains("grammar!");
    let name = if is_no_longer_rust { UNNAMED } else { &name };
    let (source, mut diagnostics) = (Source::new(name, &grammar), Diagnostics::default());
    let form = form.unwrap_or_else(|| source.likely_form());
    let source = source.in_form(Some(form));
    let layout = textbook.map(|is_book| if is_book { Layout::Textbook } else { Layout::Equations });
    let subject = input::study(&source, module.as_deref(), layout, &mut diagnostics);
    let answer = subject.and_then(|mut subject| {
        let mut unmet = Diagnostics::default();
        subject.meet_expectations(&mut unmet);
        diagnostics.tolerate(unmet);
        show(&source, &subject, Choices { kind, is_report: false }, &views, &mut diagnostics)
    });
    let mut answer = answer.unwrap_or_default();
    (answer.form, answer.problems) = (Some(form), problems::list(&source, &diagnostics));
    Ok(json(&answer))
}

/// The page with an editor, which holds `source` or else an example.
pub fn workbench(source: Option<&Source>, module: Option<&str>) -> String {
    let (name, grammar) = match source {
        Some(source) => (file_name(source), source.text.as_str()),
        None => (UNNAMED, EXAMPLES[0].grammar),
    };
    let form = source.and_then(|it| it.known_form().filter(|&form| form != it.likely_form()));
    let start = Start { answer: None, name, form, module, grammar, examples: EXAMPLES };
    html(&start, &BTreeMap::new())
}

pub(crate) fn report(
    source: &Source,
    subject: &Subject,
    kind: Kind,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let mut answer =
        show(source, subject, Choices { kind, is_report: true }, &View::ALL, diagnostics)?;
    let views = std::mem::take(&mut answer.views);
    let start = Start { answer: Some(answer), name: file_name(source), ..Start::default() };
    Some(html(&start, &views))
}

fn show(
    source: &Source,
    subject: &Subject,
    choices: Choices,
    views: &[View],
    diagnostics: &mut Diagnostics,
) -> Option<Answer> {
    let needs_tables = views.iter().any(|view| view.needs_tables());
    let study = Study::new(source, subject, choices, needs_tables, diagnostics)?;
    let mut data = Data::new(&study);
    let views = views.iter().map(|&view| (view, view.html(&study, &mut data))).collect();
    Some(Answer { views, data: Some(data), ..Answer::default() })
}

fn html(start: &Start, views: &BTreeMap<View, String>) -> String {
    let tab = |view: View| {
        let (name, title) = view.names();
        format!(r##"<a href="#view-{name}" data-view="{name}">{title}</a>"##)
    };
    let section = |view: View| {
        let content = match view {
            View::Parse => include_str!("page/stepper.html"),
            _ => views.get(&view).map_or("", String::as_str),
        };
        let (name, title) = view.names();
        format!(r#"<section id="view-{name}"><h2>{title}</h2>{content}</section>"#)
    };
    let (mode, editor, script) = match start.answer {
        Some(_) => ("report", "", format!("<script>{SCRIPT}</script>")),
        None => {
            let script = r#"<script src="page.js"></script>"#.to_owned();
            ("workbench", include_str!("page/editor.html"), script)
        }
    };
    format!(
        include_str!("page/page.html"),
        mode = mode,
        title = escape(start.name),
        style = include_str!("page/page.css"),
        editor = editor,
        tabs = View::ALL.map(tab).concat(),
        views = View::ALL.map(section).concat(),
        // No `<` in a script means that no token can end it.
        start = json(start).replace('<', "\\u003c"),
        script = script,
    )
}

fn file_name(source: &Source) -> &str {
    source.name.rsplit(std::path::is_separator).next().unwrap_or_default()
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("all keys are strings")
}
