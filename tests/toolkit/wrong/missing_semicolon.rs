regex_grammar::grammar! {
    mod g;
    pub A = "a" B
    B = "b";
}

fn main() {
    let _ = g::parse_a("");
}
