//! What the rules do to the lexicon: symbols that they do not know, and words that they lose.

use hashbrown::HashSet;
use unicode_segmentation::UnicodeSegmentation;

use super::*;
use crate::algorithms::IndirectSort;
use crate::compile::Context;
use crate::compile::graph::NetId;
use crate::fst::{Flags, Side};
use crate::syntax::twolc::escape;
use crate::twolevel::Findings;
use crate::twolevel::conflicts::Conflict;
use crate::twolevel::rules::{Breach, Rules};

/// The warnings for `findings`. What has no place in a lexc file is put at `fallback`.
pub(in super::super) fn report(
    cx: &Context,
    rules: &Rules,
    findings: &Findings,
    before: Option<NetId>,
    fallback: Span,
) -> Vec<Diagnostic> {
    let lexicon = before.and_then(|before| cx.graph.node(before).op.lexicon());
    let place = |symbol| lexicon.and_then(|lexicon| lexicon.first_use(symbol, Side::Lower));
    let mut unpaired: Vec<_> = findings
        .unpaired
        .iter()
        .map(|&symbol| (place(symbol), cx.symbols.name(symbol), symbol))
        .collect();
    unpaired.indirect_sort_by_key(|&(span, name, _)| (span.is_none(), span, name));
    let mut warnings = symbols(cx, rules, &unpaired, fallback);

    let mut told = HashSet::new();
    let real = findings.conflicts.iter().filter(|conflict| flags_pass(&conflict.path, &cx.symbols));
    let mut conflicts =
        real.filter(|conflict| told.insert(conflict.rules)).map(|found| conflict(cx, rules, found));
    const MAX_CONFLICTS: usize = 10;
    warnings.extend(conflicts.by_ref().take(MAX_CONFLICTS - 1));
    warnings.extend(conflicts.next().map(|last| last.repeated(conflicts.count())));
    warnings
}

fn symbols(
    cx: &Context,
    rules: &Rules,
    unpaired: &[(Option<Span>, &str, Sym)],
    fallback: Span,
) -> Vec<Diagnostic> {
    /// With more letters than this missing, the Alphabet is not meant to list them all.
    const OVERSIGHTS: usize = 3;
    let file = cx.sources.path(fallback.file).display();
    let known = rules.symbols();
    let (mut blocked, mut multichars, mut letters) = (Vec::new(), Vec::new(), Vec::new());
    for &(span, name, symbol) in unpaired {
        let (span, written) = (span.unwrap_or(fallback), escape(name));
        if rules.alphabet.mentions(symbol) {
            let text = format!(
                "no word with `{name}` has a form: `{file}` has it only on the surface side of pairs"
            );
            let warning = Diagnostic::warning(BLOCKED_SYMBOL, span, text)
                .help(format!("add `{written}` to the Alphabet"));
            blocked.push((name.to_owned(), add_to_alphabet(warning, rules.alphabet_end, &written)));
            continue;
        }
        let text = format!(
            "`{name}` is not in the Alphabet of `{file}`, so it reaches the surface as it is"
        );
        let warning = Diagnostic::warning(SYMBOL_WITHOUT_RULES, span, text);
        let declared =
            |warning, written: &str| add_to_alphabet(warning, rules.alphabet_end, written);
        if name.graphemes(true).nth(1).is_none() {
            letters.push((
                name.to_owned(),
                declared(warning, &written).help(format!(
                    "add `{written}` to the Alphabet, and to the sets that it belongs in"
                )),
            ));
            continue;
        }
        let add = format!("add it to the Alphabet with its surface form, such as `{written}:0`");
        let meant = likely_symbol(name, known.iter().map(|&other| cx.symbols.name(other)));
        multichars.push((
            name.to_owned(),
            declared(warning, &format!("{written}:0")).help(
                meant.map_or(add.clone(), |meant| format!("did you mean `{meant}`? If not, {add}")),
            ),
        ));
    }
    if letters.len() > OVERSIGHTS {
        letters.clear();
    }
    [blocked, multichars, letters]
        .into_iter()
        .zip(["blocked", "multichar", "letter"])
        .flat_map(|(each, group)| grouped(group, each))
        .collect()
}

/// Whether the flags on either side of `path` let it through.
fn flags_pass(path: &[(Sym, Sym)], symbols: &Symbols) -> bool {
    let met: Vec<Sym> =
        path.iter().map(|&(upper, lower)| if upper.is_flag() { upper } else { lower }).collect();
    Flags::new(&met, symbols).all_pass(met.iter().copied())
}

fn conflict(cx: &Context, rules: &Rules, conflict: &Conflict) -> Diagnostic {
    let [first, second] = conflict.rules.map(|rule| &rules.rules[rule]);
    let shown = |pair| show(rules.alphabet.pair(pair), &cx.symbols);
    let name = |symbol: Sym| match symbol {
        _ if symbol.is_flag() => "",
        _ if symbol.is_wildcard() => "?",
        _ => cx.symbols.name(symbol),
    };
    let lower = |path: &[(Sym, Sym)]| path.iter().map(|pair| name(pair.1)).collect::<String>();
    let analysis: String = conflict.path.iter().map(|pair| name(pair.0)).collect();
    let (before, after) =
        (&conflict.path[..conflict.position], &conflict.path[conflict.position + 1..]);
    let (pair, other) = (shown(conflict.pair), conflict.other_pair.map(shown).unwrap_or_default());
    let (opposition, help) = match conflict.breach {
        Breach::NotApplied => (
            format!("calls for `{other}`"),
            "take one rule's context out of the other with `except`",
        ),
        Breach::Forbidden => {
            (format!("forbids `{pair}`"), "take one rule's context out of the other with `except`")
        }
        Breach::OutOfContext => (
            format!("allows `{pair}` only elsewhere"),
            "write `<=>` in place of `<=`, which allows the pair there too",
        ),
    };
    let who = match conflict.rules[0] == conflict.rules[1] {
        true => format!("two cases of the rule \"{}\"", first.name),
        false => format!("the rules \"{}\" and \"{}\"", first.name, second.name),
    };
    let whole = lower(&conflict.path);
    let spelt = if whole == analysis { String::new() } else { format!(" as `{whole}`") };
    Diagnostic::warning(
        RULE_CONFLICT,
        second.span,
        format!("{who} conflict, so `{analysis}` has no form{spelt}"),
    )
    .label(opposition)
    .related(first.span, format!("calls for `{pair}`"))
    .note(
        format!("both apply at `{} _ {}`", lower(before), lower(after))
            .replace("` _", "`_")
            .replace("_ `", "_`"),
    )
    .help(help)
}
