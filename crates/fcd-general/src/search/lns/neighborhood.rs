//! A few districts of a plan, as a problem of their own.

use rand::RngExt;

use crate::search::account::Rng;
use crate::search::config::{Aim, Config};
use crate::search::model::{Costs, Measure, Problem, Solution, UNLIMITED};
use crate::search::settings::lns::{EFFORT, GAIN, REBALANCING, SEEKS_GAIN};
use crate::search::strategy::{least_effort, mix, target_below};

/// Some districts as a problem of their own, with what the rest of the plan leaves of each limit.
pub(super) struct Neighborhood {
    pub(super) districts: Vec<usize>,
    /// Its vertices in the whole problem.
    members: Vec<usize>,
    pub(super) problem: Problem,
    current: Solution,
    aim: Aim,
}

impl Neighborhood {
    pub(super) fn new(
        whole: &Problem,
        plan: &Solution,
        districts: Vec<usize>,
        aim: &Aim,
    ) -> Neighborhood {
        let mut place_of = vec![None; whole.k];
        for (&district, place) in districts.iter().zip(0..) {
            place_of[district] = Some(place);
        }
        let placed = |(v, &district): (usize, &u32)| Some((v, place_of[district as usize]?));
        let (members, places): (Vec<usize>, Vec<u32>) =
            plan.district_of.iter().enumerate().filter_map(placed).unzip();
        let mut problem = whole.subproblem(&members, &districts);
        let inside = Solution::new(&problem, places);
        for (test, (in_all, inside)) in plan.passing.iter().zip(&inside.passing).enumerate() {
            problem.quotas.credit(test, in_all - inside);
        }
        problem.communities.kept_outside =
            whole.kept(&plan.district_of, |it| place_of[it].is_none());
        let current = Solution::new(&problem, inside.district_of);
        let mut targets = aim.limits();
        for measure in Measure::ALL {
            if !measure.is_worst_case() && targets[measure] != UNLIMITED {
                let outside = plan.costs[measure].saturating_sub(current.costs[measure]);
                targets[measure] = targets[measure].saturating_sub(outside);
            }
        }
        let excess = problem.parts.parts[0].excess;
        let share = fcd_core::Percent::of(excess, problem.totals().votes() as u64).hundredths();
        let floors = Costs::ZERO.with(Measure::Margin, excess.div_ceil(districts.len() as u64));
        let floors = floors.with(Measure::SeatsOff, aim.floors[Measure::SeatsOff]);
        let aim = Aim { targets, floors: floors.with(Measure::Share, share), ..*aim };
        Neighborhood { districts, members, problem, current, aim }
    }

    pub(super) fn rank(&self, solution: &Solution) -> (f64, u64) {
        solution.rank(&self.aim.limits(), self.aim.goal)
    }

    pub(super) fn current_rank(&self) -> (f64, u64) {
        self.rank(&self.current)
    }

    /// A mere change must not use up splits, which a gain elsewhere may need.
    pub(super) fn is_no_worse(&self, found: &Solution) -> bool {
        let splits = |plan: &Solution| {
            if self.aim.concerns(Measure::Splits) { plan.costs[Measure::Splits] } else { 0 }
        };
        (self.rank(found), splits(found)) <= (self.current_rank(), splits(&self.current))
    }

    pub(super) fn can_gain(&self) -> bool {
        self.current_rank() > (0.0, self.aim.floors[self.aim.goal])
    }

    pub(super) fn config(&self, rng: &mut Rng) -> Config<'_> {
        let (violation, cost) = self.current_rank();
        let floor = self.aim.floors[self.aim.goal];
        let mut aim = self.aim;
        let target = match aim.goal {
            _ if violation > 0.0 => cost,
            Measure::Margin | Measure::Share => target_below(cost, floor, GAIN, rng),
            goal if goal.counts_seats() && rng.random_bool(SEEKS_GAIN) => floor,
            // A split that is saved here may buy a close district elsewhere.
            goal if goal.counts_seats() && aim.concerns(Measure::Splits) => {
                aim.targets[Measure::Splits] =
                    self.current.costs[Measure::Splits].saturating_sub(1);
                cost
            }
            // A plan that is just as good, but another, is a step too.
            _ => cost.saturating_sub(u64::from(rng.random::<bool>())),
        };
        let effort = (EFFORT.draw(rng) * least_effort(&self.problem.level)) as u64;
        Config {
            aim: aim.at(target),
            enough: floor,
            to_beat: (violation == 0.0).then_some(cost),
            start: rng
                .random_bool(mix(&self.problem, aim.goal).from_current)
                .then_some(&self.current.district_of),
            effort,
            rebalancing: (REBALANCING * effort as f64) as u64,
        }
    }

    /// The whole plan with `found` in place of these districts.
    pub(super) fn applied(&self, found: &Solution, plan: &Solution) -> Vec<u32> {
        let mut district_of = plan.district_of.clone();
        for (&v, &place) in self.members.iter().zip(&found.district_of) {
            district_of[v] = self.districts[place as usize] as u32;
        }
        district_of
    }
}

#[cfg(test)]
mod tests {
    use fcd_core::toolkit::Meter;
    use fcd_core::{Budget, Instance, Rules};

    use super::*;

    #[test]
    fn a_neighborhood_gets_what_the_rest_leaves_of_each_limit() {
        let town = fcd_generate::town(120, 1).unwrap().graph().clone();
        let names: Vec<String> = (0..120).map(|v| (v / 25).to_string()).collect();
        let graph = town.with_regions(names.iter().map(|name| Some(name.as_str())));
        let rules = Rules::new(6).with_max_margin(u64::MAX);
        let instance = Instance::new(graph, rules).unwrap();
        let budget = Budget::default().with_threads(1);
        let problem = Problem::new(&instance, None, &mut Meter::new(&budget)).unwrap();
        let plan = Solution::new(&problem, (0..120).map(|v| v / 20).collect());
        let additive = [Measure::NotClose, Measure::Splits, Measure::Cut];
        let spare =
            |limits: Costs, &measure: &Measure| limits.with(measure, plan.costs[measure] + 2);
        let targets = additive.iter().fold(Costs::UNLIMITED, spare);
        let aim = Aim::new(Measure::Margin, targets, Costs::ZERO);

        let part = Neighborhood::new(&problem, &plan, vec![3, 2], &aim);
        let redrawn = Solution::new(&part.problem, (0..40).map(|v| v % 2).collect());
        let whole = Solution::new(&problem, part.applied(&redrawn, &plan));
        for measure in additive {
            assert_eq!(part.aim.targets[measure], part.current.costs[measure] + 2, "{measure:?}");
            let change = |before: &Solution, after: &Solution| {
                after.costs[measure] as i64 - before.costs[measure] as i64
            };
            assert_eq!(change(&part.current, &redrawn), change(&plan, &whole), "{measure:?}");
        }
    }
}
