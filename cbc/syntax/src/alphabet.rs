//! The output alphabet: what a grammar's actions emit, strictly left to right.

/// A name, or the digits of a constant. Short ones do not allocate.
pub type Text = smol_str::SmolStr;

/// One letter of the output alphabet.
///
/// A command becomes a word in postfix order: `x = 2 * y` is `Variable(x) Number(2) Variable(y)
/// Binary(Multiply) Assign`. In the patterns below, *e* is the word of an expression, *s* that
/// of some statements, *t* that of a type and *d* that of a declarator. A word that fits no pattern is reported as an
/// error when it is translated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol {
    /// A numeric constant: digits `0-9A-Z` with at most one point, read in `ibase` when evaluated.
    /// It may also be of the forms `2.5e-3`, `0x1F` and `11'1'`.
    Number(Text),
    /// The constant that is the zero of every type.
    Zero,
    /// A string constant, without its quotes.
    Quoted(Box<[u8]>),
    /// A Galois constant, without its dollar signs.
    Galois(Text),
    /// A scalar or pointer variable.
    Variable(Text),
    /// An array variable as a whole.
    Array(Text),
    /// *e e* `Index`: an element of an array, or what lies at an offset from a pointer.
    Index,
    /// *e*... `Call(name, count)`: a call with that many arguments.
    Call(Text, usize),
    /// *e* *e*... `CallPointer(count)`: a call through a pointer, with that many arguments.
    CallPointer(usize),
    /// *e* `Spread`: an argument that stands for the elements of an array.
    Spread,
    /// `Unevaluated` *e*... `Call(typeof, count)`: the name of the type of *e*, unless the program
    /// has a function `typeof`.
    Unevaluated,
    /// *e* `Member(name)`: a member of a structure or a union.
    Member(Text),
    /// *e* `MemberArray(name)`: a member that is an array.
    MemberArray(Text),
    /// *e* `Arrow`: what a pointer leads to, before a member.
    Arrow,
    /// *e*... `Braces(count)`: a brace value.
    Braces(usize),
    /// `Function` *t*? *d* `Define` *s* `EndDefine`: a pointer to a new function, whose declarator
    /// has no name.
    Function,
    /// *e* `Group`: parentheses, which matter where they make an assignment print.
    Group,
    /// `Parenthesis` (*s* *e* `Sequence` | *e*) `EndParenthesis`: a `Group` that may hold statements.
    Parenthesis,
    /// Ends a `Parenthesis`.
    EndParenthesis,
    /// `Label(name)` *e* `EndLabel(name)`: a subexpression with a label.
    EndLabel(Text),
    /// `goto` as an operand: the value of the subexpression of that label, or a jump to the statement.
    Evaluate(Text),
    /// A jump as an operand, which fits any type.
    Abandon(Jump),
    /// *e* `Unary(operator)`.
    Unary(Prefix),
    /// *e* `Bump(step)`: `++` or `--`.
    Bump(Step),
    /// *e e* `Binary(operator)`.
    Binary(Arithmetic),
    /// *e e* `Compare(relation)`: 1 if the relation holds, else 0.
    Compare(Relation),
    /// *e e* `Assign`.
    Assign,
    /// *e e* `Update(operator)`: `+=` and its like.
    Update(Arithmetic),
    /// *e* `Discard` *e* `Sequence`: the comma operator.
    Sequence,
    /// *e* `And` *e* `EndLogic`.
    And,
    /// *e* `Or` *e* `EndLogic`.
    Or,
    /// Ends the right operand of `And` or `Or`.
    EndLogic,
    /// *e* `Choose` *e* `Otherwise` *e* `EndChoice`: a conditional expression.
    Choose,
    /// Stands between the two arms of `Choose`.
    Otherwise,
    /// Ends the second arm of `Choose`.
    EndChoice,
    /// *e* `Select` ((`Case` | `DefaultCase`)... *e* `Arm`)... `EndSelect`: a switch as an expression.
    /// *e* `Choose` *e* `Arm` may stand for its beginning and its default.
    Select,
    /// Ends an arm of `Select`.
    Arm,
    /// Ends a `Select`.
    EndSelect,
    /// *e* `Read`: reads a value into *e*, and gives 1 if there was one.
    Read,
    /// *e* `ReadMore` *e* `EndRead`: if the first read succeeds, one more than the count of the
    /// later ones, else 0.
    ReadMore,
    /// Ends a `ReadMore`.
    EndRead,
    /// *e* `Write`: writes *e* with no newline, and gives 1.
    Write,
    /// *e* `Write` *e* `WriteMore`: writes a further item, and gives the count so far.
    WriteMore,

    /// *e* `Statement`: an expression statement, which prints if the dialect says so.
    Statement,
    /// *e* `Discard`: evaluates *e* for its effects alone.
    Discard,
    /// *e* `If` *s* (`Else` *s*)? `EndIf`.
    If,
    /// Stands between the two arms of `If`.
    Else,
    /// Ends an `If`.
    EndIf,
    /// `Loop` *e*? `Test` *s* `Body` *s* `EndLoop`: a `while` or a `for`.
    Loop,
    /// Ends the condition of a `Loop`. What follows runs after each round, and on `Continue`.
    Test,
    /// Starts the body of a `Loop`.
    Body,
    /// Ends a `Loop`.
    EndLoop,
    /// `Do` *s* `DoTest` *e* `EndDo`: a loop that tests after each round.
    Do,
    /// Starts the condition of a `Do`.
    DoTest,
    /// Ends a `Do`.
    EndDo,
    /// *e* `Switch` *s* `EndSwitch`.
    Switch,
    /// Marks where the innermost switch goes for some values.
    Case(Box<Key>),
    /// Marks where it goes for all others.
    DefaultCase,
    /// Ends a `Switch`.
    EndSwitch,
    /// `Block` *s* `EndBlock`: what is declared in between lasts no longer.
    Block,
    /// Ends a `Block`.
    EndBlock,
    /// Leaves the innermost loop or switch.
    Break,
    /// Starts the next round of the innermost loop.
    Continue,
    /// Names the point where it stands.
    Label(Text),
    /// Jumps to a label of the same function or command.
    Goto(Text),
    /// *e*? `Return`.
    Return,
    /// Ends the program when executed.
    Halt,

    /// `Spawn` *s* `EndSpawn`: starts a thread.
    Spawn,
    /// Ends a `Spawn`.
    EndSpawn,
    /// *e* `Signal`, written *g* below: a signal. A variable of another type stands for the global
    /// signal of its name.
    Signal,
    /// *g* `Pause`.
    Pause,
    /// *g* `Pause` *e* `Receive`: stores in *e* the value that came with the signal.
    Receive,
    /// *g* `Resume`.
    Resume,
    /// *g* *e* `Send`: a `Resume` with a value.
    Send,
    /// *g* `Kill`.
    Kill,

    /// Sets the base type of the declarators that follow, which is otherwise `number`.
    Type(BaseType),
    /// `Unevaluated` *e* `TypeOf`: sets the base type to that of *e*.
    TypeOf,
    /// Sets the base type to the structure or union of that name.
    Tag(RecordKind, Text),
    /// `Record(kind, name)` (*d* `Field`)... `EndRecord`: sets the base type to a new one.
    Record(RecordKind, Option<Text>),
    /// Ends a member of a `Record`.
    Field,
    /// Ends a `Record`.
    EndRecord,
    /// Sets how the variables that are declared next are kept.
    Storage(Storage),
    /// Forgets the base type and the storage.
    EndDeclaration,
    /// Starts a declarator. The symbols after it read as English: `*a[]` is `Declarator(a) ArrayOf
    /// PointerTo`.
    Declarator(Text),
    /// *d* `PointerTo`.
    PointerTo,
    /// *d* `ArrayOf`.
    ArrayOf,
    /// *d* `ComputedBy(name)`: an array whose `Define` knows the subscript by that name.
    ComputedBy(Text),
    /// *d* (*d* `Parameter`)... `FunctionOf`.
    FunctionOf,
    /// Ends a parameter.
    Parameter,
    /// Ends an array parameter that is shared with the caller even where the dialect copies arrays.
    SharedParameter,
    /// Ends a last parameter, an array that gathers the remaining arguments.
    GatheringParameter,
    /// Starts the first value of what is being declared.
    Initialiser,
    /// *d* (`Initialiser` *e*)? `Declare`: a local inside a function or a block, and else a global.
    Declare,
    /// *d* `Define` *s* `EndDefine`.
    Define,
    /// Ends a `Define`.
    EndDefine,

    /// Runs the named file once this command is over.
    Include(Box<[u8]>),
    /// Starts copying program text to the named file, or stops.
    Log(Option<Box<[u8]>>),
}

