//! The syntax of Lua 5.4. What depends on scopes, such as a `goto` with no label, is not checked.

use std::borrow::Cow;

use super::lexical::{self, Fault, long_bracket};
use super::tree::{Attribute, Block, Call, Expr, Field, Function, Name, Range, Statement};
use super::tree::{Binary::*, Unary::*};

regex_grammar::grammar! {
    pub mod lua;
    error Fault;

    // Strings and comments may hold any bytes.
    input bytes;

    skip r"[ \t\r\n\v\f]+";
    skip r"--\[=*\[" then long_bracket;
    // The longest pattern wins, so a short comment must not match what opens a long one.
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";

    token name = "[A-Za-z_][A-Za-z0-9_]*" as "a name";
    // More than the numbers, so that `3x` and `1..2` are malformed and not two tokens.
    token numeral = r"(?i)(0x([0-9a-f.]|p[-+]?)*|\.?[0-9]([0-9a-f.]|e[-+])*)[a-z_]?" as "a number";
    token quoted = r#"(?sx)
          " ( [^"\\\r\n] | \\ (z\s* | \r\n | \n\r | .) )* "
        | ' ( [^'\\\r\n] | \\ (z\s* | \r\n | \n\r | .) )* '
    "# as "a string";
    token long = r"\[=*\[" then long_bracket as "a long string";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence unary;
    right "^";

    // In `a = b (c)()`, the "(" goes on with `b` and does not begin a statement.
    precedence complete;
    precedence "(";

    pub Block: Block<'input>
        = Statements
        | mut block:Statements last:Return ";"? { block.push((last, span!(last))); block };

    Statements: Block<'input>
        = 1                                   { Vec::new() }
        | Statements ";"
        | mut block:Statements next:Statement { block.push((next, span!(next))); block };

    Return: Statement<'input> = "return" values:Expr* % "," { Statement::Return(values) };

    Statement: Statement<'input> as "a statement"
        = targets:Variable^+ % "," "=" values:Exprs     { Statement::Assign(targets, values) }
        | call:Call @complete                           { Statement::Call(call) }
        | "do" body:Block "end"                         { Statement::Do(body) }
        | "while" test:Expr "do" body:Block "end"       { Statement::While(test, body) }
        | "repeat" body:Block "until" test:Expr         { Statement::Repeat(body, test) }
        | "for" n:name "=" r:Range "do" body:Block "end" { Statement::For(n, r, body) }
        | "::" label:name "::"                          { Statement::Label(label) }
        | "goto" label:name                             { Statement::Goto(label) }
        | "break"                                       { Statement::Break }
        | "for" names:name^+ % "," "in" values:Exprs "do" body:Block "end"
            { Statement::ForIn(names, values, body) }
        | "if" arms:(Expr "then" Block)^+ % "elseif" otherwise:("else" Block)? "end"
            { Statement::If { arms, otherwise } }
        | "function" path:name^+ % "." method:(":" name)? function:Function
            { Statement::Function { path, method, function } }
        | "local" "function" n:name function:Function
            { Statement::LocalFunction(n, function) }
        | "local" names:(name ("<" Attribute ">")?)^+ % "," values:("=" Exprs)?
            { Statement::Local(names, values.unwrap_or_default()) };

    Range: Box<Range<'input>>
        = first:Expr "," last:Expr step:("," Expr)? { Box::new(Range { first, last, step }) };

    // `const` and `close` are not reserved.
    Attribute: Attribute = word:name { lexical::attribute(word)? };

    Exprs: Vec<Expr<'input>> = Expr^+ % ",";

    Expr: Expr<'input> as "an expression"
        = "nil"                 { Expr::Nil }
        | "true"                { Expr::Bool(true) }
        | "false"               { Expr::Bool(false) }
        | "..."                 { Expr::Varargs }
        | n:numeral             { lexical::number(n)? }
        | s:Text                { Expr::String(s) }
        | "function" f:Function { Expr::Function(f) }
        | Table
        | Prefix @complete
        | Call @complete
        | "-" a:Expr @unary     { Negate.of(a) }
        | "not" a:Expr @unary   { Not.of(a) }
        | "#" a:Expr @unary     { Length.of(a) }
        | "~" a:Expr @unary     { Complement.of(a) }
        | a:Expr "or" b:Expr    { Or.of(a, b) }
        | a:Expr "and" b:Expr   { And.of(a, b) }
        | a:Expr "<" b:Expr     { Less.of(a, b) }
        | a:Expr ">" b:Expr     { Greater.of(a, b) }
        | a:Expr "<=" b:Expr    { AtMost.of(a, b) }
        | a:Expr ">=" b:Expr    { AtLeast.of(a, b) }
        | a:Expr "~=" b:Expr    { Unequal.of(a, b) }
        | a:Expr "==" b:Expr    { Equal.of(a, b) }
        | a:Expr "|" b:Expr     { BitOr.of(a, b) }
        | a:Expr "~" b:Expr     { BitXor.of(a, b) }
        | a:Expr "&" b:Expr     { BitAnd.of(a, b) }
        | a:Expr "<<" b:Expr    { ShiftLeft.of(a, b) }
        | a:Expr ">>" b:Expr    { ShiftRight.of(a, b) }
        | a:Expr ".." b:Expr    { Concat.of(a, b) }
        | a:Expr "+" b:Expr     { Add.of(a, b) }
        | a:Expr "-" b:Expr     { Subtract.of(a, b) }
        | a:Expr "*" b:Expr     { Multiply.of(a, b) }
        | a:Expr "/" b:Expr     { Divide.of(a, b) }
        | a:Expr "//" b:Expr    { FloorDivide.of(a, b) }
        | a:Expr "%" b:Expr     { Modulo.of(a, b) }
        | a:Expr "^" b:Expr     { Power.of(a, b) };

    Prefix: Expr<'input> = Variable | "(" inner:Expr ")" { Expr::Group(Box::new(inner)) };

    // A call is no `Prefix`: that would end just where a call statement does, and precedence does not
    // choose between two ends.
    Variable: Expr<'input>
        = n:name                                 { Expr::Name(n) }
        | table:(Prefix | Call) "." key:name     { Expr::Member(Box::new(table), key) }
        | table:(Prefix | Call) "[" key:Expr "]" { Expr::Index(Box::new([table, key])) };

    Call: Expr<'input>
        = callee:(Prefix | Call) method:(":" name)? arguments:Arguments
            { Expr::Call(Box::new(Call { callee, method, arguments })) };

    Arguments: Vec<Expr<'input>> as "arguments"
        = "(" Expr* % "," ")"
        | table:Table { vec![table] }
        | s:Text      { vec![Expr::String(s)] };

    Function: Box<Function<'input>>
        = "(" list:Parameters ")" body:Block "end"
            { Box::new(Function { parameters: list.0, has_varargs: list.1, body }) };

    Parameters: (Vec<Name<'input>>, bool)
        = dots:"..."?                            { (Vec::new(), dots.is_some()) }
        | names:name^+ % "," dots:("," "...")?   { (names, dots.is_some()) };

    Table: Expr<'input> = "{" fields:Field* %% ("," | ";") "}" { Expr::Table(fields) };

    Field: Field<'input> as "a field"
        = "[" key:Expr "]" "=" value:Expr { Field::Keyed(key, value) }
        | key:name "=" value:Expr         { Field::Named(key, value) }
        | value:Expr                      { Field::Next(value) };

    Text: Cow<'input, [u8]>
        = s:quoted { lexical::quoted_string(s)? }
        | s:long   { lexical::long_string(s) };
}
