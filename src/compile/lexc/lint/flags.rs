//! Flag diacritics that cannot do their job.

use hashbrown::HashSet;

use super::kinds::{AT_SIGN, FLAG};
use super::look_alikes::{slip_for, suggestion};
use super::survey::{SIDES, Survey, side_name};
use super::tags::with_remedy;
use super::tally::Tally;
use crate::algorithms::IndirectSort;
use crate::compile::lexc::outline::Mention;
use crate::fst::{Flag, FlagOp, Side, Sym};
use crate::source::Span;
use crate::syntax::lexc::unescape;

/// Whether `name` starts as a flag does, with an operator and a dot between at signs.
fn resembles_flag(name: &str) -> bool {
    matches!(name.as_bytes(), [b'@', op, b'.', _, ..] if op.is_ascii_alphabetic())
}

pub(super) fn undeclared(survey: &Survey<'_>, tally: &mut Tally) {
    let mut last_found = None;
    for (number, side) in survey.sides_where(|kinds| kinds & AT_SIGN != 0) {
        let tokens = survey.tokens(number, side);
        let mut signs = tokens.iter().filter(|token| token.letter == Some('@')).peekable();
        while let Some(open) = signs.next() {
            let close = signs.peek().copied().or(tokens.last()).unwrap_or(open);
            let span = open.span.to(close.span);
            let name = unescape(survey.text(span));
            let closed = name.ends_with('@');
            if !resembles_flag(&name) || !closed && !name[1..].starts_with(char::is_uppercase) {
                continue;
            }
            signs.next();
            // A flag on both sides is one mistake.
            if last_found.replace((number, name.clone())) == Some((number, name.clone())) {
                continue;
            }
            tally.add(&name, |blank| {
                let text =
                    format!("the flag `{name}` is not declared, so it is spelled out in words");
                let warning = blank.at(span, text);
                match survey.text(span) {
                    _ if !closed => warning.help("a flag ends in `@`"),
                    written if survey.is_declared(&written.replace('0', "")) => {
                        warning.help("write each `0` as `%0`")
                    }
                    written => with_remedy(warning, survey, &name, written),
                }
            });
        }
    }
}

pub(super) fn malformed(survey: &Survey<'_>, tally: &mut Tally) {
    for (symbol, span) in
        first_uses(survey, |symbol| !symbol.is_flag() && resembles_flag(survey.name(symbol)))
    {
        let name = survey.name(symbol);
        tally.add(name, |blank| {
            let help = match name.as_bytes()[1] {
                _ if !name.ends_with('@') => "a flag ends in `@`".into(),
                b'P' | b'N' | b'U' | b'E' => format!("it needs a feature and a value: `{}FEATURE.VALUE@`", &name[..3]),
                _ => "a flag is `@OPERATOR.FEATURE.VALUE@`, and its operator is one of P, N, R, D, C, U and E".into(),
            };
            blank.at(span, format!("`{name}` is not a flag, so it shows in words")).help(help)
        });
    }
}

/// Each wanted symbol of the forms and expressions, and a place where it is used.
fn first_uses(survey: &Survey<'_>, wanted: impl Fn(Sym) -> bool) -> Vec<(Sym, Span)> {
    let mut seen = HashSet::new();
    let mut uses = Vec::new();
    for &symbol in survey.lexicon.used.iter().filter(|&&symbol| wanted(symbol)) {
        let first = |side| Some((survey.lexicon.first_entry_with(symbol, side)?, side));
        let place = SIDES.into_iter().filter_map(first).min();
        uses.extend(place.map(|(number, side)| (symbol, survey.place_of(symbol, number, side))));
        seen.insert(symbol);
    }
    for &Mention { symbol, body, .. } in &survey.outline.mentions {
        if wanted(symbol) && seen.insert(symbol) {
            uses.push((symbol, survey.place_in_expression(symbol, body)));
        }
    }
    uses
}

