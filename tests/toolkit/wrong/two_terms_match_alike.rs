regex_grammar::grammar! {
    mod g;
    token name = "[a-z]+";
    pub Value = "(" (Variable | Constant) ")";
    Variable = name;
    Constant = name | "0";
}

fn main() {
    let _ = g::parse_value("");
}
