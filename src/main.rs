//! The `morfa` command. As a crate apart from the library, it can reach only what that makes public.

mod cli;
mod lsp;
mod stand_ins;

fn main() -> std::process::ExitCode {
    stand_ins::main().unwrap_or_else(cli::main)
}
