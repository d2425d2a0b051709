//! Local search for any graph, in rounds of independent episodes.

mod anneal;
mod crew;
mod end_game;
mod episode;
mod exchange;
mod finger;
mod hierarchy;
mod level;
mod map;
mod partition;
mod pressure;
mod record;
mod regions;
mod seeds;
mod shapes;
mod spines;
mod strategy;
mod walk;

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Budget, Instance, Outcome, Stop};
use rand::{RngExt, SeedableRng};

use self::anneal::Ramp;
use self::episode::Brief;
use self::map::Map;
use self::record::{Found, Objective};
use self::strategy::{Purpose, Strategy, aim_below};

type Rng = rand_pcg::Pcg64Mcg;

const NAME: &str = "search";
/// The share of the gap to the goal that an edging episode tries to close.
const EDGING_GAIN: Ramp = Ramp(0.01, 1.0);
/// How often it starts from the best plan, and not afresh.
const EDGING_FROM_BEST: f64 = 0.6;

/// Searches until a plan meets the instance's margin or the [lower bound](crate::lower_bound), or the
/// budget ends. Where neither can be met it never ends by itself, so give the budget a limit.
pub fn search(instance: &Instance, budget: &Budget) -> Outcome {
    let mut incumbent = Incumbent::new(instance, budget, NAME);
    let meter = &mut Meter::new(budget);
    let mut run = || {
        crate::apply_quick_proofs(&mut incumbent)?;
        if !incumbent.is_settled() {
            let mut search = Search::new(instance, meter)?;
            while !incumbent.is_settled() {
                search.round(&mut incumbent, meter)?;
            }
        }
        Ok(())
    };
    let ending = run();
    incumbent.finish(ending.err())
}

/// A search that goes a round at a time, so that other methods can work in between.
pub struct Search {
    map: Map,
    rng: Rng,
    strategy: Strategy,
    played: bool,
    /// The best plan within the size limits. Its margin may be above the instance's.
    best: Option<Found>,
    /// A connected plan that the next round starts from.
    suggestion: Option<Vec<u32>>,
}

impl Search {
    /// Prepares a search. It is seeded by the meter's budget.
    pub fn new(instance: &Instance, meter: &mut Meter<'_>) -> Result<Search, Stop> {
        let rng = Rng::seed_from_u64(meter.budget().seed());
        let map = Map::new(instance, meter)?;
        Ok(Search {
            strategy: Strategy::new(&map),
            played: false,
            map,
            rng,
            best: None,
            suggestion: None,
        })
    }

    /// Has the next round start from this assignment. It may break the limits and have disconnected
    /// districts. One without k districts is ignored.
    pub fn start_from(&mut self, assignment: &[usize]) {
        self.suggestion = seeds::mended(&self.map, assignment);
    }

    /// Works for a while on all threads, and offers what they find to the instance's incumbent.
    pub fn round(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let is_better = |margin: u64, best: &Option<Found>| {
            best.as_ref().is_none_or(|best| margin < best.margin)
        };
        if let Some(plan) = incumbent.best().filter(|plan| is_better(plan.margin(), &self.best)) {
            self.best = Some(Found::from_plan(plan));
        }
        let (bound, limit) = (incumbent.lower_bound(), incumbent.instance().rules().max_margin());
        let enough = limit.unwrap_or(bound).min(self.map.limits.max_margin);
        let purpose = self.strategy.next_purpose();
        let effort = self.strategy.next_effort(purpose, &mut self.rng);
        let (found, ending) = match &self.best {
            Some(best) if purpose == Purpose::Redraw && self.suggestion.is_none() => {
                let (found, ending) =
                    regions::improve(&self.map, best, enough, effort, &mut self.rng, meter);
                (vec![found], ending)
            }
            _ => self.play_episodes(purpose, bound, enough, effort, meter),
        };
        self.played = true;
        for found in found {
            // An equal plan is taken too, so that the search drifts across plateaus.
            if self.best.as_ref().is_none_or(|best| found.margin <= best.margin) {
                if limit.is_none_or(|limit| found.margin <= limit) {
                    incumbent.offer(found.assignment(), NAME)?;
                }
                self.best = Some(found);
            }
        }
        ending
    }

    /// One episode on the whole map for each thread.
    fn play_episodes(
        &mut self,
        purpose: Purpose,
        bound: u64,
        enough: u64,
        effort: u64,
        meter: &mut Meter<'_>,
    ) -> (Vec<Found>, Result<(), Stop>) {
        let suggestion = self.suggestion.take();
        let to_beat = self.best.as_ref().map(|best| best.margin);
        let rng = &mut self.rng;
        let brief = |_| {
            let (aim, start) = match &self.best {
                _ if suggestion.is_some() => (enough, suggestion.as_deref()),
                // Any plan at all comes first.
                None if self.played && rng.random() => (self.map.limits.max_margin, None),
                Some(best) if best.margin > enough && purpose == Purpose::Edge => {
                    let aim = aim_below(best.margin, enough, EDGING_GAIN, rng);
                    (aim, rng.random_bool(EDGING_FROM_BEST).then_some(&best.district_of[..]))
                }
                _ => (enough, None),
            };
            Brief { objective: Objective::Margin, aim, bound, enough, to_beat, start, effort }
        };
        let briefs: Vec<Brief<'_>> = (0..meter.budget().threads()).map(brief).collect();
        crew::play_round(&self.map, &briefs, rng, meter)
    }
}
