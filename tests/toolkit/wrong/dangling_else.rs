regex_grammar::grammar! {
    mod g;
    pub Statement
        = "go"
        | "if" "x" Statement
        | "if" "x" Statement "else" Statement;
}

fn main() {
    let _ = g::parse_statement("");
}
