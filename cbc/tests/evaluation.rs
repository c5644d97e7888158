//! Random programs beside a plain evaluator of their syntax trees.
//!
//! Lowering keeps operands in variables, temporaries and the dump for as long as it may. These
//! programs change variables in mid-expression, through pointers and in recursive calls, to catch
//! an operand that is read too early or too late. Each runs in every arithmetic type.

use std::fmt::{self, Display, Formatter};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const VARIABLES: usize = 4;
const FUNCTIONS: usize = 2;
/// After this many calls every function returns at once.
const CALLS: u32 = 12;

#[derive(Clone, Debug)]
enum Place {
    Variable(usize),
    /// `a[condition != 0]`
    Element(Box<Expression>),
    /// `*p`, which is the global `v0`.
    Pointed,
}

#[derive(Clone, Debug)]
enum Expression {
    Constant(u8),
    Load(Place),
    Assign(Place, Box<Self>),
    AddTo(Place, Box<Self>),
    Increment { place: Place, post: bool },
    Negate(Box<Self>),
    Subtract(Box<[Self; 2]>),
    Sequence(Box<[Self; 2]>),
    Choose(Box<(Condition, Self, Self)>),
    Call(usize, Box<[Self; 2]>),
}

#[derive(Clone, Debug)]
enum Condition {
    Nonzero(Expression),
    Equal(Expression, Expression),
    NotBoth(Expression, Expression),
    Either(Expression, Expression),
}

/// Its locals are the first three of `names`: two parameters and an auto.
#[derive(Clone, Debug)]
struct Function {
    names: Vec<usize>,
    body: Expression,
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(f, "v{name}"),
            Self::Element(condition) => write!(f, "a[{condition} != 0]"),
            Self::Pointed => write!(f, "(*p)"),
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "k[{value}]"),
            Self::Load(place) => write!(f, "{place}"),
            Self::Assign(place, value) => write!(f, "({place} = {value})"),
            Self::AddTo(place, value) => write!(f, "({place} += {value})"),
            Self::Increment { place, post: true } => write!(f, "({place}++)"),
            Self::Increment { place, post: false } => write!(f, "(++{place})"),
            Self::Negate(value) => write!(f, "(-{value})"),
            Self::Subtract(pair) => write!(f, "({} - {})", pair[0], pair[1]),
            Self::Sequence(pair) => write!(f, "({}, {})", pair[0], pair[1]),
            Self::Choose(parts) => write!(f, "({} ? {} : {})", parts.0, parts.1, parts.2),
            Self::Call(function, pair) => write!(f, "f{function}({}, {})", pair[0], pair[1]),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nonzero(value) => write!(f, "{value}"),
            Self::Equal(left, right) => write!(f, "{left} == {right}"),
            Self::NotBoth(left, right) => write!(f, "!({left} && {right})"),
            Self::Either(left, right) => write!(f, "{left} || {right}"),
        }
    }
}

fn expressions() -> impl Strategy<Value = Expression> {
    use Expression::*;
    let variable = || (0..VARIABLES).prop_map(Place::Variable);
    let leaf = prop_oneof![1 => (0..4u8).prop_map(Constant), 3 => variable().prop_map(Load)];
    leaf.prop_recursive(5, 200, 2, move |inner| {
        let one = inner.clone().prop_map(Box::new);
        let two = (inner.clone(), inner.clone());
        let pair = two.clone().prop_map(|(left, right)| Box::new([left, right]));
        let element = one.clone().prop_map(Place::Element);
        let place = prop_oneof![3 => variable(), 1 => element, 1 => Just(Place::Pointed)].boxed();
        let condition = prop_oneof![
            inner.clone().prop_map(Condition::Nonzero),
            two.clone().prop_map(|(left, right)| Condition::Equal(left, right)),
            two.clone().prop_map(|(left, right)| Condition::NotBoth(left, right)),
            two.prop_map(|(left, right)| Condition::Either(left, right)),
        ];
        prop_oneof![
            1 => place.clone().prop_map(Load),
            2 => (place.clone(), one.clone()).prop_map(|(place, value)| Assign(place, value)),
            2 => (place.clone(), one.clone()).prop_map(|(place, value)| AddTo(place, value)),
            2 => (place, any::<bool>()).prop_map(|(place, post)| Increment { place, post }),
            1 => one.prop_map(Negate),
            5 => pair.clone().prop_map(Subtract),
            1 => pair.clone().prop_map(Sequence),
            2 => (condition, inner.clone(), inner).prop_map(|parts| Choose(Box::new(parts))),
            2 => (0..FUNCTIONS, pair).prop_map(|(function, pair)| Call(function, pair)),
        ]
    })
}

fn functions() -> impl Strategy<Value = Vec<Function>> {
    let names = Just((0..VARIABLES).collect::<Vec<_>>()).prop_shuffle();
    let function = (names, expressions()).prop_map(|(names, body)| Function { names, body });
    prop::collection::vec(function, FUNCTIONS)
}

