//! Ceilings on the districts that can keep a linear inequality: close ones, those with a majority, and
//! those that a colour wins or does not.
//!
//! Several such districts together keep it too. If not even a fractional knapsack over all vertices
//! finds a set of their size that does, there cannot be that many. Where it barely does, what the
//! districts lose by having to be connected may still rule them out.
//!
//! The knapsack is bounded by its Lagrangian dual. A sort and a bisection on the count take
//! O(n log n) time for each inequality, beside the moats.

mod joint;
mod least_squares;
mod moats;
mod pieces;

use std::cmp::Reverse;

use fcd_core::toolkit::Bound;
use fcd_core::words::{counted, range};
use fcd_core::{Graph, Instance, Majority, Objective, Reason};

pub use self::joint::apply_joint_bound;
pub use self::pieces::PieceBound;
use crate::parts::{sure_lead, votes};
use crate::wins::{WinQuota, win_quotas};

/// Each costs a sort of the vertices, and only strong colours can be too far ahead.
const COLORS_TRIED: usize = 3;
/// The multiplier on sizes is a multiple of one part in so many.
const PRECISION: i128 = 1 << 20;

/// The least and the most size that the first so many districts can have together, by index.
fn joint_sizes(instance: &Instance) -> Vec<(u64, u64)> {
    let rules = instance.rules();
    let total = instance.graph().total_size();
    let ranges = || (0..rules.k()).map(|district| rules.size_range(district));
    let mut smallest: Vec<u64> = ranges().map(|range| *range.start()).collect();
    let mut largest: Vec<u64> = ranges().map(|range| *range.end()).collect();
    smallest.sort_unstable();
    largest.sort_unstable_by_key(|&size| Reverse(size));
    let sums = |sizes: Vec<u64>| {
        let mut sums = vec![0_u64];
        for (index, &size) in sizes.iter().enumerate() {
            sums.push(sums[index].saturating_add(size));
        }
        sums
    };
    let (least, most) = (sums(smallest), sums(largest));
    let joint = |count: usize| {
        let others = rules.k() - count;
        (
            least[count].max(total.saturating_sub(most[others])),
            most[count].min(total.saturating_sub(least[others])),
        )
    };
    (0..=rules.k()).map(joint).collect()
}

/// The most districts that can count, and whether it took connectivity to rule out one more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ceiling {
    most: usize,
    by_connectivity: bool,
}

impl Ceiling {
    /// Why one more is too many. `districts` names that many, and `fault` is what they would have.
    fn proof(self, sizes: &[(u64, u64)], districts: &str, fault: &str) -> String {
        let sets = if self.by_connectivity {
            " that connected districts can make up"
        } else {
            ", even picked from all over the map"
        };
        let (least, most) = sizes[self.most + 1];
        let size = range(least, Some(most));
        format!(
            "{districts} would hold a size of {size}, and in any such set of units{sets}, {fault}"
        )
    }
}

/// A value for each vertex. A district keeps it if its values and `offset` add up to 0 or less.
struct Linear {
    values: Vec<i128>,
    offset: i128,
}

impl Linear {
    fn new(graph: &Graph, offset: i128, value: impl Fn(usize) -> i128) -> Linear {
        Linear { values: (0..graph.vertex_count()).map(value).collect(), offset }
    }

    /// `color` leads by no more than the band of close districts.
    fn close(instance: &Instance, color: usize) -> Linear {
        let graph = instance.graph();
        let band = instance.rules().criteria().close_within;
        Linear::new(graph, 0, |v| band.excess(sure_lead(graph, v, color), votes(graph, v)))
    }
}

/// So many districts have to keep each of some inequalities.
struct Demand {
    districts: usize,
    /// To follow a number of districts: "that red wins".
    words: String,
    tests: Vec<Linear>,
    of_wins: Option<WinQuota>,
}

