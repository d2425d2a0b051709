//! A bound from geography: a lopsided area that a few vertices separate from the rest.
//!
//! At most one district passes through each vertex of the separator. The other districts of the area
//! have to share whatever lead those cannot carry out and offset. What they can carry is limited by
//! their size, and by the population on the way from the separator to the ground that they need.
//!
//! Floating point chooses the separator, as a minimum cut, and Lagrange multipliers. The bound is
//! claimed only once `fcd-certify` has confirmed it in integers.
//!
//! A Lagrangian relaxation. A try takes one maximum flow, and then Dijkstra's algorithm, in
//! O((n + m) log n) time, for each set of multipliers that it rates. Space is O(n + m).

mod min_cut;
mod relaxation;

use std::sync::OnceLock;

use fcd_certify::{Argument, Certificate, Int, Problem, Separator, Step};
use fcd_core::toolkit::{Bound, Incumbent, Limits, Meter};
use fcd_core::words::{grouped, plural};
use fcd_core::{Graph, Instance, Objective, Percent, Stop};
use rand::{RngExt, SeedableRng};

use self::relaxation::{Multipliers, Relaxation};
use super::confirming::problem_of;
use super::without_minor_colors;
use crate::parts::UNIT_BY_UNIT;

const NAME: &str = "separator-bound";
/// It ends after so many cuts in a row that raise nothing.
const PATIENCE: u32 = 12;
/// Of the areas that one cut leaves, only the most lopsided are tried alone.
const AREAS_TRIED: usize = 2;
/// The price of a separator's vertex is multiplied by up to this, or divided, to find other cuts.
const PRICE_SPREAD: f64 = 3.0;
/// Areas are sought in which either of the two strongest colours leads.
const COLORS_TRIED: usize = 2;
/// The bytes per vertex and per edge of the flow network and of all that goes with it.
const BYTES_PER_ITEM: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Inside,
    Separator,
    Outside,
}

/// A search for separators that goes on from one call to the next.
pub struct SeparatorBound {
    /// The relaxed instance. Every plan keeps its rules, so its bounds hold for them all.
    instance: Instance,
    /// Those that lead to it, and what confirms bounds on it, once there is one.
    steps: Vec<Step>,
    problem: OnceLock<Option<Problem>>,
    measure: Objective,
    rng: rand_pcg::Pcg64Mcg,
    /// For each colour tried: the best cost refuted, by floating point, and with which multipliers.
    leads: Vec<(usize, f64, Multipliers)>,
    cuts: u32,
    idle_cuts: u32,
}

impl SeparatorBound {
    /// `None` if it cannot say anything of this incumbent's measure.
    pub fn new(incumbent: &Incumbent<'_>) -> Option<SeparatorBound> {
        let relaxed = incumbent.instance().relaxed();
        let measure = incumbent.measure();
        let (instance, steps) = match measure {
            Objective::Margin => {
                let (plain, steps) = without_minor_colors(&relaxed);
                (plain.into_owned(), steps)
            }
            Objective::Share => (relaxed, Vec::new()),
            _ => return None,
        };
        let graph = instance.graph();
        let limits = Limits::new(&instance, 0);
        let mut colors: Vec<usize> = (0..graph.color_count()).collect();
        colors.sort_by_key(|&color| std::cmp::Reverse(graph.color_totals()[color]));
        let leads: Vec<_> = colors
            .iter()
            .take(COLORS_TRIED)
            .map(|&color| (color, 0.0, Multipliers::default()))
            .collect();
        let is_limited = limits.min_size > 0
            && limits.min_size <= limits.max_size
            && limits.max_size < graph.total_size();
        let rng = rand_pcg::Pcg64Mcg::seed_from_u64(0);
        (is_limited && !leads.is_empty()).then_some(SeparatorBound {
            instance,
            steps,
            problem: OnceLock::new(),
            measure,
            rng,
            leads,
            cuts: 0,
            idle_cuts: 0,
        })
    }

    /// Tries cuts until it has spent `steps`, or more are unlikely to raise the bound.
    pub fn work(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let end = meter.used().saturating_add(steps);
        while self.idle_cuts < PATIENCE && meter.used() < end && !incumbent.is_settled() {
            self.try_cut(incumbent, meter)?;
        }
        Ok(())
    }

    fn try_cut(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let graph = self.instance.graph();
        meter.check_memory(BYTES_PER_ITEM * (graph.vertex_count() + graph.edge_count()))?;
        self.cuts += 1;
        self.idle_cuts += 1;
        // Every other cut is for the colour that has done best.
        let strongest = (0..self.leads.len())
            .rev()
            .max_by(|&a, &b| self.leads[a].1.total_cmp(&self.leads[b].1));
        let in_turn = (self.cuts / 2) as usize % self.leads.len();
        let index = strongest.filter(|_| self.cuts % 2 == 1).unwrap_or(in_turn);
        let (color, refuted, multipliers) = self.leads[index];
        let relaxation = Relaxation::new(&self.instance, self.measure, color);
        let target = refuted.max(incumbent.lower_bound() as f64);
        let noise = PRICE_SPREAD.powf(self.rng.random_range(-1.0..1.0));
        let sides = relaxation.best_cut(target, multipliers, noise, meter)?;
        for sides in areas(graph, &sides, |v| relaxation.surplus(v, target)) {
            let (cost, multipliers) =
                relaxation.largest_refuted(&sides, target, multipliers, meter)?;
            if cost > self.leads[index].1 {
                self.leads[index] = (color, cost, multipliers);
            }
            if cost >= incumbent.lower_bound() as f64 {
                let certificate =
                    relaxation.certificate(graph.color_name(color), &sides, multipliers);
                let before = incumbent.lower_bound();
                self.claim(certificate, color, cost as u64, incumbent, meter)?;
                self.idle_cuts = if incumbent.lower_bound() > before { 0 } else { self.idle_cuts };
            }
        }
        Ok(())
    }

