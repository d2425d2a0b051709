//! Fewer cut edges: at one margin, or along the whole trade-off.

use fcd_core::toolkit::{Incumbent, Meter};
use fcd_core::{Plan, Stop};
use rand::RngExt;

use super::episode::Brief;
use super::record::{Found, Objective};
use super::strategy::{Purpose, Strategy};
use super::{Search, crew};

/// The work ends by itself after this many rounds without a gain, or as many again as the last gain
/// took if that is more.
const IDLE_ROUNDS: u32 = 300;
/// Margins aimed at between the two ends of a frontier.
const RUNGS: u32 = 10;

impl Search {
    /// Gives the incumbent plans with fewer cut edges, within the instance's margin or else that of its
    /// best plan. Ends when the budget does or gains have dried up. Without a plan it does nothing.
    pub fn compact(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let Some(plan) = incumbent.best() else { return Ok(()) };
        let aim = incumbent.instance().rules().max_margin().unwrap_or(plan.margin());
        let mut front = Front(vec![Found::from_plan(plan)]);
        self.refine(&mut front, incumbent, meter, |_, _| aim)
    }

    /// Plans of which none beats another in both margin and cut edges, by ascending margin, from the
    /// incumbent's best plan up to the margin `loosest`. Ends as [`compact`](Self::compact) does.
    pub fn frontier(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        loosest: u64,
        meter: &mut Meter<'_>,
    ) -> Vec<Plan> {
        let Some(plan) = incumbent.best() else { return Vec::new() };
        let mut front = Front(vec![Found::from_plan(plan)]);
        let aim = |front: &Front, episode: u32| {
            let (low, high) = (front.0[0].margin, front.0[front.0.len() - 1].margin);
            // Shapes change fastest near the smallest margin, so the rungs lie closer there.
            match (RUNGS - episode % (RUNGS + 1), episode) {
                (RUNGS, _) | (_, 0..2) => loosest,
                (rung, _) => {
                    low + ((high - low) as f64 * (f64::from(rung) / f64::from(RUNGS)).powi(2))
                        as u64
                }
            }
        };
        let _ = self.refine(&mut front, incumbent, meter, aim);
        front
            .0
            .iter()
            .filter_map(|found| Plan::new(incumbent.instance(), found.assignment()).ok())
            .collect()
    }

    fn refine(
        &mut self,
        front: &mut Front,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
        aim_of: impl Fn(&Front, u32) -> u64,
    ) -> Result<(), Stop> {
        let patience = IDLE_ROUNDS.min(2 * self.map.level.len() as u32);
        let (mut episodes, mut last_gain) = (0.., 0);
        let (mut strategy, mut rounds) = (Strategy::new(&self.map), 0);
        let bound = incumbent.lower_bound();
        // If the clock cut the work on the margin, the run would not repeat, so it must not end early.
        let to_the_end = !incumbent.is_settled() && meter.budget().time_left().is_some();
        while to_the_end || rounds - last_gain < patience.max(last_gain) {
            rounds += 1;
            let enough_for_a_small_map =
                (self.map.level.len() as u64).saturating_pow(2).saturating_mul(10_000);
            let effort =
                strategy.next_effort(Purpose::Edge, &mut self.rng).min(enough_for_a_small_map);
            let brief = |episode: u32| {
                let aim = aim_of(front, episode).min(self.map.limits.max_margin);
                let start = front.most_compact_within(aim).filter(|_| self.rng.random_bool(0.5));
                let start = start.map(|found| &found.district_of[..]);
                Brief {
                    objective: Objective::CutEdges,
                    aim,
                    bound,
                    enough: bound,
                    to_beat: None,
                    start,
                    effort,
                }
            };
            let briefs: Vec<Brief<'_>> =
                (&mut episodes).take(meter.budget().threads()).map(brief).collect();
            let (found, ending) = crew::play_round(&self.map, &briefs, &mut self.rng, meter);
            for found in found {
                if front.is_improved_by(&found) {
                    incumbent.exchange(found.assignment())?;
                    last_gain = rounds;
                    front.insert(found);
                }
            }
            ending?;
        }
        Ok(())
    }
}

/// By ascending margin and descending cut edges. Never empty.
struct Front(Vec<Found>);

impl Front {
    fn most_compact_within(&self, margin: u64) -> Option<&Found> {
        self.0.iter().rfind(|found| found.margin <= margin)
    }

    fn is_improved_by(&self, found: &Found) -> bool {
        self.most_compact_within(found.margin).is_none_or(|rival| found.cut < rival.cut)
    }

    fn insert(&mut self, found: Found) {
        self.0.retain(|kept| kept.margin < found.margin || kept.cut < found.cut);
        self.0.insert(self.0.partition_point(|kept| kept.margin < found.margin), found);
    }
}
