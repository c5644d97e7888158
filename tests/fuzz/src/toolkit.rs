//! Runs the subcommands of `regex-grammar` on a grammar.

use regex_grammar_study::{Command, Diagnostics, Form, Format, Kind, Layout, Source, Stage};

use crate::watch::watch;

const FORMATS: [Format; 4] = [Format::Text, Format::Markdown, Format::Latex, Format::Dot];
const KINDS: [Kind; 4] = [Kind::Lr0, Kind::Slr, Kind::Lalr, Kind::Lr1];
const LAYOUTS: [Option<Layout>; 3] = [None, Some(Layout::Equations), Some(Layout::Textbook)];
const STAGES: [Option<Stage>; 4] =
    [None, Some(Stage::Stack), Some(Stage::Left), Some(Stage::Merge)];

/// Options, drawn from a hash of the input, so that a finding is a file that the command can read.
pub struct Choices(usize);

impl Choices {
    pub fn new(bytes: &[u8]) -> Self {
        Self(bytes.iter().fold(0, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into())))
    }

    pub fn of<T: Copy>(&mut self, options: &[T]) -> T {
        let chosen = options[self.0 % options.len()];
        self.0 /= options.len();
        chosen
    }

    fn command<'a>(&mut self, input: &'a str) -> Command<'a> {
        let (format, kind, layout) = (self.of(&FORMATS), self.of(&KINDS), self.of(&LAYOUTS));
        let (stage, is_rare) = (self.of(&STAGES), self.of(&[true, false, false, false]));
        let name = input.split(' ').next().filter(|_| self.of(&[true, false, false]));
        self.of(&[
            Command::Check,
            Command::Derive { stage, equation: name, format, json: is_rare },
            Command::Ll { input: None, layout, format, json: is_rare },
            Command::Ll { input: Some(input), layout, format, json: false },
            Command::Lr { kind, layout, format, json: is_rare },
            Command::Trace { input, kind: None, layout, entry: name, tokens: is_rare, format },
            Command::Trace { input, kind: Some(kind), layout, entry: None, tokens: false, format },
            Command::Expand,
            Command::Import,
            Command::Report { kind, layout },
        ])
    }
}

/// Does some work that cannot be stopped, and forgets the text that it read.
pub fn work(work: impl FnOnce()) {
    watch(|| {}, work);
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Runs one subcommand. What follows a form feed is the input to parse.
pub fn study(name: &str, forms: &[Option<Form>], bytes: &[u8]) {
    let (text, mut choices) = (String::from_utf8_lossy(bytes), Choices::new(bytes));
    let (grammar, input) = text.split_once('\x0c').unwrap_or((&text, "a + a"));
    let (form, command) = (choices.of(forms), choices.command(input));
    if std::env::var_os("SHOW").is_some() {
        eprintln!("{form:?} {command:?}");
    }
    work(|| {
        let (source, mut diagnostics) =
            (Source::new(name, grammar).in_form(form), Diagnostics::default());
        let output = command.run(&source, None, &mut diagnostics);
        assert!(output.is_some() || diagnostics.has_errors(), "a failure with no message");
        diagnostics.iter().take(8).for_each(|it| _ = source.render(it, false));
    });
}
