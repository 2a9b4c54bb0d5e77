//! The regex of a column.

use super::entry::second_colon;
use super::{Kind, Node, Place, Quantifier, Reader, Regex, stray};
use crate::fst::Sym;
use crate::source::Diagnostic;

/// The most characters in one range of a class.
const MAX_RANGE: usize = 1 << 16;

/// A group that is being read.
#[derive(Default)]
struct Group {
    alternatives: Vec<Vec<Regex>>,
    sequence: Vec<Regex>,
    upper: Vec<Vec<Sym>>,
    /// From the colon on.
    lower: Option<Vec<Vec<Sym>>>,
}

impl Group {
    fn side(&mut self) -> &mut Vec<Vec<Sym>> {
        self.lower.as_mut().unwrap_or(&mut self.upper)
    }

    fn end_run(&mut self) {
        if !self.upper.is_empty() || self.lower.is_some() {
            self.sequence.push(Regex::Run(std::mem::take(&mut self.upper), self.lower.take()));
        }
    }

    fn end_alternative(&mut self) {
        self.end_run();
        self.alternatives.push(std::mem::take(&mut self.sequence));
    }

    fn end(mut self) -> Regex {
        self.end_alternative();
        Regex::Group(self.alternatives, Quantifier::default())
    }
}

impl Reader<'_> {
    pub(super) fn regex(&mut self, node: Node<'_>, place: Place) -> Result<Regex, Diagnostic> {
        let (written, mut group, mut outer) = (node.as_str(), Group::default(), Vec::new());
        let mut previous = Kind::regex;
        for token in node.into_inner() {
            let kind = token.as_rule();
            match (kind, group.sequence.last_mut()) {
                (Kind::quantifier, Some(Regex::Group(_, quantifier)))
                    if previous == Kind::close =>
                {
                    *quantifier = Quantifier::of(token.as_str())
                }
                (Kind::quantifier, _) => {
                    let sign = token.as_str();
                    return Err(place
                        .error(&token, format!("in a regex, `{sign}` may only follow `)`"))
                        .help(format!(
                            "write `(a){sign}`, or `\\{sign}` for the character itself"
                        )));
                }
                (Kind::open, _) if outer.len() == self.max_depth => {
                    return Err(self.too_deep(&token, place));
                }
                (Kind::open, _) => {
                    group.end_run();
                    outer.push((std::mem::take(&mut group), token));
                }
                (Kind::close, _) => {
                    let (around, _) =
                        outer.pop().ok_or_else(|| place.error(&token, "`)` closes nothing"))?;
                    let inner = std::mem::replace(&mut group, around).end();
                    group.sequence.push(inner);
                }
                (Kind::bar, _) => group.end_alternative(),
                (Kind::colon, _) if group.lower.is_some() => {
                    return Err(second_colon(&token, written, place));
                }
                (Kind::colon, _) => group.lower = Some(Vec::new()),
                (Kind::class, _) => group.side().push(self.class(token, place)?),
                (Kind::stray, _) if token.as_str() == "[" => {
                    return Err(place.error(&token, "`[` is not closed"));
                }
                (Kind::stray, _) => return Err(stray(&token, place)),
                _ => {
                    let mut symbols = Vec::new();
                    self.split(&token, &mut symbols);
                    group.side().extend(symbols.into_iter().map(|symbol| vec![symbol]));
                }
            }
            previous = kind;
        }
        match outer.pop() {
            Some((_, open)) => Err(place.error(&open, "`(` is not closed")),
            None => Ok(group.end()),
        }
    }

    /// An empty class is the empty string.
    fn class(&mut self, node: Node<'_>, place: Place) -> Result<Vec<Sym>, Diagnostic> {
        let (mut members, mut parts) = (Vec::new(), node.clone().into_inner().peekable());
        while let Some(part) = parts.next() {
            let end = parts.next_if(|_| part.as_rule() == Kind::dash && !members.is_empty());
            let count = members.len();
            self.split(end.as_ref().unwrap_or(&part), &mut members);
            if end.is_none() {
                continue;
            }
            let [first, last] = [count - 1, count].map(|at| self.symbols.name(members[at]));
            let problem = match (first.parse::<char>(), last.parse::<char>()) {
                (Ok(from), Ok(to)) if from > to => "runs backwards",
                (Ok(from), Ok(to)) if (from..=to).count() > MAX_RANGE => "is too wide",
                (Ok(from), Ok(to)) => {
                    members.splice(
                        count..count,
                        (from..to).map(|letter| self.symbols.intern_char(letter)),
                    );
                    continue;
                }
                _ => "must be between single characters",
            };
            return Err(place
                .error(&node, format!("the range `{first}-{last}` {problem}"))
                .help("write `\\-` for the character itself"));
        }
        members.extend(members.is_empty().then_some(Sym::EPSILON));
        Ok(members)
    }
}
