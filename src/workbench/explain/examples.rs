//! Words in which one entry or one rule has a part.
//!
//! The links before it are composed with those of its own paths that use the entry or change
//! something. That gives candidates, of which each is then traced as `explain` traces it.

use std::ops::Range;
use std::path::PathBuf;

use hashbrown::HashSet;

use super::derivation::Stage;
use super::links::{Kind, Link};
use super::strings::side_of;
use super::{Stop, Tracer};
use crate::algorithms::IndirectSort;
use crate::compile::graph::{NetId, Op};
use crate::fst::{Arc, Builder, Fst, Side, StateId, Sym};
use crate::lexicon::Lexicon;
use crate::report::Error;
use crate::runtime::Direction;
use crate::source::Span;
use crate::twolevel::{Application, Rules};
use crate::words::{self, Listing};

const MAX_EXAMPLES: usize = 6;
/// So many of the shortest words are listed, and the plainest of them traced.
const MAX_LISTED: usize = 2000;
const MAX_EXTRA_BYTES: usize = 60;
const MAX_TRACED: usize = 40;
/// An entry or a rule may serve at several places of a cascade.
const MAX_LINKS: usize = 3;

/// An entry or a rule whose words can be asked for.
#[derive(Clone, Debug)]
pub struct Subject {
    /// Canonical.
    pub(crate) path: PathBuf,
    /// Its statement's bytes.
    pub(crate) range: Range<usize>,
    /// The byte that was pointed at, which chooses among the rules of one statement.
    pub(crate) at: usize,
    /// For a script's statement, the name that it defines, which may be empty.
    pub(crate) name: Option<String>,
    /// For a stem, its lemma.
    pub(crate) lemma: Option<String>,
}

pub(crate) struct Example {
    pub(crate) analysis: String,
    pub(crate) form: String,
    /// For a rule, the strings before and after it.
    pub(crate) change: Option<[String; 2]>,
}

/// A subject, in each reading of its file.
struct Sought<'a> {
    statements: Vec<Span>,
    name: Option<&'a str>,
}

impl Sought<'_> {
    fn holds(&self, span: Span) -> bool {
        span.start < span.end && self.statements.iter().any(|statement| statement.contains(span))
    }

    /// Two-level rules that reject just the strings of pairs in which this rule has a part.
    fn forbidden_in(&self, Application { rules, .. }: &Application) -> Rules {
        rules.forbidding(
            rules.rules.iter().position(|rule| self.holds(rule.span)).unwrap_or_default(),
        )
    }
}

/// A link, and the node of all that precedes it.
type Placed = (Link, Option<NetId>);

