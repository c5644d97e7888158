regex_grammar::grammar! {
    mod g;
    pub A = Pair<"a"> | Pair;
    Pair<X, Y> = X Y;
}

fn main() {
    let _ = g::parse_a("");
}
