//! Multiplies the regular operators out, so that each way through a term is a rule.
//!
//! ```text
//! A = "a" B? ("c" | "d")      A = "a" "c" + "a" "d" + "a" B "c" + "a" B "d"
//! ```
//!
//! That commits the parser to nothing before a term ends. Only what must happen earlier becomes an
//! equation of its own: a list, an action in mid-term, and a value that such an action looks at.

mod call;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Diagnostics, Site};
use crate::grammar::semantics::{Exits, Recipe, Semantics, Ty, Value};
use crate::grammar::{ActionId, EquationId, EquationKind, Grammar, LevelId, Rule, Symbol};
use crate::index::IdVec;
use crate::read::notation::{Binding, List, Mentions};
use crate::read::resolve::{Form, Item, Resolved, Stated, Term};

const MAX_WAYS: usize = 256;
const MAX_RULES: usize = 100_000;

pub(crate) fn flatten(
    resolved: Resolved,
    diagnostics: &mut Diagnostics,
) -> Option<(Grammar, Semantics)> {
    let Resolved { grammar, types, right_sides, entries, aliases } = resolved;
    let contexts = grammar.equations.map(|_| Vec::new());
    let semantics = Semantics {
        types,
        contexts,
        recipes: IdVec::default(),
        actions: IdVec::default(),
        aliases,
        lexicon: None,
    };
    let mut flattener = Flattener {
        grammar,
        semantics,
        parts: FxHashMap::default(),
        actions: FxHashMap::default(),
    };
    for (equation, terms) in &right_sides {
        terms.iter().for_each(|term| flattener.add_term(*equation, term, &Way::default()));
        if flattener.is_full() {
            let message = format!("this multiplies out to more than {MAX_RULES} rules");
            diagnostics
                .push(Diagnostic::error(flattener.grammar.equations[*equation].site, message));
            return None;
        }
    }
    let Flattener { mut grammar, mut semantics, .. } = flattener;
    for entry in entries {
        grammar.add_entry(entry);
        semantics.types.equations.push(semantics.types.equations[entry].clone());
        semantics.contexts.push(Vec::new());
        semantics.recipes.push(Recipe::Value(Value::At(0)));
    }
    Some((grammar, semantics))
}

struct Flattener {
    grammar: Grammar,
    semantics: Semantics,
    /// Equal parts share an equation, or terms that begin with them would conflict.
    parts: FxHashMap<String, EquationId>,
    actions: FxHashMap<String, ActionId>,
}

/// One way through a term, so far.
#[derive(Clone, Default)]
struct Way {
    /// The context, then the rule's own symbols.
    symbols: Vec<Symbol>,
    context: usize,
    /// Where the innermost term begins.
    term_start: usize,
    scope: Vec<Bound>,
    /// The level given with `@`.
    stated: Option<Stated>,
    /// The level of the term that this equation is the end of.
    inherited: Option<LevelId>,
}

#[derive(Clone)]
struct Bound {
    name: String,
    binding: Binding,
    ty: Ty,
    value: Value,
    positions: Range<usize>,
    /// Whether an action has used it before the term's last.
    is_lent: bool,
}

/// A piece of a term that is to be an equation.
struct Part<'a> {
    kind: EquationKind,
    key: &'a str,
    free: &'a Mentions,
    ty: &'a Ty,
    site: Site,
    /// Whether it needs the level of the term that it ends.
    inherits: bool,
    /// Whether it needs to know where the term began.
    spans_term: bool,
}

impl Way {
    fn level(&self, grammar: &Grammar) -> Option<LevelId> {
        let last_token =
            self.symbols[self.context..].iter().rev().find_map(|symbol| symbol.token());
        let implied = last_token.map_or(self.inherited, |token| grammar.tokens[token].level);
        self.stated.map_or(implied, |Stated(level)| level)
    }

    fn then(mut self, symbol: Symbol) -> (Self, Value) {
        self.symbols.push(symbol);
        let value = Value::At(self.symbols.len() - 1);
        (self, value)
    }

    /// The bindings that `mentions` can mean.
    fn visible<'a>(&'a self, mentions: &'a Mentions) -> impl Iterator<Item = &'a Bound> {
        self.scope.iter().enumerate().filter_map(|(index, bound)| {
            let is_shadowed = self.scope[index + 1..].iter().any(|later| later.name == bound.name);
            (mentions.contains(&bound.name) && !is_shadowed).then_some(bound)
        })
    }
}

impl Flattener {
    fn is_full(&self) -> bool {
        self.grammar.rules.len() > MAX_RULES
    }

    fn add_term(&mut self, equation: EquationId, term: &Term, start: &Way) {
        for (way, value) in self.ways_through(term, start.clone(), true) {
            let recipe = match &term.action {
                Some(action) => Recipe::Call(self.call(action, &way, start.scope.len())),
                None => Recipe::Value(value),
            };
            self.add_rule(equation, &way, recipe, term.site);
        }
    }

