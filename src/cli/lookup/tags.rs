//! Telling the lemmas of an analysis from its tags.

/// A lemma with its tags. A compound, or a word with a clitic, has several.
#[derive(Default)]
pub(super) struct Part<'a> {
    pub(super) lemma: String,
    pub(super) tags: Vec<&'a str>,
}

/// The length of the `<tag>` that `text` begins with, if it does.
pub(super) fn angled_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('<')?;
    let length =
        inside.find(|letter: char| matches!(letter, '<' | '>') || letter.is_whitespace())?;
    (length > 0 && inside[length..].starts_with('>')).then_some(length + 2)
}

/// Reads Apertium's `a<n>+b<v>` or Xerox's `a+N#b+V`. `prefixes` are the tags, such as `Neg+`, that
/// come before a lemma. An analysis in neither style is one lemma.
pub(super) fn split<'a>(analysis: &'a str, prefixes: &[String]) -> Vec<Part<'a>> {
    let is_angled =
        analysis.match_indices('<').any(|(at, _)| angled_length(&analysis[at..]).is_some());
    let (mut parts, mut part) = (Vec::new(), Part::default());
    let (mut rest, mut is_after_tag) = (analysis, false);
    while let Some(letter) = rest.chars().next() {
        let tag = match is_angled {
            true => angled_length(rest).map(|length| (&rest[1..length - 1], length)),
            false if part.lemma.is_empty() => prefix_tag(rest, prefixes),
            false => suffix_tag(rest),
        };
        if let Some((tag, length)) = tag {
            part.tags.push(tag);
            (rest, is_after_tag) = (&rest[length..], !part.lemma.is_empty());
            continue;
        }
        rest = &rest[letter.len_utf8()..];
        let joint = if is_angled { '+' } else { '#' };
        // Apertium's `take<vblex># out` goes on with the same lemma.
        if std::mem::take(&mut is_after_tag)
            && !rest.is_empty()
            && (letter == joint || letter != '#')
        {
            parts.push(std::mem::take(&mut part));
            if letter == joint {
                continue;
            }
        }
        part.lemma.push(letter);
    }
    parts.push(part);
    parts
}

fn prefix_tag<'a>(text: &'a str, prefixes: &[String]) -> Option<(&'a str, usize)> {
    let length = prefixes.iter().filter(|tag| text.starts_with(*tag)).map(String::len).max()?;
    Some((&text[..length - 1], length))
}

fn suffix_tag(text: &str) -> Option<(&str, usize)> {
    let tag = text.strip_prefix('+')?.split(['+', '#', ' ']).next()?;
    (!tag.is_empty()).then_some((tag, tag.len() + 1))
}
