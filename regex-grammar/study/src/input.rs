//! Finds the grammar in a file.

use proc_macro2::{TokenStream, TokenTree};
use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};
use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::lexicon::Lexicon;
use regex_grammar_generator::grammar::{Grammar, Syntax, TokenId};
use regex_grammar_generator::read::notation::Notation;
use regex_grammar_generator::read::validate;

use crate::bnf::{self, rules::Rules};
use crate::form::Form;
use crate::options::Layout;
use crate::sheet::{self, Sheet};
use crate::source::Source;
use crate::yacc;

/// A grammar to be studied.
pub struct Subject {
    pub derivation: Derivation,
    /// `None` unless it is in our notation.
    pub notation: Option<Notation>,
    /// `None` if no lexer is generated.
    pub lexicon: Option<Lexicon>,
    /// The other names that a Yacc file gives its tokens.
    pub aliases: Vec<(TokenId, String)>,
    /// What a Yacc file says about its parser.
    pub settings: Option<yacc::Settings>,
    /// Textbook rules or EBNF, as they are written.
    pub printed: Option<Rules>,
    pub layout: Layout,
}

/// Reports the faults of a grammar's equations.
type Judge = fn(&Grammar, &Analysis, &mut Diagnostics);

impl Subject {
    fn new(derivation: Derivation) -> Self {
        let (notation, lexicon, aliases, settings, printed) = Default::default();
        Self {
            derivation,
            notation,
            lexicon,
            aliases,
            settings,
            printed,
            layout: Layout::Equations,
        }
    }

    pub fn sheet(&self) -> Sheet<'_> {
        Sheet::new(&self.derivation.grammar, &self.derivation.analysis, self.layout)
    }

    /// Numbers the rules for `layout`, or else for the form that they were written in.
    pub fn lay_out(&mut self, layout: Option<Layout>) {
        let is_textbook = self.derivation.grammar.syntax == Syntax::Textbook;
        if layout.map_or(is_textbook, |it| it == Layout::Textbook)
            && self.layout != Layout::Textbook
        {
            let grammar = sheet::augmented(&self.derivation.grammar);
            let analysis = Analysis::new(&grammar);
            (self.derivation, self.layout) = (Derivation::new(grammar, analysis), Layout::Textbook);
        }
    }

    /// Settles the conflicts that a Yacc file expects, or reports that it has others.
    pub fn meet_expectations(&mut self, diagnostics: &mut Diagnostics) {
        if let Some(settings) = self.settings
            && let Err(limit) = settings.meet_expectations(&mut self.derivation, diagnostics)
        {
            diagnostics.push(limit.diagnostic(&self.derivation.grammar));
        }
    }
}

