//! Minimal subsets, for cores and for clauses.

/// Drops as many of `items` as `suffices` allows, trying the earlier ones first, and many at once
/// where it can. All of `items` must suffice. If more never hurts, no one of the rest can go.
pub fn minimal_subset<T: Clone, E>(
    items: &[T],
    mut suffices: impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    let mut kept: Vec<T> = Vec::new();
    let mut pending = Vec::from_iter(Some(0..items.len()).filter(|all| !all.is_empty()));
    while let Some(block) = pending.pop() {
        if suffices(&[&kept, &items[block.end..]].concat())? {
            continue;
        }
        if block.len() == 1 {
            kept.push(items[block.start].clone());
        } else {
            let middle = block.start + block.len() / 2;
            pending.extend([middle..block.end, block.start..middle]);
        }
    }
    Ok(kept)
}

/// The same, for a test that cannot fail.
pub fn shrink<T: Clone>(items: &[T], mut suffices: impl FnMut(&[T]) -> bool) -> Vec<T> {
    let Ok(kept) =
        minimal_subset(items, |subset| Ok::<_, std::convert::Infallible>(suffices(subset)));
    kept
}
