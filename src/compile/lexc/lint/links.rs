//! Mistakes in how lexicons lead to one another.

use hashbrown::HashSet;

use super::characters::{describe, invisible_name, revealed};
use super::look_alikes::{slip_for, suggestion};
use super::survey::Survey;
use super::tally::{Blank, Tally};
use crate::lexicon::Continuation;
use crate::lexicon::spread;
use crate::source::Diagnostic;
use crate::syntax::Dialect;
use crate::syntax::lexc::Form;

pub(super) fn undefined(survey: &Survey<'_>, tally: &mut Tally) {
    for (sublexicon, links) in survey.lexicon.sublexicons.iter().zip(&survey.links) {
        if !links.contains(&Continuation::Undefined) {
            continue;
        }
        for number in sublexicon.numbers() {
            if survey.lexicon.entries[number].next == Continuation::Undefined {
                let name = survey.text(survey.written(number).continuation);
                tally.add(name, |blank| explain_undefined(survey, number, blank));
            }
        }
    }
}

fn explain_undefined(survey: &Survey<'_>, number: usize, blank: Blank) -> Diagnostic {
    let entry = survey.written(number);
    let name = survey.text(entry.continuation);
    let effect = match survey.dialect {
        Dialect::Foma => "so the word ends here",
        _ => "so the entry is lost",
    };
    let names = survey.lexicon.sublexicons.iter().map(|sublexicon| sublexicon.name.as_str());
    let nearest = slip_for(name, names, 2);
    let mut text = format!("there is no lexicon `{}`, {effect}", revealed(name));
    let invisible = name.chars().find(|&letter| invisible_name(letter).is_some());
    let help = match (invisible, nearest) {
        (Some(culprit), _) => format!(
            "{} does not part words; replace it with a plain space, or remove it",
            describe(culprit)
        ),
        _ if name.contains("% ") => {
            "a `%` makes a letter of the space after it; for a per cent sign, write `%%`".into()
        }
        (_, Some(nearest)) if !name.contains(':') => suggestion(name, nearest),
        _ if name
            .split_once(':')
            .is_some_and(|(_, next)| next == "#" || survey.outline.by_name.contains_key(next)) =>
        {
            format!(
                "put a space before the continuation class: `{} ;`",
                name.replacen(':', ": ", 1)
            )
        }
        _ if entry.form == Form::Absent && seems_a_form(survey, number, name) => {
            text = format!("`{name}` has no continuation class and is read as one, {effect}");
            format!("name the lexicon that comes next, or end the word: `{name} # ;`")
        }
        _ => format!("add `LEXICON {name}`, or write `#` to end the word"),
    };
    let warning = blank.at(entry.continuation, text).help(help);
    match nearest.filter(|_| invisible.is_none() && !name.contains([':', '%'])) {
        Some(nearest) => {
            // A lexicon that nothing else leads to is surely the one that was meant.
            let is_unused = survey
                .outline
                .by_name
                .get(nearest)
                .is_some_and(|&index| !survey.reachable[index as usize]);
            warning.respell(name, nearest).certain_if(is_unused)
        }
        None => warning,
    }
}

/// Whether the lone word of an entry is more like a form than like a lexicon's name.
fn seems_a_form(survey: &Survey<'_>, number: usize, word: &str) -> bool {
    let after_a_form =
        number.checked_sub(1).is_some_and(|n| survey.written(n).form != Form::Absent);
    word.contains([':', '+', '%'])
        || !word.starts_with(char::is_uppercase) && (after_a_form || word.is_ascii())
}

/// `Nouns`, a line break and `Verbs ;` is one entry, whose form is the word "Nouns".
pub(super) fn missing_semicolons(survey: &Survey<'_>, tally: &mut Tally) {
    let wrapped =
        survey.parts.iter().flat_map(|part| part.wrapped.iter().map(|&at| &part.entries[at]));
    for entry in wrapped {
        if let Form::Same(form) = entry.form
            && let name = survey.text(form)
            && (name == "#" || survey.outline.by_name.contains_key(name))
            && survey.text(form.to(entry.continuation)).contains('\n')
        {
            tally.add(name, |blank| {
                blank
                    .at(
                        form,
                        format!("`{name}` has no `;` after it, so it is spelled out as a form"),
                    )
                    .related(entry.continuation, "and this is read as its continuation class")
                    .help("add `;`, or if it is a form, put the entry on one line")
                    .add_semicolon(form)
            });
        }
    }
}

