//! Lists the files under `lexicons/`, for `src/compile/project/samples.rs` to build in.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=lexicons");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut files = Vec::new();
    collect(&root.join("lexicons"), &mut files)?;
    files.sort();

    let (mut sources, mut images) = (String::new(), String::new());
    let mut fingerprint = xxhash_rust::xxh3::Xxh3::new();
    for file in &files {
        let name = file.strip_prefix(&root)?.to_string_lossy().replace('\\', "/");
        if let Some(sample) = name.strip_prefix("lexicons/compiled/") {
            if let Some(sample) = sample.strip_suffix(".morfa") {
                writeln!(images, "({sample:?}, include_bytes!({file:?})),")?;
            }
        } else if !name.ends_with(".new") {
            writeln!(sources, "({name:?}, include_bytes!({file:?})),")?;
            if !name.contains("/tests/") && !name.ends_with(".md") {
                fingerprint.update(name.as_bytes());
                fingerprint.update(&fs::read(file)?);
            }
        }
    }

    // Nets made from other sources are left out, and the samples are then compiled when used.
    let fingerprint = format!("{:016x}", fingerprint.digest());
    let recorded =
        fs::read_to_string(root.join("lexicons/compiled/fingerprint")).unwrap_or_default();
    if recorded.trim() != fingerprint {
        images.clear();
    }
    println!("cargo::rustc-env=MORFA_SAMPLES_FINGERPRINT={fingerprint}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("sample_files.rs"), format!("&[{sources}]"))?;
    fs::write(out.join("sample_images.rs"), format!("&[{images}]"))?;
    Ok(())
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), files)?;
        } else if !entry.file_name().to_string_lossy().starts_with('.') {
            files.push(entry.path());
        }
    }
    Ok(())
}
