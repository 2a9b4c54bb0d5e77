//! `morfa tag`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use morfa::files::Disk;
use morfa::models::{Tagger, TaggerModel};
use morfa::{Budget, Error};
use serde_json::json;

use crate::cli::input::answer_each;
use crate::cli::output::ReportFormat;
use crate::cli::{CompileArgs, Outcome, Ui};

#[derive(clap::Args)]
pub(in crate::cli) struct Tag {
    /// What `morfa learn tagger` wrote. Standard input has one token a line, and a blank line after each sentence
    model: PathBuf,
    /// Consult this grammar, and add its analysis that fits the context as a third column
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// How to write each sentence
    #[arg(long, default_value = "plain")]
    format: ReportFormat,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Tag {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let model = TaggerModel::load(&Disk::default(), &self.model)?;
        let load = |path: PathBuf| ui.load(|| self.compile.open(Some(&path), ui)?.analyzer());
        let grammar = self.grammar.map(load).transpose()?.map(|loaded| loaded.value);
        let budget = self.compile.max_memory.into_iter().fold(ui.budget(), Budget::max_memory);
        let mut tagger = Tagger::new(&model, grammar.as_ref(), &budget)?;
        let mut answer = |sentence: &str, out: &mut dyn Write| {
            let tokens: Vec<&str> = sentence.lines().collect();
            let tagged = tokens.iter().zip(tagger.tag(&tokens));
            if self.format == ReportFormat::Json {
                let tokens = tagged.map(|(token, tagged)| json!({"token": token, "tag": tagged.tag, "analysis": tagged.analysis}));
                return writeln!(out, "{}", json!({"tokens": Vec::from_iter(tokens)}));
            }
            for (token, tagged) in tagged {
                write!(out, "{token}\t{}", tagged.tag)?;
                if grammar.is_some() {
                    write!(out, "\t{}", tagged.analysis.as_deref().unwrap_or("+?"))?;
                }
                writeln!(out)?;
            }
            writeln!(out)
        };
        let (mut sentence, mut number) = (String::new(), 0);
        answer_each(&[], ui, |line, out| {
            number += 1;
            if line.contains('\t') {
                let text = format!("line {number} of the input has a tab, and so is not one token");
                return Err(
                    Error::new(text).with_help("keep only the tokens' column, as `cut` does")
                );
            } else if line.is_empty() {
                answer(&sentence, out)?;
                sentence.clear();
            } else {
                sentence.extend([line, "\n"]);
            }
            Ok(())
        })?;
        if !sentence.is_empty() {
            let mut out = io::BufWriter::new(io::stdout().lock());
            answer(&sentence, &mut out)?;
            out.flush()?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
