//! The changes that advice is made of: what each does to a grammar, and how it is worded.

use crate::grammar::{
    Associativity, EquationId, EquationKind, Grammar, Level, LevelId, Preference, Rule, RuleId,
    Spelling, Symbol, Syntax, TokenId,
};
use crate::index::{Id, IdVec};

/// Past this, the notation no longer multiplies a term out.
const MAX_WAYS: usize = 256;

/// A term as it is written. It may multiply out to several rules, and outlasts changes to them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Term {
    equation: EquationId,
    place: (usize, usize),
}

impl Term {
    pub fn of(grammar: &Grammar, rule: RuleId) -> Self {
        Self { equation: grammar.rules[rule].equation, place: grammar.rules[rule].site.key() }
    }

    pub fn rules(self, grammar: &Grammar) -> impl Iterator<Item = RuleId> {
        let rules = grammar.equations[self.equation].rules.iter().copied();
        rules.filter(move |&rule| Self::of(grammar, rule) == self)
    }
}

/// Which move is to win.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Read,
    End,
}

#[derive(Clone)]
pub(super) enum Change {
    /// Puts an equation's terms where it is used, so that nothing has to end there.
    WriteInPlace(EquationId),
    Remove(Term),
    /// Makes a level that only ranks left-associative.
    Associate(LevelId),
    /// Gives operators one level, the tightest.
    AddOperators(Vec<TokenId>),
    /// Gives terms a level called `name`, and tokens another, on either side of all others.
    Rank {
        winner: Side,
        name: String,
        terms: Vec<Term>,
        tokens: Vec<TokenId>,
    },
    Prefer(Preference),
    SplitStates,
}

impl Change {
    /// Whether the equations derive just what they did.
    pub fn keeps_sentences(&self, grammar: &Grammar) -> bool {
        match *self {
            Self::WriteInPlace(_) | Self::SplitStates => true,
            Self::Remove(term) => term.rules(grammar).all(|rule| {
                let mut others = grammar.equations[term.equation].rules.iter();
                others.any(|&it| {
                    it != rule && grammar.rules[it].symbols == grammar.rules[rule].symbols
                })
            }),
            _ => false,
        }
    }

    /// `None` if it cannot be made.
    pub fn apply(&self, grammar: &mut Grammar) -> Option<()> {
        match self {
            &Self::WriteInPlace(equation) => {
                let rules = in_place(grammar, equation)?;
                replace_rules(grammar, rules);
            }
            &Self::Remove(term) => {
                let kept = grammar.rules.pairs().filter(|(id, _)| Term::of(grammar, *id) != term);
                let rules = kept.map(|(_, rule)| rule.clone()).collect();
                replace_rules(grammar, rules);
            }
            &Self::Associate(level) => grammar.levels[level].associativity = Associativity::Left,
            Self::AddOperators(tokens) => {
                let level = add_level(grammar, Associativity::Left, Line::Last);
                give_level(grammar, tokens, level)?;
            }
            Self::Rank { winner, terms, tokens, .. } => {
                let (of_terms, of_tokens) = winner.lines();
                let rules: Vec<_> = terms.iter().flat_map(|term| term.rules(grammar)).collect();
                let level = add_level(grammar, Associativity::Unspecified, of_terms);
                rules.into_iter().for_each(|rule| grammar.rules[rule].level = Some(level));
                let level = add_level(grammar, Associativity::Unspecified, of_tokens);
                give_level(grammar, tokens, level)?;
            }
            &Self::Prefer(preference) => {
                grammar.preferences.push((preference, grammar.tokens[TokenId::END].site));
            }
            Self::SplitStates => grammar.preferences.retain(|it| it.0 != Preference::Lalr),
        }
        Some(())
    }

