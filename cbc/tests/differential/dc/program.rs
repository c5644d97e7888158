//! Random programs of dc that end quickly, and keep clear of the differences that `docs/dc.md`
//! lists. They make mistakes freely, since dc goes on after each.
//!
//! A macro calls only those of a lower rank, and a loop has a counter that nothing else touches. No
//! macro is ever left on the stack, so whatever else is called is a number or a harmless string.

use fastrand::Rng;

/// The registers for macros, by rank, and those for the loops at each depth.
const MACROS: [char; 4] = ['m', 'n', '[', '#'];
const LOOPS: [(char, char); 2] = [('t', 'u'), ('v', 'w')];
const DATA: [char; 5] = ['a', 'b', '0', ' ', '\n'];

/// Values at the edges of machine words, of counts, and of the syntax.
const EDGES: [&str; 20] = [
    "0",
    "1",
    "_1",
    "0.00",
    "1.0",
    ".5",
    "_.5",
    ".",
    "_ 3",
    "_\n\n4",
    "1.2.3",
    "1_2",
    "255",
    "2147483647",
    "2147483649",
    "2147483650",
    "9223372036854775807",
    "_9223372036854775808",
    "999999999999999999.9",
    "170141183460469231731687303715884105728",
];

const TEXTS: [&str; 7] = ["[]", "[ ]", "[p]", "[1 2]", "[[f]]", "[z\nn]", "[é\\]"];

const SIMPLE: [&str; 28] = [
    "+", "-", "*", "/", "%", "~", "+p", "-p", "*p", "/p", "%p", "~f", "vp", "d", "r", "R", "z",
    "Zp", "Xp", "p", "n", "P", "aP", "K", "I", "O", "c", "y",
];

struct Writer {
    random: Rng,
    reads: bool,
}

/// What a piece may use.
#[derive(Clone, Copy)]
struct Scope {
    rank: usize,
    loops: usize,
    depth: usize,
}

pub fn pieces(seed: u64, reads: bool) -> Vec<String> {
    let mut writer = Writer { random: Rng::with_seed(seed), reads };
    let mut pieces = Vec::new();
    for (rank, name) in MACROS.into_iter().enumerate() {
        pieces.push(format!("[{}]s{name}\n", writer.body(Scope { rank, loops: 0, depth: 2 })));
    }
    let scope = Scope { rank: MACROS.len(), loops: LOOPS.len(), depth: 0 };
    pieces.extend((0..60).map(|_| writer.piece(scope) + writer.pick(&[" ", " ", "\n", "\t"])));
    pieces
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn digits(&mut self, most: usize) -> String {
        let radix = self.pick(&[2, 10, 10, 10, 16]);
        let count = self.random.usize(1..=most);
        (0..count).map(|_| self.random.digit(radix).to_ascii_uppercase()).collect()
    }

    fn magnitude(&mut self) -> String {
        let most = self.pick(&[1, 2, 2, 4, 20, 45]);
        match self.random.u8(..6) {
            0 => format!(".{}", self.digits(most)),
            1 | 2 => format!("{}.{}", self.digits(most), self.digits(most)),
            _ => self.digits(most),
        }
    }

    fn number(&mut self) -> String {
        match self.random.u8(..6) {
            0 => self.pick(&EDGES).into(),
            1 => format!("_{}", self.magnitude()),
            _ => self.magnitude(),
        }
    }

    fn body(&mut self, scope: Scope) -> String {
        let scope = Scope { depth: scope.depth + 1, ..scope };
        let pieces: Vec<_> = (0..self.random.usize(..5)).map(|_| self.piece(scope)).collect();
        pieces.join(" ") + self.pick(&["", "", " ", " # last\n"])
    }

    /// A register that may be called. Within a string, a bracket cannot name one.
    fn callee(&mut self, scope: Scope) -> char {
        let name = MACROS[..scope.rank].get(self.random.usize(..=scope.rank)).copied();
        name.filter(|&name| name != '[' || scope.depth == 0).unwrap_or('a')
    }

    fn piece(&mut self, scope: Scope) -> String {
        let data = self.pick(&DATA);
        match self.random.u8(..32) {
            0..6 => self.number(),
            // Inside a macro, products of what is on the stack could square it again and again.
            6..13 => self.pick(&SIMPLE).replace('*', if scope.depth == 0 { "*" } else { "3*" }),
            13..16 => {
                let operator = self.pick(&["+", "-", "*", "/", "%", "~n"]);
                format!("{} {}{operator}p", self.number(), self.number())
            }
            16 => self.power(),
            17 => format!("{} {} {}|p", self.number(), self.number(), self.magnitude()),
            18 => self.pick(&TEXTS).into(),
            19..22 => format!("{}{data}", self.pick(&["s", "l", "l", "S", "L"])),
            22 => {
                let index = self.pick(&["0", "1", "1.5", "_1", ".5", "FFFF", "[]"]);
                format!("{index}{}{data}", self.pick(&[":", ";"]))
            }
            23 => self.setting(),
            24 => format!("{}R", self.pick(&["2", "3", "_3", "9", "_9"])),
            25 => format!("l{}x", self.callee(scope)),
            26 => {
                let operands = self.pick(&["", "d", "1 2", "2 1", "1.0 1"]);
                let relation = self.pick(&["<", "=", ">", "!<", "!=", "!>"]);
                format!("{operands}{relation}{}", self.callee(scope))
            }
            27 | 28 if scope.depth < 5 => format!("[{}]x", self.body(scope)),
            29 if scope.loops > 0 => {
                let (counter, name) = LOOPS[scope.loops - 1];
                let body = self.body(Scope { loops: scope.loops - 1, ..scope });
                format!("3s{counter}[{body} l{counter}1-ds{counter}0<{name}]ds{name}x")
            }
            30 if scope.depth > 1 => self.pick(&["q", "1Q", "2Q", "2Q", "3Q", "4Q"]).into(),
            30 => self.pick(&["0Q", "1Q", "2Q"]).into(),
            31 if self.reads => "?".into(),
            _ => "f".into(),
        }
    }

    /// A power that is never GNU's `-0`.
    fn power(&mut self) -> String {
        let too_large = "F".repeat(32);
        let exponent = self.pick(&["0", "1", "2", "3", "7", "_1", "_3", "2.5", ".5", &too_large]);
        match self.random.bool() {
            true => format!("{} {exponent}^p", self.magnitude()),
            false => format!("_1{} {exponent}^p", self.magnitude()),
        }
    }

    fn setting(&mut self) -> String {
        let choices: &[&str] = match self.random.u8(..3) {
            0 => &["0k", "0k", "1k", "5k", "Fk", "FFk", "_1k", ".5k", "[]k"],
            1 => &["Ai", "Ai", "Ai", "2i", "7i", "F 1+i", "1i", "F 2+i", "[]i"],
            _ => &["Ao", "Ao", "Ao", "2o", "3o", "F 1+o", "F 2+o", "FFFo", "1o", "[]o"],
        };
        self.pick(choices).into()
    }
}
