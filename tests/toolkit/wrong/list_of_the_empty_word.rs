regex_grammar::grammar! {
    mod g;
    pub Words = Word*;
    Word = "a"? "b"?;
}

fn main() {
    let _ = g::parse_words("");
}
