//! Ceilings on the districts that can pass a quota's test, from the linear inequalities that it implies.
//!
//! Several such districts together keep each inequality too. If not even a fractional knapsack over all vertices
//! finds a set of their size that does, there cannot be that many. Where it barely does, what the
//! districts lose by having to be connected may still rule them out.
//!
//! The knapsack is bounded by its Lagrangian dual. A sort and a bisection on the count take
//! O(n log n) time for each inequality, beside the moats.

mod fractional;
mod joint;
mod least_squares;
mod moats;
mod pieces;
mod seats;

use std::cmp::Reverse;

use fcd_certify::{Argument, Int, Knapsack, Moat};
use fcd_core::toolkit::{Bound, Floor, Refutation};
use fcd_core::words::range;
use fcd_core::{Contest, Form, Instance, Objective, Quota, Reason, Test};

pub use self::joint::apply_joint_bound;
pub use self::pieces::PieceBound;
pub(super) use self::seats::seats_off;
use super::confirming::problem_of;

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
    /// That of the form which rules it out.
    color: Option<usize>,
}

impl Ceiling {
    fn is_by_connectivity(&self) -> bool {
        self.knapsack.as_ref().is_some_and(|knapsack| !knapsack.moats.is_empty())
    }

    fn argument(self) -> Argument {
        self.knapsack.map_or(Argument::Totals, |knapsack| Argument::Knapsack(knapsack.into()))
    }

    /// Why one more district that passes the test is too many.
    fn proof(&self, test: Test, instance: &Instance) -> String {
        let sets = if self.is_by_connectivity() {
            " that connected districts can make up"
        } else {
            ", even picked from all over the map"
        };
        let count = self.most + 1;
        let (least, most) = joint_sizes(instance)[count];
        format!(
            "{} would hold a size of {}, and in any such set of units{sets}, {}",
            test.describe(count, instance),
            range(least, Some(most)),
            test.describe_failure(count, self.color, instance),
        )
    }
}

/// So many districts have to pass a test, and so keep each of its forms.
struct Demand {
    districts: usize,
    test: Test,
    forms: Vec<Form>,
}

impl Demand {
    fn new(instance: &Instance, Quota { test, districts, .. }: Quota) -> Demand {
        Demand { districts, test, forms: test.forms(instance) }
    }

    fn close(instance: &Instance, districts: usize) -> Demand {
        let test = Test::Close(Contest::COUNTS, instance.rules().criteria().close_within);
        Demand::new(instance, Quota::new(test, districts))
    }

    /// Those of the rules, but for close districts by the counts, which have a bound of their own.
    fn all(instance: &Instance) -> impl Iterator<Item = Demand> {
        let binds = |it: &Quota| it.districts > 0 && !it.is_implied && it.test.band().is_none();
        instance.quotas().list.into_iter().filter(binds).map(|quota| Demand::new(instance, quota))
    }

    /// As a certificate states it, with these of its forms.
    fn stated(&self, forms: &[Form], instance: &Instance) -> fcd_certify::Demand {
        let name = |form: &Form| Some(instance.graph().color_name(form.color?).into());
        fcd_certify::Demand {
            quota: self.test.certified(instance),
            election: self.test.contest().and_then(|it| it.name(instance)).map(String::from),
            districts: self.districts,
            colors: forms.iter().filter_map(name).collect(),
        }
    }

    /// It spares no effort only where the demand is at stake.
    fn ceiling(&self, instance: &Instance, memory_limit: usize) -> Ceiling {
        let sizes = joint_sizes(instance);
        let ceilings = self.forms.chunks(1).map(|form| {
            let demand = self.stated(form, instance);
            let (most, knapsack) =
                Inequality::new(instance, &form[0]).ceiling(&sizes, demand, memory_limit);
            Ceiling { most, knapsack, color: form[0].color }
        });
        let lowest = ceilings.min_by_key(|ceiling| (ceiling.most, ceiling.is_by_connectivity()));
        lowest.unwrap_or(Ceiling { most: instance.rules().k(), knapsack: None, color: None })
    }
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
    fn new(instance: &'a Instance, &Form { ref values, offset, .. }: &'a Form) -> Self {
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

    /// The most districts, and what rules out one more and so any larger number. `demand` names the form.
    fn ceiling(
        &self,
        joint_sizes: &[(u64, u64)],
        demand: fcd_certify::Demand,
        memory_limit: usize,
    ) -> (usize, Option<Knapsack>) {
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
            return (most, None);
        }
        let against = |districts: usize, moats| Knapsack {
            demand: fcd_certify::Demand { districts, ..demand.clone() },
            price: Int(self.price(joint_sizes[districts])),
            moats,
        };
        let moats = (1..=demand.districts)
            .contains(&most)
            .then(|| self.moats_against(most, joint_sizes[most]))
            .flatten();
        let is_confirmed = |knapsack: &Knapsack| {
            problem_of(self.instance, memory_limit)
                .is_some_and(|it| knapsack.fails(&it) == Ok(true))
        };
        match moats.map(|moats| against(most, moats)).filter(is_confirmed) {
            Some(knapsack) => (most - 1, Some(knapsack)),
            None => (most, Some(against(impossible, Vec::new()))),
        }
    }
}

/// A floor on the districts that are not close.
pub(super) fn close(instance: &Instance, memory_limit: usize) -> Floor {
    if !instance.rules().criteria().elections.is_empty() {
        return seats::close_in_elections(instance, memory_limit);
    }
    let demand = Demand::close(instance, instance.rules().k());
    let ceiling = demand.ceiling(instance, memory_limit);
    if ceiling.knapsack.is_none() {
        return super::trivial(Objective::Close);
    }
    let cost = (instance.rules().k() - ceiling.most) as u64;
    let proof = ceiling.proof(demand.test, instance);
    Bound { measure: Objective::Close, cost, proof }.by(ceiling.argument())
}

pub(super) fn refusal(instance: &Instance, memory_limit: usize) -> Option<Refutation> {
    by_totals(instance)
        .or_else(|| {
            Demand::all(instance).find_map(|demand| {
                let Demand { districts, test, .. } = demand;
                let ceiling = Some(demand.ceiling(instance, memory_limit))
                    .filter(|it| it.most < districts)?;
                let (asked, proof) =
                    (test.describe(districts, instance), ceiling.proof(test, instance));
                Some(
                    Reason::QuotaOutOfReach { test, asked, most: ceiling.most, proof }
                        .by(ceiling.argument()),
                )
            })
        })
        .or_else(|| seats::refusal(instance, memory_limit))
}

/// Quotas that share no district ask for more than k.
fn by_totals(instance: &Instance) -> Option<Refutation> {
    let (quotas, k) = (instance.quotas(), instance.rules().k());
    let total = |set: &Vec<usize>| {
        set.iter().map(|&it| quotas.list[it].districts).fold(0, usize::saturating_add)
    };
    let set = quotas.exclusive_sets().into_iter().find(|set| total(set) > k)?;
    let asked = set
        .into_iter()
        .map(|it| quotas.list[it])
        .map(|it| it.test.describe(it.districts, instance));
    let proof = format!("they ask for {}, and k is {k}", Vec::from_iter(asked).join(" and "));
    Some(Reason::QuotasConflict { proof }.by(Argument::Totals))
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
