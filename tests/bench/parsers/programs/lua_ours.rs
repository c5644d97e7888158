//! Says where the statements of a Lua program are.

mod grammar;
mod lexical;
mod tree;

fn main() {
    for text in std::env::args().skip(1) {
        let block = grammar::lua::parse_block(text.as_bytes()).unwrap();
        std::hint::black_box(block).iter().for_each(|(_, span)| println!("{span:?}"));
    }
}
