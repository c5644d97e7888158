regex_grammar::grammar! {
    mod g;
    token number = "[0-9]+";
    left "+";
    left "*";
    pub Expr
        = number
        | Expr "+" Expr
        | Expr "*" Expr
        | Expr "%" Expr;
}

fn main() {
    let _ = g::parse_expr("");
}
