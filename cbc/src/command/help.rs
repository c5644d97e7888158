//! `help`: the topics that a dialect has, and their text.

mod topics;

use std::collections::BTreeSet;

use c_bc_syntax::{Class, Reader, Text};
use c_bc_vm::Vocabulary;

use self::topics::{SECTIONS, Topic};
use crate::session::Session;
use crate::{Dialect, Interrupt};

const WIDTH: usize = 79;

const OPENING: &str = "\
Type an expression, such as 2^100 or scale = 9; 22/7, to see its value.
`help NAME` explains any word below, and Tab completes names.
Ctrl-C stops a computation. `quit`, `exit` or Ctrl-D leaves.
";

pub(super) struct Help {
    syntax: Box<dyn Reader>,
    /// The variables and functions of the dialect, with the math library.
    predefined: BTreeSet<Text>,
    vocabulary: Vocabulary,
    has_math_library: bool,
}

impl Help {
    pub fn of(dialect: &Dialect) -> Self {
        let fresh = Session::new(dialect.clone().with_math_library(), Interrupt::default());
        let vocabulary = dialect.conventions.vocabulary;
        let library = c_bc_vm::library_names(vocabulary).map(Text::from);
        let predefined = fresh.names().cloned().chain(library).collect();
        Self {
            syntax: (dialect.reader)(),
            predefined,
            vocabulary,
            has_math_library: dialect.has_math_library,
        }
    }

    fn has(&self, word: &str) -> bool {
        self.predefined.contains(word) || self.is_token(word, &[Class::Keyword, Class::Sign])
    }

    fn is_token(&self, word: &str, classes: &[Class]) -> bool {
        matches!(self.syntax.classify(word.as_bytes())[..], [(class, _)] if classes.contains(&class))
    }

    fn topics<'a>(&'a self, section: &'static [Topic]) -> impl Iterator<Item = Topic> + 'a {
        section.iter().copied().filter(|&topic| words(topic).next().is_some_and(|it| self.has(it)))
    }

    fn all_topics(&self) -> impl Iterator<Item = Topic> {
        SECTIONS.iter().flat_map(|(_, section)| self.topics(section))
    }

    /// The keywords, and the functions that are in no table of names until they are used.
    pub fn keywords(&self) -> impl Iterator<Item = &'static str> {
        let all = self.all_topics().flat_map(words);
        all.filter(|word| self.is_token(word, &[Class::Keyword]))
            .chain(c_bc_vm::library_names(self.vocabulary))
    }

    /// The answer to `help`.
    pub fn overview(&self) -> String {
        let mut text = format!("{OPENING}\n");
        for (title, section) in SECTIONS {
            let words: Vec<_> = self.topics(section).flat_map(words).collect();
            if !words.is_empty() {
                text += &fill(&format!("{title:12}"), &words.join(" "));
            }
        }
        text
    }

    /// The answer to `help WORD`.
    pub fn explain(&self, word: &str) -> Option<String> {
        let (_, form, meaning) =
            self.all_topics().find(|&topic| words(topic).any(|it| it == word))?;
        let mut library = c_bc_vm::Builtin::math_library();
        let is_missing = !self.has_math_library && library.any(|it| it.name == word);
        let need = if is_missing { " It needs the option -l." } else { "" };
        Some(format!("{form}\n{}", fill("    ", &format!("{meaning}{need}"))))
    }

    /// How each topic is written, and what it does.
    pub fn reference(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.all_topics().map(|(_, form, meaning)| (form, meaning))
    }
}

fn words((words, ..): Topic) -> impl Iterator<Item = &'static str> {
    words.split(' ')
}

/// Lines of `text` that start where `head` ends.
fn fill(head: &str, text: &str) -> String {
    let (mut filled, mut line) = (String::new(), head.to_owned());
    for word in text.split(' ') {
        if line.len() + word.len() > WIDTH {
            filled += &format!("{}\n", line.trim_end());
            line = " ".repeat(head.len());
        }
        line += &format!("{word} ");
    }
    format!("{filled}{}\n", line.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn everything_predefined_has_a_topic_and_every_topic_a_dialect() {
        let helps = [Dialect::cbc(), Dialect::gnu()].map(|dialect| Help::of(&dialect));
        for help in &helps {
            for name in &help.predefined {
                assert!(help.explain(name).is_some(), "`{name}` needs a row in topics.rs");
            }
        }
        for word in SECTIONS.iter().flat_map(|(_, section)| section.iter().copied()).flat_map(words)
        {
            assert!(helps.iter().any(|help| help.has(word)), "no dialect has `{word}`");
        }
    }
}
