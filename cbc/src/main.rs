//! The `cbc` command.

fn main() -> std::process::ExitCode {
    c_bc::command::main()
}
