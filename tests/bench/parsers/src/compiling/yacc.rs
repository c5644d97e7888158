//! Makes packages of a Yacc file. Neither has actions.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, anyhow};
use regex_grammar_generator::read::notation::Notation;
use serde::Deserialize;

use super::package::{Package, Tool};
use crate::project;
use crate::timing::timed_command;

fn command(arguments: &[&str], file: &Path) -> Result<String> {
    Ok(timed_command(Command::new(project::command()?).args(arguments).arg(file))?.0)
}

/// What `import` writes, as it stands.
pub fn imported(file: &Path) -> Result<Package> {
    let grammar = command(&["import"], file)?;
    let tokens = grammar.parse().map_err(|cause| anyhow!("`import` wrote no tokens: {cause}"))?;
    let notation = Notation::parse(tokens, &mut Default::default());
    let module = &notation.module.as_ref().context("`import` wrote no module")?.name;
    let entry =
        notation.equations.iter().find(|it| it.is_entry).context("there is no entry point")?;
    // Code that nothing calls would not be compiled.
    let main = format!(
        "regex_grammar::grammar! {{\n{grammar}}}\n\n\
         fn main() {{\n    println!(\"{{:?}}\", {module}::parse_{}(&String::from_iter(std::env::args().skip(1))));\n}}\n",
        entry.snake_case()
    );
    Ok(Package { name: "imported", tool: Tool::Ours, files: vec![("main.rs", main)] })
}

/// What `lr --json` writes.
#[derive(Deserialize)]
pub struct Tables {
    rules: Vec<Rule>,
    pub states: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Rule {
    equation: String,
    symbols: Vec<String>,
}

impl Tables {
    pub fn of(file: &Path) -> Result<Self> {
        Ok(serde_json::from_str(&command(&["lr", "--json"], file)?)?)
    }

    /// The same rules for LALRPOP, which is spared the lexer. It has no place for Yacc's precedence.
    pub fn for_lalrpop(&self) -> Result<Package> {
        let start = self.rules.iter().find(|rule| rule.symbols.iter().any(|it| it == "$end"));
        let start = start.context("no rule ends the input")?;
        let mut equations: Vec<(&str, Vec<&Rule>)> = Vec::new();
        let mut names = HashMap::from([("error", "!".to_owned())]);
        for rule in self.rules.iter().filter(|rule| rule.equation != start.equation) {
            match equations.iter_mut().find(|(name, _)| *name == rule.equation) {
                Some((_, rules)) => rules.push(rule),
                None => {
                    names.insert(&rule.equation, format!("E{}", equations.len()));
                    equations.push((&rule.equation, vec![rule]));
                }
            }
        }
        let mut text =
            "grammar;\nextern {\ntype Location = usize;\ntype Error = ();\nenum char {\n"
                .to_owned();
        // LALRPOP's patterns may be characters but not numbers, so each token is a letter.
        for symbol in self.rules.iter().flat_map(|rule| &rule.symbols) {
            let number = names.len();
            let letter = ('\u{4E00}'..).nth(number).context("there are too many tokens")?;
            names.entry(symbol).or_insert_with(|| {
                text += &format!("T{number} => '{letter}',\n");
                format!("T{number}")
            });
        }
        text += &format!("}}\n}}\npub Start = {};\n", names[start.symbols[0].as_str()]);
        for (name, rules) in equations {
            text += &format!("{}: () = {{\n", names[name]);
            for rule in rules {
                text.extend(rule.symbols.iter().map(|it| format!("{} ", names[it.as_str()])));
                text += "=> (),\n";
            }
            text += "};\n";
        }
        let main = include_str!("../../programs/rules_lalrpop.rs").to_owned();
        Ok(Package {
            name: "rules-lalrpop",
            tool: Tool::Lalrpop,
            files: vec![("main.rs", main), ("peer.lalrpop", text)],
        })
    }
}
