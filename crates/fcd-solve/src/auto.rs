//! `auto`: shrinks, splits, and lets the search, the bounds and the cheapest exact methods take turns on
//! one incumbent.
//!
//! Turns are measured in counted steps and never in time, which is what makes a run repeatable.

mod lineup;
mod portfolio;
mod shrinking;
mod turn;

use fcd_core::toolkit::{Incumbent, Meter, Split};
use fcd_core::{Instance, Stop};

use self::lineup::Lineup;
use self::portfolio::Portfolio;
use crate::table::Entry;

/// The exact methods that take turns. Estimates can be far off, so the cheapest is not enough.
const EXACT_MEMBERS: usize = 3;
/// Sizing up the algorithms for more components than this takes longer than finding a first plan.
const MANY_COMPONENTS: usize = 100;
/// An obvious choice gets the steps of so many decisions, which is enough to bisect any margin.
const DECISIONS_FOR_THE_OBVIOUS: f64 = 200.0;
/// The first turn is about one cycle of the search: so many steps, and so many per vertex and edge.
const LEAST_TURN: u64 = 1_000_000;
const TURN_PER_ITEM: u64 = 1_500;
/// Turns double up to here, far from overflow.
const LONGEST_TURN: u64 = 1 << 60;

pub(crate) fn run(
    incumbent: &mut Incumbent<'_>,
    table: &[Entry<'_>],
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    shrinking::run(incumbent, start, meter, &|incumbent, start, meter| {
        take_turns(incumbent, table, start, meter)
    })
}

pub(crate) fn first_turn(instance: &Instance) -> u64 {
    let graph = instance.graph();
    LEAST_TURN + TURN_PER_ITEM * (graph.vertex_count() + graph.edge_count()) as u64
}

fn take_turns(
    incumbent: &mut Incumbent<'_>,
    table: &[Entry<'_>],
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<(), Stop> {
    if incumbent.is_settled() {
        return Ok(());
    }
    let instance = incumbent.instance();
    let split = Split::new(instance);
    let obvious = Lineup::obvious(instance, &split, table);
    let mut portfolio = Portfolio::new(start);
    if let Some(lineup) = &obvious {
        let steps = (DECISIONS_FOR_THE_OBVIOUS * lineup.cost()) as u64 + LEAST_TURN;
        portfolio.enlist(&split, [lineup]);
        portfolio.exact_turn(incumbent, steps, meter)?;
    }
    if !incumbent.is_settled() && split.components().len() > MANY_COMPONENTS {
        portfolio.search_turn(incumbent, 1, meter)?;
    }
    if incumbent.is_settled() {
        return Ok(());
    }
    let ranked = Lineup::ranked(instance, &split, table, EXACT_MEMBERS, meter.budget())?;
    // A variable of its own, since it must not outlive the lineups.
    let mut portfolio = portfolio;
    portfolio.enlist(&split, &ranked);
    let mut turn = first_turn(instance);
    let mut exact_first = portfolio.expects_quick_proof(turn);
    while !incumbent.is_settled() {
        if !std::mem::take(&mut exact_first) {
            portfolio.search_turn(incumbent, portfolio.share_of_search(turn), meter)?;
        }
        portfolio.exact_turn(incumbent, turn, meter)?;
        portfolio.bounds_turn(incumbent, turn, meter)?;
        if let Some(stop) = portfolio.failure().filter(|_| !incumbent.is_settled()) {
            return Err(stop);
        }
        turn = turn.saturating_mul(2).min(LONGEST_TURN);
    }
    Ok(())
}
