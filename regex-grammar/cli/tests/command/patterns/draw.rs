//! Random lexers, and texts that nearly fit them.

use std::fmt;

use fastrand::Rng;

/// Each is one byte after `input bytes`; otherwise the last is two.
const LETTERS: [char; 7] = ['a', 'b', 'c', ' ', '\n', '#', 'é'];

#[derive(Clone)]
pub enum Regex {
    Set { letters: Vec<char>, is_negated: bool },
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { item: Box<Regex>, min: usize, max: Option<usize>, is_lazy: bool },
    EndOfInput,
    EndOfLine,
    WordBoundary,
}

pub struct Pattern {
    /// As the command writes it; `None` for skipped text.
    pub name: Option<String>,
    /// Its alternatives.
    pub branches: Vec<Regex>,
    pub is_soft: bool,
    pub is_over_skip: bool,
    /// Whether the parser takes it after an even number of tokens, and after an odd one.
    pub is_taken: [bool; 2],
}

pub struct Lexer {
    pub is_bytes: bool,
    /// The earlier wins a tie.
    pub patterns: Vec<Pattern>,
    /// The order in which they are declared.
    order: Vec<usize>,
}

fn letter(letter: char) -> Regex {
    Regex::Set { letters: vec![letter], is_negated: false }
}

/// Mostly one of the first few, so that patterns meet.
fn draw_letter(rng: &mut Rng) -> char {
    let count = if rng.u8(..4) == 0 { LETTERS.len() } else { 3 };
    LETTERS[rng.usize(..count)]
}

impl Regex {
    fn draw(rng: &mut Rng, depth: usize) -> Self {
        let some =
            |rng: &mut Rng| (0..rng.usize(2..4)).map(|_| Self::draw(rng, depth - 1)).collect();
        match rng.u8(..if depth == 0 { 3 } else { 9 }) {
            0 | 1 => letter(draw_letter(rng)),
            2 => {
                let letters = (0..rng.usize(1..3)).map(|_| draw_letter(rng)).collect();
                Self::Set { letters, is_negated: rng.bool() }
            }
            3 | 4 => Self::Sequence(some(rng)),
            5 => Self::Choice(some(rng)),
            _ => {
                let (min, max) = [(0, None), (1, None), (0, Some(1)), (1, Some(3))][rng.usize(..4)];
                let item = Box::new(Self::draw(rng, depth - 1));
                Self::Repeat { item, min, max, is_lazy: rng.u8(..3) == 0 }
            }
        }
    }

    /// One that cannot match the empty text.
    fn draw_branch(rng: &mut Rng, first: Self) -> Self {
        let mut parts = vec![first, Self::draw(rng, 2)];
        parts.extend(rng.bool().then(|| Self::draw(rng, 0)));
        parts.extend(
            [Self::EndOfInput, Self::EndOfLine, Self::WordBoundary]
                .into_iter()
                .nth(rng.usize(..20)),
        );
        Self::Sequence(parts)
    }

    pub fn is_lazy(&self) -> bool {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::is_lazy),
            Self::Repeat { item, is_lazy, .. } => *is_lazy || item.is_lazy(),
            _ => false,
        }
    }

    fn draw_match(&self, rng: &mut Rng, text: &mut Vec<char>) {
        match self {
            Self::Set { letters, is_negated } => {
                let members = LETTERS.iter().filter(|it| letters.contains(it) != *is_negated);
                text.extend(rng.choice(Vec::from_iter(members)));
            }
            Self::Sequence(parts) => parts.iter().for_each(|part| part.draw_match(rng, text)),
            Self::Choice(parts) => parts[rng.usize(..parts.len())].draw_match(rng, text),
            Self::Repeat { item, min, max, .. } => {
                // The scanner keeps notes only on long walks.
                let most = max.unwrap_or(if rng.u8(..20) == 0 && text.len() < 40 { 80 } else { 3 });
                (0..rng.usize(*min..=most)).for_each(|_| item.draw_match(rng, text));
            }
            Self::EndOfInput | Self::EndOfLine | Self::WordBoundary => {}
        }
    }
}

