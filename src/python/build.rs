//! With the feature `command`, builds the `morfa` binary for maturin to put in the wheel.
//!
//! maturin builds either a module or binaries, and a script in the binary's place would wait for
//! Python to start and could not stand in for HFST. So a second cargo makes an ordinary release build,
//! side by side with the module's own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_COMMAND").is_none() {
        return Ok(());
    }
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..");
    for part in ["src", "grammar", "lexicons", "build.rs", "Cargo.toml", "Cargo.lock"] {
        println!("cargo::rerun-if-changed={}", root.join(part).display());
    }
    let (out, target) = (PathBuf::from(env::var("OUT_DIR")?), env::var("TARGET")?);
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.current_dir(root).args(["build", "--release", "--package", "morfa", "--bin", "morfa"]);
    cargo.arg("--message-format=json-render-diagnostics").stderr(std::process::Stdio::inherit());
    if target != env::var("HOST")? {
        cargo.args(["--target", &target]);
    }
    // Under `maturin build --release`, the cargo that runs this script has locked that folder.
    if out.iter().any(|folder| folder == "release") {
        cargo.arg("--target-dir").arg(out.join("target"));
    }
    let built = cargo.output()?;
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        Some(PathBuf::from(message["executable"].as_str()?))
    };
    let binary = String::from_utf8_lossy(&built.stdout).lines().find_map(executable);
    let binary = binary.filter(|_| built.status.success()).ok_or("cannot build the command")?;
    fs::copy(&binary, out.join(binary.file_name().ok_or("the command has no name")?))?;
    Ok(())
}
