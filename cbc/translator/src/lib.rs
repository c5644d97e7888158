//! From a word of the output alphabet to byte code: names resolved, types checked, control flow
//! turned into continuation strings.
//!
//! The word is read once, left to right, with explicit stacks for operands and open constructs.
//!
//! This crate is a part of `c-bc`, and changes with it. It promises nothing to any other user.

#![allow(missing_docs, reason = "it has no outside users; what a name does not say is documented")]

mod builder;
mod control;
mod declaration;
mod expression;
mod operand;
mod rules;
mod scopes;

use std::rc::Rc;

use c_bc_bytecode::{
    Body, Change, Excerpt, Exit, FunctionId, Label, LocalId, Signature, Symbols, Type, VariableId,
};
use c_bc_syntax::{Complaint, MAX_ERRORS, Span, Symbol, Text};
use foldhash::HashMap;

use self::builder::Builder;
use self::control::Construct;
use self::declaration::{Declarator, Header};
use self::operand::Operand;
pub use self::rules::Rules;
pub use self::rules::{Echo, Functions};
pub use self::scopes::Tenure;
use self::scopes::{Function, Scopes, Status};

/// A request that the interpreter carries out itself, between commands.
pub enum Directive {
    Include(Box<[u8]>),
    Log(Option<Box<[u8]>>),
}

/// What a command came to. One that has errors has no code, and leaves no declaration behind.
#[derive(Default)]
pub struct Translation {
    pub errors: Vec<Complaint>,
    pub warnings: Vec<Complaint>,
    /// What it does to functions, in order.
    pub changes: Vec<Change>,
    /// Its statements, unless there were none.
    pub body: Option<Body>,
    pub directives: Vec<(Directive, Span)>,
}

/// What lasts from one command to the next.
pub struct Translator {
    rules: Rules,
    scopes: Scopes,
    /// Storage that is handed on, so that a stream of commands allocates nothing.
    body: Body,
    operands: Vec<Operand>,
}

impl Translator {
    pub fn new(rules: Rules, symbols: &Symbols) -> Self {
        let scopes = Scopes::new(rules, symbols);
        Self { rules, scopes, body: Body::default(), operands: Vec::new() }
    }

    /// Makes `name` mean a function that is built in.
    pub fn provide(
        &mut self,
        name: &Text,
        signature: Rc<Signature>,
        tenure: Tenure,
        symbols: &mut Symbols,
    ) -> FunctionId {
        let id = self.scopes.function(name, symbols);
        self.scopes
            .set(id, Function { signature: Some(signature), status: Status::Builtin(tenure) });
        self.scopes.commit();
        id
    }

    /// The names that are predefined or that commands have used, in no order.
    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.scopes.names()
    }

    /// Takes back the storage of a command that has run.
    pub fn recycle(&mut self, body: Body) {
        self.body = body;
    }

    /// Translates one command.
    pub fn translate(
        &mut self,
        word: impl Iterator<Item = (Symbol, Span)>,
        excerpt: &Excerpt,
        symbols: &mut Symbols,
    ) -> Translation {
        let mut command = Command {
            symbols,
            scopes: &mut self.scopes,
            rules: self.rules,
            excerpt,
            code: Builder::reusing(std::mem::take(&mut self.body)),
            operands: std::mem::take(&mut self.operands),
            constructs: Vec::new(),
            loops: Vec::new(),
            base: Type::NUMBER,
            declarators: Vec::new(),
            header: None,
            locals: HashMap::default(),
            defined: Vec::new(),
            directives: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            span: Span::default(),
            extent: None,
            tainted: false,
            is_lost: false,
        };
        for (symbol, span) in word {
            command.span = span;
            command.extent = Some(command.extent.map_or(span, |extent| extent.to(span)));
            command.tainted = false;
            command.symbol(symbol);
            if command.is_lost {
                break;
            }
        }
        let translation = command.finish();
        self.operands = command.operands;
        self.operands.clear();
        translation
    }

    /// Leaves undefined the functions that a command with a syntax error set out to define, if the
    /// dialect wants that.
    pub fn reject(
        &mut self,
        word: impl Iterator<Item = (Symbol, Span)>,
        symbols: &mut Symbols,
    ) -> Vec<Change> {
        let mut name = None;
        for (symbol, _) in word.filter(|_| self.rules.functions == Functions::Unchecked) {
            match (symbol, &name) {
                (Symbol::Declarator(first), None) => name = Some(first),
                (Symbol::Define, Some(name)) => self.scopes.undefine(name, symbols),
                (Symbol::EndDefine, _) => name = None,
                _ => {}
            }
        }
        self.scopes.commit()
    }
}

/// A command that is being translated.
struct Command<'a> {
    symbols: &'a mut Symbols,
    scopes: &'a mut Scopes,
    rules: Rules,
    excerpt: &'a Excerpt,
    code: Builder,
    operands: Vec<Operand>,
    constructs: Vec<Construct>,
    /// Where `continue` and `break` go, for each open loop.
    loops: Vec<(Label, Label)>,
    base: Type,
    declarators: Vec<Declarator>,
    /// The function being defined.
    header: Option<Header>,
    locals: HashMap<VariableId, LocalId>,
    /// The functions that it has defined.
    defined: Vec<FunctionId>,
    directives: Vec<(Directive, Span)>,
    errors: Vec<Complaint>,
    warnings: Vec<Complaint>,
    /// The source of the current symbol, and of the operands that it has taken.
    span: Span,
    /// The source of all symbols since the last definition.
    extent: Option<Span>,
    /// Whether the current symbol has met a fault, so that another complaint would be an echo.
    tainted: bool,
    /// Whether the word has lost its structure, so that the rest of it cannot be followed.
    is_lost: bool,
}

