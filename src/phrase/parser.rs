//! A grammar of either kind, ready to parse.

use std::path::Path;

use rayon::prelude::*;

use super::ccg::Lexicon;
use super::cfg::Cfg;
use super::finite::{Goal, Machine};
use super::labelled::Labelled;
use super::parses::{Failure, Parses, Row, Shape, UnknownWord};
use super::tokens::{TagMatcher, Terminals, Token, Tokenizer};
use super::tree::Tree;
use crate::compile::{Context, Reported};
use crate::fst::{Budget, Net};
use crate::report::Error;
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, FileId};

/// The chart's time is cubic in the number of words, and the finite transducer's linear.
const CHART_LENGTH: usize = 500;
const FINITE_LENGTH: usize = 10_000;

/// The paper's bound: a category may be a root twice, and a third time only to be collapsed.
const EMBEDDING: usize = 1;

/// How to parse.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ParserOptions {
    starts: Vec<String>,
    finite: bool,
    max_length: Option<usize>,
}

impl ParserOptions {
    /// Adds a category that a sentence may have, in place of the grammar's own.
    pub fn start(mut self, category: impl Into<String>) -> Self {
        self.starts.push(category.into());
        self
    }

    /// Parses with the finite transducer rather than the chart, and gives partial analyses where that
    /// finds no tree.
    pub fn finite(self, finite: bool) -> Self {
        Self { finite, ..self }
    }

    /// Refuses sentences of more words. The default is 500, or 10,000 for the finite transducer.
    pub fn max_length(self, words: usize) -> Self {
        Self { max_length: Some(words), ..self }
    }
}

enum Engine {
    Chart(Cfg, Labelled),
    Categorial(Lexicon),
    Finite(Machine),
}

/// Parses sentences. [`Grammar::parser`](crate::Grammar::parser) makes one.
pub struct Parser {
    engine: Engine,
    analyzer: Option<TagMatcher>,
    max_length: usize,
    budget: Budget,
}

/// Langendoen and Langsam's finite transducer for the context-free grammar in `path`.
pub(crate) fn finite_net(cx: &mut Context, path: &Path) -> Result<Net, Reported> {
    let file = cx.read_text(path, None)?;
    let machine = read_machine(cx, file, &[])?;
    machine.net(&cx.options.budget).map_err(|cause| {
        let start = &machine.cfg.categories[machine.cfg.starts[0] as usize];
        let error = cause.at(start.span, &format!("the transducer for `{}`", start.name));
        cx.fail(error.note("parsing with `finite = true` follows it without building it"))
    })
}

fn stop_at_errors(cx: &Context) -> Result<(), Reported> {
    if cx.diagnostics.iter().any(Diagnostic::is_error) { Err(Reported) } else { Ok(()) }
}

fn read_cfg(
    cx: &mut Context,
    file: FileId,
    starts: &[String],
) -> Result<(Cfg, Labelled), Reported> {
    let mut cfg = Cfg::read(file, cx.sources.text(file), &mut cx.diagnostics);
    stop_at_errors(cx)?;
    let chosen = starts.iter().map(|name| cfg.defined(name)).collect::<Result<Vec<_>, _>>();
    let chosen = chosen.map_err(|error| cx.fail(error))?;
    // What only the grammar's own start reaches is no mistake when another is being tried.
    cfg.start_at([&cfg.starts[..], &chosen].concat());
    cx.diagnostics.extend(cfg.lint());
    if !chosen.is_empty() {
        cfg.start_at(chosen);
    }
    let labelled = cfg.binarize().map_err(|error| cx.fail(error))?;
    Ok((cfg, labelled))
}

fn read_machine(cx: &mut Context, file: FileId, starts: &[String]) -> Result<Machine, Reported> {
    let embedding = cx.options.embedding.unwrap_or(EMBEDDING);
    if embedding == 0 {
        let error = Diagnostic::unplaced("the depth of embedding must be at least 1");
        return Err(cx.fail(error.note("a collapse keeps a category's first and last recurrence")));
    }
    // Binarizing refuses the cycles that would leave the transducer with no best path.
    Ok(Machine::new(read_cfg(cx, file, starts)?.0, embedding))
}

impl Parser {
    /// Reads a `.ccg` file as a categorial lexicon, and any other as a context-free grammar.
    pub(crate) fn read(
        cx: &mut Context,
        path: &Path,
        options: &ParserOptions,
    ) -> Result<Self, Reported> {
        let file = cx.read_text(path, None)?;
        let ParserOptions { starts, finite, max_length } = options;
        let is_lexicon = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ccg"));
        let engine = match (is_lexicon, finite) {
            (true, true) => {
                return Err(
                    cx.fail(Diagnostic::unplaced("the finite transducer needs a .cfg grammar"))
                );
            }
            (true, false) => {
                let text = cx.sources.text(file);
                Engine::Categorial(Lexicon::read(file, text, starts, &mut cx.diagnostics))
            }
            (false, true) => Engine::Finite(read_machine(cx, file, starts)?),
            (false, false) => {
                let (cfg, labelled) = read_cfg(cx, file, starts)?;
                Engine::Chart(cfg, labelled)
            }
        };
        stop_at_errors(cx)?;
        let max_length = max_length.unwrap_or(if *finite { FINITE_LENGTH } else { CHART_LENGTH });
        Ok(Self { engine, analyzer: None, max_length, budget: cx.options.budget.clone() })
    }

