//! Resolves a right side, and decides which items give each term its value.

use quote::ToTokens;
use syn::{Type, ext::IdentExt};

use super::tree::Worth;
use super::{Action, Form, Item, Resolver, Stated, Term, delay::delay, types::infer};
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::semantics::{Exits, Ty};
use crate::grammar::{EquationId, Spelling, Symbol, TokenId};
use crate::read::notation::{self, Code, List};

/// What the surroundings ask of an item's value.
#[derive(Clone, Copy)]
enum Wanted<'a> {
    /// It may well be dropped.
    Perhaps,
    Surely,
    As(&'a Ty),
}

/// A term, and what is known of its type.
struct Typed {
    term: Term,
    ty: Ty,
    worth: Worth,
    /// Whether `as` gave the type.
    is_stated: bool,
}

impl Resolver<'_> {
    pub(super) fn right_side(
        &mut self,
        equation: EquationId,
        terms: &[notation::Term],
    ) -> Vec<Term> {
        let ty = self.out.types.equations[equation].clone();
        let wanted = if ty.is_unit() { Wanted::Perhaps } else { Wanted::As(&ty) };
        let mut resolved = Vec::new();
        for term in terms {
            let Typed { mut term, ty: found, .. } = self.term(term, wanted);
            match &mut term.action {
                Some(action) => action.ty = ty.clone(),
                None if found.is_unit() && !ty.is_unit() && !self.diagnostics.has_errors() => {
                    let name = &self.out.grammar.equations[equation].name;
                    let message = format!("this term has no value, but `{name}` has a type");
                    let help = "end the term with an action that gives one";
                    self.diagnostics.push(Diagnostic::error(term.site, message).help(help));
                }
                None => {}
            }
            resolved.push(term);
        }
        delay(&mut resolved);
        resolved
    }

    fn term(&mut self, term: &notation::Term, wanted: Wanted) -> Typed {
        let (last_action, written) = match term.items.split_last() {
            Some((
                notation::Item { binding: None, form: notation::Form::Action(code, ty), site },
                before,
            )) => (Some((code, ty, *site)), before),
            _ => (None, &term.items[..]),
        };
        // The last item speaks for the term if it is all there is, or ends in actions itself.
        let speaker = written
            .last()
            .filter(|last| last_action.is_none() && (written.len() == 1 || ends_in_actions(last)));
        let outer_scope = self.scope.len();
        let mut items = Vec::new();
        for (index, item) in written.iter().enumerate() {
            let speaks = speaker.is_some() && index + 1 == written.len();
            items.push(self.bound_item(
                item,
                if speaks { wanted } else { Wanted::Perhaps },
                outer_scope,
            ));
        }
        let level = term.level.as_ref().map(|name| Stated(self.level(name)));
        let mut typed = match last_action {
            Some((code, ty, site)) => {
                let stated = ty.as_deref().map(|ty| self.stated(ty));
                let is_stated = stated.is_some();
                let (action, worth) =
                    self.action(code, stated.or_else(|| infer(code, &items)), site);
                let ty = action.ty.clone();
                Typed {
                    term: Term { items, action: Some(action), level, site: term.site },
                    ty,
                    worth,
                    is_stated,
                }
            }
            None => {
                let worth = choose_givers(&mut items, speaker.is_some());
                let ty = Ty::product(
                    &items.iter().filter(|it| it.gives).map(|it| &it.ty).collect::<Vec<_>>(),
                );
                Typed {
                    term: Term { items, action: None, level, site: term.site },
                    ty,
                    worth,
                    is_stated: false,
                }
            }
        };
        self.scope.truncate(outer_scope);
        if let (Worth::Unknown(site), None, Wanted::As(_)) =
            (typed.worth, &typed.term.action, wanted)
        {
            self.ask_for_type(site);
            typed.worth = Worth::Valued;
        }
        typed
    }

    fn bound_item(&mut self, item: &notation::Item, wanted: Wanted, term_scope: usize) -> Item {
        let Some(binding) = &item.binding else { return self.item(item, wanted) };
        let resolved = Item { binding: Some(binding.clone()), ..self.item(item, Wanted::Surely) };
        if let Worth::Unknown(site) = resolved.worth {
            self.ask_for_type(site);
        }
        let name = binding.name.unraw().to_string();
        if self.scope[term_scope..].contains(&name) {
            self.error(binding.name.span(), format!("`{name}` is bound twice in this term"));
        } else if self
            .notation
            .context
            .as_ref()
            .is_some_and(|(context, _)| *context == binding.name)
        {
            self.error(binding.name.span(), format!("`{name}` is the name of the context"));
        }
        self.scope.push(name);
        resolved
    }

    fn ask_for_type(&mut self, action: Site) {
        let error = Diagnostic::error(action, "the value of this action is used, but has no type");
        self.diagnostics.push(error.help("write `{ code } as Type`"));
    }

    fn item(&mut self, item: &notation::Item, wanted: Wanted) -> Item {
        let site = item.site;
        let inside = if matches!(wanted, Wanted::Perhaps) { wanted } else { Wanted::Surely };
        match &item.form {
            notation::Form::Quoted(text) => {
                let symbol = self.quoted(text, site);
                self.symbol(symbol, site)
            }
            notation::Form::Named(name, arguments) => {
                // An argument is read where the parameter stands, so it sees no bindings.
                let scope = std::mem::take(&mut self.scope);
                let mut symbols = Vec::new();
                for argument in arguments {
                    let argument = self.item(argument, Wanted::Perhaps);
                    symbols.push(self.argument(argument));
                }
                self.scope = scope;
                let symbol = self.named(name, symbols, site);
                self.symbol(symbol, site)
            }
            notation::Form::Group(terms) => self.group(terms, wanted, site),
            notation::Form::Optional(inner) => {
                let inner = self.item(inner, inside);
                let (ty, worth) = (inner.ty.option(), inner.worth);
                Item::new(Form::Optional(Box::new(inner)), ty, worth, site)
            }
            notation::Form::List(list) => {
                let item = Box::new(self.item(&list.item, inside));
                let separator =
                    list.separator.as_ref().map(|it| Box::new(self.item(it, Wanted::Perhaps)));
                let (ty, worth) = (item.ty.list(), item.worth);
                let list = List {
                    item,
                    separator,
                    may_be_empty: list.may_be_empty,
                    trailing: list.trailing,
                };
                Item::new(Form::List(list), ty, worth, site)
            }
            notation::Form::Action(code, ty) => {
                let (action, worth) =
                    self.action(code, ty.as_deref().map(|ty| self.stated(ty)), site);
                let ty = action.ty.clone();
                Item::new(Form::Action(action), ty, worth, site)
            }
        }
    }

    /// A name that has been reported as wrong goes on as the end marker.
    fn symbol(&self, symbol: Option<Symbol>, site: Site) -> Item {
        let symbol = symbol.unwrap_or(Symbol::Token(TokenId::END));
        let ty = self.out.types[symbol].clone();
        let is_punctuation = symbol.token().is_some_and(|token| {
            token == TokenId::ERROR
                || matches!(self.out.grammar.tokens[token].spelling, Spelling::Quoted(_))
        });
        let worth = if is_punctuation || ty.is_unit() { Worth::Slight } else { Worth::Valued };
        Item::new(Form::Symbol(symbol), ty, worth, site)
    }

    fn stated(&self, ty: &Type) -> Ty {
        Ty::new(self.substitute(ty.to_token_stream(), &self.parameters))
    }

    fn action(&mut self, code: &Code, ty: Option<Ty>, site: Site) -> (Action, Worth) {
        for name in &code.spanned {
            if !self.scope.contains(&name.unraw().to_string()) {
                self.error(name.span(), format!("nothing before this action is bound to `{name}`"));
            }
        }
        let worth = match &ty {
            None => Worth::Unknown(site),
            Some(ty) if ty.is_unit() => Worth::Slight,
            Some(_) => Worth::Valued,
        };
        let mut code = code.clone();
        if !self.has_error_type {
            code.exits = Exits::Never;
        }
        (Action { code, ty: ty.unwrap_or_else(Ty::unit), delay: 0 }, worth)
    }

    /// All the terms of a group have one type: that of the term which says most about it.
    fn group(&mut self, terms: &[notation::Term], wanted: Wanted, site: Site) -> Item {
        let typed: Vec<_> = terms.iter().map(|term| self.term(term, wanted)).collect();
        let authority = |it: &&Typed| match (it.worth, &it.term.action) {
            _ if it.is_stated => 0,
            (Worth::Valued, Some(_)) => 1,
            (Worth::Valued, None) if !matches!(wanted, Wanted::Perhaps) => 2,
            (Worth::Unknown(_), _) => 3,
            (Worth::Valued, None) => 4,
            (Worth::Slight, _) => 5,
        };
        let model = typed.iter().min_by_key(authority).expect("a sum has a term");
        let (ty, worth) = match (wanted, model.worth) {
            (Wanted::As(ty), Worth::Unknown(_)) => (ty.clone(), Worth::Valued),
            _ => (model.ty.clone(), model.worth),
        };
        let mut terms: Vec<_> = typed.into_iter().map(|typed| typed.term).collect();
        terms
            .iter_mut()
            .filter_map(|term| term.action.as_mut())
            .for_each(|action| action.ty = ty.clone());
        delay(&mut terms);
        Item::new(Form::Group(terms), ty, worth, site)
    }
}

/// Whether `item` is an unbound group whose terms all end in an action.
fn ends_in_actions(item: &notation::Item) -> bool {
    let ends = |last: &notation::Item| {
        matches!(last, notation::Item { binding: None, form: notation::Form::Action(..), .. })
            || ends_in_actions(last)
    };
    let notation::Item { binding: None, form: notation::Form::Group(terms), .. } = item else {
        return false;
    };
    terms.iter().all(|term| term.items.last().is_some_and(ends))
}

/// Marks the items that make the value of a term with no last action.
fn choose_givers(items: &mut [Item], last_speaks: bool) -> Worth {
    let count = items.len();
    if let Some(last) = items.last_mut()
        && last_speaks
        && (count == 1 || matches!(last.worth, Worth::Valued))
    {
        last.gives = true;
        return if last.binding.is_some() { Worth::Valued } else { last.worth };
    }
    let binds = items.iter().any(|item| item.binding.is_some());
    for item in items.iter_mut() {
        item.gives =
            if binds { item.binding.is_some() } else { matches!(item.worth, Worth::Valued) };
    }
    if items.iter().any(|item| item.gives) { Worth::Valued } else { Worth::Slight }
}
