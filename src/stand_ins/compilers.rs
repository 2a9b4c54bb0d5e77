//! The programs that make nets from text.

use std::path::Path;

use morfa::convert::{self, Format};
use morfa::steps::{self, FlagMode, Operation, TwoLevelRules};
use morfa::{Error, Transducer};

use super::arguments::{Arguments, unsupported};
use super::nets::{Nets, chosen_format, read_bytes, read_source, shown, write_bytes};
use super::reports::att_text;
use super::{Outcome, compiler};

pub(super) fn lexc(arguments: &Arguments) -> Outcome {
    let (format, mut paths) = (chosen_format(arguments)?, arguments.files());
    paths.extend(paths.is_empty().then_some(Path::new("-")));
    let texts = paths.into_iter().map(read_source).collect::<Result<_, _>>()?;
    let lexicon = steps::lexc(&compiler(), texts, arguments.has("alignStrings"))?;
    // Of morfa's warnings, this is the one that HFST has too.
    let undefined =
        lexicon.warnings.iter().filter(|warning| warning.name() == Some("undefined-continuation"));
    if let Some(first) = undefined.into_iter().next().filter(|_| arguments.has("Werror")) {
        let place = first.location().map(|place| format!("{place}: ")).unwrap_or_default();
        return Err(Error::new(format!("{place}{}", first.text()))
            .with_help(first.help().unwrap_or("`--Werror` makes this an error")));
    }
    arguments.warn(&lexicon.warnings);
    Nets::unnamed(format, [lexicon.value]).write(arguments)
}

pub(super) fn twolc(arguments: &Arguments) -> Outcome {
    chosen_format(arguments)?;
    let compiler = compiler().resolve_left_conflicts(arguments.has("resolve"));
    let rules = TwoLevelRules::compile(&compiler, read_source(arguments.input()?)?)?;
    arguments.warn(&rules.warnings);
    write_bytes(arguments.output(), &rules.value.to_bytes())
}

pub(super) fn regexp2fst(arguments: &Arguments) -> Outcome {
    let (format, path) = (chosen_format(arguments)?, arguments.input()?);
    let mut flags = composition(arguments)?;
    for variable in arguments.values("xfst") {
        if variable != "flag-is-epsilon" {
            return Err(unsupported(&format!("`-X {variable}`")));
        }
        flags = FlagMode::Invisible;
    }
    let nets =
        steps::expressions(&compiler(), read_source(path)?, !arguments.has("semicolon"), flags)?;
    if nets.value.is_empty() {
        return Err(Error::new(format!("`{}` has no expression", shown(path).display())));
    }
    arguments.warn(&nets.warnings);
    Nets::unnamed(format, joined_if(arguments.has("disjunct"), nets.value)?).write(arguments)
}

pub(super) fn txt2fst(arguments: &Arguments) -> Outcome {
    let (format, path) = (chosen_format(arguments)?, arguments.input()?);
    let nets = match read_bytes(path)? {
        // That is how a net with no path is written.
        bytes if bytes.trim_ascii().is_empty() => vec![morfa::TransducerBuilder::new().build()],
        bytes => convert::read(shown(path), &bytes, arguments.value("epsilon"))?
            .into_iter()
            .map(|(_, net)| net)
            .collect(),
    };
    Nets::unnamed(format, joined_if(arguments.has("disjunct"), nets)?).write(arguments)
}

pub(super) fn lexd(arguments: &Arguments) -> Outcome {
    let (files, standard) = (arguments.files(), Path::new("-"));
    let (input, output) = match files[..] {
        [] => (standard, standard),
        [input] => (input, standard),
        [input, output] => (input, output),
        _ => return Err(Error::new("lexd takes one source, and then the file to write")),
    };
    let net =
        steps::lexd(&compiler().split_marks(arguments.has("no-combine")), read_source(input)?)?;
    arguments.warn(&net.warnings);
    write_bytes(output, &att_text(Nets::unnamed(Format::Att, [net.value]), true)?)
}

/// Unless `--xerox-composition` is on, `?` matches no flag.
pub(super) fn composition(arguments: &Arguments) -> Result<FlagMode, Error> {
    match arguments.value("xerox-composition").map(str::to_ascii_lowercase).as_deref() {
        Some("on" | "yes" | "true") => Ok(FlagMode::Ordinary),
        None | Some("off" | "no" | "false") => Ok(FlagMode::Unmatched),
        Some(other) => {
            Err(Error::new(format!("`--xerox-composition` is ON or OFF, and not `{other}`")))
        }
    }
}

fn joined_if(joins: bool, nets: Vec<Transducer>) -> Result<Vec<Transducer>, Error> {
    if joins && nets.len() > 1 {
        Ok(vec![steps::apply(&compiler(), &Operation::Union, nets)?])
    } else {
        Ok(nets)
    }
}
