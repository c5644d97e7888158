//! Writes a compiled file, from what the commands of a program come to.

mod code;
mod names;
mod paths;

use std::collections::BTreeSet;
use std::fmt::Write;

use self::names::Names;
use super::spelling::quote;
use super::{MAGIC, VERSION};
use crate::action::{Declaration, Namespace};
use crate::body::{Body, Definition, Local};
use crate::source::{Excerpt, Site};
use crate::symbols::{FunctionId, Heritage, Origin, Space, Symbols, VariableId};
use crate::types::Type;

/// What the numbers in byte code stand for.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub symbols: &'a Symbols,
    pub namespace: &'a dyn Namespace,
}

/// A compiled file so far. Its types come first, but are written last, when all have their members.
#[derive(Default)]
pub struct Writer {
    items: String,
    names: Names,
    /// The files that are open, outermost first.
    sources: Vec<Box<str>>,
    /// What the file has declared.
    globals: BTreeSet<VariableId>,
    functions: BTreeSet<FunctionId>,
}

/// One item, while it is written. Whatever it must declare first goes straight to the file.
struct Item<'a> {
    file: &'a mut Writer,
    context: Context<'a>,
    text: String,
    /// The last position that has been written.
    site: Option<Site>,
    /// Whether each call states its type.
    is_explicit: bool,
}

impl Writer {
    fn item<'a>(&'a mut self, context: Context<'a>, keyword: &str) -> Item<'a> {
        Item { file: self, context, text: keyword.into(), site: None, is_explicit: false }
    }

    pub fn enter(&mut self, source: &str, included_at: Option<&Site>) {
        let position = included_at.map(|it| format!("@{}:{} ", it.line(), it.column()));
        _ = writeln!(
            self.items,
            "source {}{} {{",
            position.unwrap_or_default(),
            quote(source.as_bytes())
        );
        self.sources.push(source.into());
    }

    pub fn leave(&mut self) {
        self.items += "}\n";
        self.sources.pop();
    }

    pub fn log(&mut self, path: Option<&[u8]>, site: Site, context: Context<'_>) {
        let mut item = self.item(context, "log ");
        item.position(site);
        item.text += &path.map(quote).unwrap_or_default();
        item.finish();
    }

    pub fn logged(&mut self, line: &[u8]) {
        _ = writeln!(self.items, "logged {}", quote(line));
    }

    pub fn quit(&mut self) {
        self.items += "quit\n";
    }

    pub fn declare(&mut self, declaration: &Declaration, context: Context<'_>) {
        match *declaration {
            Declaration::Global(variable, _) => self.mention_global(variable, context),
            Declaration::PerThread(variable, heritage) => {
                self.global(variable, Some(heritage), context)
            }
            Declaration::Function(function, _) => self.mention_function(function, context),
            Declaration::Tag(ty) | Declaration::Members(ty, _) => _ = self.names.ty(ty, context),
        }
    }

    fn mention_global(&mut self, variable: VariableId, context: Context<'_>) {
        let is_given =
            variable.is_predefined() || context.symbols[variable].space == Space::Signals;
        if !is_given && !self.globals.contains(&variable) {
            self.global(variable, None, context);
        }
    }

    fn global(&mut self, variable: VariableId, heritage: Option<Heritage>, context: Context<'_>) {
        let Some(global) = &context.symbols[variable].global else { return };
        self.globals.insert(variable);
        let (keyword, site) = match &global.origin {
            Origin::Predefined => ("global ", None),
            Origin::Declared(site) => ("global ", Some(site.clone())),
            Origin::Used(site) => ("implicit ", Some(site.clone())),
        };
        let mut item = self.item(context, keyword);
        site.into_iter().for_each(|site| item.position(site));
        item.field(variable, global.ty);
        item.text += match heritage {
            Some(Heritage::Copied) => " copied",
            Some(Heritage::Fresh) => " fresh",
            None => "",
        };
        item.finish();
    }

    fn mention_function(&mut self, function: FunctionId, context: Context<'_>) {
        if let Some(signature) = context.namespace.signature(function)
            && self.functions.insert(function)
        {
            let (name, signature) =
                (self.names.function(function, context), self.names.signature(&signature, context));
            _ = writeln!(self.items, "declare {name}{signature}");
        }
    }

    /// A `revision` is a function that has been translated again, with calls that nothing has checked.
    pub fn define(&mut self, definition: &Definition, is_revision: bool, context: Context<'_>) {
        let Definition { function, signature, body, excerpt, .. } = definition;
        self.functions.insert(*function);
        let keyword = format!("define {}", self.names.function(*function, context));
        let mut item = Item { is_explicit: is_revision, ..self.item(context, &keyword) };
        item.locals(definition.parameters(), signature.gathers, excerpt);
        item.annotate(signature.returns);
        if definition.has_captures {
            let captures = body.captures().into_values().map(|ty| item.file.names.ty(ty, context));
            let captures = Vec::from_iter(captures).join(", ");
            _ = write!(item.text, " captures ({captures})");
        }
        if !definition.autos().is_empty() {
            item.text += " auto ";
            item.locals(definition.autos(), false, excerpt);
        }
        item.code(body, excerpt);
        item.finish();
    }

    pub fn run(&mut self, body: &Body, excerpt: &Excerpt, context: Context<'_>) {
        let mut item = self.item(context, "command");
        item.code(body, excerpt);
        item.finish();
    }

    pub fn finish(mut self, context: Context<'_>) -> String {
        format!("{MAGIC} {VERSION}\n{}{}end\n", self.names.types(context), self.items)
    }
}

impl Item<'_> {
    /// Writes `site` unless it is in force. All positions of an item are in one file.
    fn position(&mut self, site: Site) {
        if self.site.as_ref().is_none_or(|last| *last != site && last.source() == site.source()) {
            _ = write!(self.text, "@{}:{} ", site.line(), site.column());
            self.site = Some(site);
        }
    }

    fn state_type(&mut self, ty: Type) {
        _ = write!(self.text, " as {}", self.file.names.ty(ty, self.context));
    }

    fn annotate(&mut self, ty: Type) {
        if ty != Type::NUMBER {
            self.state_type(ty);
        }
    }

    fn field(&mut self, variable: VariableId, ty: Type) {
        self.text += &self.file.names.variable(variable, self.context);
        self.annotate(ty);
    }

    fn locals(&mut self, locals: &[Local], gathers: bool, excerpt: &Excerpt) {
        self.text += "(";
        for (number, local) in (1..).zip(locals) {
            self.text += if number > 1 { ", " } else { "" };
            self.text += if gathers && number == locals.len() { "..." } else { "" };
            self.position(excerpt.site(local.span));
            self.field(local.variable, local.ty);
        }
        self.text += ")";
    }

    fn finish(self) {
        let Self { file, text, site, .. } = self;
        let elsewhere =
            site.filter(|it| file.sources.last().is_none_or(|own| **own != *it.source()));
        elsewhere.iter().for_each(|site| file.enter(site.source(), None));
        _ = writeln!(file.items, "{}", text.trim_end());
        elsewhere.iter().for_each(|_| file.leave());
    }
}
