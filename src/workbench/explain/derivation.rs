//! One path through the links, traced back from its end.

use super::alignment::Alignment;
use super::lexicon::{Lattice, Passed};
use super::links::{Fed, Kind, Link};
use super::strings::{Pair, acceptor, exactly, side_of, visible};
use super::{Stop, Tracer};
use crate::compile::graph::NetId;
use crate::fst::{Fst, Side, Sym};

pub(super) enum Stage {
    /// The entries passed, and the string that they give.
    Lexicon(Vec<Passed>, Vec<Sym>),
    TwoLevel(Alignment),
    /// Only a rule that changed something.
    Rule(Link, Vec<Sym>, Vec<Sym>),
}

impl Tracer<'_> {
    /// The steps from a string of `input` to one of `output`, if `root` has such a pair.
    pub(super) fn derive(
        &mut self,
        root: NetId,
        input: &Fst,
        output: &Fst,
        depth: usize,
    ) -> Result<Option<Vec<Stage>>, Stop> {
        let chain = self.feed(root, input, depth)?;
        self.trace_back(&chain, output, depth)
    }

    pub(super) fn trace_back(
        &mut self,
        chain: &[Fed],
        output: &Fst,
        depth: usize,
    ) -> Result<Option<Vec<Stage>>, Stop> {
        let mut steps = Vec::new();
        let mut wanted = output.clone();
        for fed in chain.iter().rev() {
            let Some(path) = self.best_path(&fed.paths, &wanted)? else { return Ok(None) };
            steps.extend(self.describe(&fed.link, &path, depth)?.into_iter().rev());
            wanted = exactly(&side_of(&path, Side::Upper), &fed.input);
        }
        steps.reverse();
        Ok(Some(steps))
    }

    fn describe(&mut self, link: &Link, path: &[Pair], depth: usize) -> Result<Vec<Stage>, Stop> {
        let [before, after] = Side::BOTH.map(|side| Vec::from_iter(visible(path, side)));
        match &link.kind {
            Kind::Lexicon(_) => {
                if let Some(entries) = self.entries(link)? {
                    let (upper, lower) = (acceptor(&before), acceptor(&after));
                    let lattice = Lattice::new(&entries, self.names(), [&upper, &lower]);
                    if let Some(path) =
                        lattice.paths(&Fst::universal(), self.input_side).into_iter().next()
                    {
                        return Ok(vec![Stage::Lexicon(path.passed, after)]);
                    }
                }
            }
            Kind::TwoLevel(application) => {
                return Ok(vec![Stage::TwoLevel(Alignment::accepted(
                    link.node,
                    &application.rules,
                    path,
                ))]);
            }
            Kind::Blend(parts) => {
                for &part in parts {
                    if let Some(steps) =
                        self.derive(part, &acceptor(&before), &acceptor(&after), depth + 1)?
                    {
                        return Ok(steps);
                    }
                }
            }
            Kind::Rule => {}
        }
        Ok(Vec::from_iter((before != after).then(|| Stage::Rule(link.clone(), before, after))))
    }
}
