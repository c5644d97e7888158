//! C-BC, as equations. The actions emit the output alphabet in postfix order.
//!
//! [`layout`](super::layout) says which newlines never get here.

use super::token::Token;
use crate::{Arithmetic, BaseType, Complaint, Output, Prefix, Relation, Span, Step, Symbol, Text};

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
        | Type Declarations End
        | "define" (TypeOrNumber Declarator { out.emit(Define, span!()) } | Fault) Body { out.emit(EndDefine, span!()) }
        | "include" path:Strings End { out.emit(Include(path), span!(path)) }
        | "log" path:Strings? End    { out.emit(Log(path), span!()) };

    End = ";" | newline;

    // Text that was skipped after a syntax error.
    Fault = error { out.reject() };

    // Declarations.

    Body = "{" (Locals End)* (Locals | Statements) "}";
    Locals = ("auto" newline? TypeOrNumber | Type) Declarations;
    Declarations = (Declarator { out.emit(Declare, span!()) })^+ % Comma;
    Comma = "," newline?;

    TypeOrNumber = Type | 1 { out.emit(Type(BaseType::Number), span!()) };
    Type = base:TypeName newline? { out.emit(Type(base), span!(base)) };
    TypeName: BaseType
        = "number"  { BaseType::Number }
        | "complex" { BaseType::Complex }
        | "galois"  { BaseType::Galois }
        | "string"  { BaseType::String };

    Declarator
        = n:name                                { out.emit(Declarator(n), span!()) }
        | "*" Declarator @prefix                { out.emit(PointerTo, span!()) }
        | Declarator "[" "]"                    { out.emit(ArrayOf, span!()) }
        | Declarator "(" Parameter* % Comma ")" { out.emit(FunctionOf, span!()) }
        | "(" Declarator ")";

    Parameter = TypeOrNumber Declarator { out.emit(Parameter, span!()) };

    // Statements. The last one in braces needs no `End`, and may be a label alone.

    precedence then;
    precedence "else";

    Statements = Statement* Last?;
    Block = "{" Statements "}";

    Statement = Simple End | ";" | Block | Compound<Statement> | Fault (End | Block);
    Last = Simple | Label | Compound<Last> | Fault;

    Compound<S>
        = If S @then          { out.emit(EndIf, span!()) }
        | If Statement Else S { out.emit(EndIf, span!()) }
        | (While | For) S     { out.emit(EndLoop, span!()) }
        | Label S;

    If = "if" Condition newline?  { out.emit(If, span!()) };
    Else = "else" newline?        { out.emit(Else, span!()) };
    Label = n:name ":" newline?   { out.emit(Label(n), span!(n)) };
    Condition = "(" (Expression | Fault) ")";

    While
        = "while"            { out.emit(Loop, span!()) }
          Condition          { out.emit(Test, span!()) }
          newline?           { out.emit(Body, span!()) };

    For = "for" "(" (Clauses | Fault (";" Expression?)*) ")" newline? { out.emit(Body, span!()) };
    Clauses
        = Effect? ";"        { out.emit(Loop, span!()) }
          Expression? ";"    { out.emit(Test, span!()) }
          Effect?;
    Effect = Expression      { out.emit(Discard, span!()) };

    Simple
        = Expression                       { out.emit(Statement, span!()) }
        | "do"                             { out.emit(Do, span!()) }
          newline? (Statement | Fault)
          "while"                          { out.emit(DoTest, span!()) }
          Condition                        { out.emit(EndDo, span!()) }
        | "break"                          { out.emit(Break, span!()) }
        | "continue"                       { out.emit(Continue, span!()) }
        | "goto" n:name                    { out.emit(Goto(n), span!(n)) }
        | "return" ("(" ")" | Expression)? { out.emit(Return, span!()) }
        | "halt"                           { out.emit(Halt, span!()) }
        | "quit"                           { out.quit() };

    // Expressions, from the loosest operators to the tightest.

    precedence io;
    right ",";
    precedence item;
    right "?" ":";
    left "||";
    left "&&";
    precedence "!";
    left "<" "<=" ">" ">=" "==" "!=";
    right "=" "+=" "-=" "*=" "/=" "%=" "^=" "=+" "=-" "=*";
    left "+" "-";
    left "*" "/" "%";
    right "^";
    precedence prefix;
    precedence "++" "--" "[" "(";

    Expression
        = "<-" Outputs @io
        | "->" Inputs
        | Expression ","                        { out.emit(Discard, span!()) }
          Expression                            { out.emit(Sequence, span!()) }
        | Expression "?"                        { out.emit(Choose, span!()) }
          Expression ":"                        { out.emit(Otherwise, span!()) }
          Expression                            { out.emit(EndChoice, span!()) }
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
        | f:name "(" items:Item* % "," ")"      { out.emit(Call(f, items.len()), span!()) }
        | "(" Expression ")"                    { out.emit(Group, span!()) }
        | n:name @prefix                        { out.emit(Variable(n), span!()) }
        | n:Latest                              { out.emit(Variable(Text::new_static(n)), span!()) }
        | "0"                                   { out.emit(Zero, span!()) }
        | digits:number                         { out.emit(Number(digits), span!()) }
        | digits:galois                         { out.emit(Galois(digits), span!()) }
        | text:Strings                          { out.emit(Quoted(text), span!()) };

    // A name before `[` is always that of an array.
    Array = n:name "[" { out.emit(Array(n), span!(n)) };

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

    Relation: Relation
        = "<" { Less }    | "<=" { LessOrEqual }
        | ">" { Greater } | ">=" { GreaterOrEqual }
        | "==" { Equal }  | "!=" { NotEqual };

    // The lexer takes `=/`, `=%` and `=^`, which can mean nothing else, for their newer spellings.
    Update: Arithmetic
        = "+=" { Add }      | "=+" { old_update(Add, span!(), out) }
        | "-=" { Subtract } | "=-" { old_update(Subtract, span!(), out) }
        | "*=" { Multiply } | "=*" { old_update(Multiply, span!(), out) }
        | "/=" { Divide }   | "%=" { Remainder } | "^=" { Power };

    Prefix: Prefix
        = "+" { Plus }        | "-" { Minus }
        | "*" { Dereference } | "&" { Address }
        | "new" { New }       | "free" { Free };

    Latest: &'static str = "." { "last" } | ".c" { "lastc" } | ".g" { "lastg" } | ".s" { "lasts" };

    Strings: Box<[u8]> = parts:string^+ { parts.concat().into() };

    tokens Token {
        name: Text = Token::Name(name) as "a name",
        number: Text = Token::Number(number) as "a number",
        galois: Text = Token::Galois(galois) as "a Galois constant",
        string: Box<[u8]> = Token::String(string) as "a string",
        newline = Token::Newline as "the end of the line",
        "0" = Token::Zero,

        "auto" = Token::Auto, "define" = Token::Define, "include" = Token::Include,
        "number" = Token::NumberType, "complex" = Token::ComplexType, "log" = Token::Log,
        "galois" = Token::GaloisType, "string" = Token::StringType,
        "if" = Token::If, "else" = Token::Else, "while" = Token::While, "for" = Token::For,
        "do" = Token::Do, "break" = Token::Break, "continue" = Token::Continue,
        "goto" = Token::Goto, "return" = Token::Return, "halt" = Token::Halt, "quit" = Token::Quit,
        "new" = Token::New, "free" = Token::Free,

        "." = Token::Last, ".c" = Token::LastComplex,
        ".g" = Token::LastGalois, ".s" = Token::LastString,
        "+" = Token::Plus, "+=" = Token::PlusAssign, "=+" = Token::AssignPlus,
        "-" = Token::Minus, "-=" = Token::MinusAssign, "=-" = Token::AssignMinus,
        "*" = Token::Star, "*=" = Token::StarAssign, "=*" = Token::AssignStar,
        "/" = Token::Slash, "/=" = Token::SlashAssign,
        "%" = Token::Percent, "%=" = Token::PercentAssign,
        "^" = Token::Caret, "^=" = Token::CaretAssign,
        "=" = Token::Assign, "++" = Token::PlusPlus, "--" = Token::MinusMinus,
        "<" = Token::Less, "<=" = Token::LessEqual, "==" = Token::Equal,
        ">" = Token::Greater, ">=" = Token::GreaterEqual, "!=" = Token::NotEqual,
        "!" = Token::Bang, "&&" = Token::AndAnd, "||" = Token::OrOr, "&" = Token::Ampersand,
        "?" = Token::Question, ":" = Token::Colon, "," = Token::Comma, ";" = Token::Semicolon,
        "<-" = Token::LeftArrow, "->" = Token::RightArrow,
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
