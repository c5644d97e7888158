regex_grammar::grammar! {
    mod g;
    pub A = "a";
    A = "b";
}

fn main() {
    let _ = g::parse_a("");
}