    /// Proves the largest cost that the certificate refutes. Rounding may leave that below `estimate`.
    fn claim(
        &self,
        mut certificate: Separator,
        color: usize,
        estimate: u64,
        incumbent: &mut Incumbent<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let graph = self.instance.graph();
        let mut shortfalls = std::iter::successors(Some(0_u64), |&shortfall| {
            shortfall.checked_mul(4)?.checked_add(1)
        });
        while let Some(cost) = estimate
            .checked_sub(shortfalls.next().unwrap_or(u64::MAX))
            .filter(|&cost| cost >= incumbent.lower_bound())
        {
            meter.tick(100 * (graph.vertex_count() + graph.edge_count()) as u64)?;
            let Some(problem) =
                self.problem.get_or_init(|| problem_of(&self.instance, meter.memory_limit()))
            else {
                break;
            };
            certificate.limit = cost;
            if let Ok(Int(Some(excess @ 1..))) = certificate.excess(problem) {
                let proof = self.proof(&certificate, color, excess);
                let bound = Bound { measure: self.measure, cost: cost + 1, proof };
                let argument = Argument::Separator(certificate.into());
                return incumbent.prove_floor(
                    bound.by(Certificate { steps: self.steps.clone(), argument }),
                    NAME,
                );
            }
        }
        Ok(())
    }

    /// The certificate's inequality in votes: the lead is more than the area's own districts absorb and
    /// the others relieve.
    fn proof(&self, certificate: &Separator, color: usize, excess: i128) -> String {
        let graph = self.instance.graph();
        let Separator { limit, ref inside, ref separator, .. } = *certificate;
        let lead_at = |v: usize| graph.sure_lead(v, color);
        let lead: i128 = inside.iter().map(|&v| i128::from(lead_at(v))).sum();
        let size: u64 = inside.iter().map(|&v| graph.size(v)).sum();
        // The area's own districts absorb `limit` for each `per` of its `amount`.
        let (margin, amount, per, basis, scale) = if certificate.of_share {
            let votes: u64 = inside.iter().map(|&v| graph.votes(v)).sum();
            let (share, whole) = (Percent::from_hundredths(limit), Percent::WHOLE.hundredths());
            (
                share.to_string(),
                votes,
                whole,
                format!("{share} of its {} votes", grouped(votes)),
                whole,
            )
        } else {
            let min_size = self.instance.rules().min_size();
            let basis = format!("{} for each {} of its size", grouped(limit), grouped(min_size));
            (grouped(limit), size, min_size, basis, 1)
        };
        let absorbed = u128::from(limit) * u128::from(amount);
        let spare = excess as f64 / Separator::SCALE as f64 / scale as f64;
        let (whole, part) = (
            (absorbed / u128::from(per)) as i128,
            (absorbed % u128::from(per)) as f64 / per as f64,
        );
        let relieved = lead - whole - (part + spare).ceil() as i128;
        let has_two_colors = graph.color_totals().iter().filter(|&&total| total > 0).count() <= 2;
        format!(
            "{} leads by {} in an area of size {} around vertex {}{}; with no margin above {margin}, the area absorbs {} of that ({basis}), and the {} at most that can leave it relieve it of no more than {} beside, which leaves {} over",
            certificate.color,
            signed(lead),
            grouped(size),
            graph.id(inside.iter().copied().max_by_key(|&v| lead_at(v)).unwrap_or(0)),
            if has_two_colors { String::new() } else { format!(", {UNIT_BY_UNIT}") },
            signed(whole),
            plural(separator.len(), "district"),
            signed(relieved),
            signed(lead - whole - relieved),
        )
    }
}

fn signed(number: i128) -> String {
    format!("{}{}", if number < 0 { "-" } else { "" }, grouped(number.unsigned_abs() as u64))
}

/// The cut itself, and its connected areas of most `surplus` each alone.
fn areas(graph: &Graph, sides: &[Side], surplus: impl Fn(usize) -> f64) -> Vec<Vec<Side>> {
    let is_within = |v: usize| sides[v] != Side::Outside;
    let within = graph.edges().filter(|&(u, v)| is_within(u) && is_within(v));
    let Ok(within) = graph.with_edges(within) else { return Vec::new() };
    let (count, area_of) = within.components();
    let mut surpluses = vec![0.0; count];
    for v in (0..sides.len()).filter(|&v| sides[v] == Side::Inside) {
        surpluses[area_of[v]] += surplus(v);
    }
    let mut ranking: Vec<usize> = (0..count).filter(|&area| surpluses[area] > 0.0).collect();
    ranking.sort_by(|&a, &b| surpluses[b].total_cmp(&surpluses[a]));
    let alone = |&area: &usize| {
        (0..sides.len())
            .map(|v| if area_of[v] == area { sides[v] } else { Side::Outside })
            .collect()
    };
    let together = (ranking.len() > 1).then(|| sides.to_vec());
    ranking.iter().take(AREAS_TRIED).map(alone).chain(together).collect()
}
