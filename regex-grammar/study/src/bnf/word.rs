//! The words of rules in which nothing but the arrow and the bar has a meaning.

use regex_grammar::Span;
use regex_grammar::logos::{self, Lexer, Logos};
use rustc_hash::FxHashSet;

/// A quoted token or a name in brackets is closed within this many bytes.
const MAX_CLOSED: usize = 160;

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(crate = logos)]
#[logos(subpattern letter = r"[A-Za-z0-9_\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{1FFF}\u{2080}-\u{209C}\u{3040}-\u{D7FF}\u{1D400}-\u{1D7FF}]")]
#[logos(skip r"[ \t\x0b\x0c\x1a\u{A0}\u{2000}-\u{200B}\u{202F}\u{3000}\u{FEFF}]+")]
pub enum Kind {
    #[regex(r"(?&letter)+(-(?&letter)+)*['’′″´]*")]
    Name,
    #[regex(r"<[A-Za-z\u{C0}-\u{1FFF}\u{3040}-\u{D7FF}]([^<>|\n]*[^<>|\n ])?>'*")]
    #[regex(r"[⟨〈][^⟩〉\n]+[⟩〉]")]
    Bracketed,
    /// `" a "` is three tokens, as in a grammar of strings.
    #[regex(r#""([^" \n][^"\n]*| *)"|'([^' \n][^'\n]*| *)'|“[^”\n]*”|‘[^’\n]*’"#)]
    Quoted,
    #[regex(r"[-–—−]+>|=+>|::=|:=|=|:|[→⟶⇒⟹➝➔↦⩴\u{F0AE}]")]
    Arrow,
    #[regex(r"[|∣│｜]")]
    Bar,
    #[regex(r"%(left|right|nonassoc|precedence|start)([ \t][^\n]*)?", allow_greedy = true)]
    #[regex(r"%prec[ \t]+[^ \t\n|]+")]
    Directive,
    #[token("%empty")]
    Empty,
    #[token("/*", |lexer| closed(lexer, "*/"))]
    #[regex(r"\(\*[ \t\n*]", |lexer| closed(lexer, "*)"))]
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[token("\n")]
    Newline,
    /// Any other character.
    Sign,
}

/// A comment that is never closed is signs.
fn closed(lexer: &mut Lexer<Kind>, close: &str) -> bool {
    lexer.remainder().find(close).map(|at| lexer.bump(at + close.len())).is_some()
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// A line that is not blank.
pub struct Line<'a> {
    /// The name and the arrow that begin a rule, without any number before them.
    pub head: Option<[Word<'a>; 2]>,
    pub words: Vec<Word<'a>>,
    /// The column of its first word.
    pub indent: usize,
}

impl Word<'_> {
    pub fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }

    /// A name with one kind of prime and of bracket.
    pub fn name(&self) -> String {
        let name = self.text.replace(['’', '′', '´'], "'").replace('″', "''");
        let name = name.replace(['⟨', '〈'], "<").replace(['⟩', '〉'], ">");
        name.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// The last word before each sign that may define it, wherever that stands.
pub fn defined(text: &str) -> FxHashSet<&str> {
    let heads = text.lines().filter_map(|line| {
        let sign =
            [line.find(['=', ':', '→', '⟶']), line.find("->")].into_iter().flatten().min()?;
        line[..sign].trim_end_matches('-').split_whitespace().next_back()
    });
    heads.collect()
}

/// `(*` and `//` can be tokens too. Within a line the first begins a comment only if
/// `has_iso_comments`, and the second unless it stands as an operator would.
fn words(text: &str, has_iso_comments: bool) -> Vec<Word<'_>> {
    let (mut words, mut at, defined) = (Vec::<Word>::new(), 0, defined(text));
    // No comment closes after this, which keeps the search for its end from being repeated.
    let [last_c, last_iso] = ["*/", "*)"].map(|close| text.rfind(close).unwrap_or(0));
    while let Some(start) = text[at..].find(|it| it != ' ' && it != '\t').map(|it| at + it) {
        let (rest, is_within) =
            (&text[start..], words.last().is_some_and(|it| it.kind != Kind::Newline));
        let is_operator = |after: &str| {
            let next =
                after.trim_start_matches(' ').split(char::is_whitespace).next().unwrap_or_default();
            is_within
                && start - at < 2
                && (next.is_empty() || next == "|" || defined.contains(next))
        };
        let is_sign = match rest.split_at_checked(2) {
            Some(("/*", _)) => last_c <= start,
            Some(("(*", _)) => last_iso <= start || is_within && !has_iso_comments,
            Some(("//", after)) => is_operator(after),
            _ => false,
        };
        // A word that is never closed must not be searched for from each of its characters.
        let may_be_long = rest.starts_with(|it: char| it.is_alphanumeric() || "/(%".contains(it));
        let room = if is_sign {
            1
        } else if may_be_long {
            rest.len()
        } else {
            MAX_CLOSED
        };
        let mut lexer = Kind::lexer(&rest[..rest.floor_char_boundary(room)]);
        let Some(kind) = lexer.next() else {
            at = start + lexer.source().len();
            continue;
        };
        let (start, end) = (start + lexer.span().start, start + lexer.span().end);
        at = if kind.is_ok() { end } else { text.ceil_char_boundary(start + 1) };
        let (kind, span) = (kind.unwrap_or(Kind::Sign), Span::new(start, at));
        words.extend((kind != Kind::Comment).then(|| Word { kind, text: &text[start..at], span }));
    }
    words
}

