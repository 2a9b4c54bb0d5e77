//! Random rules, and what they mean, worked out on strings by trying every split.

use fastrand::Rng;

/// A lexical and a surface letter. `0` is nothing and `#` the edge.
pub(super) type Pair = (char, char);

/// `q` is in no Alphabet.
pub(super) const PAIRS: [Pair; 10] = [
    ('a', 'a'),
    ('b', 'b'),
    ('c', 'c'),
    ('a', 'b'),
    ('a', 'c'),
    ('b', '0'),
    ('c', 'a'),
    ('0', 'x'),
    ('0', 'b'),
    ('q', 'q'),
];

pub(super) enum Expression {
    Pairs(Option<char>, Option<char>),
    Sequence(Vec<Self>),
    Infix(char, Box<Self>, Box<Self>),
    Prefix(&'static str, Box<Self>),
    Repeat(Box<Self>, usize, Option<usize>),
}

fn any_pair(rng: &mut Rng) -> Pair {
    PAIRS[rng.usize(..PAIRS.len() - 1)]
}

impl Expression {
    fn random(rng: &mut Rng, depth: u32) -> Self {
        let inner = |rng: &mut Rng| Box::new(Self::random(rng, depth - 1));
        let (lexical, surface) = any_pair(rng);
        match rng.u32(..if depth == 0 { 7 } else { 18 }) {
            0 | 1 => Self::Pairs(Some(lexical), Some(surface)),
            2 | 3 => Self::Pairs(Some(lexical), None),
            4 => Self::Pairs(None, Some(surface)),
            5 => Self::Pairs(None, None),
            6 => Self::Pairs(Some('#'), Some('#')),
            7..=10 => Self::Sequence((0..rng.usize(..4)).map(|_| *inner(rng)).collect()),
            11..=13 => {
                Self::Infix(['|', '|', '&', '-', '/'][rng.usize(..5)], inner(rng), inner(rng))
            }
            14 => Self::Prefix(["~", "\\", "$", "$."][rng.usize(..4)], inner(rng)),
            _ => {
                let (min, max) = [(0, None), (1, None), (0, Some(1)), (1, Some(2))][rng.usize(..4)];
                Self::Repeat(inner(rng), min, max)
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Pairs(Some('#'), _) => ".#.".to_owned(),
            Self::Pairs(lexical, surface) => {
                format!("{}:{}", lexical.unwrap_or('?'), surface.unwrap_or('?'))
            }
            Self::Sequence(terms) => {
                format!("[ {} ]", terms.iter().map(Self::text).collect::<Vec<_>>().join(" "))
            }
            Self::Infix(sign, left, right) => {
                format!("[ {} {sign} {} ]", left.text(), right.text())
            }
            Self::Prefix(sign, operand) => format!("[ {sign}[ {} ] ]", operand.text()),
            Self::Repeat(operand, min, None) => {
                format!("[ {}{} ]", operand.text(), ['*', '+'][*min])
            }
            Self::Repeat(operand, min, Some(max)) => format!("[ {}^{min},{max} ]", operand.text()),
        }
    }

    fn matches(&self, s: &[Pair]) -> bool {
        let spans =
            || (0..=s.len()).flat_map(|start| (start..=s.len()).map(move |end| (start, end)));
        match self {
            Self::Pairs(lexical, surface) => {
                s.len() == 1
                    && lexical.is_none_or(|c| c == s[0].0)
                    && surface.is_none_or(|c| c == s[0].1)
            }
            Self::Sequence(terms) => in_turn(&terms.iter().collect::<Vec<_>>(), s),
            Self::Infix('|', left, right) => left.matches(s) || right.matches(s),
            Self::Infix('&', left, right) => left.matches(s) && right.matches(s),
            Self::Infix('-', left, right) => left.matches(s) && !right.matches(s),
            Self::Infix(_, signal, noise) => ignoring(signal, noise, &[], s),
            Self::Prefix("~", operand) => !operand.matches(s),
            Self::Prefix("\\", operand) => s.len() == 1 && !operand.matches(s),
            Self::Prefix(sign, operand) => {
                let found: Vec<_> =
                    spans().filter(|&(start, end)| operand.matches(&s[start..end])).collect();
                let twice =
                    found.iter().any(|first| found.iter().any(|second| first.1 <= second.0));
                !found.is_empty() && (*sign == "$" || !twice)
            }
            Self::Repeat(operand, min, max) => (*min..=max.unwrap_or(s.len().max(1)))
                .any(|count| in_turn(&vec![&**operand; count], s)),
        }
    }
}

fn in_turn(terms: &[&Expression], s: &[Pair]) -> bool {
    let Some((first, rest)) = terms.split_first() else { return s.is_empty() };
    (0..=s.len()).any(|cut| first.matches(&s[..cut]) && in_turn(rest, &s[cut..]))
}

fn ignoring(signal: &Expression, noise: &Expression, kept: &[Pair], s: &[Pair]) -> bool {
    let Some(&first) = s.first() else { return signal.matches(kept) };
    ignoring(signal, noise, &[kept, &[first]].concat(), &s[1..])
        || (1..=s.len())
            .any(|cut| noise.matches(&s[..cut]) && ignoring(signal, noise, kept, &s[cut..]))
}

pub(super) struct Rule {
    /// With `is_string`, a sequence; otherwise alternatives.
    centre: Vec<Pair>,
    is_string: bool,
    arrow: &'static str,
    contexts: Vec<[Expression; 2]>,
    exceptions: Vec<[Expression; 2]>,
}

impl Rule {
    pub(super) fn random(rng: &mut Rng) -> Self {
        let side = |rng: &mut Rng| {
            if rng.u32(..4) == 0 {
                Expression::Sequence(Vec::new())
            } else {
                Expression::random(rng, 2)
            }
        };
        let contexts =
            |rng: &mut Rng, count: usize| (0..count).map(|_| [side(rng), side(rng)]).collect();
        let (some, few) = (rng.usize(1..3), rng.usize(..5).saturating_sub(2));
        Self {
            centre: (0..1 + rng.usize(..4) / 3).map(|_| any_pair(rng)).collect(),
            is_string: rng.u32(..5) == 0,
            arrow: ["=>", "<=", "<=>", "/<="][rng.usize(..4)],
            contexts: contexts(rng, some),
            exceptions: contexts(rng, few),
        }
    }

