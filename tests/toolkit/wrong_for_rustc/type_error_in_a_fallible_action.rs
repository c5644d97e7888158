regex_grammar::grammar! {
    mod g;
    token digits = "[0-9]+";
    pub Number: u32 = n:digits { n.parse::<u32>()?.count() };
}

fn main() {
    let _ = g::parse_number("");
}
