//! Keeping the paths of a net whose text matches a Perl-style pattern.
//!
//! The pattern is run along the net and not on a finished listing, so a pattern that matches
//! little or nothing is answered at once even where the words are endless.

use hashbrown::{HashMap, HashSet};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use crate::algorithms::id_type;
use crate::fst::{
    Arc, Budget, Fst, Interner, NOT_FINAL, OperationError, Rows, Side, SliceInterner, Sym, Symbols,
};
use crate::report::Error;

id_type! {
    NodeId
}

/// A node of Thompson's automaton.
enum Node {
    Match,
    /// A position in [`Pattern::classes`], and where a letter of that class leads.
    Letter(usize, NodeId),
    Look(Look, NodeId),
    Fork(Vec<NodeId>),
}

/// A Perl-style regular expression over the text of words.
pub struct Pattern {
    nodes: Vec<Node>,
    classes: Vec<ClassUnicode>,
    start: NodeId,
}

const MATCH: NodeId = NodeId::new(0);
const MAX_NODES: usize = 20_000;

impl Pattern {
    /// As in grep, the pattern may match anywhere in a word unless it has `^` or `$`.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |why: String| Error::new(format!("cannot read the pattern `{text}`: {why}"));
        let tree = regex_syntax::parse(text).map_err(|cause| {
            let error = refuse(match &cause {
                regex_syntax::Error::Parse(cause) => {
                    format!("{}, at column {}", cause.kind(), cause.span().start.column)
                }
                regex_syntax::Error::Translate(cause) => {
                    format!("{}, at column {}", cause.kind(), cause.span().start.column)
                }
                other => other.to_string(),
            });
            error.with_help("a backslash makes a sign literal, as in `\\+Noun`")
        })?;
        let mut pattern = Self { nodes: vec![Node::Match], classes: Vec::new(), start: MATCH };
        let start = pattern.compile(&tree, MATCH);
        pattern.start = start.ok_or_else(|| refuse("it repeats too much".into()))?;
        Ok(pattern)
    }

    fn add(&mut self, node: Node) -> Option<NodeId> {
        self.nodes.push(node);
        (self.nodes.len() <= MAX_NODES).then_some(NodeId::new(self.nodes.len() - 1))
    }

    fn letter(&mut self, class: ClassUnicode, next: NodeId) -> Option<NodeId> {
        if self.classes.last() != Some(&class) {
            self.classes.push(class);
        }
        self.add(Node::Letter(self.classes.len() - 1, next))
    }

    /// The node that matches `tree` and goes on to `next`. The parser has limited the tree's depth.
    fn compile(&mut self, tree: &Hir, mut next: NodeId) -> Option<NodeId> {
        match tree.kind() {
            HirKind::Empty => self.add(Node::Fork(vec![next])),
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().rev().try_fold(next, |next, letter| {
                    self.letter(ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]), next)
                })
            }
            HirKind::Class(Class::Unicode(class)) => self.letter(class.clone(), next),
            HirKind::Class(Class::Bytes(class)) => self.letter(class.to_unicode_class()?, next),
            HirKind::Look(look) => self.add(Node::Look(*look, next)),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.compile(choice, next));
                let fork = Node::Fork(starts.collect::<Option<_>>()?);
                self.add(fork)
            }
            HirKind::Repetition(repetition) => {
                let exit = next;
                if let Some(most) = repetition.max {
                    for _ in repetition.min..most {
                        let again = self.compile(&repetition.sub, next)?;
                        next = self.add(Node::Fork(vec![again, exit]))?;
                    }
                } else {
                    next = self.add(Node::Fork(Vec::new()))?;
                    let again = self.compile(&repetition.sub, next)?;
                    self.nodes[next] = Node::Fork(vec![again, exit]);
                }
                (0..repetition.min).try_fold(next, |next, _| self.compile(&repetition.sub, next))
            }
        }
    }

    /// The paths of `fst` whose text on `side` matches, trimmed. Flags have no text, and a wildcard
    /// has the text `?`. Linear in the product of the net and the pattern's deterministic form.
    pub(crate) fn restrict(
        &self,
        fst: &Fst,
        side: Side,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Fst, OperationError> {
        let mut matcher = Matcher::new(self);
        let mut moves: HashMap<(Progress, Sym), Progress> = HashMap::new();
        let mut states = Interner::starting_with((Fst::START, Progress::START));
        let mut rows = Rows::default();
        while let Some((state, progress)) = states.get(rows.state_count()) {
            budget
                .check(rows.bytes() + states.bytes() + matcher.sets.bytes() + 24 * moves.len())?;
            for arc in fst.arcs(state) {
                let symbol = arc.on(side);
                let next = *moves.entry((progress, symbol)).or_insert_with(|| {
                    let text = match symbol {
                        _ if symbol.is_flag() => "",
                        _ if symbol.is_wildcard() => "?",
                        _ => symbols.name(symbol),
                    };
                    text.chars().fold(progress, |at, letter| matcher.step(at, Some(letter)))
                });
                rows.push(Arc { target: states.intern((arc.target, next)), ..*arc });
            }
            let ends = fst.is_final(state) && matcher.step(progress, None) == Progress::Matched;
            rows.end_state(if ends { fst.final_weight(state) } else { NOT_FINAL });
        }
        Ok(rows.finish(fst.alphabet()).trim())
    }
}

