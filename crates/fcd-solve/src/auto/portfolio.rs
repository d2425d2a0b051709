//! The methods that take turns, and how they share the time and the memory.

use fcd_core::Stop;
use fcd_core::toolkit::{Incumbent, Meter, Split, UnionSolver};
use fcd_general::{Prover, Search, Turn, provers};

use super::lineup::Lineup;
use super::turn;
use crate::start::prepare_search;

/// An exact method waits until a turn is within this factor of its estimate.
const OPTIMISM: f64 = 3e3;
/// One that expects to need fewer turns than this gets more time than the search.
const NEAR: f64 = 200.0;
/// One that expects to need fewer first turns than this goes before the search.
const QUICK: f64 = 10.0;
/// Each exact method gets one part in so many of the steps of the one ranked before it.
const PARTS_PER_RANK: u64 = 4;
/// Tables shrink as the margins in question do, so a method that lacked memory is tried again when
/// turns have grown by this factor.
const GROWTH_BEFORE_RETRY: u64 = 16;
/// A search that has stalled beside a promising exact method gets one part in so many of a turn.
const PARTS_FOR_A_SIDE_JOB: u64 = 8;

struct ExactMember<'a> {
    solver: UnionSolver<'a, Lineup<'a>>,
    cost: f64,
    /// Why it gave up, and in a turn of how many steps.
    failure: Option<(Stop, u64)>,
}

