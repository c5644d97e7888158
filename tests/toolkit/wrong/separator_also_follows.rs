regex_grammar::grammar! {
    mod g;
    token name = "[a-z]+";
    pub Call = Names "," "...";
    Names = name^+ % ",";
}

fn main() {
    let _ = g::parse_call("");
}
