regex_grammar::grammar! {
    mod g;
    pub Words = ("a" "b")+ "c";
    Arguments = List<"a">+ "b";
    List<X> = X*;
}

fn main() {
    let _ = g::parse_words("");
}