    fn text(&self) -> String {
        let pairs: Vec<_> =
            self.centre.iter().map(|(lexical, surface)| format!("{lexical}:{surface}")).collect();
        let list = |contexts: &[[Expression; 2]]| -> String {
            contexts
                .iter()
                .map(|[left, right]| format!("{} _ {} ;\n", left.text(), right.text()))
                .collect()
        };
        let centre =
            if self.is_string { format!("<[ {} ]>", pairs.join(" ")) } else { pairs.join(" | ") };
        format!(
            "\"rule\" {centre} {} {} except {}",
            self.arrow,
            list(&self.contexts),
            list(&self.exceptions)
        )
    }

    fn applies(&self, before: &[Pair], after: &[Pair]) -> bool {
        let fits = |[left, right]: &[Expression; 2]| {
            (0..=before.len()).any(|cut| left.matches(&before[cut..]))
                && (0..=after.len()).any(|cut| right.matches(&after[..cut]))
        };
        self.contexts.iter().any(fits) && !self.exceptions.iter().any(fits)
    }

    /// Whether the rule has nothing against `middle` where it stands.
    fn allows(&self, before: &[Pair], middle: &[Pair], after: &[Pair], all: &[Self]) -> bool {
        let centres = self.centre.chunks(if self.is_string { self.centre.len() } else { 1 });
        centres.into_iter().all(|centre| {
            let pooled = |other: &&Self| {
                !self.is_string
                    && !other.is_string
                    && other.arrow.ends_with('>')
                    && other.centre.contains(&centre[0])
            };
            if centre != middle {
                !(self.arrow.starts_with('<')
                    && same_lexical_side(centre, middle)
                    && self.applies(before, after))
            } else if self.arrow.ends_with('>') {
                all.iter().filter(pooled).chain([self]).any(|rule| rule.applies(before, after))
            } else {
                self.arrow == "<=" || !self.applies(before, after)
            }
        })
    }
}

/// Pair by pair, where an insertion may also be missing from `other`.
fn same_lexical_side(centre: &[Pair], other: &[Pair]) -> bool {
    let Some((first, rest)) = centre.split_first() else { return other.is_empty() };
    (first.0 == '0' && same_lexical_side(rest, other))
        || (other.first().is_some_and(|pair| pair.0 == first.0)
            && same_lexical_side(rest, &other[1..]))
}

pub(super) fn text(rules: &[Rule]) -> String {
    let pairs =
        PAIRS[..PAIRS.len() - 1].iter().map(|(lexical, surface)| format!("{lexical}:{surface} "));
    format!(
        "Alphabet {};\nRules\n{}",
        pairs.collect::<String>(),
        rules.iter().map(Rule::text).collect::<String>()
    )
}

pub(super) fn accepts(rules: &[Rule], pairs: &[Pair]) -> bool {
    let word = [&[('#', '#')], pairs, &[('#', '#')]].concat();
    let mut spans =
        (1..word.len()).flat_map(|start| (start..word.len()).map(move |end| (start, end)));
    spans.all(|(start, end)| {
        rules.iter().all(|rule| rule.allows(&word[..start], &word[start..end], &word[end..], rules))
    })
}
