//! Well-typed C-BC programs that mix its features, made from a string of choices.
//!
//! The `typed` fuzz target uses this too. Locals take the names of globals, so callees see them.
//! Every loop, call and jump back spends `fuel`, so each command ends.

#[path = "program/expression.rs"]
mod expression;
#[path = "program/statement.rs"]
mod statement;
#[path = "program/types.rs"]
mod types;

use types::Type;

const RECORDS: &str = "\
struct p { x; string s; word w }
union u { n; string s; struct p p; complex z }
struct r { struct p p; a[]; string t[]; struct r *next; (*f)(x); union u u; signal g; *q }
";
const MAX_COMMANDS: usize = 16;
const MAX_DEPTH: usize = 6;

pub struct Program {
    /// Declarations, and a first definition of each function.
    prelude: String,
    commands: Vec<String>,
    /// Never called, but it takes the address of each name, and gives each another type.
    bystander: String,
}

impl Program {
    pub fn new(choices: &[u8]) -> Self {
        let mut writer = Writer { choices, ..Writer::default() };
        writer.favourites = vec![Type::Number, writer.pick(&Type::ALL), writer.pick(&Type::ALL)];
        writer.favourites.sort();
        writer.favourites.dedup();

        let (mut prelude, mut addresses, mut others) = <(String, String, String)>::default();
        prelude += RECORDS;
        for ty in Type::ALL {
            let [a, b, c] = ty.variables();
            let all =
                [&a, &b, &c, &format!("{a}[]"), &format!("{b}[][]")].map(|it| ty.declarator(it));
            prelude += &format!("extern {} {}\n", ty.base(), all.join(", "));
            addresses += &format!("!&{a} || !&{b} || ");
            let other = if ty == Type::Galois { "string" } else { "galois" };
            others += &format!("{other} {b}, {c}, {a}[]; ");
        }
        for &ty in &writer.favourites {
            let [a, ..] = ty.variables();
            for head in [ty.function_head(), ty.computed_head(), ty.gathering_head()] {
                prelude += &format!("define {head} {{ return {a} }}\n");
            }
        }
        prelude += "define void act(n0, n0[]) { }\ndefine twice(x) { return x + x }\n";
        prelude += "pn0 = pn1 = &n1; pr0 = pr1 = r0.next = &r1; ps0 = ps1 = &s1; r0.q = n0[]\n";
        prelude += "fn0 = fn1 = r0.f = &twice(); fp0 = fp1 = define struct p (struct p p0) { return p0 }\n";

        let mut commands = Vec::new();
        while !writer.choices.is_empty() && commands.len() < MAX_COMMANDS {
            commands.push(format!("fuel = 20; {}\n", writer.command()));
        }
        for ty in &writer.favourites {
            let (signal, [value, ..]) = (ty.prefix(), ty.variables());
            commands
                .push(format!("fuel = 20; for (i = 0; i < 9; i++) resume for_{signal}, {value}\n"));
        }
        commands.push("n0; n1; n2; n0[0]; n0[1]; w0; s0; s1; p0; p1; u0; r0.p; r0.a[0]\n".into());
        let bystander = format!("define by() {{ if ({addresses}0) {{ {others}}} }}\n");
        Self { prelude, commands, bystander }
    }

    pub fn text(&self) -> String {
        self.prelude.clone() + &self.commands.concat()
    }

    /// The same program, but the linker must give up its short cuts, after `count` commands or so.
    pub fn with_bystander(&self, count: usize) -> String {
        let (before, after) = self.commands.split_at(count % self.commands.len());
        [self.prelude.clone(), before.concat(), self.bystander.clone(), after.concat()].concat()
    }
}

#[derive(Default)]
struct Writer<'a> {
    choices: &'a [u8],
    /// A few types, so that what is stored is likely to be read.
    favourites: Vec<Type>,
    depth: usize,
    labels: usize,
    exits: Exits,
}

/// Where control can go from the text that is being written.
#[derive(Clone, Default)]
struct Exits {
    can_break: bool,
    can_continue: bool,
    /// In a function, with its type unless that is `void`.
    result: Option<Option<Type>>,
    statements: Vec<String>,
    subexpressions: Vec<(String, Type)>,
}

impl Writer<'_> {
    /// When the choices run out it is 0, which always stands for something short.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.split_off_first().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn ty(&mut self) -> Type {
        if self.below(6) == 5 { self.pick(&Type::ALL) } else { self.favourite() }
    }

    fn favourite(&mut self) -> Type {
        self.pick(&self.favourites.clone())
    }

    /// Writes one of `forms` forms, and the more likely form 0 the deeper it is.
    fn nested(&mut self, forms: usize, write: impl FnOnce(&mut Self, usize) -> String) -> String {
        let form =
            if MAX_DEPTH - self.below(MAX_DEPTH) <= self.depth { 0 } else { self.below(forms) };
        self.depth += 1;
        let text = write(self, form);
        self.depth -= 1;
        text
    }

    fn with_exits(
        &mut self,
        change: impl FnOnce(&mut Exits),
        write: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let outer = self.exits.clone();
        change(&mut self.exits);
        let text = write(self);
        self.exits = outer;
        text
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn command(&mut self) -> String {
        let ty = self.favourite();
        let (head, result) = match self.below(12) {
            0..=6 => return self.statement(),
            7 | 8 => (ty.function_head(), Some(ty)),
            9 => (ty.computed_head(), Some(ty)),
            10 => (ty.gathering_head(), Some(ty)),
            _ => ("void act(n0, n0[])".into(), None),
        };
        format!("define {head} {}", self.body(result))
    }

    fn body(&mut self, result: Option<Type>) -> String {
        let exits = Exits { result: Some(result), ..Exits::default() };
        self.with_exits(
            |it| *it = exits,
            |this| {
                let local = if this.below(2) == 1 { this.declaration(2) + "; " } else { "".into() };
                let early = result.map(|ty| this.variable(ty)).unwrap_or_default();
                let statement = this.statement();
                let last = result.map(|ty| this.converted(ty)).unwrap_or_default();
                format!("{{ {local}if (fuel-- < 0) return {early}; {statement}; return {last} }}")
            },
        )
    }
}
