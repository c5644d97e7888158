regex_grammar::grammar! {
    mod g;
    pub Program = Block^+;
    Block = "{" Statement "}";
    Statement = "do" Block;
}

fn main() {
    let _ = g::parse_program("");
}
