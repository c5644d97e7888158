//! The part of a parser that is the same for every grammar.
//!
//! Generated code is the fast path: it runs until it accepts, runs out of tokens, or meets one
//! that it has no term for. All else happens here, on [`Tables`] that describe the same machine
//! without its values: expected tokens, recovery, prefixes.

mod control;
mod driver;
mod recovery;
mod source;
mod tables;
mod values;

pub use control::{Control, Fault, Lookahead};
pub use driver::Driver;
pub use source::{Pull, Source};
pub use tables::{Lists, Tables};
pub use values::{append, impossible, pop, span, top};

/// The number of a token.
pub type Kind = u16;
/// The number of a state.
pub type StateId = u16;
/// The number of a stack symbol.
pub type Symbol = u16;

/// The end of the input.
const END: Kind = 0;
/// The `error` symbol.
const ERROR: Kind = 1;

/// A generated machine. The value itself holds the bindings that wait on the stack.
pub trait Machine: Default {
    type Token;
    type Context: ?Sized;
    type Error;
    /// A state with the values read since the last push.
    type State;

    const TABLES: Tables;

    /// The number of `token`; one past the last if the grammar does not list it.
    fn kind(token: &Self::Token) -> Kind;

    /// A state that holds no values: a start, or one that recovery resumes in.
    fn enter(state: StateId) -> Self::State;

    /// The number of `state`, or `None` if it is an accepting one.
    fn id(state: &Self::State) -> Option<StateId>;

    /// Drops the values that were pushed with `symbol`.
    fn discard(&mut self, symbol: Symbol);

    /// Runs as far as the tokens allow, and returns the state that it stopped in.
    fn run<S: Source<Self::Token>>(
        &mut self,
        state: Self::State,
        control: &mut Control,
        lookahead: &mut Lookahead<Self::Token>,
        source: &mut S,
        context: &mut Self::Context,
    ) -> Result<Self::State, Fault<Self::Error>>;
}
