//! What names mean outside any function, and how to take back what a faulty command declared.

mod namespace;

use std::rc::Rc;

use c_bc_bytecode::{
    Change, Definition, FunctionId, Global, Heritage, Member, Signature, Space, Symbols, Type,
    VariableId,
};
use c_bc_syntax::Text;
use foldhash::HashMap;

use crate::rules::Rules;

/// Whether a program may define the name of a built-in anew, as it may those of the math library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tenure {
    Fixed,
    Redefinable,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Status {
    #[default]
    Missing,
    Builtin(Tenure),
    Defined,
}

#[derive(Clone, Default)]
pub(crate) struct Function {
    pub signature: Option<Rc<Signature>>,
    pub status: Status,
}

/// How to take back one change.
enum Undo {
    Global(VariableId),
    PerThread,
    Function(FunctionId, Function),
    Meaning(FunctionId),
    Tag(Text),
    Members(Type),
    /// The names of the file, as they were.
    File(Rc<FileScope>),
}

/// What is declared `static` outside any function, and so is seen in one file alone.
#[derive(Clone, Default)]
pub(crate) struct FileScope {
    variables: HashMap<VariableId, VariableId>,
    functions: HashMap<Text, FunctionId>,
}

pub(crate) struct Scopes {
    pub file: Rc<FileScope>,
    tags: HashMap<Text, Type>,
    variables: [HashMap<Text, VariableId>; 3],
    function_ids: HashMap<Text, FunctionId>,
    functions: Vec<Function>,
    journal: Vec<Undo>,
    /// What the command so far does to functions.
    changes: Vec<Change>,
}

