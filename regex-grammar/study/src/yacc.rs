//! Reads a Yacc or Bison file. Only what shapes the automaton is kept.

mod builder;
mod parser;
mod token;

use regex_grammar::logos::Logos;
use regex_grammar_generator::derive::Derivation;
use regex_grammar_generator::diagnostic::{Diagnostic, Diagnostics, Site};
use regex_grammar_generator::grammar::analysis::Analysis;
use regex_grammar_generator::grammar::{Associativity, TokenId};
use regex_grammar_generator::read::validate;

use builder::{File, Mention, Name, site};
use parser::Expected;
pub use parser::Settings;
use token::Token;

regex_grammar::grammar! {
    mod syntax<'a>;
    context file: File;

    // A rule need not end in `;`, so the rules are one stream of parts, and a name is known to begin
    // one by the `:` after it.
    pub Yacc = (Declaration | prologue | ";")* "%%" (Part | Declaration ";")*;

    Declaration
        = "%token" (tag | Token)*
        | Level (tag | (s:Symbol number? { file.rank(s) }))*
        | "%start" (n:Name { file.starts.push(n) })^+
        | "%default-prec"    { file.has_default_levels = true }
        | "%no-default-prec" { file.has_default_levels = false }
        | "%expect" count:number    { file.settings.shift_reduce = Some(Expected { count, site: site(span!()) }) }
        | "%expect-rr" count:number { file.settings.reduce_reduce = Some(Expected { count, site: site(span!()) }) }
        | "%glr-parser"             { file.settings.glr = Some(site(span!())) }
        | "%define" s:Symbol value:Arguments { file.definitions.push((s, span!(value))) }
        | directive Arguments;
    Arguments = (name | character | string | number | tag | code | reference | "=")*;

    Token = s:(Name | Character) n:number? alias:String? { file.declare(s, n, alias) };
    Level = a:associativity { file.begin_level(a, span!()) };

    Part
        = n:Name reference? ":"   { file.begin_rule(n) }
        | n:Name reference?       { file.add_symbol(n) }
        | s:Quoted reference?     { file.add_symbol(s) }
        | (tag | "=")? code reference? { file.add_action(span!()) }
        | "%prec" s:Symbol        { file.set_level(s) }
        | "%empty"                { file.touch(span!()) }
        | "|"                     { file.begin_alternative(span!()) }
        | ";"                     { file.end_alternative() }
        | hint (number | tag);

    Symbol: Mention = Name | Quoted;
    Quoted: Mention = Character | String;
    Name: Mention = n:name           { (Name::Word(n.to_owned()), span!()) };
    Character: Mention = c:character { (Name::Character(c), span!()) };
    String: Mention = s:string       { (Name::String(s), span!()) };

    tokens Token<'a> {
        name: &'a str = Token::Name(name) as "a name",
        character: String = Token::Character(character) as "a character",
        string: String = Token::String(string) as "a string",
        number: usize = Token::Number(number) as "a number",
        tag = Token::Tag as "a type",
        code = Token::Code as "an action",
        reference = Token::Reference as "a named reference",
        prologue = Token::Prologue as "a prologue",
        associativity: Associativity = Token::Level(associativity) as "a precedence directive",
        "%token" = Token::Directive("token" | "term"),
        "%start" = Token::Directive("start"),
        "%prec" = Token::Directive("prec"),
        "%empty" = Token::Directive("empty"),
        "%default-prec" = Token::Directive("default-prec" | "default_prec"),
        "%no-default-prec" = Token::Directive("no-default-prec" | "no_default_prec"),
        "%expect" = Token::Directive("expect"),
        "%expect-rr" = Token::Directive("expect-rr" | "expect_rr"),
        "%glr-parser" = Token::Directive("glr-parser" | "glr_parser"),
        "%define" = Token::Directive("define"),
        hint = Token::Hint as "a hint for GLR",
        directive = Token::Directive(_) as "a directive",
        "%%" = Token::Sections, ":" = Token::Colon, ";" = Token::Semicolon, "|" = Token::Bar, "=" = Token::Equals,
    }
}

pub struct Yacc {
    pub derivation: Derivation,
    /// The other names of its tokens.
    pub aliases: Vec<(TokenId, String)>,
    pub settings: Settings,
}

pub fn read(text: &str, diagnostics: &mut Diagnostics) -> Option<Yacc> {
    let mut sections = 0;
    let tokens = Token::lexer(text).spanned().map_while(|(token, span)| {
        sections += usize::from(matches!(token, Ok(Token::Sections)));
        // `%expect` is a declaration before the rules, and a hint within one.
        let is_hint = sections == 1
            && matches!(
                token,
                Ok(Token::Directive("dprec" | "merge" | "expect" | "expect-rr" | "expect_rr"))
            );
        (sections < 2).then_some((if is_hint { Ok(Token::Hint) } else { token }, span))
    });
    let mut file = File::new();
    if let Err(error) = syntax::parse_yacc(&mut file, tokens) {
        let message = if error.is_unfinished() && sections == 0 {
            "there is no `%%` before the rules".to_owned()
        } else {
            error.message()
        };
        diagnostics
            .push(Diagnostic::error(Site::Bytes(error.span().start, error.span().end), message));
        return None;
    }
    let mut settings = file.settings;
    for ((variable, span), value) in &file.definitions {
        let written = text.get(value.start..value.end).unwrap_or_default();
        if let Err(message) = settings.define(variable.spelling().text(), written) {
            diagnostics.push(Diagnostic::error(site(*span), message));
        }
    }
    let (grammar, aliases) = file.finish(diagnostics)?;

    // Bison drops what is useless, with a warning, unless that leaves nothing.
    let analysis = Analysis::new(&grammar);
    let mut useless = Diagnostics::default();
    validate::barren(&grammar, &analysis).for_each(|diagnostic| useless.push(diagnostic));
    for entry in grammar.entries.iter().filter(|entry| analysis.shortest[entry.equation].is_none())
    {
        let start = &grammar.equations[entry.equation];
        diagnostics.push(Diagnostic::error(
            start.site,
            format!("the start symbol `{}` derives nothing", start.name),
        ));
    }
    diagnostics.gate(())?;
    validate::unused_equations(&grammar, &analysis).for_each(|diagnostic| useless.push(diagnostic));
    diagnostics.tolerate(useless);
    Some(Yacc { derivation: Derivation::new(grammar, analysis), aliases, settings })
}
