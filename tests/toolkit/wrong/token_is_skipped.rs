regex_grammar::grammar! {
    mod g;
    skip r"\s+";
    pub Lines = ("x" "\n")*;
}

fn main() {
    let _ = g::parse_lines("");
}
