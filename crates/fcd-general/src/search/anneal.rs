//! Walks on one level while the temperature falls and the penalties firm up.

use fcd_core::Stop;

use super::crew::Run;
use super::finger;
use super::pressure::Stiffness;
use super::walk::Walk;

/// How fast the multipliers follow the forces, per sweep.
const ADAPTATION: f64 = 0.15;
/// The most that a margin's multiplier pushes, in temperatures per typical step.
const MAX_FORCE: f64 = 30.0;
const SWEEPS_PER_FINGER: u64 = 10;
/// Typical steps off the aim, beyond which a district counts as walled in.
const WALLED_IN: f64 = 4.0;

/// A geometric course from a level's start to its end.
#[derive(Clone, Copy)]
pub(super) struct Ramp(pub(super) f64, pub(super) f64);

impl Ramp {
    pub(super) fn at(self, progress: f64) -> f64 {
        self.0 * (self.1 / self.0).powf(progress)
    }
}

/// In units that mean the same on every level and map: temperatures per unit of the level's grip, and
/// firmness in temperatures per typical step squared.
pub(super) struct Schedule {
    pub(super) temperature: Ramp,
    pub(super) size_firmness: Ramp,
    pub(super) margin_firmness: Ramp,
    pub(super) steps: u64,
    /// Plans are recorded on the full map only.
    pub(super) records: bool,
}

pub(super) fn anneal(
    walk: &mut Walk<'_>,
    schedule: &Schedule,
    aim: u64,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let level = walk.partition.level;
    let start = run.used();
    for sweep in 0_u64.. {
        let progress = (run.used() - start) as f64 / schedule.steps.max(1) as f64;
        if progress > 1.0 || run.record.is_final() {
            break;
        }
        let temperature = schedule.temperature.at(progress) * level.grip;
        if sweep.is_multiple_of(2) {
            walk.pressure.set_stiffness(Stiffness {
                size: schedule.size_firmness.at(progress) * temperature / level.size_step.powi(2),
                margin: schedule.margin_firmness.at(progress) * temperature
                    / level.margin_step.powi(2),
            });
        }
        let fingers = (sweep + 1).is_multiple_of(SWEEPS_PER_FINGER) && progress < 0.8;
        let stretched = fingers && walk.steps_above(aim) > WALLED_IN;
        if stretched {
            finger::extend(walk, &mut run.rng);
        }
        if schedule.records && (stretched || sweep == 0) {
            run.record.review(&mut walk.partition);
        }
        walk.sweep(temperature, &mut run.rng, schedule.records.then_some(&mut run.record));
        walk.pressure.adapt(
            &walk.partition,
            ADAPTATION,
            MAX_FORCE * temperature / level.margin_step,
        );
        run.charge(&mut walk.partition)?;
    }
    Ok(())
}
