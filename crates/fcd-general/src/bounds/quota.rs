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

use fcd_certify::{Argument, Int, Knapsack, Moat, Quota};
use fcd_core::toolkit::{Bound, Floor, Refutation};
use fcd_core::words::{counted, range};
use fcd_core::{Graph, Instance, Objective, Reason};

pub use self::joint::apply_joint_bound;
pub use self::pieces::PieceBound;
use super::confirming::problem_of;
use crate::parts::{sure_lead, votes};
use crate::wins::{WinQuota, win_quotas};

/// Each costs a sort of the vertices, and only strong colours can be too far ahead.
const COLORS_TRIED: usize = 3;
const PRECISION: i128 = Knapsack::SCALE;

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

/// The most districts that can count.
struct Ceiling {
    most: usize,
    /// What rules out one more, unless that would be more than k.
    knapsack: Option<Knapsack>,
}

impl Ceiling {
    fn is_by_connectivity(&self) -> bool {
        self.knapsack.as_ref().is_some_and(|knapsack| !knapsack.moats.is_empty())
    }

    fn argument(self) -> Argument {
        self.knapsack.map_or(Argument::Totals, |knapsack| Argument::Knapsack(knapsack.into()))
    }

    /// Why one more is too many. `districts` names that many, and `fault` is what they would have.
    fn proof(&self, sizes: &[(u64, u64)], districts: &str, fault: &str) -> String {
        let sets = if self.is_by_connectivity() {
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
    quota: Quota,
    /// The colour of each test, where they differ by that.
    colors: Vec<String>,
}

impl Demand {
    fn close(instance: &Instance, districts: usize) -> Demand {
        let colors = strongest_colors(instance.graph());
        let tests = colors.iter().map(|&color| Linear::close(instance, color)).collect();
        let words = format!("within {}", instance.rules().criteria().close_within);
        Demand {
            districts,
            words,
            tests,
            quota: Quota::Close,
            colors: names(instance.graph(), &colors),
        }
    }

    fn majority(instance: &Instance, index: usize) -> Demand {
        let graph = instance.graph();
        let rule = &instance.rules().criteria().majorities[index];
        let [group, total] = [&rule.group, &rule.total]
            .map(|name| graph.attribute(name).expect("an instance has its rules' attributes"));
        let test =
            Linear::new(graph, 0, |v| -rule.percent.excess(group[v] as i64, total[v] as i64));
        let words = format!("in which {rule}");
        Demand {
            districts: rule.districts,
            words,
            tests: vec![test],
            quota: Quota::Majority(index),
            colors: Vec::new(),
        }
    }

    fn wins(graph: &Graph, quota: WinQuota) -> Demand {
        let WinQuota { color, wins, districts } = quota;
        let count = |v: usize, color: usize| -> i128 {
            graph.counts(v).find(|&(each, _)| each == color).map_or(0, |(_, count)| count.into())
        };
        let name = graph.color_name(color);
        if !wins {
            let tests = vec![Linear::new(graph, 0, |v| sure_lead(graph, v, color).into())];
            let words = format!("that {name} does not win");
            return Demand {
                districts,
                words,
                tests,
                quota: Quota::NotWon(name.into()),
                colors: Vec::new(),
            };
        }
        // A tie is no win, so each district needs one vote more than each rival has.
        let beats = |&rival: &usize| Linear::new(graph, 1, |v| count(v, rival) - count(v, color));
        let mut rivals = strongest_colors(graph);
        rivals.retain(|&rival| rival != color);
        Demand {
            districts,
            words: format!("that {name} wins"),
            tests: rivals.iter().map(beats).collect(),
            quota: Quota::Won(name.into()),
            colors: names(graph, &rivals),
        }
    }

    /// Those of the rules, but for close districts.
    fn all(instance: &Instance) -> Vec<Demand> {
        let majorities = 0..instance.rules().criteria().majorities.len();
        let wins =
            win_quotas(instance).into_iter().map(|quota| Demand::wins(instance.graph(), quota));
        let all = wins.chain(majorities.map(|index| Demand::majority(instance, index)));
        all.filter(|demand| demand.districts > 0).collect()
    }

    /// As a certificate states it.
    fn stated(&self) -> fcd_certify::Demand {
        fcd_certify::Demand {
            quota: self.quota.clone(),
            districts: self.districts,
            colors: self.colors.clone(),
        }
    }

    fn ceiling(&self, instance: &Instance, sizes: &[(u64, u64)], memory_limit: usize) -> Ceiling {
        let ceiling = |(index, test): (usize, &Linear)| {
            let colors = Vec::from_iter(self.colors.get(index).cloned());
            Inequality::new(instance, test).ceiling(
                sizes,
                fcd_certify::Demand { colors, ..self.stated() },
                memory_limit,
            )
        };
        let ceilings = self.tests.iter().enumerate().map(ceiling);
        let lowest = ceilings.min_by_key(|ceiling| (ceiling.most, ceiling.is_by_connectivity()));
        lowest.unwrap_or(Ceiling { most: instance.rules().k(), knapsack: None })
    }
}

fn names(graph: &Graph, colors: &[usize]) -> Vec<String> {
    colors.iter().map(|&color| graph.color_name(color).into()).collect()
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

    /// Moats that seem to rule out so many districts.
    fn moats_against(&self, districts: usize, sizes: (u64, u64)) -> Option<Vec<Moat>> {
        let min_size = self.instance.rules().relaxed().min_size();
        let (bound, reduced) = self.dual(sizes, self.price(sizes)?)?;
        let needed = self.allowance(districts).checked_sub(bound)?;
        let at_stake: i128 = reduced.iter().map(|&value| value.max(0)).sum();
        let moats =
            (at_stake > needed).then(|| moats::grow(self.instance.graph(), min_size, &reduced))?;
        (moats.iter().filter_map(|moat| moat.width.0).sum::<i128>() > needed).then_some(moats)
    }

    /// One more than the ceiling is ruled out, and with it any larger number. `demand` names the test.
    fn ceiling(
        &self,
        joint_sizes: &[(u64, u64)],
        demand: fcd_certify::Demand,
        memory_limit: usize,
    ) -> Ceiling {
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
        if impossible == joint_sizes.len() {
            // With all districts in, nothing is left for connectivity to say.
            return Ceiling { most, knapsack: None };
        }
        let against = |districts: usize, moats| Knapsack {
            demand: fcd_certify::Demand { districts, ..demand.clone() },
            price: Int(self.price(joint_sizes[districts])),
            moats,
        };
        let moats = (most > 0).then(|| self.moats_against(most, joint_sizes[most])).flatten();
        let is_confirmed = |knapsack: &Knapsack| {
            problem_of(self.instance, memory_limit)
                .is_some_and(|it| knapsack.fails(&it) == Ok(true))
        };
        match moats.map(|moats| against(most, moats)).filter(is_confirmed) {
            Some(knapsack) => Ceiling { most: most - 1, knapsack: Some(knapsack) },
            None => Ceiling { most, knapsack: Some(against(impossible, Vec::new())) },
        }
    }
}

/// A floor on the districts that are not close.
pub(super) fn close(instance: &Instance, memory_limit: usize) -> Floor {
    let k = instance.rules().k();
    let sizes = joint_sizes(instance);
    let ceiling = Demand::close(instance, 0).ceiling(instance, &sizes, memory_limit);
    let Some(knapsack) = &ceiling.knapsack else { return super::trivial(Objective::Close) };
    let band = instance.rules().criteria().close_within;
    let fault = format!("{} leads by more than {band}", knapsack.demand.colors[0]);
    let proof = ceiling.proof(&sizes, &counted(ceiling.most + 1, "close district"), &fault);
    Bound { measure: Objective::Close, cost: (k - ceiling.most) as u64, proof }
        .by(ceiling.argument())
}

pub(super) fn refusal(instance: &Instance, memory_limit: usize) -> Option<Refutation> {
    let by_totals = by_totals(instance).map(|reason| reason.by(Argument::Totals));
    let mut majorities = 0..instance.rules().criteria().majorities.len();
    by_totals
        .or_else(|| majorities.find_map(|index| by_majority(instance, index, memory_limit)))
        .or_else(|| {
            win_quotas(instance)
                .into_iter()
                .find_map(|quota| by_wins(instance, quota, memory_limit))
        })
}

fn by_totals(instance: &Instance) -> Option<Reason> {
    let k = instance.rules().k();
    if let Some(limit) = instance.rules().criteria().min_close.filter(|&wanted| wanted > k) {
        let (measure, proof) = (Objective::Close, format!("k is {k}"));
        return Some(Reason::OutOfReach { measure, bound: k as u64, limit: limit as u64, proof });
    }
    let limits = instance.win_limits();
    let asked = limits.iter().fold(0_usize, |sum, range| sum.saturating_add(*range.start()));
    if asked > k {
        let proof = format!("they ask for {} in all, and k is {k}", counted(asked, "win"));
        return Some(Reason::QuotasConflict { proof });
    }
    let color = limits.iter().position(|range| range.is_empty())?;
    let (min, max) = limits[color].clone().into_inner();
    let name = instance.graph().color_name(color);
    let proof = format!("they ask that {name} win at least {min} and at most {max}");
    Some(Reason::QuotasConflict { proof })
}

fn by_majority(instance: &Instance, index: usize, memory_limit: usize) -> Option<Refutation> {
    let rule = &instance.rules().criteria().majorities[index];
    let sizes = joint_sizes(instance);
    let ceiling = Demand::majority(instance, index).ceiling(instance, &sizes, memory_limit);
    let most = Some(ceiling.most).filter(|&most| most < rule.districts)?;
    let reason = Reason::MajorityOutOfReach { rule: rule.clone(), most };
    let proof = if ceiling.knapsack.is_some() {
        let fault = format!("{} is less than {} of {}", rule.group, rule.percent, rule.total);
        let proof = ceiling.proof(&sizes, &counted(most + 1, "such district"), &fault);
        let cause = if ceiling.is_by_connectivity() {
            "districts have to be connected".into()
        } else {
            format!("the group is large enough for no more than {most}")
        };
        format!("{cause}, and {proof}")
    } else {
        format!("k is {most}")
    };
    let words = format!("{reason}: {proof}");
    Some(reason.by(ceiling.argument()).saying(words))
}

fn by_wins(instance: &Instance, quota: WinQuota, memory_limit: usize) -> Option<Refutation> {
    let graph = instance.graph();
    let k = instance.rules().k();
    let sizes = joint_sizes(instance);
    let demand = Demand::wins(graph, quota);
    let ceiling = demand.ceiling(instance, &sizes, memory_limit);
    if ceiling.most >= quota.districts {
        return None;
    }
    let color = graph.color_name(quota.color).to_owned();
    let count = ceiling.most + 1;
    let (limit, bound, fault) = if quota.wins {
        let fault = format!("{color} lacks a lead of {} over some rival", counted(count, "vote"));
        (quota.districts, ceiling.most, fault)
    } else {
        (k - quota.districts, k - ceiling.most, format!("{color} leads"))
    };
    let districts = format!("{} {}", counted(count, "district"), demand.words);
    let proof = ceiling.proof(&sizes, &districts, &fault);
    Some(Reason::WinsOutOfReach { color, limit, bound, proof }.by(ceiling.argument()))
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
            let bound = close(&instance, usize::MAX).bound;
            if let Some(plan) = exhaustive(&instance, &Budget::default()).plan() {
                assert!(bound.cost <= plan.cost(Objective::Close), "seed {seed}");
                let is_exact = bound.cost == plan.cost(Objective::Close);
                decided += usize::from(is_exact && bound.proof.contains("connected"));
            }
        }
        assert!(decided > 100, "too few instances put the moats to the test: {decided}");
    }
}
