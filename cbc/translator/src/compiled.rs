//! Takes in the declarations of a compiled file, so that later commands see them.

use c_bc_bytecode::text::{self, Loaded};
use c_bc_bytecode::{Action, Environment, Excerpt, Namespace, Symbols};
use c_bc_syntax::Complaint;

use crate::{Translation, Translator};

impl Translator {
    pub fn namespace(&self) -> &dyn Namespace {
        &self.scopes
    }

    /// Links and verifies the compiled file in `excerpt`. Nothing is declared yet.
    pub fn load(
        &mut self,
        excerpt: &Excerpt,
        symbols: &mut Symbols,
        environment: &dyn Environment,
    ) -> Result<Loaded, Complaint> {
        let loaded = text::load(excerpt, symbols, &mut self.scopes, environment);
        self.scopes.roll_back(symbols);
        loaded
    }

    /// What the next action of that file comes to, if it declares, defines or runs.
    pub fn adopt(
        &mut self,
        action: Action,
        symbols: &mut Symbols,
        environment: &dyn Environment,
    ) -> Translation {
        let mut translation = Translation::default();
        match action {
            Action::Declare(declaration) => self.scopes.declare(&declaration, symbols),
            Action::Define(definition) => self.scopes.define(definition),
            Action::Run(body) => translation.body = Some(body),
            Action::Enter(..)
            | Action::Leave
            | Action::Log(..)
            | Action::Logged(_)
            | Action::Quit => {}
        }
        self.commit(&mut translation, Vec::new(), &[], symbols, environment);
        translation
    }
}
