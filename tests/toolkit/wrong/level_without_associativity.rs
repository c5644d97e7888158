regex_grammar::grammar! {
    mod g;
    precedence "-";
    pub Expr = "x" | Expr "-" Expr;
}

fn main() {
    let _ = g::parse_expr("");
}
