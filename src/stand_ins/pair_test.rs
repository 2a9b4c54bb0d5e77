//! `hfst-pair-test`.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use morfa::{Error, State, Symbol, Transducer};

use super::nets::{Content, at_line, read_lines, write_bytes};
use super::strings::Splitter;
use super::{Arguments, Outcome, compiler};

type Pairs = Vec<(String, String)>;

/// A rule's name in quotes, and how many pairs come before the place where it fails.
type Failure = (String, usize);

struct Case {
    text: String,
    is_negative: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (path, tests) =
        (arguments.input()?, Path::new(arguments.value("input-strings").unwrap_or("-")));
    if path == "-" && tests == "-" {
        return Err(Error::new("name the file of the rules, as the tests come on standard input"));
    }
    let (rules, lines) = (Content::read(path)?, read_lines(tests)?);
    let (cases, strings): (Vec<Case>, Vec<Pairs>) = match arguments.has("xerox-mode") {
        true => marked_cases(tests, &lines, &rules)?,
        false => plain_cases(tests, &lines, arguments.has("negative-test"))?,
    }
    .into_iter()
    .unzip();
    let (mut report, mut has_failed) = (Vec::new(), false);
    for ((Case { text, is_negative }, pairs), failures) in
        cases.iter().zip(&strings).zip(judge(&rules, &strings)?)
    {
        for (rule, position) in failures.iter().filter(|_| !is_negative) {
            let (before, after) = pairs.split_at(*position);
            writeln!(
                report,
                "Rule {rule} fails:\n#:0 {}HERE ---> {}#:0 \n",
                spell(before),
                spell(after)
            )?;
        }
        let (is_wrong, verdict) = (
            failures.is_empty() == *is_negative,
            if failures.is_empty() { "PASSED" } else { "REJECTED" },
        );
        if is_wrong || arguments.has("verbose") {
            writeln!(report, "{}{text} {verdict}\n", if is_wrong { "FAIL: " } else { "" })?;
        }
        has_failed |= is_wrong;
    }
    writeln!(report, "Test {}.", if has_failed { "failed" } else { "passed" })?;
    if !arguments.is_quiet() {
        write_bytes(arguments.output(), &report)?;
    }
    Ok(ExitCode::from(u8::from(has_failed)))
}

fn spell(pairs: &[(String, String)]) -> String {
    let shown = |name: &str| if name.is_empty() { "0" } else { name }.to_owned();
    pairs
        .iter()
        .map(|(upper, lower)| {
            if upper == lower {
                shown(upper) + " "
            } else {
                format!("{}:{} ", shown(upper), shown(lower))
            }
        })
        .collect()
}

/// One a line, such as `a:b c`.
fn plain_cases(
    path: &Path,
    lines: &[String],
    is_negative: bool,
) -> Result<Vec<(Case, Pairs)>, Error> {
    let splitter = Splitter::new([], "0", true);
    let written = (1..)
        .zip(lines)
        .filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('!'));
    let case = |(number, line): (usize, &String)| {
        let mut pairs =
            splitter.pairs(line.trim(), false).map_err(|text| at_line(path, number, text))?;
        pairs.retain(|pair| *pair != Default::default());
        Ok((Case { text: line.trim().to_owned(), is_negative }, pairs))
    };
    written.map(case).collect()
}

/// A lexical and a surface line, which both begin with `!!€`, or with `!!$` if the rules must reject them.
fn marked_cases(
    path: &Path,
    lines: &[String],
    rules: &Content,
) -> Result<Vec<(Case, Pairs)>, Error> {
    let symbols = match rules {
        Content::Rules(rules) => rules.symbols(&compiler())?,
        Content::Nets(rules) => {
            rules.nets.iter().flat_map(|(_, net)| net.alphabet()).map(str::to_owned).collect()
        }
    };
    let (splitter, mut cases) = (Splitter::new(symbols, "0", false), Vec::new());
    for (mark, is_negative) in [("!!€", false), ("!!$", true)] {
        let marked = (1..).zip(lines).filter_map(|(number, line)| {
            Some((number, line.trim_start().strip_prefix(mark)?.trim()))
        });
        for two in Vec::from_iter(marked).chunks(2) {
            let [(number, lexical), (_, surface)] = *two else {
                return Err(at_line(path, two[0].0, "this test has no surface line"));
            };
            let text = [lexical, surface]
                .map(|side| unescape(side).replace('\\', "\\\\").replace(':', "\\:"))
                .join(":");
            let mut pairs =
                splitter.pairs(&text, true).map_err(|text| at_line(path, number, text))?;
            pairs.retain(|pair| *pair != Default::default());
            cases.push((Case { text: format!("{lexical} : {surface}"), is_negative }, pairs));
        }
    }
    Ok(cases)
}

/// Such tests stand among the rules, and have twolc's `%` before a sign.
fn unescape(text: &str) -> String {
    Vec::from_iter(text.split("%%").map(|piece| piece.replace('%', ""))).join("%")
}

fn judge(rules: &Content, strings: &[Pairs]) -> Result<Vec<Vec<Failure>>, Error> {
    Ok(match rules {
        Content::Rules(rules) => {
            let failure = |found: morfa::steps::Rejection| {
                (
                    found.rule.map_or("of the Alphabet".to_owned(), |name| format!("\"{name}\"")),
                    found.position,
                )
            };
            rules
                .judge(&compiler(), strings)?
                .into_iter()
                .map(|found| found.into_iter().map(failure).collect())
                .collect()
        }
        Content::Nets(rules) => {
            let failures = |pairs: &Pairs| {
                rules
                    .nets
                    .iter()
                    .filter_map(|(name, net)| Some((name.clone(), stops_at(net, pairs)?)))
                    .collect()
            };
            strings.iter().map(failures).collect()
        }
    })
}

/// Where a rule that is a deterministic net stops accepting, if it does.
fn stops_at(rule: &Transducer, pairs: &Pairs) -> Option<usize> {
    let symbol = |name| match name {
        "" => Symbol::Epsilon,
        _ if rule.alphabet().any(|known| known == name) => Symbol::Named(name),
        _ => Symbol::Identity,
    };
    let edge = [("@#@", "")];
    let mut state = State::START;
    for (position, (upper, lower)) in edge
        .into_iter()
        .chain(pairs.iter().map(|pair| (&*pair.0, &*pair.1)))
        .chain(edge)
        .enumerate()
    {
        let pair = (symbol(upper), symbol(lower));
        match rule.arcs(state).find(|arc| {
            (arc.upper, arc.lower) == pair && (pair.0 != Symbol::Identity || upper == lower)
        }) {
            Some(arc) => state = arc.target,
            None => return Some(position.saturating_sub(1)),
        }
    }
    rule.final_weight(state).is_none().then_some(pairs.len())
}
