//! The formats that can be written, and what each of them loses.

use super::{Problem, att, foma, gzip, hfst, openfst, optimized};
use crate::fst::{FlagOp, Fst, Side, Sym, Symbols};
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
    if matches!(format, Format::Foma | Format::AttFoma) {
        losses.extend(nets.iter().flat_map(|(_, fst)| hidden_from_foma(fst, symbols)));
    }
    losses
}

/// foma splits its input at the multichar symbols of both sides, and glues a combining mark to the
/// letter before it.
fn hidden_from_foma(fst: &Fst, symbols: &Symbols) -> Vec<String> {
    if fst.has_wildcards() && fst.is_final(Fst::START) {
        return Vec::new();
    }
    let (mut losses, used) = (Vec::new(), Side::BOTH.map(|side| fst.symbols_on(&[side])));
    for side in Side::BOTH {
        let (own, other) = (&used[side as usize], &used[side.other() as usize]);
        let foreign: Vec<Sym> =
            other.iter().copied().filter(|symbol| own.binary_search(symbol).is_err()).collect();
        if let Some((symbol, word)) = fst.hidden_words(side, &foreign, symbols).first() {
            losses.push(format!(
                "foma will not find `{word}`: it splits its input at `{}`, though only the other side has that symbol",
                symbols.name(*symbol)
            ));
        }
    }
    let mark = |&symbol: &Sym| {
        symbols.name(symbol).parse().ok().filter(|mark| ('\u{300}'..='\u{36f}').contains(mark))
    };
    if let Some(mark) = used.iter().flatten().find_map(mark) {
        losses.push(format!(
            "foma will not find words with the combining mark U+{:04X}: it reads that as one symbol with the letter before it",
            u32::from(mark)
        ));
    }
    losses
}