/// A grammar that a parser is to be made from.
pub fn read(
    source: &Source,
    module: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Option<Subject> {
    read_with(source, module, validate::validate, diagnostics)
}

/// A grammar that is only to be shown. Its faults are warnings, if it has any sentence at all.
pub fn study(
    source: &Source,
    module: Option<&str>,
    layout: Option<Layout>,
    diagnostics: &mut Diagnostics,
) -> Option<Subject> {
    let mut subject = read_with(source, module, validate::tolerate, diagnostics)?;
    subject.lay_out(layout);
    Some(subject)
}

/// The first error names the form that was assumed, unless that can only be right.
fn read_with(
    source: &Source,
    module: Option<&str>,
    judge: Judge,
    diagnostics: &mut Diagnostics,
) -> Option<Subject> {
    let (form, mut found) = (source.form(), Diagnostics::default());
    let subject = read_as(source, form, module, judge, &mut found);
    let mut remark = found.has_errors().then(|| about_form(source, form)).flatten();
    for diagnostic in found.iter().cloned() {
        let notes = remark.take_if(|_| diagnostic.is_error());
        diagnostics.push(notes.into_iter().fold(diagnostic, Diagnostic::note));
    }
    subject
}

fn about_form(source: &Source, form: Form) -> Option<String> {
    let (read, likely) =
        (format!("The grammar was read as {}", form.title()), source.likely_form());
    match source.known_form() {
        None => Some(format!("{read}. `--from` chooses another form.")),
        Some(_) if source.extension() == "rs" => None,
        Some(_) if likely == form || likely == Form::Rxg || form == Form::Yacc => {
            form.dialect().map(|_| format!("{read}."))
        }
        Some(_) => Some(format!(
            "{read}, but looks like {}: try `--from {}`.",
            likely.title(),
            likely.name()
        )),
    }
}

fn read_as(
    source: &Source,
    form: Form,
    module: Option<&str>,
    judge: Judge,
    diagnostics: &mut Diagnostics,
) -> Option<Subject> {
    if let Some(dialect) = form.dialect() {
        let (grammar, rules) = bnf::read(&source.text, dialect, diagnostics)?;
        let analysis = Analysis::new(&grammar);
        judge(&grammar, &analysis, diagnostics);
        diagnostics.gate(())?;
        return Some(Subject {
            printed: Some(rules),
            ..Subject::new(Derivation::new(grammar, analysis))
        });
    }
    if form == Form::Yacc {
        let yacc::Yacc { derivation, aliases, settings } = yacc::read(&source.text, diagnostics)?;
        return Some(Subject { aliases, settings: Some(settings), ..Subject::new(derivation) });
    }
    let tokens = tokens(source, module).map_err(|error| diagnostics.push(*error)).ok()?;
    let site = tokens.clone().into_iter().next().map(|first| first.span().into());
    let notation = Notation::parse(tokens, diagnostics);
    if source.extension() == "rs" {
        let site = site.unwrap_or(Site::Bytes(0, 0));
        regex_grammar_generator::require_module(&notation, site, diagnostics);
    }
    let (derivation, semantics) =
        regex_grammar_generator::read_with(&notation, judge, diagnostics)?;
    let (notation, lexicon) = (Some(notation), semantics.lexicon);
    Some(Subject { notation, lexicon, ..Subject::new(derivation) })
}

fn tokens(source: &Source, module: Option<&str>) -> Result<TokenStream, Box<Diagnostic>> {
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let start = error.span().byte_range().start;
        let error =
            Diagnostic::error(Site::Bytes(start, start + 1), "this is not made of Rust's tokens");
        error.help(
            "look for a bracket, string or comment that is not closed; tokens take double quotes",
        )
    })?;
    if source.extension() != "rs" {
        return Ok(tokens);
    }
    let mut grammars = grammars(tokens);
    let names: Vec<_> = grammars.iter().filter_map(module_name).collect();
    grammars.retain(|grammar| module.is_none() || module_name(grammar).as_deref() == module);
    let message = match (&grammars[..], module) {
        ([only], _) => return Ok(only.clone()),
        ([], None) => {
            return Err(Diagnostic::error(Site::Bytes(0, 0), "this file has no `grammar!`").into());
        }
        ([], Some(name)) => format!("this file has no grammar with `mod {name}`"),
        _ => "this file has more than one `grammar!`".to_owned(),
    };
    Err(Diagnostic::error(Site::Bytes(0, 0), message)
        .help(format!("choose with `--module`: {}", names.join(", ")))
        .into())
}

/// The contents of each `grammar! { }`, at any depth.
fn grammars(tokens: TokenStream) -> Vec<TokenStream> {
    let (mut found, mut pending) = (Vec::new(), std::collections::VecDeque::from([tokens]));
    while let Some(stream) = pending.pop_front() {
        let tokens: Vec<_> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if name == "grammar" && bang.as_char() == '!' =>
                {
                    found.push(group.stream());
                }
                _ => pending.push_back(group.stream()),
            }
        }
    }
    found
}

fn module_name(grammar: &TokenStream) -> Option<String> {
    let mut after = grammar
        .clone()
        .into_iter()
        .skip_while(|token| !matches!(token, TokenTree::Ident(word) if word == "mod"));
    after.nth(1).map(|name| name.to_string())
}
