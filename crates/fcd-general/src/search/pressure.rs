//! The penalties on size and margin, as an augmented Lagrangian.
//!
//! A quadratic penalty alone must grow very stiff before a stubborn district gives way, and by then
//! nothing moves any more. So each district also has multipliers that build up while it is off. They
//! push as hard as needed while single vertices still move freely.

use super::level::Level;
use super::map::Map;
use super::partition::Partition;

/// How far inside the limits the penalties start, in typical steps.
const SIZE_INSET: f64 = 1.5;
const MARGIN_INSET: f64 = 0.5;

/// How firm the penalties are, in cut edges per squared unit.
#[derive(Clone, Copy)]
pub(super) struct Stiffness {
    pub(super) size: f64,
    pub(super) margin: f64,
}

pub(super) struct Pressure {
    width: usize,
    /// What goes unpunished.
    sizes: (f64, f64),
    margin: f64,
    /// With two colours, the first one's lead that `margin` is measured from.
    centre: f64,
    stiffness: Stiffness,
    /// Each multiplier over its stiffness: how far off a district's totals are made to look.
    shifts: Vec<f64>,
}

impl Pressure {
    pub(super) fn new(k: usize, width: usize) -> Pressure {
        let stiffness = Stiffness { size: 0.0, margin: 0.0 };
        Pressure {
            width,
            sizes: (0.0, 0.0),
            margin: 0.0,
            centre: 0.0,
            stiffness,
            shifts: vec![0.0; k * width],
        }
    }

    /// Sets what goes unpunished: a little less than the limits, so that all districts are likely to
    /// keep them at once, but no margin below `bound`.
    pub(super) fn aim(&mut self, map: &Map, level: &Level, margin: u64, bound: u64) {
        let (min_size, max_size) = (map.limits.min_size as f64, map.limits.max_size as f64);
        let inset = (SIZE_INSET * level.size_step).min((max_size - min_size) / 2.0);
        self.sizes = (if min_size > 1.0 { min_size + inset } else { min_size }, max_size - inset);
        self.margin = (margin as f64 - MARGIN_INSET * level.margin_step).max(bound as f64);
        if self.width == 3 {
            // Leads add up, so one that is too small forces another to be too large.
            let absorbed = (map.k - 1) as f64 * self.margin;
            let low = (map.lead as f64 - absorbed).max(-self.margin);
            let high = (map.lead as f64 + absorbed).min(self.margin);
            (self.centre, self.margin) = (low.midpoint(high), ((high - low) / 2.0).max(0.0));
        }
    }

    /// The penalty of a district with `totals` plus `sign` times `row`.
    #[inline]
    pub(super) fn penalty(&self, district: usize, totals: &[i64], row: &[i64], sign: i64) -> f64 {
        let shifts = &self.shifts[district * self.width..][..self.width];
        let seen = |index: usize| (totals[index] + sign * row[index]) as f64 + shifts[index];
        let margin = if self.width == 3 {
            (seen(1) - seen(2) - self.centre).abs()
        } else {
            let (mut first, mut second) = (f64::MIN, f64::MIN);
            for count in (1..self.width).map(seen) {
                second = larger(second, if count < first { count } else { first });
                first = larger(first, count);
            }
            first - second
        };
        let size = seen(0);
        let size_error = larger(larger(self.sizes.0 - size, size - self.sizes.1), 0.0);
        let margin_error = larger(margin - self.margin, 0.0);
        0.5 * (self.stiffness.size * size_error * size_error
            + self.stiffness.margin * margin_error * margin_error)
    }

    /// Changes the stiffness and keeps the multipliers.
    pub(super) fn set_stiffness(&mut self, stiffness: Stiffness) {
        let old = std::mem::replace(&mut self.stiffness, stiffness);
        for shifts in self.shifts.chunks_mut(self.width) {
            shifts[0] *= old.size / stiffness.size;
            shifts[1..].iter_mut().for_each(|shift| *shift *= old.margin / stiffness.margin);
        }
    }

    /// Moves the multipliers a share `rate` of the way to the forces now acting. Those on margins stop
    /// at `max_force`, so that sizes win where not both can be had.
    pub(super) fn adapt(&mut self, partition: &Partition<'_>, rate: f64, max_force: f64) {
        for (district, shifts) in self.shifts.chunks_mut(self.width).enumerate() {
            let totals = partition.totals(district);
            let seen = |index: usize| {
                totals[index] as f64 + shifts[index] - if index == 1 { self.centre } else { 0.0 }
            };
            let size_error = seen(0) - seen(0).max(self.sizes.0).min(self.sizes.1);
            let (mut first, mut second) = if seen(1) < seen(2) { (2, 1) } else { (1, 2) };
            for color in 3..self.width {
                if seen(color) > seen(first) {
                    (first, second) = (color, first);
                } else if seen(color) > seen(second) {
                    second = color;
                }
            }
            let margin_error = (seen(first) - seen(second) - self.margin).max(0.0);
            shifts.iter_mut().for_each(|shift| *shift *= 1.0 - rate);
            shifts[0] += rate * size_error;
            shifts[first] += rate * margin_error / 2.0;
            shifts[second] -= rate * margin_error / 2.0;
            let limit = max_force / self.stiffness.margin / 2.0;
            shifts[1..].iter_mut().for_each(|shift| *shift = shift.clamp(-limit, limit));
        }
    }
}

/// `f64::max` without its care for NaN, which costs several instructions.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
