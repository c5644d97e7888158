regex_grammar::grammar! {
    mod g;
    token name = "[a-z]+";
    token hex = "[0-9a-f]+";
    pub Word = name | hex;
}

fn main() {
    let _ = g::parse_word("");
}