impl Demand {
    fn close(instance: &Instance, districts: usize) -> Demand {
        let colors = strongest_colors(instance.graph());
        let tests = colors.into_iter().map(|color| Linear::close(instance, color)).collect();
        let words = format!("within {}", instance.rules().criteria().close_within);
        Demand { districts, words, tests, of_wins: None }
    }

    fn majority(graph: &Graph, rule: &Majority) -> Demand {
        let [group, total] = [&rule.group, &rule.total]
            .map(|name| graph.attribute(name).expect("an instance has its rules' attributes"));
        let test =
            Linear::new(graph, 0, |v| -rule.percent.excess(group[v] as i64, total[v] as i64));
        let words = format!("in which {rule}");
        Demand { districts: rule.districts, words, tests: vec![test], of_wins: None }
    }

    fn wins(graph: &Graph, quota: WinQuota) -> Demand {
        let WinQuota { color, wins, districts } = quota;
        let count = |v: usize, color: usize| -> i128 {
            graph.counts(v).find(|&(each, _)| each == color).map_or(0, |(_, count)| count.into())
        };
        let (verb, tests) = if wins {
            // A tie is no win, so each district needs one vote more than each rival has.
            let beats = |rival| Linear::new(graph, 1, |v| count(v, rival) - count(v, color));
            let rivals = strongest_colors(graph).into_iter().filter(|&rival| rival != color);
            ("wins", rivals.map(beats).collect())
        } else {
            ("does not win", vec![Linear::new(graph, 0, |v| sure_lead(graph, v, color).into())])
        };
        let words = format!("that {} {verb}", graph.color_name(color));
        Demand { districts, words, tests, of_wins: Some(quota) }
    }

    /// Those of the rules, but for close districts.
    fn all(instance: &Instance) -> Vec<Demand> {
        let graph = instance.graph();
        let majorities = instance.rules().criteria().majorities.iter();
        let wins = win_quotas(instance).into_iter().map(|quota| Demand::wins(graph, quota));
        let all = wins.chain(majorities.map(|rule| Demand::majority(graph, rule)));
        all.filter(|demand| demand.districts > 0).collect()
    }

    fn ceiling(&self, instance: &Instance, sizes: &[(u64, u64)]) -> Ceiling {
        let ceilings = self.tests.iter().map(|test| Inequality::new(instance, test).ceiling(sizes));
        ceilings.min().unwrap_or(Ceiling { most: instance.rules().k(), by_connectivity: false })
    }
}

fn strongest_colors(graph: &Graph) -> Vec<usize> {
    let mut colors: Vec<usize> = (0..graph.color_count()).collect();
    colors.sort_by_key(|&color| Reverse(graph.color_totals()[color]));
    colors.truncate(COLORS_TRIED);
    colors
}

/// The knapsack for one inequality.
struct Inequality<'a> {
    instance: &'a Instance,
    values: &'a [i128],
    offset: i128,
    /// The vertices that have a size, by ascending value per size.
    order: Vec<usize>,
}

impl<'a> Inequality<'a> {
    fn new(instance: &'a Instance, &Linear { ref values, offset }: &'a Linear) -> Self {
        let mut inequality = Inequality { instance, values, offset, order: Vec::new() };
        let vertices = 0..instance.graph().vertex_count();
        let mut order: Vec<usize> = vertices.filter(|&v| instance.graph().size(v) > 0).collect();
        order.sort_by(|&v, &w| inequality.rate(v).total_cmp(&inequality.rate(w)));
        inequality.order = order;
        inequality
    }

    fn rate(&self, v: usize) -> f64 {
        self.values[v] as f64 / self.instance.graph().size(v) as f64
    }

    /// The multiplier on size that suits the knapsack for a size in this range. Floating point only
    /// picks it: any multiplier gives a true bound.
    fn price(&self, (least, most): (u64, u64)) -> Option<i128> {
        let mut taken = 0;
        for &v in &self.order {
            if self.values[v] >= 0 && taken >= least {
                return Some(0);
            }
            taken += self.instance.graph().size(v);
            if taken >= if self.values[v] < 0 { most } else { least } {
                return Some((self.rate(v) * PRECISION as f64) as i128);
            }
        }
        None
    }

