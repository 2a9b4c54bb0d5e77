//! Lists the files under `lexicons/` for `src/files/samples.rs` to build in, and takes the
//! fingerprint by which the cache tells one build of morfa from another.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut samples = String::new();
    for file in watched_files(&root, "lexicons")? {
        let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
        if !name.ends_with(".new") {
            writeln!(samples, "({name:?}, include_bytes!({file:?})),")?;
        }
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("sample_files.rs"), format!("&[{samples}]"))?;

    let mut fingerprint = xxhash_rust::xxh3::Xxh3::new();
    fingerprint.update(env::var("TARGET")?.as_bytes());
    // The Python package changes no net, and Python writes into its folder.
    let mut parts = Vec::from(["grammar", "Cargo.toml", "Cargo.lock"].map(String::from));
    for entry in fs::read_dir(root.join("src"))? {
        parts.push(format!("src/{}", entry?.file_name().display()));
    }
    parts.retain(|part| part != "src/python" && !part.starts_with("src/."));
    parts.sort();
    for part in parts {
        for file in watched_files(&root, &part)? {
            fingerprint.update(&fs::read(file)?);
        }
    }
    println!("cargo::rustc-env=MORFA_FINGERPRINT={:016x}", fingerprint.digest());
    Ok(())
}

/// The files at or under `part`, sorted. A change to any of them runs this script again.
fn watched_files(root: &Path, part: &str) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), vec![root.join(part)]);
    if pending[0].exists() {
        println!("cargo::rerun-if-changed={part}");
    }
    while let Some(path) = pending.pop() {
        if path.is_file() {
            files.push(path);
        } else if path.is_dir() {
            for entry in fs::read_dir(path)? {
                let entry = entry?;
                if !entry.file_name().to_string_lossy().starts_with('.') {
                    pending.push(entry.path());
                }
            }
        }
    }
    files.sort();
    Ok(files)
}
