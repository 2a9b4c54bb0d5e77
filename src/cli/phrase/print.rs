//! A sentence's parses, in each output format.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::process::ExitCode;

use serde_json::json;

use crate::cli::{Outcome, Ui};
use morfa::Error;
use morfa::parsing::{Count, Failure, Parse, Parses, Picture, Real, Tree};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// One tree a line in Penn brackets, then a tab and its probability if it has one
    #[value(alias = "plain", alias = "human")]
    Penn,
    /// One object for each sentence, with its trees, their number and their total probability
    Json,
    /// One picture of all the trees
    Svg,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Best,
    Several(usize),
    All,
}

/// Where `--all` stops.
const MAX_TREES: usize = 100_000;
const MAX_ENDLESS_OR_DRAWN: usize = 100;

pub(super) struct Printer<'a> {
    format: Format,
    wanted: Wanted,
    counts: bool,
    ui: &'a Ui,
    out: BufWriter<StdoutLock<'static>>,
    picture: Picture,
    sentences: usize,
    refused: bool,
}

/// The number of parses, and their total probability if the grammar has any.
type Sums = (Count, Option<Real>);

/// A sentence that is ready to be listed.
struct Listing<'a> {
    parses: Parses<'a>,
    sums: Option<Sums>,
    most: usize,
    /// With `--all`, how many trees there are.
    available: Option<Count>,
}

fn abridged(sentence: &str) -> String {
    let shown = &sentence[..sentence.floor_char_boundary(100)];
    format!("`{shown}{}`", if shown.len() < sentence.len() { "…" } else { "" })
}

pub(super) fn no_parse(sentence: &str, reason: &dyn Display) -> String {
    format!("no parse for {}: {reason}", abridged(sentence))
}

impl<'a> Printer<'a> {
    pub(super) fn new(format: Format, wanted: Wanted, counts: bool, ui: &'a Ui) -> Self {
        let (out, picture) = (BufWriter::new(io::stdout().lock()), Picture::default());
        Self { format, wanted, counts, ui, out, picture, sentences: 0, refused: false }
    }

    /// A sentence that is refused keeps its place in the output, and does not stop the others.
    pub(super) fn print(
        &mut self,
        input: &str,
        parses: Result<Parses<'_>, Error>,
    ) -> io::Result<()> {
        if self.format == Format::Penn && self.wanted != Wanted::Best && self.sentences > 0 {
            writeln!(self.out)?;
        }
        self.sentences += 1;
        match parses.and_then(|parses| self.prepare(parses)) {
            Ok(listing) => self.list(input, listing)?,
            Err(error) => {
                self.refuse(&error);
                let reason = error.messages()[0].text();
                match self.format {
                    Format::Penn => self.hold_place()?,
                    Format::Json => {
                        writeln!(self.out, "{}", json!({"input": input, "error": reason}))?;
                    }
                    Format::Svg => self.picture.caption(&no_parse(input, &reason)),
                }
            }
        }
        self.out.flush()
    }

