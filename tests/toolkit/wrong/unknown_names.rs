regex_grammar::grammar! {
    mod g;
    token number = "[0-9]+";
    left minus;
    pub List = "[" Iten* "]";
    Item = nubmer | "-" Item @minsu;
}

fn main() {
    let _ = g::parse_list("");
}
