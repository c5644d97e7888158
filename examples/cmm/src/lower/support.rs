//! What compiled code needs beside the program. Each piece is defined when it is first asked for.

use std::collections::HashMap;

use anyhow::Result;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};

use super::Destination;
use super::symbols::declare_function;
use crate::decode::Encoding;
use crate::program::Program;

/// No name of C-- has a `$`.
pub const PREFIX: &str = "cmm$";

pub struct Support {
    destination: Destination,
    cells: HashMap<String, DataId>,
    trampolines: HashMap<usize, FuncId>,
    needs_runtime: bool,
}

impl Support {
    pub fn new(destination: Destination) -> Self {
        Self {
            destination,
            cells: HashMap::new(),
            trampolines: HashMap::new(),
            needs_runtime: false,
        }
    }

    /// Zeroed memory that all the files of a program share. The linker keeps one weak definition.
    pub fn cell(&mut self, module: &mut dyn Module, name: &str, size: usize) -> Result<DataId> {
        if let Some(cell) = self.cells.get(name) {
            return Ok(*cell);
        }
        let linkage = if self.destination == Destination::Object {
            Linkage::Preemptible
        } else {
            Linkage::Local
        };
        let cell = module.declare_data(&format!("{PREFIX}{name}"), linkage, true, false)?;
        let mut description = DataDescription::new();
        description.define_zeroinit(size);
        description.set_align(8);
        module.define_data(cell, &description)?;
        self.cells.insert(name.to_owned(), cell);
        Ok(cell)
    }

    /// On x86-64 a variadic function reads in `al` a bound on how many vector registers hold
    /// arguments, and Cranelift cannot set it. This does, and goes on to the function whose address
    /// follows the `stacked` real arguments on the stack.
    pub fn trampoline(&mut self, module: &mut dyn Module, stacked: usize) -> Result<FuncId> {
        const MOVE_8_TO_EAX: &[u8] = &[0xB8, 8, 0, 0, 0];
        const JUMP_VIA_RSP_PLUS: &[u8] = &[0xFF, 0xA4, 0x24];

        if let Some(trampoline) = self.trampolines.get(&stacked) {
            return Ok(*trampoline);
        }
        let trampoline =
            declare_function(module, &format!("{PREFIX}foreign${stacked}"), Linkage::Local)?;
        let past_return_address = 8 * (stacked as u32 + 1);
        let code = [MOVE_8_TO_EAX, JUMP_VIA_RSP_PLUS, &past_return_address.to_le_bytes()].concat();
        module.define_function_bytes(trampoline, 16, &code, &[])?;
        self.trampolines.insert(stacked, trampoline);
        Ok(trampoline)
    }

    /// A procedure of `runtime.cmm`.
    pub fn routine(&mut self, module: &mut dyn Module, name: &str) -> Result<FuncId> {
        self.needs_runtime = true;
        declare_function(module, &format!("{PREFIX}{name}"), Linkage::Local)
    }

    pub fn needs_runtime(&self) -> bool {
        self.needs_runtime
    }
}

pub fn runtime() -> Program<'static> {
    crate::analyse(include_str!("runtime.cmm"), Encoding::Unicode).expect("runtime.cmm is right")
}
