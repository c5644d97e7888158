//! C-BC, as equations. The actions emit the output alphabet in postfix order.
//!
//! [`layout`](super::layout) says which newlines never get here.

use super::token::Token;
use crate::{
    Arithmetic, BaseType, Complaint, Jump, Key, Output, Prefix, RecordKind, Relation, Span, Step,
    Symbol, Text,
};

regex_grammar::grammar! {
    pub(super) mod program;
    context out: Output;

    use Arithmetic::*;
    use Prefix::*;
    use Relation::*;
    use Step::*;
    use Symbol::*;

    // Commands. Each runs as soon as it ends.

    pub Program = (Command { out.end_command(span!()) })*;

    Command
        = Statement
        | "define" (Declarator<Head> { out.emit(Define, span!()) } | Fault) Body newline?
        | "include" path:Strings End { out.emit(Include(path), span!(path)) }
        | "log" path:Strings? End    { out.emit(Log(path), span!()) };

    Body = "{" Statements "}" { out.emit(EndDefine, span!()) };
    End = ";" | newline;

    // Text that was skipped after a syntax error.
    Fault = error { out.reject() };

    // Names. The younger words are keywords only where a name could not stand.

    Name: Text as "a name"
        = name
        | word:Keyword @prefix { Text::new_static(word) }
        | word:TypeWord @prefix { Text::new_static(word.0) }
        | word:RecordWord @prefix { Text::new_static(word.0) };
    Keyword: &'static str
        = "extern" { "extern" } | "switch" @prefix { "switch" }
        | "static" { "static" } | "typeof" @prefix { "typeof" }
        | "spawn" @word { "spawn" } | "pause" @word { "pause" }
        | "kill" @word { "kill" }   | "resume" @word { "resume" };

    // Types.

    Type = base:TypeName newline? { out.emit(Symbol::Type(base), span!(base)) } | Record;
    TypeName: BaseType
        = "number"  { BaseType::Number }
        | "complex" { BaseType::Complex }
        | "galois"  { BaseType::Galois }
        | "string"  { BaseType::String };

    YoungType = word:TypeWord { out.emit(Symbol::Type(word.1), span!()) };
    TypeWord: (&'static str, BaseType)
        = "word"       { ("word", BaseType::Word) }
        | "void"       { ("void", BaseType::Void) }
        | "signal"     { ("signal", BaseType::Signal) }
        | "quaternion" { ("quaternion", BaseType::Quaternion) };

    TypeOf = Unevaluated count:Arguments ")" { one("typeof", count, TypeOf, span!(), out) };
    Unevaluated = "typeof" "(" { out.emit(Unevaluated, span!()) };

    Record
        = word:RecordWord tag:Name @prefix   { out.emit(Tag(word.1, tag), span!()) }
        | Members (Fields End)* Fields? "}"  { out.emit(EndRecord, span!()) };
    Members = word:RecordWord tag:Name? "{"  { out.emit(Symbol::Record(word.1, tag), span!()) };
    Fields = Field<Typed> (Comma Field<Start>)* { out.emit(EndDeclaration, span!()) };
    Field<S> = Declarator<S>                 { out.emit(Symbol::Field, span!()) };
    RecordWord: (&'static str, RecordKind)
        = "struct" { ("struct", RecordKind::Structure) }
        | "union"  { ("union", RecordKind::Union) };

    // Declarators. `S` is how one may start, with its type if it is the first of a list.

    Declarator<S>
        = S
        | Declarator<S> "[" "]"        { out.emit(ArrayOf, span!()) }
        | Declarator<S> "[" n:Name "]" { out.emit(ComputedBy(n), span!(n)) }
        | Declarator<S> Parameters;

    Start = Named | Pointer | "(" Declarator<Start> ")";
    Named = n:Name                          { out.emit(Symbol::Declarator(n), span!()) };
    Pointer = "*" Declarator<Start> @prefix { out.emit(PointerTo, span!()) };

    // In a definition, `word (` begins the function of that name.
    Head = Type? Start | YoungType (Named | Pointer);
    // After a storage word, in a parameter and in a member, it begins a type.
    Typed = Start | Explicit;
    Explicit
        = (Type | TypeOf) Start
        | YoungType (Named | Pointer)
        | word:TypeWord "(" { out.emit(Symbol::Type(word.1), span!(word)) } Declarator<Start> ")";

    Parameters = "(" Parameter* % Comma ")" { out.emit(FunctionOf, span!()) };
    Parameter
        = Declarator<Typed> { out.emit(Symbol::Parameter, span!()) }
        | Gathering         { out.emit(GatheringParameter, span!()) };
    Gathering = (Type | TypeOf | YoungType) "..." Declarator<Start> | "..." Declarator<Typed>;

    // Declarations. `word *p` and `static *p` are products, so those take a name first.

    Declaration = (Declared<Opening> (Comma Declared<Start>)* | Record) { out.emit(EndDeclaration, span!()) };
    Opening = Type Start | (YoungType | TypeOf) Named | Auto newline? Typed | Lasting (Named | Explicit);
    Declared<S> = Declarator<S> (Equals Item)? { out.emit(Declare, span!()) };
    Equals = ("=" | touching) { out.emit(Initialiser, span!()) };
    Comma = "," newline?;

    Auto
        = "auto"          { out.emit(Symbol::Storage(crate::Storage::Auto), span!()) }
        | "static" "auto" { out.emit(Symbol::Storage(crate::Storage::StaticAuto), span!()) }
        | "extern" "auto" { out.emit(Symbol::Storage(crate::Storage::ExternAuto), span!()) };
    Lasting
        = "static"        { out.emit(Symbol::Storage(crate::Storage::Static), span!()) }
        | "extern"        { out.emit(Symbol::Storage(crate::Storage::Extern), span!()) };

    // Statements. The last one in braces needs no `End`, and may be a label alone.

    precedence then;
    precedence "else";

    Statements = Statement* Last?;
    Block = "{" { out.emit(Symbol::Block, span!()) } Statements "}" newline? { out.emit(EndBlock, span!()) };

    Statement = Simple End | Closed | Compound<Statement> | Fault (End | Block);
    Last = Simple | Label | Compound<Last> | Fault;
    Closed = ";" | Block | Switch | "spawn" Block { out.enclose(Spawn, EndSpawn, span!()) };

    Compound<S> = Control<S> | Label S;
    Control<S>
        = If S @then          { out.emit(EndIf, span!()) }
        | If Statement Else S { out.emit(EndIf, span!()) }
        | While S             { out.emit(EndLoop, span!()) }
        | For S               { out.emit(EndLoop, span!()); out.emit(EndBlock, span!()) };

    If = "if" Condition newline?  { out.emit(If, span!()) };
    Else = "else" newline?        { out.emit(Else, span!()) };
    Condition = "(" (Value | Fault) ")";

    Mark: Text = n:Name ":" newline?   { out.emit(Symbol::Label(n.clone()), span!(n)); n };
    Label
        = Mark { }
        | "case" Case ":" newline?
        | "default" ":" newline?       { out.emit(Symbol::DefaultCase, span!()) };

    Switch = Subject Statements "}" newline?      { out.emit(EndSwitch, span!()) };
    Subject = "switch" "(" count:Arguments ")" "{" { one("switch", count, Symbol::Switch, span!(), out) };

    Case = key:Key { out.emit(Symbol::Case(key.into()), span!()) };
    Key: Key
        = digits:Signed<Digits>            { Key::Number(Equal, digits) }
        | r:Order digits:Signed<Digits>    { Key::Number(r, digits) }
        | digits:Signed<galois>            { Key::Galois(digits) }
        | text:Strings                     { Key::Quoted(text) }
        | member:Name                      { Key::Member(member) };
    Signed<D>: Text = "+"? D | "-" digits:D { format!("-{digits}").into() };
    Digits: Text = number | "0" { Text::new_static("0") };

    While
        = "while"            { out.emit(Loop, span!()) }
          Condition          { out.emit(Test, span!()) }
          newline?           { out.emit(Body, span!()) };

    For = "for" "(" { out.emit(Symbol::Block, span!()) }
          (Clauses | Fault (";" Expression?)*) ")" newline? { out.emit(Body, span!()) };
    Clauses
        = (Effect | Declaration)? ";" { out.emit(Loop, span!()) }
          Expression? ";"    { out.emit(Test, span!()) }
          Effect?;
    Effect = Expression      { out.emit(Discard, span!()) };

    Simple = Shown | Plain;
    Shown = Expression                     { out.emit(Statement, span!()) };
    Plain
        = Declaration
        | "do"                             { out.emit(Do, span!()) }
          newline? (Statement | Fault)
          "while"                          { out.emit(DoTest, span!()) }
          Condition                        { out.emit(EndDo, span!()) }
        | "spawn" Effect                   { out.enclose(Spawn, EndSpawn, span!()) }
        | Waiting
        | Waiting "," Item                 { out.emit(Receive, span!()) }
        | "resume" Channel                 { out.emit(Resume, span!()) }
        | "resume" Channel "," Item        { out.emit(Send, span!()) }
        | "kill" Channel                   { out.emit(Kill, span!()) }
        | "halt"                           { out.emit(Halt, span!()) }
        | "quit"                           { out.quit() };
    Waiting = "pause" Channel              { out.emit(Pause, span!()) };
    Channel = Item                         { out.emit(Signal, span!()) };

    // Statements in parentheses. `(1 + 2` and a newline is an error, and no beginning of these.

    Open = "("                             { out.emit(Parenthesis, span!()) };
    Parts = Part<";"> | Parts Part<End>;
    Part<E> = Shown E | Plain End | Closed | Control<Statement> | Mark Part<E>;
    Value = Expression | Labelled;
    Labelled = n:Mark (Expression @io | Labelled) { out.emit(EndLabel(n), span!()) };

    // Expressions, from the loosest operators to the tightest.

    precedence io;
    right ",";
    precedence item;
    right "?" ":" "@";
    precedence arm;
    left "||";
    left "&&";
    precedence "!";
    left "<" "<=" ">" ">=" "==" "!=";
    right "=" "+=" "-=" "*=" "/=" "%=" "^=" touching;
    left "+" "-";
    left "*" "/" "%";
    right "^";
    precedence prefix;
    precedence "++" "--" "[" "(" "{" "->" member ".n" ".c" ".g" ".s";
    precedence word;

    Expression
        = "<-" Outputs @io
        | "->" Inputs
        | Expression ","                        { out.emit(Discard, span!()) }
          Expression                            { out.emit(Sequence, span!()) }
        | Expression ","                        { out.emit(Discard, span!()) }
          Labelled                              { out.emit(Sequence, span!()) }
        | "return" Expression @io               { out.emit(Abandon(Jump::ReturnValue), span!()) }
        | jump:Jump                             { out.emit(Abandon(jump), span!()) }
        | "goto" n:Name                         { out.emit(Evaluate(n), span!(n)) }
        | Choice<Expression, Expression>
        | Expression "@"                        { out.emit(Select, span!()) }
          Arms (Default Arm)? @"?"              { out.emit(EndSelect, span!()) }
        | Expression "||"                       { out.emit(Or, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | Expression "&&"                       { out.emit(And, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | "!" Expression                        { out.emit(Unary(Not), span!()) }
        | Expression r:Relation Expression @"<" { out.emit(Compare(r), span!()) }
        | Expression "=" Expression             { out.emit(Assign, span!()) }
        | Expression u:Update Expression @"="   { out.emit(Update(u), span!()) }
        | Expression "+" Expression             { out.emit(Binary(Add), span!()) }
        | Expression "-" Expression             { out.emit(Binary(Subtract), span!()) }
        | Expression "*" Expression             { out.emit(Binary(Multiply), span!()) }
        | Expression "/" Expression             { out.emit(Binary(Divide), span!()) }
        | Expression "%" Expression             { out.emit(Binary(Remainder), span!()) }
        | Expression "^" Expression             { out.emit(Binary(Power), span!()) }
        | p:Prefix Expression @prefix           { out.emit(Unary(p), span!()) }
        | "++" Expression @prefix               { out.emit(Bump(PreIncrement), span!()) }
        | "--" Expression @prefix               { out.emit(Bump(PreDecrement), span!()) }
        | Expression "++"                       { out.emit(Bump(PostIncrement), span!()) }
        | Expression "--"                       { out.emit(Bump(PostDecrement), span!()) }
        | Expression "[" Expression "]"         { out.emit(Index, span!()) }
        | Array Expression "]"                  { out.emit(Index, span!()) }
        | Array "]"
        | Expression m:Member @prefix           { out.emit(Symbol::Member(m), span!(m)) }
        | Expression "(" count:Arguments ")"    { out.emit(CallPointer(count), span!()) }
        | f:Callee count:Arguments ")"          { out.emit(Call(f, count), span!()) }
        | "switch" "(" count:Arguments ")"      { out.emit(Call("switch".into(), count), span!()) }
        | Unevaluated count:Arguments ")"       { out.emit(Call("typeof".into(), count), span!()) }
        | Open (Expression | Labelled) ")"      { out.emit(EndParenthesis, span!()) }
        | Open Parts Value ")"                  { out.emit(Sequence, span!()); out.emit(EndParenthesis, span!()) }
        | value items:Item* %% "," "}"          { out.emit(Braces(items.len()), span!()) }
        | function                              { out.emit(Function, span!()) }
          Signature Body
        | n:Name @item                          { out.emit(Variable(n), span!()) }
        | n:Latest                              { out.emit(Variable(Text::new_static(n)), span!()) }
        | "0"                                   { out.emit(Zero, span!()) }
        | digits:number                         { out.emit(Number(digits), span!()) }
        | digits:galois                         { out.emit(Galois(digits), span!()) }
        | text:Strings                          { out.emit(Quoted(text), span!()) };

    Callee: Text = Name "(";

    Jump: Jump
        = "break" { Jump::Break }        | "continue" { Jump::Continue }
        | "return" @io { Jump::Return }  | "return" "(" ")" { Jump::Return };

    // A name or a member before `[` is always that of an array.
    Array
        = n:Name "["              { out.emit(Symbol::Array(n), span!(n)) }
        | Expression m:Member "[" { out.emit(MemberArray(m), span!(m)) };
    Member: Text
        = member
        | ".n" { "n".into() } | ".c" { "c".into() } | ".g" { "g".into() } | ".s" { "s".into() }
        | "->" { out.emit(Arrow, span!()) } n:Name { n };

    Arguments: usize = items:Argument* % "," { items.len() };
    Argument = Item | "..." Item { out.emit(Spread, span!()) };

    Signature = (Type | TypeOf | YoungType)? Result { out.emit(Define, span!()) };
    Result
        = { out.emit(Symbol::Declarator(Text::default()), span!()) } Parameters
        | "*" Result { out.emit(PointerTo, span!()) };

    // Between a `?` and its `:`, an `@` belongs to the nearest `?` that is open.
    Choice<Test, Rest>
        = Test Question Middle ":" { out.emit(Otherwise, span!()) } Rest @"?" { out.emit(EndChoice, span!()) }
        | Test Question Middle "@" { out.emit(Symbol::Arm, span!()) } Arms @"?" { out.emit(EndSelect, span!()) };
    Question = "?" { out.emit(Choose, span!()) };
    Middle = Inner | Inner "," { out.emit(Discard, span!()) } Middle { out.emit(Sequence, span!()) };
    Inner = Tight | Choice<Tight, Inner>;
    Tight = Expression @arm;

    Arms = (Case^+ % "@" ":" Arm) | Arms "@" Case^+ % "@" ":" Arm;
    Arm = Tight { out.emit(Symbol::Arm, span!()) };
    Default = "?" { out.emit(Symbol::DefaultCase, span!()) };

    // A member of a list ends at a comma.
    Item = Expression @item;

    Outputs
        = Item             { out.emit(Write, span!()) }
        | Outputs "," Item { out.emit(WriteMore, span!()) };

    Inputs
        = Input @io
        | Input ","        { out.emit(ReadMore, span!()) }
          Inputs           { out.emit(EndRead, span!()) };
    Input = Item           { out.emit(Read, span!()) };

    Relation: Relation = Order | "==" { Equal } | "!=" { NotEqual };
    Order: Relation = "<" { Less } | "<=" { LessOrEqual } | ">" { Greater } | ">=" { GreaterOrEqual };

    // The lexer takes `=/`, `=%` and `=^`, which can mean nothing else, for their newer spellings.
    Update: Arithmetic
        = "+=" { Add }      | touching "+" { old_update(Add, span!(), out) }
        | "-=" { Subtract } | touching "-" { old_update(Subtract, span!(), out) }
        | "*=" { Multiply } | touching "*" { old_update(Multiply, span!(), out) }
        | "/=" { Divide }   | "%=" { Remainder } | "^=" { Power };

    Prefix: Prefix
        = "+" { Plus }        | "-" { Minus }
        | "*" { Dereference } | "&" { Address }
        | "new" { New }       | "free" { Free };

    Latest: &'static str = ("." | ".n") { "last" } | ".c" { "lastc" } | ".g" { "lastg" } | ".s" { "lasts" };

    Strings: Box<[u8]> = parts:string^+ { parts.concat().into() };

    tokens Token {
        name: Text = Token::Name(name) as "a name",
        number: Text = Token::Number(number) as "a number",
        galois: Text = Token::Galois(galois) as "a Galois constant",
        string: Box<[u8]> = Token::String(string) as "a string",
        newline = Token::Newline as "the end of the line",
        member: Text = Token::Member(member) as "a member",
        "0" = Token::Zero,

        // As operands.
        value = Token::OpenValue as "\"{\"", function = Token::DefineOperand as "\"define\"",

        "auto" = Token::Auto, "define" = Token::Define, "include" = Token::Include,
        "number" = Token::NumberType, "complex" = Token::ComplexType, "log" = Token::Log,
        "galois" = Token::GaloisType, "string" = Token::StringType,
        "if" = Token::If, "else" = Token::Else, "while" = Token::While, "for" = Token::For,
        "do" = Token::Do, "break" = Token::Break, "continue" = Token::Continue,
        "goto" = Token::Goto, "return" = Token::Return, "halt" = Token::Halt, "quit" = Token::Quit,
        "new" = Token::New, "free" = Token::Free,

        "extern" = Token::Extern, "static" = Token::Static, "typeof" = Token::TypeOf,
        "word" = Token::WordType, "void" = Token::VoidType, "quaternion" = Token::QuaternionType,
        "struct" = Token::Struct, "union" = Token::Union, "signal" = Token::SignalType,
        "spawn" = Token::Spawn, "pause" = Token::Pause, "resume" = Token::Resume, "kill" = Token::Kill,
        "switch" = Token::Switch, "case" = Token::Case, "default" = Token::Default,

        "." = Token::Last, ".n" = Token::LastNumber, ".c" = Token::LastComplex,
        ".g" = Token::LastGalois, ".s" = Token::LastString,
        "+" = Token::Plus, "+=" = Token::PlusAssign,
        "-" = Token::Minus, "-=" = Token::MinusAssign,
        "*" = Token::Star, "*=" = Token::StarAssign,
        "/" = Token::Slash, "/=" = Token::SlashAssign,
        "%" = Token::Percent, "%=" = Token::PercentAssign,
        "^" = Token::Caret, "^=" = Token::CaretAssign,
        touching = Token::AssignBeforeSign as "\"=\"",
        "=" = Token::Assign, "++" = Token::PlusPlus, "--" = Token::MinusMinus,
        "<" = Token::Less, "<=" = Token::LessEqual, "==" = Token::Equal,
        ">" = Token::Greater, ">=" = Token::GreaterEqual, "!=" = Token::NotEqual,
        "!" = Token::Bang, "&&" = Token::AndAnd, "||" = Token::OrOr, "&" = Token::Ampersand,
        "?" = Token::Question, ":" = Token::Colon, "," = Token::Comma, ";" = Token::Semicolon,
        "<-" = Token::LeftArrow, "->" = Token::RightArrow, "@" = Token::At, "..." = Token::Ellipsis,
        "(" = Token::OpenParen, "[" = Token::OpenBracket, "{" = Token::OpenBrace,
        ")" = Token::CloseParen, "]" = Token::CloseBracket, "}" = Token::CloseBrace,
    }
}

/// `x=-1` subtracts, as in the first bc, but seldom on purpose.
fn old_update(operator: Arithmetic, span: Span, out: &mut Output) -> Arithmetic {
    let sign = operator.sign();
    let warning = Complaint::warning(span, format!("`={sign}` is the old spelling of `{sign}=`"));
    out.complain(
        warning.with_help(format!("write `x {sign}= y` to update, or `x = {sign}y` to assign")),
    );
    operator
}

/// Emits the symbol for `word (…)`, which looks like a call but takes one expression.
fn one(word: &str, count: usize, symbol: Symbol, span: Span, out: &mut Output) {
    if count != 1 {
        out.complain(Complaint::error(span, format!("`{word}` takes one expression, not {count}")));
    }
    out.emit(symbol, span);
}