/// The arrow of the first rule says which begin the others: `=` and `:` are tokens too.
pub fn lines(text: &str, has_iso_comments: bool) -> Vec<Line<'_>> {
    let is_plain = |arrow: &str| ["=", ":", ":="].contains(&arrow);
    let (mut lines, mut first_arrow) = (Vec::new(), None);
    for words in words(text, has_iso_comments).split(|word| word.kind == Kind::Newline) {
        let Some(first) = words.first() else { continue };
        // A comment, or the fence around a block of Markdown.
        if first.text == "#" || first.text == "`" {
            continue;
        }
        let before = &text[..first.span.start];
        let indent = before
            .chars()
            .rev()
            .take_while(|&it| it != '\n')
            .map(|it| if it == '\t' { 8 } else { 1 })
            .sum();
        let (head, words) = match unnumbered(words) {
            [name, arrow, rest @ ..]
                if matches!(name.kind, Kind::Name | Kind::Bracketed)
                    && arrow.kind == Kind::Arrow
                    && (*first_arrow.get_or_insert(arrow.text) == arrow.text
                        || !is_plain(arrow.text)) =>
            {
                (Some([*name, *arrow]), rest)
            }
            [bar, ..] if bar.kind == Kind::Bar => (None, unnumbered(words)),
            _ => (None, words),
        };
        lines.push(Line { head, words: words.to_vec(), indent });
    }
    lines
}

/// Without a leading `(1)`, `[1]`, `1.`, `1)`, `1:`, `1` or bullet.
fn unnumbered<'a, 'b>(words: &'b [Word<'a>]) -> &'b [Word<'a>] {
    let is_number = |word: &Word| {
        word.kind == Kind::Name && word.text.starts_with(|it: char| it.is_ascii_digit())
    };
    match words {
        [open, number, close, rest @ ..]
            if ["(", "["].contains(&open.text)
                && is_number(number)
                && [")", "]"].contains(&close.text) =>
        {
            rest
        }
        [number, mark, rest @ ..] if is_number(number) && [".", ")", ":"].contains(&mark.text) => {
            rest
        }
        [number, rest @ ..]
            if is_number(number) && rest.first().is_some_and(|it| it.kind != Kind::Arrow) =>
        {
            rest
        }
        [bullet, rest @ ..] if ["•", "-", "*"].contains(&bullet.text) => rest,
        _ => words,
    }
}
