//! From a checked [`Program`] to Cranelift's IR, in any of its modules.

mod call;
mod convention;
mod expression;
mod float;
mod integer;
mod loops;
mod statement;
mod support;
mod symbols;

use anyhow::Result;
use cranelift_codegen::entity::PrimaryMap;
use cranelift_codegen::ir::{self, types};
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_module::{FuncId, Module};

use crate::program::{Extent, LocalId, ProcedureId, Program, TargetId};
use crate::types::Type;
use loops::Loops;
use support::Support;
pub use symbols::Symbols;

/// Where the code is going.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// This process: it may use all that this processor has.
    Memory,
    /// A file: it must be position-independent, and run on any processor of this family.
    Object,
}

pub fn isa(destination: Destination) -> Result<OwnedTargetIsa> {
    let mut flags = settings::builder();
    flags.set("opt_level", "speed")?;
    flags.set("is_pic", if destination == Destination::Object { "true" } else { "false" })?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" })?;
    // Cranelift's tail calls need frame pointers.
    flags.enable("preserve_frame_pointers")?;
    // A large frame must not step over the stack's guard page.
    flags.enable("enable_probestack")?;
    flags.set("probestack_strategy", "inline")?;
    let host: isa::Builder =
        cranelift_native::builder_with_options(destination == Destination::Memory)
            .map_err(anyhow::Error::msg)?;
    Ok(host.finish(settings::Flags::new(flags))?)
}

/// Defines all of `program` in `module`, with whatever support it needs.
pub fn lower(
    program: &Program<'_>,
    module: &mut dyn Module,
    destination: Destination,
) -> Result<Symbols> {
    let mut support = Support::new(destination);
    let symbols = define(program, "", module, &mut support)?;
    if support.needs_runtime() {
        define(&support::runtime(), support::PREFIX, module, &mut support)?;
    }
    Ok(symbols)
}

fn define(
    program: &Program<'_>,
    prefix: &str,
    module: &mut dyn Module,
    support: &mut Support,
) -> Result<Symbols> {
    let symbols = Symbols::declare(program, prefix, module)?;
    symbols.define_data(program, module)?;

    let loops = Loops::of(program);
    let mut context = module.make_context();
    let mut builder_context = FunctionBuilderContext::new();
    for (id, entries) in &symbols.procedures {
        let mut compile =
            |function: FuncId, write: &dyn Fn(&mut Lowering<'_>) -> Result<()>| -> Result<()> {
                let mut lowering = Lowering {
                    builder: FunctionBuilder::new(&mut context.func, &mut builder_context),
                    module: &mut *module,
                    support: &mut *support,
                    program,
                    symbols: &symbols,
                    procedure: id,
                    starts: Vec::new(),
                    body: Body::default(),
                };
                write(&mut lowering)?;
                lowering.builder.seal_all_blocks();
                lowering.builder.finalize(lowering.module.target_config());
                module.define_function(function, &mut context)?;
                module.clear_context(&mut context);
                Ok(())
            };
        compile(entries.native, &|lowering| lowering.function(&loops.through(id)))?;
        if let Some(foreign) = entries.foreign {
            compile(foreign, &|lowering| lowering.foreign_entry())?;
        }
    }
    Ok(symbols)
}

/// One function, while it is written.
struct Lowering<'l> {
    builder: FunctionBuilder<'l>,
    module: &'l mut dyn Module,
    support: &'l mut Support,
    program: &'l Program<'l>,
    symbols: &'l Symbols,
    /// The procedure that the function is called as.
    procedure: ProcedureId,
    /// Where each procedure in the function begins. The block takes its arguments.
    starts: Vec<(ProcedureId, ir::Block)>,
    /// The one being written.
    body: Body,
}

/// What a procedure's own names have become.
#[derive(Default)]
struct Body {
    locals: PrimaryMap<LocalId, Variable>,
    targets: PrimaryMap<TargetId, ir::Block>,
    frame: Extent,
    slot: Option<ir::StackSlot>,
}

fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Bits8 => types::I8,
        Type::Bits16 => types::I16,
        Type::Bits32 => types::I32,
        Type::Bits64 => types::I64,
        Type::Float32 => types::F32,
        Type::Float64 => types::F64,
    }
}
