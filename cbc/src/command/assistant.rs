//! What the prompt knows of the language: colours, brackets, completions, `help` and `exit`.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use c_bc_syntax::{Class, Reader, Span, Text};
use clap::builder::styling::{AnsiColor, Style};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};

use super::help::Help;
use crate::Dialect;

/// Each key redraws all that is coloured, which for a long paste would take seconds.
const LONGEST_COLOURED: usize = 2000;

const MATCHED: Style = Style::new().bold().underline();

/// What a line asks of the prompt itself.
pub(super) enum Aside {
    Answer(String),
    Exit,
}

pub(super) struct Assistant {
    syntax: Box<dyn Reader>,
    help: Help,
    /// The names that are predefined or that the program has used.
    names: Rc<RefCell<Vec<Text>>>,
}

impl Assistant {
    pub fn new(dialect: &Dialect, names: Rc<RefCell<Vec<Text>>>) -> Self {
        Self { syntax: (dialect.reader)(), help: Help::of(dialect), names }
    }

    /// Reads a line that begins a command. A name that the program has used is the program's.
    pub fn aside(&self, line: &str) -> Option<Aside> {
        let names = self.names.borrow();
        let line = line.trim().trim_end_matches(';').trim_end_matches("()");
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [word @ ("help" | "exit"), ..] if names.iter().any(|name| name == word) => None,
            ["exit"] => Some(Aside::Exit),
            ["help"] => Some(Aside::Answer(self.help.overview())),
            ["help", word] => self.help.explain(word).map(Aside::Answer).or_else(|| {
                let answer = format!("There is no help on `{word}`. `help` lists the topics.\n");
                word.chars().all(is_in_name).then_some(Aside::Answer(answer))
            }),
            _ => None,
        }
    }

    fn completions(&self, start: &str) -> Vec<String> {
        let names = self.names.borrow();
        let words = self.help.keywords().chain(["help", "exit"]).map(String::from);
        let words = words.chain(names.iter().map(Text::to_string));
        words.filter(|word| word.starts_with(start)).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// `text` from `from` on, in colour, with the bracket at the cursor and its mate marked.
    fn paint(&self, text: &str, from: usize, cursor: Option<usize>) -> String {
        // A comment to the end of the line may need its newline.
        let mut tokens = self.syntax.classify(format!("{text}\n").as_bytes());
        tokens.iter_mut().for_each(|(_, span)| span.end = span.end.min(text.len()));
        let is_quoted = |class| matches!(class, Class::String | Class::Comment);
        let mut code = text.as_bytes().to_vec();
        for (_, span) in tokens.iter().filter(|token| is_quoted(token.0)) {
            code[span.start..span.end].fill(b' ');
        }
        tokens.retain(|&(class, _)| style(class) != Style::new());
        let brackets = cursor.and_then(|cursor| mates(&code, cursor)).into_iter().flatten();
        let mut styled: Vec<_> = tokens.iter().map(|&(class, span)| (span, style(class))).collect();
        styled.extend(brackets.map(|at| (Span::new(at, at + 1), MATCHED)));
        styled.sort_by_key(|(span, _)| span.start);

        let (mut painted, mut done) = (String::new(), from);
        for (span, style) in styled {
            if let Some(plain) = text.get(done..span.start.max(done))
                && let Some(token) = text.get(span.start.max(done)..span.end)
                && !token.is_empty()
            {
                painted += &format!("{plain}{style}{token}{style:#}");
                done = span.end;
            }
        }
        painted + &text[done..]
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn style(class: Class) -> Style {
    match class {
        Class::Keyword => AnsiColor::Magenta.on_default(),
        Class::Constant => AnsiColor::Cyan.on_default(),
        Class::String => AnsiColor::Green.on_default(),
        Class::Comment => Style::new().dimmed(),
        _ => Style::new(),
    }
}

/// The pair of brackets of which one is just before the cursor, or else under it.
fn mates(code: &[u8], cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, &byte) in code.iter().enumerate() {
        if b"([{".contains(&byte) {
            open.push(at);
        } else if b")]}".contains(&byte) {
            let fits = |&start: &usize| [b"()", b"[]", b"{}"].contains(&&[code[start], byte]);
            pairs.extend(open.pop().filter(fits).map(|start| [start, at]));
        }
    }
    let pair_at = |at| pairs.iter().copied().find(|pair| pair.contains(&at));
    cursor.checked_sub(1).and_then(pair_at).or_else(|| pair_at(cursor))
}

/// The assistant, while one line of a program is edited.
pub(super) struct Helper {
    pub assistant: Rc<Assistant>,
    /// The lines of the command so far, which may have left a string or a comment open.
    pub earlier: String,
    /// Whether the line is being drawn for the last time, and so without a cursor.
    pub is_final: Cell<bool>,
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED {
            return line.into();
        }
        let from = self.earlier.len();
        let cursor = (!self.is_final.get()).then_some(from + cursor);
        self.assistant.paint(&format!("{}{line}", self.earlier), from, cursor).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        line.len() <= LONGEST_COLOURED
    }
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(is_in_name).len();
        Ok(match &line[start..cursor] {
            // With no name begun, Tab indents.
            "" => (start, vec!["    ".into()]),
            begun => (start, self.assistant.completions(begun)),
        })
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}

#[cfg(test)]
mod tests {
    use super::*;

    /// With `<`, a letter and `>` for each style. The cursor is at `|`, and the line starts at `~`.
    fn painted(dialect: &Dialect, marked: &str) -> String {
        let from = marked.find('~').unwrap_or(0);
        let text = marked.replace('~', "");
        let painted = Assistant::new(dialect, Rc::default()).paint(
            &text.replace('|', ""),
            from,
            text.find('|'),
        );
        let classes = [(Class::Keyword, "<k "), (Class::Constant, "<n "), (Class::String, "<s ")];
        let styles = classes.into_iter().chain([(Class::Comment, "<c ")]);
        let styles = styles.map(|(class, mark)| (style(class), mark)).chain([(MATCHED, "<b ")]);
        styles
            .fold(painted, |text, (style, mark)| text.replace(&style.to_string(), mark))
            .replace(&format!("{MATCHED:#}"), ">")
    }

    #[test]
    fn colours_follow_the_tokens_of_the_dialect() {
        let (cbc, gnu) = (&Dialect::cbc(), &Dialect::gnu());
        for (dialect, text, expected) in [
            (cbc, r#"do x1 = "é\"if" // 1"#, r#"<k do> x1 = <s "é\"if"> <c // 1>"#),
            (gnu, r#"do x1 = "é\"if // 1"#, r#"do x1 = <s "é\"><k if> // <n 1>"#),
            (cbc, "$1 0$ é 2e3 # if", "<n $1 0$> é <n 2e3> <c # if>"),
            (gnu, "2e3 /* 1 */ quit # if", "<n 2e3> <c /* 1 */> <k quit> <c # if>"),
            (cbc, "x =/* 1\n~if */ \"open", "<c if */> <s \"open>"),
            (cbc, "f(a[x], \")\")|", "f<b (>a[x], <s \")\"><b )>"),
            (gnu, "f(a|[x])", "f(a<b [>x<b ]>)"),
            (gnu, "(x]|", "(x]"),
            (gnu, "{\n~x }|", "x <b }>"),
        ] {
            assert_eq!(painted(dialect, text), expected);
        }
    }
}