    fn add_rule(&mut self, equation: EquationId, way: &Way, recipe: Recipe, site: Site) {
        let action = match &recipe {
            Recipe::Call(call) => Some(call.action),
            Recipe::Value(_) => None,
        };
        let (symbols, level) = (way.symbols[way.context..].to_vec(), way.level(&self.grammar));
        self.grammar.add_rule(Rule { equation, symbols, level, action, site });
        self.semantics.recipes.push(recipe);
    }

    /// The ways through the items of `term`, with its bindings still in scope.
    fn ways_through(&mut self, term: &Term, mut start: Way, at_end: bool) -> Vec<(Way, Value)> {
        start.term_start = start.symbols.len();
        start.stated = term.level.or(start.stated);
        let mut ways = vec![(start, Vec::new())];
        for (index, item) in term.items.iter().enumerate() {
            let later = &term.items[index + 1..];
            let name = item.name();
            let is_lent = name
                .as_ref()
                .is_some_and(|name| later.iter().any(|it| it.free.values.contains(name)));
            let at_end = at_end && later.is_empty();
            let whole = is_lent && !is_one_symbol(item) || ways.len() * count_ways(item) > MAX_WAYS;
            let mut longer = Vec::new();
            for (way, givers) in ways {
                let from = way.symbols.len();
                let through = if whole {
                    vec![self.whole(item, way, at_end)]
                } else {
                    self.item(item, way, at_end)
                };
                for (mut way, value) in through {
                    let mut givers = givers.clone();
                    givers.extend(item.gives.then(|| value.clone()));
                    if let (Some(name), Some(binding)) = (name.clone(), item.binding.clone()) {
                        let is_lent = later.iter().any(|it| it.free.contains(&name));
                        let (ty, positions) = (item.ty.clone(), from..way.symbols.len());
                        way.scope.push(Bound { name, binding, ty, value, positions, is_lent });
                    }
                    longer.push((way, givers));
                }
            }
            ways = longer;
        }
        let product = |mut values: Vec<Value>| {
            if values.len() == 1 { values.remove(0) } else { Value::Tuple(values) }
        };
        ways.into_iter().map(|(way, givers)| (way, product(givers))).collect()
    }

    fn item(&mut self, item: &Item, way: Way, at_end: bool) -> Vec<(Way, Value)> {
        match &item.form {
            Form::Symbol(symbol) => vec![way.then(*symbol)],
            Form::Group(terms) => {
                terms.iter().flat_map(|term| self.alternative(term, &way, at_end)).collect()
            }
            Form::Optional(inner) => {
                let present = self.item(inner, way.clone(), at_end).into_iter();
                let present = present.map(|(way, value)| (way, Value::Some(Box::new(value))));
                [(way, Value::None)].into_iter().chain(present).collect()
            }
            Form::List(list) => {
                let mut ways =
                    Vec::from_iter(list.may_be_empty.then(|| (way.clone(), Value::EmptyList)));
                let (way, value) = self.list(item, list, way, at_end);
                ways.push((way.clone(), value.clone()));
                if let Some(separator) = list.separator.as_ref().filter(|_| list.trailing) {
                    let ended = self.item(separator, way, at_end).into_iter();
                    ways.extend(ended.map(|(way, _)| (way, value.clone())));
                }
                ways
            }
            Form::Action(action) => {
                // To look back parts equal actions, and so can make conflicts. One that only might
                // fail does not: its error is reported where it stands.
                let spans_term = action.code.spans_term || action.code.exits == Exits::WithError;
                let part = Part { kind: EquationKind::Marker, spans_term, ..Part::of(item) };
                vec![self.part(&part, way, |this, equation, start| {
                    let call = this.call(action, start, start.scope.len());
                    this.grammar.equations[equation].name = format!("y{}", call.action);
                    this.add_rule(equation, start, Recipe::Call(call), item.site);
                })]
            }
        }
    }

    /// One term of a group.
    fn alternative(&mut self, term: &Term, way: &Way, at_end: bool) -> Vec<(Way, Value)> {
        let Some(action) = &term.action else {
            let mut ways = self.ways_through(term, way.clone(), at_end);
            for (after, _) in &mut ways {
                after.scope.truncate(way.scope.len());
                after.term_start = way.term_start;
            }
            return ways;
        };
        let part = Part {
            kind: EquationKind::Group,
            key: &term.key(),
            free: &term.free(),
            ty: &action.ty,
            site: term.site,
            inherits: at_end && term.items.iter().all(may_lack_tokens),
            spans_term: false,
        };
        vec![self.part(&part, way.clone(), |this, equation, start| {
            this.add_term(equation, term, start);
            let action = this.grammar.rules.last().and_then(|rule| rule.action);
            let action = action.map(|action| format!(" y{action}")).unwrap_or_default();
            this.grammar.equations[equation].name =
                format!("({}{action})", term.show(&this.grammar));
        })]
    }

