//! A penalty that only some districts have to satisfy. Those nearest to it are chosen at each sweep.

use super::penalty::Penalty;
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Quota, Totals, Weights};

pub(super) struct Nearest<P> {
    penalty: P,
    quota: Quota,
    wanted: usize,
    is_goal: bool,
    chosen: Vec<bool>,
    /// Scratch: each district's excess.
    ranking: Vec<(f64, usize)>,
}

impl<P: Penalty> Nearest<P> {
    pub(super) fn new(problem: &Problem, quota: Quota, penalty: P) -> Self {
        Nearest {
            penalty,
            quota,
            wanted: 0,
            is_goal: false,
            chosen: vec![false; problem.k],
            ranking: Vec::new(),
        }
    }

    fn choose(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        let excess = |(district, totals): (usize, Weights<'_>)| {
            // Its margin of 0 would put it first, and yet it is not close.
            let is_voteless = self.quota.test.band().is_some() && totals.votes() == 0;
            (if is_voteless { f64::MAX } else { self.penalty.excess(district, totals) }, district)
        };
        self.ranking.clear();
        self.ranking.extend(partition.all_totals().enumerate().map(excess));
        let mut wanted = self.wanted;
        if let Some(shortfall_budget) = conditions.shortfall_budget.filter(|_| self.is_goal) {
            self.ranking.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let mut left = shortfall_budget * partition.level.len() as f64 / partition.k() as f64;
            let is_affordable = |&&(excess, _): &&(f64, usize)| {
                left -= excess.max(0.0);
                left > 0.0
            };
            wanted = self.ranking.iter().take(wanted).take_while(is_affordable).count();
        } else if wanted < self.ranking.len() {
            self.ranking.select_nth_unstable_by(wanted, |a, b| a.0.total_cmp(&b.0));
        }
        for (rank, &(_, district)) in self.ranking.iter().enumerate() {
            self.chosen[district] = rank < wanted;
        }
    }
}

impl<P: Penalty> Penalty for Nearest<P> {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        self.wanted = self.quota.wanted(problem.k, &aim.targets);
        self.is_goal = self.quota.measure() == Some(aim.goal);
        self.penalty.aim(problem, level, aim);
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        _: &impl Fn(usize) -> bool,
    ) {
        self.choose(partition, conditions);
        self.penalty.adapt(partition, conditions, &|district| self.chosen[district]);
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        if self.chosen[district] { self.penalty.of(district, totals) } else { 0.0 }
    }

    fn excess(&self, district: usize, totals: Weights<'_>) -> f64 {
        if self.chosen[district] { self.penalty.excess(district, totals) } else { 0.0 }
    }
}
