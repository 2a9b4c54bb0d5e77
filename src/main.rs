#[cfg(target_os = "linux")]
#[path = "cli/allocator.rs"]
mod allocator;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    morfa::cli::main()
}
