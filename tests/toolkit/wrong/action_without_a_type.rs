regex_grammar::grammar! {
    mod g;
    token digits = "[0-9]+";
    pub Numbers: usize = all:(d:digits { d.len() })* % "," { all.len() };
}

fn main() {
    let _ = g::parse_numbers("");
}
