regex_grammar::grammar! {
    mod g;
    skip " *";
    token name = "[a-z";
    pub Word = name;
}

fn main() {
    let _ = g::parse_word("");
}