impl Lexer {
    pub fn draw(rng: &mut Rng) -> Self {
        let mut named = Vec::new();
        for length in (1..4).filter(|_| rng.bool()).collect::<Vec<_>>() {
            let text: String = (0..length).map(|_| LETTERS[rng.usize(..3)]).collect();
            named.push((
                format!("{text:?}"),
                vec![Regex::Sequence(text.chars().map(letter).collect())],
            ));
        }
        for number in 0..rng.usize(1..5) {
            let branches = (0..rng.usize(1..3)).map(|_| {
                let first = Regex::draw(rng, 0);
                Regex::draw_branch(rng, first)
            });
            named.push((format!("t{number}"), branches.collect()));
        }
        let token = |(name, branches): (String, _)| {
            let is_soft = rng.u8(..3) == 0;
            let is_taken = [[true; 2], [true, false], [false, true]];
            Pattern {
                is_over_skip: !name.starts_with('"') && (!is_soft || rng.bool()),
                is_taken: is_taken[if is_soft { rng.usize(..3) } else { 0 }],
                name: Some(name),
                branches,
                is_soft,
            }
        };
        let mut patterns: Vec<_> = named.into_iter().map(token).collect();
        patterns.push(Pattern {
            name: None,
            branches: vec![letter(' '), Regex::draw_branch(rng, letter('#'))],
            is_soft: false,
            is_over_skip: false,
            is_taken: [true; 2],
        });
        let mut order = Vec::from_iter(0..patterns.len());
        rng.shuffle(&mut order);
        Self { is_bytes: rng.u8(..4) == 0, patterns, order }
    }

    pub fn draw_text(&self, rng: &mut Rng) -> Vec<u8> {
        let mut text = Vec::new();
        for _ in 0..rng.usize(1..6) {
            let branches = &self.patterns[rng.usize(..self.patterns.len())].branches;
            branches[rng.usize(..branches.len())].draw_match(rng, &mut text);
            match rng.u8(..12) {
                0 => drop(text.pop()),
                1 => text.push(draw_letter(rng)),
                2..5 => text.push(' '),
                _ => {}
            }
        }
        text.into_iter().flat_map(|letter| self.encode(letter)).collect()
    }

    pub fn encode(&self, letter: char) -> Vec<u8> {
        if self.is_bytes { vec![letter as u8] } else { letter.to_string().into_bytes() }
    }

    pub fn typed(&self, text: &[u8]) -> String {
        match self.is_bytes {
            true => {
                text.iter().map(|&byte| char::from(byte)).collect::<String>().replace('é', r"\xe9")
            }
            false => String::from_utf8(text.to_vec()).unwrap(),
        }
    }
}

fn join(parts: impl IntoIterator<Item = impl ToString>, gap: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(gap)
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Set { letters, is_negated } => {
                let written = letters.iter().map(|&it| match it {
                    '\n' | 'é' => format!(r"\x{:02X}", it as u8),
                    _ => it.to_string(),
                });
                write!(f, "[{}{}]", if *is_negated { "^" } else { "" }, join(written, ""))
            }
            Self::Sequence(parts) => write!(f, "{}", join(parts, "")),
            Self::Choice(parts) => write!(f, "({})", join(parts, "|")),
            Self::Repeat { item, min, max, is_lazy } => {
                write!(
                    f,
                    "(?:{item}){{{min},{}}}{}",
                    join(max, ""),
                    if *is_lazy { "?" } else { "" }
                )
            }
            Self::EndOfInput => f.write_str("$"),
            Self::EndOfLine => f.write_str("(?m:$)"),
            Self::WordBoundary => f.write_str(r"(?-u:\b)"),
        }
    }
}

impl fmt::Display for Lexer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.is_bytes { "input bytes;\n" } else { "" })?;
        for &index in &self.order {
            let pattern = &self.patterns[index];
            let regex = join(&pattern.branches, "|");
            let Some(name) = &pattern.name else {
                writeln!(f, "skip r\"{regex}\";")?;
                continue;
            };
            if !name.starts_with('"') {
                let later = self.patterns[index + 1..].iter().filter_map(|it| it.name.as_deref());
                let losers = join(later.chain(pattern.is_over_skip.then_some("skip")), " ");
                let over = if losers.is_empty() { "" } else { " over " };
                writeln!(f, "token {name} = r\"{regex}\"{over}{losers};")?;
            }
            if pattern.is_soft {
                writeln!(f, "soft {name};")?;
            }
        }
        // Each equation can be reached, whichever tokens are soft.
        for (parity, (name, next)) in [("pub Even", "Odd"), ("Odd", "Even")].into_iter().enumerate()
        {
            let taken = self.patterns.iter().filter(|it| it.is_taken[parity]);
            let terms = taken.filter_map(|it| Some(format!(" | {} {next}", it.name.as_ref()?)));
            writeln!(f, "{name} = 1 | error {next}{};", join(terms, ""))?;
        }
        Ok(())
    }
}
