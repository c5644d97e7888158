//! A command that is being translated. Each of the modules below deals with some of the symbols.

mod braces;
mod builder;
mod call;
mod cases;
mod construct;
mod control;
mod declaration;
mod declarator;
mod definition;
mod expression;
mod guess;
mod jump;
mod locals;
mod operand;
mod record;
mod subexpression;
mod switch;
mod tails;
mod thread;

use std::collections::BTreeMap;
use std::rc::Rc;

use c_bc_bytecode::{Body, Definition, Environment, Excerpt, FunctionId, Op, Symbols, Type};
use c_bc_syntax::{Complaint, Jump, Prefix, Span, Storage, Symbol, Text};

use self::braces::Untyped;
use self::builder::Builder;
use self::construct::{Construct, Ground, Round};
use self::declarator::Declarator;
use self::definition::Header;
use self::guess::Place;
pub(crate) use self::guess::{Guesses, Outline};
use self::jump::Jumps;
use self::locals::Locals;
use self::operand::Operand;
use self::record::OpenRecord;
use self::tails::Tails;
use crate::rules::Rules;
use crate::scopes::Scopes;

/// A request that the interpreter carries out itself, between commands.
pub enum Directive {
    Include(Box<[u8]>),
    Log(Option<Box<[u8]>>),
}

/// What does not change while a command is translated.
pub(crate) struct Setting<'a> {
    pub rules: Rules,
    pub excerpt: &'a Excerpt,
    pub environment: &'a dyn Environment,
    pub guesses: &'a Guesses,
}

/// Storage that one command hands on to the next.
#[derive(Default)]
pub(crate) struct Spare {
    pub body: Body,
    operands: Vec<Operand>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub errors: Vec<Complaint>,
    pub warnings: Vec<Complaint>,
    /// The calls whose guessed types may be the cause of the errors.
    pub suspects: Vec<Place>,
    /// Each `typeof(` whose arguments were skipped, though it was a call.
    pub evaluated: Vec<Place>,
    pub body: Body,
    pub directives: Vec<(Directive, Span)>,
    /// The functions that it has defined.
    pub defined: Vec<FunctionId>,
    /// Those of them whose types rest on the library.
    pub outlines: Vec<(Rc<Definition>, Outline)>,
    /// The types of the labels that are visited, and one of them that has outgrown its guess.
    pub label_types: BTreeMap<Place, Type>,
    pub unsettled: Option<Span>,
}

/// The code of one function, or of the command outside all.
#[derive(Default)]
struct Frame {
    header: Option<Header>,
    code: Builder,
    operands: Vec<Operand>,
    constructs: Vec<Construct>,
    /// The loops and switches that are open.
    rounds: Vec<Round>,
    declarators: Vec<Declarator>,
    /// How many of those lie outside the innermost parentheses, and where these begin.
    outer_declarators: usize,
    parenthesis: Option<Place>,
    records: Vec<OpenRecord>,
    ground: Ground,
    jumps: Jumps,
}

pub(crate) struct Command<'a> {
    rules: Rules,
    excerpt: &'a Excerpt,
    environment: &'a dyn Environment,
    guesses: &'a Guesses,
    symbols: &'a mut Symbols,
    scopes: &'a mut Scopes,
    frame: Frame,
    /// The frames that wait for a function to end.
    outer: Vec<Frame>,
    locals: Locals,
    tails: Tails,
    /// What the next declarator is declared as.
    base: Type,
    storage: Option<Storage>,
    /// Those that each function operand has set aside until its `Define`, and where it begins.
    awaited_operands: Vec<(Type, Option<Storage>, Span)>,
    untyped: Vec<Untyped>,
    /// That of the function which is being defined at command level.
    outline: Outline,
    /// The latest call of a function that nothing is known of.
    last_blind_call: Option<(Text, Span)>,
    outcome: Outcome,
    /// Where the current symbol stands in the word.
    place: Place,
    /// The source of the current symbol, and of the operands that it has taken.
    span: Span,
    /// The guesses that the types of those operands rest on.
    premises: Vec<Place>,
    /// The source of all symbols since the last definition.
    extent: Option<Span>,
    /// Whether the current symbol has met a fault, so that another complaint would be an echo.
    tainted: bool,
    /// Whether it has taken an operand that jumps away, so that its code is never reached.
    is_abandoned: bool,
    /// Whether the word has lost its structure, so that the rest of it cannot be followed.
    is_lost: bool,
}

