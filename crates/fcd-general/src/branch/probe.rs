//! A lower bound from one district: the best that a heavy, lopsided or remote vertex can be in.

use std::cmp::Reverse;

use fcd_core::toolkit::{Incumbent, Limits, Meter};
use fcd_core::{Reason, Stop};

use super::board::Board;
use super::node::{Node, Step};
use super::tree::steps_per_node;
use crate::bounds::own_margin;

const NAME: &str = "district-bound";
/// The share of the steps that one question about one vertex may take.
const QUESTIONS: u64 = 24;

pub(super) fn raise<const WORDS: usize>(
    incumbent: &mut Incumbent<'_>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    let instance = incumbent.instance();
    let (graph, k) = (instance.graph(), instance.rules().k());
    let (board, loosest) = (Board::<WORDS>::new(graph), Limits::new(instance, u64::MAX));
    let patience = meter.steps_left() / QUESTIONS;
    let mut places: Vec<usize> = (0..graph.vertex_count()).collect();
    let awkwardness =
        |v: usize| (own_margin(graph, v) + 1) as u128 * 64 / (graph.degree(v) as u128 + 1);
    places.sort_by_key(|&place| Reverse(awkwardness(board.originals[place])));
    for place in places {
        // The margins still in question lie below `ceiling`.
        let given = instance.rules().max_margin().map(|margin| margin.min(loosest.max_margin));
        let mut ceiling = incumbent.best().map_or(loosest.max_margin + 1, |best| best.margin());
        let mut margin = given.unwrap_or(incumbent.lower_bound());
        while !incumbent.is_settled() && margin < ceiling {
            let limits = loosest.with_max_margin(margin);
            match meter.limited(patience, |meter| has_district(&board, place, k, limits, meter)) {
                Ok(false) if given.is_some() || margin == loosest.max_margin => {
                    incumbent.refute(Reason::Exhausted { k }, NAME)?
                }
                Ok(false) => incumbent.raise(margin + 1, NAME)?,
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
