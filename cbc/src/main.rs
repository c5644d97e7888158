//! The `cbc` command.

// Linking the unwinder statically spares loading `libgcc_s`, which is about 7% of a short run.
// SAFETY: the block declares nothing. This is the archive that std links in a static build.
#[cfg(all(target_os = "linux", target_env = "gnu", not(target_feature = "crt-static")))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
#[expect(unsafe_code)]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    c_bc::command::main()
}
