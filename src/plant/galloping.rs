//! Galloping search, in tables that reach the year 9999, where nearly every question is about the first days.

/// The same as `items.partition_point(is_before)`, in time that grows with the answer's distance
/// past `near`.
#[inline]
pub(super) fn partition_point<T>(
    items: &[T],
    near: usize,
    is_before: impl Fn(&T) -> bool,
) -> usize {
    if !items.get(near).is_some_and(&is_before) {
        return items[..near].partition_point(is_before);
    }
    let (mut passed, mut step) = (near + 1, 1);
    while items.get(passed + step - 1).is_some_and(&is_before) {
        (passed, step) = (passed + step, 2 * step);
    }
    passed + items[passed..items.len().min(passed + step - 1)].partition_point(is_before)
}
