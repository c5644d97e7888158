regex_grammar::grammar! {
    mod g;
    token number = "[0-9]+";
    left "+";
    pub Sum: u32
        = n:number { n.len() }
        | a:Sum "+" b:Sum { a + b };
}

fn main() {
    let _ = g::parse_sum("");
}
