//! Random grammars and sentences, against slow reference code.

mod categorial;
mod chart;
mod finite;

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;

use super::{Parse, Parser, ParserOptions, Parses};
use crate::compile::{Context, Options};
use crate::files::{Disk, Overlay};

/// Capitals are categories, and small letters words. `S` is the start.
struct Rules(Vec<(char, Vec<char>, f64)>);

impl Rules {
    /// Each category's weights sum to less than 0.9, so sums over cycles converge briskly.
    fn random(rng: &mut Rng, lengths: &[usize]) -> Self {
        let mut rules: Vec<(char, Vec<char>, f64)> = Vec::new();
        for parent in ['S', 'A', 'B'] {
            rules.push((parent, vec![rng.choice(['a', 'b']).unwrap()], 0.2));
            for _ in 0..rng.usize(1..=3) {
                let length = *rng.choice(lengths).unwrap();
                let symbols = ['S', 'S', 'A', 'A', 'B', 'B', 'a', 'b'];
                let children: Vec<char> =
                    (0..length).map(|_| rng.choice(symbols).unwrap()).collect();
                if rules.iter().all(|rule| (rule.0, &rule.1) != (parent, &children)) {
                    rules.push((parent, children, f64::from(rng.u8(1..=22)) / 100.0));
                }
            }
        }
        Self(rules)
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (parent, children, weight) in &self.0 {
            let spell =
                |c: &char| if c.is_uppercase() { format!(" {c}") } else { format!(" '{c}'") };
            let side: String = children.iter().map(spell).collect();
            writeln!(text, "{parent} ->{side} [{weight}]").unwrap();
        }
        text
    }

    /// At most `most` words: where a few tries find one, a sentence of the grammar.
    fn sentence(&self, rng: &mut Rng, most: usize) -> Vec<char> {
        for _ in 0..rng.usize(..8) {
            let mut form = vec!['S'];
            for _ in 0..4 * most {
                let Some(at) = form.iter().position(|c| c.is_uppercase()) else { break };
                let rules: Vec<_> = self.0.iter().filter(|rule| rule.0 == form[at]).collect();
                form.splice(at..=at, rng.choice(rules).unwrap().1.clone());
            }
            if (2..=most).contains(&form.len()) && form.iter().all(|c| c.is_lowercase()) {
                return form;
            }
        }
        (0..rng.usize(..=most)).map(|_| rng.choice(['a', 'b']).unwrap()).collect()
    }
}

fn parser(name: &str, text: &str, embedding: Option<usize>) -> Parser {
    let mut cx = Context::new(
        Options { embedding, ..Options::default() },
        std::sync::Arc::new(Overlay::new(Disk::default()).with(name, text)),
    );
    let settings = ParserOptions::default().finite(embedding.is_some());
    let parser = Parser::read(&mut cx, Path::new(name), &settings);
    cx.conclude(parser).unwrap().0
}

fn parse<'a>(parser: &'a Parser, words: &[impl ToString]) -> Parses<'a> {
    let words: Vec<String> = words.iter().map(ToString::to_string).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    parser.parse(&words).unwrap()
}

/// The best `most` whole parses.
fn list(mut parses: Parses<'_>, most: usize) -> Vec<Parse> {
    let most = if parses.failure.is_some() { 0 } else { most };
    std::iter::from_fn(|| parses.next_best().unwrap()).take(most).collect()
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.max(b)
}
