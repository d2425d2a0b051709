//! `auto`: folds, splits, and lets the search and the cheapest exact methods take turns on one incumbent.
//!
//! Turns are measured in counted steps and never in time, which is what makes a run repeatable.

use fcd_core::toolkit::{Folded, Incumbent, Limits, Meter, Split, UnionSolver};
use fcd_core::{Instance, Plan, Reason, Status, Stop};
use fcd_general::{Search, apply_district_bound, apply_quick_proofs};

use crate::lane::Lane;
use crate::table::{AUTO, Entry};

const LANES: usize = 3;
/// Sizing up the lanes for more components than this takes longer than finding a first plan.
const MANY_COMPONENTS: usize = 100;
/// A lane waits until a turn is within this factor of its estimate.
const OPTIMISM: f64 = 3e3;
/// An exact method that expects to need fewer turns than this goes ahead of the search.
const NEAR: f64 = 200.0;
/// The district bound finds what it can early, if at all.
const MOST_STEPS_FOR_A_BOUND: u64 = 1 << 30;

pub(crate) fn run(
    incumbent: &mut Incumbent<'_>,
    table: &[Entry],
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let Some((folded, smaller)) = fold(instance) else {
        return take_turns(incumbent, table, start, meter);
    };
    let start = start.map(|start| {
        let mut shorter = vec![0; smaller.graph().vertex_count()];
        start.iter().enumerate().for_each(|(v, &district)| shorter[folded.group_of(v)] = district);
        shorter
    });
    let mut inner = Incumbent::new(&smaller, meter.budget(), AUTO);
    let ending = (inner.raise(incumbent.lower_bound(), AUTO))
        .and_then(|()| apply_quick_proofs(&mut inner))
        .and_then(|()| take_turns(&mut inner, table, start.as_deref(), meter));
    let outcome = inner.finish(None);
    let by = outcome.algorithm();
    if outcome.status() == Status::Infeasible {
        // A reason that counts the folded graph's vertices would only puzzle.
        let reason =
            outcome.reason().filter(|reason| matches!(reason, Reason::BoundAboveLimit { .. }));
        incumbent
            .refute(reason.cloned().unwrap_or(Reason::Exhausted { k: instance.rules().k() }), by)?;
    }
    if let Some(plan) = outcome.plan() {
        incumbent.offer(folded.unfold(plan.assignment()), by)?;
    }
    // Folding kept only the plans within the given margin, so a bound holds only without one.
    incumbent.raise(outcome.lower_bound().unwrap_or(0), by)?;
    ending
}

/// The instance without the leaves that cannot stand alone, if that is much smaller.
fn fold(instance: &Instance) -> Option<(Folded, Instance)> {
    let n = Some(instance.graph().vertex_count()).filter(|&n| n > 12)?;
    let limits = Limits::new(instance, instance.rules().max_margin().unwrap_or(u64::MAX));
    let folded = Folded::leaves(instance.graph(), limits)
        .filter(|folded| folded.graph().vertex_count() * 10 < n * 9)?;
    let smaller = Instance::new(folded.graph().clone(), instance.rules().clone()).ok()?;
    Some((folded, smaller))
}

