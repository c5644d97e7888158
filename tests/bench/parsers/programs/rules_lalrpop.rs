//! Says whether a text, with a token for each character, is a sentence.

lalrpop_util::lalrpop_mod!(peer);

fn main() {
    for text in std::env::args().skip(1) {
        let triples = text.char_indices().map(|(at, token)| (at, token, at + 1));
        println!("{:?}", peer::StartParser::new().parse(triples));
    }
}