impl<'a> Command<'a> {
    pub fn new(
        setting: Setting<'a>,
        symbols: &'a mut Symbols,
        scopes: &'a mut Scopes,
        spare: Spare,
    ) -> Self {
        let Setting { rules, excerpt, environment, guesses } = setting;
        Self {
            rules,
            excerpt,
            environment,
            guesses,
            symbols,
            scopes,
            frame: Frame {
                code: Builder::reusing(spare.body),
                operands: spare.operands,
                ..Frame::default()
            },
            outer: Vec::new(),
            locals: Locals::default(),
            tails: Tails::default(),
            base: Type::NUMBER,
            storage: None,
            awaited_operands: Vec::new(),
            untyped: Vec::new(),
            outline: Outline::default(),
            last_blind_call: None,
            outcome: Outcome { label_types: guesses.label_types.clone(), ..Outcome::default() },
            place: Place::default(),
            span: Span::default(),
            premises: Vec::new(),
            extent: None,
            tainted: false,
            is_abandoned: false,
            is_lost: false,
        }
    }

    pub fn translate(&mut self, mut word: &[(Symbol, Span)]) {
        self.tails = Tails::of(word, self.place);
        while let [(symbol, span), rest @ ..] = word
            && !self.is_lost
        {
            (self.span, self.tainted, self.is_abandoned) = (*span, false, false);
            self.extent = Some(self.extent.map_or(*span, |extent| extent.to(*span)));
            self.premises.clear();
            let taken = match (symbol, rest) {
                (Symbol::Call(name, 0), [(Symbol::Unary(Prefix::Address), whole), ..]) => {
                    self.span = *whole;
                    self.function_address(name);
                    2
                }
                (Symbol::Variable(name), [(Symbol::Signal, _), ..]) => {
                    self.signal_name(name);
                    2
                }
                (Symbol::Spawn, _) => {
                    self.begin_spawn(rest);
                    1
                }
                _ => {
                    self.symbol(symbol);
                    1
                }
            };
            (word, self.place) = (&word[taken..], Place(self.place.0 + taken));
        }
    }

