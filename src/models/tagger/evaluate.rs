//! Cross-validation.

use super::{Model, Sentence, Tagger};
use crate::fst::Budget;
use crate::source::Error;

/// Tokens tagged rightly, of all tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Accuracy {
    pub(crate) right: usize,
    pub(crate) tokens: usize,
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
        let model = Model::learn(&others, budget)?;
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
