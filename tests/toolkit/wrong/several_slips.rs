regex_grammar::grammar! {
    mod g;
    tokn name = "[a-z]+";
    pub A = 'a';
    B = "b" => { 1 };
    C = "c" | ;
}

fn main() {
    let _ = g::parse_a("");
}
