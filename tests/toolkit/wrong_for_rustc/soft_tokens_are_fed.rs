regex_grammar::grammar! {
    mod imports;
    token name = "[a-z]+";
    soft "as";
    pub Import = name "as" name;
}

fn main() {
    _ = imports::Parser::import().feed_all(imports::tokens("a"));
}
