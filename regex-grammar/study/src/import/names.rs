//! What each symbol is called once imported.

use regex_grammar_generator::grammar::{BySymbol, Grammar, Spelling, Symbol, TokenId};
use rustc_hash::FxHashSet;

/// Words that the notation reads as something else, beside Rust's keywords.
const RESERVED: [&str; 3] = ["error", "over", "skip"];

/// Hands out names that are identifiers, and all different.
pub struct Namer(FxHashSet<String>);

impl Namer {
    pub fn new() -> Self {
        Self(RESERVED.map(String::from).into_iter().collect())
    }

    pub fn name(&mut self, wish: &str) -> String {
        let mut name = identifier(&wish.replace("$@", "action"));
        while is_keyword(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    /// A name for each symbol, or its text in quotes.
    pub fn symbols(&mut self, grammar: &Grammar) -> BySymbol<String> {
        // Entry points name functions, in which neither case nor an underscore is sure to survive.
        let mut functions = FxHashSet::default();
        BySymbol::new(grammar, |symbol| match symbol {
            Symbol::Token(TokenId::ERROR) => "error".to_owned(),
            Symbol::Token(TokenId::END) => self.name("END_OF_INPUT"),
            Symbol::Token(token) => match &grammar.tokens[token].spelling {
                quoted @ Spelling::Quoted(text) if !text.is_empty() => quoted.to_string(),
                spelling => self.name(&spelling.to_string()),
            },
            Symbol::Equation(equation) => {
                let mut wish = grammar.equations[equation].name.clone();
                let is_entry = grammar.entries.iter().any(|entry| entry.equation == equation);
                while is_entry
                    && !functions.insert(identifier(&wish).replace('_', "").to_lowercase())
                {
                    wish.push('2');
                }
                self.name(&wish)
            }
        })
    }
}

/// After the file.
pub fn module(path: &str) -> String {
    let stem = std::path::Path::new(path).file_stem().unwrap_or_default();
    let name = identifier(&stem.to_string_lossy().to_lowercase());
    let words: Vec<_> = name.split('_').filter(|word| !word.is_empty()).collect();
    Some(identifier(&words.join("_")))
        .filter(|name| !words.is_empty() && !is_keyword(name))
        .unwrap_or_else(|| "parser".to_owned())
}

fn identifier(text: &str) -> String {
    let name: String =
        text.chars().map(|it| if it.is_ascii_alphanumeric() { it } else { '_' }).collect();
    if name.starts_with(|first: char| !first.is_ascii_digit()) { name } else { format!("n{name}") }
}

fn is_keyword(identifier: &str) -> bool {
    // `syn` does not know which edition reserves `gen`.
    identifier == "gen" || syn::parse_str::<syn::Ident>(identifier).is_err()
}
