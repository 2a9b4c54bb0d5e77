//! Guessing which name was meant.

use crate::algorithms::IndirectSort;

/// The known name that `name` is most likely a slip for, if any is likely.
pub(crate) fn nearest_name<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let (length, lower) = (name.chars().count(), name.to_lowercase());
    let allowed = (length / 3).clamp(usize::from(length > 1), 3);
    known
        .into_iter()
        .filter(|&other| other != name && other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (other.to_lowercase(), other))
        .map(|(small, other)| (strsim::osa_distance(&lower, &small), small, other))
        .filter(|(distance, small, _)| *distance <= allowed && is_likely_slip(&lower, small))
        .map(|(distance, _, other)| (distance, other))
        .min()
        .map(|(_, other)| other)
}

/// For two names in lower case that are few edits apart. Short names, such as `+1` and `+M`, all
/// are, and so are the members of a series, such as `Noun1` and `Noun2`.
fn is_likely_slip(written: &str, meant: &str) -> bool {
    let kept = |name: &str, keep: fn(char) -> bool| -> Vec<char> {
        name.chars().filter(|&letter| keep(letter)).collect()
    };
    let [mut left, mut right] = [written, meant].map(|name| kept(name, char::is_alphanumeric));
    let is_numbered = |name: &str| name.contains(char::is_numeric);
    if left == right {
        return !left.is_empty();
    } else if is_numbered(written)
        && is_numbered(meant)
        && kept(written, char::is_alphabetic) == kept(meant, char::is_alphabetic)
    {
        return false;
    }
    let (longest, begin_alike) = (left.len().max(right.len()), left.first() == right.first());
    left.indirect_sort();
    right.indirect_sort();
    longest > 3 || (longest == 3 && begin_alike) || left == right
}

#[cfg(test)]
mod tests {
    use super::nearest_name;

    #[test]
    fn a_spelling_is_guessed_only_when_it_is_likely() {
        let likely =
            [("+PL", "+Pl"), ("+lP", "+Pl"), ("Pl", "+Pl"), ("Vov", "Vow"), ("Nuons", "Nouns")];
        for (written, meant) in likely {
            assert_eq!(nearest_name(written, [meant]), Some(meant));
        }
        let unlikely =
            [("+M", "+1"), ("+Du", "+Dv"), ("{A}", "{I}"), ("+Ill", "+All"), ("+Sg1", "+Sg3")];
        for (written, other) in unlikely {
            assert_eq!(nearest_name(written, [other]), None, "{written}");
        }
    }
}
