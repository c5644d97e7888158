//! Statements, each on one line and without its `;`.

use super::Type::{self, *};
use super::{Exits, Writer};

impl Writer<'_> {
    pub fn statement(&mut self) -> String {
        let ty = self.ty();
        self.nested(28, |this, form| match form {
            1..=3 => format!("{} = {}", this.place(ty), this.converted(ty)),
            4 | 5 => {
                format!("{{ {}; {}; {} }}", this.statement(), this.statement(), this.statement())
            }
            6 | 7 => {
                format!("{{ {}; {}; {} }}", this.declaration(0), this.statement(), this.statement())
            }
            8 => format!("if ({}) {} else {}", this.condition(), this.block(), this.block()),
            9 => format!(
                "for ({}; fuel-- > 10; {}) {}",
                this.declaration(0),
                this.anything(),
                this.loop_body()
            ),
            10 => format!("do {} while (fuel-- > 0 && {})", this.loop_body(), this.condition()),
            11 => this.switch(),
            12 => match this.jump() {
                Some(jump) => format!("{{ if ({}) {jump} }}", this.condition()),
                None => this.show(ty),
            },
            13 => this.labelled_block(),
            14 => {
                let (a, b) = (this.place(ty), this.place(Number));
                format!("({{{a}, {b}}} = {{{}, {}}})", this.expression(ty), this.expression(Number))
            }
            15 => {
                let [x, s, w] = [Number, Text, Word].map(|ty| this.place(ty));
                format!("({{{x}, {s}, {w}}} = {})", this.expression(Plain))
            }
            16 => format!("act({}, {})", this.converted(Number), this.row(Number)),
            17 => format!("{}1[{}] = {}", ty.prefix(), this.subscript(), this.row(ty)),
            18 => {
                let pointer = this.pick(&[ToNumber, ToText, ToRich]);
                let place = this.variable(pointer);
                this.pick(&["{ # = 0; new # }", "{ # = 0; new # }", "free #"]).replace('#', &place)
            }
            19..=21 => this.with_exits(
                |exits| *exits = Exits::default(),
                |this| format!("spawn {{ {}; {} }}", this.signalling(), this.two_statements()),
            ),
            22 => format!("spawn act({}, n0[])", this.variable(Number)),
            23..=25 => this.signalling(),
            26 => {
                this.pick(&["scale = 2", "ibase = A", "ibase = 9", "obase = 16", "exit()"]).into()
            }
            _ => this.show(ty),
        })
    }

    fn show(&mut self, ty: Type) -> String {
        if ty.is_printable() {
            format!("<- {}, \"\\n\"", self.expression(ty))
        } else {
            format!("<- {} == {}, \"\\n\"", self.expression(ty), self.variable(ty))
        }
    }

    fn block(&mut self) -> String {
        format!("{{ {} }}", self.statement())
    }

    fn two_statements(&mut self) -> String {
        format!("{}; {}", self.statement(), self.statement())
    }

    fn loop_body(&mut self) -> String {
        let body = self.with_exits(
            |exits| (exits.can_break, exits.can_continue) = (true, true),
            Self::two_statements,
        );
        format!("{{ {body} }}")
    }

    fn switch(&mut self) -> String {
        let (subject, [a, b, c]) = self.cases();
        let [one, two, three] =
            [(); 3].map(|()| self.with_exits(|exits| exits.can_break = true, Self::block));
        format!(
            "switch ({subject}) {{ case {a}: {one}; default: {two}; break; case {b}: case {c}: {three} }}"
        )
    }

    fn labelled_block(&mut self) -> String {
        let (start, end) = (self.label(), self.label());
        let labels = [start.clone(), end.clone()];
        let body = self.with_exits(|exits| exits.statements.extend(labels), Self::two_statements);
        format!("{{ {start}: if (fuel-- > 0) {{ {body} }}; {end}: ; }}")
    }

    pub fn jump(&mut self) -> Option<String> {
        let Exits { can_break, can_continue, result, statements, .. } = self.exits.clone();
        match self.below(4) {
            0 if can_break => Some("break".into()),
            1 if can_continue => Some("continue".into()),
            2 | 3 if !statements.is_empty() => Some(format!("goto {}", self.pick(&statements))),
            _ => result.map(|ty| {
                format!("return {}", ty.map(|ty| self.converted(ty)).unwrap_or_default())
            }),
        }
    }

    fn row(&mut self, ty: Type) -> String {
        match (self.below(3), ty) {
            (1, _) => format!("{}1[{}]", ty.prefix(), self.subscript()),
            (2, Number) => format!("{}.a[]", self.place(Rich)),
            _ => format!("{}0[]", ty.prefix()),
        }
    }

    /// Of a variable from the `first` on: those before it may be parameters.
    pub fn declaration(&mut self, first: usize) -> String {
        let ty = self.ty();
        let name = ty.variables()[first + self.below(3 - first)].clone();
        match self.below(10) {
            0..=3 => format!("auto {} = {}", ty.declare(&name), self.converted(ty)),
            4 => format!("auto {}", ty.declare(&name)),
            5 | 6 if first == 0 => {
                let array = ty.declare(&format!("{}0[]", ty.prefix()));
                format!("auto {array} = {{{}, {}}}", self.converted(ty), self.converted(ty))
            }
            7 => {
                let storage = self.pick(&["static", "static auto"]);
                format!("{storage} {} = {}", ty.declare(&name), self.variable(ty))
            }
            _ => {
                format!("{} {}", self.pick(&["extern", "extern auto", "static"]), ty.declare(&name))
            }
        }
    }

    fn signalling(&mut self) -> String {
        let ty = self.favourite();
        let signal = match self.below(4) {
            // `pause (` would begin a call.
            3 => Some(self.place(Signal)).filter(|it| !it.starts_with('(')),
            _ => None,
        };
        // Each type has a signal of its own, so that most values fit.
        let signal = signal.unwrap_or_else(|| format!("for_{}", ty.prefix()));
        match self.below(8) {
            0 | 1 => format!("pause {signal}"),
            2 | 3 => format!("pause {signal}, {}", self.place(ty)),
            4..=6 => format!("resume {signal}, {}", self.expression(ty)),
            _ => format!("kill {signal}"),
        }
    }
}
