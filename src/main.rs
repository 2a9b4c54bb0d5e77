//! The `morfa` command. As a crate apart from the library, it can reach only what that makes public.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