pub(super) struct Portfolio<'a> {
    exact: Vec<ExactMember<'a>>,
    start: Option<&'a [usize]>,
    /// Prepared at its first turn.
    search: Option<Result<Search, Stop>>,
    /// What the search takes during a round.
    search_bytes: usize,
    /// In steps per thread. Rounds overshoot, and what one turn overspends the next ones lack.
    search_allowed: u64,
    search_spent: u64,
    /// Whether the search has a plan that its last turn did not improve.
    stalled: bool,
    /// Those that have more to give.
    provers: Vec<Box<dyn Prover>>,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(start: Option<&'a [usize]>) -> Self {
        Portfolio {
            exact: Vec::new(),
            start,
            search: None,
            search_bytes: 0,
            search_allowed: 0,
            search_spent: 0,
            stalled: false,
            provers: provers(),
        }
    }

    /// Makes these the exact members, the most promising first.
    pub(super) fn enlist(
        &mut self,
        split: &'a Split,
        lineups: impl IntoIterator<Item = &'a Lineup<'a>>,
    ) {
        let member = |lineup| ExactMember {
            solver: split.solver(lineup),
            cost: Lineup::cost(lineup),
            failure: None,
        };
        self.exact = lineups.into_iter().map(member).collect();
    }

    pub(super) fn expects_quick_proof(&self, turn: u64) -> bool {
        self.exact.first().is_some_and(|member| member.cost <= QUICK * turn as f64)
    }

    /// Why nothing can go on, if so.
    pub(super) fn failure(&self) -> Option<Stop> {
        let all_failed = self.exact.iter().all(|member| member.failure.is_some());
        self.search_failure().filter(|_| all_failed).cloned()
    }

    fn search_failure(&self) -> Option<&Stop> {
        self.search.as_ref()?.as_ref().err()
    }

    /// The search cannot prove what the bound does not, so it yields to an exact method that expects to
    /// need only a few turns, all the more once it has stopped finding better plans.
    pub(super) fn share_of_search(&self, turn: u64) -> u64 {
        let working = self.exact.iter().filter(|member| member.failure.is_none());
        let turns = working.map(|member| member.cost / turn as f64).fold(f64::INFINITY, f64::min);
        match (self.stalled, turns) {
            (true, ..NEAR) => turn / PARTS_FOR_A_SIDE_JOB,
            (false, ..NEAR) | (true, ..OPTIMISM) => turn / 2,
            _ => 2 * turn,
        }
    }

    pub(super) fn search_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        if self.search.is_none() {
            self.release_all_but(None);
            let prepare =
                |meter: &mut Meter<'_>| prepare_search(incumbent.instance(), self.start, meter);
            let (search, bytes) = meter.beside(0, prepare);
            self.search_bytes = if search.is_ok() { bytes } else { 0 };
            self.search = Some(search);
        }
        if self.kept_beside(None) + self.search_bytes > meter.memory_limit() {
            self.release_all_but(None);
        }
        let Some(Ok(search)) = &mut self.search else { return meter.tick(0) };
        let cost_before = incumbent.best_cost();
        self.search_allowed = self.search_allowed.saturating_add(steps);
        while !incumbent.is_settled() && self.search_spent < self.search_allowed {
            let used = meter.used();
            search.round(incumbent, meter)?;
            // Cycles run side by side, so the threads' steps take the time of one's.
            self.search_spent += (meter.used() - used) / meter.budget().threads() as u64 + 1;
        }
        self.stalled = cost_before.is_some() && incumbent.best_cost() == cost_before;
        Ok(())
    }

    pub(super) fn exact_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let mut steps = turn;
        for index in 0..self.exact.len() {
            let ExactMember { cost, failure, .. } = &self.exact[index];
            let is_due = self.search_failure().is_some() || *cost <= OPTIMISM * turn as f64;
            let may_retry = |(stop, when): &(Stop, u64)| {
                *stop == Stop::Memory && turn / GROWTH_BEFORE_RETRY > *when
            };
            if is_due && failure.as_ref().is_none_or(may_retry) {
                let failure = self.run_member(index, incumbent, steps, meter)?;
                self.exact[index].failure = failure.map(|stop| (stop, steps));
                steps /= PARTS_PER_RANK;
            }
        }
        Ok(())
    }

    /// The others give up their tables if those would crowd this one out.
    fn run_member(
        &mut self,
        index: usize,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Stop>, Stop> {
        if self.kept_beside(Some(index)) > meter.memory_limit() / 2 {
            self.release_all_but(Some(index));
        }
        loop {
            let others = self.kept_beside(Some(index));
            let held = others + self.kept_by_search(meter);
            let solver = &mut self.exact[index].solver;
            let work = |meter: &mut Meter<'_>| {
                turn::take(steps, meter, |meter| incumbent.tighten(solver, meter))
            };
            let failure = meter.beside(held, work).0?;
            if failure != Some(Stop::Memory) || others == 0 {
                return Ok(failure);
            }
            self.release_all_but(Some(index));
        }
    }

    /// The bounds that take more than linear time wait until the search has had its first try.
    pub(super) fn bounds_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        turn: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        if incumbent.is_settled() || self.search_spent == 0 {
            return Ok(());
        }
        let held = self.kept_beside(None) + self.kept_by_search(meter);
        let turn = Turn { steps: turn, searched: self.search_spent };
        for mut prover in std::mem::take(&mut self.provers) {
            let mut is_done = false;
            let work = |meter: &mut Meter<'_>| {
                prover.take_turn(incumbent, turn, meter).map(|done| is_done = done)
            };
            meter.beside(held, |meter| turn::take(u64::MAX, meter, work)).0?;
            self.provers.extend((!is_done).then_some(prover));
        }
        Ok(())
    }

    /// Between rounds the search holds one graph, and not the two more of each thread.
    fn kept_by_search(&self, meter: &Meter<'_>) -> usize {
        self.search_bytes / (1 + 2 * meter.budget().threads())
    }

    fn kept_beside(&self, index: Option<usize>) -> usize {
        let others = self.exact.iter().enumerate().filter(|&(other, _)| Some(other) != index);
        others.map(|(_, member)| member.solver.kept_bytes()).sum()
    }

    fn release_all_but(&mut self, index: Option<usize>) {
        let others = self.exact.iter_mut().enumerate().filter(|&(other, _)| Some(other) != index);
        for (_, member) in others {
            member.solver.release();
        }
    }
}
