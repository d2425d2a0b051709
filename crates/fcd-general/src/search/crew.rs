//! Runs a round of episodes in parallel, with a result that does not depend on scheduling.

use std::sync::atomic::{AtomicU64, Ordering};

use fcd_core::Stop;
use fcd_core::toolkit::Meter;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::Rng;
use super::episode::{self, Brief};
use super::map::Map;
use super::partition::Partition;
use super::record::{Found, Record};

/// One episode's accounts.
pub(super) struct Run<'a> {
    meter: Meter<'a>,
    allowed: u64,
    /// The fewest steps in which an episode of this round has finished the whole job.
    finish_line: &'a AtomicU64,
    pub(super) rng: Rng,
    pub(super) record: Record,
}

impl Run<'_> {
    pub(super) fn used(&self) -> u64 {
        self.meter.used()
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.meter.tick(steps)?;
        let within = self.used() <= self.allowed.min(self.finish_line.load(Ordering::Relaxed));
        if within { Ok(()) } else { Err(Stop::Steps) }
    }

    pub(super) fn charge(&mut self, partition: &mut Partition<'_>) -> Result<(), Stop> {
        self.spend(std::mem::take(&mut partition.steps))
    }
}

/// The plans found, which outlive a stop, and whether the budget allows more. If episodes finish the
/// job, only the one that took the fewest steps counts: the others may have been cut short anywhere.
pub(super) fn play_round(
    map: &Map,
    briefs: &[Brief<'_>],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Vec<Found>, Result<(), Stop>) {
    let finish_line = AtomicU64::new(u64::MAX);
    let jobs = briefs.iter().map(|brief| (map, brief, &finish_line));
    let mut results = play_all(jobs, rng, meter);
    let fastest = finish_line.into_inner();
    if let Some(winner) =
        results.iter().position(|(used, record)| *used == fastest && record.is_final())
    {
        results = vec![results.swap_remove(winner)];
    }
    let ending = charge(&results, meter);
    (results.into_iter().filter_map(|(_, record)| record.best).collect(), ending)
}

/// Like [`play_round`], but each episode has a map of its own and runs to its end.
pub(super) fn play_apart(
    jobs: &[(&Map, Brief<'_>)],
    rng: &mut Rng,
    meter: &mut Meter<'_>,
) -> (Vec<Option<Found>>, Result<(), Stop>) {
    let finish_lines: Vec<_> = jobs.iter().map(|_| AtomicU64::new(u64::MAX)).collect();
    let jobs = jobs.iter().zip(&finish_lines).map(|((map, brief), line)| (*map, brief, line));
    let results = play_all(jobs, rng, meter);
    let ending = charge(&results, meter);
    (results.into_iter().map(|(_, record)| record.best).collect(), ending)
}

/// Each episode's steps and record.
fn play_all<'a>(
    jobs: impl Iterator<Item = (&'a Map, &'a Brief<'a>, &'a AtomicU64)>,
    rng: &mut Rng,
    meter: &Meter<'_>,
) -> Vec<(u64, Record)> {
    let jobs: Vec<_> = jobs.map(|job| (job, rng.random())).collect();
    let (budget, allowed) = (meter.budget(), meter.steps_left() / jobs.len().max(1) as u64 + 1);
    let play = |((map, brief, finish_line), seed): ((&Map, &Brief<'_>, &AtomicU64), u64)| {
        let (rng, record) = (Rng::seed_from_u64(seed), Record::new(map, brief));
        let mut run = Run { meter: Meter::new(budget), allowed, finish_line, rng, record };
        // Whatever stopped it also stops the caller's meter, or was the finish line.
        let _ = episode::play(map, brief, &mut run);
        if run.record.is_final() {
            finish_line.fetch_min(run.used(), Ordering::Relaxed);
        }
        (run.used(), run.record)
    };
    match jobs[..] {
        [] => Vec::new(),
        [only] => vec![play(only)],
        _ => jobs.into_par_iter().map(play).collect(),
    }
}

fn charge(results: &[(u64, Record)], meter: &mut Meter<'_>) -> Result<(), Stop> {
    meter.budget().check().and(meter.tick(results.iter().map(|(used, _)| used).sum()))
}
