//! Random programs of GNU bc that end quickly, and keep clear of the differences that
//! `docs/dialects.md` lists.

use fastrand::Rng;

/// Every value that is stored or passed goes through `clip`, so that loops cannot square it for ever.
pub const PRELUDE: &str = "define clip(x) { if (length(x) > Z + Z) return (7 / 4); return (x) }\n";

const VARIABLES: [&str; 5] = ["a", "b", "x", "y", "total_1"];
const ARRAYS: [&str; 3] = ["a", "v", "w"];
const DIGITS: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Values at the edges of machine words, and of the rules for scale.
const EDGES: [&str; 14] = [
    "0",
    "1",
    "0.00",
    "1.0",
    ".5",
    "10",
    "0A",
    "A.",
    "4294967296",
    "9223372036854775807",
    "9223372036854775808",
    "18446744073709551616",
    "999999999999999999.9",
    "170141183460469231731687303715884105728",
];

const TEXTS: [&str; 8] = [
    "",
    " ",
    "\\n",
    "a\\tb\\q\\\\",
    "\\z",
    "two\nlines",
    "é # /* ",
    "a rather long string, which a line may end within",
];

struct Function {
    scalars: usize,
    takes_array: bool,
    is_void: bool,
}

struct Writer {
    random: Rng,
    /// The functions so far. Each calls only earlier ones, and itself a bounded number of times.
    functions: Vec<Function>,
    /// Whether the function being written is void, if one is being written.
    inside: Option<bool>,
    open_loops: usize,
    /// How many more calls the current command or function may contain.
    calls: usize,
}