    /// An order to the author of `grammar`, whose term `this` is underlined.
    pub fn word(&self, grammar: &Grammar, this: Term) -> String {
        let term = |term: &Term| match term.rules(grammar).next() {
            Some(rule) if *term != this => format!("the term `{}`", grammar.show_rule(rule, None)),
            _ => "this term".to_owned(),
        };
        let (rank, directive) = match grammar.syntax {
            Syntax::Equations => ("@", ""),
            _ => ("%prec ", "%"),
        };
        let line = |keyword: &str, members: String| {
            let end = if grammar.syntax == Syntax::Equations { ";" } else { "" };
            format!("{directive}{keyword} {members}{end}")
        };
        let declared = |tokens: &[TokenId]| {
            tokens.iter().map(|&token| as_declared(grammar, token)).collect::<Vec<_>>().join(" ")
        };
        match self {
            &Self::WriteInPlace(equation) => {
                let equation = &grammar.equations[equation];
                let has_action =
                    equation.rules.iter().any(|&it| grammar.rules[it].action.is_some());
                let name = &equation.name;
                match (equation.kind, has_action) {
                    (EquationKind::Marker, _) => {
                        format!("move the mid-term action `{name}` to the end of its term")
                    }
                    (EquationKind::Group, true) => {
                        format!(
                            "move the action of the group `{name}` to the end of the whole term"
                        )
                    }
                    (_, true) => format!(
                        "write the terms of `{name}` in place of its uses, with their actions at the end of each term that takes them in"
                    ),
                    (_, false) => format!("write the terms of `{name}` in place of its uses"),
                }
            }
            Self::Remove(removed) => format!("remove {}", term(removed)),
            &Self::Associate(level) => format!(
                "the level of {} has no associativity: make it `{directive}left` or `{directive}right`",
                grammar.levels[level].members[0]
            ),
            Self::AddOperators(tokens) => {
                let names: Vec<_> =
                    tokens.iter().map(|&it| grammar.written(Symbol::Token(it))).collect();
                let (each, apart) = match names.len() {
                    1 => ("", ""),
                    _ => (" each", ", or a line for each, the loosest first"),
                };
                let place = if grammar.levels.is_empty() { "" } else { Line::Last.word() };
                let line = line("left", declared(tokens));
                format!("give {}{each} a level: add `{line}`{place}{apart}", names.join(", "))
            }
            Self::Rank { winner, name, terms, tokens } => {
                let (of_terms, of_tokens) = winner.lines();
                let mut lines = Vec::new();
                lines.extend(
                    (!terms.is_empty()).then(|| (of_terms, line("precedence", name.clone()))),
                );
                lines.extend(
                    (!tokens.is_empty()).then(|| (of_tokens, line("precedence", declared(tokens)))),
                );
                lines.sort();
                let lines = if grammar.levels.is_empty() {
                    let gap = match grammar.syntax {
                        Syntax::Equations => " ",
                        Syntax::Yacc => "; ",
                        Syntax::Textbook | Syntax::Printed => "` and below it `",
                    };
                    let lines: Vec<_> = lines.into_iter().map(|(_, line)| line).collect();
                    format!("`{}`", lines.join(gap))
                } else {
                    let placed =
                        lines.iter().map(|(place, line)| format!("`{line}`{}", place.word()));
                    placed.collect::<Vec<_>>().join(" and ")
                };
                let terms = match &terms.iter().map(term).collect::<Vec<_>>()[..] {
                    [] => String::new(),
                    [only] => format!("end {only} with `{rank}{name}`, and "),
                    [others @ .., last] => {
                        format!("end {} and {last} with `{rank}{name}`, and ", others.join(", "))
                    }
                };
                let aim = if *winner == Side::Read { "read on" } else { "stop there" };
                format!("to {aim}, {terms}add {lines}")
            }
            &Self::Prefer(preference) => {
                let aim = match preference {
                    Preference::Shift => "read on",
                    _ => "end the term that is written first",
                };
                match grammar.syntax {
                    Syntax::Equations => format!(
                        "to {aim}, here and in every other such conflict, add `prefer {};`",
                        preference.keyword()
                    ),
                    Syntax::Textbook | Syntax::Printed => format!(
                        "to {aim}, `import` the grammar and add `prefer {};`",
                        preference.keyword()
                    ),
                    Syntax::Yacc => {
                        format!("to {aim}, count the conflict in {}", grammar.cite(preference))
                    }
                }
            }
            Self::SplitStates => "remove `prefer lalr;`".to_owned(),
        }
    }
}