impl Tracer<'_> {
    /// Costs up to a build of the cascade as far as the subject. It is `None` if that is no step of the
    /// cascade, and empty for a filter, which changes no word.
    pub(crate) fn examples(&mut self, subject: &Subject) -> Result<Option<Vec<Example>>, Error> {
        let (sources, Range { start, end }) = (&self.cx.sources, subject.range.clone());
        let files = sources
            .files()
            .filter(|&file| self.cx.files.canonical(sources.origin(file)) == subject.path);
        let statements = files.map(|file| Span::new(file, start, end)).collect();
        let sought = Sought { statements, name: subject.name.as_deref() };
        let node_count = self.cx.graph.len();
        let outcome = self.find_examples(&sought, subject.at);
        self.cx.graph.truncate(node_count);
        self.conclude(outcome, "find examples")
    }

    fn find_examples(
        &mut self,
        sought: &Sought<'_>,
        at: usize,
    ) -> Result<Option<Vec<Example>>, Stop> {
        let mut links = Vec::new();
        self.place_links(self.root, None, 0, sought, &mut HashSet::new(), &mut links);
        if links.is_empty() {
            return Ok(None);
        }
        links.indirect_sort_by_key(|(link, _)| {
            !self.cx.graph.node(link.node).span.range().contains(&at)
        });
        for (link, before) in links.into_iter().take(MAX_LINKS) {
            let (mut examples, mut lemmas) = (Vec::new(), HashSet::new());
            let candidates = self.candidates(&link, before, sought)?;
            // Each lemma has a turn before any has a second.
            let lemma = |analysis: &str| self.tags.split(analysis).parts().remove(0).lemma;
            let (first, again): (Vec<_>, Vec<_>) =
                candidates.into_iter().partition(|analysis| lemmas.insert(lemma(analysis)));
            for analysis in first.into_iter().chain(again).take(MAX_TRACED) {
                if examples.len() < MAX_EXAMPLES {
                    examples.extend(self.trace_example(analysis, link.node, sought)?);
                }
            }
            if !examples.is_empty() {
                return Ok(Some(examples));
            }
        }
        Ok(Some(Vec::new()))
    }

    fn is_sought(&self, link: &Link, sought: &Sought<'_>) -> bool {
        let is_named =
            |net| sought.name.is_some() && self.cx.graph.node(net).name.as_deref() == sought.name;
        match &link.kind {
            Kind::Lexicon(lexicon) => lexicon.entries.iter().any(|entry| sought.holds(entry.span)),
            Kind::TwoLevel(application) => {
                application.rules.rules.iter().any(|rule| sought.holds(rule.span))
            }
            Kind::Rule => {
                sought.holds(self.cx.graph.node(link.node).span)
                    || is_named(link.node)
                    || link.within.is_some_and(is_named)
            }
            Kind::Blend(_) => false,
        }
    }

    fn place_links(
        &mut self,
        root: NetId,
        mut before: Option<NetId>,
        depth: usize,
        sought: &Sought<'_>,
        seen: &mut HashSet<NetId>,
        found: &mut Vec<Placed>,
    ) {
        for link in self.links(root, depth) {
            if let Kind::Blend(parts) = &link.kind {
                for &part in parts {
                    if seen.insert(part) {
                        self.place_links(part, before, depth + 1, sought, seen, found);
                    }
                }
            } else if self.is_sought(&link, sought) {
                found.push((link.clone(), before));
            }
            let graph = &mut self.cx.graph;
            let span = graph.node(link.node).span;
            let own = if link.inverted {
                graph.add(Op::Invert, vec![link.node], span)
            } else {
                link.node
            };
            // The node of two-level rules includes what they apply to.
            before = Some(match before.filter(|_| !matches!(link.kind, Kind::TwoLevel(_))) {
                Some(before) => graph.add(Op::Compose(link.flags), vec![before, own], span),
                None => own,
            });
        }
    }

    /// Analyses, the plainest first.
    fn candidates(
        &mut self,
        link: &Link,
        before: Option<NetId>,
        sought: &Sought<'_>,
    ) -> Result<Vec<String>, Stop> {
        let before = before.map(|net| self.cx.force(net)).transpose()?;
        let paths = match (&link.kind, &before) {
            (Kind::Lexicon(lexicon), _) => self.paths_with_entry(link.node, lexicon, sought)?,
            (Kind::TwoLevel(application), Some(before)) => {
                self.paths_with_rule(application, before, sought)?
            }
            (Kind::TwoLevel(_), None) => return Ok(Vec::new()),
            _ => paths_with(&*self.net_of(link)?, |arc| {
                arc.upper != arc.lower || arc.upper == Sym::UNKNOWN
            }),
        };
        let budget = &self.cx.options.budget;
        let paths = match before {
            Some(before) => before.compose(&paths, link.flags, budget)?.trim(),
            None => paths,
        };
        let mut analyses = Vec::<String>::new();
        for word in
            words::shortest_first(&paths, &self.cx.symbols, Listing::UPPER, budget).take(MAX_LISTED)
        {
            let analysis = word?.upper;
            // A loop may give just one word of each length.
            if analyses.first().is_some_and(|first| analysis.len() > first.len() + MAX_EXTRA_BYTES)
            {
                break;
            }
            analyses.push(analysis);
        }
        // Compounds show no more than their last parts do.
        let parts = |analysis: &String| self.tags.split(analysis).parts().len();
        let fewest = analyses.iter().map(parts).min();
        analyses.retain(|analysis| Some(parts(analysis)) == fewest);
        // Plain words show more than numbers, abbreviations and names do.
        analyses.indirect_sort_by_key(|analysis| {
            let split = self.tags.split(analysis);
            let lemma = split.lemma();
            let is_plain = lemma.chars().count() > 2
                && lemma.chars().all(|c| c.is_alphabetic() && !c.is_uppercase());
            (!is_plain, split.tags().count(), lemma.chars().count())
        });
        Ok(analyses)
    }

    fn paths_with_entry(
        &mut self,
        node: NetId,
        lexicon: &Lexicon,
        sought: &Sought<'_>,
    ) -> Result<Fst, Stop> {
        let operands = self.cx.graph.node(node).operands.clone();
        let operands: Vec<Fst> = (operands.into_iter())
            .map(|operand| self.cx.force(operand).map(|net| net.unweighted().into_owned()))
            .collect::<Result<_, _>>()?;
        // A weight marks the entry's arcs.
        let mut marked = lexicon.clone();
        marked
            .entries
            .iter_mut()
            .for_each(|entry| entry.weight = f32::from(sought.holds(entry.span)));
        let net = marked.build(&Vec::from_iter(&operands), &self.cx.options.budget)?;
        Ok(paths_with(&net, |arc| arc.weight > 0.0))
    }

    fn paths_with_rule(
        &self,
        application: &Application,
        before: &Fst,
        sought: &Sought<'_>,
    ) -> Result<Fst, Stop> {
        let budget = &self.cx.options.budget;
        let stricter = Application {
            rules: sought.forbidden_in(application).into(),
            findings: Default::default(),
        };
        let lexical = self.language(before, Side::Lower)?;
        let (all, others) = rayon::join(
            || application.apply_unchecked(&lexical, budget),
            || stricter.apply_unchecked(&lexical, budget),
        );
        Ok(all?.subtract(&others?, budget)?.trim())
    }

    fn trace_example(
        &mut self,
        analysis: String,
        node: NetId,
        sought: &Sought<'_>,
    ) -> Result<Option<Example>, Stop> {
        const MAX_FORMS: usize = 4;
        for form in self.look_up(Direction::Generate, &analysis).into_iter().take(MAX_FORMS) {
            let [upper, lower] = self.ends(&analysis, &form);
            for stage in self.derive(self.root, &upper, &lower, 0)?.unwrap_or_default() {
                let change = match stage {
                    Stage::Lexicon(passed, _)
                        if passed.iter().any(|each| sought.holds(each.entry)) =>
                    {
                        None
                    }
                    Stage::Rule(link, before, after) if link.node == node => Some([before, after]),
                    // A candidate has the rule's pair in its context, and this form may be the one.
                    Stage::TwoLevel(alignment) if alignment.node == node => {
                        let Op::TwoLevel(application) = &self.cx.graph.node(node).op else {
                            continue;
                        };
                        if sought.forbidden_in(application).judge(&alignment.pairs).is_empty() {
                            continue;
                        }
                        Some(Side::BOTH.map(|side| side_of(&alignment.pairs, side)))
                    }
                    _ => continue,
                };
                let change = change.map(|strings| strings.map(|string| self.text(&string)));
                return Ok(Some(Example { analysis, form, change }));
            }
        }
        Ok(None)
    }
}

/// The paths that have a marked arc, without their weights: two copies of the net, between which
/// those arcs lead. Linear.
fn paths_with(fst: &Fst, is_marked: impl Fn(&Arc) -> bool) -> Fst {
    let mut builder = Builder::with_states(2 * fst.state_count());
    let later = |state: StateId| state.after(StateId::new(fst.state_count()));
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let target = if is_marked(arc) { later(arc.target) } else { arc.target };
            builder.add_arc(state, Arc::new(arc.upper, arc.lower, target));
            builder.add_arc(later(state), Arc::new(arc.upper, arc.lower, later(arc.target)));
        }
        if fst.is_final(state) {
            builder.set_final(later(state), 0.0);
        }
    }
    builder.finish(fst.alphabet()).trim()
}
