//! Definitions: of named functions, of function operands, and of computed arrays.

use std::mem;
use std::rc::Rc;

use c_bc_bytecode::{
    Body, Definition, FunctionId, Local, Meaning, Op, Signature, Space, Type, Use, VariableId,
};
use c_bc_syntax::{Span, Storage, Symbol, Text};
use foldhash::HashMap;

use super::builder::Builder;
use super::declarator::{Declared, Parameters};
use super::guess::{Outline, Place};
use super::operand::Form;
use super::{Command, Frame};
use crate::rules::Functions;
use crate::scopes::Status;

/// What messages call a function operand.
const NAMELESS: &str = "define";
/// What they call the function of a thread.
const THREAD: &str = "spawn";
/// Each function keeps all of its text, so that of the innermost is kept this many times.
const MAX_NESTING: usize = 100;

#[derive(Clone, Copy)]
enum Purpose {
    Named,
    /// With the base type and storage of the declaration that it may stand in.
    Operand(Type, Option<Storage>),
    /// It computes the elements of this array.
    Rule(Use),
    /// It is all that a thread runs.
    Thread,
}

/// The function being defined.
pub(super) struct Header {
    function: FunctionId,
    pub signature: Rc<Signature>,
    pub auto_count: usize,
    purpose: Purpose,
    /// Where it begins.
    span: Span,
    /// The names of the locals around it that it has copies of, with the place of each copy.
    captures: HashMap<VariableId, u32>,
}

impl Header {
    fn new(function: FunctionId, signature: Rc<Signature>, purpose: Purpose, span: Span) -> Self {
        Self { function, signature, auto_count: 0, purpose, span, captures: HashMap::default() }
    }

    pub fn capture(&mut self, name: VariableId) -> u32 {
        let next = self.captures.len() as u32;
        *self.captures.entry(name).or_insert(next)
    }
}

