//! The lexicons that a grammar draws on, each with the steps before and after it.

use std::rc::Rc;

use super::lexicon::{Entries, Names};
use super::links::{Kind, Link};
use super::strings::{acceptor, lightest_path, side_of};
use super::{Stop, Tracer};
use crate::compile::graph::{NetId, Op};
use crate::fst::{Arc, Budget, FlagMode, Fst, OperationError, Rows, Side, Sym};
use crate::twolevel::Rules;

const MAX_ROUTES: usize = 16;
/// What one operation may take in working back from a form. Past it, any string is thought possible.
const ORIGINS_BYTES: usize = 2 << 20;

#[derive(Clone)]
enum Later {
    Link(Link),
    EraseFlags,
}

#[derive(Clone, Default)]
pub(super) struct Surroundings {
    /// The strings that come in, if the analysis is known.
    pub(super) input: Option<Fst>,
    earlier: Vec<Link>,
    later: Vec<Later>,
    /// Whether some step was left out that could change or refuse a string.
    pub(super) is_approximate: bool,
}

pub(super) type Route = (Rc<Entries>, Surroundings);

impl Tracer<'_> {
    pub(super) fn names(&self) -> Names<'_> {
        Names { symbols: &self.cx.symbols, tags: &self.tags }
    }

    /// The node is a lexicon's.
    pub(super) fn entries(&mut self, link: &Link) -> Result<Option<Rc<Entries>>, Stop> {
        let Kind::Lexicon(lexicon) = &link.kind else { return Ok(None) };
        if !self.lexicons.contains_key(&link.node) {
            let operands = self.cx.graph.node(link.node).operands.clone().into_iter();
            let regexes = operands.map(|regex| self.cx.force(regex)).collect::<Result<_, _>>()?;
            let entries = Entries::new(lexicon.clone(), regexes, &self.cx.symbols);
            self.lexicons.insert(link.node, Rc::new(entries));
        }
        Ok(self.lexicons.get(&link.node).cloned())
    }

    /// Each lexicon that `input` reaches or, with no input, the first on each way through the grammar.
    pub(super) fn routes(&mut self, input: Option<&Fst>) -> Result<Vec<Route>, Stop> {
        let mut routes = Vec::new();
        let around = Surroundings { input: input.cloned(), ..Surroundings::default() };
        self.add_routes(self.root, around, 0, &mut routes)?;
        Ok(routes)
    }

    fn add_routes(
        &mut self,
        root: NetId,
        mut around: Surroundings,
        depth: usize,
        routes: &mut Vec<Route>,
    ) -> Result<(), Stop> {
        let (links, found_before) = (self.links(root, depth), routes.len());
        let may_hold_lexicon = |link: &Link| matches!(link.kind, Kind::Lexicon(_) | Kind::Blend(_));
        for (position, link) in links.iter().enumerate() {
            let mut inner = around.clone();
            inner.later.splice(..0, links[position + 1..].iter().cloned().map(Later::Link));
            if let Some(entries) = self.entries(link)? {
                inner.input = inner.input.map(|input| self.without_flags(&input)).transpose()?;
                routes.push((entries, inner));
            } else if let Kind::Blend(parts) = &link.kind {
                match self.cx.graph.node(link.node).op {
                    Op::EliminateFlags(None) => inner.later.insert(0, Later::EraseFlags),
                    Op::Union | Op::TwoSidedFlags | Op::PruneAlphabet | Op::Weigh(_) => {}
                    _ => inner.is_approximate = true,
                }
                for &part in parts {
                    if routes.len() < MAX_ROUTES {
                        self.add_routes(part, inner.clone(), depth + 1, routes)?;
                    }
                }
            }
            if !links[position + 1..].iter().any(may_hold_lexicon) {
                break;
            }
            match &around.input {
                Some(input) => {
                    let paths = self.paths_through(link, input)?;
                    around.input = Some(self.language(&paths, Side::Lower)?);
                }
                None if routes.len() > found_before => break,
                None => {}
            }
            if around.input.as_ref().is_some_and(Fst::is_empty) {
                break;
            }
            around.earlier.push(link.clone());
        }
        Ok(())
    }

    /// An analysis that reaches the lexicon as `upper`.
    pub(super) fn analysis_for(
        &mut self,
        around: &Surroundings,
        upper: &[Sym],
    ) -> Result<Option<String>, Stop> {
        let mut strings = self.without_flags(&acceptor(upper))?;
        for link in around.earlier.iter().rev() {
            let net = self.net_of(link)?;
            strings = self.language(&self.ending_in(&net, &strings)?, Side::Upper)?;
        }
        Ok(lightest_path(&strings, Fst::START).map(|path| self.text(&side_of(&path, Side::Upper))))
    }

    /// Every string that the later steps could turn into one of `wanted`, whatever their contexts say.
    pub(super) fn possible_origins(
        &mut self,
        around: &Surroundings,
        wanted: &Fst,
    ) -> Result<Fst, Stop> {
        let budget = Budget { bytes: ORIGINS_BYTES, ..self.cx.options.budget.clone() };
        let mut origins = wanted.clone();
        for later in around.later.iter().rev() {
            let Later::Link(link) = later else { continue };
            let loose = match &link.kind {
                Kind::TwoLevel(application) => feasible_pairs(&application.rules).into(),
                _ => self.loosened(link)?,
            };
            let before = loose
                .compose(&origins, FlagMode::InvisibleUnlessKnown, &budget)
                .and_then(|paths| paths.trim().unweighted().project(Side::Upper).minimize(&budget));
            match before {
                Err(OperationError::TooLarge { .. }) => return Ok(Fst::universal()),
                before => origins = self.without_flags(&before?)?,
            }
        }
        Ok(origins)
    }

    /// The `strings` that the later steps do turn into one of `wanted`.
    pub(super) fn leading_to(
        &mut self,
        around: &Surroundings,
        strings: &Fst,
        wanted: &Fst,
    ) -> Result<Fst, Stop> {
        let (mut strings, mut steps) = (self.language(strings, Side::Lower)?, Vec::new());
        for later in &around.later {
            let paths = match later {
                Later::Link(link) => self.paths_through(link, &strings)?,
                Later::EraseFlags => strings.rewritten(strings.alphabet().to_vec(), |arc, rows| {
                    rows.push(if arc.lower.is_flag() {
                        Arc { lower: Sym::EPSILON, ..arc }
                    } else {
                        arc
                    })
                }),
            };
            strings = self.language(&paths, Side::Lower)?;
            if matches!(later, Later::EraseFlags) {
                strings = self.without_flags(&strings)?;
            }
            steps.push(paths);
        }
        let mut needed = self.language(&self.ending_in(&strings, wanted)?, Side::Upper)?;
        for paths in steps.iter().rev() {
            needed = self.language(&self.ending_in(paths, &needed)?, Side::Upper)?;
        }
        Ok(needed)
    }
}

/// Any string of the pairs that two-level rules allow somewhere.
pub(super) fn feasible_pairs(rules: &Rules) -> Fst {
    let (mut rows, symbols) = (Rows::default(), rules.symbols());
    for &symbol in [Sym::EPSILON, Sym::IDENTITY].iter().chain(&symbols) {
        rules
            .surfaces(symbol)
            .into_iter()
            .for_each(|other| rows.push(Arc::new(symbol, other, Fst::START)));
    }
    rows.end_state(0.0);
    rows.finish(&symbols)
}
