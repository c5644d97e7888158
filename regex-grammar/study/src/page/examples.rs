//! Grammars to start from.

use serde::Serialize;

#[derive(Serialize)]
pub struct Example {
    title: &'static str,
    /// The table and the parser that show it best, as a link names them.
    kind: &'static str,
    parser: &'static str,
    pub grammar: &'static str,
    input: &'static str,
}

pub const EXAMPLES: &[Example] = &[
    Example {
        title: "Expressions: SLR(1)",
        kind: "slr",
        parser: "lr",
        grammar: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
        input: "id * id + id",
    },
    Example {
        title: "Expressions from the top down: LL(1)",
        kind: "slr",
        parser: "ll",
        grammar: "E  -> T E'\nE' -> + T E' | ε\nT  -> F T'\nT' -> * F T' | ε\nF  -> ( E ) | id\n",
        input: "id + id * id",
    },
    Example {
        title: "Nested lists: LR(0)",
        kind: "lr0",
        parser: "lr",
        grammar: "S -> ( L ) | x\nL -> S | L , S\n",
        input: "( x , ( x ) )",
    },
    Example {
        title: "Assignments: LALR(1), not SLR(1)",
        kind: "lalr",
        parser: "lr",
        grammar: "S -> L = R | R\nL -> * R | id\nR -> L\n",
        input: "* id = id",
    },
    Example {
        title: "LR(1), not LALR(1)",
        kind: "lr1",
        parser: "lr",
        grammar: "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n",
        input: "a c e",
    },
    Example {
        title: "The dangling else: ambiguous",
        kind: "slr",
        parser: "lr",
        grammar: "S -> if e then S\n   | if e then S else S\n   | go\n",
        input: "if e then if e then go else go",
    },
    Example {
        title: "Palindromes: unambiguous, not LR",
        kind: "lalr",
        parser: "lr",
        grammar: "S -> a S a | b S b | ε\n",
        input: "a b b a",
    },
    Example {
        title: "JSON, in EBNF",
        kind: "lalr",
        parser: "lr",
        grammar: r#"value   = object | array | "null"
        | string | number ;
object  = "{", [ members ], "}" ;
members = pair, { ",", pair } ;
pair    = string, ":", value ;
array   = "[", [ values ], "]" ;
values  = value, { ",", value } ;
"#,
        input: r#"{"a": [1, null]}"#,
    },
    Example {
        title: "Precedence, in Yacc",
        kind: "lalr",
        parser: "lr",
        grammar: "%token NUM
%left '+' '-'
%left '*'
%right NEG
%%
e : e '+' e
  | e '-' e
  | e '*' e
  | '-' e %prec NEG
  | '(' e ')'
  | NUM ;
",
        input: "1 - 2 * -3",
    },
    Example {
        title: "Mark Hopkins' equation",
        kind: "lalr",
        parser: "machine",
        grammar: r#"left "b";
right "u";
left "p";

pub E = "u" E {y0}
      + "(" E ")"
      + "x" {y1}
      + E "p" {y2}
      + E "b" E {y3};
"#,
        input: "u ( x b x b x ) p",
    },
];