/// An operator that stands before its one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    /// `+e`
    Plus,
    /// `-e`
    Minus,
    /// `!e`
    Not,
    /// `*e`
    Dereference,
    /// `&e`
    Address,
    /// `new e`
    New,
    /// `free e`
    Free,
}

/// A change of a variable by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// `++e`
    PreIncrement,
    /// `--e`
    PreDecrement,
    /// `e++`
    PostIncrement,
    /// `e--`
    PostDecrement,
}

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    /// `^`
    Power,
}

impl Arithmetic {
    /// The character that bc writes for this operator.
    #[must_use]
    pub fn sign(self) -> char {
        match self {
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '*',
            Self::Divide => '/',
            Self::Remainder => '%',
            Self::Power => '^',
        }
    }
}

/// A relational operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
}

/// The type that a declarator is unwound onto.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BaseType {
    /// A decimal of any length.
    #[default]
    Number,
    /// A pair of numbers.
    Complex,
    /// An element of the current finite field.
    Galois,
    /// A string of bytes.
    String,
    /// No value, which only a function can return.
    Void,
    /// A signed integer of 64 bits.
    Word,
    /// Four numbers.
    Quaternion,
    /// What threads wait for.
    Signal,
}

/// A way to abandon an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jump {
    /// `break`
    Break,
    /// `continue`
    Continue,
    /// `return`
    Return,
    /// `return e`, after *e*.
    ReturnValue,
}

/// Whether a type with members holds them all, or one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RecordKind {
    /// `struct`
    Structure,
    /// `union`
    Union,
}

/// The storage words of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// `auto`
    Auto,
    /// `static`
    Static,
    /// `static auto`
    StaticAuto,
    /// `extern`
    Extern,
    /// `extern auto`
    ExternAuto,
}

/// What a case of a switch stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// The numbers in that relation to a constant, which may begin with `-`.
    Number(Relation, Text),
    /// A Galois constant, which may begin with `-`.
    Galois(Text),
    /// A string.
    Quoted(Box<[u8]>),
    /// A union that holds this member.
    Member(Text),
}
