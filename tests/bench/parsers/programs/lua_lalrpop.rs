//! Says where the statements of a Lua program are.

mod lexical;
mod token;
mod tree;

lalrpop_util::lalrpop_mod!(peer);

fn main() {
    for text in std::env::args().skip(1) {
        let tokens = logos::Lexer::<token::Token>::new(text.as_bytes()).spanned();
        let triples = tokens.map(|(token, span)| Ok((span.start, token.or(Err(None))?, span.end)));
        let block = peer::ProgramParser::new().parse(triples).unwrap();
        std::hint::black_box(block).iter().for_each(|(_, span)| println!("{span:?}"));
    }
}
