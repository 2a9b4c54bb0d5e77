//! Pairing the equal symbols of an entry's two sides, as `hfst-lexc --alignStrings` does.

/// Past so many cells of the table, an entry stays paired from the left.
const MAX_CELLS: usize = 1 << 20;

/// Realigns `pairs` from `start` on along a longest common subsequence (Wagner and Fischer 1974), traced
/// from the end. Any other symbol faces `empty`, the lower side's first. Quadratic.
pub(super) fn align_equal_symbols<S: Copy + PartialEq>(
    pairs: &mut Vec<(S, S)>,
    start: usize,
    empty: S,
) {
    let side = |of: fn(&(S, S)) -> S| {
        Vec::from_iter(pairs[start..].iter().map(of).filter(|&symbol| symbol != empty))
    };
    let (upper, lower) = (side(|pair| pair.0), side(|pair| pair.1));
    let width = lower.len() + 1;
    if (upper.len() + 1) * width > MAX_CELLS {
        return;
    }
    let mut common = vec![0u16; (upper.len() + 1) * width];
    for (row, above) in upper.iter().enumerate() {
        for (column, below) in lower.iter().enumerate() {
            let corner = row * width + column;
            common[corner + width + 1] = match above == below {
                true => common[corner] + 1,
                false => common[corner + 1].max(common[corner + width]),
            };
        }
    }
    pairs.truncate(start);
    let (mut row, mut column) = (upper.len(), lower.len());
    while row + column > 0 {
        let is_match = row > 0 && column > 0 && upper[row - 1] == lower[column - 1];
        let takes_upper = is_match
            || row > 0 && common[(row - 1) * width + column] == common[row * width + column];
        let takes_lower = is_match || !takes_upper;
        (row, column) = (row - usize::from(takes_upper), column - usize::from(takes_lower));
        pairs.push((
            if takes_upper { upper[row] } else { empty },
            if takes_lower { lower[column] } else { empty },
        ));
    }
    pairs[start..].reverse();
}