    /// The dual bound on the value of any set with a size in this range, and each vertex's reduced
    /// value. `None` on overflow.
    fn dual(&self, (least, most): (u64, u64), price: i128) -> Option<(i128, Vec<i128>)> {
        let graph = self.instance.graph();
        let reduce = |(v, value): (usize, &i128)| {
            (value * PRECISION).checked_sub(price.checked_mul(graph.size(v).into())?)
        };
        let reduced: Vec<i128> =
            self.values.iter().enumerate().map(reduce).collect::<Option<_>>()?;
        // Then no sum of reduced values overflows.
        reduced.iter().try_fold(0_i128, |sum, value| sum.checked_add(value.checked_abs()?))?;
        let for_size = price.checked_mul(if price > 0 { least } else { most }.into())?;
        Some((for_size.checked_add(reduced.iter().map(|&value| value.min(0)).sum())?, reduced))
    }

    /// The most that the values of so many districts may add up to, as the dual counts.
    fn allowance(&self, districts: usize) -> i128 {
        -self.offset * PRECISION * districts as i128
    }

    fn knapsack_rules_out(&self, districts: usize, sizes: (u64, u64)) -> Option<bool> {
        Some(self.dual(sizes, self.price(sizes)?)?.0 > self.allowance(districts))
    }

    fn connectivity_rules_out(&self, districts: usize, sizes: (u64, u64)) -> Option<bool> {
        let graph = self.instance.graph();
        let min_size = self.instance.rules().relaxed().min_size();
        let (bound, reduced) = self.dual(sizes, self.price(sizes)?)?;
        let at_stake: i128 = reduced.iter().map(|&value| value.max(0)).sum();
        if bound.checked_add(at_stake)? <= self.allowance(districts) {
            return Some(false);
        }
        let loss = moats::confirmed_loss(
            graph,
            min_size,
            &reduced,
            &moats::grow(graph, min_size, &reduced),
        );
        debug_assert!(loss.is_some(), "a moat is not true");
        Some(bound.checked_add(loss?)? > self.allowance(districts))
    }

    /// One more than the ceiling is ruled out, and with it any larger number.
    fn ceiling(&self, joint_sizes: &[(u64, u64)]) -> Ceiling {
        let mut most = 0;
        let mut impossible = joint_sizes.len();
        while most + 1 < impossible {
            let count = most.midpoint(impossible);
            if self.knapsack_rules_out(count, joint_sizes[count]) == Some(true) {
                impossible = count;
            } else {
                most = count;
            }
        }
        // With all districts in, nothing is left for connectivity to say.
        let by_connectivity = 0 < most
            && most + 1 < joint_sizes.len()
            && self.connectivity_rules_out(most, joint_sizes[most]) == Some(true);
        Ceiling { most: most - usize::from(by_connectivity), by_connectivity }
    }
}

/// A floor on the districts that are not close.
pub(super) fn close(instance: &Instance) -> Bound {
    let graph = instance.graph();
    let k = instance.rules().k();
    let band = instance.rules().criteria().close_within;
    let sizes = joint_sizes(instance);
    let ceiling = |color: usize| {
        (Inequality::new(instance, &Linear::close(instance, color)).ceiling(&sizes), color)
    };
    match strongest_colors(graph).into_iter().map(ceiling).min() {
        Some((ceiling, color)) if ceiling.most < k => {
            let districts = counted(ceiling.most + 1, "close district");
            let fault = format!("{} leads by more than {band}", graph.color_name(color));
            let proof = ceiling.proof(&sizes, &districts, &fault);
            Bound { measure: Objective::Close, cost: (k - ceiling.most) as u64, proof }
        }
        _ => Bound::trivial(Objective::Close),
    }
}

