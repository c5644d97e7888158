//! The Lua example, beside the same language layered for LALRPOP. Both build the example's tree.

#[path = "../../../../examples/parsers/src/bin/lua/grammar.rs"]
mod grammar;
#[path = "../../../../examples/parsers/src/bin/lua/lexical.rs"]
mod lexical;
mod program;
mod token;
#[path = "../../../../examples/parsers/src/bin/lua/tree.rs"]
mod tree;

use anyhow::Result;
use logos::Logos;

use crate::input;
use crate::rows::{Rows, Target};
use crate::timing::timed;
use token::Token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::type_complexity)]
    lalrpop,
    "/lua/peer.rs"
);

pub fn compare(rows: &Rows) -> Result<()> {
    input::for_each(rows, program::draw, |rows, text| compare_on(rows, text.as_bytes()))
}

fn compare_on(rows: &Rows, text: &[u8]) -> Result<()> {
    let triples = || {
        let tokens = Token::lexer(text).spanned();
        tokens.map(|(token, span)| Ok((span.start, token.map_err(|()| None)?, span.end)))
    };
    rows.race(
        "text to tree, beside LALRPOP with logos",
        Target::TimesAsFast(2.0),
        || timed(|| grammar::lua::parse_block(text).unwrap()),
        || timed(|| lalrpop::ProgramParser::new().parse(triples()).unwrap()),
    )
}
