//! Expressions of a given type. Each can stand as the operand of any operator.

use super::Type::{self, *};
use super::Writer;

impl Writer<'_> {
    pub fn variable(&mut self, ty: Type) -> String {
        format!("{}{}", ty.prefix(), self.pick(&[0, 1, 0, 1, 0, 1, 2]))
    }

    pub fn subscript(&mut self) -> String {
        match self.below(8) {
            0..=4 => self.pick(&["0", "1", "2", "0", "1", "70000"]).into(),
            5 => format!("{} != 0", self.expression(Word)),
            _ => format!("abs({}) % 3", self.expression(Number)),
        }
    }

    pub fn place(&mut self, ty: Type) -> String {
        let prefix = ty.prefix();
        self.nested(9, |this, form| match (form, ty.pointer()) {
            (1 | 2, _) => format!("{prefix}0[{}]", this.subscript()),
            (3, _) => format!("{prefix}1[{}][{}]", this.subscript(), this.subscript()),
            (4, _) if this.favourites.contains(&ty) => format!("c_{prefix}[{}]", this.subscript()),
            (5, Some(pointer)) => format!("(*{})", this.expression(pointer)),
            (6..=8, _) if !ty.members().is_empty() => this.member(ty, Self::place),
            _ => this.variable(ty),
        })
    }

    fn member(&mut self, ty: Type, record: fn(&mut Self, Type) -> String) -> String {
        let (owner, name) = self.pick(ty.members());
        let record = match (owner, self.below(3)) {
            (Rich, 2) => self.expression(ToRich) + "->",
            _ => record(self, owner) + ".",
        };
        record
            + &if name.contains('#') { name.replace('#', &self.subscript()) } else { name.into() }
    }

    /// Something that can be assigned to a `ty`.
    pub fn converted(&mut self, ty: Type) -> String {
        match (self.below(3), ty) {
            (2, Plain) => {
                format!("{{{}, {}}}", self.converted(Number), self.expression(Text))
            }
            (2, Rich) => {
                let items = [Plain, Number, Text, ToRich, NumberFunction];
                let [p, a, t, next, f] = items.map(|ty| self.converted(ty));
                format!("{{{p}, {{{a}, 2}}, {{{t}}}, {next}, {f}}}")
            }
            (2, Union) => {
                let member = self.pick(&[Number, Text, Plain, Complex]);
                self.expression(member)
            }
            (2, Number | Complex | Quaternion) => self.expression(Word),
            _ => self.expression(ty),
        }
    }

    pub fn expression(&mut self, ty: Type) -> String {
        let (prefix, is_favourite) = (ty.prefix(), self.favourites.contains(&ty));
        self.nested(26, |this, form| match form {
            0 if this.below(3) == 2 => this.constant(ty),
            1..=3 => this.place(ty),
            4 | 5 => format!("({} = {})", this.place(ty), this.converted(ty)),
            6 if !ty.members().is_empty() => this.member(ty, Self::expression),
            7 => format!("({} ? {} : {})", this.condition(), this.expression(ty), this.arm(ty)),
            8 => format!("({} ? {} : {})", this.condition(), this.arm(ty), this.expression(ty)),
            9 => format!("({}, {})", this.anything(), this.expression(ty)),
            10 => {
                let (subject, [a, b, c]) = this.cases();
                let (first, second, other) = (this.expression(ty), this.arm(ty), this.arm(ty));
                let other = if this.below(2) == 0 { format!(" ? {other}") } else { "".into() };
                format!("({subject} @{a}: {first} @{b} @{c}: {second}{other})")
            }
            11 => format!("(n2; {}; {})", this.statement(), this.expression(ty)),
            12 => format!("({}; {})", this.declaration(0), this.expression(ty)),
            13 | 14 => this.labelled(ty),
            15 | 16 if is_favourite => {
                format!("f_{prefix}({}, {})", this.converted(ty), this.converted(Number))
            }
            17 if is_favourite => match this.below(3) {
                0 => format!("v_{prefix}()"),
                1 => format!("v_{prefix}(...{prefix}0[])"),
                _ => format!("v_{prefix}({}, {})", this.converted(ty), this.converted(ty)),
            },
            18 => this.evaluation(ty).unwrap_or_else(|| this.constant(ty)),
            19 if is_favourite => format!("(n2; pause for_{prefix}, {prefix}2; {prefix}2)"),
            19.. => this.operation(ty),
            _ => this.variable(ty),
        })
    }

    pub fn anything(&mut self) -> String {
        let ty = self.ty();
        self.expression(ty)
    }

    pub fn condition(&mut self) -> String {
        let ty = self.ty();
        match self.below(6) {
            0 => self.expression(Number),
            1 => format!("({} < {})", self.expression(Number), self.converted(Number)),
            2 => format!("({} && {})", self.expression(Number), self.arm(Number)),
            3 => format!("(!{} || {})", self.expression(Number), self.arm(Word)),
            _ => format!("({} == {})", self.expression(ty), self.expression(ty)),
        }
    }

    /// What to select by, and three cases.
    pub fn cases(&mut self) -> (String, [&'static str; 3]) {
        let (ty, cases) = self.pick(&[
            (Number, ["0", "1", "2"]),
            (Number, ["< 0", ".5", ">= 2"]),
            (Word, ["1", "0", "> 1"]),
            (Text, ["\"\"", "\"a\"", "\"é\""]),
            (Union, ["n", "s", "p"]),
        ]);
        (self.expression(ty), cases)
    }

    /// An operand whose type another one settles, so that it may be a jump.
    fn arm(&mut self, ty: Type) -> String {
        let jump = match self.below(4) {
            2 => self.evaluation(ty),
            3 => self.jump().map(|jump| format!("({jump})")),
            _ => None,
        };
        jump.unwrap_or_else(|| self.expression(ty))
    }

    fn evaluation(&mut self, ty: Type) -> Option<String> {
        let mut labels = self.exits.subexpressions.clone();
        labels.retain(|it| it.1 == ty);
        (!labels.is_empty()).then(|| format!("(goto {})", self.pick(&labels).0))
    }

    fn labelled(&mut self, ty: Type) -> String {
        let (label, last) = (self.label(), self.variable(ty));
        let entry = (label.clone(), ty);
        self.with_exits(
            |exits| exits.subexpressions.push(entry),
            |this| {
                let labelled = format!("({label}: fuel-- > 0 ? {} : {last})", this.arm(ty));
                match this.below(4) {
                    0 | 1 => labelled,
                    2 => format!("({labelled}, {})", this.expression(ty)),
                    _ => format!("({} ? goto {label} : {labelled})", this.condition()),
                }
            },
        )
    }

    fn constant(&mut self, ty: Type) -> String {
        let constants: &[&str] = match ty {
            Number => &["(1.0)", "twice(1)", "(2.5)", "(-3.0)", "(10^20)", "(2^63 - 1)"],
            Word => &["word(1)", "word(2)", "word(-7)", "word(2^62)"],
            Complex => &["comp(1, 2)"],
            Quaternion => &["quat(1, 2, 3, 4)"],
            Galois => &["($1)"],
            Text => &["(\"a\")", "(\"é\")", "(\"long enough to need the heap\")"],
            NumberFunction => &["(&twice())", "(&sqrt())"],
            _ => return self.variable(ty),
        };
        self.pick(constants).into()
    }

    /// None lets a value double in length, which repeated would take too long.
    fn operation(&mut self, ty: Type) -> String {
        match (ty, self.below(12)) {
            (Number, 0) => self.condition(),
            (Number, 1 | 2) => {
                format!("({})({})", self.expression(NumberFunction), self.converted(Number))
            }
            (Number, 3) => format!("({} * {} % 1000)", self.expression(ty), self.converted(ty)),
            (Number, 4) => {
                format!("(count({}0[]) + length({}))", self.ty().prefix(), self.expression(Text))
            }
            (Word, 0) => format!("word({})", self.expression(Number)),
            (Word, 1) => format!("({} * {} / 3)", self.expression(ty), self.expression(ty)),
            (Number | Word, 5) => format!("({}++)", self.place(ty)),
            (Number | Word, 6) => format!("(--{})", self.place(ty)),
            (Number | Word | Complex | Quaternion | Galois, 7 | 8) => {
                format!("({} += {})", self.place(ty), self.expression(ty))
            }
            (Number | Word | Complex | Quaternion | Galois, _) => {
                format!("({} - {})", self.expression(ty), self.expression(ty))
            }
            (Text, 0..=3) => {
                format!("({} += substr({}, 0, 9))", self.place(ty), self.expression(ty))
            }
            (Text, 4) => format!("str({})", self.expression(Plain)),
            (Text, _) => {
                format!("substr({} + {}, 1, 40)", self.expression(ty), self.expression(ty))
            }
            (Plain, _) => format!("({})({})", self.expression(PlainFunction), self.converted(ty)),
            (ToNumber | ToText | ToRich, 0) => format!("({} + 1)", self.expression(ty)),
            (ToNumber | ToText | ToRich, 1) => format!("({}++)", self.place(ty)),
            (NumberFunction, _) => format!("(define (n0) {})", self.body(Some(Number))),
            (PlainFunction, _) => {
                format!("(define struct p (struct p p0) {})", self.body(Some(Plain)))
            }
            _ => match ty.target() {
                Some(target) => format!("(&{})", self.place(target)),
                None => self.place(ty),
            },
        }
    }
}
