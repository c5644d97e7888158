//! Writes commands to a compiled file in place of running them.

use std::path::PathBuf;
use std::rc::Rc;

use c_bc_bytecode::text::{Context, Writer};
use c_bc_bytecode::{
    Argument, Body, Change, Declaration, Environment, Excerpt, Op, Signature, Site, Type, Types,
    VariableId,
};
use c_bc_number::Decimal;
use c_bc_translator::Translation;

use super::{Nesting, Session};

/// A compiled file in the making.
#[derive(Default)]
pub(super) struct Compilation {
    writer: Writer,
    /// The files that have been read for it.
    sources: Vec<PathBuf>,
    /// Whether the program could have changed `ibase` by now, had it run.
    pub may_set_ibase: bool,
    /// Whether it would have a log open.
    is_logging: bool,
}

impl Compilation {
    pub fn note_line(&mut self, line: &[u8]) {
        if self.is_logging {
            self.writer.logged(line);
        }
    }
}

#[cfg(feature = "command")]
pub(crate) struct Compiled {
    pub text: String,
    pub sources: Vec<PathBuf>,
}

/// The machine, as the translator sees it while `ibase` is not known.
pub(super) struct AnyBase<'a>(pub &'a dyn Environment);

impl Environment for AnyBase<'_> {
    fn fit(&self, name: &str, arguments: &[Argument], types: &Types) -> Option<Type> {
        self.0.fit(name, arguments, types)
    }

    fn signature(&self, name: &str) -> Option<Rc<Signature>> {
        self.0.signature(name)
    }

    fn forms(&self, name: &str) -> Option<String> {
        self.0.forms(name)
    }

    fn constant(&self, digits: &str) -> Result<Decimal, String> {
        self.0.constant(digits)
    }

    fn knows_ibase(&self) -> bool {
        false
    }
}

fn names_ibase(body: &Body) -> bool {
    body.ops.iter().any(|(op, _)| matches!(op, Op::Address(it) if it.variable == VariableId::IBASE))
}

impl Session {
    /// From now on nothing runs.
    #[cfg(feature = "command")]
    pub fn begin_compiling(&mut self) {
        self.compilation = Some(Box::default());
    }

    /// Gives the file, which `quits` at its end if the program has.
    ///
    /// The text is verified as it will be when it is loaded, so no file is kept that cannot be.
    #[cfg(feature = "command")]
    pub fn end_compiling(&mut self, quits: bool) -> Result<Compiled, String> {
        let Compilation { mut writer, sources, .. } = *self.compilation.take().unwrap_or_default();
        if quits {
            writer.quit();
        }
        let text = writer
            .finish(Context { symbols: &self.symbols, namespace: self.translator.namespace() });
        let mut excerpt = Excerpt::new("");
        excerpt.extend(text.as_bytes());
        crate::decode::check_length("it", text.len()).map_err(|error| error.to_string())?;
        match Self::new(self.dialect.clone(), self.interrupt.clone()).load(&excerpt) {
            Ok(_) => Ok(Compiled { text, sources }),
            Err(complaint) => {
                let line = excerpt.site(complaint.span()).line();
                Err(format!("its line {line} would be refused: {}", complaint.message()))
            }
        }
    }

    pub(super) fn enter_source(&mut self, name: &str, nesting: Nesting) {
        if let Some(compilation) = &mut self.compilation {
            compilation.writer.enter(name, nesting.included_at.as_ref());
            compilation.sources.extend(nesting.path.clone());
        }
        self.nest.push(nesting);
    }

    pub(super) fn leave_source(&mut self) {
        self.compilation.iter_mut().for_each(|it| it.writer.leave());
        self.nest.pop();
    }

    pub(super) fn compile_log(&mut self, path: Option<&[u8]>, site: Site) {
        let Some(compilation) = &mut self.compilation else { return };
        let context = Context { symbols: &self.symbols, namespace: self.translator.namespace() };
        compilation.writer.log(path, site, context);
        compilation.is_logging = path.is_some();
    }

    #[cold]
    pub(super) fn compile(&mut self, translation: &Translation, excerpt: &Excerpt) {
        let Some(Compilation { writer, may_set_ibase, .. }) = self.compilation.as_deref_mut()
        else {
            return;
        };
        let context = Context { symbols: &self.symbols, namespace: self.translator.namespace() };
        let changes = translation.changes.iter().map(|it| (it, false));
        let changes = changes.chain(translation.revisions.iter().map(|it| (it, true)));
        let definitions =
            Vec::from_iter(changes.filter_map(|(change, is_revision)| match change {
                Change::Define(definition) => Some((definition, is_revision)),
                Change::Undefine(_) => None,
            }));
        // A definition declares its own function.
        let is_needed =
            |it: &&Declaration| definitions.is_empty() || !matches!(it, Declaration::Function(..));
        translation
            .declarations
            .iter()
            .filter(is_needed)
            .for_each(|it| writer.declare(it, context));
        for &(definition, is_revision) in &definitions {
            writer.define(definition, is_revision, context);
            *may_set_ibase |= names_ibase(&definition.body);
        }
        translation
            .declarations
            .iter()
            .filter(|it| !is_needed(it))
            .for_each(|it| writer.declare(it, context));
        if let Some(body) = &translation.body {
            writer.run(body, excerpt, context);
            *may_set_ibase |= names_ibase(body);
        }
    }
}
