//! Drops the colours that can be neither first nor second in any district, such as a minor party.
//!
//! Every plan keeps its margin. With two colours left, the bound on leads is as sharp as it can be and
//! the search knows exactly what each district's lead must be.
//!
//! Two fractional knapsacks for each colour, of O(n log n) time each.

use std::borrow::Cow;
use std::cmp::Reverse;

use fcd_certify::Step;
use fcd_core::Instance;

use crate::knapsack::Knapsack;

/// Each colour costs two sorts of the vertices.
const MOST_COLORS: usize = 16;

/// Shares do change, so this is for an instance without criteria. The steps are for a certificate.
pub(crate) fn without_minor_colors(instance: &Instance) -> (Cow<'_, Instance>, Vec<Step>) {
    let graph = instance.graph();
    let totals = graph.color_totals();
    let vertices = 0..graph.vertex_count();
    let mixed = || vertices.clone().any(|v| graph.counts(v).len() > 1);
    if !(3..=MOST_COLORS).contains(&totals.len()) || !mixed() {
        return (Cow::Borrowed(instance), Vec::new());
    }
    let mut ranking: Vec<usize> = (0..totals.len()).collect();
    ranking.sort_by_key(|&color| Reverse(totals[color]));
    let outside = graph.total_size().saturating_sub(instance.rules().min_size());
    // The whole map's lead, less the most of it that can lie outside a district.
    let never_trails = |major: usize, minor: usize| {
        let worth = |color: usize| i64::from(color == major) - i64::from(color == minor);
        let elsewhere = Knapsack::new(graph, vertices.clone(), worth).most(outside, |_| true);
        totals[major] - totals[minor] >= elsewhere
    };
    let mut kept = vec![true; totals.len()];
    for &minor in &ranking[2..] {
        kept[minor] = !(never_trails(ranking[1], minor) && never_trails(ranking[0], minor));
    }
    if !kept.contains(&false) {
        return (Cow::Borrowed(instance), Vec::new());
    }
    let name = |color: usize| graph.color_name(color).to_owned();
    let drop =
        |color| Step::DropColor { color: name(color), behind: [ranking[0], ranking[1]].map(name) };
    let steps = (0..kept.len()).filter(|&color| !kept[color]).map(drop).collect();
    let mut kept = kept.into_iter();
    let name_if_kept = |name: &str| kept.next()?.then(|| name.to_owned());
    let smaller = Instance::new(graph.with_color_names(name_if_kept), instance.rules().clone());
    (Cow::Owned(smaller.expect("the rules are unchanged")), steps)
}
