//! Reads a whole compiled file, an item at a time, into the actions that carry it out.

use std::rc::Rc;
use std::sync::Arc;

use c_bc_syntax::{Complaint, Span};

use super::form::{Cause, Entry, Field, Function, Item, Position};
use super::link::{Checked, Linker, refuse};
use super::spelling::{ascii, count};
use super::verify::{Header, verify};
use super::{VERSION, grammar, version};
use crate::action::{Action, Declaration, Namespace};
use crate::body::{Definition, Local};
use crate::environment::Environment;
use crate::source::{self, Excerpt, Site};
use crate::symbols::{Global, Origin, Symbols};

/// A file that is sound, and fits the program.
pub struct Loaded {
    pub actions: Vec<Action>,
    /// What the spans of the actions refer to.
    pub excerpt: Excerpt,
}

/// Links and verifies the compiled file that is all of `excerpt`.
///
/// It declares as it goes, so the caller must take all that back, and then take the actions in turn.
pub fn load(
    excerpt: &Excerpt,
    symbols: &mut Symbols,
    namespace: &mut dyn Namespace,
    environment: &dyn Environment,
) -> Result<Loaded, Complaint> {
    let items = parse(excerpt.text())?;
    let excerpt = excerpt.with_origins(origins(&items)?);
    let mut linker = Linker::new(symbols, namespace, environment);
    items.iter().try_for_each(|item| take(item, &excerpt, &mut linker))?;
    Ok(Loaded { actions: linker.actions, excerpt })
}

fn parse(text: &[u8]) -> Checked<Vec<Item>> {
    let digits = version(text).unwrap_or_default();
    if count(digits) != Ok(VERSION) {
        let message = format!(
            "this file has version {} of the byte code, and this cbc reads version {VERSION}",
            ascii(digits)
        );
        let error = Complaint::error(Span::new(0, text.len()), message);
        return Err(error.with_help("use a later cbc, or compile the source again"));
    }
    grammar::file::parse_file(&mut Vec::new(), text).map_err(|error| {
        let last = text.trim_ascii_end().len();
        if error.is_unfinished() {
            Complaint::error(Span::new(last, last), "this compiled file is cut short")
                .with_help("a whole one ends with a line `end`")
        } else {
            Complaint::from(&error)
        }
    })
}

/// The place in the source that each stretch of the file stands for. One with no position stands for
/// itself.
fn origins(items: &[Item]) -> Checked<Vec<source::Origin>> {
    let (mut origins, mut sources) = (Vec::new(), Vec::<(Arc<str>, Span)>::new());
    for Item { entry, span, positions } in items {
        origins.push((span.start, None));
        for &Position { span, line, column } in positions {
            let Some((source, _)) = sources.last() else {
                return refuse(span, "a position needs a `source` around it, to name its file");
            };
            origins.push((span.start, Some(Site::new(source.clone(), line, column))));
        }
        match entry {
            Entry::Enter(name) => sources.push((String::from_utf8_lossy(name).into(), *span)),
            Entry::Leave if sources.pop().is_none() => {
                return refuse(*span, "this closes no `source`");
            }
            _ => {}
        }
    }
    sources.last().map_or(Ok(origins), |(_, span)| refuse(*span, "this `source` has no `}`"))
}

fn take(
    Item { entry, span, positions }: &Item,
    excerpt: &Excerpt,
    linker: &mut Linker<'_>,
) -> Checked {
    let position = positions.first().map(|it| it.span);
    match entry {
        Entry::Global(cause, field, heritage) => {
            let ((variable, ty), span) = (linker.field(field)?, field.name.span);
            let origin = match cause {
                Cause::Declaration => Origin::Declared(excerpt.site(span)),
                Cause::FirstUse => Origin::Used(excerpt.site(span)),
            };
            linker.declare_global(variable, Global { ty, origin }, span)?;
            heritage.iter().for_each(|&it| linker.declare(Declaration::PerThread(variable, it)));
        }
        Entry::Record(kind, tag, fields) => {
            let ty = linker.tagged(*kind, tag)?;
            fields.iter().try_for_each(|fields| linker.set_members(ty, fields, tag.span))?;
        }
        Entry::RecordType(name, kind, fields) => {
            let members = linker.members(fields)?;
            let ty = linker.symbols.types.nameless_record(*kind, members);
            linker.name_type(name, ty)?;
        }
        Entry::FunctionType(name, prototype) => {
            let signature = linker.prototype(prototype)?;
            let ty = linker.symbols.types.function_of(signature);
            linker.name_type(name, ty)?;
        }
        Entry::Declare(name, prototype) => {
            let signature = linker.prototype(prototype)?;
            let declaration = linker.function_declaration(name, signature)?;
            linker.declare(declaration);
        }
        Entry::Define(function) => define(function, excerpt.part(*span), linker)?,
        Entry::Command(lines) => {
            let body = verify(lines, None, excerpt.site(*span), linker)?;
            linker.actions.push(Action::Run(body));
        }
        Entry::Enter(name) => {
            let name = String::from_utf8_lossy(name).into();
            linker.actions.push(Action::Enter(name, position.map(|it| excerpt.site(it))));
        }
        Entry::Leave => linker.actions.push(Action::Leave),
        Entry::Log(path) => {
            linker.actions.push(Action::Log(path.clone(), position.unwrap_or(*span)))
        }
        Entry::Logged(line) => linker.actions.push(Action::Logged(line.clone())),
        Entry::Quit => linker.actions.push(Action::Quit),
    }
    Ok(())
}

fn define(written: &Function, excerpt: Excerpt, linker: &mut Linker<'_>) -> Checked {
    let Function { name, parameters, returns, captures, autos, lines } = written;
    let local = |field: &Field| {
        let (variable, ty) = linker.field(field)?;
        Ok(Local { variable, ty, span: field.name.span, copied: false, outer: None })
    };
    let locals = parameters.iter().map(|it| &it.inner).chain(autos).map(local);
    let locals: Vec<_> = locals.collect::<Checked<_>>()?;
    let types = locals[..parameters.len()].iter().map(|it| it.ty).collect();
    let signature = linker.signature(parameters, types, returns.as_ref())?;

    // Code that was verified earlier must have no way to call it without its captures.
    let (has_captures, function) = (!captures.is_empty(), linker.new_function(name));
    if has_captures && (name.private().is_none() || linker.namespace.signature(function).is_some())
    {
        return refuse(name.span, "a function with captures has a new name, such as `f'1`");
    }
    let declaration = linker.function_declaration(name, signature.clone())?;
    linker.namespace.declare(&declaration, linker.symbols);
    if has_captures {
        let types = captures.iter().map(|it| linker.value_type(it)).collect::<Checked<_>>()?;
        linker.captures.insert(function, types);
    }

    let header = Header { function, returns: signature.returns, locals: &locals };
    let body = verify(lines, Some(header), excerpt.site(name.span), linker)?;
    let auto_count = autos.len();
    let definition =
        Rc::new(Definition { function, signature, auto_count, has_captures, body, excerpt });
    linker.namespace.define(definition.clone());
    linker.actions.push(Action::Define(definition));
    Ok(())
}
