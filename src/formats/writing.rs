//! The formats that can be written, and what each of them loses.

use std::path::Path;

use super::spelling::Unused;
use super::{Problem, att, foma, gzip, hfst, openfst, optimized};
use crate::fst::{Budget, FlagOp, Fst, Side, Sym, Symbols};
use crate::report::Error;
use crate::runtime::Analyzer;

/// A kind of file for nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// morfa's own, which holds one net and no name.
    Morfa,
    /// AT&T text as HFST spells it: a space is `@_SPACE_@`.
    Att,
    /// AT&T text as foma spells it: a space is itself, and there are no weights.
    AttFoma,
    /// foma's binary format, which has no weights.
    Foma,
    /// OpenFst's tropical vector format under HFST's header.
    Hfst,
    /// foma's format under HFST's header, as `hfst-fst2fst --foma` writes it. It has no weights.
    HfstFoma,
    /// HFST's optimized-lookup format, weighted if a net is.
    Hfstol,
    /// The same, always with weights.
    HfstolWeighted,
    /// The same, never with weights.
    HfstolUnweighted,
}

impl Format {
    /// The format that the extension of `path` names, if it names one.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "morfa" => Self::Morfa,
            "att" => Self::Att,
            "foma" | "fomabin" => Self::Foma,
            "hfst" => Self::Hfst,
            "hfstol" | "ol" => Self::Hfstol,
            _ => return None,
        })
    }

    /// The format of the first net in a file's content, if that is one of these.
    pub fn of_content(bytes: &[u8]) -> Option<Self> {
        match hfst::kind(bytes).as_deref() {
            Some(hfst::TROPICAL) => Some(Self::Hfst),
            Some(hfst::FOMA) => Some(Self::HfstFoma),
            Some(hfst::OPTIMIZED) => Some(Self::HfstolUnweighted),
            Some(hfst::OPTIMIZED_WEIGHTED) => Some(Self::HfstolWeighted),
            Some(_) => None,
            None if Analyzer::recognises(bytes) => Some(Self::Morfa),
            None if bytes.starts_with(foma::MAGIC.as_bytes()) => Some(Self::Foma),
            None if gzip::recognises(bytes) => Self::of_content(&gzip::unpack_head(bytes)),
            None => att::recognises(bytes).then_some(Self::Att),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Morfa => "a .morfa file",
            Self::Att => "AT&T text",
            Self::AttFoma => "foma's AT&T text",
            Self::Foma => "foma's format",
            Self::Hfst => "HFST's format",
            Self::HfstFoma => "foma's format under HFST's header",
            Self::Hfstol | Self::HfstolWeighted => "the optimized-lookup format",
            Self::HfstolUnweighted => "the unweighted optimized-lookup format",
        }
    }

    /// Whether it has room for weights.
    pub fn holds_weights(self) -> bool {
        !matches!(self, Self::AttFoma | Self::Foma | Self::HfstFoma | Self::HfstolUnweighted)
    }
}

/// Nets in a [`Format`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// What the format could not hold, or its tool will not find, in sentences for the user.
    pub losses: Vec<String>,
}

/// A file of one net, of a stack from the bottom up, or of definitions. A name may be empty. The
/// upper side is the input side.
pub(crate) fn write_named(
    format: Format,
    nets: &[(&str, &Fst)],
    symbols: &Symbols,
    budget: &Budget,
) -> Result<Written, Error> {
    if let (Format::Morfa, [(_, only)]) = (format, nets) {
        return Ok(Written {
            bytes: Analyzer::from_fst(only, symbols)?.as_bytes().to_vec(),
            losses: Vec::new(),
        });
    }
    let plain = nets.iter().map(|(_, fst)| fst.without_agreement_flags(symbols, budget));
    let plain = plain.collect::<Result<Vec<_>, _>>()?;
    let nets =
        nets.iter().zip(&plain).map(|(&(name, fst), plain)| (name, plain.as_ref().unwrap_or(fst)));
    let nets = &Vec::from_iter(nets);
    let bytes = encode(format, nets, symbols).map_err(|problem| {
        Error::new(format!("{} cannot hold this net: {problem}", format.description()))
    })?;
    Ok(Written { bytes, losses: losses(format, nets, symbols) })
}

fn encode(format: Format, nets: &[(&str, &Fst)], symbols: &Symbols) -> Result<Vec<u8>, Problem> {
    let mut out = Vec::new();
    for (position, &(name, fst)) in nets.iter().enumerate() {
        match format {
            Format::Morfa => return Err("it is one of several".into()),
            Format::Att | Format::AttFoma => {
                if position > 0 {
                    out.extend_from_slice(b"--\n");
                }
                att::write(fst, symbols, format == Format::AttFoma, &mut out)?;
            }
            Format::Foma => foma::write(name, fst, symbols, Unused::Dropped, &mut out)?,
            Format::HfstFoma => {
                hfst::write_header(hfst::FOMA, name, &mut out)?;
                foma::write("", fst, symbols, Unused::Kept, &mut out)?;
            }
            Format::Hfst => {
                hfst::write_header(hfst::TROPICAL, name, &mut out)?;
                openfst::write(fst, symbols, &mut out)?;
            }
            Format::Hfstol | Format::HfstolWeighted | Format::HfstolUnweighted => {
                let weighted = format == Format::HfstolWeighted
                    || (format == Format::Hfstol && nets.iter().any(|(_, fst)| fst.is_weighted()));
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
    if matches!(
        format,
        Format::Hfst | Format::Hfstol | Format::HfstolWeighted | Format::HfstolUnweighted
    ) {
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
