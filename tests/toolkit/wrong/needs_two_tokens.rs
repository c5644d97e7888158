regex_grammar::grammar! {
    mod g;
    token name = "[a-z]+";
    pub Line = Label ":" "go" | Key ":" "=";
    Label = name;
    Key = name;
}

fn main() {
    let _ = g::parse_line("");
}
