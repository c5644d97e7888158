//! From names to symbols: looks each name up, makes an instance of an equation for each set of
//! arguments, and gives every item its type.
//!
//! ```text
//! List<X> = X^+;  A = List<"a">;      List<"a"> = "a"^+;  A = List<"a">;
//! ```

mod delay;
mod names;
mod right_side;
mod tree;
mod types;

use std::collections::VecDeque;

use quote::ToTokens;
use rustc_hash::{FxHashMap, FxHashSet};
use syn::ext::IdentExt;

pub(crate) use tree::{Action, Form, Item, Stated, Term};

use crate::diagnostic::{Diagnostic, Diagnostics, Site};
use crate::grammar::semantics::Ty;
use crate::grammar::{BySymbol, EquationId, EquationKind, Grammar, Symbol};
use crate::read::notation::{self, Notation};
use names::Names;

const MAX_TOKENS: usize = 50_000;
const MAX_INSTANCES: usize = 2_000;
/// Arguments that grow at each use reach this length long before there are too many instances.
const MAX_NAME_LENGTH: usize = 4_000;

/// A grammar that has its tokens and equations, but no rules yet.
pub(crate) struct Resolved {
    pub grammar: Grammar,
    pub types: BySymbol<Ty>,
    pub right_sides: Vec<(EquationId, Vec<Term>)>,
    pub entries: Vec<EquationId>,
    pub aliases: Vec<(EquationId, String)>,
}

struct Resolver<'a> {
    notation: &'a Notation,
    diagnostics: &'a mut Diagnostics,
    out: Resolved,
    names: Names,
    /// By the equation's place in the notation, and its arguments.
    instances: FxHashMap<(usize, Vec<Symbol>), EquationId>,
    instances_with_arguments: usize,
    has_error_type: bool,
    /// Arguments that are more than a symbol, by their key.
    arguments: FxHashMap<String, EquationId>,
    unread: VecDeque<(EquationId, &'a notation::Equation, Parameters)>,
    /// Those of the instance being read.
    parameters: Parameters,
    /// The names bound at the place being read.
    scope: Vec<String>,
}

type Parameters = Vec<(String, Symbol)>;

pub(crate) fn resolve(notation: &Notation, diagnostics: &mut Diagnostics) -> Option<Resolved> {
    let grammar = Grammar { preferences: notation.preferences.clone(), ..Grammar::default() };
    let types = BySymbol::new(&grammar, |_| Ty::unit());
    let mut resolver = Resolver {
        notation,
        diagnostics,
        out: Resolved {
            grammar,
            types,
            right_sides: Vec::new(),
            entries: Vec::new(),
            aliases: Vec::new(),
        },
        names: Names::default(),
        instances: FxHashMap::default(),
        instances_with_arguments: 0,
        has_error_type: notation.has_error_type(),
        arguments: FxHashMap::default(),
        unread: VecDeque::new(),
        parameters: Vec::new(),
        scope: Vec::new(),
    };
    resolver.declare();
    resolver.read_equations();
    resolver.diagnostics.gate(())?;
    resolver.warn_of_unused();
    Some(resolver.out)
}

impl Resolver<'_> {
    fn error(&mut self, site: impl Into<Site>, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(site, message));
    }

    fn read_equations(&mut self) {
        let equations = &self.notation.equations;
        for (index, equation) in equations.iter().enumerate() {
            let site = equation.name.span().into();
            if equation.parameters.is_empty() {
                let id = self.instance(index, Vec::new(), site);
                self.out.entries.extend(id.filter(|_| equation.is_entry));
            } else if equation.is_entry {
                self.error(site, "an entry point cannot have parameters");
            }
        }
        let mut functions = FxHashSet::default();
        for equation in equations.iter().filter(|equation| equation.is_entry) {
            let name = equation.snake_case();
            if !functions.insert(name.clone()) && !self.diagnostics.has_errors() {
                let message = format!("two entry points would both be called `parse_{name}`");
                self.error(equation.name.span(), message);
            }
        }
        if !equations.iter().any(|equation| equation.is_entry) {
            let site =
                equations.first().map_or_else(proc_macro2::Span::call_site, |it| it.name.span());
            self.error(site, "the grammar has no entry point: put `pub` before an equation");
        }
        while let Some((id, equation, parameters)) = self.unread.pop_front() {
            self.parameters = parameters;
            let terms = self.right_side(id, &equation.terms);
            self.out.right_sides.push((id, terms));
        }
        if let Some(token) = self.out.grammar.tokens.get(MAX_TOKENS) {
            self.error(token.site, format!("a grammar may have at most {MAX_TOKENS} tokens"));
        }
    }

    fn instance(
        &mut self,
        index: usize,
        arguments: Vec<Symbol>,
        used_at: Site,
    ) -> Option<EquationId> {
        let key = (index, arguments);
        if let Some(&id) = self.instances.get(&key) {
            return Some(id);
        }
        let (equation, arguments) = (&self.notation.equations[index], &key.1);
        let (mut name, mut kind) = (equation.name.unraw().to_string(), EquationKind::Written);
        let names = equation.parameters.iter().map(|parameter| parameter.unraw().to_string());
        let parameters: Parameters = names.zip(arguments.iter().copied()).collect();
        let ty = equation.ty.as_ref().map(|ty| self.substitute(ty.to_token_stream(), &parameters));
        let ty = ty.map_or_else(Ty::unit, Ty::new);
        if !arguments.is_empty() {
            let written: Vec<_> =
                arguments.iter().map(|&it| self.out.grammar.written(it)).collect();
            (name, kind) = (format!("{name}<{}>", written.join(", ")), EquationKind::Instance);
            self.instances_with_arguments += 1;
            if self.instances_with_arguments > MAX_INSTANCES
                || name.len().max(ty.text.len()) > MAX_NAME_LENGTH
            {
                let message = format!("`{}` has too many instances", equation.name);
                let help = "does it use itself with ever larger arguments?";
                self.diagnostics.push(Diagnostic::error(used_at, message).help(help));
                self.unread.clear();
                return None;
            }
        }
        let id = self.add_equation(name, kind, ty, equation.name.span().into());
        self.out.aliases.extend(equation.alias.clone().map(|alias| (id, alias)));
        self.unread.push_back((id, equation, parameters));
        self.instances.insert(key, id);
        Some(id)
    }

    /// The symbol that stands for an argument.
    fn argument(&mut self, item: Item) -> Symbol {
        if let Some(symbol) = item.sole_symbol() {
            return symbol;
        }
        if let Some(&id) = self.arguments.get(&item.key) {
            return Symbol::Equation(id);
        }
        let name = item.show(&self.out.grammar);
        let id = self.add_equation(name, EquationKind::Group, item.ty, item.site);
        if let Form::Group(terms) = item.form {
            self.out.right_sides.push((id, terms));
        }
        self.arguments.insert(item.key, id);
        Symbol::Equation(id)
    }

    fn add_equation(&mut self, name: String, kind: EquationKind, ty: Ty, site: Site) -> EquationId {
        self.out.types.equations.push(ty);
        self.out.grammar.add_equation(name, kind, site)
    }

    fn warn_of_unused(&mut self) {
        let mut used = vec![false; self.notation.equations.len()];
        self.instances.keys().for_each(|(index, _)| used[*index] = true);
        for (equation, _) in self.notation.equations.iter().zip(used).filter(|(_, used)| !used) {
            let message = format!("no entry point uses `{}`", equation.name);
            self.diagnostics.push(Diagnostic::warning(equation.name.span(), message));
        }
        self.warn_of_unused_level_names();
    }
}
