//! The inequality of a [`Separator`] in floating point, and the search for its multipliers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fcd_certify::{Int, Separator};
use fcd_core::toolkit::{Limits, Meter};
use fcd_core::{Graph, Instance, Objective, Percent, Stop};

use super::Side;
use super::min_cut::best_sides;

/// The pattern search's first step, and the step at which it ends, in units of α.
const FIRST_STEP: f64 = 0.2;
const LAST_STEP: f64 = 0.01;
/// Rounds of choosing multipliers and then solving for the cost that they refute.
const ROUNDS: usize = 2;
const SECANT_STEPS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Multipliers {
    on_lead: f64,
    /// In units of the mean lead per size, so that both are of one order.
    on_size: f64,
}

impl Default for Multipliers {
    fn default() -> Self {
        Multipliers { on_lead: 0.5, on_size: 0.5 }
    }
}

pub(super) struct Relaxation<'a> {
    graph: &'a Graph,
    measure: Objective,
    leads: Vec<f64>,
    votes: Vec<f64>,
    sizes: Vec<f64>,
    smallest: f64,
    largest: f64,
    /// The mean absolute lead per size.
    slant: f64,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(instance: &'a Instance, measure: Objective, color: usize) -> Self {
        let graph = instance.graph();
        let limits = Limits::new(instance, 0);
        let each =
            |value: &dyn Fn(usize) -> f64| (0..graph.vertex_count()).map(value).collect::<Vec<_>>();
        let leads = each(&|v| graph.sure_lead(v, color) as f64);
        Relaxation {
            graph,
            measure,
            slant: leads.iter().map(|lead| lead.abs()).sum::<f64>() / graph.total_size() as f64,
            leads,
            votes: each(&|v| graph.votes(v) as f64),
            sizes: each(&|v| graph.size(v) as f64),
            smallest: limits.min_size as f64,
            largest: limits.max_size as f64,
        }
    }

    /// The certificate's g, in votes.
    fn lead(&self, v: usize, cost: f64) -> f64 {
        let share = if self.measure == Objective::Share {
            cost / Percent::WHOLE.hundredths() as f64
        } else {
            0.0
        };
        self.leads[v] - share * self.votes[v]
    }

    /// The certificate's M.
    fn allowance(&self, cost: f64) -> f64 {
        if self.measure == Objective::Share { 0.0 } else { cost }
    }

    /// The lead of `v` beyond its part of what a district may have.
    pub(super) fn surplus(&self, v: usize, cost: f64) -> f64 {
        self.lead(v, cost) - self.allowance(cost) * self.sizes[v] / self.smallest
    }

    fn value_outside(&self, v: usize, cost: f64, multipliers: Multipliers) -> f64 {
        -multipliers.on_lead * self.lead(v, cost) - multipliers.on_size * self.slant * self.sizes[v]
    }

    fn per_district(&self, cost: f64, multipliers: Multipliers) -> f64 {
        multipliers.on_lead * self.allowance(cost) + multipliers.on_size * self.slant * self.largest
    }

    /// The sides that do best at these multipliers if paths cost nothing, with the price of a
    /// separator's vertex multiplied by `noise`.
    pub(super) fn best_cut(
        &self,
        cost: f64,
        multipliers: Multipliers,
        noise: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Side>, Stop> {
        let mut gains = Vec::new();
        let mut prices = Vec::new();
        for v in 0..self.sizes.len() {
            let surplus = self.surplus(v, cost);
            let outside = self.value_outside(v, cost, multipliers);
            let gain = surplus - (surplus + outside).max(0.0) + outside.max(0.0);
            let price = noise * self.per_district(cost, multipliers) + outside.min(0.0);
            gains.push(gain);
            prices.push(price.max(0.0));
        }
        best_sides(self.graph, &gains, &prices, meter)
    }

    fn violation(
        &self,
        sides: &[Side],
        cost: f64,
        multipliers: Multipliers,
        meter: &mut Meter<'_>,
    ) -> Result<f64, Stop> {
        meter.tick(25 * (self.graph.vertex_count() + self.graph.edge_count()) as u64)?;
        let surplus = |v: usize| if sides[v] == Side::Inside { self.surplus(v, cost) } else { 0.0 };
        let values: Vec<f64> = (0..sides.len())
            .map(|v| surplus(v) + self.value_outside(v, cost, multipliers))
            .collect();
        let mut violation: f64 = (0..sides.len()).map(surplus).sum();
        let mut reached: Vec<bool> = sides.iter().map(|&side| side == Side::Separator).collect();
        // The bits of floats that are not negative are in the floats' order.
        let mut queue: BinaryHeap<_> =
            (0..sides.len()).filter(|&v| reached[v]).map(|v| Reverse((0_u64, v))).collect();
        while let Some(Reverse((loss, v))) = queue.pop() {
            let loss = f64::from_bits(loss);
            violation -= match sides[v] {
                Side::Separator => values[v] + self.per_district(cost, multipliers),
                _ => (values[v] - loss * self.sizes[v] / self.largest).max(0.0),
            };
            // Costs lie on vertices, so the first way to one is the cheapest.
            for w in self.graph.neighbors(v).filter(|&w| !std::mem::replace(&mut reached[w], true))
            {
                queue.push(Reverse(((loss - values[w].min(0.0)).to_bits(), w)));
            }
        }
        Ok(violation)
    }

    /// About the largest cost that these sides refute, and the multipliers that do it.
    pub(super) fn largest_refuted(
        &self,
        sides: &[Side],
        mut cost: f64,
        mut multipliers: Multipliers,
        meter: &mut Meter<'_>,
    ) -> Result<(f64, Multipliers), Stop> {
        let to_beat = cost;
        for _ in 0..ROUNDS {
            multipliers = self.best_multipliers(sides, cost, multipliers, meter)?;
            cost = self.root(sides, cost, multipliers, meter)?;
            if cost < to_beat {
                break;
            }
        }
        Ok((cost, multipliers))
    }

    fn best_multipliers(
        &self,
        sides: &[Side],
        cost: f64,
        mut best: Multipliers,
        meter: &mut Meter<'_>,
    ) -> Result<Multipliers, Stop> {
        // The violation has ridges, so the diagonals are tried too.
        const DIRECTIONS: [(f64, f64); 8] = [
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, 1.0),
            (0.0, -1.0),
            (1.0, 1.0),
            (-1.0, -1.0),
            (1.0, -1.0),
            (-1.0, 1.0),
        ];
        let mut most = self.violation(sides, cost, best, meter)?;
        let mut step = FIRST_STEP;
        while step > LAST_STEP {
            let before = most;
            for (along_lead, along_size) in DIRECTIONS {
                let on_lead = (best.on_lead + step * along_lead).clamp(0.0, 1.0);
                let tried =
                    Multipliers { on_lead, on_size: (best.on_size + step * along_size).max(0.0) };
                let violation = self.violation(sides, cost, tried, meter)?;
                if violation > most {
                    most = violation;
                    best = tried;
                }
            }
            step /= if most > before { 1.0 } else { 3.0 };
        }
        Ok(best)
    }

    /// The cost at which the violation is 0, by the secant method. It is nearly linear.
    fn root(
        &self,
        sides: &[Side],
        start: f64,
        multipliers: Multipliers,
        meter: &mut Meter<'_>,
    ) -> Result<f64, Stop> {
        let mut known = (start, self.violation(sides, start, multipliers, meter)?);
        let mut cost = start * (1.0 + FIRST_STEP) + 1.0;
        for _ in 0..SECANT_STEPS {
            let violation = self.violation(sides, cost, multipliers, meter)?;
            let next = cost - violation * (cost - known.0) / (violation - known.1);
            if !next.is_finite() {
                break;
            }
            (known, cost) = ((cost, violation), next.max(0.0));
        }
        Ok(if known.0 == start { 0.0 } else { cost })
    }

    /// Its limit is still to be set.
    pub(super) fn certificate(
        &self,
        color: &str,
        sides: &[Side],
        multipliers: Multipliers,
    ) -> Separator {
        let of_share = self.measure == Objective::Share;
        // For a share the certificate counts leads in ten-thousandths of a vote.
        let unit = if of_share { Percent::WHOLE.hundredths() as f64 } else { 1.0 };
        let on = |side: Side| (0..sides.len()).filter(|&v| sides[v] == side).collect();
        let whole =
            |multiplier: f64| Int(Some(((multiplier * Separator::SCALE as f64) as u64).into()));
        Separator {
            color: color.into(),
            limit: 0,
            of_share,
            inside: on(Side::Inside),
            separator: on(Side::Separator),
            on_lead: whole(multipliers.on_lead),
            on_size: whole(multipliers.on_size * self.slant * unit),
        }
    }
}
