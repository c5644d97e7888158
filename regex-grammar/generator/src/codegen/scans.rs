//! Scanning in the states. A hot state passes over blanks and branches on the first byte. The tokens
//! that it waits for are then scanned by code of their own, as far as a few states of the automaton
//! go. All else is left to the tables, from the same byte.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use regex_syntax::utf8::Utf8Sequences;
use syn::Lifetime;

use super::lexicon::reachable;
use super::number;
use super::shortcuts::{Shortcuts, token};
use crate::grammar::Grammar;
use crate::grammar::lexicon::{Input, LexId, Lexicon};
use crate::grammar::token_set::TokenSet;
use crate::index::{Id, Interner};

/// The most states of the automaton in the code for one first byte, and for all of them.
const MOST_IN_BRANCH: usize = 12;
const MOST_IN_ALL: usize = 80;

/// The code for the tokens that begin with some bytes.
struct Branch {
    bytes: Vec<u8>,
    tokens: TokenSet,
    code: TokenStream,
}

/// What a state scans for itself.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Scan {
    branches: Vec<usize>,
    has_words: bool,
}

pub(super) struct Scans {
    branches: Vec<Branch>,
    /// The names and keywords that one look-up tells apart.
    words: TokenSet,
    wanted: RefCell<Interner<Scan>>,
}

