//! `score`, `push`, `suggest`, `tag`, and learning weights, n-grams and taggers.

mod learn;
mod score;
mod suggest;
mod tag;

use super::{Outcome, Ui};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Suggest the words that a misspelt one may stand for
    #[command(after_help = "Example:\n  morfa suggest english recieve --transpose --limit 3")]
    Suggest(suggest::Suggest),
    /// Tag sentences with parts of speech, and choose among a grammar's analyses
    #[command(after_help = "Example:\n  \
        printf 'el\\ncanto\\n' | morfa tag spanish.tagger --grammar spanish")]
    Tag(tag::Tag),
    /// Give the best or summed weight of strings, or their best paths
    #[command(after_help = "Examples:\n  morfa score letters.morfa canto --semiring log\n  \
        morfa score ranked.morfa --total --best 10")]
    Score(score::Score),
    /// Move a net's weights towards its start
    #[command(after_help = "Example:\n  \
        morfa push ranked.morfa --semiring log --normalize -o stochastic.morfa")]
    Push(score::Push),
}

impl Command {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Suggest(command) => command.run(ui),
            Self::Tag(command) => command.run(ui),
            Self::Score(command) => command.run(ui),
            Self::Push(command) => command.run(ui),
        }
    }
}

/// Subcommands of `morfa learn`.
#[derive(clap::Subcommand)]
pub(super) enum Learn {
    /// Weight a grammar so that the likeliest analysis comes first
    #[command(after_help = "Example:\n  morfa learn weights english corpus.tsv -o ranked.morfa")]
    Weights(learn::Weights),
    /// Build an interpolated n-gram model of letters or words, as a weighted acceptor
    #[command(after_help = "Example:\n  morfa learn ngram --order 3 words.txt -o letters.morfa")]
    Ngram(learn::Ngram),
    /// Train a part-of-speech tagger on CoNLL-U treebanks
    #[command(after_help = "Example:\n  morfa learn tagger treebank.conllu -o spanish.tagger")]
    Tagger(learn::Tagger),
}

impl Learn {
    pub(super) fn run(self, ui: &Ui) -> Outcome {
        match self {
            Self::Weights(command) => command.run(ui),
            Self::Ngram(command) => command.run(ui),
            Self::Tagger(command) => command.run(ui),
        }
    }
}
