//! A program's arguments, read as GNU's getopt reads them.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command};
use morfa::{Error, Message};

use super::tools::Tool;
use super::{HFST_VERSION, LEXD_VERSION};

pub(super) struct Arguments {
    program: String,
    matches: ArgMatches,
}

/// From `s,long,alias=`: see [`Tool::options`].
fn option(spelling: &'static str) -> Arg {
    let names = spelling.trim_end_matches(['=', '?']);
    let (short, long) = names.split_once(',').unwrap_or(("", names));
    let long = Vec::from_iter(long.split(','));
    let option = Arg::new(long[0])
        .long(long[0])
        .short(short.chars().next())
        .aliases(long[1..].iter().copied());
    match &spelling[names.len()..] {
        "" => option.action(ArgAction::Count),
        "=" => option.action(ArgAction::Append).value_name("VALUE").allow_hyphen_values(true),
        _ => option
            .action(ArgAction::Append)
            .value_name("VALUE")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value(""),
    }
}

impl Arguments {
    /// `--help` and `--version` end the program here.
    pub(super) fn parse(program: &str, tool: &'static Tool) -> Result<Self, Error> {
        let original = if program == "lexd" {
            format!("lexd {LEXD_VERSION}")
        } else {
            format!("hfst {HFST_VERSION}")
        };
        let version = format!(
            "{program}: this is morfa {}, standing in for {original}\n",
            env!("CARGO_PKG_VERSION")
        );
        let options = tool.options.iter().flat_map(|options| options.split_whitespace());
        let command = Command::new(tool.names[0])
            .about(version.clone())
            .infer_long_args(true)
            .args(options.map(option))
            .arg(Arg::new("version").short('V').long("version").action(ArgAction::SetTrue))
            .arg(
                Arg::new("FILE")
                    .action(ArgAction::Append)
                    .value_parser(clap::value_parser!(PathBuf)),
            );
        let matches = command.try_get_matches().map_err(|error| {
            match (error.kind(), error.get(ContextKind::InvalidArg)) {
                (ErrorKind::DisplayHelp, _) => error.exit(),
                (ErrorKind::UnknownArgument, Some(flag)) => unsupported(&format!("`{flag}`")),
                _ => Error::new(
                    error
                        .to_string()
                        .lines()
                        .next()
                        .unwrap_or_default()
                        .trim_start_matches("error: "),
                ),
            }
        })?;
        if matches.get_flag("version") {
            let _ = std::io::Write::write_all(&mut std::io::stdout(), version.as_bytes());
            std::process::exit(0);
        }
        Ok(Self { program: program.to_owned(), matches })
    }

    /// Whether a switch was given. One that the program lacks was not.
    pub(super) fn has(&self, name: &str) -> bool {
        self.matches
            .try_get_one::<u8>(name)
            .is_ok_and(|count| count.is_some_and(|&count| count > 0))
    }

    pub(super) fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        self.matches
            .try_get_many::<String>(name)
            .ok()
            .flatten()
            .into_iter()
            .flatten()
            .map(String::as_str)
    }

    /// The last, if it was given several times.
    pub(super) fn value(&self, name: &str) -> Option<&str> {
        self.values(name).last()
    }

    pub(super) fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, Error> {
        let parse = |text: &str| {
            text.trim()
                .parse()
                .map_err(|_| Error::new(format!("`--{name}` takes a number, and not `{text}`")))
        };
        self.value(name).map(parse).transpose()
    }

    /// The arguments that are no options.
    pub(super) fn files(&self) -> Vec<&Path> {
        self.matches
            .get_many::<PathBuf>("FILE")
            .into_iter()
            .flatten()
            .map(PathBuf::as_path)
            .collect()
    }

    /// The one input: `-i`, or the argument, or `-` for standard input.
    pub(super) fn input(&self) -> Result<&Path, Error> {
        match (self.value("input"), &self.files()[..]) {
            (Some(path), []) => Ok(Path::new(path)),
            (None, []) => Ok(Path::new("-")),
            (None, [path]) => Ok(path),
            _ => Err(Error::new("this program takes one input file")),
        }
    }

    /// The two inputs. A lone argument is the second, and what is not named is standard input.
    pub(super) fn two_inputs(&self) -> Result<[&Path; 2], Error> {
        let (mut files, mut inputs) =
            (self.files(), ["input1", "input2"].map(|name| self.value(name).map(Path::new)));
        inputs
            .iter_mut()
            .rev()
            .filter(|input| input.is_none())
            .for_each(|input| *input = files.pop());
        match inputs.map(|input| input.unwrap_or(Path::new("-"))) {
            _ if !files.is_empty() => Err(Error::new("this program takes two input files")),
            [first, second] if first == "-" && second == "-" => {
                Err(Error::new("only one of the two inputs can be standard input"))
            }
            both => Ok(both),
        }
    }

    pub(super) fn output(&self) -> &Path {
        Path::new(self.value("output").unwrap_or("-"))
    }

    pub(super) fn is_quiet(&self) -> bool {
        self.has("quiet") || self.has("silent")
    }

    pub(super) fn warn(&self, warnings: &[Message]) {
        if !self.is_quiet() {
            super::say(&self.program, warnings);
        }
    }
}

pub(super) fn unsupported(what: &str) -> Error {
    Error::new(format!("{what} is not supported by this stand-in")).with_help(
        "`--help` lists what is. For anything else, call the real program by its full path",
    )
}
