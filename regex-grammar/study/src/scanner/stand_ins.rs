//! Ways to write an input that no generated lexer has: for trying a grammar before its tokens have
//! patterns, or without the trouble of matching them.

use regex_grammar_generator::grammar::lexicon::{Input, Lexicon, Meaning, Presence, Role};
use regex_grammar_generator::grammar::{Grammar, Spelling, TokenId};
use regex_grammar_generator::read::notation::TokenForm;
use regex_grammar_generator::read::patterns::{self, Form, Regex, Written};

use super::Patterns;
use crate::bnf::rules::unbracketed;
use crate::input::Subject;

/// What a token with no pattern is taken to match, if its name is one of these.
const GUESSES: [(&[&str], &str); 4] = [
    (&["n", "num", "number", "int", "integer", "constant"], r"[0-9]+(\.[0-9]+)?"),
    (&["id", "ident", "identifier", "name"], "[A-Za-z_][A-Za-z0-9_]*"),
    (&["str", "string"], r#""[^"]*""#),
    (&["newline", "nl", "eol"], r"\n"),
];

/// What a token of this name usually matches.
pub fn usual_pattern(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    GUESSES.iter().find(|(names, _)| names.contains(&name.as_str())).map(|(_, pattern)| *pattern)
}

/// The tokens that EBNF defines by their characters, each with its regular expression.
fn defined(subject: &Subject) -> impl Iterator<Item = (TokenId, &str)> {
    let tokens = &subject.derivation.grammar.tokens;
    subject.printed.iter().flat_map(|rules| &rules.patterns).filter_map(move |pattern| {
        let spelling = Spelling::Named(unbracketed(&pattern.name).to_owned());
        Some((
            tokens.ids().find(|&id| id.is_declared() && tokens[id].spelling == spelling)?,
            pattern.regex.as_str(),
        ))
    })
}

/// For a grammar that has no lexer. Tokens that were cut out of a grammar of characters overlap, so
/// if it has any, all are soft.
pub(super) fn quoted(subject: &Subject) -> Result<Lexicon, String> {
    let grammar = &subject.derivation.grammar;
    let quoted = grammar.tokens.pairs().filter_map(|(id, token)| match &token.spelling {
        Spelling::Quoted(text) if id.is_declared() && !text.is_empty() => {
            Some((Meaning::Token(id), Form::Literal(text.clone())))
        }
        _ => None,
    });
    let mut patterns = Vec::new();
    for (id, regex) in defined(subject) {
        let unusable = |_| {
            format!("the pattern of `{}` is too large for a lexer", grammar.tokens[id].spelling)
        };
        patterns.push((
            Meaning::Token(id),
            Form::Regex(Regex::new(regex, Input::Text).map_err(unusable)?),
        ));
    }
    let presence = if patterns.is_empty() { Presence::Always } else { Presence::Soft };
    lexicon(grammar, quoted.chain(patterns), presence, Input::Text)
}

/// Of two that match as much, the earlier wins.
pub(super) fn patterns(subject: &Subject, input: Input) -> Result<Patterns, String> {
    let grammar = &subject.derivation.grammar;
    let regex = |text| Form::Regex(Regex::new(text, input).expect("the pattern is one of ours"));
    let declared = subject.notation.iter().flat_map(|notation| notation.declared(grammar));
    let with_patterns: Vec<_> = declared
        .filter(|(_, it)| matches!(it.form, TokenForm::Regex { .. }))
        .map(|it| it.0)
        .chain(defined(subject).map(|it| it.0))
        .collect();

    let (mut all, mut guesses) = (Vec::new(), Vec::new());
    for (id, token) in grammar.tokens.pairs().filter(|(id, _)| id.is_declared()) {
        let (Spelling::Named(name), meaning) = (&token.spelling, Meaning::Token(id)) else {
            continue;
        };
        let caveat =
            format!("`<{name}>` was read as a token, which the generated parser would not do");
        all.push((meaning, Form::Literal(format!("<{name}>")), Some(caveat)));
        if with_patterns.contains(&id) {
            continue;
        }
        all.push((meaning, Form::Literal(name.clone()), None));
        guesses.extend(usual_pattern(name).map(|pattern| {
            let caveat = format!(
                "a pattern was guessed for `{name}`, where the generated parser takes only that name"
            );
            (meaning, regex(pattern), Some(caveat))
        }));
    }
    for (id, alias) in subject.aliases.iter().filter(|(id, it)| id.is_declared() && !it.is_empty())
    {
        all.push((Meaning::Token(*id), Form::Literal(alias.clone()), None));
    }
    all.append(&mut guesses);
    if subject.notation.as_ref().is_none_or(|notation| notation.skips.is_empty()) {
        let caveat = "blanks were skipped, which the generated parser would not do: the grammar has no `skip`";
        all.push((Meaning::Skip, regex(r"[ \t\r\n]"), Some(caveat.to_owned())));
    }
    // Without a lexer, there is no other reading to differ from.
    let caveats =
        all.iter_mut().map(|it| it.2.take().filter(|_| subject.lexicon.is_some())).collect();
    let forms = all.into_iter().map(|(meaning, form, _)| (meaning, form));
    Ok(Patterns::new(grammar, lexicon(grammar, forms, Presence::Always, input)?, caveats))
}

fn lexicon(
    grammar: &Grammar,
    forms: impl Iterator<Item = (Meaning, Form)>,
    presence: Presence,
    input: Input,
) -> Result<Lexicon, String> {
    let written = forms.map(|(meaning, form)| Written {
        form,
        role: Role { meaning, presence, then: None },
        site: grammar.tokens[TokenId::END].site,
    });
    patterns::lexicon(&Vec::from_iter(written), input)
        .map_err(|_| "the names of the tokens are too many or too long for a lexer".to_owned())
}
