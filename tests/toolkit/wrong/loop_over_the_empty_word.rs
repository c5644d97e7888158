regex_grammar::grammar! {
    mod g;
    pub A = "a" | Blank B;
    B = A Blank;
    Blank = " "?;
}

fn main() {
    let _ = g::parse_a("");
}
