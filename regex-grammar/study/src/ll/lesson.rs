//! The LL(1) table as a document.

use regex_grammar_generator::grammar::{EquationId, TokenId};

use super::{Prediction, Predictions, TooLarge, rewrite};
use crate::ambiguity::{self, Ambiguity};
use crate::document::{Block, Document, MAX_GRID, Table, count};

/// Past this many, a cell holds the numbers of its rules and not their text.
const MAX_RULES_IN_FULL: usize = 40;

impl Predictions<'_> {
    pub fn document(&self, ambiguity: &Ambiguity) -> Document {
        let mut document = Document::default();
        document.add(Block::Heading("Rules".to_owned()));
        self.sheet.list_rules(self.sheet.written_rules(), &mut document);
        self.sheet.sets(&mut document);
        document.add(Block::Heading("LL(1) table".to_owned()));
        document.say("A rule stands under each token that it can begin with. If it can be empty, it also stands under each token in its row's FOLLOW.");
        self.table(&mut document);
        self.verdict("The grammar", &mut document);
        self.rewritten(&mut document);
        ambiguity::show(ambiguity, &self.sheet, &mut document);
        document
    }

    pub fn is_in_full(&self) -> bool {
        self.sheet.grammar.rules.len() <= MAX_RULES_IN_FULL
    }

    pub fn entries(&self, equation: EquationId, token: TokenId) -> Vec<String> {
        let entry = |it: &Prediction| {
            if self.is_in_full() { self.sheet.rule(it.rule, None) } else { it.rule.to_string() }
        };
        self.cell(equation, token).iter().map(entry).collect()
    }

    /// `None` if it would be too large to read.
    pub fn grid(&self) -> Option<Table> {
        let (names, tokens, equations) =
            (&self.sheet.names, self.sheet.tokens(), self.sheet.equations());
        (tokens.len() * equations.len() <= MAX_GRID).then_some(())?;
        let header =
            [String::new()].into_iter().chain(tokens.iter().map(|&it| names.tokens[it].clone()));
        let gap = if self.is_in_full() { " / " } else { "/" };
        let rows = equations.into_iter().map(|id| {
            let cells = tokens.iter().map(|&token| self.entries(id, token).join(gap));
            [names.equations[id].clone()].into_iter().chain(cells).collect()
        });
        Some(Table { header: header.collect(), rows: rows.collect(), is_grid: true })
    }

    fn table(&self, document: &mut Document) {
        if let Some(grid) = self.grid() {
            return document.add(Block::Table(grid));
        }
        let names = &self.sheet.names;
        let rows = self.sheet.equations().into_iter().map(|id| {
            let cell =
                |&token| format!("{} {}", names.tokens[token], self.entries(id, token).join("/"));
            [
                names.equations[id].clone(),
                self.rows[id].keys().map(cell).collect::<Vec<_>>().join(", "),
            ]
        });
        document.list(["", "rules"], rows);
    }

    /// Why a rule is in a cell.
    pub fn reason(&self, token: TokenId, prediction: Prediction) -> String {
        let names = &self.sheet.names;
        let equation = &names.equations[self.sheet.grammar.rules[prediction.rule].equation];
        if prediction.begins {
            format!("it can begin with `{}`", names.tokens[token])
        } else {
            format!("it can be empty, and `{}` is in FOLLOW({equation})", names.tokens[token])
        }
    }

    pub fn verdict(&self, subject: &str, document: &mut Document) {
        const MAX_LISTED: usize = 30;

        let cells = self.conflicts().count();
        if cells == 0 {
            return document.say(format!("{subject} is LL(1): no cell has more than one rule."));
        }
        let verb = if cells == 1 { "has" } else { "have" };
        let more = if cells > MAX_LISTED {
            format!(" These are the first {MAX_LISTED}.")
        } else {
            String::new()
        };
        document.say(format!(
            "{subject} is not LL(1): {} {verb} more than one rule.{more}",
            count(cells, "cell")
        ));
        let names = &self.sheet.names;
        let rows = self.conflicts().take(MAX_LISTED).flat_map(|(equation, token, cell)| {
            cell.iter().enumerate().map(move |(index, &it)| {
                let once = |name: &String| if index == 0 { name.clone() } else { String::new() };
                let (row, column) = (once(&names.equations[equation]), once(&names.tokens[token]));
                [row, column, self.sheet.rule(it.rule, None), self.reason(token, it)]
            })
        });
        document.list(["", "next", "rule", "why"], rows);
    }

    /// Nothing, if the grammar has neither left recursion nor common prefixes.
    pub fn rewritten(&self, document: &mut Document) {
        let Some(outcome) = rewrite(self.sheet.grammar, self.sheet.analysis).transpose() else {
            return;
        };
        document.add(Block::Heading("Without left recursion or common prefixes".to_owned()));
        let rewritten = match outcome {
            Ok(rewritten) => rewritten,
            Err(TooLarge) => {
                return document
                    .say("Without its left recursion, the grammar would be too large to show.");
            }
        };
        let mut steps = Vec::new();
        if rewritten.was_made_proper {
            steps.push(
                "Empty rules and cycles are removed first, since they hide left recursion."
                    .to_owned(),
            );
        }
        for (deed, names) in [
            ("Left recursion is removed from", &rewritten.recursive),
            ("Common prefixes are factored out of", &rewritten.factored),
        ] {
            steps.extend((!names.is_empty()).then(|| format!("{deed} `{}`.", names.join("`, `"))));
        }
        steps.push("The sentences are the same, and the trees are not.".to_owned());
        if !self.sheet.grammar.levels.is_empty() {
            steps.push("Precedence lines play no part.".to_owned());
        }
        document.say(steps.join(" "));
        let predictions = rewritten.predictions(self.sheet.layout);
        if predictions.is_in_full() {
            document.add(Block::Verbatim(predictions.sheet.lines().join("\n")));
        } else {
            predictions.sheet.list_rules(predictions.sheet.written_rules(), document);
        }
        predictions.table(document);
        predictions.verdict("This grammar", document);
    }
}
