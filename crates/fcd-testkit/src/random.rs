//! Seeded instances that lean towards the edge cases.

use fcd_core::Rules;
use fcd_generate::{Family, Recipe};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg64Mcg;

use crate::Case;

/// An instance of up to `max_vertices` vertices: one to three components of one family, in any
/// vertex order, with unit or weighted vertices.
pub fn random_case(rng: &mut Pcg64Mcg, max_vertices: usize) -> Case {
    let family = *Family::ALL.choose(rng).expect("there are families");
    let components = *[1, 1, 1, 1, 2, 2, 3].choose(rng).expect("not empty");
    let mut n = 0;
    let mut edges = Vec::new();
    for _ in 0..components {
        if max_vertices - n < family.min_vertices() {
            break;
        }
        let range = family.min_vertices()..=max_vertices - n;
        let mut size = rng.random_range(range.clone());
        if components == 1 {
            size = size.max(rng.random_range(range));
        }
        let part = Recipe::new(family, size).with_seed(rng.random()).graph().expect("in range");
        edges.extend(part.edges().map(|(u, v)| (n + u, n + v)));
        n += size;
    }
    if n < max_vertices && rng.random_bool(0.05) {
        n += 1;
    }
    let mut names: Vec<usize> = (0..n).collect();
    names.shuffle(rng);
    dress(n, edges, rng).relabelled(&names)
}

/// Every graph of up to six vertices, up to isomorphism and with repeats, each dressed at random.
pub(crate) fn on_all_small_graphs(rng: &mut Pcg64Mcg) -> impl Iterator<Item = Case> {
    let mut cases = Vec::new();
    for n in 0..=6 {
        let pairs: Vec<_> = (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
        for mask in 0..1_u32 << pairs.len() {
            let chosen =
                || (0..pairs.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| pairs[bit]);
            let degree = |v: usize| chosen().filter(|&(a, b)| a == v || b == v).count();
            // Every graph has a numbering by ascending degree.
            if (0..n).map(degree).is_sorted() {
                let outfits = if n <= 4 { 12 } else { 1 };
                cases.extend((0..outfits).map(|_| dress(n, chosen().collect(), rng)));
            }
        }
    }
    cases.into_iter()
}

fn dress(n: usize, edges: Vec<(usize, usize)>, rng: &mut Pcg64Mcg) -> Case {
    let colors = *[1, 2, 2, 2, 3, 3, 4, 6].choose(rng).expect("not empty");
    let used = if rng.random_bool(0.1) { rng.random_range(1..=colors) } else { colors };
    let weighting = rng.random_range(0..8);
    let heaviest = *[1, 2, 3, 3, 9, 9, 1000, 1 << 53].choose(rng).expect("not empty");
    let mut counts = vec![vec![0; colors]; n];
    let mut sizes = vec![1; n];
    for v in 0..n {
        let inner = edges.iter().filter(|&&(a, b)| a == v || b == v).count() > 1;
        let weighted = match weighting {
            0..4 => false,
            4 => inner,
            5 => rng.random_bool(0.3),
            _ => true,
        };
        if weighted {
            counts[v][..used].fill_with(|| rng.random_range(0..=heaviest));
            let sum = counts[v].iter().sum();
            let free = rng.random_range(0..=heaviest);
            sizes[v] = *[sum, sum, free, free, 1, 0].choose(rng).expect("not empty");
        } else {
            counts[v][rng.random_range(0..used)] = 1;
        }
    }
    let k = match rng.random_range(0..12) {
        0 => n.max(1),
        1 | 2 => rng.random_range(1..=n + 1),
        _ => rng.random_range(1..=(n / 2 + 1).min(6)),
    };
    let even = sizes.iter().sum::<u64>() / k as u64;
    let (below, above) = (rng.random_range(0..=even), even + rng.random_range(0..=even + 1));
    let (min_size, max_size) = match rng.random_range(0..8) {
        0 => (0, None),
        1 => (below, None),
        2 => (1, Some(above)),
        3 | 4 => (below, Some(above)),
        5 => (even - even / 5, Some(even + even / 5 + 1)),
        _ => (1, None),
    };
    let margin = rng.random_range(0..=3) * if rng.random_bool(0.3) { heaviest } else { 1 };
    let rules =
        Rules::new(k).with_min_size(min_size).with_max_size(max_size).with_max_margin(margin);
    Case::new(counts, sizes, edges, rules)
}
