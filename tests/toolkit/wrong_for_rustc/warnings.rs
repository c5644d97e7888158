#![deny(warnings)]

regex_grammar::grammar! {
    mod g;
    token name = "[a-z]+";
    token number = "[0-9]+";
    left ",";
    left negate;
    pub List: usize = first:name "," rest:List { rest + 1 } | 1 { 0 };
    Unused = "?";
}

fn main() {
    let _ = g::parse_list("");
}
