//! C--, as equations. The numbers are sections of the reference manual.

use regex_grammar::Span;

use super::token::Token;
use super::tree::*;
use crate::operation::{Operator, Primitive, Relation};
use crate::types::Type;

regex_grammar::grammar! {
    pub(super) mod cmm<'a>;
    context skipped: Vec<Span>;
    error TooDeep;

    use Operator::*;
    use Relation::*;

    // 2. Programs.

    pub Program: Vec<Item<'a>> = Item*;

    Item: Item<'a>
        = "import" names:Names ";"              { Item::Import(names) }
        | "export" names:Names ";"              { Item::Export(names) }
        | "global" "{" globals:Global* "}"      { Item::Globals(globals) }
        | "data" data:Layout                    { Item::Data(data) }
        | procedure:Procedure                   { Item::Procedure(procedure) }
        | Fault (";" | Block)                   { Item::Skipped };

    // Text that is passed over after a syntax error.
    Fault = error { skipped.push(span!()) };

    Name: Word<'a> = text:name { Word { text, span: span!() } };
    Names: Vec<Word<'a>> = Name^+ % ",";

    // The string names a machine register.
    Global: Declaration<'a>
        = ty:ty names:(n:Name string? { n })^+ % "," ";" { Declaration { ty, names } }
        | Fault ";"                             { Declaration { ty: Type::ADDRESS, names: Vec::new() } };

    // 4. Data. The last `;` may be left out.

    Layout: Vec<Datum<'a>> = "{" mut data:Entry* last:Datum? "}" { data.extend(last); data };
    Entry: Datum<'a> = label:Name ":" { Datum::Label(label) } | Datum ";";

    Datum: Datum<'a>
        = alignment:Alignment                   { Datum::Align(alignment) }
        | ty:ty length:Length initial:Initial?  { Datum::Array(Array { ty, length, initial, span: span!() }) }
        | Fault                                 { Datum::Skipped };

    Alignment: Alignment
        = bytes:align_to                        { Alignment { bytes: Number::Integer(bytes.into()), span: span!() } }
        | "align" bytes:number                  { Alignment { bytes, span: span!() } };

    Length: Length<'a>
        = 1                                     { Length::One }
        | "[" "]"                               { Length::OfInitial }
        | "[" count:Expression "]"              { Length::Given(count) };

    Initial: Initial<'a>
        = "{" values:Expression^+ %% "," "}"    { Initial::List(values) }
        | text:Quoted<Strings>                  { Initial::Text(text) }
        | "{" Fault "}"                         { Initial::Skipped };

    // 5. Procedures.

    Procedure: Procedure<'a>
        = language:Foreign? name:Name "(" parameters:(ty Name)* % "," ")" data:("data" Layout)* body:Block
          { Procedure { language, name, parameters, data, body } };

    Foreign: Word<'a> = "foreign" Language;
    Language: Word<'a> = Name | "C" { Word { text: "C", span: span!() } };

    Block: Block<'a> = "{" mut block:Statement<Action>* last:Statement<Unended>? "}" { block.extend(last); block };
    Statement<A>: Statement<'a> = action:A { Statement { action, span: span!() } };

    Action: Action<'a>
        = ty:ty names:Names ";"                         { Action::Declare(Declaration { ty, names }) }
        | "stack" data:Layout                           { Action::Stack(data) }
        | "data" data:Layout                            { Action::Data(data) }
        | ";"                                           { Action::Nothing }
        | language:Foreign? targets:Names "=" value:Expression ";"
                                                        { Action::Evaluate { language, targets, value } }
        | language:Foreign? call:Node<Called> ";"       { Action::Evaluate { language, targets: Vec::new(), value: call } }
        | place:Memory "=" value:Expression ";"         { Action::Store(place, value) }
        | "if" test:OrSkipped<Condition> then:Block otherwise:("else" Block)?
                                                        { Action::If(test, then, otherwise.unwrap_or_default()) }
        | "switch" on:OrSkipped<Selector> "{" arms:Arm* "}" { Action::Switch(on, arms) }
        | label:Name ":"                                { Action::Label(label) }
        | "goto" label:Name ";"                         { Action::Goto(label) }
        | "jump" call:Call ";"                          { Action::Jump(call) }
        | language:Foreign? "return" values:Arguments ";" { Action::Return(language, values) }
        | Fault (";" | Block)                           { Action::Skipped };

    Unended: Action<'a> = Fault { Action::Skipped };
    OrSkipped<X>: Option<X> = it:X { Some(it) } | Fault { None };

    Condition: Condition<'a> = left:Expression comparison:(Flagged<Relation> Expression)? { Condition { left, comparison } };

    Relation: Relation
        = "==" { Equal } | "!=" { NotEqual }
        | "<" { Less }   | "<=" { LessOrEqual }
        | ">" { Greater } | ">=" { GreaterOrEqual };

    Selector: Selector<'a> = range:("[" Expression ".." Expression "]")? value:Expression { Selector { range, value } };
    Arm: Arm<'a> = cases:Cases body:Block { Arm { cases, body } };

    Cases: Cases<'a>
        = values:Expression^+ % "," ":"         { Cases::Values(values) }
        | word:"default" ":"                    { Cases::Default(span!(word)) }
        | Fault                                 { Cases::Skipped };

    Call: Call<'a> = callee:Node<Atom> arguments:Arguments { Call { callee: Box::new(callee), arguments, span: span!() } };
    Called: Form<'a> = call:Call { Form::Call(call) };
    Arguments: Vec<Expression<'a>> = "(" Expression* % "," ")";

    // 6. Expressions, from the loosest operators to the tightest.

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";
    precedence "~";

    Node<F>: Expression<'a> = form:F { Expression::new(form, span!())? };

    Expression: Expression<'a>
        = a:Expression op:Flagged<Or> b:Expression @"|"       { Expression::binary(a, op, b)? }
        | a:Expression op:Flagged<Xor> b:Expression @"^"      { Expression::binary(a, op, b)? }
        | a:Expression op:Flagged<And> b:Expression @"&"      { Expression::binary(a, op, b)? }
        | a:Expression op:Flagged<Shift> b:Expression @"<<"   { Expression::binary(a, op, b)? }
        | a:Expression op:Flagged<Sum> b:Expression @"+"      { Expression::binary(a, op, b)? }
        | a:Expression op:Flagged<Product> b:Expression @"*"  { Expression::binary(a, op, b)? }
        | "~" a:Expression                      { Expression::new(Form::Complement(Box::new(a)), span!())? }
        | "-" a:Expression @"~"                 { Expression::new(Form::negated(Box::new(a)), span!())? }
        | "+" n:number                          { Expression::new(Form::Number(n), span!())? }
        | Node<Atom>
        | Node<Called>;

    Atom: Form<'a>
        = n:number                              { Form::Number(n) }
        | text:Quoted<character>                { Form::Character(text) }
        | text:Quoted<Strings>                  { Form::String(text) }
        | n:name                                { Form::Name(n) }
        | place:Memory                          { Form::Load(place) }
        | to:Flagged<ty> "(" a:Expression ")"   { Form::Cast(to, Box::new(a)) }
        | op:Flagged<primitive> list:Arguments  { Form::Primitive(op, list) }
        | "(" a:Expression ")"                  { a.form };

    Memory: Memory<'a>
        = ty:ty alignment:("{" Alignment "}")? "[" address:Expression "]"
          { Memory { ty, alignment, address: Box::new(address) } };

    Flagged<X>: Flagged<'a, X> = base:X letters:flags? { Flagged { base, letters: letters.unwrap_or(""), span: span!() } };

    Or: Operator = "|" { Or };
    Xor: Operator = "^" { Xor };
    And: Operator = "&" { And };
    Shift: Operator = "<<" { ShiftLeft } | ">>" { ShiftRight };
    Sum: Operator = "+" { Add } | "-" { Subtract };
    Product: Operator = "*" { Multiply } | "/" { Divide } | "%" { Modulo };

    Quoted<X>: Quoted
        = text:X                                { Quoted { text, element: Type::Bits8, span: span!() } }
        | "unicode" "(" text:X ")"              { Quoted { text, element: Type::Bits16, span: span!() } };
    Strings: Text = parts:string^+              { Text::joined(parts) };

    tokens Token<'a> {
        name: &'a str = Token::Name(name) as "a name",
        number: Number = Token::Number(number) as "a number",
        character: Text = Token::Character(character) as "a character",
        string: Text = Token::String(string) as "a string",
        ty: Type = Token::Type(ty) as "a type",
        primitive: Primitive = Token::Primitive(primitive) as "a primitive",
        flags: &'a str = Token::Flags(flags) as "flags",
        align_to: u64 = Token::AlignTo(align_to) as "an alignment",

        "align" = Token::Align,     "C" = Token::C,             "data" = Token::Data,
        "default" = Token::Default, "else" = Token::Else,       "export" = Token::Export,
        "foreign" = Token::Foreign, "global" = Token::Global,   "goto" = Token::Goto,
        "if" = Token::If,           "import" = Token::Import,   "jump" = Token::Jump,
        "return" = Token::Return,   "stack" = Token::Stack,     "switch" = Token::Switch,
        "unicode" = Token::Unicode,

        "(" = Token::OpenParen,     "[" = Token::OpenBracket,   "{" = Token::OpenBrace,
        ")" = Token::CloseParen,    "]" = Token::CloseBracket,  "}" = Token::CloseBrace,
        "," = Token::Comma,         ";" = Token::Semicolon,     ":" = Token::Colon,
        "=" = Token::Assign,        "~" = Token::Tilde,         ".." = Token::Range,

        "+" = Token::Plus,          "-" = Token::Minus,         "*" = Token::Star,
        "/" = Token::Slash,         "%" = Token::Percent,       "&" = Token::Ampersand,
        "|" = Token::Bar,           "^" = Token::Caret,
        "<<" = Token::ShiftLeft,    ">>" = Token::ShiftRight,
        "==" = Token::Equal,        "<" = Token::Less,          ">" = Token::Greater,
        "!=" = Token::NotEqual,     "<=" = Token::LessOrEqual,  ">=" = Token::GreaterOrEqual,
    }
}