    fn prepare<'p>(&self, parses: Parses<'p>) -> Result<Listing<'p>, Error> {
        let summed = self.counts || self.format == Format::Json;
        let sums = summed.then(|| parses.count_and_total()).transpose()?;
        let available = match sums {
            _ if self.wanted != Wanted::All => None,
            Some((count, _)) if parses.failure.is_none() => Some(count),
            _ => Some(parses.available()?),
        };
        let few = self.format == Format::Svg || available.is_some_and(Count::is_infinite);
        let most = match self.wanted {
            Wanted::Best => 1,
            Wanted::Several(count) => count,
            Wanted::All if few => MAX_ENDLESS_OR_DRAWN,
            Wanted::All => MAX_TREES,
        };
        Ok(Listing { parses, sums, most, available })
    }

    fn list(&mut self, input: &str, mut listing: Listing<'_>) -> io::Result<()> {
        if let Some(failure) = listing.parses.failure.as_ref().filter(|_| !input.is_empty()) {
            self.ui.warn(no_parse(input, failure));
        }
        self.begin(input, &listing)?;
        let (mut listed, mut truncated) = (0, false);
        while listed < listing.most {
            match listing.parses.next_best() {
                Ok(Some(parse)) => self.tree(&parse, listed)?,
                Ok(None) => break,
                Err(error) => {
                    self.refuse(&error);
                    truncated = true;
                    break;
                }
            }
            listed += 1;
        }
        if let Some(available) = listing.available.filter(|count| count.exceeds(listed)) {
            truncated = true;
            self.out.flush()?;
            self.ui.warn(format!(
                "the list is truncated after {listed} trees, and {} has {}; `--best N` lists more",
                abridged(input),
                in_words(available),
            ));
        }
        match self.format {
            Format::Penn if listed == 0 => self.hold_place(),
            Format::Json => writeln!(self.out, "],\"truncated\":{truncated}}}"),
            _ => Ok(()),
        }
    }

    fn begin(&mut self, input: &str, listing: &Listing<'_>) -> io::Result<()> {
        let failure = listing.parses.failure.as_ref();
        match (self.format, listing.sums) {
            (Format::Json, Some((count, total))) => {
                write!(self.out, "{{\"input\":{},\"parses\":", json!(input))?;
                match count.is_infinite() {
                    true => write!(self.out, "\"{count}\",")?,
                    false => write!(self.out, "{count},")?,
                }
                let reason = failure.map(json_failure).unwrap_or_default();
                write!(self.out, "{}{reason}\"trees\":[", json_probability(total))?;
            }
            (Format::Penn, Some(sums)) => writeln!(self.out, "# {}", summary(sums))?,
            (Format::Svg, sums) => {
                let reason = failure.map(|failure| no_parse(input, failure));
                sums.map(summary).iter().chain(&reason).for_each(|line| self.picture.caption(line));
            }
            _ => {}
        }
        Ok(())
    }

    fn tree(&mut self, Parse { tree, probability, .. }: &Parse, index: usize) -> io::Result<()> {
        match (self.format, probability) {
            (Format::Penn, Some(probability)) => writeln!(self.out, "{tree}\t{probability}"),
            (Format::Penn, None) => writeln!(self.out, "{tree}"),
            (Format::Json, _) => {
                let comma = if index > 0 { "," } else { "" };
                let fields = json_probability(*probability);
                write!(self.out, "{comma}{{{fields}\"tree\":{}}}", tree.to_json())
            }
            (Format::Svg, _) => {
                if let Some(probability) = probability {
                    self.picture.caption(&format!("probability {probability}"));
                }
                self.picture.tree(tree);
                Ok(())
            }
        }
    }

    /// Where each sentence gets one line, a sentence with no tree gets an empty one.
    fn hold_place(&mut self) -> io::Result<()> {
        if self.wanted == Wanted::Best { writeln!(self.out) } else { Ok(()) }
    }

    fn refuse(&mut self, error: &Error) {
        self.refused = true;
        self.ui.report(error.messages());
    }

    pub(super) fn finish(mut self) -> Outcome {
        if self.format == Format::Svg {
            self.out.write_all(self.picture.finish().as_bytes())?;
        }
        self.out.flush()?;
        Ok(if self.refused { ExitCode::from(2) } else { ExitCode::SUCCESS })
    }
}

fn in_words(count: Count) -> String {
    if count.is_infinite() { "infinitely many".to_owned() } else { count.to_string() }
}

fn summary((count, total): Sums) -> String {
    let noun = if count.exceeds(0) && !count.exceeds(1) { "parse" } else { "parses" };
    let total = total.map(|total| format!(", total probability {total}")).unwrap_or_default();
    format!("{} {noun}{total}", in_words(count))
}

/// Fields, each with a comma after it. The logarithm serves readers whose numbers would underflow.
fn json_probability(probability: Option<Real>) -> String {
    match probability {
        None => String::new(),
        Some(value) if value == Real::INFINITE => {
            format!("\"probability\":\"{value}\",\"log_probability\":\"{value}\",")
        }
        Some(value) => {
            format!("\"probability\":{value},\"log_probability\":{},", json!(value.ln()))
        }
    }
}

/// A field, with a comma after it.
fn json_failure(failure: &Failure) -> String {
    match failure {
        Failure::Unknown(words) => {
            let words: Vec<_> = words.iter().map(|word| &word.text).collect();
            format!("\"unknown\":{},", json!(words))
        }
        Failure::Pieces(pieces) => {
            let pieces: Vec<_> = pieces.iter().map(Tree::to_json).collect();
            format!("\"constituents\":[{}],", pieces.join(","))
        }
        _ => "\"partial\":true,".to_owned(),
    }
}