fn take_turns(
    incumbent: &mut Incumbent<'_>,
    table: &[Entry],
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    if incumbent.is_settled() {
        return Ok(());
    }
    let instance = incumbent.instance();
    let split = Split::new(instance);
    if let Some(lane) = Lane::obvious(&split, table) {
        Racer::new(&split, &lane).take_turn(
            incumbent,
            (200.0 * lane.cost()) as u64 + 1_000_000,
            meter,
        )?;
        if incumbent.is_settled() {
            return Ok(());
        }
    }
    let mut searcher = Searcher { start, search: None, allowed: 0, spent: 0, stalled: false };
    if split.components().len() > MANY_COMPONENTS {
        searcher.take_turn(incumbent, 1, meter)?;
        if incumbent.is_settled() {
            return Ok(());
        }
    }
    let lanes = Lane::ranked(&split, table, LANES, meter.budget())?;
    let mut racers: Vec<Racer<'_>> = lanes.iter().map(|lane| Racer::new(&split, lane)).collect();
    // About one episode of the search.
    let mut turn = 1_000_000
        + 1_500 * (instance.graph().vertex_count() + instance.graph().edge_count()) as u64;
    let mut exact_first = racers.first().is_some_and(|racer| racer.cost <= 10.0 * turn as f64);
    while !incumbent.is_settled() {
        if !std::mem::take(&mut exact_first) {
            let working = racers.iter().filter(|racer| racer.failure.is_none());
            let nearest =
                working.map(|racer| racer.cost / turn as f64).fold(f64::INFINITY, f64::min);
            searcher.take_turn(incumbent, searcher.share(turn, nearest), meter)?;
        }
        let search_failure = searcher.search.as_ref().and_then(|search| search.as_ref().err());
        let due = |racer: &&mut Racer<'_>| {
            search_failure.is_some() || racer.cost <= OPTIMISM * turn as f64
        };
        for (rank, racer) in
            racers.iter_mut().filter(due).filter(|racer| racer.may_run(turn)).enumerate()
        {
            racer.take_turn(incumbent, turn >> (2 * rank), meter)?;
        }
        if !incumbent.is_settled() && turn / 8 <= MOST_STEPS_FOR_A_BOUND && searcher.spent > 0 {
            pause(meter.limited(turn / 8, |meter| apply_district_bound(incumbent, meter)), meter)?;
        }
        if let Some(stop) =
            search_failure.filter(|_| racers.iter().all(|racer| racer.failure.is_some()))
        {
            return Err(stop.clone());
        }
        turn = turn.saturating_mul(2).min(1 << 60);
    }
    Ok(())
}

/// Lets the end of a turn pass, and gives the reason if a method cannot go on. Only what ends the whole
/// run is an error.
fn pause(ending: Result<(), Stop>, meter: &mut Meter<'_>) -> Result<Option<Stop>, Stop> {
    match ending {
        Ok(()) => Ok(None),
        Err(Stop::Steps) => meter.tick(0).map(|()| None),
        Err(stop @ (Stop::Memory | Stop::Beyond(_))) => Ok(Some(stop)),
        Err(stop) => Err(stop),
    }
}

struct Racer<'a> {
    solver: UnionSolver<'a, Lane<'a>>,
    cost: f64,
    /// Why it gave up, and in a turn of how many steps.
    failure: Option<(Stop, u64)>,
}

impl<'a> Racer<'a> {
    fn new(split: &'a Split, lane: &'a Lane<'a>) -> Racer<'a> {
        Racer { solver: split.solver(lane), cost: lane.cost(), failure: None }
    }

    /// Tables shrink as the margins in question do, so a lack of memory is worth another try later.
    fn may_run(&self, turn: u64) -> bool {
        self.failure.as_ref().is_none_or(|(stop, when)| *stop == Stop::Memory && turn / 16 > *when)
    }

    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let ending = meter.limited(steps, |meter| incumbent.tighten(&mut self.solver, meter));
        self.failure = pause(ending, meter)?.map(|stop| (stop, steps));
        Ok(())
    }
}

struct Searcher<'a> {
    start: Option<&'a [usize]>,
    /// Prepared at its first turn.
    search: Option<Result<Search, Stop>>,
    /// In steps per thread. Rounds overshoot, and what one turn overspends the next ones lack.
    allowed: u64,
    spent: u64,
    /// Whether it has a plan that its last turn did not improve.
    stalled: bool,
}

impl Searcher<'_> {
    /// The search cannot prove what the bound does not, so it yields to an exact method that expects to
    /// need only a few `turns`, all the more once it has stopped finding better plans.
    fn share(&self, turn: u64, turns: f64) -> u64 {
        match (self.stalled, turns) {
            (true, ..NEAR) => turn / 8,
            (false, ..NEAR) | (true, ..OPTIMISM) => turn / 2,
            _ => 2 * turn,
        }
    }

    fn take_turn(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let search = self.search.get_or_insert_with(|| {
            crate::solve::prepare_search(incumbent.instance(), self.start, meter)
        });
        let Ok(search) = search else { return meter.tick(0) };
        let margin = |incumbent: &Incumbent<'_>| incumbent.best().map(Plan::margin);
        let margin_before = margin(incumbent);
        self.allowed = self.allowed.saturating_add(steps);
        while !incumbent.is_settled() && self.spent < self.allowed {
            let used = meter.used();
            search.round(incumbent, meter)?;
            // Episodes run side by side, so the threads' steps take the time of one's.
            self.spent += (meter.used() - used) / meter.budget().threads() as u64 + 1;
        }
        self.stalled = margin_before.is_some() && margin(incumbent) == margin_before;
        Ok(())
    }
}
