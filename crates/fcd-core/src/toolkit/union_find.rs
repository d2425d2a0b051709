//! A union-find forest, as each element's parent.

/// The element that stands for the set of `v`.
#[inline]
pub fn leader(leaders: &mut [usize], mut v: usize) -> usize {
    while leaders[v] != v {
        leaders[v] = leaders[leaders[v]];
        v = leaders[v];
    }
    v
}

/// Merges two sets of a union-find forest. False if they were one already.
#[inline]
pub fn unite(leaders: &mut [usize], a: usize, b: usize) -> bool {
    let (a, b) = (leader(leaders, a), leader(leaders, b));
    leaders[a.max(b)] = a.min(b);
    a != b
}
