//! The best plan that a walk on the full graph has passed through. Each move is judged in constant
//! time, by counting the districts that break each rule.

use fcd_core::Percent;

use crate::search::config::Config;
use crate::search::energy::{Tally, Term, is_plain};
use crate::search::model::{Costs, Measure, Partition, Problem, Solution, UNLIMITED, Weights};
use crate::search::settings::annealing::MOST_VERTICES_TO_COPY_OFTEN;

/// Which districts have some property, and how many.
struct Marks {
    marked: Vec<bool>,
    count: usize,
}

impl Marks {
    fn new(k: usize) -> Marks {
        Marks { marked: vec![false; k], count: 0 }
    }

    #[inline(always)]
    fn set(&mut self, district: usize, marked: bool) {
        self.count += usize::from(marked);
        self.count -= usize::from(std::mem::replace(&mut self.marked[district], marked));
    }
}

pub(crate) struct Tracker<'a> {
    problem: &'a Problem,
    goal: Measure,
    limits: Costs,
    /// A cost that is good enough to stop at.
    enough: u64,
    /// Whether sizes and margins are all that districts are judged by.
    plain: bool,
    wrong_size: Marks,
    /// Beyond the limit on the margin, in counts or in percent.
    too_lopsided: Marks,
    /// For a worst-case goal: no better than the best plan's worst district.
    no_better: Marks,
    /// For each quota, the districts that fail its test.
    failing: Vec<Marks>,
    /// What the quotas make of those.
    by_quotas: Tally,
    best: Option<Vec<u32>>,
    /// The best plan's violation and cost.
    rank: (f64, u64),
}

impl<'a> Tracker<'a> {
    pub(crate) fn new(problem: &'a Problem, config: &Config<'_>) -> Self {
        let marks = || Marks::new(problem.k);
        Tracker {
            problem,
            goal: config.aim.goal,
            limits: config.aim.limits(),
            enough: config.enough,
            plain: is_plain(problem, &config.aim),
            wrong_size: marks(),
            too_lopsided: marks(),
            no_better: marks(),
            failing: problem.quotas.tests.iter().map(|_| marks()).collect(),
            by_quotas: tally_of(problem, |_| problem.k),
            best: None,
            rank: (f64::INFINITY, UNLIMITED),
        }
    }

    /// The cost of the best plan, if it keeps every rule.
    pub(crate) fn valid_cost(&self) -> Option<u64> {
        (self.rank.0 == 0.0).then_some(self.rank.1)
    }

    /// Whether it holds a plan that finishes the job.
    pub(crate) fn is_done(&self) -> bool {
        self.valid_cost().is_some_and(|cost| cost <= self.enough)
    }

    pub(crate) fn into_best(self) -> Option<Solution> {
        self.best.map(|district_of| Solution::new(self.problem, district_of))
    }

    /// Looks at every district afresh.
    pub(crate) fn review(&mut self, partition: &mut Partition<'_>, energy: &impl Term) {
        self.mark_all(partition);
        self.keep_if_better(partition, energy);
    }

    /// Looks at the two districts that a move changed.
    #[inline]
    pub(super) fn observe(
        &mut self,
        partition: &mut Partition<'_>,
        energy: &impl Term,
        changed: [usize; 2],
    ) {
        for district in changed {
            self.mark(district, partition.totals(district));
        }
        let promising =
            self.wrong_size.count == 0 && (self.no_better.count == 0 || self.rank.0 > 0.0);
        if promising && partition.level.len() < MOST_VERTICES_TO_COPY_OFTEN {
            self.keep_if_better(partition, energy);
        }
    }

    fn mark_all(&mut self, partition: &Partition<'_>) {
        for (district, totals) in partition.all_totals().enumerate() {
            self.mark(district, totals);
        }
    }

    #[inline(always)]
    fn mark(&mut self, district: usize, totals: Weights<'_>) {
        let margin = totals.margin();
        self.wrong_size.set(district, !self.problem.fits_size(district, totals.size()));
        let too_lopsided = margin > self.limits[Measure::Margin];
        self.too_lopsided.set(district, too_lopsided);
        self.no_better.set(district, self.goal == Measure::Margin && margin >= self.rank.1);
        if self.plain {
            return;
        }
        self.too_lopsided.set(district, too_lopsided || !totals.is_within(self.limits.share()));
        if self.goal == Measure::Share {
            let below = self.rank.1.checked_sub(1).map(Percent::from_hundredths);
            self.no_better.set(district, !below.is_some_and(|share| totals.is_within(share)));
        }
        let mut has_changed = false;
        for (test, failing) in self.problem.quotas.tests.iter().zip(&mut self.failing) {
            let fails = !test.passes(totals);
            has_changed |= failing.marked[district] != fails;
            failing.set(district, fails);
        }
        if has_changed {
            self.by_quotas =
                tally_of(self.problem, |test| self.problem.k - self.failing[test].count);
        }
    }

    /// The costs that add up over the plan. The others are left at 0.
    #[inline]
    fn tally(&self, partition: &Partition<'_>, energy: &impl Term) -> Tally {
        let mut tally = self.by_quotas;
        tally.costs[Measure::Cut] = partition.cut as u64;
        energy.report(&mut tally);
        tally
    }

    /// The partition's cost by the goal. It must have been observed or reviewed.
    pub(crate) fn cost(&self, partition: &Partition<'_>, energy: &impl Term) -> u64 {
        let worst =
            |cost: fn(Weights<'_>) -> u64| partition.all_totals().map(cost).max().unwrap_or(0);
        match self.goal {
            Measure::Margin => worst(|totals| totals.margin()),
            Measure::Share => worst(|totals| totals.share().hundredths()),
            goal => self.tally(partition, energy).costs[goal],
        }
    }

    pub(super) fn keep_if_better(&mut self, partition: &mut Partition<'_>, energy: &impl Term) {
        if self.wrong_size.count > 0 {
            return;
        }
        let Tally { costs, misplaced, lacking } = self.tally(partition, energy);
        let cheaper = if self.goal.is_worst_case() {
            self.no_better.count == 0
        } else {
            costs[self.goal] < self.rank.1
        };
        if !cheaper && self.rank.0 == 0.0 {
            return;
        }
        let broken = self.too_lopsided.count + lacking + misplaced;
        let violation = Solution::violation_of(&costs, broken, &self.limits);
        if violation < self.rank.0 || violation == self.rank.0 && cheaper {
            self.rank = (violation, self.cost(partition, energy));
            self.best.get_or_insert_default().clone_from(&partition.district_of);
            partition.steps += (partition.level.len() / 4 + 20 * partition.k()) as u64;
            self.mark_all(partition);
        }
    }

    /// Panics unless what the terms have counted move by move is what a count from scratch gives.
    #[cfg(debug_assertions)]
    pub(crate) fn audit(&self, partition: &Partition<'_>, energy: &impl Term) {
        let truth = Solution::new(self.problem, partition.district_of.clone()).costs;
        let counted = self.tally(partition, energy).costs;
        let others =
            [Measure::NotClose, Measure::SeatsOff, Measure::NotKept, Measure::Cut].into_iter();
        for measure in others.chain(Measure::PLACEMENTS).chain(Measure::SPLITS) {
            if measure == self.goal || self.limits[measure] != UNLIMITED {
                assert_eq!(counted[measure], truth[measure], "{measure:?}");
            }
        }
    }
}

fn tally_of(problem: &Problem, passing: impl Fn(usize) -> usize) -> Tally {
    let mut costs = Costs::ZERO;
    let lacking = problem.quotas.charge(passing, problem.k, &mut costs);
    Tally { costs, misplaced: 0, lacking }
}
