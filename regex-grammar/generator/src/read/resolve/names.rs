//! What each name means.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use rustc_hash::{FxHashMap, FxHashSet};
use syn::ext::IdentExt;

use super::Resolver;
use crate::diagnostic::{Diagnostic, Site, nearest};
use crate::grammar::lexicon::Input;
use crate::grammar::semantics::Ty;
use crate::grammar::{Level, LevelId, Spelling, Symbol, Token, TokenId};
use crate::read::notation::{Name, TokenForm};

#[derive(Default)]
pub(super) struct Names {
    meanings: FxHashMap<Spelling, Meaning>,
    levels: FxHashMap<Spelling, LevelId>,
    /// Those that stand after an `@`.
    used_levels: FxHashSet<Spelling>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Token(TokenId),
    /// By its place in the notation.
    Equation(usize),
}

impl Resolver<'_> {
    pub(super) fn declare(&mut self) {
        let notation = self.notation;
        for level in &notation.levels {
            let members = level.members.iter().map(|name| name.spelling.clone()).collect();
            let declared = Level { associativity: level.associativity, members, site: level.site };
            let id = self.out.grammar.levels.push(declared);
            for Name { spelling, site } in &level.members {
                if self.names.levels.insert(spelling.clone(), id).is_some() {
                    self.error(*site, format!("`{spelling}` already has a level"));
                }
            }
        }
        let error = Spelling::Named("error".to_owned());
        self.out.grammar.tokens[TokenId::ERROR].level = self.names.levels.get(&error).copied();
        self.out.types.tokens[TokenId::ERROR] = Ty::new(quote!(__rt::ParseError));
        self.names.meanings.insert(error, Meaning::Token(TokenId::ERROR));

        for token in &notation.tokens {
            let ty = match &token.form {
                TokenForm::Own { value: Some(value), .. } => Ty::new(value.0.to_token_stream()),
                TokenForm::Own { value: None, .. } => Ty::unit(),
                _ if notation.token_type.is_some() => {
                    self.error(token.name.site, "with `tokens`, every token is declared inside it");
                    Ty::unit()
                }
                TokenForm::Abstract | TokenForm::Regex { .. } => self.text_type(),
            };
            self.add_token(token.name.clone(), ty);
        }
        for word in notation.about_lexer.iter().filter(|_| notation.token_type.is_some()) {
            let message =
                format!("with `tokens`, no lexer is generated, so `{word}` has no effect");
            let error = Diagnostic::error(word.span(), message);
            self.diagnostics.push(match word == "skip" {
                true => error.help("write `skip pattern,` inside `tokens`"),
                false => error,
            });
        }
        for (index, equation) in notation.equations.iter().enumerate() {
            let spelling = Spelling::Named(equation.name.unraw().to_string());
            self.define(spelling, Meaning::Equation(index), equation.name.span().into());
            for (place, parameter) in equation.parameters.iter().enumerate() {
                if equation.parameters[..place].contains(parameter) {
                    self.error(parameter.span(), format!("`{parameter}` is already a parameter"));
                }
            }
        }
    }

    fn add_token(&mut self, Name { spelling, site }: Name, ty: Ty) -> TokenId {
        let level = self.names.levels.get(&spelling).copied();
        let id = self.out.grammar.tokens.push(Token { spelling: spelling.clone(), level, site });
        self.out.types.tokens.push(ty);
        self.define(spelling, Meaning::Token(id), site);
        id
    }

    fn define(&mut self, spelling: Spelling, meaning: Meaning, site: Site) {
        let error = Diagnostic::error(site, format!("`{spelling}` is defined twice"));
        let error = match (self.names.meanings.get(&spelling), meaning) {
            (None, _) => {
                self.names.meanings.insert(spelling, meaning);
                return;
            }
            (Some(Meaning::Token(TokenId::ERROR)), _) => {
                Diagnostic::error(site, "the name `error` is taken by the symbol for recovery")
            }
            (Some(Meaning::Equation(_)), Meaning::Equation(_)) => {
                error.help("join the two right sides with `|`")
            }
            (Some(_), _) => error,
        };
        self.diagnostics.push(error);
    }

    pub(super) fn quoted(&mut self, text: &str, site: Site) -> Option<Symbol> {
        let spelling = Spelling::Quoted(text.to_owned());
        if let Some(&Meaning::Token(token)) = self.names.meanings.get(&spelling) {
            return Some(Symbol::Token(token));
        }
        if self.notation.token_type.is_some() {
            let help = format!("add `{spelling} = pattern,` there");
            let message = format!("`{spelling}` is not listed in `tokens`");
            self.diagnostics.push(Diagnostic::error(site, message).help(help));
            return None;
        }
        if text.is_empty() {
            self.error(site, "a token cannot be empty; the empty word is written `1`");
            return None;
        }
        Some(Symbol::Token(self.add_token(Name { spelling, site }, self.text_type())))
    }

    pub(super) fn named(
        &mut self,
        name: &Ident,
        arguments: Vec<Symbol>,
        site: Site,
    ) -> Option<Symbol> {
        let text = name.to_string();
        let parameter = self.parameters.iter().find(|(parameter, _)| *parameter == text);
        let wanted = match (parameter, self.names.meanings.get(&Spelling::Named(text.clone()))) {
            (Some(&(_, symbol)), _) if arguments.is_empty() => return Some(symbol),
            (None, Some(&Meaning::Token(id))) if arguments.is_empty() => {
                return Some(Symbol::Token(id));
            }
            (Some(_), _) | (None, Some(Meaning::Token(_))) => 0,
            (None, Some(&Meaning::Equation(index))) => {
                let wanted = self.notation.equations[index].parameters.len();
                if wanted == arguments.len() {
                    return self.instance(index, arguments, site).map(Symbol::Equation);
                }
                wanted
            }
            (None, None) => {
                self.diagnostics.push(self.unknown(&text, name.span().into()));
                return None;
            }
        };
        let plural = if wanted == 1 { "" } else { "s" };
        self.error(
            site,
            format!("`{name}` takes {wanted} argument{plural}, not {}", arguments.len()),
        );
        None
    }

    fn unknown(&self, name: &str, site: Site) -> Diagnostic {
        let error = Diagnostic::error(site, format!("no token or equation is named `{name}`"));
        let named = self.names.meanings.keys().filter(|it| matches!(it, Spelling::Named(_)));
        let parameters = self.parameters.iter().map(|(name, _)| name.as_str());
        if self.names.meanings.contains_key(&Spelling::Quoted(name.to_owned())) {
            return error.help(format!("did you mean `{name:?}`?"));
        }
        match nearest(name, named.map(Spelling::text).chain(parameters)) {
            Some(other) => error.help(format!("did you mean `{other}`?")),
            None => error,
        }
    }

    /// The level that `@name` refers to. A parameter stands for its token.
    pub(super) fn level(&mut self, Name { spelling, site }: &Name) -> Option<LevelId> {
        let is_named = |(name, _): &&(String, Symbol)| Spelling::Named(name.clone()) == *spelling;
        let token = self.parameters.iter().find(is_named).and_then(|(_, symbol)| symbol.token());
        let spelling = token.map_or(spelling, |token| &self.out.grammar.tokens[token].spelling);
        self.names.used_levels.insert(spelling.clone());
        let level = self.names.levels.get(spelling).copied();
        if level.is_none() && *spelling != Spelling::Named("_".to_owned()) {
            let known: Vec<_> = self.names.levels.keys().map(Spelling::to_string).collect();
            let help = match nearest(&spelling.to_string(), known.iter().map(String::as_str)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("name it in a precedence line, such as `left {spelling};`"),
            };
            self.diagnostics
                .push(Diagnostic::error(*site, format!("`{spelling}` has no level")).help(help));
        }
        level
    }

    pub(super) fn warn_of_unused_level_names(&mut self) {
        for Name { spelling, site } in self.notation.levels.iter().flat_map(|level| &level.members)
        {
            let is_token = matches!(self.names.meanings.get(spelling), Some(Meaning::Token(_)));
            if !is_token && !self.names.used_levels.contains(spelling) {
                let message = format!("`{spelling}` is not a token, and no term has `@{spelling}`");
                self.diagnostics.push(Diagnostic::warning(*site, message));
            }
        }
    }

    fn text_type(&self) -> Ty {
        match self.notation.input {
            Input::Text => Ty::new(quote!(&'input str)),
            Input::Bytes => Ty::new(quote!(&'input [u8])),
        }
    }
}
