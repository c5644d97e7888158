//! What each subcommand does with a grammar.

use regex_grammar_generator::codegen::Options;
use regex_grammar_generator::derive::lr::{self, Automaton};
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};
use regex_grammar_generator::read::notation::Notation;
use regex_grammar_generator::read::validate;

use crate::ambiguity::{self, Ambiguity};
use crate::document::{Block, Document};
use crate::graph::Graph;
use crate::import::Model;
use crate::input::{self, Subject};
use crate::ll::{self, Predictions};
use crate::lr::Tables;
use crate::options::{Command, Format, Kind, Layout};
use crate::source::Source;
use crate::trace::Traced;
use crate::{class, derive, import, json, page, trace, yacc};

/// What a command has to show.
#[non_exhaustive]
pub struct Output {
    /// In the format that was asked for.
    pub text: String,
    /// What the reader of the text should know.
    pub notes: Vec<String>,
    /// What is wrong with something other than the grammar.
    pub complaint: Option<String>,
}

impl Command<'_> {
    /// There may be output even after errors: a conflict is worth studying.
    /// `module` chooses among the grammars of a Rust file.
    pub fn run(
        &self,
        source: &Source,
        module: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Output> {
        let mut subject = match *self {
            // JSON keeps one numbering, whatever the grammar's form.
            Self::Lr { layout, json, .. } | Self::Ll { layout, json, .. } => input::study(
                source,
                module,
                layout.or(json.then_some(Layout::Equations)),
                diagnostics,
            )?,
            Self::Trace { layout, .. } | Self::Report { layout, .. } => {
                input::study(source, module, layout, diagnostics)?
            }
            // A standard's grammar is imported with its faults, to be mended in our notation.
            Self::Import if source.form().dialect().is_some() => {
                input::study(source, module, Some(Layout::Equations), diagnostics)?
            }
            _ => input::read(source, module, diagnostics)?,
        };
        match self {
            Self::Check | Self::Derive { .. } | Self::Expand => {
                subject.meet_expectations(diagnostics);
            }
            Self::Trace { kind: None, .. } | Self::Report { .. } => {
                let mut unmet = Diagnostics::default();
                subject.meet_expectations(&mut unmet);
                diagnostics.tolerate(unmet);
            }
            Self::Lr { .. } | Self::Ll { .. } | Self::Trace { .. } | Self::Import => {}
        }
        if matches!(self, Self::Check) {
            subject.lay_out(None);
        }
        let derivation = &subject.derivation;
        let text = match *self {
            Self::Check => check(&subject, diagnostics)?.text(),
            Self::Derive { stage, equation, format, json } => {
                let automaton = derivation.checked_automaton(diagnostics)?;
                let (scene, machines) =
                    (derivation.scene(&automaton), derivation.machines(&automaton));
                if json {
                    return Some(format!("{:#}\n", json::machine(scene, &machines.table)).into());
                }
                let focus =
                    match equation.map(|name| derive::Focus::new(derivation, name)).transpose() {
                        Ok(Some(_)) if format == Format::Dot => {
                            return Some(Output::complaint(
                                "a graph is of the whole machine, not of one equation",
                            ));
                        }
                        Ok(focus) => focus,
                        Err(complaint) => return Some(Output::complaint(complaint)),
                    };
                let view =
                    derive::View { source, derivation, scene, machines: &machines, stage, focus };
                let stage_or_last = stage.unwrap_or(derive::Stage::Table);
                let graph = || match stage_or_last.machine(&machines) {
                    Some(machine) => Graph::of_machine(scene.grammar, machine),
                    None => Graph::of_listing(&stage_or_last.listing(derivation, &machines)),
                };
                match format {
                    Format::Text => view.document().wrapped_text(),
                    _ => render(format, || view.document(), graph),
                }
            }
            Self::Lr { kind, format, json, .. } => {
                let tables = tables(&subject, kind, diagnostics)?;
                let is_settled = tables.count_conflicts() == lr::Counts::default();
                let ambiguity = warn_of_faults(&subject, is_settled, diagnostics);
                if json {
                    tables.json()
                } else {
                    render(format, || tables.document(&ambiguity), || Graph::of_lr(&tables))
                }
            }
            Self::Ll { format: Format::Dot, .. } => {
                return Some(Output::complaint("an LL(1) table has no state graph"));
            }
            Self::Ll { input, format, json, .. } => {
                let predictions = Predictions::new(subject.sheet());
                let is_settled = predictions.conflicts().next().is_none();
                let ambiguity = warn_of_faults(&subject, is_settled, diagnostics);
                if let Some(input) = input {
                    return Some(top_down(&subject, &predictions, input, format));
                }
                if json {
                    format!("{:#}\n", predictions.json())
                } else {
                    render(format, || predictions.document(&ambiguity), Graph::default)
                }
            }
            Self::Trace { input, kind, entry, tokens, format, .. } => {
                let request = trace::Request { input, entry };
                let show = |traced: Traced, graph: &dyn Fn() -> Graph| {
                    let document = || {
                        if tokens { traced.token_list() } else { traced.document(&subject.sheet()) }
                    };
                    let text = render(format, document, graph);
                    Output { text, notes: traced.notes, complaint: traced.complaint }
                };
                // A textbook has no Q machine.
                let Some(kind) =
                    kind.or((subject.layout == Layout::Textbook).then_some(Kind::Lalr))
                else {
                    let automaton = tolerated_automaton(&subject, diagnostics)?;
                    let machine = derivation.machine(&automaton);
                    let traced = request.by_machine(&subject, &automaton, &machine);
                    return Some(show(traced, &|| {
                        Graph::of_machine(&derivation.grammar, &machine)
                    }));
                };
                let tables = tables(&subject, kind, diagnostics)?;
                warn_of_faults(
                    &subject,
                    tables.count_conflicts() == lr::Counts::default(),
                    diagnostics,
                );
                return Some(show(request.by_table(&subject, &tables), &|| Graph::of_lr(&tables)));
            }
            Self::Expand => expand(subject, source, diagnostics)?,
            Self::Import => import::notation(&subject, Model::Bison, source, diagnostics)?,
            Self::Report { kind, .. } => page::report(source, &subject, kind, diagnostics)?,
        };
        Some(text.into())
    }
}

