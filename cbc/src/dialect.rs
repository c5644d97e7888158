//! What sets one bc-like language apart from another, in one value.

use std::error::Error;
use std::fmt::Display;
use std::num::NonZeroUsize;
use std::rc::Rc;

use c_bc_number::{Base, Context, Decimal, Scale};
use c_bc_syntax::{Extensions, Output, ParseError, Reader, TextReader};
use c_bc_translator::{Echo, Functions, Rules};
use c_bc_vm::{Builtin, Conventions, MathDigits, Vocabulary};

const MATH_SCALE: Scale = match Scale::new(20) {
    Ok(scale) => scale,
    Err(_) => unreachable!(),
};

/// What runs the programs of a dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    /// A reader, the translator and the C-BC machine.
    Bc,
    /// dc's own parser and machine.
    Dc,
}

/// A language that the interpreter can run: a grammar, the rules for what it emits, and what is
/// predefined.
///
/// A new one starts from the nearest that is built in, and changes what differs.
///
/// ```
/// use c_bc::number::Scale;
/// use c_bc::{Capture, Dialect, Interpreter};
///
/// let money = Dialect::gnu()
///     .with_scale(Scale::new(2)?)
///     .with_function("twice", 1, |x, context| Ok(x[0].add(&x[0], context)?));
/// assert_eq!(Interpreter::with_host(money, Capture::new()).eval("twice(1/3)")?, ".66\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Dialect {
    pub(crate) family: Family,
    pub(crate) reader: Rc<dyn Fn() -> Box<dyn Reader>>,
    pub(crate) extensions: Extensions,
    pub(crate) conventions: Conventions,
    pub(crate) rules: Rules,
    pub(crate) scale: Scale,
    pub(crate) ibase: Base,
    pub(crate) obase: Base,
    pub(crate) has_math_library: bool,
    pub(crate) natives: Vec<Builtin>,
}

impl Dialect {
    /// C-BC.
    #[must_use]
    pub fn cbc() -> Self {
        Self {
            family: Family::Bc,
            reader: Rc::new(c_bc_syntax::cbc::reader),
            extensions: Extensions::Allow,
            conventions: Conventions::cbc(),
            rules: Rules::CBC,
            scale: Scale::ZERO,
            ibase: Base::TEN,
            obase: Base::TEN,
            has_math_library: false,
            natives: Vec::new(),
        }
    }

    /// GNU bc 1.07. It has no way to open a file or run a command.
    #[must_use]
    pub fn gnu() -> Self {
        Self {
            reader: Rc::new(c_bc_syntax::gnu::reader),
            conventions: Conventions::gnu(),
            rules: Rules::GNU,
            ..Self::cbc()
        }
    }

    /// POSIX bc: GNU bc with its extensions refused by name.
    #[must_use]
    pub fn posix() -> Self {
        let mut posix = Self { extensions: Extensions::Refuse, ..Self::gnu() };
        posix.conventions.vocabulary = Vocabulary::Posix;
        posix.conventions.max_ibase = 16;
        posix
    }

    /// GNU dc 1.4. Its `!` runs a command if the host allows that.
    ///
    /// ```
    /// use c_bc::{Capture, Dialect, Interpreter};
    ///
    /// let mut dc = Interpreter::with_host(Dialect::dc(), Capture::new());
    /// dc.eval("[d 1 - d 1 <f *] sf")?;
    /// assert_eq!(dc.eval("20 lf x p")?, "2432902008176640000\n");
    /// # Ok::<(), c_bc::Error>(())
    /// ```
    ///
    /// It has no functions or statements, so only [`with_scale`](Self::with_scale) and
    /// [`with_line_length`](Self::with_line_length) adjust it. With another syntax it is a bc.
    #[must_use]
    pub fn dc() -> Self {
        Self { family: Family::Dc, conventions: c_bc_dc::conventions(), ..Self::gnu() }
    }

    /// A compiled file takes for granted C-BC's types, and that a function keeps its own.
    pub(crate) fn has_compiled_files(&self) -> bool {
        self.conventions.vocabulary == Vocabulary::Cbc
            && self.rules.functions == Functions::Prototyped
    }

    /// Replaces the syntax by that of a `grammar!` whose context is an [`Output`], given its
    /// `parse_` function. [`TextReader`] says how it is fed.
    #[must_use]
    pub fn with_grammar<E: Display + 'static>(
        self,
        parse: fn(&mut Output, &str) -> Result<(), ParseError<E>>,
    ) -> Self {
        self.with_reader(move || Box::new(TextReader::new(parse)))
    }

    /// Replaces the syntax by that of a reader, which `start` makes for each source.
    #[must_use]
    pub fn with_reader(self, start: impl Fn() -> Box<dyn Reader> + 'static) -> Self {
        Self { family: Family::Bc, reader: Rc::new(start), ..self }
    }

    /// Predefines a function of `arity` numbers that is written in Rust. Its error is a run-time
    /// error at the call.
    #[must_use]
    pub fn with_function(
        mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Decimal], &Context) -> Result<Decimal, Box<dyn Error + Send + Sync>>
        + 'static,
    ) -> Self {
        self.natives.push(Builtin::native(name, arity, Rc::new(function)));
        self
    }

    /// Predefines `s c a l e j`, and starts `scale` at 20, as `-l` does.
    #[must_use]
    pub fn with_math_library(self) -> Self {
        Self { has_math_library: true, scale: MATH_SCALE, ..self }
    }

    /// Gives the math library the last digits of GNU bc, right or wrong, as `--gnu-math` does.
    #[must_use]
    pub fn with_gnu_math(mut self) -> Self {
        self.conventions.math_digits = MathDigits::Gnu;
        self
    }

    /// Sets the `scale` that a program starts with.
    #[must_use]
    pub fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Sets how many characters may stand before a backslash and a line break, if any are to.
    #[must_use]
    pub fn with_line_length(mut self, characters: Option<NonZeroUsize>) -> Self {
        self.conventions.line_length = characters;
        self
    }

    /// Sets what the syntax of GNU bc does with its extensions to POSIX.
    #[must_use]
    pub fn with_extensions(self, extensions: Extensions) -> Self {
        Self { extensions, ..self }
    }

    /// Sets which expression statements print.
    #[must_use]
    pub fn with_echo(self, echo: Echo) -> Self {
        Self { rules: Rules { echo, ..self.rules }, ..self }
    }

    /// Sets when calls are checked.
    #[must_use]
    pub fn with_functions(self, functions: Functions) -> Self {
        Self { rules: Rules { functions, ..self.rules }, ..self }
    }
}
