//! What a compiled file does, and the names of the program that it does it to.

use std::rc::Rc;

use c_bc_syntax::{Span, Text};

use crate::body::{Body, Definition};
use crate::source::Site;
use crate::symbols::{FunctionId, Global, Heritage, Space, Symbols, VariableId};
use crate::types::{Member, Signature, Type};

/// What a command leaves behind for later ones to see, apart from code.
#[derive(Clone)]
pub enum Declaration {
    Global(VariableId, Global),
    PerThread(VariableId, Heritage),
    Function(FunctionId, Rc<Signature>),
    /// The tag of this record means it from now on.
    Tag(Type),
    Members(Type, Rc<[Member]>),
}

/// One step of a compiled file that has been linked and verified.
pub enum Action {
    Declare(Declaration),
    Define(Rc<Definition>),
    Run(Body),
    /// What follows came from the file of this name, which may have been included somewhere.
    Enter(Box<str>, Option<Site>),
    Leave,
    Log(Option<Box<[u8]>>, Span),
    /// A line of source that was read while a log was open.
    Logged(Box<[u8]>),
    Quit,
}

/// What stands behind the name of a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Missing,
    Defined,
    /// A built-in that a program may define anew, with any type.
    Replaceable,
    Fixed,
}

/// What names mean in a whole program, outside any file or function.
pub trait Namespace {
    fn variable(&mut self, space: Space, name: &Text, symbols: &mut Symbols) -> VariableId;
    fn function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId;
    /// A function that no name means. Messages call it `name`.
    fn private_function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId;
    fn tag(&self, tag: &Text) -> Option<Type>;

    /// Whether its name means it.
    fn is_public_variable(&self, variable: VariableId, symbols: &Symbols) -> bool;
    fn is_public_function(&self, function: FunctionId, symbols: &Symbols) -> bool;
    fn signature(&self, function: FunctionId) -> Option<Rc<Signature>>;
    fn standing(&self, function: FunctionId) -> Standing;

    /// The declaration must agree with those before it.
    fn declare(&mut self, declaration: &Declaration, symbols: &mut Symbols);
    fn define(&mut self, definition: Rc<Definition>);
}
