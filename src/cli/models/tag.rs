//! `morfa tag`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::input::answer_each;
use crate::cli::{CompileArgs, Outcome, Ui};
use crate::models::tagger::{Model, Tagger};
use crate::source::Error;

#[derive(clap::Args)]
pub(in crate::cli) struct Tag {
    /// What `morfa learn tagger` wrote. Standard input has one token a line, and a blank line after each sentence
    model: PathBuf,
    /// Consult this grammar, and add its analysis that fits the context as a third column
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    #[command(flatten)]
    compile: CompileArgs,
}

impl Tag {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        let model = Model::load(&self.model)?;
        let grammar = self.grammar.map(|path| self.compile.analyzer(&path, ui)).transpose()?;
        let mut tagger = Tagger::new(&model, grammar.as_ref(), &self.compile.options(ui)?.budget)?;
        let mut answer = |sentence: &str, out: &mut dyn Write| {
            let tokens: Vec<&str> = sentence.lines().collect();
            for (token, tagged) in tokens.iter().zip(tagger.tag(&tokens)) {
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
