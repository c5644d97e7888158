regex_grammar::grammar! {
    mod g;
    pub Line
        = "let" { println!("constant") } Name "!"
        | "let" { println!("variable") } Name "?";
    Name = "x";
}

fn main() {
    let _ = g::parse_line("");
}
