regex_grammar::grammar! {
    mod g;
    pub Words = "a"+ "b";
}

fn main() {
    let _ = g::parse_words("");
}
