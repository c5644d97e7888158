//! `cmm run`: the program, compiled into this process and linked with its C library.

#![allow(unsafe_code, reason = "finding C's functions and entering compiled code cannot be safe")]

use std::ffi::{CString, OsString, c_char, c_int};
use std::ptr;

use anyhow::{Context, Result};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};

use crate::diagnostic::Diagnostics;
use crate::lower::{self, Destination};
use crate::program::Program;

/// Address space for code and data: as much as 32-bit offsets reach. Only what is used is mapped.
const ARENA_BYTES: usize = i32::MAX as usize;

/// Each import's name and address.
pub struct Imports(Vec<(String, *const u8)>);

/// Finds the imports in the C library and its math library.
pub fn link(program: &Program<'_>) -> Result<Imports, Diagnostics> {
    // SAFETY: the name is a C string. Where there is no such library, `libc` has its functions.
    unsafe { libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_NOW | libc::RTLD_GLOBAL) };

    let mut diagnostics = Diagnostics::default();
    let mut found = Vec::new();
    for import in program.imports.values() {
        match (address_of(import.name), import.native_call) {
            (None, _) => {
                diagnostics
                    .error(import.span, format!("the C library has no `{}`", import.name))
                    .help("to link with other code, use `cmm build`");
            }
            (Some(_), Some(call)) => {
                let message =
                    format!("`{}` is a C function, so it needs a `foreign C` call", import.name);
                diagnostics.error(call, message);
            }
            (Some(address), None) => found.push((import.name.to_owned(), address)),
        }
    }
    if diagnostics.is_empty() { Ok(Imports(found)) } else { Err(diagnostics) }
}

fn address_of(name: &str) -> Option<*const u8> {
    // glibc links this one statically, so `dlsym` does not see it.
    if name == "atexit" {
        return Some(libc::atexit as *const u8);
    }
    let name = CString::new(name).ok()?;
    // SAFETY: `name` is a C string that outlives the call.
    let address = unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) };
    (!address.is_null()).then_some(address.cast_const().cast())
}

/// Calls `main`, and exits with its result.
pub fn run(
    program: &Program<'_>,
    imports: Imports,
    arguments: Vec<OsString>,
) -> Result<std::convert::Infallible> {
    let main = program.procedures.iter().find(|(_, procedure)| procedure.is_main());
    let (main, _) = main.context("there is no procedure `main` to run")?;

    let mut builder = JITBuilder::with_isa(
        lower::isa(Destination::Memory)?,
        cranelift_module::default_libcall_names(),
    );
    builder
        .symbols(imports.0)
        .memory_provider(Box::new(ArenaMemoryProvider::new_with_size(ARENA_BYTES)?));
    let mut module = JITModule::new(builder);
    let symbols = lower::lower(program, &mut module, Destination::Memory)?;
    module.finalize_definitions()?;
    let entry = module
        .get_finalized_function(symbols.procedures[main].foreign.expect("C can call any `main`"));

    let count = c_int::try_from(arguments.len())?;
    let environment = std::env::vars_os().map(|(name, value)| [name, value].join("=".as_ref()));
    let (mut arguments, mut environment) = (c_strings(arguments)?, c_strings(environment)?);
    type Main = extern "C" fn(c_int, *mut *mut c_char, *mut *mut c_char) -> c_int;
    // SAFETY: `entry` has C's convention, and the checker has seen that it takes no more than these
    // arguments and gives an integer. `module` is never dropped. What the program then does to
    // memory is its own affair, as with any C program: running it is what the user asked for.
    let status = unsafe {
        // Rust ignores this signal, and a program that prints into a closed pipe would never end.
        libc::signal(libc::SIGPIPE, libc::SIG_DFL);
        std::mem::transmute::<*const u8, Main>(entry)(
            count,
            arguments.as_mut_ptr(),
            environment.as_mut_ptr(),
        )
    };
    // This is C's `exit`, which flushes what the program has printed.
    std::process::exit(status)
}

/// An array as `argv` is one. The strings are never freed.
fn c_strings(strings: impl IntoIterator<Item = OsString>) -> Result<Vec<*mut c_char>> {
    let pointers =
        strings.into_iter().map(|it| Ok(CString::new(it.into_encoded_bytes())?.into_raw()));
    pointers.chain([Ok(ptr::null_mut())]).collect()
}
