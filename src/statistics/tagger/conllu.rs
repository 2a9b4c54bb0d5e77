//! The words and UPOS tags of CoNLL-U files.

use std::borrow::Cow;

use crate::report::Error;
use crate::statistics::Corpus;
use crate::statistics::splitter::composed;

pub(crate) struct Word<'a> {
    /// In NFC.
    pub(in crate::statistics) form: Cow<'a, str>,
    pub(in crate::statistics) tag: &'a str,
}

/// Never empty.
pub(crate) type Sentence<'a> = Vec<Word<'a>>;

const FORMAT: &str = "a CoNLL-U line has ten columns with tabs between them: \
    ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS and MISC";

/// At least one sentence. Multiword tokens (`1-2`) and empty nodes (`1.1`) are passed over.
pub(crate) fn read_treebank(corpus: &Corpus) -> Result<Vec<Sentence<'_>>, Error> {
    let (mut sentences, mut sentence) = (Vec::new(), Vec::new());
    for line in corpus.lines().filter(|line| !line.text.trim_start().starts_with('#')) {
        let parsed = (!line.text.is_empty()).then(|| parse(line.text)).transpose();
        let parsed = parsed.map_err(|problem| corpus.malformed(line, problem, FORMAT))?;
        // Where files were joined with no blank line, the numbers still show the break.
        if matches!(parsed, None | Some(Some((1, _)))) && !sentence.is_empty() {
            sentences.push(std::mem::take(&mut sentence));
        }
        sentence.extend(parsed.flatten().map(|(_, word)| word));
    }
    if sentences.is_empty() { Err(corpus.empty()) } else { Ok(sentences) }
}

fn parse(line: &str) -> Result<Option<(u32, Word<'_>)>, String> {
    let fields: Vec<&str> = line.split('\t').map(str::trim).collect();
    let [id, form, _, tag, _, _, _, _, _, _] = fields[..] else {
        let plural = if fields.len() == 1 { "" } else { "s" };
        return Err(format!("this line has {} column{plural} instead of 10", fields.len()));
    };
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    if id.split_once(['-', '.']).is_some_and(|(from, to)| is_number(from) && is_number(to)) {
        return Ok(None);
    }
    let number = id.parse().map_err(|_| format!("the ID `{id}` is not a number or a range"))?;
    if form.is_empty() {
        Err(format!("word {number} has an empty FORM"))
    } else if tag.is_empty() || tag == "_" {
        Err(format!("`{form}` has no UPOS tag"))
    } else if tag.contains([' ', '/']) || tag.starts_with('@') {
        Err(format!("`{tag}` cannot be a UPOS tag"))
    } else {
        Ok(Some((number, Word { form: composed(form), tag })))
    }
}
