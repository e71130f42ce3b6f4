//! Inclusive ranges of integers, as `choiceBranchKeyRanges` and `repValueRanges` list them.

/// Reads pairs of bounds separated by whitespace.
pub fn parse_ranges(text: &str) -> Result<Vec<(i128, i128)>, String> {
    let bounds = text.split_ascii_whitespace().map(|word| {
        (word.parse()).map_err(|_| format!("`{word}` is not an integer of at most 128 bits"))
    });
    let bounds = bounds.collect::<Result<Vec<i128>, _>>()?;
    if bounds.is_empty() || bounds.len() % 2 == 1 {
        return Err("it must list pairs of a least and a greatest value".to_owned());
    }
    let pairs = bounds.chunks(2).map(|pair| match (pair[0], pair[1]) {
        (low, high) if low > high => Err(format!("the range from {low} to {high} is empty")),
        range => Ok(range),
    });
    pairs.collect()
}

/// Sorts ranges, and finds an integer in two of them, with the tag of the one that starts later.
pub fn find_overlap<T: Copy>(ranges: &mut [((i128, i128), T)]) -> Option<(i128, T)> {
    ranges.sort_by_key(|&(range, _)| range);
    let pair = ranges.windows(2).find(|pair| pair[1].0.0 <= pair[0].0.1)?;
    Some((pair[1].0.0, pair[1].1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_ascending_pairs() {
        assert_eq!(parse_ranges(" -1 4\n7 7"), Ok(vec![(-1, 4), (7, 7)]));
        for wrong in ["", "1", "1 2 3", "5 4", "1 x"] {
            assert!(parse_ranges(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn ranges_that_touch_overlap() {
        assert_eq!(find_overlap(&mut [((5, 9), 'a'), ((1, 4), 'b')]), None);
        assert_eq!(
            find_overlap(&mut [((5, 9), 'a'), ((1, 5), 'b')]),
            Some((5, 'a'))
        );
    }
}