pub fn commands(seed: u64) -> Vec<String> {
    let mut writer = Writer {
        random: Rng::with_seed(seed),
        functions: Vec::new(),
        inside: None,
        open_loops: 0,
        calls: 0,
    };
    let mut commands: Vec<_> = (0..writer.random.usize(..4)).map(|_| writer.definition()).collect();
    // Otherwise most values would be zero, and most lines would end at a division.
    let elements = ARRAYS.iter().flat_map(|array| (0..3).map(move |at| format!("{array}[{at}]")));
    for place in VARIABLES.map(String::from).into_iter().chain(elements) {
        commands.push(format!("{place} = {}{}\n", writer.pick(&["", "", "-"]), writer.number()));
    }
    commands.push(format!("scale = {}\n", writer.pick(&["0", "2", "10", "20", "20", "50"])));
    for _ in 0..writer.random.usize(5..20) {
        writer.calls = 3;
        commands.push(writer.several(1..4, "; ", |writer| writer.statement(2)) + "\n");
    }
    commands.push("a; b; x; y; total_1; a[0]; v[1]; w[2]; last; scale; ibase\n".into());
    commands
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn several(
        &mut self,
        count: std::ops::Range<usize>,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.random.usize(count)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    /// A lone digit, which means the same in every `ibase`.
    fn digit(&mut self, values: std::ops::Range<usize>) -> char {
        DIGITS[self.random.usize(values)].into()
    }

    fn definition(&mut self) -> String {
        let function = Function {
            scalars: self.random.usize(..3),
            takes_array: self.random.bool(),
            is_void: self.one_in(4),
        };
        let (mut variables, mut arrays) = (VARIABLES, ARRAYS);
        self.random.shuffle(&mut variables);
        self.random.shuffle(&mut arrays);
        let (parameters, others) = variables.split_at(function.scalars);
        let mut parameters: Vec<_> =
            ["depth"].iter().chain(parameters).map(ToString::to_string).collect();
        if function.takes_array {
            parameters.push(format!("{}{}[]", self.pick(&["", "*"]), arrays[0]));
        }
        let mut autos: Vec<_> = ["i0", "i1"]
            .iter()
            .chain(&others[..self.random.usize(..3)])
            .map(ToString::to_string)
            .collect();
        autos.extend(self.one_in(3).then(|| format!("{}[]", arrays[1])));

        let name = format!("f{}", self.functions.len());
        (self.inside, self.calls) = (Some(function.is_void), 1);
        let mut body = self.several(1..4, "\n  ", |writer| writer.statement(1));
        if self.one_in(3) {
            let arguments = self.arguments("depth - 1", function.scalars, function.takes_array);
            body += &format!("\n  if (depth > 0) {name}({arguments})");
        }
        body += &format!("\n  {}", self.give_back());
        let void = if function.is_void { "void " } else { "" };
        self.inside = None;
        self.functions.push(function);
        format!(
            "define {void}{name}({}) {{\n  auto {}\n  {body}\n}}\n",
            parameters.join(", "),
            autos.join(", ")
        )
    }

    fn give_back(&mut self) -> String {
        if self.inside == Some(true) || self.one_in(6) {
            "return".into()
        } else {
            format!("return {}", self.stored(2))
        }
    }

    fn statement(&mut self, depth: u32) -> String {
        match self.random.u32(..if depth == 0 { 14 } else { 20 }) {
            0..=4 => self.expression(3),
            5..=7 if self.one_in(8) => self.assignments(),
            5..=7 => self.assignment(3),
            8 => format!(
                "scale = {}",
                self.pick(&["0", "0", "1", "3", "9", "I", "J", "K", "U", "Z + Z", "2.7", "-1"])
            ),
            9 => self.base(),
            10 => format!("\"{}\"", self.pick(&TEXTS)),
            11 => {
                let item = |writer: &mut Self| {
                    if writer.random.bool() {
                        writer.expression(2)
                    } else {
                        format!("\"{}\"", writer.pick(&TEXTS))
                    }
                };
                format!("print {}", self.several(1..4, ", ", item))
            }
            12 if self.open_loops > 0 => self.pick(&["break", "continue"]).into(),
            12 if self.inside.is_some() => self.give_back(),
            12 | 13 => self.call(true).unwrap_or_else(|| self.assignment(2)),
            14 => format!("if ({}) {}", self.expression(2), self.statement(depth - 1)),
            15 => format!(
                "if ({}) {} else {}",
                self.expression(2),
                self.statement(depth - 1),
                self.statement(depth - 1)
            ),
            16 => {
                let separator = self.pick(&["; ", "\n"]);
                format!(
                    "{{ {} }}",
                    self.several(0..4, separator, |writer| writer.statement(depth - 1))
                )
            }
            _ => self.repetition(depth - 1),
        }
    }

    fn base(&mut self) -> String {
        match self.random.u32(..6) {
            0 => "ibase = A".into(),
            1 => "obase = A".into(),
            2 => format!("ibase = {}", self.digit(1..36)),
            3 => format!("obase = {}", self.pick(&["A * A", "A^3 + 1", "Z^4", "2^V - 1"])),
            _ => format!("obase = {}", self.digit(1..20)),
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (counter, rounds) = (format!("i{}", self.open_loops), self.digit(0..4));
        self.open_loops += 1;
        let body = self.several(1..3, "; ", |writer| writer.statement(depth));
        self.open_loops -= 1;
        match self.random.u32(..3) {
            0 => format!("for ({counter} = 0; {counter} < {rounds}; {counter}++) {{ {body} }}"),
            1 => format!("for ({counter} = 0; ; ) {{ if (++{counter} > {rounds}) break; {body} }}"),
            _ => format!("{{ {counter} = {rounds}; while ({counter}--) {{ {body} }} }}"),
        }
    }

    fn assignment(&mut self, depth: u32) -> String {
        let operator = self.pick(&["=", "=", "=", "+=", "-=", "*=", "/=", "%="]);
        if self.one_in(20) {
            return format!("{} ^= {}", self.place(), self.pick(&["0", "1", "-2"]));
        }
        // `stored` may give the place itself, which a product would square.
        let value = if operator == "*=" { self.clipped(depth) } else { self.stored(depth) };
        format!("{} {operator} {value}", self.place())
    }

    /// Assignments as bare operands, of which only some statements print.
    fn assignments(&mut self) -> String {
        let operator = self.pick(&[" && ", " || ", " < "]);
        self.several(1..4, operator, |writer| {
            format!("{}{}", writer.pick(&["", "", "", "-", "!", "1 + "]), writer.assignment(1))
        })
    }

    fn stored(&mut self, depth: u32) -> String {
        match self.random.u32(..4) {
            0 => self.number(),
            1 => format!("{} {} {}", self.place(), self.pick(&["+", "-"]), self.number()),
            _ => self.clipped(depth),
        }
    }

    fn clipped(&mut self, depth: u32) -> String {
        format!("clip({})", self.expression(depth))
    }

    fn place(&mut self) -> String {
        match self.random.u32(..12) {
            0 => self.pick(&["last", "."]).into(),
            1..=3 => {
                let subscript =
                    self.pick(&["0", "1", "2", "1.1", "Z^3", "i0 + 1", "k++", "k = 1", "(x > y)"]);
                format!("{}[{subscript}]", self.pick(&ARRAYS))
            }
            _ => self.pick(&VARIABLES).into(),
        }
    }

    fn number(&mut self) -> String {
        let longest = [2, 2, 2, 5, 5, 11, 21, 45][self.random.usize(..8)];
        let radix = if self.one_in(12) { DIGITS.len() } else { 10 };
        let digits = |writer: &mut Self| {
            writer.several(1..longest, "", |writer| writer.digit(0..radix).into())
        };
        match self.random.u32(..8) {
            0 => self.pick(&EDGES).into(),
            1 => format!(".{}", digits(self)),
            2 | 3 => format!("{}.{}", digits(self), digits(self)),
            _ => digits(self),
        }
    }

    fn arguments(&mut self, depth: &str, scalars: usize, takes_array: bool) -> String {
        let mut arguments = vec![depth.to_owned()];
        arguments.extend((0..scalars).map(|_| self.stored(1)));
        arguments.extend(takes_array.then(|| format!("{}[]", self.pick(&ARRAYS))));
        arguments.join(", ")
    }

    fn call(&mut self, may_be_void: bool) -> Option<String> {
        self.calls = self.calls.checked_sub(1)?;
        let at = self.random.choice(0..self.functions.len())?;
        let Function { scalars, takes_array, is_void } = self.functions[at];
        let depth = self.digit(0..3).to_string();
        (may_be_void || !is_void)
            .then(|| format!("f{at}({})", self.arguments(&depth, scalars, takes_array)))
    }

    /// Operands mostly go without parentheses, so that precedence decides what they belong to.
    fn expression(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.bool() { self.number() } else { self.place() };
        };
        match self.random.u32(..26) {
            0..=8 => self.infix(depth, &["+", "-", "*", "*", "/", "/", "%"]),
            9 | 10 => self.infix(depth, &["<", "<=", ">", ">=", "==", "!="]),
            11 => self.infix(depth, &["&&", "||"]),
            12 => format!("{} {}", self.pick(&["-", "-", "!"]), self.expression(depth)),
            13 | 14 => format!("({})", self.expression(depth)),
            // Adding zero turns GNU bc's `-0` into `0`.
            15 => {
                let exponent =
                    self.pick(&["0", "1", "2", "3", "5", "-1", "-3", "2.1", "2^2", "-1^2"]);
                format!("({}({})^{exponent} + 0)", self.pick(&["", "-"]), self.expression(depth))
            }
            16 => format!("({})", self.assignment(depth)),
            17 => {
                let step = self.pick(&["++", "--"]);
                let place = if self.one_in(10) {
                    self.pick(&["scale", "obase"]).into()
                } else {
                    self.place()
                };
                if self.random.bool() { format!("{step}{place}") } else { format!("{place}{step}") }
            }
            18 | 19 => format!(
                "{}({})",
                self.pick(&["sqrt", "sqrt", "length", "scale"]),
                self.expression(depth)
            ),
            20 | 21 => {
                self.call(false).unwrap_or_else(|| self.pick(&["scale", "ibase", "obase"]).into())
            }
            22 | 23 => self.expression(0),
            _ => self.infix(depth, &["+", "-", "*"]),
        }
    }

    fn infix(&mut self, depth: u32, operators: &[&'static str]) -> String {
        format!("{} {} {}", self.expression(depth), self.pick(operators), self.expression(depth))
    }
}
