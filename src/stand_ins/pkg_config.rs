//! Some of Apertium's `configure` scripts ask pkg-config for HFST and lexd, and not PATH. This passes every
//! question on to the real pkg-config, and lets it find those two if they are not installed.

use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use morfa::Error;

use super::install::is_own_link;
use super::{HFST_VERSION, LEXD_VERSION, Outcome};

pub(super) const NAME: &str = "pkg-config";

pub(super) fn real() -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders)
        .map(|folder| folder.join(NAME))
        .find(|path| path.is_file() && !is_own_link(path))
}

pub(super) fn run() -> Outcome {
    let real = real().ok_or_else(|| Error::new("pkg-config is not installed"))?;
    let arguments = Vec::from_iter(env::args_os().skip(1));
    let mut command = Command::new(&real);
    let is_missing = |package: &str| {
        arguments.iter().any(|argument| {
            argument.to_string_lossy().split([' ', ',']).any(|word| word == package)
        }) && !Command::new(&real)
            .args(["--exists", package])
            .status()
            .is_ok_and(|status| status.success())
    };
    let missing = Vec::from_iter(
        [("hfst", HFST_VERSION), ("lexd", LEXD_VERSION)]
            .into_iter()
            .filter(|(package, _)| is_missing(package)),
    );
    let folder = (!missing.is_empty()).then(tempfile::tempdir).transpose()?;
    if let Some(folder) = &folder {
        for (package, version) in missing {
            let description = format!(
                "Name: {package}\nDescription: morfa's stand-ins, with no library\nVersion: {version}\n"
            );
            std::fs::write(folder.path().join(format!("{package}.pc")), description)?;
        }
        let mut path = folder.path().as_os_str().to_owned();
        path.extend(
            env::var_os("PKG_CONFIG_PATH")
                .iter()
                .flat_map(|others| [":".as_ref(), others.as_os_str()]),
        );
        command.env("PKG_CONFIG_PATH", path);
    }
    let status =
        command.args(arguments).status().map_err(|cause| Error::io("run", &real, &cause))?;
    Ok(status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)))
}