/// Blames only the lexicons that nothing leads to, and counts those that hang on them.
pub(super) fn unreachable(survey: &Survey<'_>, tally: &mut Tally) {
    let sublexicons = &survey.lexicon.sublexicons;
    let mut mentioned = vec![false; sublexicons.len()];
    for index in 0..sublexicons.len() {
        targets(survey, index)
            .filter(|&next| next != index)
            .for_each(|next| mentioned[next] = true);
    }
    let mut covered = survey.reachable.clone();
    let heads = (0..sublexicons.len()).filter(|&index| !mentioned[index]);
    // What remains after the heads are loops that nothing enters.
    for head in heads.chain(0..sublexicons.len()) {
        if survey.links[head].is_empty() || std::mem::replace(&mut covered[head], true) {
            continue;
        }
        let behind = spread(head, &mut covered, |index| targets(survey, index));
        let (name, root) = (&sublexicons[head].name, &sublexicons[survey.lexicon.root].name);
        tally.add(name, |blank| {
            let text = format!(
                "no word uses the lexicon `{}`, as nothing leads to it from `{root}`",
                revealed(name)
            );
            let warning = blank.at(sublexicons[head].span, text);
            let warning = match behind {
                0 => warning,
                1 => warning.note("one other lexicon is unused because of this"),
                _ => warning.note(format!("{behind} other lexicons are unused because of this")),
            };
            warning.help(if root != "Root" && name.eq_ignore_ascii_case("root") {
                "words start in `Root`, spelt so, or else in the first lexicon".into()
            } else {
                format!("make `{name}` the continuation class of some entry, or remove it")
            })
        });
    }
}

/// Lexicons that words enter and cannot leave: empty ones, and loops with no way out.
pub(super) fn dead_ends(survey: &Survey<'_>, tally: &mut Tally) {
    let (lexicon, count) = (survey.lexicon, survey.links.len());
    let mut sources = vec![Vec::new(); count];
    for index in 0..count {
        targets(survey, index).for_each(|next| sources[next].push(index));
    }
    // An undefined or empty lexicon is a way out, so that only the cause is blamed.
    let mut ends = vec![false; count];
    for (index, links) in survey.links.iter().enumerate() {
        if targets(survey, index).count() < links.len().max(1)
            && !std::mem::replace(&mut ends[index], true)
        {
            spread(index, &mut ends, |index| sources[index].iter().copied());
        }
    }
    for start in (0..count).filter(|&index| survey.reachable[index]) {
        if ends[start] {
            continue;
        }
        let (mut culprit, mut passed) = (start, HashSet::new());
        while passed.insert(culprit) {
            culprit = targets(survey, culprit).next().unwrap_or(culprit);
        }
        ends[culprit] = true;
        spread(culprit, &mut ends, |index| sources[index].iter().copied());
        let sublexicon = &lexicon.sublexicons[culprit];
        tally.add(&sublexicon.name, |blank| {
            let text = format!("no word that enters the lexicon `{}` can end", sublexicon.name);
            blank.at(sublexicon.span, text).help("add an entry whose continuation class is `#`")
        });
    }
    entries_into_empty_lexicons(survey, tally);
}

/// An empty lexicon is often a place kept for later, so it is blamed only where a form is lost.
fn entries_into_empty_lexicons(survey: &Survey<'_>, tally: &mut Tally) {
    let lexicon = survey.lexicon;
    let is_empty = |index: usize| survey.links[index].is_empty();
    if is_empty(lexicon.root) {
        let root = &lexicon.sublexicons[lexicon.root];
        let text = format!("words start in the lexicon `{}`, which has no entries", root.name);
        tally
            .add(&root.name, |blank| blank.at(root.span, text).help("add one, such as `word # ;`"));
    }
    for (index, sublexicon) in lexicon.sublexicons.iter().enumerate() {
        if !survey.reachable[index] || !targets(survey, index).any(is_empty) {
            continue;
        }
        for number in sublexicon.numbers() {
            if let Continuation::To(next) = lexicon.entries[number].next
                && is_empty(next as usize)
                && survey.pairs(number).iter().any(|pair| !pair.0.is_flag())
            {
                let empty = &lexicon.sublexicons[next as usize];
                tally.add(&empty.name, |blank| {
                    let text = format!(
                        "the lexicon `{}` has no entries, so this entry is lost",
                        empty.name
                    );
                    blank
                        .at(survey.written(number).continuation, text)
                        .related(empty.span, "it is empty")
                        .help("to let words end there, give it the entry `# ;`")
                });
            }
        }
    }
}

fn targets<'a>(survey: &'a Survey<'_>, index: usize) -> impl Iterator<Item = usize> + 'a {
    survey.links[index].iter().filter_map(|next| next.position())
}
