regex_grammar::grammar! {
    mod g;
    pub Expr = "x" | Expr Expr;
}

fn main() {
    let _ = g::parse_expr("");
}
