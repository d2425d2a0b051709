//! The penalties that only some districts have to satisfy. Those nearest to each are chosen at each sweep.

use super::deficit::Deficit;
use super::lead::Lead;
use super::penalty::{Penalty, larger};
use super::share::ShareBand;
use super::term::Conditions;
use crate::search::config::Aim;
use crate::search::model::{Level, Partition, Problem, Quotas, Test, Totals, Weights};

pub(super) struct Nearest<'a> {
    quotas: &'a Quotas,
    aim: Option<Aim>,
    /// One for each test.
    penalties: Vec<OfTest>,
    /// For each district, the tests that it is held to.
    held: Vec<Vec<usize>>,
    rankings: Vec<Vec<(f64, usize)>>,
}

enum OfTest {
    Close(Lead<ShareBand>),
    Other(Deficit),
}

/// Calls a method of whichever penalty it is.
macro_rules! on {
    ($penalty:expr, $($call:tt)*) => {
        match $penalty {
            OfTest::Close(penalty) => penalty.$($call)*,
            OfTest::Other(penalty) => penalty.$($call)*,
        }
    };
}

impl<'a> Nearest<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let penalty = |&test: &Test| match test.band() {
            Some(within) => OfTest::Close(Lead::new(problem, ShareBand::close(within))),
            None => OfTest::Other(Deficit::new(problem, test)),
        };
        let tests = &problem.quotas.tests;
        Nearest {
            quotas: &problem.quotas,
            aim: None,
            penalties: tests.iter().map(penalty).collect(),
            held: vec![Vec::new(); problem.k],
            rankings: vec![Vec::new(); tests.len()],
        }
    }

    fn choose(&mut self, partition: &Partition<'_>, conditions: &Conditions) {
        let Some(aim) = &self.aim else { return };
        for ((ranking, penalty), test) in
            self.rankings.iter_mut().zip(&self.penalties).zip(&self.quotas.tests)
        {
            let excess = |(district, totals): (usize, Weights<'_>)| {
                // Without votes its margin of 0 would put it first, and yet it is not close.
                let is_hopeless = test.shortfall(totals) == i128::MAX;
                (
                    if is_hopeless { f64::MAX } else { on!(penalty, excess(district, totals)) },
                    district,
                )
            };
            ranking.clear();
            ranking.extend(partition.all_totals().enumerate().map(excess));
            ranking.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        }
        let per_district = partition.level.len() as f64 / partition.k() as f64;
        let allowance = conditions.shortfall_budget.map(|budget| (aim.goal, budget * per_district));
        let wanted = self.quotas.wanted(&self.rankings, &aim.targets, allowance);
        self.held.iter_mut().for_each(Vec::clear);
        for (test, (ranking, wanted)) in self.rankings.iter().zip(wanted).enumerate() {
            for &(_, district) in ranking.iter().take(wanted) {
                self.held[district].push(test);
            }
        }
    }
}

impl Penalty for Nearest<'_> {
    fn aim(&mut self, problem: &Problem, level: &Level, aim: &Aim) {
        self.aim = Some(*aim);
        for penalty in &mut self.penalties {
            on!(penalty, aim(problem, level, aim));
        }
    }

    fn adapt(
        &mut self,
        partition: &Partition<'_>,
        conditions: &Conditions,
        _: &impl Fn(usize) -> bool,
    ) {
        self.choose(partition, conditions);
        for (test, penalty) in self.penalties.iter_mut().enumerate() {
            on!(
                penalty,
                adapt(partition, conditions, &|district| self.held[district].contains(&test))
            );
        }
    }

    #[inline(always)]
    fn of(&self, district: usize, totals: Totals<'_>) -> f64 {
        // A loop, since the closure of a sum is not inlined.
        let mut sum = 0.0;
        for &test in &self.held[district] {
            sum += on!(&self.penalties[test], of(district, totals));
        }
        sum
    }

    fn excess(&self, district: usize, totals: Weights<'_>) -> f64 {
        let each = self.held[district]
            .iter()
            .map(|&test| on!(&self.penalties[test], excess(district, totals)));
        each.fold(0.0, larger)
    }
}
