//! LALR tables for a grammar of PostgreSQL's size, beside Bison.

use std::fmt::Write;
use std::process::Command;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::project;
use crate::rows::{Rows, Target};
use crate::timing::{Timed, timed_command};

const KEYWORDS: usize = 540;
const STATEMENTS: usize = 225;

/// Like SQL: many statements with optional clauses, one expression, and keywords that may be names.
fn draw() -> String {
    let rng = &mut Rng::with_seed(4);
    let (reserved, all) = (0..KEYWORDS / 5, 0..KEYWORDS);
    let mut text = String::from("%token ID NUMBER");
    text.extend(all.clone().map(|it| format!(" K{it}")));
    let operators = ["'<' '>' '='", "'|' '&'", "'+' '-'", "'*' '/' '%'", "'^'"];
    text.extend(operators.map(|level| format!("\n%left {level}")));
    text += "\n%%\nscript: statement | script ';' statement;\nname: ID";
    text.extend((reserved.end..all.end).map(|it| format!(" | K{it}")));
    text +=
        ";\nlist: expr | list ',' expr;\nexpr: name | NUMBER | name '(' list ')' | '(' expr ')'";
    text.extend(
        operators.iter().flat_map(|it| it.split(' ')).map(|it| format!(" | expr {it} expr")),
    );
    text += ";\nstatement: %empty";
    text.extend((0..STATEMENTS).map(|it| format!(" | K{} K{} s{it}", it % 30, 30 + it)));
    for statement in 0..STATEMENTS {
        // Each form and each clause begins with a reserved word of its own.
        let mut words = Vec::from_iter(reserved.clone());
        rng.shuffle(&mut words);
        let mut form = |last: &str| {
            let (first, second) = (words.pop().unwrap_or_default(), rng.usize(all.clone()));
            let operand = ["name", "expr", "'(' list ')'", "NUMBER", ""][rng.usize(..5)];
            match rng.u8(..3) {
                0 => format!("K{first} K{second} {operand} {last}"),
                _ => format!("K{first} {operand} {last}"),
            }
        };
        let forms: Vec<_> = (0..7)
            .map(|it| form(&if it < 3 { format!("o{statement}") } else { String::new() }))
            .collect();
        let clauses: Vec<_> = (0..4).map(|_| form("")).collect();
        let _ = write!(text, ";\ns{statement}: {}", forms.join(" | "));
        let _ = write!(text, ";\no{statement}: %empty | {}", clauses.join(" | "));
    }
    text + ";\n"
}

pub fn compare(rows: &Rows) -> Result<()> {
    let program = project::command()?;
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("large.y"), draw())?;
    let ours = |arguments: &[&str]| {
        let mut command = Command::new(&program);
        timed_command(command.current_dir(&folder).args(arguments).arg("large.y"))
    };
    let theirs = || -> Result<Timed<usize>> {
        let Timed(_, seconds) =
            timed_command(Command::new("bison").current_dir(&folder).arg("large.y"))?;
        let parser = std::fs::read_to_string(folder.path().join("large.tab.c"))?;
        let states = parser.lines().find_map(|line| line.strip_prefix("#define YYNSTATES"));
        Ok(Timed(states.context("Bison gave no count")?.trim().parse()?, seconds))
    };

    let states = |tables: &str| tables.matches(r#"{"kernel":"#).count();
    println!("  {} states", theirs()?.0);
    rows.race_pairs("lr --json, beside Bison", Target::AtMost(1.0), 5, || {
        let Timed(tables, seconds) = ours(&["lr", "--json"])?;
        Ok((Timed(states(&tables), seconds), theirs()?))
    })?;
    // Both succeed only if they accept the grammar.
    rows.race_pairs("check, beside Bison", Target::AtMost(2.0), 5, || {
        Ok((Timed((), ours(&["check"])?.1), Timed((), theirs()?.1)))
    })
}
