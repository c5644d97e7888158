//! One regular expression, as automata that are not yet deterministic.

use regex_automata::nfa::thompson::{self, NFA};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::lexicon::Input;

/// In bytes. A pattern such as `\w{1000}` would take minutes to make deterministic.
const MAX_SIZE: usize = 1 << 20;

#[derive(Clone)]
pub struct Regex {
    pub(super) branches: Vec<Branch>,
    pub(super) is_bounded: bool,
}

/// A whole pattern or, if it has a lazy repetition, one of its alternatives.
#[derive(Clone)]
pub(super) struct Branch {
    pub nfa: NFA,
    /// Whether it ends at the first place where it can.
    pub is_lazy: bool,
}

/// Why a text is no pattern.
#[derive(Debug)]
pub enum Flaw {
    Syntax(String),
    MatchesEmpty,
    LooksBack,
    UnicodeBoundary,
    TooLarge(String),
}

impl Regex {
    pub fn new(text: &str, input: Input) -> Result<Self, Flaw> {
        let is_text = input == Input::Text;
        let mut parser = regex_syntax::ParserBuilder::new().unicode(is_text).utf8(is_text).build();
        let hir = parser.parse(text).map_err(|cause| {
            let cause = cause.to_string();
            let reason = cause.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Flaw::Syntax(reason.to_owned())
        })?;
        let properties = hir.properties();
        if properties.minimum_len() == Some(0) {
            return Err(Flaw::MatchesEmpty);
        }
        if properties.look_set().contains_word_unicode() {
            return Err(Flaw::UnicodeBoundary);
        }
        let config = thompson::Config::new()
            .utf8(is_text)
            .which_captures(thompson::WhichCaptures::None)
            .nfa_size_limit(Some(MAX_SIZE));
        let branch = |hir: &Hir| {
            let nfa = NFA::compiler().configure(config.clone()).build_from_hir(hir);
            let nfa = nfa.map_err(|cause| Flaw::TooLarge(cause.to_string()))?;
            if !nfa.look_set_prefix_any().is_empty() {
                return Err(Flaw::LooksBack);
            }
            Ok(Branch { nfa, is_lazy: is_lazy(hir) })
        };
        let apart = is_lazy(&hir).then(|| kept_apart(text, is_text)).flatten();
        let branches = alternatives(apart.as_ref().unwrap_or(&hir))
            .into_iter()
            .map(branch)
            .collect::<Result<_, _>>()?;
        Ok(Self { branches, is_bounded: properties.maximum_len().is_some() })
    }
}

/// The pattern with an empty group of its own before each alternative. Otherwise the library makes
/// `a(?:b*?c|d+)` of `ab*?c|ad+`, and all of that is lazy.
fn kept_apart(text: &str, is_text: bool) -> Option<Hir> {
    fn mark(whole: &mut Ast, count: &mut u32) {
        let is_flags = |it: &Ast| matches!(it, Ast::Flags(_));
        match whole {
            Ast::Group(group) => mark(&mut group.ast, count),
            Ast::Alternation(all) => all.asts.iter_mut().for_each(|it| mark(it, count)),
            Ast::Concat(all) if all.asts.iter().rev().skip(1).all(is_flags) => {
                all.asts.last_mut().into_iter().for_each(|it| mark(it, count));
            }
            _ => {
                *count += 1;
                let (span, kind) = (*whole.span(), ast::GroupKind::CaptureIndex(*count));
                let group = Ast::group(ast::Group { span, kind, ast: Ast::empty(span).into() });
                *whole = Ast::concat(ast::Concat { span, asts: vec![group, whole.clone()] });
            }
        }
    }
    let mut whole = ast::parse::Parser::new().parse(text).ok()?;
    mark(&mut whole, &mut 0);
    TranslatorBuilder::new().unicode(is_text).utf8(is_text).build().translate(text, &whole).ok()
}

/// In `'.*?'|[a-z]+`, the word is still as long as it can be.
fn alternatives(hir: &Hir) -> Vec<&Hir> {
    match hir.kind() {
        HirKind::Capture(group) => alternatives(&group.sub),
        HirKind::Alternation(all) if is_lazy(hir) => all.iter().flat_map(alternatives).collect(),
        _ => vec![hir],
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min))
        || hir.kind().subs().iter().any(is_lazy)
}

impl Flaw {
    pub(super) fn diagnostic(self, site: Site) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(site, message);
        match self {
            Self::Syntax(why) => error(&format!("this pattern is not a regular expression: {why}")),
            Self::MatchesEmpty => {
                error("this pattern can match the empty text, so the lexer would never get past it")
            }
            Self::LooksBack => {
                error("a pattern cannot begin with an assertion such as `^` or `\\b`")
                    .help("leave it out: a token begins where the one before it ends")
            }
            Self::UnicodeBoundary => error("a pattern cannot test for a Unicode word boundary")
                .help(
                    "leave it out, since the longest match wins, or end with `(?-u:\\b)` for ASCII",
                ),
            Self::TooLarge(why) => error(&format!("this pattern is too large: {why}")),
        }
    }
}