impl Command<'_> {
    fn symbol(&mut self, symbol: Symbol) {
        match symbol {
            Symbol::Number(digits) => self.number(digits),
            Symbol::Zero => self.zero(),
            Symbol::Quoted(text) => self.string(text),
            Symbol::Galois(digits) => self.galois(digits),
            Symbol::Variable(name) => self.variable(&name),
            Symbol::Array(name) => self.array(&name),
            Symbol::Index => self.index(),
            Symbol::Call(name, count) => self.call(&name, count),
            Symbol::Group => self.group(),
            Symbol::Unary(operator) => self.prefix(operator),
            Symbol::Bump(step) => self.step(step),
            Symbol::Binary(operator) => self.arithmetic(operator),
            Symbol::Compare(relation) => self.compare(relation),
            Symbol::Assign => self.assign(),
            Symbol::Update(operator) => self.update(operator),
            Symbol::Read => self.read(),
            Symbol::Sequence => self.sequence(),
            Symbol::ReadMore => self.read_more(),
            Symbol::EndRead => self.end_read(),
            Symbol::Write => self.write(),
            Symbol::WriteMore => self.write_more(),
            Symbol::Statement => self.statement(),
            Symbol::Discard => self.discard(),

            Symbol::And => self.and(),
            Symbol::Or => self.or(),
            Symbol::EndLogic => self.end_logic(),
            Symbol::Choose => self.choose(),
            Symbol::Otherwise => self.otherwise(),
            Symbol::EndChoice => self.end_choice(),
            Symbol::If => self.begin_if(),
            Symbol::Else => self.begin_else(),
            Symbol::EndIf => self.end_if(),
            Symbol::Loop => self.begin_loop(),
            Symbol::Test => self.loop_test(),
            Symbol::Body => self.loop_body(),
            Symbol::EndLoop => self.end_loop(),
            Symbol::Do => self.begin_do(),
            Symbol::DoTest => self.do_test(),
            Symbol::EndDo => self.end_do(),
            Symbol::Break => self.leave_round("break", |(_, after)| after),
            Symbol::Continue => self.leave_round("continue", |(next, _)| next),
            Symbol::Label(name) => self.label(&name),
            Symbol::Goto(name) => self.goto(&name),
            Symbol::Return => self.give_back(),
            Symbol::Halt => self.leave(Exit::Halt),

            Symbol::Type(base) => self.base = base.into(),
            Symbol::Declarator(name) => self.begin_declarator(name),
            Symbol::PointerTo => self.pointer_to(),
            Symbol::ArrayOf => self.array_of(),
            Symbol::FunctionOf => self.function_of(),
            Symbol::Parameter => self.parameter(self.rules.copies_arrays),
            Symbol::SharedParameter => self.parameter(false),
            Symbol::Declare => self.declare(),
            Symbol::Define => self.define(),
            Symbol::EndDefine => self.end_define(),

            Symbol::Include(path) => self.directives.push((Directive::Include(path), self.span)),
            Symbol::Log(path) => self.directives.push((Directive::Log(path), self.span)),
            _ => self.malformed(),
        }
    }

    fn finish(&mut self) -> Translation {
        self.tainted = false;
        if self.header.is_some() || !self.declarators.is_empty() {
            self.malformed();
        }
        let body = self.close_body(Builder::default());
        if !self.errors.is_empty() {
            self.scopes.roll_back(self.symbols);
            for &id in self.defined.iter().filter(|_| self.rules.functions == Functions::Unchecked)
            {
                self.scopes.undefine(&self.symbols[id].clone(), self.symbols);
            }
            self.errors.truncate(MAX_ERRORS);
            let errors = std::mem::take(&mut self.errors);
            return Translation { errors, changes: self.scopes.commit(), ..Translation::default() };
        }
        let idle = body.ops.is_empty() && body.order.len() == 1;
        Translation {
            errors: Vec::new(),
            warnings: std::mem::take(&mut self.warnings),
            changes: self.scopes.commit(),
            body: (!idle).then_some(body),
            directives: std::mem::take(&mut self.directives),
        }
    }

    /// Ends the code under way, and goes on with `next`.
    fn close_body(&mut self, next: Builder) -> Body {
        if !self.operands.is_empty() || !self.constructs.is_empty() {
            self.malformed();
        }
        let (body, missing) = std::mem::replace(&mut self.code, next).finish(self.span);
        for (name, span) in missing {
            self.errors
                .push(Complaint::error(span, format!("there is no label `{name}` to go to")));
        }
        body
    }

    /// Reports a fault at `span`, and gives the type of the expression that has it.
    fn complain_at(&mut self, span: Span, message: impl Into<String>) -> Type {
        if !std::mem::replace(&mut self.tainted, true) {
            self.errors.push(Complaint::error(span, message));
        }
        Type::ERROR
    }

    fn complain(&mut self, message: impl Into<String>) -> Type {
        self.complain_at(self.span, message)
    }

    /// Like [`complain`](Self::complain), and says what to write instead.
    fn advise(&mut self, message: String, help: &str) -> Type {
        if !std::mem::replace(&mut self.tainted, true) {
            self.errors.push(Complaint::error(self.span, message).with_help(help));
        }
        Type::ERROR
    }

    /// Reports a word that fits no pattern of the alphabet: a mistake in a grammar, not in a program.
    fn malformed(&mut self) {
        self.is_lost = true;
        if self.errors.is_empty() {
            self.tainted = false;
            self.complain(
                "the dialect's grammar emitted its symbols in an order that has no meaning",
            );
        }
    }

    fn describe(&self, ty: Type) -> String {
        self.symbols.types.describe(ty)
    }
}
