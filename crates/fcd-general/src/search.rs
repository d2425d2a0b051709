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
mod seeds;
mod shapes;
mod spines;
mod walk;

use fcd_core::toolkit::{Meter, Standing};
use fcd_core::{Budget, Instance, Outcome, Stop};
use rand::{RngExt, SeedableRng};

use self::anneal::Ramp;
use self::episode::Brief;
use self::map::Map;
use self::record::{Found, Objective};

type Rng = rand_pcg::Pcg64Mcg;

const NAME: &str = "search";

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("X_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    ALL.iter().find(|e| e.0 == name).map_or(default, |e| e.1)
}

/// Searches until a plan meets the instance's margin or the [lower bound](crate::lower_bound), or the
/// budget ends. Where neither can be met it never ends by itself, so give the budget a limit.
pub fn search(instance: &Instance, budget: &Budget) -> Outcome {
    let mut standing = Standing::new(instance, budget, NAME);
    let meter = &mut Meter::new(budget);
    let mut run = || {
        crate::apply_quick_proofs(&mut standing)?;
        if !standing.is_settled() {
            let mut search = Search::new(instance, meter)?;
            while !standing.is_settled() {
                search.round(&mut standing, meter)?;
            }
        }
        Ok(())
    };
    let ending = run();
    standing.finish(ending.err())
}

/// A search that goes a round at a time, so that other methods can work in between.
pub struct Search {
    map: Map,
    rng: Rng,
    rounds: u32,
    /// The best plan within the size limits. Its margin may be above the instance's.
    best: Option<Found>,
    /// A connected plan that the next round starts from.
    suggestion: Option<Vec<u32>>,
}

impl Search {
    /// Prepares a search. It is seeded by the meter's budget.
    pub fn new(instance: &Instance, meter: &mut Meter<'_>) -> Result<Search, Stop> {
        let rng = Rng::seed_from_u64(meter.budget().seed());
        Ok(Search { map: Map::new(instance, meter)?, rng, rounds: 0, best: None, suggestion: None })
    }

    /// Has the next round start from this assignment. It may break the limits and have disconnected
    /// districts. One without k districts is ignored.
    pub fn start_from(&mut self, assignment: &[usize]) {
        self.suggestion = seeds::mended(&self.map, assignment);
    }

    /// Plays one episode on each thread, and offers what they find to the instance's standing.
    pub fn round(
        &mut self,
        standing: &mut Standing<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let is_better = |margin: u64, best: &Option<Found>| {
            best.as_ref().is_none_or(|best| margin < best.margin)
        };
        if let Some(plan) = standing.best().filter(|plan| is_better(plan.margin(), &self.best)) {
            self.best = Some(Found::from_plan(plan));
        }
        let (bound, limit) = (standing.lower_bound(), standing.instance().rules().max_margin());
        let enough = limit.unwrap_or(bound).min(self.map.limits.max_margin);
        let effort = self.next_effort();
        let suggestion = self.suggestion.take();
        let rng = &mut self.rng;
        let brief = |thread: usize| {
            let (aim, start) = match &self.best {
                _ if self.rounds == 1 => (enough, suggestion.as_deref()),
                // Any plan at all comes first.
                None if (self.rounds as usize + thread).is_multiple_of(2) => {
                    (self.map.limits.max_margin, None)
                }
                Some(best) if best.margin > enough && rng.random_bool(tune("PA", 0.6)) => {
                    let gain = (best.margin - enough) as f64
                        * Ramp(tune("G0", 0.01), 1.0).at(rng.random());
                    let aim = best.margin.saturating_sub(gain as u64 + 1).max(enough);
                    (aim, rng.random_bool(tune("PS", 0.6)).then_some(&best.district_of[..]))
                }
                _ => (enough, None),
            };
            Brief { objective: Objective::Margin, aim, bound, enough, start, effort }
        };
        let briefs: Vec<Brief<'_>> = (0..meter.budget().threads()).map(brief).collect();
        let (found, ending) = crew::play_round(&self.map, &briefs, rng, meter);
        if tune("STAT", 0.0) > 0.0 {
            match found.first() {
                Some(f) => eprintln!(
                    "R {} aim {} start {} effort {effort}",
                    f.margin - bound,
                    briefs[0].aim,
                    briefs[0].start.is_some()
                ),
                None => eprintln!("R none"),
            };
        }
        for found in found {
            // An equal plan is taken too, so that the search drifts across plateaus.
            if self.best.as_ref().is_none_or(|best| found.margin <= best.margin) {
                if limit.is_none_or(|limit| found.margin <= limit) {
                    standing.offer(found.assignment(), NAME)?;
                }
                self.best = Some(found);
            }
        }
        ending
    }

    /// Short episodes first, for a quick plan. Later ones are drawn from a widening range.
    fn next_effort(&mut self) -> u64 {
        self.rounds = self.rounds.saturating_add(1);
        let items = (self.map.level.len() + self.map.level.arc_count()) as f64;
        let least = (tune("E", 800.0) * items).min(2e8 + 100.0 * items);
        let most = (least * 2_f64.powf(f64::from(self.rounds - 1) / 2.0))
            .min((least * 16.0).max(tune("EM", 5e7)));
        Ramp(least, most).at(self.rng.random::<f64>().sqrt()) as u64
    }
}
