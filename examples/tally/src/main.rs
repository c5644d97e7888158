//! Tally, a calculator language that is a grammar and two functions. The numbers, the machine, the
//! messages and the prompt are those of `cbc`.

use std::error::Error;
use std::process::ExitCode;

use c_bc::number::{Context, Decimal, Scale};
use c_bc::syntax::{Arithmetic, Output, Prefix, Relation, Span, Step, Symbol, Text};
use c_bc::{Dialect, Functions};

regex_grammar::grammar! {
    mod tally;
    context out: Output;

    use Arithmetic::*;
    use Prefix::*;
    use Relation::*;
    use Symbol::*;

    skip r"[ \t]+";
    skip r"--[^\n]*";
    token name = r"[a-z][a-z0-9_]*" as "a name";
    token number = r"[0-9]+(\.[0-9]+)?" as "a number";
    token newline = r"\n" as "the end of the line";

    pub Program = (Line? newline { out.end_command(span!()) })*;

    Line = Statement | Function;

    Statement
        = Expression                    { out.emit(Statement, span!()) }
        | "let" Variable "=" Expression { assign(span!(), out) }
        | "for" i:Variable "in" Expression ".."
                                        { begin_count(i, span!(), out) }
          Expression ":"                { end_count(i, span!(), out) }
          Statement                     { out.emit(EndLoop, span!()) };

    Function
        = "fn" Name "(" Parameter* % "," ")" { out.emit(FunctionOf, span!()) }
          "=" newline?                       { out.emit(Define, span!()) }
          Expression                         { out.emit(Return, span!()); out.emit(EndDefine, span!()) };

    Name = n:name    { out.emit(Declarator(n.into()), span!()) };
    Parameter = Name { out.emit(Parameter, span!()) };

    precedence "else";
    left "or";
    left "and";
    precedence "not";
    nonassoc "<" "<=" ">" ">=" "==" "<>";
    left "+" "-";
    left "*" "/";
    precedence sign;
    right "**";
    precedence "!";

    Expression
        = "if" Expression "then"                { out.emit(Choose, span!()) }
          Expression "else"                     { out.emit(Otherwise, span!()) }
          Expression                            { out.emit(EndChoice, span!()) }
        | Expression "or"                       { out.emit(Or, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | Expression "and"                      { out.emit(And, span!()) }
          Expression                            { out.emit(EndLogic, span!()) }
        | "not" Expression                      { out.emit(Unary(Not), span!()) }
        | Expression r:Relation Expression @"<" { out.emit(Compare(r), span!()) }
        | Expression "+" Expression             { out.emit(Binary(Add), span!()) }
        | Expression "-" Expression             { out.emit(Binary(Subtract), span!()) }
        | Expression "*" Expression             { out.emit(Binary(Multiply), span!()) }
        | Expression "/" Expression             { out.emit(Binary(Divide), span!()) }
        | Expression "**" Expression            { out.emit(Binary(Power), span!()) }
        | "-" Expression @sign                  { out.emit(Unary(Minus), span!()) }
        | Expression "!"                        { out.emit(Call("!".into(), 1), span!()) }
        | "|" Expression "|"                    { out.emit(Call("|".into(), 1), span!()) }
        | f:name "(" all:Expression* % "," ")"  { out.emit(Call(f.into(), all.len()), span!()) }
        | "(" Expression ")"                    { out.emit(Group, span!()) }
        | digits:number                         { out.emit(Number(digits.into()), span!()) }
        | Variable                              { };

    Variable: Text = n:name { out.emit(Variable(n.into()), span!()); n.into() };

    Relation: Relation
        = "<" { Less }    | "<=" { LessOrEqual }
        | ">" { Greater } | ">=" { GreaterOrEqual }
        | "==" { Equal }  | "<>" { NotEqual };
}

fn assign(span: Span, out: &mut Output) {
    out.emit(Symbol::Assign, span);
    out.emit(Symbol::Discard, span);
}

/// `for i in a..b:` is C's `for (i = a; i <= b; ++i)`. This is the part between `a` and `b`.
fn begin_count(counter: &Text, span: Span, out: &mut Output) {
    assign(span, out);
    out.emit(Symbol::Loop, span);
    out.emit(Symbol::Variable(counter.clone()), span);
}

/// The part after `b`.
fn end_count(counter: &Text, span: Span, out: &mut Output) {
    let test = [Symbol::Compare(Relation::LessOrEqual), Symbol::Test];
    let step =
        [Symbol::Variable(counter.clone()), Symbol::Bump(Step::PreIncrement), Symbol::Discard];
    for symbol in test.into_iter().chain(step).chain([Symbol::Body]) {
        out.emit(symbol, span);
    }
}

type Answer = Result<Decimal, Box<dyn Error + Send + Sync>>;

fn factorial(arguments: &[Decimal], context: &Context) -> Answer {
    let whole = arguments[0].to_i64().filter(|&n| n >= 0 && Decimal::from(n) == arguments[0]);
    let mut product = Decimal::from(1);
    for factor in 2..=whole.ok_or("`!` needs a whole number that is not negative")? {
        context.interrupt().check()?;
        product.mul_assign(&factor.into(), context)?;
    }
    Ok(product)
}

fn magnitude(arguments: &[Decimal], _: &Context) -> Answer {
    Ok(arguments[0].clone().max(-&arguments[0]))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    // No program can spell these two names, so none can redefine them.
    let tally = Dialect::cbc()
        .with_grammar(tally::parse_program)
        .with_function("!", 1, factorial)
        .with_function("|", 1, magnitude)
        .with_functions(Functions::Unchecked)
        .with_echo(c_bc::Echo::AllButAssignments)
        .with_scale(Scale::new(10)?);
    Ok(c_bc::command::main_with("tally", tally))
}
