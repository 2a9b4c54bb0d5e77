//! The formats that can be written, and what each of them loses.

use super::{Problem, att, foma, gzip, hfst, openfst, optimized};
use crate::fst::{FlagOp, Fst, Symbols};
use crate::source::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// AT&T text as HFST spells it: a space is `@_SPACE_@`.
    Att,
    /// AT&T text as foma spells it: a space is itself, and there are no weights.
    AttFoma,
    Foma,
    /// OpenFst's tropical vector format under HFST's header.
    Hfst,
    /// HFST's optimized-lookup format.
    Hfstol {
        weighted: bool,
    },
}

impl Format {
    fn description(self) -> &'static str {
        match self {
            Self::Att => "AT&T text",
            Self::AttFoma => "foma's AT&T text",
            Self::Foma => "foma's format",
            Self::Hfst => "HFST's format",
            Self::Hfstol { weighted: true } => "the optimized-lookup format",
            Self::Hfstol { weighted: false } => "the unweighted optimized-lookup format",
        }
    }

    pub(super) fn holds_weights(self) -> bool {
        matches!(self, Self::Att | Self::Hfst | Self::Hfstol { weighted: true })
    }
}

/// A file's content, and warnings that the caller must show: what the format could not hold.
pub(crate) struct Written {
    pub(crate) bytes: Vec<u8>,
    pub(crate) losses: Vec<String>,
}

/// A file of one net, of a stack from the bottom up, or of definitions. A name may be empty. The
/// upper side is the input side.
pub(crate) fn write_named(
    format: Format,
    nets: &[(&str, &Fst)],
    symbols: &Symbols,
) -> Result<Written, Error> {
    let bytes = encode(format, nets, symbols).map_err(|problem| {
        Error::new(format!("{} cannot hold this net: {problem}", format.description()))
    })?;
    Ok(Written { bytes, losses: losses(format, nets, symbols) })
}

fn encode(format: Format, nets: &[(&str, &Fst)], symbols: &Symbols) -> Result<Vec<u8>, Problem> {
    let mut out = Vec::new();
    for (position, &(name, fst)) in nets.iter().enumerate() {
        match format {
            Format::Att | Format::AttFoma => {
                if position > 0 {
                    out.extend_from_slice(b"--\n");
                }
                att::write(fst, symbols, format == Format::AttFoma, &mut out)?;
            }
            Format::Foma => foma::write(name, fst, symbols, &mut out)?,
            Format::Hfst => {
                hfst::write_header(hfst::TROPICAL, name, &mut out)?;
                openfst::write(fst, symbols, &mut out)?;
            }
            Format::Hfstol { weighted } => {
                let kind = if weighted { hfst::OPTIMIZED_WEIGHTED } else { hfst::OPTIMIZED };
                hfst::write_header(kind, name, &mut out)?;
                optimized::write(fst, symbols, weighted, &mut out)?;
            }
        }
    }
    if format == Format::Foma { gzip::pack(&out) } else { Ok(out) }
}

fn losses(format: Format, nets: &[(&str, &Fst)], symbols: &Symbols) -> Vec<String> {
    let mut losses = Vec::new();
    if !format.holds_weights() && nets.iter().any(|(_, fst)| fst.is_weighted()) {
        losses.push(format!("{} holds no weights, so they were left out", format.description()));
    }
    if matches!(format, Format::Hfst | Format::Hfstol { .. }) {
        let known = nets.iter().flat_map(|(_, fst)| fst.alphabet());
        let equal = known.filter(|&&s| symbols.flag(s).is_some_and(|f| f.op == FlagOp::Equal));
        if let Some(name) = equal.map(|&symbol| symbols.name(symbol)).min() {
            losses.push(format!("HFST has no E flags, and will not obey `{name}`"));
        }
    }
    losses
}