/// As much of a neighbouring letter as `^`, `$` and `\b` can see.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Neighbour {
    Edge,
    Other,
    WordLetter,
    AsciiWordLetter,
}

impl Neighbour {
    fn of(letter: Option<char>) -> Self {
        match letter {
            None => Self::Edge,
            Some(letter) if !regex_syntax::is_word_character(letter) => Self::Other,
            Some(letter) if letter.is_ascii() => Self::AsciiWordLetter,
            Some(_) => Self::WordLetter,
        }
    }
}

fn holds(look: Look, before: Neighbour, after: Neighbour) -> bool {
    use Look::*;
    let is_ascii = regex_syntax::hir::LookSet::singleton(look).contains_word_ascii();
    let least = if is_ascii { Neighbour::AsciiWordLetter } else { Neighbour::WordLetter };
    let (left, right) = (before >= least, after >= least);
    match look {
        Start | StartLF | StartCRLF => before == Neighbour::Edge,
        End | EndLF | EndCRLF => after == Neighbour::Edge,
        WordAscii | WordUnicode => left != right,
        WordAsciiNegate | WordUnicodeNegate => left == right,
        WordStartAscii | WordStartUnicode => !left && right,
        WordEndAscii | WordEndUnicode => left && !right,
        WordStartHalfAscii | WordStartHalfUnicode => !left,
        WordEndHalfAscii | WordEndHalfUnicode => !right,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Matched,
    /// The last letter, and the number of the set of nodes that matches under way have reached.
    Seeking(Neighbour, u32),
}

impl Progress {
    const START: Self = Self::Seeking(Neighbour::Edge, 0);
}

struct Matcher<'a> {
    pattern: &'a Pattern,
    sets: SliceInterner<NodeId>,
}

impl<'a> Matcher<'a> {
    fn new(pattern: &'a Pattern) -> Self {
        let mut sets = SliceInterner::default();
        sets.intern(&[]);
        Self { pattern, sets }
    }

    /// `None` is the end of the word.
    fn step(&mut self, progress: Progress, letter: Option<char>) -> Progress {
        let Progress::Seeking(before, set) = progress else { return progress };
        let after = Neighbour::of(letter);
        let mut pending = [self.sets.get(set), &[self.pattern.start]].concat();
        let (mut seen, mut reached) = (HashSet::new(), Vec::new());
        while let Some(node) = pending.pop() {
            match &self.pattern.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Match => return Progress::Matched,
                Node::Fork(choices) => pending.extend(choices),
                Node::Look(look, next) => {
                    pending.extend(holds(*look, before, after).then_some(next))
                }
                Node::Letter(class, next) => {
                    let fits = |letter| contains(&self.pattern.classes[*class], letter);
                    reached.extend(letter.is_some_and(fits).then_some(*next));
                }
            }
        }
        reached.sort_unstable();
        reached.dedup();
        Progress::Seeking(after, self.sets.intern(&reached))
    }
}

fn contains(class: &ClassUnicode, letter: char) -> bool {
    let position = class.ranges().partition_point(|range| range.end() < letter);
    class.ranges().get(position).is_some_and(|range| range.start() <= letter)
}