impl Scans {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, shortcuts: &Shortcuts) -> Self {
        let keywords = shortcuts.words.iter().filter(|words| !words.keywords.is_empty());
        let is_word = |byte: u8| keywords.clone().any(|words| words.first_bytes.contains(&byte));
        let mut by_state: BTreeMap<LexId, Vec<u8>> = BTreeMap::new();
        for (byte, state) in (0..=u8::MAX).zip(shortcuts.first) {
            let is_taken = shortcuts.singles[usize::from(byte)].is_some() || is_word(byte);
            if let Some(state) = state.filter(|_| byte.is_ascii() && !is_taken) {
                by_state.entry(state).or_default().push(byte);
            }
        }
        let (reachable, mut size) = (reachable(grammar, lexicon), 0);
        let mut branches = Vec::new();
        for (state, bytes) in by_state {
            let tree = |depth| {
                let mut tree = Tree { lexicon, path: Vec::new(), size: 0, finds_token: false };
                let code = tree.node(state, depth);
                (tree.size <= MOST_IN_BRANCH).then_some((tree, code))
            };
            let deepest = (1..=6).map_while(tree).last().filter(|(tree, _)| tree.finds_token);
            if let Some((tree, code)) = deepest.filter(|(tree, _)| size + tree.size <= MOST_IN_ALL)
            {
                size += tree.size;
                branches.push(Branch { bytes, tokens: reachable[state.index()].clone(), code });
            }
        }
        let words = keywords.flat_map(|it| it.keywords.iter().map(|it| it.1).chain([it.name]));
        Self { branches, words: TokenSet::of(grammar, words), wanted: RefCell::default() }
    }

    /// The function that scans for a state which waits for `tokens`.
    pub fn function(&self, tokens: &TokenSet) -> Ident {
        let is_awaited = |set: &TokenSet| !set.and(tokens).is_empty();
        let branches = (0..self.branches.len()).filter(|&it| is_awaited(&self.branches[it].tokens));
        let scan = Scan { branches: branches.collect(), has_words: is_awaited(&self.words) };
        format_ident!("scan{}", self.wanted.borrow_mut().number(scan))
    }

    /// The functions that have been asked for, as members of the enum of kinds.
    pub fn functions(&self) -> TokenStream {
        let branches = self.branches.iter().enumerate().map(|(index, Branch { code, .. })| {
            let name = format_ident!("branch{index}");
            quote! {
                #[inline]
                fn #name(__bytes: &[u8], mut __at: usize) -> __rt::Option<(u16, usize)> { #code }
            }
        });
        let wanted = self.wanted.take().into_values();
        let scans =
            wanted.into_iter().enumerate().map(|(index, Scan { branches, has_words })| {
                let (name, branch) = (format_ident!("scan{index}"), self.branch(branches));
                let word = has_words.then(|| quote! {
                __rt::None if __lexicon.begins_word(__byte) => __lexicon.word(__bytes, __at)?,
            });
                quote! {
                    #[inline(always)]
                    fn #name(__bytes: &[u8], __at: usize) -> __rt::Option<__rt::Scanned> {
                        let __lexicon = <Self as __rt::Lexical>::LEXICON;
                        let (__byte, __at, __single) = __lexicon.first_byte(__bytes, __at)?;
                        let (__kind, __end) = match __single {
                            __rt::Some(__kind) => (__kind, __at + 1),
                            #word
                            __rt::None => #branch?,
                        };
                        __rt::Some((__kind, __at, __end))
                    }
                }
            });
        branches.chain(scans).collect()
    }

    /// The body of `Lexical::branch`.
    pub fn any_branch(&self) -> TokenStream {
        self.branch(0..self.branches.len())
    }

    /// Code that takes whichever of these branches is for the `__byte` at `__at`.
    fn branch(&self, branches: impl IntoIterator<Item = usize>) -> TokenStream {
        let arms = branches.into_iter().map(|index| {
            let (bytes, name) =
                (pattern(&self.branches[index].bytes), format_ident!("branch{index}"));
            quote!(#bytes => Self::#name(__bytes, __at + 1),)
        });
        quote!(match __byte { #(#arms)* _ => __rt::None::<(u16, usize)> })
    }
}

/// Writes the automaton out as nested code. A way back to an earlier state is a `continue`.
struct Tree<'a> {
    lexicon: &'a Lexicon,
    path: Vec<LexId>,
    size: usize,
    finds_token: bool,
}

impl Tree<'_> {
    /// Code that returns the token's kind and end, or `None` to leave it to the tables.
    fn node(&mut self, id: LexId, depth: usize) -> TokenStream {
        let label = |place: usize| Lifetime::new(&format!("'__s{place}"), Span::call_site());
        if let Some(place) = self.path.iter().position(|&earlier| earlier == id) {
            let label = label(place);
            return quote!(continue #label);
        }
        let (state, token) = (&self.lexicon.states[id], token(self.lexicon, id));
        let ended =
            token.map(number).map_or(quote!(__rt::None), |it| quote!(__rt::Some((#it, __at))));
        if state.edges.is_empty() {
            self.finds_token |= token.is_some();
            return quote!(return #ended);
        }
        if depth == 0 || self.size > MOST_IN_BRANCH {
            return quote!(return __rt::None);
        }
        self.size += 1;
        self.finds_token |= token.is_some();

        let loops_past_ascii = self.loops_past_ascii(id);
        let (mut run, mut unsure) = (Vec::new(), Vec::new());
        let mut onward: BTreeMap<LexId, Vec<u8>> = BTreeMap::new();
        for byte in 0..=u8::MAX {
            match state.after(byte) {
                _ if loops_past_ascii && !byte.is_ascii() => run.push(byte),
                Some(next) if next == id => run.push(byte),
                Some(_) if !byte.is_ascii() => unsure.push(byte),
                Some(next) => onward.entry(next).or_default().push(byte),
                None => {}
            }
        }
        let label = label(self.path.len());
        self.path.push(id);
        let arms = Vec::from_iter(onward.into_iter().map(|(next, bytes)| {
            let (bytes, code) = (pattern(&bytes), self.node(next, depth - 1));
            quote!(#bytes => { __at += 1; #code })
        }));
        self.path.pop();
        let unsure = (!unsure.is_empty()).then(|| quote!(128.. => return __rt::None,));
        let run = (!run.is_empty()).then(|| pass(&run));
        quote!(#label: loop { #run match *__bytes.get(__at)? { #(#arms)* #unsure _ => return #ended } })
    }

    /// Whether every character beyond ASCII leads from `id` back to it. A text is valid UTF-8, so
    /// such bytes can then be passed over one by one.
    fn loops_past_ascii(&self, id: LexId) -> bool {
        let step = |states: Vec<LexId>, bytes: &regex_syntax::utf8::Utf8Range| {
            let nexts =
                states.iter().flat_map(|&it| (bytes.start..=bytes.end).map(move |byte| (it, byte)));
            let mut nexts: Vec<_> = nexts
                .map(|(it, byte)| self.lexicon.states[it].after(byte))
                .collect::<Option<_>>()?;
            nexts.sort_unstable();
            nexts.dedup();
            Some(nexts)
        };
        self.lexicon.input == Input::Text
            && Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
                sequence.as_slice().iter().try_fold(vec![id], step) == Some(vec![id])
            })
    }
}

/// Code that moves `__at` past a run of these bytes.
fn pass(run: &[u8]) -> TokenStream {
    const MOST_STOPS: usize = 3;

    let is_in_run = Vec::from_iter((0..=u8::MAX).map(|byte| u8::from(run.contains(&byte))));
    let test = match ranges(run).len() {
        1 | 2 => {
            let bytes = pattern(run);
            quote!(::core::matches!(*__bytes.get(__at)?, #bytes))
        }
        _ => {
            let table = Literal::byte_string(&is_in_run);
            quote!(#table[*__bytes.get(__at)? as usize] != 0)
        }
    };
    // A run that few bytes can end, such as the inside of a string, is passed eight at a time.
    let (below, only_ascii) = (run[0], run.iter().all(u8::is_ascii));
    let last = if only_ascii { 127 } else { u8::MAX };
    let stops = Vec::from_iter((below..=last).filter(|&byte| is_in_run[usize::from(byte)] == 0));
    let by_eights = (stops.len() <= MOST_STOPS && below <= 128).then(
        || quote!(__at = __rt::pass_until(__bytes, __at, (#below, [#(#stops),*], #only_ascii));),
    );
    quote!(#by_eights while #test { __at += 1; })
}

fn ranges(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.chunk_by(|a, b| a + 1 == *b).collect()
}

/// A pattern for these bytes, which are in order.
fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = ranges(bytes).into_iter().map(|range| {
        let (first, last) =
            (Literal::byte_character(range[0]), Literal::byte_character(range[range.len() - 1]));
        if range.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}
