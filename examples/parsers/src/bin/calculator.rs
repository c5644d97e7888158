//! A calculator with variables: `cargo run -p parsers --bin calculator 'r = 2; r^2 * 3.14'`.

use std::collections::HashMap;
use std::process::ExitCode;

regex_grammar::grammar! {
    mod calculator;
    context variables: HashMap<String, f64>;

    skip r"\s+";
    token number = r"[0-9]+(\.[0-9]+)?" as "a number";
    token name = "[a-z_]+" as "a name";

    right "=";
    left "+" "-";
    left "*" "/";
    right negate;
    right "^";

    pub Program: Vec<f64> = Expr* %% ";";

    Expr: f64
        = n:number            { n.parse()? }
        | n:name              { *variables.get(n).ok_or(format!("`{n}` has no value"))? }
        | n:name "=" e:Expr   { variables.insert(n.to_owned(), e); e }
        | a:Expr "+" b:Expr   { a + b }
        | a:Expr "-" b:Expr   { a - b }
        | a:Expr "*" b:Expr   { a * b }
        | a:Expr "/" b:Expr   { a / b }
        | a:Expr "^" b:Expr   { a.powf(b) }
        | "-" a:Expr @negate  { -a }
        | "(" Expr ")";
}

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match calculator::parse_program(&mut HashMap::new(), &text) {
        Ok(values) => {
            values.iter().for_each(|value| println!("{value}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.show(&text));
            ExitCode::FAILURE
        }
    }
}
