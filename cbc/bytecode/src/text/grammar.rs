//! The syntax of a compiled file, after its first line.

use c_bc_syntax::{Arithmetic, RecordKind, Relation, Span};

use super::form::{self, Cause, Ending, Entry, Layer, Operator, Reach};
use super::spelling::{self, Arguments, ascii, count, unquote};
use crate::body::{Op, Test};
use crate::symbols::{Heritage, Space};

regex_grammar::grammar! {
    pub(super) mod file;
    context positions: Vec<form::Position>;
    error String;
    input bytes;

    skip r"[ \t\r\n]+";
    skip r"(?-u)//[^\n]*";
    token header = r"cbc-bytecode[ \t]+[0-9]+" as "the first line";
    token name = r"[A-Za-z_][A-Za-z0-9_]*((\[\])?'[0-9]+)?" as "a name";
    token integer = "[0-9]+" as "a number";
    token target = ":[0-9]+" as "`:` and a label";
    token visit = ">[0-9]+" as "`>` and a label";
    token member = r"\.[0-9]+" as "`.` and the place of a member";
    token abandon = "_[0-9]+," as "`_n,`";
    token position = "@[0-9]+:[0-9]+" as "a position";
    token constant
        = r"\[-?(0x[0-9A-Fa-f]+|(([0-9A-Z]'?)+(\.([0-9A-Z]'?)*)?|\.([0-9A-Z]'?)+)(e[-+]?[0-9]+)?)\]w?"
        as "a constant";
    token galois = r"\$-?[0-9A-F]+( [0-9A-F]+)*\$" as "a Galois constant";
    token quoted = r#"(?-u)"[^"\n]*"((#[0-9A-F][0-9A-F])+("[^"\n]*")?)*"# as "a string";
    soft abandon "as" "auto" "captures" "command" "copied" "declare" "define" "end" "fresh" "global"
        "implicit" "log" "logged" "quit" "sees" "source" "struct" "type" "union";

    pub File: Vec<form::Item> = header items:Item* "end" { items };

    Item: form::Item as "a declaration, a definition or a command"
        = entry:Entry { form::Item { entry, span: span!(), positions: std::mem::take(positions) } };

    Entry: Entry
        = cause:Cause field:Field heritage:Heritage?    { Entry::Global(cause, field, heritage) }
        | kind:Kind tag:Name members:Members?           { Entry::Record(kind, tag, members) }
        | "type" n:Name "=" kind:Kind members:Members   { Entry::RecordType(n, kind, members) }
        | "type" n:Name "=" prototype:Prototype         { Entry::FunctionType(n, prototype) }
        | "declare" n:Name prototype:Prototype          { Entry::Declare(n, prototype) }
        | "define" function:Function                    { Entry::Define(Box::new(function)) }
        | "command" lines:Line^+                        { Entry::Command(lines) }
        | "source" Position? path:Quoted "{"            { Entry::Enter(path) }
        | "}"                                           { Entry::Leave }
        | "log" Position? path:Quoted?                  { Entry::Log(path) }
        | "logged" line:Quoted                          { Entry::Logged(line) }
        | "quit"                                        { Entry::Quit };

    Cause: Cause = "global" { Cause::Declaration } | "implicit" { Cause::FirstUse };
    Heritage: Heritage = "copied" { Heritage::Copied } | "fresh" { Heritage::Fresh };
    Position = text:position { positions.push(spelling::position(text, span!())?) };
    Name: form::Name = text:name { form::Name { text: ascii(text), span: span!() } };
    Count: u32 = digits:integer { count(digits)? };
    Quoted: Box<[u8]> = text:quoted { unquote(text) };

    // Types.

    Type: form::TypeName as "a type"
        = layers:Layer* record:Kind? n:Name { form::TypeName { layers, record, name: n } };
    Layer: Layer = "*" { Layer::Pointer } | "[]" { Layer::Array };
    Kind: RecordKind = "struct" { RecordKind::Structure } | "union" { RecordKind::Union };
    As: form::TypeName = "as" Type;
    Field: form::Field = Position? n:Name ty:As? { form::Field { name: n, ty } };
    Members: Vec<form::Field> = "{" Field^+ % "," "}";
    List<X>: Vec<X> = "(" X* % "," ")";
    Dots: Span = "..." { span!() };
    Parameter<X>: form::Parameter<X> = gathers:Dots? inner:X { form::Parameter { gathers, inner } };
    Prototype: form::Prototype
        = parameters:List<Parameter<Type>> returns:As? { form::Prototype { parameters, returns } };

    // Code.

    Function: form::Function
        = n:Name parameters:List<Parameter<Field>> returns:As?
          captures:("captures" List<Type>)? autos:("auto" List<Field>)? lines:Line^+ {
              let (captures, autos) = (captures.unwrap_or_default(), autos.unwrap_or_default());
              form::Function { name: n, parameters, returns, captures, autos, lines }
          };

    Line: form::Line
        = "(" label:Label receives:As? sees:("sees" Count)? ":" operators:Operators ending:Ending ")" {
              form::Line { label, receives, sees, operators, ending: (ending, span!(ending)) }
          };
    Label: form::Target = number:Count { form::Target { number, span: span!() } };
    Target: form::Target = text:target { form::Target { number: count(&text[1..])?, span: span!() } };

    Operators: Vec<(Operator, Span)>
        = 1                             { Vec::new() }
        | all:Operators Position        { all }
        | mut all:Operators op:Operator { all.push((op, span!(op))); all };

    Ending: Ending as "an exit such as `:0 0`"
        = next:Target                   { Ending::Jump(next) }
        | then:Target otherwise:Label   { spelling::fork(then, otherwise) }
        | cases:Case^+ default:Target   { Ending::Switch(cases, default) }
        | text:visit then:Target again:Label? { spelling::visit(text, span!(text), then, again)? }
        | "<"                           { Ending::Back }
        | ":-" "-"                      { Ending::Halt };
    Case: (Test, form::Target) = "@" Test Target;
    Test: Test
        = relation:Relation? text:constant { spelling::case(relation, text)? }
        | text:galois                   { Test::Galois(ascii(&text[1..text.len() - 1])) }
        | text:Quoted                   { Test::String(text.into()) }
        | place:Member                  { Test::Member(place) };

    Operator: Operator as "an operator"
        = op:Plain                              { Operator::Plain(op) }
        | word:Name given:Arguments? ty:As?     { spelling::lettered(word, given, ty)? }
        | "&" used:Used                         { Operator::Use(Space::Variables, used.0, used.1) }
        | ";" used:Used                         { Operator::Use(Space::Arrays, used.0, used.1) }
        | "~" n:Name                            { Operator::Use(Space::Signals, n, Reach::Nearest) }
        | "&" n:Name "(" ")"                    { Operator::Function(n) }
        | "&" "(" index:Count ")"               { Operator::Capture(index) }
        | text:abandon                          { Operator::Abandon(count(&text[1..text.len() - 1])?) };
    Used: (form::Name, Reach)
        = n:Name                        { (n, Reach::Nearest) }
        | n:Name ty:As                  { (n, Reach::Inherited(ty)) }
        | "::" n:Name                   { (n, Reach::Outermost) };
    Arguments: Arguments
        = "(" number:Count ")"          { Arguments::Count(number) }
        | "(" paths:Path^+ % "," ")"    { Arguments::Paths(paths) };
    Path: Box<[u32]> = places:Member^+  { places.into() };
    Member: u32 = text:member           { count(&text[1..])? };

    Plain: Op
        = digits:integer                { spelling::bare(digits)? }
        | text:constant                 { spelling::constant(text)? }
        | text:galois                   { spelling::galois(text)? }
        | text:Quoted                   { Op::String(text.into()) }
        | place:Member                  { Op::Member(place) }
        | relation:Relation             { Op::Compare(relation) }
        | operator:Arithmetic           { Op::Arithmetic(operator) }
        | ":"                           { Op::Index }
        | ","                           { Op::Drop }
        | "!"                           { Op::Not }
        | "..."                         { Op::Spread };
    Relation: Relation
        = "<" { Relation::Less }    | "{" { Relation::LessOrEqual }
        | ">" { Relation::Greater } | "}" { Relation::GreaterOrEqual }
        | "=" { Relation::Equal }   | "#" { Relation::NotEqual };
    Arithmetic: Arithmetic
        = "+" { Arithmetic::Add }       | "-" { Arithmetic::Subtract }
        | "*" { Arithmetic::Multiply }  | "/" { Arithmetic::Divide }
        | "%" { Arithmetic::Remainder } | "^" { Arithmetic::Power };
}