/// Gives each binding a cell of its own, and finds a name by searching the bindings.
struct Evaluator<'a> {
    functions: &'a [Function],
    modulus: Option<i128>,
    /// The name and the value. The globals come first, then the two elements, which have no name.
    cells: Vec<(Option<usize>, i128)>,
    calls: u32,
}

impl Evaluator<'_> {
    fn cell(&mut self, place: &Place) -> usize {
        match place {
            Place::Variable(name) => {
                self.cells.iter().rposition(|cell| cell.0 == Some(*name)).unwrap()
            }
            Place::Element(condition) => VARIABLES + usize::from(self.value(condition) != 0),
            Place::Pointed => 0,
        }
    }

    fn reduce(&self, value: i128) -> i128 {
        self.modulus.map_or(value, |modulus| value.rem_euclid(modulus))
    }

    /// Gives the old value and the new.
    fn update(&mut self, place: &Place, new: impl FnOnce(&mut Self, i128) -> i128) -> [i128; 2] {
        let cell = self.cell(place);
        let old = self.cells[cell].1;
        let new = new(self, old);
        self.cells[cell].1 = self.reduce(new);
        [old, new]
    }

    fn holds(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Nonzero(value) => self.value(value) != 0,
            Condition::Equal(left, right) => self.value(left) == self.value(right),
            Condition::NotBoth(left, right) => self.value(left) == 0 || self.value(right) == 0,
            Condition::Either(left, right) => self.value(left) != 0 || self.value(right) != 0,
        }
    }

    fn value(&mut self, expression: &Expression) -> i128 {
        use Expression::*;
        let value = match expression {
            Constant(value) => (*value).into(),
            Load(place) => self.update(place, |_, old| old)[0],
            Assign(place, value) => self.update(place, |this, _| this.value(value))[1],
            AddTo(place, value) => self.update(place, |this, old| old + this.value(value))[1],
            Increment { place, post } => self.update(place, |_, old| old + 1)[usize::from(!post)],
            Negate(value) => -self.value(value),
            Subtract(pair) => self.value(&pair[0]) - self.value(&pair[1]),
            Sequence(pair) => pair.each_ref().map(|value| self.value(value))[1],
            Choose(parts) if self.holds(&parts.0) => self.value(&parts.1),
            Choose(parts) => self.value(&parts.2),
            Call(function, pair) => {
                let [first, second] = pair.each_ref().map(|argument| self.value(argument));
                let (Function { names, body }, outer) =
                    (&self.functions[*function], self.cells.len());
                self.cells.extend(names.iter().copied().map(Some).zip([first, second, 0]));
                self.calls += 1;
                let result = if self.calls > CALLS { first } else { self.value(body) };
                self.cells.truncate(outer);
                result
            }
        };
        self.reduce(value)
    }
}

/// An arithmetic type: its name, its one, its modulus, and how it writes an integer.
type Domain = (&'static str, &'static str, Option<i128>, fn(i128) -> String);

const DOMAINS: [Domain; 3] = [
    ("number", "1", None, |value| format!("{value}\n")),
    ("complex", "1", None, |value| format!("{value} + i* 0\n")),
    ("galois", "$1", Some(13), |value| format!("${value:x}\n")),
];

fn source(&(ty, one, ..): &Domain, functions: &[Function], commands: &[Expression]) -> String {
    let mut text =
        format!("{ty} v0, v1, v2, v3, *p, a[], k[], f0({ty} x, {ty} y), f1({ty} x, {ty} y)\n");
    text += &format!(
        "n = field(13, 1, r[]); p = &v0; for (i = 1; i < 4; i++) k[i] = k[i - 1] + {one}\n"
    );
    for (number, Function { names, body }) in functions.iter().enumerate() {
        let [x, y, z] = [names[0], names[1], names[2]];
        text += &format!("define {ty} f{number}({ty} v{x}, {ty} v{y}) {{ {ty} v{z}\n");
        text += &format!("if (++n > {CALLS}) return v{x}; return {body} }}\n");
    }
    commands.iter().fold(text, |text, command| text + &format!("n = 0; <- {command}, \"\\n\"\n"))
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1993),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn the_machine_agrees_with_the_tree(
        functions in functions(),
        mut commands in prop::collection::vec(expressions(), 4),
    ) {
        commands.extend((0..VARIABLES).map(|name| Expression::Load(Place::Variable(name))));
        for domain @ (_, _, modulus, write) in DOMAINS {
            let cells = (0..VARIABLES).map(Some).chain([None; 2]).map(|name| (name, 0)).collect();
            let mut evaluator = Evaluator { functions: &functions, modulus, cells, calls: 0 };
            let run = |command| {
                evaluator.calls = 0;
                write(evaluator.value(command))
            };
            let expected: String = commands.iter().map(run).collect();
            let source = source(&domain, &functions, &commands);
            prop_assert_eq!(c_bc::eval(&source), Ok(expected), "{}", source);
        }
    }
}
