//! Cross-validation.

use super::{Sentence, Tagger, TaggerModel};
use crate::fst::Budget;
use crate::report::Error;

/// Tokens tagged rightly, of all tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The tokens that got the treebank's tag.
    pub right: usize,
    /// All that were tagged.
    pub tokens: usize,
}

/// Tags each of `folds` runs of sentences with a model of the others. Gives the accuracy on the
/// words that the model had seen, then on the unseen.
pub(crate) fn cross_validate(
    sentences: &[Sentence<'_>],
    folds: usize,
    budget: &Budget,
) -> Result<[Accuracy; 2], Error> {
    let count = sentences.len();
    if count < folds {
        return Err(Error::new(format!("{folds} folds need as many sentences, not {count}")));
    }
    let mut accuracies = [Accuracy::default(); 2];
    for fold in 0..folds {
        let held = fold * count / folds..(fold + 1) * count / folds;
        let others: Vec<_> = sentences[..held.start].iter().chain(&sentences[held.end..]).collect();
        let model = TaggerModel::learn(&others, budget)?;
        let mut tagger = Tagger::new(&model, None, budget)?;
        for sentence in &sentences[held] {
            let forms: Vec<&str> = sentence.iter().map(|word| &*word.form).collect();
            for (word, tagged) in sentence.iter().zip(tagger.tag(&forms)) {
                let is_unseen = !model.guesser.usual.contains_key(&*word.form);
                accuracies[usize::from(is_unseen)].right += usize::from(tagged.tag == word.tag);
                accuracies[usize::from(is_unseen)].tokens += 1;
            }
        }
    }
    Ok(accuracies)
}
