//! The programs that write nets in another form, or tell about them.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use morfa::convert::Format;
use morfa::diff::{DiffOptions, Verdict};
use morfa::{Error, Symbol, Transducer};

use super::arguments::unsupported;
use super::nets::{Content, Nets, chosen_format, paired, shown, write_bytes};
use super::strings::name;
use super::{Arguments, HFST_VERSION, Outcome};

pub(super) fn fst2fst(arguments: &Arguments) -> Outcome {
    let switches = [
        ("foma", Format::HfstFoma),
        ("openfst-tropical", Format::Hfst),
        ("optimized-lookup-unweighted", Format::HfstolUnweighted),
        ("optimized-lookup-weighted", Format::HfstolWeighted),
    ];
    let named = arguments.value("format").map(|_| chosen_format(arguments)).transpose()?;
    let formats = Vec::from_iter(
        switches
            .into_iter()
            .filter(|(name, _)| arguments.has(name))
            .map(|(_, format)| format)
            .chain(named),
    );
    let [format] = formats[..] else {
        return Err(
            Error::new("name one format to write").with_help("such as `-t`, `-F`, `-O` or `-w`")
        );
    };
    let nets = Nets { format, ..Nets::read(arguments.input()?)? };
    if !arguments.has("use-backend-format") {
        return nets.write(arguments);
    }
    let mut bytes = Vec::new();
    for net in nets.into_transducers() {
        // HFST's header has eight bytes, of which the sixth and seventh give the length of its rest.
        let whole = Nets::unnamed(format, [net]).to_bytes()?;
        bytes.extend(&whole[8 + usize::from(u16::from_le_bytes([whole[5], whole[6]]))..]);
    }
    write_bytes(arguments.output(), &bytes)
}

pub(super) fn fst2txt(arguments: &Arguments) -> Outcome {
    if let Some(other) = arguments
        .value("format")
        .filter(|name| !name.eq_ignore_ascii_case("att") && *name != "AT&T")
    {
        return Err(unsupported(&format!("the format `{other}`")));
    }
    let nets = Nets::read(arguments.input()?)?;
    let has_weights = arguments.has("print-weights")
        || nets.format.holds_weights() && !arguments.has("do-not-print-weights");
    write_bytes(arguments.output(), &att_text(nets, has_weights)?)
}

/// AT&T text in which every line has a weight with six decimals, or none has.
pub(super) fn att_text(nets: Nets, has_weights: bool) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    for (position, net) in nets.into_transducers().into_iter().enumerate() {
        text.extend(if position > 0 { &b"--\n"[..] } else { b"" });
        let is_weighted = net.is_weighted();
        let written = Nets::unnamed(Format::Att, [net]).to_bytes()?;
        for line in String::from_utf8_lossy(&written).split_terminator('\n') {
            let (line, weight) =
                line.rsplit_once('\t').filter(|_| is_weighted).unwrap_or((line, "0"));
            text.extend(line.trim_end_matches('\t').as_bytes());
            match weight {
                _ if !has_weights => text.push(b'\n'),
                "0" => text.extend(b"\t0.000000\n"),
                _ => writeln!(text, "\t{:.6}", weight.parse::<f32>().unwrap_or_default())?,
            }
        }
    }
    Ok(text)
}