    fn symbol(&mut self, symbol: &Symbol) {
        match *symbol {
            Symbol::Number(ref digits) => self.number(digits),
            Symbol::Zero => self.zero(),
            Symbol::Quoted(ref text) => self.string(text),
            Symbol::Galois(ref digits) => self.galois(digits),
            Symbol::Variable(ref name) => self.variable(name),
            Symbol::Array(ref name) => self.array(name),
            Symbol::Index => self.index(),
            Symbol::Call(ref name, count) => self.call(name, count),
            Symbol::CallPointer(count) => self.call_pointer(count),
            Symbol::Spread => self.spread(),
            Symbol::Unevaluated => self.begin_unevaluated(),
            Symbol::Member(ref name) => self.member(name, false),
            Symbol::MemberArray(ref name) => self.member(name, true),
            Symbol::Arrow => self.dereference("->"),
            Symbol::Braces(count) => self.braces(count),
            Symbol::Function => self.begin_function_operand(),
            Symbol::Group => self.group(),
            Symbol::Parenthesis => self.begin_parenthesis(),
            Symbol::EndParenthesis => self.end_parenthesis(),
            Symbol::EndLabel(_) => self.end_label(),
            Symbol::Evaluate(ref name) => self.evaluate(name),
            Symbol::Abandon(jump) => self.jump_operand(jump),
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
            Symbol::Select => self.select(),
            Symbol::Arm => self.arm(),
            Symbol::EndSelect => self.end_select(),
            Symbol::Switch => self.switch(),
            Symbol::Case(ref key) => self.case(key),
            Symbol::DefaultCase => self.default_case(),
            Symbol::EndSwitch => self.end_switch(),
            Symbol::Block => self.begin_block(),
            Symbol::EndBlock => self.end_block(),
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
            Symbol::Break => self.jump_statement(Jump::Break),
            Symbol::Continue => self.jump_statement(Jump::Continue),
            Symbol::Return if self.available() > 0 => self.jump_statement(Jump::ReturnValue),
            Symbol::Return => self.jump_statement(Jump::Return),
            Symbol::Label(ref name) => self.label(name),
            Symbol::Goto(ref name) => self.goto_statement(name),
            Symbol::Halt => self.halt(),

            Symbol::Signal => self.signal(),
            Symbol::Pause => self.on_signal(Op::Pause),
            Symbol::Receive => self.receive(),
            Symbol::Resume => self.on_signal(Op::Resume { sends: false }),
            Symbol::Send => self.send(),
            Symbol::Kill => self.on_signal(Op::Kill),

            Symbol::Type(base) => self.base = base.into(),
            Symbol::TypeOf => self.type_of(),
            Symbol::Tag(kind, ref tag) => self.base = self.tagged(kind, tag),
            Symbol::Record(kind, ref tag) => self.begin_record(kind, tag.as_ref()),
            Symbol::Field => self.field(),
            Symbol::EndRecord => self.end_record(),
            Symbol::Storage(storage) => (self.base, self.storage) = (Type::NUMBER, Some(storage)),
            Symbol::EndDeclaration => (self.base, self.storage) = (Type::NUMBER, None),
            Symbol::Declarator(ref name) => self.begin_declarator(name),
            Symbol::PointerTo => self.pointer_to(),
            Symbol::ArrayOf => self.array_of(),
            Symbol::ComputedBy(ref name) => self.computed_by(name),
            Symbol::FunctionOf => self.function_of(),
            Symbol::Parameter => self.parameter(self.rules.copies_arrays),
            Symbol::SharedParameter => self.parameter(false),
            Symbol::GatheringParameter => self.gathering_parameter(),
            Symbol::Initialiser => self.begin_initialiser(),
            Symbol::Declare => self.declare(),
            Symbol::Define => self.define(),
            Symbol::EndDefine | Symbol::EndSpawn => self.end_define(),

            Symbol::Include(ref path) => self.direct(Directive::Include(path.clone())),
            Symbol::Log(ref path) => self.direct(Directive::Log(path.clone())),
            _ => self.malformed(),
        }
    }

    fn direct(&mut self, directive: Directive) {
        self.outcome.directives.push((directive, self.span));
    }

    pub fn finish(mut self, spare: &mut Spare) -> Outcome {
        self.premises.clear();
        if !self.outer.is_empty() {
            self.malformed();
        }
        self.outcome.body = self.close_body();
        spare.operands = self.frame.operands;
        spare.operands.clear();
        self.outcome
    }

    /// Ends the code of the current frame.
    fn close_body(&mut self) -> Body {
        let Frame { operands, constructs, declarators, records, .. } = &self.frame;
        if operands.len() + constructs.len() + declarators.len() + records.len() > 0 {
            self.malformed();
        }
        self.check_jumps();
        std::mem::take(&mut self.frame.code).finish(self.span)
    }

    /// Reports a fault at `span`, and gives the type of the expression that has it.
    fn complain_at(&mut self, span: Span, message: impl Into<String>) -> Type {
        self.report(Complaint::error(span, message))
    }

    fn complain(&mut self, message: impl Into<String>) -> Type {
        self.complain_at(self.span, message)
    }

    fn report(&mut self, complaint: Complaint) -> Type {
        if !std::mem::replace(&mut self.tainted, true) {
            self.outcome.errors.push(self.with_misfit(complaint));
            self.outcome.suspects.append(&mut self.premises);
        }
        // What follows a jump is no fault, and must not spoil the type of what it is in.
        self.unless_tainted(Type::ERROR)
    }

    /// Reports a word that fits no pattern of the alphabet: a mistake in a grammar, not in a program.
    fn malformed(&mut self) {
        self.is_lost = true;
        if self.outcome.errors.is_empty() {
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
