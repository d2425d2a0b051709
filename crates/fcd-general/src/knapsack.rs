//! The fractional knapsack over vertices: how far a limited size can move a lead, connectivity aside.
//!
//! The greedy rule: one sort in O(n log n) time, and then O(n) for each question.

use fcd_core::Graph;

struct Item {
    place: usize,
    worth: u64,
    size: u64,
}

/// The vertices of positive worth, by descending worth per size.
pub(crate) struct Knapsack(Vec<Item>);

impl Knapsack {
    /// The most that it takes per vertex.
    pub(crate) const ITEM_BYTES: usize = size_of::<Item>();

    /// A vertex is worth its counts, each times what `worth` says of the colour (−1, 0 or 1). Vertices
    /// are then known by their place in `vertices`.
    pub(crate) fn new(
        graph: &Graph,
        vertices: impl Iterator<Item = usize>,
        worth: impl Fn(usize) -> i64,
    ) -> Knapsack {
        let item = |(place, v): (usize, usize)| {
            let worth: i64 =
                graph.counts(v).map(|(color, count)| worth(color) * count as i64).sum();
            (worth > 0).then(|| Item { place, worth: worth as u64, size: graph.size(v) })
        };
        let mut items: Vec<Item> = vertices.enumerate().filter_map(item).collect();
        let cross = |a: &Item, b: &Item| u128::from(a.worth) * u128::from(b.size);
        items.sort_by(|a, b| cross(b, a).cmp(&cross(a, b)));
        Knapsack(items)
    }

    /// No set of `allowed` vertices with total size at most `room` is worth more.
    #[inline]
    pub(crate) fn most(&self, room: u64, allowed: impl Fn(usize) -> bool) -> u64 {
        let mut total = 0;
        let mut left = room;
        for item in self.0.iter().filter(|item| allowed(item.place) && item.size <= room) {
            if item.size > left {
                return total
                    + (u128::from(item.worth) * u128::from(left) / u128::from(item.size)) as u64;
            }
            total += item.worth;
            left -= item.size;
        }
        total
    }
}
