regex_grammar::grammar! {
    mod g;
    pub Number: u8 = "1" { 1 } | "-" "1";
}

fn main() {
    let _ = g::parse_number("");
}
