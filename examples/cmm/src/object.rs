//! `cmm build`: an object file.

use anyhow::Result;
use cranelift_object::object::write::Symbol;
use cranelift_object::object::{SymbolFlags, SymbolScope};
use cranelift_object::{ObjectBuilder, ObjectModule};

use crate::lower::{self, Destination};
use crate::program::Program;

pub fn emit(program: &Program<'_>, name: &str) -> Result<Vec<u8>> {
    let isa = lower::isa(Destination::Object)?;
    let mut module = ObjectModule::new(ObjectBuilder::new(
        isa,
        name,
        cranelift_module::default_libcall_names(),
    )?);
    let symbols = lower::lower(program, &mut module, Destination::Object)?;
    let mut product = module.finish();

    // Cranelift names only the start of a block of data, and a label may be anywhere in it.
    for label in program.labels.values() {
        let Some(name) = label.exported_as else { continue };
        let block = product.object.symbol(product.data_symbol(symbols.data[label.block]));
        let offset = label.offset as u64;
        product.object.add_symbol(Symbol {
            name: name.into(),
            value: block.value + offset,
            size: block.size - offset,
            kind: block.kind,
            scope: SymbolScope::Dynamic,
            weak: false,
            section: block.section,
            flags: SymbolFlags::None,
        });
    }
    Ok(product.emit()?)
}
