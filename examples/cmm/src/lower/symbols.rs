//! The program's names in the module, and its data.

use anyhow::Result;
use cranelift_codegen::entity::PrimaryMap;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleRelocTarget};

use crate::operation::Convention;
use crate::program::{BlockId, ImportId, ProcedureId, Program, Symbol};

#[derive(Default)]
pub struct Symbols {
    imports: PrimaryMap<ImportId, FuncId>,
    pub data: PrimaryMap<BlockId, DataId>,
    pub procedures: PrimaryMap<ProcedureId, Entries>,
}

/// The ways into a procedure.
pub struct Entries {
    pub native: FuncId,
    /// For C to call. A foreign procedure has one, and so has any `main`.
    pub foreign: Option<FuncId>,
}

/// A [`Symbol`] as the module knows it.
pub enum Location {
    Code(FuncId),
    Data(DataId, usize),
}

/// Every call site brings its own signature, so the module is told none.
pub fn declare_function(module: &mut dyn Module, name: &str, linkage: Linkage) -> Result<FuncId> {
    let signature = module.make_signature();
    Ok(module.declare_function(name, linkage, &signature)?)
}

impl Symbols {
    pub(super) fn declare(
        program: &Program<'_>,
        prefix: &str,
        module: &mut dyn Module,
    ) -> Result<Self> {
        let mut symbols = Self::default();
        // An import may be data too, but its address is found in the same way.
        for import in program.imports.values() {
            symbols.imports.push(declare_function(module, import.name, Linkage::Import)?);
        }
        for _ in program.data.values() {
            symbols.data.push(module.declare_anonymous_data(true, false)?);
        }
        for procedure in program.procedures.values() {
            let name = format!("{prefix}{}", procedure.name);
            let linkage = if procedure.is_exported { Linkage::Export } else { Linkage::Local };
            let named = declare_function(module, &name, linkage)?;
            symbols.procedures.push(
                if procedure.convention == Convention::Foreign || procedure.is_main() {
                    let native =
                        declare_function(module, &format!("{name}$native"), Linkage::Local)?;
                    Entries { native, foreign: Some(named) }
                } else {
                    Entries { native: named, foreign: None }
                },
            );
        }
        Ok(symbols)
    }

    pub fn locate(&self, program: &Program<'_>, symbol: Symbol) -> Location {
        match symbol {
            Symbol::Import(id) => Location::Code(self.imports[id]),
            Symbol::Label(id) => {
                Location::Data(self.data[program.labels[id].block], program.labels[id].offset)
            }
            Symbol::Procedure(id) => {
                match (&self.procedures[id], program.procedures[id].convention) {
                    (Entries { foreign: Some(foreign), .. }, Convention::Foreign) => {
                        Location::Code(*foreign)
                    }
                    (entries, _) => Location::Code(entries.native),
                }
            }
        }
    }

    pub(super) fn define_data(&self, program: &Program<'_>, module: &mut dyn Module) -> Result<()> {
        for (id, block) in &program.data {
            let mut description = DataDescription::new();
            description.set_align(block.extent.alignment as u64);
            let size = block.extent.size.max(1);
            if block.bytes.is_empty() && block.addresses.is_empty() {
                description.define_zeroinit(size);
            } else {
                let mut bytes = vec![0; size];
                bytes[..block.bytes.len()].copy_from_slice(&block.bytes);
                description.define(bytes.into());
            }
            for (at, address) in &block.addresses {
                let (target, offset): (ModuleRelocTarget, _) =
                    match self.locate(program, address.symbol) {
                        Location::Code(function) => (function.into(), 0),
                        Location::Data(data, offset) => (data.into(), offset as i64),
                    };
                let target = description.import_global_value(target);
                description.write_data_addr(*at as u32, target, address.offset + offset);
            }
            module.define_data(self.data[id], &description)?;
        }
        Ok(())
    }
}