impl Command<'_> {
    pub(super) fn begin_function_operand(&mut self) {
        self.awaited_operands.push((
            mem::replace(&mut self.base, Type::NUMBER),
            self.storage.take(),
            self.span,
        ));
    }

    pub(super) fn define(&mut self) {
        let Some(declared) = self.unwind() else { return };
        if declared.name.is_empty() {
            return self.define_operand(&declared);
        }
        self.between_statements();
        if self.is_inside() {
            self.complain_at(declared.span, "a function can only be defined at command level");
            return self.malformed();
        }
        if !declared.subscripts.is_empty() {
            return self.define_rule(&declared);
        }
        let parameters = declared.parameters.clone().unwrap_or_else(|| {
            self.complain_at(
                declared.span,
                "`define` needs a function, with its parameters in parentheses",
            );
            Parameters::default()
        });
        let signature = parameters.signature(declared.ty);
        let function = self.declare_function(&declared, signature.clone());
        self.outline = Outline { body: self.place.0 + 1..0, ..Outline::default() };
        self.enter(Header::new(function, signature, Purpose::Named, self.span), &parameters.locals);
    }

    fn define_operand(&mut self, declared: &Declared) {
        let (Some(parameters), Some((base, storage, span))) =
            (&declared.parameters, self.awaited_operands.pop())
        else {
            return self.malformed();
        };
        let function = self.scopes.add_nameless_function(&Text::new_static(NAMELESS), self.symbols);
        let header = Header::new(
            function,
            parameters.signature(declared.ty),
            Purpose::Operand(base, storage),
            span,
        );
        self.enter(header, &parameters.locals);
    }

    fn define_rule(&mut self, declared: &Declared) {
        let (variable, types) = (self.declare_global(declared), &self.symbols.types);
        let element = declared
            .subscripts
            .iter()
            .fold(declared.ty, |ty, _| types.element(ty).unwrap_or(Type::ERROR));
        if types.element(element).is_some() {
            self.complain_at(
                declared.span,
                "a computed array has a name for each of its subscripts",
            );
        }
        let element = self.complete(element, declared.span);
        let function = self
            .scopes
            .add_nameless_function(&self.symbols[variable].spelling().into(), self.symbols);
        let signature =
            Parameters { locals: declared.subscripts.clone(), gathers: false }.signature(element);
        let array = Use { variable, ty: declared.ty, meaning: Meaning::Global };
        self.enter(
            Header::new(function, signature, Purpose::Rule(array), self.span),
            &declared.subscripts,
        );
    }

    /// The code so far leaves the values of `locals`.
    pub(super) fn define_thread(&mut self, locals: &[Use]) {
        let (span, copied, outer) = (self.span, false, None);
        let locals = Vec::from_iter(locals.iter().map(|&Use { variable, ty, .. }| Local {
            variable,
            ty,
            span,
            copied,
            outer,
        }));
        let function = self.scopes.add_nameless_function(&Text::new_static(THREAD), self.symbols);
        let signature = Parameters { locals: locals.clone(), gathers: false }.signature(Type::VOID);
        self.enter(Header::new(function, signature, Purpose::Thread, span), &locals);
    }

    fn enter(&mut self, header: Header, parameters: &[Local]) {
        if self.outer.len() == MAX_NESTING {
            self.complain(format!("functions and threads nest more than {MAX_NESTING} deep"));
            return self.malformed();
        }
        let frame = Frame {
            header: Some(header),
            code: Builder::reusing(Body::default()),
            ..Frame::default()
        };
        self.outer.push(mem::replace(&mut self.frame, frame));
        self.locals.enter_function();
        parameters.iter().for_each(|&local| _ = self.add_local(local, false));
    }

    /// Translates the body of a named function anew.
    pub fn translate_again(
        &mut self,
        definition: &Definition,
        outline: &Outline,
        word: &[(Symbol, Span)],
    ) {
        let header = Header::new(
            definition.function,
            definition.signature.clone(),
            Purpose::Named,
            self.span,
        );
        self.enter(header, definition.parameters());
        self.outline.earlier_statics = outline.statics.iter().rev().copied().collect();
        self.extent = definition.parameters().first().map(|it| it.span);
        self.place = Place(outline.body.start);
        self.translate(word);
    }

    pub(super) fn end_define(&mut self) {
        let Some(header) = self.frame.header.take() else { return self.malformed() };
        self.unbind_to(self.locals.function_scope(), false);
        self.emit(Op::Zero);
        let body = self.close_body();
        self.locals.leave_function();
        self.frame = self.outer.pop().unwrap_or_default();
        let Header { function, signature, auto_count, purpose, span, captures } = header;
        let whole = match purpose {
            Purpose::Operand(..) | Purpose::Thread => span.to(self.span),
            Purpose::Named | Purpose::Rule(_) => self.extent.take().unwrap_or(self.span),
        };
        let (excerpt, has_captures) = (self.excerpt.part(whole), !captures.is_empty());
        let definition = Rc::new(Definition {
            function,
            signature: signature.clone(),
            auto_count,
            has_captures,
            body,
            excerpt,
        });
        self.scopes.define(definition.clone());
        (self.base, self.storage) = (Type::NUMBER, None);
        match purpose {
            Purpose::Named => {
                self.outcome.defined.push(function);
                let mut outline = mem::take(&mut self.outline);
                outline.body.end = self.place.0 + 1;
                self.outcome
                    .outlines
                    .extend((!outline.rests_on.is_empty()).then_some((definition, outline)));
            }
            Purpose::Operand(base, storage) => {
                (self.span, self.base, self.storage) = (whole, base, storage);
                self.point_to(function, signature, captures);
            }
            Purpose::Thread => {
                self.emit(Op::Spawn { function, arguments: signature.parameters.len() as u32 });
            }
            Purpose::Rule(array) => {
                self.span = span;
                self.point_to(function, signature, HashMap::default());
                self.frame.operands.pop();
                self.emit(Op::Compute(array));
            }
        }
    }

    fn point_to(
        &mut self,
        function: FunctionId,
        signature: Rc<Signature>,
        captures: HashMap<VariableId, u32>,
    ) {
        let mut captures = Vec::from_iter(captures);
        captures.sort_unstable_by_key(|(_, place)| *place);
        for &(name, _) in &captures {
            self.mention(name);
            self.frame.operands.pop();
        }
        let ty = self.symbols.types.function_of(signature);
        self.produce(
            Op::Function { function, ty, captures: captures.len() as u32 },
            ty,
            Form::Other,
        );
    }

    /// `&name()`
    pub(super) fn function_address(&mut self, name: &Text) {
        let function = self.scopes.function(name, self.symbols);
        let known = self.scopes.known(function).clone();
        let keeps_type = self.rules.functions == Functions::Prototyped
            && !matches!(known.status, Status::Builtin(_));
        match (known.signature, self.environment.signature(name)) {
            (Some(signature), _) if keeps_type => {
                self.point_to(function, signature, HashMap::default())
            }
            (Some(signature), _) => self.point_through(function, signature, false),
            (None, Some(signature)) => self.point_through(function, signature, true),
            (None, None) => {
                let ty = self.complain(format!(
                    "`{name}` is not declared, nor a built-in of one fixed type"
                ));
                self.push(ty, Form::Other);
            }
        }
    }

    /// Points to a new function that only calls `callee`, which has no code of its own or may change.
    fn point_through(&mut self, callee: FunctionId, signature: Rc<Signature>, in_library: bool) {
        let function =
            self.scopes.add_nameless_function(&self.symbols[callee].clone(), self.symbols);
        let (mut code, span) = (Builder::reusing(Body::default()), self.span);
        for (position, &ty) in signature.parameters.iter().enumerate() {
            let is_array = self.symbols.types.element(ty).is_some();
            // No program can write this name, so it hides nothing.
            let (name, space) = (
                format!("#{position}").into(),
                if is_array { Space::Arrays } else { Space::Variables },
            );
            let variable = self.scopes.variable(space, &name, self.symbols);
            let meaning = Meaning::Local(code.declare(Local {
                variable,
                ty,
                span,
                copied: false,
                outer: None,
            }));
            let used = Use { variable, ty, meaning };
            let ops = match (is_array, position == signature.fixed().len()) {
                (true, is_gathered) => {
                    [Op::Array(used), if is_gathered { Op::Spread } else { Op::Nothing }]
                }
                (false, _) => [Op::Address(used), Op::Load],
            };
            ops.into_iter().for_each(|op| _ = code.emit(op, span));
        }
        let (arguments, returns) = (signature.parameters.len() as u32, signature.returns);
        code.emit(Op::Call { function: callee, arguments, returns, in_library }, span);
        let (body, excerpt) = (code.finish(span), self.excerpt.part(span));
        let definition = Definition {
            function,
            signature: signature.clone(),
            auto_count: 0,
            has_captures: false,
            body,
            excerpt,
        };
        self.scopes.define(Rc::new(definition));
        self.point_to(function, signature, HashMap::default());
    }
}
