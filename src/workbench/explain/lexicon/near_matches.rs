//! Approximate matching of an entry against the beginning of a string.

/// Each prefix of `text` that is at most `max` edits from `pattern`, as its length and the distance.
///
/// Levenshtein's recurrence in Ukkonen's band (1985), given up once a whole row is over `max`. Most
/// patterns fail within a few rows. `row` is scratch space.
pub(super) fn near_prefixes<T: PartialEq>(
    pattern: impl Iterator<Item = T>,
    text: &[T],
    max: usize,
    row: &mut Vec<usize>,
) -> Vec<(usize, usize)> {
    row.clear();
    row.extend(0..=max.min(text.len()));
    let mut first = 0;
    for (done, item) in pattern.enumerate() {
        if row.len() <= text.len() {
            row.push(max + 1);
        }
        let (mut diagonal, mut least) = (row[first], row[first] + 1);
        row[first] += 1;
        for column in first + 1..row.len() {
            let replaced = diagonal + usize::from(item != text[column - 1]);
            diagonal = row[column];
            row[column] = replaced.min(diagonal + 1).min(row[column - 1] + 1);
            least = least.min(row[column]);
        }
        if least > max {
            return Vec::new();
        }
        first = (done + 1).saturating_sub(max).min(row.len() - 1);
    }
    row.iter().copied().enumerate().skip(first).filter(|&(_, distance)| distance <= max).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_distance_to_each_prefix() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let [pattern, text] =
                [(); 2].map(|()| Vec::from_iter((0..random.usize(..8)).map(|_| random.u8(..3))));
            let max = random.usize(..3);
            let distance = |length| strsim::generic_levenshtein(&pattern, &text[..length].to_vec());
            let all = (0..=text.len()).map(|length| (length, distance(length)));
            let expected = Vec::from_iter(all.filter(|&(_, distance)| distance <= max));
            let found = super::near_prefixes(pattern.iter().copied(), &text, max, &mut Vec::new());
            assert_eq!(found, expected, "{pattern:?} {text:?} {max}");
        }
    }
}