pub(super) fn never_set(survey: &Survey<'_>, tally: &mut Tally) {
    let uses = first_uses(survey, Sym::is_flag);
    let flags = || {
        uses.iter().filter_map(|&(symbol, span)| Some((symbol, survey.symbols.flag(symbol)?, span)))
    };
    // With no value: the feature is set to something, or against it.
    let mut settings: HashSet<(&str, Option<&str>)> = HashSet::new();
    for flag in flags().map(|found| found.1).chain(flags_in_other_files(survey)) {
        if matches!(flag.op, FlagOp::Positive | FlagOp::Unify) {
            settings.insert((flag.feature, flag.value));
        }
        if matches!(flag.op, FlagOp::Positive | FlagOp::Unify | FlagOp::Negative) {
            settings.insert((flag.feature, None));
        }
    }
    for (symbol, Flag { op, feature, value }, span) in flags() {
        if op != FlagOp::Require || settings.contains(&(feature, value)) {
            continue;
        }
        let name = survey.name(symbol);
        tally.add(name, |blank| {
            let what =
                value.map_or(format!("`{feature}`"), |value| format!("`{feature}` to `{value}`"));
            let text = format!("`{name}` always fails, as no entry sets {what}");
            let spelt = |&(feature, value): &(&str, Option<&str>)| match value {
                Some(value) => format!("@R.{feature}.{value}@"),
                None => format!("@R.{feature}@"),
            };
            let alike = settings.iter().filter(|setting| setting.1.is_some() == value.is_some());
            let mut passing: Vec<String> = alike.map(spelt).collect();
            passing.indirect_sort();
            let with_remedy = format!(
                "put `@P.{feature}.{}@` in the entries that license it",
                value.unwrap_or("ON")
            );
            let warning = blank.at(span, text).label("no word gets past this");
            match slip_for(name, passing.iter().map(String::as_str), 1) {
                Some(nearest) => warning
                    .help(format!("{} If not, {with_remedy}", suggestion(name, nearest)))
                    .respell(name, nearest),
                None => warning.help(with_remedy),
            }
        });
    }
}

/// The flags in the other sources read so far, such as the script that reads this lexicon.
fn flags_in_other_files<'a>(survey: &Survey<'a>) -> impl Iterator<Item = Flag<'a>> {
    let (sources, parts) = (survey.sources, survey.parts);
    let others = sources.files().filter(move |&file| parts.iter().all(|part| part.file != file));
    others.flat_map(move |file| {
        let text: &str = sources.text(file);
        let signs = move || memchr::memchr_iter(b'@', text.as_bytes());
        signs()
            .zip(signs().skip(1))
            .filter_map(move |(open, close)| Flag::parse(&text[open..=close]))
    })
}

pub(super) fn one_sided(survey: &Survey<'_>, tally: &mut Tally) {
    let mut report = |symbol: Sym, side: Side, place: &dyn Fn() -> Span| {
        let name = survey.name(symbol);
        tally.add(name, |blank| {
            let ignorer = if side == Side::Upper { "analysis" } else { "generation" };
            let text = format!(
                "`{name}` is on the {} side only, so {ignorer} ignores it",
                side_name(side)
            );
            blank
                .at(place(), text)
                .help(format!("write it on the {} side too", side_name(side.other())))
        });
    };
    for &Mention { symbol, body, only_on } in &survey.outline.mentions {
        if let Some(side) = only_on.filter(|_| symbol.is_flag()) {
            report(symbol, side, &|| survey.place_in_expression(symbol, body));
        }
    }
    for number in survey.entries_with(FLAG, &SIDES) {
        let flags = |side| survey.symbols_on(number, side).filter(|symbol| symbol.is_flag());
        let aligned =
            |&(upper, lower): &(Sym, Sym)| upper == lower || !upper.is_flag() && !lower.is_flag();
        if survey.pairs(number).iter().all(aligned) || flags(Side::Upper).eq(flags(Side::Lower)) {
            continue;
        }
        for side in SIDES {
            let opposite: HashSet<Sym> = flags(side.other()).collect();
            for symbol in flags(side).filter(|symbol| !opposite.contains(symbol)) {
                report(symbol, side, &|| survey.place_of(symbol, number, side));
            }
        }
    }
}
