//! Writes a tree as Lua, with parentheses that show how operators have grouped.

use std::fmt::{self, Display, Formatter, Write, from_fn};

use super::tree::{Attribute, Binary, Block, Call, Expr, Field, Function, Name, Statement, Unary};

/// A part of the tree, and how many blocks it is in.
struct Nested<'t, T>(&'t T, usize);

pub fn program(block: &Block<'_>) -> impl Display {
    from_fn(|f| block.iter().try_for_each(|(statement, _)| writeln!(f, "{}", Nested(statement, 0))))
}

/// The lines of a block, and the indentation of the word that closes it.
fn body(block: &Block<'_>, depth: usize) -> impl Display {
    from_fn(move |f| {
        for (statement, _) in block {
            write!(f, "\n{}{}", "  ".repeat(depth + 1), Nested(statement, depth + 1))?;
        }
        write!(f, "\n{}", "  ".repeat(depth))
    })
}

fn joined(items: impl Iterator<Item: Display> + Clone, separator: &str) -> impl Display {
    from_fn(move |f| {
        let separators = std::iter::once("").chain(std::iter::repeat(separator));
        separators.zip(items.clone()).try_for_each(|(before, item)| write!(f, "{before}{item}"))
    })
}

fn list(values: &[Expr<'_>], depth: usize) -> impl Display {
    joined(values.iter().map(move |value| Nested(value, depth)), ", ")
}

fn name(name: &Name<'_>) -> impl Display {
    name.escape_ascii()
}

fn after(before: &str, part: Option<impl Display>) -> impl Display {
    from_fn(move |f| part.iter().try_for_each(|part| write!(f, "{before}{part}")))
}

impl Display for Nested<'_, Statement<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(statement, depth) = *self;
        let (one, list, body) =
            (|it| Nested(it, depth), |it| list(it, depth), |it| body(it, depth));
        // The `;` keeps a "(" on the next line from going on with this statement.
        match statement {
            Statement::Assign(targets, values) => {
                write!(f, "{} = {};", list(targets), list(values))
            }
            Statement::Call(call) => write!(f, "{};", one(call)),
            Statement::Local(names, values) => {
                let names = names.iter().map(|(local, attribute)| match attribute {
                    None => name(local).to_string(),
                    Some(Attribute::Const) => format!("{} <const>", name(local)),
                    Some(Attribute::Close) => format!("{} <close>", name(local)),
                });
                let values = after(" = ", (!values.is_empty()).then(|| list(values)));
                write!(f, "local {}{values};", joined(names, ", "))
            }
            Statement::LocalFunction(local, function) => {
                write!(f, "local function {}{}", name(local), Nested(&**function, depth))
            }
            Statement::Function { path, method, function } => {
                let path = joined(path.iter().map(name), ".");
                let method = after(":", method.as_ref().map(name));
                write!(f, "function {path}{method}{}", Nested(&**function, depth))
            }
            Statement::Do(block) => write!(f, "do{}end", body(block)),
            Statement::If { arms, otherwise } => {
                let arms = arms.iter().map(|(test, block)| {
                    from_fn(move |f| write!(f, "if {} then{}", one(test), body(block)))
                });
                let otherwise = after("else", otherwise.as_ref().map(body));
                write!(f, "{}{otherwise}end", joined(arms, "else"))
            }
            Statement::While(test, block) => write!(f, "while {} do{}end", one(test), body(block)),
            Statement::Repeat(block, test) => {
                write!(f, "repeat{}until {};", body(block), one(test))
            }
            Statement::For(counter, range, block) => {
                let bounds = [&range.first, &range.last].into_iter().chain(&range.step);
                let bounds = joined(bounds.map(one), ", ");
                write!(f, "for {} = {bounds} do{}end", name(counter), body(block))
            }
            Statement::ForIn(names, values, block) => {
                let names = joined(names.iter().map(name), ", ");
                write!(f, "for {names} in {} do{}end", list(values), body(block))
            }
            Statement::Label(label) => write!(f, "::{}::", name(label)),
            Statement::Goto(label) => write!(f, "goto {};", name(label)),
            Statement::Break => f.write_str("break;"),
            Statement::Return(values) => {
                write!(f, "return{};", after(" ", (!values.is_empty()).then(|| list(values))))
            }
        }
    }
}

impl Display for Nested<'_, Expr<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(expr, depth) = *self;
        let one = |it| Nested(it, depth);
        let operand = |it| {
            from_fn(move |f| match it {
                &Expr::Unary(..) | &Expr::Binary(..) => write!(f, "({})", one(it)),
                _ => one(it).fmt(f),
            })
        };
        match expr {
            Expr::Nil => f.write_str("nil"),
            Expr::Bool(truth) => truth.fmt(f),
            // It has wrapped around, and a minus would be an operator.
            Expr::Integer(value @ ..0) => write!(f, "{value:#x}"),
            Expr::Integer(value) => value.fmt(f),
            Expr::Float(f64::INFINITY) => f.write_str("1e999"),
            Expr::Float(value) => write!(f, "{value:?}"),
            Expr::String(bytes) => write!(f, "\"{}\"", bytes.escape_ascii()),
            Expr::Varargs => f.write_str("..."),
            Expr::Function(function) => write!(f, "function{}", Nested(&**function, depth)),
            Expr::Table(fields) => {
                write!(f, "{{{}}}", joined(fields.iter().map(|it| Nested(it, depth)), ", "))
            }
            Expr::Name(variable) => name(variable).fmt(f),
            Expr::Member(table, key) => write!(f, "{}.{}", one(table), name(key)),
            Expr::Index(pair) => write!(f, "{}[{}]", one(&pair[0]), one(&pair[1])),
            Expr::Call(call) => Nested(&**call, depth).fmt(f),
            Expr::Group(inner) => write!(f, "({})", one(inner)),
            Expr::Unary(sign, inner) => write!(f, "{sign}{}", operand(inner)),
            Expr::Binary(sign, pair) => {
                write!(f, "{} {sign} {}", operand(&pair[0]), operand(&pair[1]))
            }
        }
    }
}

impl Display for Nested<'_, Call<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(Call { callee, method, arguments }, depth) = *self;
        let method = after(":", method.as_ref().map(name));
        write!(f, "{}{method}({})", Nested(callee, depth), list(arguments, depth))
    }
}

impl Display for Nested<'_, Function<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(function, depth) = *self;
        let dots: Option<&Name<'_>> = function.has_varargs.then_some(&const { b"...".as_slice() });
        let parameters = joined(function.parameters.iter().chain(dots).map(name), ", ");
        write!(f, "({parameters}){}end", body(&function.body, depth))
    }
}

impl Display for Nested<'_, Field<'_>> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let one = |it| Nested(it, self.1);
        match self.0 {
            Field::Keyed(key, value) => write!(f, "[{}] = {}", one(key), one(value)),
            Field::Named(key, value) => write!(f, "{} = {}", name(key), one(value)),
            Field::Next(value) => one(value).fmt(f),
        }
    }
}

impl Display for Unary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Negate => f.write_char('-'),
            Self::Not => f.write_str("not "),
            Self::Length => f.write_char('#'),
            Self::Complement => f.write_char('~'),
        }
    }
}

impl Display for Binary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Or => "or",
            Self::And => "and",
            Self::Less => "<",
            Self::Greater => ">",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Unequal => "~=",
            Self::Equal => "==",
            Self::BitOr => "|",
            Self::BitXor => "~",
            Self::BitAnd => "&",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::Concat => "..",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Modulo => "%",
            Self::Power => "^",
        })
    }
}