pub(super) fn refusal(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let k = instance.rules().k();
    let criteria = instance.rules().criteria();
    if let Some(limit) = criteria.min_close.filter(|&wanted| wanted > k) {
        let limit = limit as u64;
        let proof = format!("k is {k}");
        return Some(Reason::OutOfReach {
            measure: Objective::Close,
            bound: k as u64,
            limit,
            proof,
        });
    }
    let out_of_reach = |rule: &Majority| {
        let most = Demand::majority(graph, rule).ceiling(instance, &joint_sizes(instance)).most;
        (most < rule.districts).then(|| Reason::MajorityOutOfReach { rule: rule.clone(), most })
    };
    criteria.majorities.iter().find_map(out_of_reach).or_else(|| by_wins(instance))
}

fn by_wins(instance: &Instance) -> Option<Reason> {
    let graph = instance.graph();
    let k = instance.rules().k();
    let limits = instance.win_limits();
    let asked = limits.iter().fold(0_usize, |sum, range| sum.saturating_add(*range.start()));
    if asked > k {
        let proof = format!("they ask for {} in all, and k is {k}", counted(asked, "win"));
        return Some(Reason::QuotasConflict { proof });
    }
    if let Some(color) = limits.iter().position(|range| range.is_empty()) {
        let (min, max) = limits[color].clone().into_inner();
        let name = graph.color_name(color);
        let proof = format!("they ask that {name} win at least {min} and at most {max}");
        return Some(Reason::QuotasConflict { proof });
    }
    win_quotas(instance).into_iter().find_map(|quota| {
        let sizes = joint_sizes(instance);
        let demand = Demand::wins(graph, quota);
        let ceiling = demand.ceiling(instance, &sizes);
        if ceiling.most >= quota.districts {
            return None;
        }
        let color = graph.color_name(quota.color).to_owned();
        let count = ceiling.most + 1;
        let (limit, bound, fault) = if quota.wins {
            let fault =
                format!("{color} lacks a lead of {} over some rival", counted(count, "vote"));
            (quota.districts, ceiling.most, fault)
        } else {
            (k - quota.districts, k - ceiling.most, format!("{color} leads"))
        };
        let districts = format!("{} {}", counted(count, "district"), demand.words);
        let proof = ceiling.proof(&sizes, &districts, &fault);
        Some(Reason::WinsOutOfReach { color, limit, bound, proof })
    })
}

#[cfg(test)]
mod tests {
    use fcd_core::{Budget, Criteria, Graph, Rules, exhaustive};
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// A sparse ladder on which one colour leads, with the other's strongholds scattered.
    fn random_instance(seed: u64) -> Instance {
        let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let n = rng.random_range(8..14);
        let mut builder = Graph::builder();
        let colors = ["a", "b"].map(|name| builder.color(name));
        for v in 0..n {
            let counts =
                [(colors[0], rng.random_range(0..30)), (colors[1], rng.random_range(0..18))];
            builder.add_vertex(counts, Some(rng.random_range(0..4)));
            for (back, odds) in [(1, 0.97), (2, 0.4)] {
                if v >= back && rng.random_bool(odds) {
                    builder.add_edge(v - back, v);
                }
            }
        }
        let graph = builder.build().unwrap();
        let k = rng.random_range(2..5);
        let even = graph.total_size() / k as u64;
        let mut criteria = Criteria::default();
        criteria.objective = Some(Objective::Close);
        let rules = Rules::new(k).with_min_size(even.saturating_sub(1)).with_max_size(even + 2);
        Instance::new(graph, rules.with_criteria(criteria)).unwrap()
    }

    #[test]
    fn the_ceiling_is_true_and_connectivity_often_decides() {
        let mut decided = 0;
        for seed in 0..6_000 {
            let instance = random_instance(seed);
            let bound = close(&instance);
            if let Some(plan) = exhaustive(&instance, &Budget::default()).plan() {
                assert!(bound.cost <= plan.cost(Objective::Close), "seed {seed}");
                let is_exact = bound.cost == plan.cost(Objective::Close);
                decided += usize::from(is_exact && bound.proof.contains("connected"));
            }
        }
        assert!(decided > 100, "too few instances put the moats to the test: {decided}");
    }
}