impl Output {
    fn complaint(complaint: impl Into<String>) -> Self {
        Self { complaint: Some(complaint.into()), ..String::new().into() }
    }
}

impl From<String> for Output {
    fn from(text: String) -> Self {
        Self { text, notes: Vec::new(), complaint: None }
    }
}

pub fn render(
    format: Format,
    document: impl FnOnce() -> Document,
    graph: impl FnOnce() -> Graph,
) -> String {
    match format {
        Format::Text => document().text(),
        Format::Markdown => document().markdown(),
        Format::Latex => document().latex(),
        Format::Dot => graph().dot(),
    }
}

fn top_down(subject: &Subject, predictions: &Predictions, input: &str, format: Format) -> Output {
    // Left recursion would push for ever, and a thousand steps of that show nothing.
    if let Some(name) = ll::left_recursive(&predictions.sheet) {
        return Output::complaint(format!(
            "`{name}` is left-recursive, so a top-down parser would go round; without an input, `ll` rewrites it"
        ));
    }
    let traced = trace::Request { input, entry: None }.top_down(subject, predictions);
    let text = render(format, || traced.document(&predictions.sheet), Graph::default);
    Output { text, notes: traced.notes, complaint: traced.complaint }
}

fn check(subject: &Subject, diagnostics: &mut Diagnostics) -> Option<Document> {
    let mut document = class::check(subject, diagnostics)?;
    let is_silent = |it: &yacc::Settings| it.shift_reduce.or(it.reduce_reduce).is_none();
    if let Some(settings) = subject.settings.filter(|it| is_silent(it) && diagnostics.has_errors())
        && let Ok(counts) = settings.counts(&subject.derivation)
    {
        let more = match counts.reduce_reduce {
            0 => String::new(),
            count => format!(" and `%expect-rr {count}`"),
        };
        let lines = format!("`%expect {}`{more}", counts.shift_reduce);
        let advice = format!("With {lines}, its conflicts would be settled as Bison settles them.");
        document.0.insert(1, Block::Paragraph(advice));
    }
    Some(document)
}

fn tables<'a>(
    subject: &'a Subject,
    kind: Kind,
    diagnostics: &mut Diagnostics,
) -> Option<Tables<'a>> {
    let too_many = |limit: lr::TooManyStates| {
        let error = limit.diagnostic(&subject.derivation.grammar);
        let help = "canonical LR(1) repeats a state for each set of lookaheads; try `--kind lalr`, or `check`";
        diagnostics.push(if kind == Kind::Lr1 { error.help(help) } else { error });
    };
    Tables::new(subject, kind).map_err(too_many).ok()
}

/// Warns of cycles or else of an ambiguity, unless a table with no conflict has settled them.
pub fn warn_of_faults(
    subject: &Subject,
    is_settled: bool,
    diagnostics: &mut Diagnostics,
) -> Ambiguity {
    if is_settled {
        return Ambiguity::Deterministic;
    }
    let derivation = &subject.derivation;
    let (ambiguity, mut faults) = (ambiguity::search(derivation), Diagnostics::default());
    faults.extend(validate::loops(&derivation.grammar, &derivation.analysis));
    faults
        .extend(ambiguity::warning(&ambiguity, &subject.sheet()).filter(|_| !faults.has_errors()));
    diagnostics.tolerate(faults);
    ambiguity
}

/// The automaton that parsers are made from, with its conflicts as mere warnings.
pub fn tolerated_automaton(subject: &Subject, diagnostics: &mut Diagnostics) -> Option<Automaton> {
    let derivation = &subject.derivation;
    let automaton = derivation
        .automaton(derivation.parser_kind())
        .map_err(|it| diagnostics.push(it.diagnostic(&derivation.grammar)))
        .ok()?;
    let mut conflicts = Diagnostics::default();
    derivation.scene(&automaton).report(&mut conflicts);
    diagnostics.tolerate(conflicts);
    Some(automaton)
}

fn expand(subject: Subject, source: &Source, diagnostics: &mut Diagnostics) -> Option<String> {
    let options = Options::default();
    let rust = match subject.notation {
        Some(notation) => regex_grammar_generator::generate(&notation, &options, diagnostics)?,
        None => {
            subject.derivation.checked_automaton(diagnostics)?;
            diagnostics.gate(())?;
            // Messages about the imported text could not point into the file.
            let mut about_import = Diagnostics::default();
            let tokens =
                import::notation(&subject, Model::Checked, source, diagnostics)?.parse().ok()?;
            let rust = regex_grammar_generator::generate(
                &Notation::parse(tokens, &mut about_import),
                &options,
                &mut about_import,
            );
            for error in about_import.iter().filter(|it| it.is_error()) {
                diagnostics.push(Diagnostic::error(
                    Site::Bytes(0, 0),
                    format!("once imported, {}", error.message),
                ));
            }
            rust?
        }
    };
    let file = syn::parse2(rust).map_err(|error| diagnostics.push(error.into())).ok()?;
    Some(prettyplease::unparse(&file))
}
