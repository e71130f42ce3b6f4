//! How the `Vec` of an array grows.

/// The most items that a count in the data can reserve room for.
const RESERVED: usize = 1024;
/// From this length on, an array is taken to go on to the end of the data.
const LONG: usize = 1024;
/// How many times its length an array may grow by at once.
const LEAP: usize = 32;

/// The bytes and the items that an array has room for at first.
const FIRST: (usize, usize) = (128, 8);

/// How many items to add room for in a full array, which may have `most`.
#[inline(never)]
fn step(size: usize, len: usize, most: usize) -> usize {
    let first = (FIRST.0 / size.max(1)).clamp(1, FIRST.1);
    len.max(first).min(most.saturating_sub(len)).max(1)
}

/// Makes room for one more item, in an array that may have `most`. A `Vec` by itself would start with
/// room for four, and most arrays of large items have one.
#[inline(always)]
pub(super) fn reserve_one<T>(items: &mut Vec<T>, most: usize) {
    if items.len() == items.capacity() {
        items.reserve_exact(step(size_of::<T>(), items.len(), most));
    }
}

/// Drops an item that was parsed and is not kept.
#[inline(always)]
pub(super) fn drop_after<T>(items: &mut Vec<T>, kept: usize) {
    #[cold]
    #[inline(never)]
    fn cut<T>(items: &mut Vec<T>, kept: usize) {
        items.truncate(kept);
    }
    if kept < items.len() {
        cut(items, kept);
    }
}

/// Room for the occurrences that must be there, in proportion to the data that is `left`.
#[inline(always)]
pub(super) fn for_certain<T>(certain: usize, left: usize) -> Vec<T> {
    if certain > 1 {
        Vec::with_capacity(certain.min(left).min(RESERVED))
    } else {
        Vec::new()
    }
}

/// Adds an item to a full array, which with it has `taken` so many bytes. A long array gets room for
/// all that the rest would hold, since moving it costs more than parsing simple records.
#[cold]
#[inline(never)]
pub(super) fn grown<T>(
    mut items: Vec<T>,
    item: T,
    most: usize,
    taken: usize,
    left: usize,
) -> Vec<T> {
    let far = leap(items.len(), taken, left).map(|more| more.min(most - items.len()));
    if far.is_none_or(|more| items.try_reserve_exact(more).is_err()) {
        items.reserve_exact(step(size_of::<T>(), items.len(), most));
    }
    items.push(item);
    items
}

#[inline]
fn leap(len: usize, taken: usize, left: usize) -> Option<usize> {
    if len < LONG {
        return None;
    }
    let expected = left.checked_div(taken / (len + 1))?;
    (expected / LEAP <= len).then(|| (expected + expected / 32).max(len / 2) + 1)
}

/// Gives back the room of an array that ended long before the data.
#[inline(always)]
pub(super) fn fitted<T>(items: Vec<T>) -> Vec<T> {
    if size_of::<T>() > 0 && items.len() > LONG && items.capacity() / 2 > items.len() {
        return items.into_boxed_slice().into_vec();
    }
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_array_leaps_and_only_so_far() {
        assert_eq!(leap(100, 1010, 10_000), None);
        assert_eq!(leap(2000, 20_010, 320_000), Some(33_001));
        assert_eq!(leap(2000, 20_010, 100_000_000), None);
        assert_eq!(leap(2000, 0, 320_000), None);
        assert_eq!(leap(2000, 20_010, 0), Some(1001));
    }

    #[test]
    fn an_array_that_ends_early_keeps_no_excess() {
        let items = grown(vec![0_u32; LONG], 0, usize::MAX, 4 * (LONG + 1), 100 * LONG);
        assert!(items.capacity() > 25 * LONG);
        let items = fitted(items);
        assert!(items.capacity() <= 2 * items.len());
    }
}
