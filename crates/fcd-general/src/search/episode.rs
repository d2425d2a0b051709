//! One attempt: coarsen the map, anneal from coarse to fine, and play the end game.
//!
//! The coarse levels decide which district reaches where. A thin arm there is a broad one on the full
//! map, which leaves the fine levels room to move.

use fcd_core::Stop;
use rand::RngExt;

use super::anneal::{Ramp, Schedule, anneal};
use super::crew::Run;
use super::hierarchy::Hierarchy;
use super::map::Map;
use super::partition::Partition;
use super::pressure::Pressure;
use super::record::Objective;
use super::walk::Walk;
use super::{end_game, seeds};

/// Typical steps off the aim, beyond which the end game has no chance.
const OUT_OF_REACH: f64 = 15.0;
/// With fewer vertices per district than this, spines are too few and too alike to rely on.
const ROOM_FOR_A_SPINE: usize = 10;

/// What an episode is asked to do.
pub(super) struct Brief<'a> {
    pub(super) objective: Objective,
    /// The margin to aim at.
    pub(super) aim: u64,
    /// No plan is below this margin.
    pub(super) bound: u64,
    /// A margin that finishes the whole job.
    pub(super) enough: u64,
    /// The margin of the best plan known, if there is one.
    pub(super) to_beat: Option<u64>,
    /// A plan to improve, or `None` for a fresh start.
    pub(super) start: Option<&'a [u32]>,
    /// Roughly the steps to spend.
    pub(super) effort: u64,
}

/// No one setting suits all maps, so each episode draws its own.
struct Style {
    /// Vertices per district on the coarsest level.
    detail: f64,
    /// At the start and the end of the whole episode.
    temperature: Ramp,
    firmness: f64,
    /// What share of the final firmness a level starts with.
    slack: f64,
    spines: bool,
}

impl Style {
    fn draw(map: &Map, brief: &Brief<'_>, run: &mut Run<'_>) -> Style {
        let roomy = map.level.len() > ROOM_FOR_A_SPINE * map.k;
        let spines = run.rng.random_bool(if roomy && brief.objective == Objective::Margin {
            0.9
        } else {
            0.5
        });
        let mut between = |low: f64, high: f64| Ramp(low, high).at(run.rng.random());
        match brief.objective {
            Objective::Margin => {
                let heat = between(0.16, 0.26);
                let detail = between(120.0, 260.0);
                Style {
                    detail,
                    temperature: Ramp(heat, heat),
                    firmness: between(1.0, 5.0),
                    slack: 0.25,
                    spines,
                }
            }
            Objective::CutEdges => Style {
                detail: between(15.0, 150.0),
                temperature: Ramp(between(0.15, 0.3), 0.06),
                firmness: between(0.3, 3.0),
                slack: 0.05,
                spines,
            },
        }
    }
}

pub(super) fn play(map: &Map, brief: &Brief<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let style = Style::draw(map, brief, run);
    let shares = seeds::share_out(map, brief.aim, &mut run.rng);
    let mut start = brief.start.map(<[u32]>::to_vec);
    let hierarchy =
        Hierarchy::new(map, (style.detail * map.k as f64) as usize, &shares, start.as_mut(), run)?;
    let coarsest = hierarchy.depth();
    let mut plan = match start {
        Some(plan) => plan,
        None => {
            seeds::fresh(&hierarchy, &shares, if style.spines { brief.effort / 4 } else { 0 }, run)?
        }
    };
    let mut pressure = Pressure::new(map.k, map.level.width);
    let schedule_at = |depth: usize| {
        let firmness = Ramp(style.firmness * style.slack, style.firmness);
        // Each level starts a little cooler than the one before, and cools all the way.
        let warmest =
            style.temperature.at(0.4 * (coarsest - depth) as f64 / coarsest.max(1) as f64);
        Schedule {
            temperature: Ramp(warmest, style.temperature.1),
            size_firmness: firmness,
            margin_firmness: firmness,
            steps: brief.effort / (coarsest as u64 + 2) * if depth == coarsest { 2 } else { 1 },
            records: depth == 0,
        }
    };
    for depth in (1..=coarsest).rev() {
        let mut walk = Walk::new(Partition::new(hierarchy.level(depth), plan, map.k), pressure);
        walk.pressure.aim(map, walk.partition.level, brief.aim, brief.bound);
        anneal(&mut walk, &schedule_at(depth), brief.aim, run)?;
        (plan, pressure) = (hierarchy.refine(depth, &walk.partition.district_of), walk.pressure);
    }
    let mut walk = Walk::new(Partition::new(&map.level, plan, map.k), pressure);
    walk.pressure.aim(map, &map.level, brief.aim, brief.bound);
    anneal(&mut walk, &schedule_at(0), brief.aim, run)?;
    let temperature = style.temperature.1 * map.level.grip;
    finish(&mut walk, map, brief, brief.aim, temperature, run)?;

    // An aim out of reach keeps the sizes off too. Easing it often leaves a good plan.
    let reached = walk.partition.worst_margin().max(brief.aim);
    for eased in [reached + reached / 8, map.limits.max_margin] {
        let eased = eased.min(map.limits.max_margin);
        let known = brief.to_beat.into_iter().chain(run.record.best.iter().map(|best| best.margin));
        if brief.objective == Objective::Margin && known.min().is_none_or(|known| eased < known) {
            walk.pressure = Pressure::new(map.k, map.level.width);
            walk.pressure.aim(map, &map.level, eased, brief.bound);
            anneal(&mut walk, &Schedule { steps: brief.effort / 6, ..schedule_at(0) }, eased, run)?;
            finish(&mut walk, map, brief, eased, temperature, run)?;
        }
    }
    Ok(())
}

/// Plays the end game and, when the margin is the objective, again for less after each win.
fn finish(
    walk: &mut Walk<'_>,
    map: &Map,
    brief: &Brief<'_>,
    mut aim: u64,
    temperature: f64,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    while !run.record.is_final() && walk.steps_above(aim) < OUT_OF_REACH {
        let won =
            end_game::play(walk, run, map.limits.with_max_margin(aim), temperature, brief.effort)?;
        let reached = walk.partition.worst_margin();
        if !won || brief.objective == Objective::CutEdges || reached <= brief.enough {
            break;
        }
        aim = reached
            - ((reached - brief.enough) / 2).clamp(1, (map.level.margin_step * 0.2) as u64 + 1);
        walk.pressure.aim(map, &map.level, aim, brief.bound);
    }
    Ok(())
}