/// Where a new precedence line goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    First,
    Last,
}

impl Line {
    fn word(self) -> &'static str {
        match self {
            Self::First => " as the first precedence line",
            Self::Last => " as the last precedence line",
        }
    }
}

impl Side {
    /// Those of the terms and of the tokens.
    fn lines(self) -> (Line, Line) {
        if self == Self::Read { (Line::First, Line::Last) } else { (Line::Last, Line::First) }
    }
}

/// To Yacc, `'+'` and `"+"` are different tokens.
fn as_declared(grammar: &Grammar, token: TokenId) -> String {
    match &grammar.tokens[token].spelling {
        Spelling::Quoted(text) if grammar.syntax == Syntax::Yacc && text.len() == 1 => {
            format!("'{}'", text.escape_default())
        }
        spelling => spelling.to_string(),
    }
}

fn add_level(grammar: &mut Grammar, associativity: Associativity, line: Line) -> LevelId {
    let site = grammar.tokens[TokenId::END].site;
    let last = grammar.levels.push(Level { associativity, members: Vec::new(), site });
    if line == Line::Last {
        return last;
    }
    grammar.levels.rotate_right(1);
    let of_rules = grammar.rules.iter_mut().map(|rule| &mut rule.level);
    for level in of_rules.chain(grammar.tokens.iter_mut().map(|it| &mut it.level)).flatten() {
        *level = LevelId::new(level.index() + 1);
    }
    LevelId::new(0)
}

/// The terms that end in these tokens get it too. The end of the input cannot have a level.
fn give_level(grammar: &mut Grammar, tokens: &[TokenId], level: LevelId) -> Option<()> {
    tokens.iter().for_each(|&token| grammar.tokens[token].level = Some(level));
    for rule in grammar.rules.ids() {
        if grammar.last_token(rule).is_some_and(|last| tokens.contains(&last)) {
            grammar.rules[rule].level.get_or_insert(level);
        }
    }
    (!tokens.contains(&TokenId::END)).then_some(())
}

fn replace_rules(grammar: &mut Grammar, rules: Vec<Rule>) {
    grammar.rules = IdVec::default();
    grammar.equations.iter_mut().for_each(|equation| equation.rules.clear());
    rules.into_iter().for_each(|rule| _ = grammar.add_rule(rule));
}

/// The rules once those of `equation` stand in place of it. `None` if it uses itself, or nothing
/// uses it, or there would be too many.
fn in_place(grammar: &Grammar, equation: EquationId) -> Option<Vec<Rule>> {
    let used = Symbol::Equation(equation);
    let own: Vec<_> =
        grammar.equations[equation].rules.iter().map(|&it| &grammar.rules[it]).collect();
    let is_user = |rule: &Rule| {
        rule.symbols.contains(&used)
            && grammar.equations[rule.equation].kind != EquationKind::Accept
    };
    if own.iter().any(|rule| is_user(rule)) || !grammar.rules.iter().any(is_user) {
        return None;
    }
    let implied = |symbols: &[Symbol]| {
        grammar.tokens[symbols.iter().rev().find_map(|symbol| symbol.token())?].level
    };
    // The level after an `@`, if there is one.
    let stated = |rule: &Rule| (rule.level != implied(&rule.symbols)).then_some(rule.level);
    let mut rules = Vec::new();
    for rule in grammar.rules.iter() {
        let mut ways = vec![(Vec::new(), stated(rule))];
        for &symbol in &rule.symbols {
            if symbol != used || !is_user(rule) {
                ways.iter_mut().for_each(|(symbols, _)| symbols.push(symbol));
            } else if ways.len() * own.len() > MAX_WAYS {
                return None;
            } else {
                let longer = ways.iter().flat_map(|(symbols, level)| {
                    own.iter()
                        .map(|it| ([&symbols[..], &it.symbols].concat(), stated(it).or(*level)))
                });
                ways = longer.collect();
            }
        }
        rules.extend(ways.into_iter().map(|(symbols, stated)| Rule {
            level: stated.unwrap_or_else(|| implied(&symbols)),
            symbols,
            ..*rule
        }));
    }
    Some(rules)
}
