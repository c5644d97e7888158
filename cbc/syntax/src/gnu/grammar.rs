//! GNU bc, as equations. The actions emit the output alphabet in postfix order.
//!
//! An extension to POSIX is named here if it leaves no trace in the output, and otherwise in
//! [`posix`]. `quit` never gets here: it acts wherever the lexer meets it.

use super::token::Token;
use super::{exponent, posix};
use crate::{
    Arithmetic, BaseType, Complaint, Notice, Output, Prefix, Relation, Span, Step, Symbol, Text,
};

regex_grammar::grammar! {
    pub(super) mod program;
    context out: Output;

    use Arithmetic::*;
    use Prefix::*;
    use Relation::*;
    use Step::*;
    use Symbol::*;

    // Commands. A line runs as a whole, or not at all.

    pub Program = (Command { posix::review(out); out.end_command(span!()) })*;

    Command = Statement? (";" Statement?)* Newline | Definition;

    Newline = newline | comment { out.extension(span!(), "a `#` comment") };
    Separator = ";" | Newline;

    // Text that was skipped after a syntax error.
    Fault = error { out.reject() };

    // Functions.

    Definition
        = "define" (Header | Fault)              { out.emit(Define, span!()) }
          Body                                   { out.emit(EndDefine, span!()) };
    Header = Void? Name "(" Parameter* % "," ")" { out.emit(FunctionOf, span!()) } Gap;
    Void = "void" { out.emit(Type(BaseType::Void), span!()) };
    Name = n:name { out.emit(Declarator(n), span!()) };
    Local = Name | ArrayName;
    ArrayName = Name "[" "]" { out.emit(ArrayOf, span!()) };
    Parameter
        = Local                 { out.emit(Parameter, span!()) }
        | ("*" | "&") ArrayName { out.emit(SharedParameter, span!()) };

    precedence statements;
    precedence newline comment;

    Body = Opening Autos? Statements "}";
    Opening
        = "{" Newline^+ @statements
        | "{" @statements { out.extension(span!(), "a function's body on the line of its `{`") };
    Autos = "auto" (Local { out.emit(Declare, span!()) })^+ % "," Separator;

    // Statements.

    precedence then;
    precedence "else" late_else;

    Statements = Statement? (Separator Statement?)*;
    Block = "{" Statements "}";
    Gap = 1 | Newline^+ { out.extension(span!(), "a newline before a body") };

    Statement
        = Expression                      { out.emit(Statement, span!()) }
        | text:string                     { out.emit(Quoted(text), span!()); out.emit(Statement, span!()) }
        | "print"                         { out.extension(span!(), "`print`") }
          (Printed { out.emit(Write, span!()); out.emit(Discard, span!()) })^+ % ","
        | If Statement @then              { out.emit(EndIf, span!()) }
        | If Statement Else Gap Statement { out.emit(EndIf, span!()) }
        | (While | For) Gap Statement     { out.emit(EndLoop, span!()) }
        | Block
        | "break"                         { out.emit(Break, span!()) }
        | "continue"                      { out.emit(Continue, span!()) }
        | "return" ("(" ")")?             { out.emit(Return, span!()) }
        | "return" e:Expression           { give_back(span!(e), span!(), out) }
        | "halt"                          { out.emit(Halt, span!()) }
        | "limits"                        { out.notice(Notice::Limits) }
        | "warranty"                      { out.notice(Notice::Warranty) }
        | Fault Block?;

    Printed = Expression | text:string    { out.emit(Quoted(text), span!()) };

    If = "if" "(" Expression ")"          { out.emit(If, span!()) } Gap;
    Else = ("else" | LateElse)            { out.emit(Else, span!()) };
    LateElse = late_else                  { out.extension(span!(), "a `;` or newline before `else`") };

    While
        = "while"                         { out.emit(Loop, span!()) }
          "(" Expression ")"              { out.emit(Test, span!()); out.emit(Body, span!()) };

    For
        = "for" "(" Clause<Effect> ";"    { out.emit(Loop, span!()) }
          Clause<Expression> ";"          { out.emit(Test, span!()) }
          Clause<Effect> ")"              { out.emit(Body, span!()) };
    Clause<X> = X | 1                     { out.extension(span!(), "an empty clause of `for`") };
    Effect = Expression                   { out.emit(Discard, span!()) };

    // Expressions, from the loosest operators to the tightest.

    left "||";
    left "&&";
    precedence "!";
    left "<" "<=" ">" ">=" "==" "!=";
    precedence assignment;
    left "+" "-";
    left "*" "/" "%";
    right "^";
    precedence sign;

    Expression
        = Expression "||"                       { out.emit(Or, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | Expression "&&"                       { out.emit(And, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | "!" Expression                        { out.emit(Unary(Not), span!()) }
        | Expression r:Relation Expression @"<" { out.emit(Compare(r), span!()) }
        | Place "=" Expression @assignment      { out.emit(Assign, span!()) }
        | Place u:Update Expression @assignment { out.emit(Update(u), span!()) }
        | Expression "+" Expression             { out.emit(Binary(Add), span!()) }
        | Expression "-" Expression             { out.emit(Binary(Subtract), span!()) }
        | Expression "*" Expression             { out.emit(Binary(Multiply), span!()) }
        | Expression "/" Expression             { out.emit(Binary(Divide), span!()) }
        | Expression "%" Expression             { out.emit(Binary(Remainder), span!()) }
        | Expression "^" Expression             { out.emit(Binary(Power), span!()) }
        | "-" Expression @sign                  { out.emit(Unary(Minus), span!()) }
        | "++" Place                            { out.emit(Bump(PreIncrement), span!()) }
        | "--" Place                            { out.emit(Bump(PreDecrement), span!()) }
        | Place "++"                            { out.emit(Bump(PostIncrement), span!()) }
        | Place "--"                            { out.emit(Bump(PostDecrement), span!()) }
        | Place
        | f:Function "(" all:Argument* % "," ")" { out.emit(Call(f, all.len()), span!()) }
        | "(" Expression ")"                    { out.emit(Group, span!()) }
        | digits:number                         { out.emit(Number(digits), span!()) }
        | text:scientific                       { spell_out(&text, span!(), out) };

    Place
        = n:(name | predefined | Scale) { out.emit(Variable(n), span!()) }
        | Array Expression "]"          { out.emit(Index, span!()) };

    Array = n:name "[" { out.emit(Array(n), span!(n)) };
    Argument = Expression | Array "]";
    Function: Text = name | builtin | Scale;
    Scale: Text = "scale" { Text::new_static("scale") };

    Relation: Relation
        = "<" { Less }    | "<=" { LessOrEqual }
        | ">" { Greater } | ">=" { GreaterOrEqual }
        | "==" { Equal }  | "!=" { NotEqual };

    Update: Arithmetic
        = "+=" { Add }    | "-=" { Subtract }  | "*=" { Multiply }
        | "/=" { Divide } | "%=" { Remainder } | "^=" { Power };

    tokens Token {
        name: Text = Token::Name(name) as "a name",
        predefined: Text = Token::Predefined(predefined) as "a predefined variable",
        builtin: Text = Token::Builtin(builtin) as "a built-in function",
        number: Text = Token::Number(number) as "a number",
        scientific: Text = Token::Scientific(scientific) as "a number with an exponent",
        string: Box<[u8]> = Token::String(string) as "a string",
        newline = Token::Newline as "the end of the line",
        comment = Token::LineComment as "a comment",
        late_else = Token::LateElse as "\"else\"",

        "auto" = Token::Auto, "define" = Token::Define, "void" = Token::Void,
        "if" = Token::If, "else" = Token::Else, "while" = Token::While, "for" = Token::For,
        "break" = Token::Break, "continue" = Token::Continue, "return" = Token::Return,
        "halt" = Token::Halt, "print" = Token::Print,
        "limits" = Token::Limits, "warranty" = Token::Warranty, "scale" = Token::Scale,

        "+" = Token::Plus, "+=" = Token::PlusAssign, "-" = Token::Minus, "-=" = Token::MinusAssign,
        "*" = Token::Star, "*=" = Token::StarAssign, "/" = Token::Slash, "/=" = Token::SlashAssign,
        "%" = Token::Percent, "%=" = Token::PercentAssign,
        "^" = Token::Caret, "^=" = Token::CaretAssign,
        "=" = Token::Assign, "++" = Token::PlusPlus, "--" = Token::MinusMinus,
        "<" = Token::Less, "<=" = Token::LessEqual, "==" = Token::Equal,
        ">" = Token::Greater, ">=" = Token::GreaterEqual, "!=" = Token::NotEqual,
        "!" = Token::Bang, "&&" = Token::AndAnd, "||" = Token::OrOr, "&" = Token::Ampersand,
        "," = Token::Comma, ";" = Token::Semicolon,
        "(" = Token::OpenParen, "[" = Token::OpenBracket, "{" = Token::OpenBrace,
        ")" = Token::CloseParen, "]" = Token::CloseBracket, "}" = Token::CloseBrace,
    }
}

fn give_back(value: Span, statement: Span, out: &mut Output) {
    if !matches!(out.unfinished().next_back(), Some((Symbol::Group, _))) {
        out.extension(value, "a returned value without parentheses");
    }
    out.emit(Symbol::Return, statement);
}

fn spell_out(constant: &str, span: Span, out: &mut Output) {
    out.extension(span, "an exponent after `e`");
    match exponent::spell_out(constant) {
        Ok(digits) => out.emit(Symbol::Number(digits), span),
        Err(message) => {
            out.complain(Complaint::error(span, message));
            out.emit(Symbol::Zero, span);
        }
    }
}
