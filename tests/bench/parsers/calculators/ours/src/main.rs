regex_grammar::grammar! {
    mod calculator;

    skip r"\s+";
    token number = "[0-9]+";

    left "+" "-";
    left "*" "/";

    pub Expr: i64
        = n:number          { n.parse()? }
        | a:Expr "+" b:Expr { a + b }
        | a:Expr "-" b:Expr { a - b }
        | a:Expr "*" b:Expr { a * b }
        | a:Expr "/" b:Expr { a / b }
        | "(" Expr ")";
}

fn main() {
    for sum in std::env::args().skip(1) {
        println!("{}", calculator::parse_expr(&sum).unwrap());
    }
}
