//! Relating a grammar's analyses to a treebank's tags.
//!
//! The names of the grammar's classes give a first idea. Expectation maximization over the words
//! that both know then learns which tag goes with each class, and with each full string of tags.

use hashbrown::HashMap;

use super::classes::{class, prior, signature};
use super::guesser::{Guesser, normalize};
use crate::runtime::{Analyzer, Direction, LookupOptions, Searcher};
use crate::symbols::TagSet;

const ROUNDS: usize = 3;
/// A word with endless analyses is judged by its best.
const MAX_ANALYSES: usize = 200;
/// How many words the broader estimate counts for.
const BACKOFF: f32 = 2.0;
/// An analysis whose fit to a tag is this share of the best one's is as good.
const CLOSE_FIT: f32 = 0.3;

pub(super) struct Readings<'a> {
    tags: &'a TagSet,
    searcher: Searcher<'a>,
    links: Links<'a>,
}

/// Expected numbers of words, for each tag.
struct Links<'a> {
    tags: &'a [String],
    by_class: HashMap<String, Vec<f32>>,
    by_signature: HashMap<String, Vec<f32>>,
}

impl<'a> Links<'a> {
    fn new(tags: &'a [String]) -> Self {
        Self { tags, by_class: HashMap::new(), by_signature: HashMap::new() }
    }

    /// The probability of each tag, given an analysis with this signature.
    fn fit(&self, signature: &str) -> Vec<f32> {
        let mut shares = prior(class(signature), self.tags);
        normalize(&mut shares);
        let levels = [self.by_class.get(class(signature)), self.by_signature.get(signature)];
        for counts in levels.into_iter().flatten() {
            shares.iter_mut().zip(counts).for_each(|(share, count)| *share += count / BACKOFF);
            normalize(&mut shares);
        }
        shares
    }

    fn add(&mut self, signature: &str, tag: usize, count: f32) {
        let zeros = || vec![0.0; self.tags.len()];
        self.by_class.entry_ref(class(signature)).or_insert_with(zeros)[tag] += count;
        self.by_signature.entry_ref(signature).or_insert_with(zeros)[tag] += count;
    }
}

impl<'a> Readings<'a> {
    /// Looks up each of the model's words a few times.
    pub(super) fn new(grammar: &'a Analyzer, guesser: &'a Guesser) -> Self {
        let options = LookupOptions::default().ignore_case(true).limit(MAX_ANALYSES).cache(true);
        let mut searcher = grammar.searcher(Direction::Analyze, options);
        let tags = grammar.tags();
        let mut links = Links::new(&guesser.tags);
        for _ in 0..ROUNDS {
            let mut next = Links::new(&guesser.tags);
            for (word, &tag) in &guesser.usual {
                let signatures: Vec<_> = searcher
                    .look_up(word)
                    .outputs()
                    .map(|analysis| signature(analysis, tags))
                    .collect();
                let fit = |signature: &&str| links.fit(signature)[tag as usize];
                let mut shares: Vec<f32> = signatures.iter().map(fit).collect();
                normalize(&mut shares);
                for (signature, share) in signatures.iter().zip(shares) {
                    next.add(signature, tag as usize, share);
                }
            }
            links = next;
        }
        Self { tags, searcher, links }
    }

    /// The probability of each tag by the grammar alone, if it knows the word. Many analyses of one
    /// class count for no more than one.
    pub(super) fn tags_of(&mut self, word: &str) -> Option<Vec<f32>> {
        let results = self.searcher.look_up(word);
        let lightest = results.iter().next()?.weight;
        let mut shares = vec![0.0f32; self.links.tags.len()];
        for reading in results.iter() {
            let likelihood = (lightest - reading.weight).exp();
            for (share, fit) in
                shares.iter_mut().zip(self.links.fit(signature(reading.output, self.tags)))
            {
                *share = share.max(likelihood * fit);
            }
        }
        normalize(&mut shares);
        Some(shares)
    }

    /// Of the analyses that fit `tag`, the lightest; then the one whose tags were seen most.
    pub(super) fn choose(&mut self, word: &str, tag: usize) -> Option<String> {
        let results = self.searcher.look_up(word);
        let fit = |analysis| self.links.fit(signature(analysis, self.tags))[tag];
        let fits: Vec<f32> = results.outputs().map(fit).collect();
        let least = CLOSE_FIT * fits.iter().copied().fold(0.0, f32::max);
        let seen = |analysis| {
            self.links.by_signature.get(signature(analysis, self.tags)).map_or(0.0, |c| c[tag])
        };
        let fitting = results.iter().zip(fits).filter(|&(_, fit)| fit >= least);
        let (best, _) = fitting.min_by(|(a, _), (b, _)| {
            a.weight.total_cmp(&b.weight).then(seen(b.output).total_cmp(&seen(a.output)))
        })?;
        Some(best.output.to_owned())
    }
}
