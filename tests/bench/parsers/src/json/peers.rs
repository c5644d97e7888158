//! rust-peg, and winnow with `dispatch!` and its cheapest error type.

use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

use super::Json;

peg::parser! {
    pub grammar by_peg() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare() _ { value }

        rule bare() -> Json<'input>
            = text:string() { Json::String(text) }
            / text:number() { Json::Number(text) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Json::Array(items) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }

        rule member() -> (&'input str, Json<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1f'] / "\\" escape())* "\"")

        rule escape()
            = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>

        rule number() -> &'input str
            = $("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)

        rule digits() = ['0'..='9']+

        rule _ = quiet!{[' ' | '\t' | '\r' | '\n']*}
    }
}

type Parsed<T> = Result<T, EmptyError>;

pub fn by_winnow(text: &str) -> Json<'_> {
    value.parse(text).unwrap()
}

fn value<'a>(input: &mut &'a str) -> Parsed<Json<'a>> {
    let member = || separated_pair(delimited(multispace0, string, multispace0), ':', value);
    let closed = |bracket| (multispace0, bracket);
    let bare = dispatch! {peek(any);
        '"' => string.map(Json::String),
        '-' | '0'..='9' => number.map(Json::Number),
        '{' => delimited('{', separated(0.., member(), ','), closed('}')).map(Json::Object),
        '[' => delimited('[', separated(0.., value, ','), closed(']')).map(Json::Array),
        'n' => "null".map(|_| Json::Null),
        't' => "true".map(|_| Json::Bool(true)),
        'f' => "false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}

fn string<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let plain = || take_while(0.., |it| !matches!(it, '"' | '\\' | '\0'..='\x1f'));
    let escape = dispatch! {any;
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, |it: char| it.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    let escapes = repeat::<_, _, (), _, _>(0.., ('\\', escape, plain()));
    terminated(('"', plain(), escapes), '"').take().parse_next(input)
}

fn number<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let whole = alt(('0'.void(), (one_of('1'..='9'), digit0).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), whole, opt(('.', digit1)), opt(exponent)).take().parse_next(input)
}