    /// The terminals, and whether the grammar has weights.
    fn outline(&self) -> (&Terminals, bool) {
        match &self.engine {
            Engine::Chart(cfg, _) | Engine::Finite(Machine { cfg, .. }) => {
                (&cfg.terminals, cfg.weighted)
            }
            Engine::Categorial(lexicon) => (&lexicon.terminals, false),
        }
    }

    /// Has each word analyzed, so that terminals such as `'+Noun+Sing'` match its tags.
    #[must_use]
    pub fn with_analyzer(self, analyzer: Analyzer) -> Self {
        Self { analyzer: Some(TagMatcher::new(self.outline().0, analyzer)), ..self }
    }

    /// The trees over a sentence's words.
    pub fn parse(&self, words: &[&str]) -> Result<Parses<'_>, Error> {
        self.check_length(words.len())?;
        let tokens =
            words.iter().map(|word| self.tokenizer().word(word)).collect::<Result<_, _>>()?;
        self.budget.run(|| self.parse_rows(&[tokens]))
    }

    /// The trees over the stems and tags of all of a word's analyses.
    pub fn parse_morphs(&self, word: &str) -> Result<Parses<'_>, Error> {
        let rows = self.tokenizer().morphs(word)?;
        rows.iter().try_for_each(|tokens| self.check_length(tokens.len()))?;
        self.budget.run(|| self.parse_rows(&rows))
    }

    /// For each sentence its best parse, or else the reason that it has none. Uses every thread.
    pub fn best_parses(&self, sentences: &[Vec<&str>]) -> Result<Vec<Result<Tree, Error>>, Error> {
        let best = |words: &Vec<&str>| {
            let mut parses = self.parse(words)?;
            match &parses.failure {
                Some(failure) => Err(Error::new(failure.to_string())),
                None => Ok(parses.next_best()?.expect("no failure means a parse").tree),
            }
        };
        self.budget.run(|| Ok(sentences.par_iter().map(best).collect()))
    }

    fn tokenizer(&self) -> Tokenizer<'_> {
        Tokenizer { terminals: self.outline().0, matcher: self.analyzer.as_ref() }
    }

    fn check_length(&self, length: usize) -> Result<(), Error> {
        if length <= self.max_length {
            return Ok(());
        }
        let text =
            format!("the sentence has {length} words, over the limit of {}", self.max_length);
        Err(Error::new(text).with_help("split it, or raise the limit with `max-length = N`"))
    }

    /// `rows` are the ways to split one input into tokens: at least one.
    fn parse_rows(&self, rows: &[Vec<Token>]) -> Result<Parses<'_>, Error> {
        let budget = &self.budget;
        let mut parses =
            Parses { rows: Vec::new(), weighted: self.outline().1, budget, failure: None };
        let is_known = |tokens: &&Vec<Token>| tokens.iter().all(|token| !token.matches.is_empty());
        let known: Vec<_> = rows.iter().filter(is_known).collect();
        if known.is_empty() {
            parses.failure = Some(self.unknown_words(rows));
            return Ok(parses);
        }
        if let Engine::Finite(machine) = &self.engine {
            for goal in [Goal::Sentence, Goal::Unjoinable, Goal::AnyPieces] {
                for tokens in &known {
                    let (runs, forest) = machine.runs(tokens, goal, budget)?;
                    if !forest.is_empty() {
                        parses.rows.push(Row::new(tokens, forest, Shape::Statements(runs)));
                    }
                }
                if !parses.rows.is_empty() {
                    break;
                }
                parses.failure = Some(Failure::Bounded(machine.embedding));
            }
            return Ok(parses);
        }
        let mut covers = Vec::new();
        for tokens in known {
            let labelled = match &self.engine {
                Engine::Categorial(lexicon) => lexicon.rules_for(tokens, budget)?,
                Engine::Chart(_, labelled) => labelled.clone(),
                Engine::Finite(_) => continue,
            };
            let forest = labelled.forest(tokens, budget)?;
            if forest.is_empty() {
                covers.push(labelled.pieces(&forest, tokens));
            } else {
                parses.rows.push(Row::new(tokens, forest, Shape::Nodes(labelled)));
            }
        }
        if parses.rows.is_empty() {
            parses.failure = covers.into_iter().min_by_key(Vec::len).map(Failure::Pieces);
        }
        Ok(parses)
    }

    /// Those of the row that has the fewest.
    fn unknown_words(&self, rows: &[Vec<Token>]) -> Failure {
        let unknown = rows.iter().map(|row| row.iter().filter(|token| token.matches.is_empty()));
        let mut words: Vec<UnknownWord> = Vec::new();
        for token in unknown.min_by_key(|tokens| tokens.clone().count()).into_iter().flatten() {
            if words.iter().all(|word| word.text != token.text) {
                // Each guess is a search through all the terminals.
                let nearest = (words.len() < 5).then(|| self.outline().0.nearest(&token.text));
                let (text, analyses) = (token.text.clone(), token.analyses.clone());
                words.push(UnknownWord {
                    text,
                    is_morph: token.is_morph,
                    analyses,
                    nearest: nearest.flatten().map(Into::into),
                });
            }
        }
        Failure::Unknown(words)
    }
}