pub(super) fn split(arguments: &Arguments) -> Outcome {
    let parts = match Content::read(arguments.input()?)? {
        Content::Rules(rules) => rules.split().iter().map(|rule| rule.to_bytes()).collect(),
        Content::Nets(Nets { format, nets }) => nets
            .into_iter()
            .map(|net| Nets { format, nets: vec![net] }.to_bytes())
            .collect::<Result<Vec<_>, _>>()?,
    };
    let (prefix, extension) =
        (arguments.value("prefix").unwrap_or(""), arguments.value("extension").unwrap_or(".hfst"));
    for (number, part) in (1..).zip(parts) {
        write_bytes(Path::new(&format!("{prefix}{number}{extension}")), &part)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The lines of HFST's summary that are of use to a script.
pub(super) fn summarize(arguments: &Arguments) -> Outcome {
    let (Nets { format, nets }, mut text) = (Nets::read(arguments.input()?)?, Vec::new());
    let yes_or_no = |holds| if holds { "yes" } else { "no" };
    for (title, net) in &nets {
        let arcs = || net.states().flat_map(|state| net.arcs(state));
        let kind = match format {
            Format::Hfst => "OpenFST",
            Format::HfstFoma => "foma",
            _ => "HFST optimized lookup",
        };
        writeln!(
            text,
            "name: \"{title}\"\nfst type: {kind}\n# of states: {}\n# of arcs: {}\ninitial state: 0",
            net.state_count(),
            net.arc_count()
        )?;
        writeln!(
            text,
            "# of final states: {}",
            net.states().filter(|&state| net.final_weight(state).is_some()).count()
        )?;
        writeln!(
            text,
            "acceptor: {}\nweighted: {}",
            yes_or_no(arcs().all(|arc| arc.upper == arc.lower)),
            yes_or_no(format.holds_weights())
        )?;
        if arguments.has("verbose") {
            let reserved = [Symbol::Epsilon, Symbol::Identity, Symbol::Unknown].map(name);
            let sigma = BTreeSet::from_iter(net.alphabet().chain(reserved));
            writeln!(text, "sigma set:\n{}\n", Vec::from_iter(sigma).join(", "))?;
        }
    }
    writeln!(text, "Read {} transducers in total.", nets.len())?;
    write_bytes(arguments.output(), &text)
}

pub(super) fn compare(arguments: &Arguments) -> Outcome {
    let [first, second] = arguments.two_inputs()?;
    let is_within =
        |inner: &Transducer, outer: &Transducer| Ok::<_, Error>(inner.subtract(outer)?.is_empty());
    let (mut text, mut are_equal) = (Vec::new(), true);
    for mut nets in paired(Nets::read(first)?, Nets::read(second)?)?.1 {
        for net in nets.iter_mut().filter(|_| arguments.has("eliminate-flags")) {
            *net = net.eliminate_flags()?;
        }
        let [one, other] = &nets;
        let mut is_equal = is_within(one, other)? && is_within(other, one)?;
        if is_equal && nets.iter().any(Transducer::is_weighted) {
            is_equal = morfa::diff::compare(one, other, &DiffOptions::default())?.verdict()
                == Verdict::Same;
        }
        are_equal &= is_equal;
        writeln!(
            text,
            "{} {} {}",
            shown(first).display(),
            if is_equal { "==" } else { "!=" },
            shown(second).display()
        )?;
    }
    if !arguments.is_quiet() {
        write_bytes(arguments.output(), &text)?;
    }
    Ok(ExitCode::from(u8::from(!are_equal)))
}

pub(super) fn info(arguments: &Arguments) -> Outcome {
    let numbers = |version: &str| {
        let parts = version.split('.').chain(["0", "0"]).take(3).map(str::parse::<u32>);
        parts
            .collect::<Result<Vec<_>, _>>()
            .map_err(|_| Error::new(format!("`{version}` is no version")))
    };
    let own = numbers(HFST_VERSION)?;
    let tests = [
        ("atleast-version", std::cmp::Ordering::is_ge as fn(_) -> bool),
        ("exact-version", std::cmp::Ordering::is_eq),
        ("max-version", std::cmp::Ordering::is_le),
    ];
    for (option, holds) in tests {
        if let Some(version) = arguments.value(option)
            && !holds(own.cmp(&numbers(version)?))
        {
            return Err(Error::new(format!(
                "this stands in for HFST {HFST_VERSION}, which fails `--{option}={version}`"
            )));
        }
    }
    if let Some(feature) = arguments
        .values("requirefeature")
        .find(|feature| !["foma", "openfst", "icu"].contains(&&*feature.to_ascii_lowercase()))
    {
        return Err(unsupported(&format!("the feature `{feature}`")));
    }
    let is_test = tests
        .iter()
        .map(|test| test.0)
        .chain(["requirefeature"])
        .any(|option| arguments.value(option).is_some());
    let text = format!(
        "HFST packaging: morfa {}\nHFST version: {HFST_VERSION}\nOpenFst supported\nfoma supported\n",
        env!("CARGO_PKG_VERSION")
    );
    write_bytes(Path::new("-"), if is_test { b"" } else { text.as_bytes() })
}
