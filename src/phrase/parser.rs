//! A grammar of either kind, ready to parse.

use std::path::Path;

use super::ccg::Lexicon;
use super::cfg::Cfg;
use super::finite::{Goal, Machine};
use super::labelled::Labelled;
use super::parses::{Failure, Parses, Row, Shape, UnknownWord};
use super::tokens::{Terminals, Token, Tokenizer};
use crate::compile::{Context, Options, Reported};
use crate::fst::{Budget, Net};
use crate::runtime::Analyzer;
use crate::source::{Diagnostic, Error, FileId, Message};

/// The chart's time is cubic in the number of words, and the finite transducer's linear.
const CHART_LENGTH: usize = 500;
const FINITE_LENGTH: usize = 10_000;

/// The paper's bound: a category may be a root twice, and a third time only to be collapsed.
const EMBEDDING: usize = 1;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    /// The categories that a sentence may have, in place of the grammar's own.
    pub(crate) starts: Vec<String>,
    /// Parses with the finite transducer rather than the chart.
    pub(crate) finite: bool,
    pub(crate) max_length: Option<usize>,
}

enum Engine {
    Chart(Cfg, Labelled),
    Categorial(Lexicon),
    Finite(Machine),
}

pub(crate) struct Parser {
    engine: Engine,
    max_length: usize,
    budget: Budget,
}

/// Langendoen and Langsam's finite transducer for the context-free grammar in `path`, and the
/// grammar's warnings.
pub(crate) fn finite_net(path: &Path, options: &Options) -> Result<(Net, Vec<Message>), Error> {
    let mut cx = Context::new(options.clone());
    let net = cx.read_text(path, None).and_then(|file| {
        let machine = read_machine(&mut cx, file, &[])?;
        machine.net(&options.budget).map_err(|refusal| {
            let start = &machine.cfg.categories[machine.cfg.starts[0] as usize];
            let error = refusal.at(start.span, &format!("the transducer for `{}`", start.name));
            cx.fail(error.note("`morfa parse --finite` follows it without building it"))
        })
    });
    cx.conclude(net)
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
        let error = Diagnostic::unplaced("`--embedding` must be at least 1");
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
        settings: &Settings,
    ) -> Result<Self, Reported> {
        let file = cx.read_text(path, None)?;
        let Settings { starts, finite, max_length } = settings;
        let is_lexicon = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ccg"));
        let engine = match (is_lexicon, finite) {
            (true, true) => {
                return Err(cx.fail(Diagnostic::unplaced("`--finite` needs a .cfg grammar")));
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
        Ok(Self { engine, max_length, budget: cx.options.budget.clone() })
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

    /// With an `analyzer`, terminals match its tags too.
    pub(crate) fn tokenizer<'a>(&'a self, analyzer: Option<&'a Analyzer>) -> Tokenizer<'a> {
        Tokenizer::new(self.outline().0, analyzer)
    }

    pub(crate) fn sentence(
        &self,
        tokenizer: &Tokenizer<'_>,
        words: &[&str],
    ) -> Result<Parses<'_>, Error> {
        self.check_length(words.len())?;
        let tokens = words.iter().map(|word| tokenizer.word(word)).collect::<Result<_, _>>()?;
        self.parse(&[tokens])
    }

    /// The trees over the morphs of all of a word's analyses.
    pub(crate) fn word(&self, tokenizer: &Tokenizer<'_>, word: &str) -> Result<Parses<'_>, Error> {
        let rows = tokenizer.morphs(word)?;
        rows.iter().try_for_each(|tokens| self.check_length(tokens.len()))?;
        self.parse(&rows)
    }

    fn check_length(&self, length: usize) -> Result<(), Error> {
        if length <= self.max_length {
            return Ok(());
        }
        let text =
            format!("the sentence has {length} words, over the limit of {}", self.max_length);
        Err(Error::new(text).with_help("split it, or raise the limit with `--max-length N`"))
    }

    /// `rows` are the ways to split one input into tokens: at least one.
    fn parse(&self, rows: &[Vec<Token>]) -> Result<Parses<'_>, Error> {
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
