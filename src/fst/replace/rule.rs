//! Replace rules as data. `N` is a net, or whatever stands for one.

use crate::fst::Side;

/// Rules that apply in parallel: the groups that `,,` separates.
#[derive(Clone, Debug)]
pub(crate) struct Replacement<N> {
    pub(crate) groups: Vec<RuleGroup<N>>,
    /// As in HFST, every pattern matches the empty string once at a position, dotted or not.
    pub(crate) inserts_once: bool,
    /// As in foma, a directed rule's matches compete only with that rule's own.
    pub(crate) competes_separately: bool,
}

/// Mappings that share their contexts.
#[derive(Clone, Debug)]
pub(crate) struct RuleGroup<N> {
    pub(crate) mappings: Vec<Mapping<N>>,
    /// Left and right. A side left blank is the empty string; no context at all means everywhere.
    pub(crate) contexts: Vec<(N, N)>,
    /// Where the left and the right context are read, for a rule that points right:
    /// `||` is upper and upper, `//` lower and upper, `\\` upper and lower, `\/` lower and lower.
    pub(crate) sides: (Side, Side),
}

#[derive(Clone, Debug)]
pub(crate) struct Mapping<N> {
    /// What is looked for: the left of `->` and `<->`, the right of `<-`.
    pub(crate) pattern: N,
    pub(crate) output: Output<N>,
    pub(crate) direction: Direction,
    pub(crate) strategy: Strategy,
    /// The arrow is in parentheses.
    pub(crate) optional: bool,
    /// The pattern is in `[. .]`: it matches the empty string once at each position.
    pub(crate) dotted: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Output<N> {
    Language(N),
    /// `before ... after`
    Markup(N, N),
    /// foma's `a:b ->`, where the pattern is a transducer that gives its own output.
    Pattern,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// `->`
    Down,
    /// `<-`
    Up,
    /// `<->`
    Both,
}

/// How overlapping matches compete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// `->`: every factorisation.
    Every,
    /// `@->`
    LeftLongest,
    /// `@>`
    LeftShortest,
    /// `->@`
    RightLongest,
    /// `>@`
    RightShortest,
}

impl<N> Replacement<N> {
    pub(crate) fn new(groups: Vec<RuleGroup<N>>) -> Self {
        Self { groups, inserts_once: false, competes_separately: false }
    }

    pub(crate) fn mappings(&self) -> impl Iterator<Item = &Mapping<N>> {
        self.groups.iter().flat_map(|group| &group.mappings)
    }

    /// The same rules over whatever `net` gives for each operand.
    pub(crate) fn map<M>(&self, net: impl Fn(&N) -> M) -> Replacement<M> {
        let mapping = |mapping: &Mapping<N>| Mapping {
            pattern: net(&mapping.pattern),
            output: match &mapping.output {
                Output::Language(output) => Output::Language(net(output)),
                Output::Markup(before, after) => Output::Markup(net(before), net(after)),
                Output::Pattern => Output::Pattern,
            },
            direction: mapping.direction,
            strategy: mapping.strategy,
            optional: mapping.optional,
            dotted: mapping.dotted,
        };
        let group = |group: &RuleGroup<N>| RuleGroup {
            mappings: group.mappings.iter().map(mapping).collect(),
            contexts: group.contexts.iter().map(|(left, right)| (net(left), net(right))).collect(),
            sides: group.sides,
        };
        let Self { inserts_once, competes_separately, .. } = *self;
        Replacement {
            groups: self.groups.iter().map(group).collect(),
            inserts_once,
            competes_separately,
        }
    }
}
