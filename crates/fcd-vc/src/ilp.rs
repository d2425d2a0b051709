//! Theorem 6: under a guess, an integer program says how many vertices of each kind go to each
//! district.
//!
//! Source: Boehmer, Koana and Niedermeier, JAAMAS 2023. The number of programs and their dimensions
//! depend only on the cover's size and the colours. The theorem's fixed-parameter bound needs a
//! solver for fixed dimension; branch and bound, used here, has no such guarantee.

mod engine;
mod program;
mod proof;

use std::collections::BTreeMap;

use fcd_core::toolkit::{Component, Decider, Meter};
use fcd_core::{Algorithm, Stop, Unfit};

use self::program::Program;
use crate::guesses::{Guess, Guesser, Leaders};
use crate::kinds::{Kinds, Scope};
use crate::layout::Layout;

/// The exact algorithm for a small vertex cover and few colours (Theorem 6). Apart from reading the
/// graph, its time hardly depends on the number of vertices. It fits any graph; each distinct weight
/// outside the cover counts like a colour.
///
/// The [engine](ilp_engine) works in floating point, so nothing that it says is taken on trust: its
/// solutions are checked, and its refusals proved again, in integers.
#[derive(Clone, Copy, Debug, Default)]
pub struct VcIlp;

/// The engine behind [`VcIlp`] in this build: "HiGHS" with the feature `highs`, otherwise "microlp".
pub fn ilp_engine() -> &'static str {
    engine::NAME
}

impl Algorithm for VcIlp {
    fn name(&self) -> &'static str {
        "vc-ilp"
    }

    fn estimate(&self, component: &Component) -> Result<f64, Unfit> {
        let graph = component.graph();
        Ok(Scope::of(graph, &[], component.instance().rules().k()).map_or(f64::INFINITY, |scope| {
            // Weighted kinds make a knapsack of the program.
            let knapsack = (scope.weighted_kinds / 8.0).exp2();
            let program = engine::STEPS_PER_CALL as f64 + 50.0 * scope.kinds.powi(2);
            60.0 * graph.vertex_count() as f64 + scope.guesses * program * knapsack
        }))
    }

    fn prepare<'a>(
        &'a self,
        component: &'a Component,
        meter: &mut Meter<'_>,
    ) -> Result<Box<dyn Decider + 'a>, Stop> {
        Ok(Box::new(Guesser { kinds: Kinds::new(component.graph(), &[], meter)?, assign }))
    }
}

/// There is one variable for each place.
fn assign(
    layout: &Layout<'_>,
    guess: &Guess,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u64>>, Stop> {
    let Kinds { graph, colors, .. } = layout.kinds;
    let limits = layout.limits;
    let places = || 0..layout.places.len();
    meter.check_memory(200 * (colors + 2) * places().len())?;
    let ranges = places().map(|place| [guess.fewest[place] as i64, guess.most[place] as i64]);
    let mut program = Program::new(ranges.collect());
    if !leaders_can_meet(layout, guess, &program) {
        return Ok(None);
    }
    for (block, core) in layout.cores.iter().enumerate() {
        meter.tick((*colors * (400 + 4 * places().len())) as u64)?;
        let own = || places().filter(|&place| layout.places[place].block == Some(block));
        let mut counts = vec![Vec::new(); *colors];
        for place in own() {
            let sample = graph.counts(layout.kind(place).sample());
            for (color, count) in sample {
                counts[color].push((place, count as i64));
            }
        }
        // These rows bind nothing, but a proof does best to branch on them.
        for terms in &counts {
            program.add_row(terms.clone(), 0, i64::MAX);
        }
        let sizes = own().map(|place| (place, graph.size(layout.kind(place).sample()) as i64));
        let beyond_core = |size: u64| size as i64 - core.size as i64;
        program.add_row(
            sizes.collect(),
            beyond_core(limits.min_size),
            beyond_core(limits.max_size),
        );

        // No colour passes either leader by more than the margin.
        let Some([first, second]) = guess.leaders[block].map(|leaders| leaders.colors) else {
            continue;
        };
        let others = (0..*colors).filter(|&color| color != first && color != second);
        for (color, leader) in
            others.flat_map(|color| [(color, first), (color, second)]).chain([(first, second)])
        {
            let mut lead: BTreeMap<usize, i64> = counts[color].iter().copied().collect();
            for &(place, count) in &counts[leader] {
                *lead.entry(place).or_default() -= count;
            }
            let head_start = core.counts[color] as i64 - core.counts[leader] as i64;
            let margin = limits.max_margin as i64;
            let low = if color == first { -margin - head_start } else { i64::MIN };
            program.add_row(lead.into_iter().collect(), low, margin - head_start);
        }
    }
    for run in layout.runs() {
        let all = layout.kind(run.start).len() as i64;
        program.add_row(run.map(|place| (place, 1)).collect(), all, all);
    }
    let alone = places().filter(|&place| layout.places[place].block.is_none());
    program.add_row(
        alone.map(|place| (place, 1)).collect(),
        layout.singles as i64,
        layout.singles as i64,
    );
    Ok(proof::solve(program, meter)?
        .map(|values| values.into_iter().map(|value| value as u64).collect()))
}

/// Among many colours most pairs of leaders fail by themselves, which three rows show at a fraction
/// of the cost of the whole program.
fn leaders_can_meet(layout: &Layout<'_>, guess: &Guess, whole: &Program) -> bool {
    let mut program = Program::new(whole.bounds.variables.clone());
    for (block, leaders) in guess.leaders.iter().enumerate() {
        let Some(Leaders { colors, level }) = *leaders else { continue };
        let mut add_row = |signs: [i64; 2], low: i64, high: i64| {
            let signed = |(color, count): (usize, u64)| {
                colors
                    .iter()
                    .position(|&leader| leader == color)
                    .map_or(0, |at| signs[at] * count as i64)
            };
            let own = (0..layout.places.len()).filter(|&at| layout.places[at].block == Some(block));
            let factor = |at| layout.kinds.graph.counts(layout.kind(at).sample()).map(signed).sum();
            let core: i64 = colors.map(|c| signed((c, layout.cores[block].counts[c]))).iter().sum();
            program.add_row(
                own.map(|at| (at, factor(at))).collect(),
                low - core,
                high.saturating_sub(core),
            );
        };
        let margin = layout.limits.max_margin as i64;
        add_row([1, 0], level[0] as i64, i64::MAX);
        add_row([0, 1], level[0] as i64, i64::MAX);
        add_row([1, -1], -margin, margin);
    }
    program.propagate(&mut program.bounds.clone())
}
