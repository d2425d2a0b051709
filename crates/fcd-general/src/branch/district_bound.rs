//! A lower bound from one district: the best that a heavy, lopsided or remote vertex can be in.
//!
//! Bisection on the margin, over the branch and bound for a single district. A question is
//! exponential at worst, so each gets a fixed share of the steps.

use fcd_core::toolkit::{Bound, Incumbent, Limits, Meter};
use fcd_core::words::grouped;
use fcd_core::{Objective, Reason, Stop};

use super::board::Board;
use super::node::{Node, Step};
use super::tree::steps_per_node;
use crate::parts::own_margin;

const NAME: &str = "district-bound";
/// The share of the steps that one question about one vertex may take.
const QUESTIONS: u64 = 24;

pub(super) fn raise<const WORDS: usize>(
    incumbent: &mut Incumbent<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    if incumbent.measure() != Objective::Margin {
        return Ok(());
    }
    // Every plan keeps the relaxed rules too, so a bound on those holds here.
    let instance = &incumbent.instance().relaxed();
    let seeks = incumbent.instance().rules().objective().is_some();
    let graph = instance.graph();
    let k = instance.rules().k();
    let board = Board::<WORDS>::new(graph, meter)?;
    let loosest = Limits::new(instance, instance.rules().max_margin().unwrap_or(u64::MAX));
    let patience = meter.steps_left() / QUESTIONS;
    let mut places: Vec<usize> = (0..graph.vertex_count()).collect();
    let awkwardness = |place: usize| {
        let v = board.originals[place];
        (own_margin(graph, v) + 1) as f64 / (graph.degree(v) + 1) as f64
    };
    places.sort_by(|&a, &b| awkwardness(b).total_cmp(&awkwardness(a)));
    for place in places {
        // The margins still in question lie below `ceiling`.
        let given = (!seeks).then_some(loosest.max_margin);
        let mut ceiling = incumbent.best().map_or(loosest.max_margin + 1, |best| best.margin());
        let mut margin = given.unwrap_or(incumbent.lower_bound());
        while !incumbent.is_settled() && margin < ceiling {
            let limits = loosest.with_max_margin(margin);
            match meter.limited(patience, |meter| has_district(&board, place, k, limits, meter)) {
                Ok(false) if margin >= loosest.max_margin => {
                    incumbent.refute(Reason::Exhausted { k }, NAME)?
                }
                Ok(false) => {
                    let proof = format!(
                        "no connected district with vertex {} has a margin below {} and leaves a rest that could",
                        graph.id(board.originals[place]),
                        grouped(margin + 1)
                    );
                    incumbent.prove(
                        Bound { measure: Objective::Margin, cost: margin + 1, proof },
                        NAME,
                    )?
                }
                Ok(true) | Err(Stop::Steps) => ceiling = margin,
                Err(stop) => return Err(stop),
            }
            margin = given.unwrap_or(incumbent.lower_bound().midpoint(ceiling));
            meter.tick(1)?;
        }
    }
    Ok(())
}

/// Whether `place` lies in some valid district whose rest passes the test on totals.
fn has_district<const WORDS: usize>(
    board: &Board<WORDS>,
    place: usize,
    k: usize,
    limits: Limits,
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    let tally = &mut vec![0; board.colors];
    let mut nodes = vec![Node::root(board, board.all(), k, place, tally)];
    while let Some(node) = nodes.pop() {
        meter.tick(steps_per_node(board, &node))?;
        match node.step(board, limits, tally) {
            Step::Dead => {}
            Step::Open(first, second) => nodes.extend(second.into_iter().chain([first])),
            Step::Finished(_) => return Ok(true),
        }
    }
    Ok(false)
}