    /// `L = X + L S X`
    fn list(&mut self, item: &Item, list: &List<Item>, way: Way, at_end: bool) -> (Way, Value) {
        let inherits = at_end && may_lack_tokens(&list.item);
        let part = Part { kind: EquationKind::List, key: &list.key(), inherits, ..Part::of(item) };
        self.part(&part, way, |this, equation, start| {
            this.grammar.equations[equation].name = list.show(&this.grammar, false, false);
            let mut heads = vec![(start.clone(), Value::EmptyList)];
            let (after_list, so_far) = start.clone().then(Symbol::Equation(equation));
            match &list.separator {
                Some(separator) => {
                    let separated = this.item(separator, after_list, false).into_iter();
                    heads.extend(separated.map(|(way, _)| (way, so_far.clone())));
                }
                None => heads.push((after_list, so_far)),
            }
            for (head, so_far) in heads {
                for (way, value) in this.item(&list.item, head, true) {
                    let longer = Value::Append(Box::new(so_far.clone()), Box::new(value));
                    this.add_rule(equation, &way, Recipe::Value(longer), item.site);
                }
            }
        })
    }

    /// An item as one symbol.
    fn whole(&mut self, item: &Item, way: Way, at_end: bool) -> (Way, Value) {
        let part = Part { inherits: at_end && may_lack_tokens(item), ..Part::of(item) };
        self.part(&part, way, |this, equation, start| {
            this.grammar.equations[equation].name = item.show(&this.grammar);
            for (way, value) in this.item(item, start.clone(), true) {
                this.add_rule(equation, &way, Recipe::Value(value), item.site);
            }
        })
    }

    /// Extends `way` by the equation for `part`. If that is new, `define` names it and adds its rules.
    fn part(
        &mut self,
        part: &Part,
        way: Way,
        define: impl FnOnce(&mut Self, EquationId, &Way),
    ) -> (Way, Value) {
        let mut scope: Vec<_> = way.visible(part.free).cloned().collect();
        let term_start = if part.spans_term { way.term_start } else { way.symbols.len() };
        let from = scope.iter().map(|bound| bound.positions.start).fold(term_start, usize::min);
        scope
            .iter_mut()
            .for_each(|it| it.positions = it.positions.start - from..it.positions.end - from);
        let start = Way {
            symbols: way.symbols[from..].to_vec(),
            context: way.symbols.len() - from,
            term_start: term_start - from,
            scope,
            stated: None,
            inherited: way.level(&self.grammar).filter(|_| part.inherits),
        };
        let bindings: Vec<_> = start.scope.iter().map(|it| (&it.name, &it.positions)).collect();
        let key = format!(
            "{:?} {}",
            (part.kind, &start.symbols, start.term_start, start.inherited, bindings),
            part.key
        );
        let equation = self.parts.get(&key).copied().unwrap_or_else(|| {
            let equation = self.grammar.add_equation(String::new(), part.kind, part.site);
            self.semantics.types.equations.push(part.ty.clone());
            self.semantics.contexts.push(start.symbols.clone());
            self.parts.insert(key, equation);
            if !self.is_full() {
                define(self, equation, &start);
            }
            equation
        });
        way.then(Symbol::Equation(equation))
    }
}

impl<'a> Part<'a> {
    fn of(item: &'a Item) -> Self {
        let Item { key, free, ty, site, .. } = item;
        Self {
            kind: EquationKind::Group,
            key,
            free,
            ty,
            site: *site,
            inherits: false,
            spans_term: false,
        }
    }
}

fn is_one_symbol(item: &Item) -> bool {
    match &item.form {
        Form::Symbol(_) | Form::Action(_) => true,
        Form::List(list) => !list.may_be_empty && !list.trailing,
        Form::Group(_) | Form::Optional(_) => false,
    }
}

fn may_lack_tokens(item: &Item) -> bool {
    match &item.form {
        Form::Symbol(symbol) => symbol.token().is_none(),
        Form::Group(terms) => {
            terms.iter().any(|it| it.action.is_some() || it.items.iter().all(may_lack_tokens))
        }
        Form::Optional(_) | Form::List(_) | Form::Action(_) => true,
    }
}

fn count_ways(item: &Item) -> usize {
    let through = |term: &Term| match term.action {
        Some(_) => 1,
        None => term.items.iter().fold(1, |ways, item| (ways * count_ways(item)).min(MAX_WAYS)),
    };
    match &item.form {
        Form::Symbol(_) | Form::Action(_) => 1,
        Form::Group(terms) => terms.iter().map(through).sum(),
        Form::Optional(inner) => 1 + count_ways(inner),
        Form::List(list) => {
            let ended = list.separator.as_deref().filter(|_| list.trailing).map_or(0, count_ways);
            1 + usize::from(list.may_be_empty) + ended
        }
    }
}