impl Scopes {
    pub fn new(rules: Rules, symbols: &Symbols) -> Self {
        let is_visible = |&id: &VariableId| {
            let is_number = |global: &Global| global.ty == Type::NUMBER;
            rules.has_typed_lasts || symbols[id].global.as_ref().is_some_and(is_number)
        };
        let predefined = symbols.variables().filter(|id| id.is_predefined()).filter(is_visible);
        Self {
            variables: [
                predefined.map(|id| (symbols[id].name.clone(), id)).collect(),
                HashMap::default(),
                HashMap::default(),
            ],
            file: Rc::default(),
            tags: HashMap::default(),
            function_ids: HashMap::default(),
            functions: Vec::new(),
            journal: Vec::new(),
            changes: Vec::new(),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.variables.iter().flat_map(HashMap::keys).chain(self.function_ids.keys())
    }

    pub fn variable(&mut self, space: Space, name: &Text, symbols: &mut Symbols) -> VariableId {
        let ids = &mut self.variables[space as usize];
        ids.get(name).copied().unwrap_or_else(|| {
            let id = symbols.add_variable(space, name);
            ids.insert(name.clone(), id);
            id
        })
    }

    /// The variable that `name` means outside any function, in this file.
    pub fn in_file(&self, name: VariableId) -> Option<VariableId> {
        self.file.variables.get(&name).copied()
    }

    fn change_file(&mut self) -> &mut FileScope {
        // A command that declares many keeps one copy.
        if !self.journal.iter().any(|undo| matches!(undo, Undo::File(_))) {
            self.journal.insert(0, Undo::File(self.file.clone()));
        }
        Rc::make_mut(&mut self.file)
    }

    /// The variable of this file alone that is called `name`.
    pub fn keep_variable_in_file(&mut self, name: VariableId, symbols: &mut Symbols) -> VariableId {
        self.in_file(name).unwrap_or_else(|| {
            let own = symbols.add_variable(symbols[name].space, &symbols[name].name.clone());
            self.change_file().variables.insert(name, own);
            own
        })
    }

    pub fn keep_function_in_file(&mut self, name: &Text, symbols: &mut Symbols) {
        if !self.file.functions.contains_key(name) {
            let own = self.add_nameless_function(name, symbols);
            self.change_file().functions.insert(name.clone(), own);
        }
    }

    pub fn tag(&self, tag: &Text) -> Option<Type> {
        self.tags.get(tag).copied()
    }

    pub fn add_tag(&mut self, tag: &Text, ty: Type) {
        self.tags.insert(tag.clone(), ty);
        self.journal.push(Undo::Tag(tag.clone()));
    }

    pub fn set_members(&mut self, ty: Type, members: Rc<[Member]>, symbols: &mut Symbols) {
        symbols.types.set_members(ty, members);
        self.journal.push(Undo::Members(ty));
    }

    pub fn add_global(&mut self, variable: VariableId, global: Global, symbols: &mut Symbols) {
        symbols[variable].global = Some(global);
        self.journal.push(Undo::Global(variable));
    }

    /// Gives each thread its own `variable`.
    pub fn keep_per_thread(
        &mut self,
        variable: VariableId,
        heritage: Heritage,
        symbols: &mut Symbols,
    ) {
        if !variable.is_setting() && !std::mem::replace(&mut symbols[variable].is_per_thread, true)
        {
            symbols.per_thread.push((variable, heritage));
            self.journal.push(Undo::PerThread);
        }
    }

    pub fn function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId {
        let known = self.file.functions.get(name).or_else(|| self.function_ids.get(name));
        known.copied().unwrap_or_else(|| self.add_function(name, symbols))
    }

    fn add_function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId {
        let id = self.add_nameless_function(name, symbols);
        self.function_ids.insert(name.clone(), id);
        id
    }

    /// A function that no name means. Messages call it `name`.
    pub fn add_nameless_function(&mut self, name: &Text, symbols: &mut Symbols) -> FunctionId {
        let id = symbols.add_function(name);
        self.functions.resize_with(id.index() + 1, Function::default);
        id
    }

    /// Gives the name of `old` a new meaning, which code that was translated earlier does not see.
    pub fn supersede(&mut self, old: FunctionId, symbols: &mut Symbols) -> FunctionId {
        self.journal.push(Undo::Meaning(old));
        self.add_function(&symbols[old].clone(), symbols)
    }

    pub fn known(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    pub fn set(&mut self, id: FunctionId, function: Function) {
        let earlier = std::mem::replace(&mut self.functions[id.index()], function);
        self.journal.push(Undo::Function(id, earlier));
    }

    /// Gives `id` another type, or none, and so no definition.
    pub fn retype(&mut self, id: FunctionId, signature: Option<Rc<Signature>>) {
        if self.known(id).status != Status::Missing {
            self.changes.push(Change::Undefine(id));
        }
        self.set(id, Function { signature, status: Status::Missing });
    }

    pub fn undefine(&mut self, name: &Text, symbols: &mut Symbols) {
        let id = self.function(name, symbols);
        match self.known(id).status {
            Status::Defined => self.retype(id, None),
            // Earlier code keeps the library's function, as it does after a sound redefinition.
            Status::Builtin(Tenure::Redefinable) => _ = self.supersede(id, symbols),
            Status::Builtin(Tenure::Fixed) | Status::Missing => {}
        }
    }

    pub fn define(&mut self, definition: Rc<Definition>) {
        let signature = Some(definition.signature.clone());
        self.set(definition.function, Function { signature, status: Status::Defined });
        self.changes.push(Change::Define(definition));
    }

    /// The functions that have been given a type or a definition since the last commit.
    pub fn declared(&self) -> impl Iterator<Item = FunctionId> {
        self.journal
            .iter()
            .filter_map(|undo| if let Undo::Function(id, _) = undo { Some(*id) } else { None })
    }

    /// Keeps what has been declared, and gives what that does to functions.
    pub fn commit(&mut self) -> Vec<Change> {
        self.journal.clear();
        std::mem::take(&mut self.changes)
    }

    /// Takes back what has been declared since the last commit.
    pub fn roll_back(&mut self, symbols: &mut Symbols) {
        self.changes.clear();
        while let Some(undo) = self.journal.pop() {
            match undo {
                Undo::Global(variable) => symbols[variable].global = None,
                Undo::PerThread => {
                    let undone = symbols.per_thread.pop();
                    undone.into_iter().for_each(|(it, _)| symbols[it].is_per_thread = false);
                }
                Undo::Function(id, function) => self.functions[id.index()] = function,
                Undo::Tag(tag) => _ = self.tags.remove(&tag),
                Undo::Members(ty) => symbols.types.set_members(ty, Rc::default()),
                Undo::File(file) => self.file = file,
                Undo::Meaning(id) => _ = self.function_ids.insert(symbols[id].clone(), id),
            }
        }
    }
}
