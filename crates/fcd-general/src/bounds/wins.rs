//! Floors on the margin under rules on wins: the districts that a colour wins carry all of its lead.
//!
//! An averaging argument for the top colour, in linear time for counts and with one sort for shares.

use fcd_certify::Argument;
use fcd_core::toolkit::{Bound, Floor};
use fcd_core::words::{grouped, plural};
use fcd_core::{Instance, Objective, Percent};

use crate::knapsack::Knapsack;

/// The top colour's lead, and the most districts that can carry it, if rules make those fewer than k.
struct Burden {
    color: usize,
    lead: u64,
    districts: usize,
}

impl Burden {
    fn new(instance: &Instance) -> Option<Burden> {
        let graph = instance.graph();
        let k = instance.rules().k();
        let limits = instance.win_limits();
        let color = (0..limits.len()).max_by_key(|&color| graph.color_totals()[color])?;
        let others = limits.iter().enumerate().filter(|&(other, _)| other != color);
        let lost = others.fold(0_usize, |sum, (_, range)| sum.saturating_add(*range.start()));
        let districts = k.checked_sub(lost)?.min(*limits[color].end());
        let lead: i64 = (0..graph.vertex_count()).map(|v| graph.sure_lead(v, color)).sum();
        // It trails by a vote or more wherever another colour wins.
        let lead = u64::try_from(lead.checked_add(lost.try_into().ok()?)?).ok()?;
        (0 < districts && districts < k).then_some(Burden { color, lead, districts })
    }

    fn argument(&self, instance: &Instance) -> Argument {
        Argument::Wins { color: instance.graph().color_name(self.color).into() }
    }

    fn in_words(&self, instance: &Instance) -> String {
        format!(
            "{} wins at most {}, where it has to lead by at least {} in all to make up its total",
            instance.graph().color_name(self.color),
            plural(self.districts, "district"),
            grouped(self.lead)
        )
    }
}

pub(super) fn margin(instance: &Instance) -> Option<Floor> {
    let burden = Burden::new(instance)?;
    let cost = burden.lead.div_ceil(burden.districts as u64);
    let words = burden.in_words(instance);
    let proof = format!("{words}, so one has a margin of at least {}", grouped(cost));
    Some(Bound { measure: Objective::Margin, cost, proof }.by(burden.argument(instance)))
}

pub(super) fn share(instance: &Instance) -> Option<Floor> {
    let burden = Burden::new(instance)?;
    let graph = instance.graph();
    let rules = instance.rules().relaxed();
    let for_others = rules.min_size().saturating_mul((rules.k() - burden.districts) as u64);
    let room = rules.max_size().unwrap_or(u64::MAX).saturating_mul(burden.districts as u64);
    let room = room.min(graph.total_size().saturating_sub(for_others));
    let votes = Knapsack::new(graph, 0..graph.vertex_count(), |_| 1).most(room, |_| true);
    let share = Percent::of(burden.lead, votes);
    let words = burden.in_words(instance);
    let proof = format!(
        "{words}; they hold at most {} votes, so one has a margin of at least {share}",
        grouped(votes)
    );
    Some(
        Bound { measure: Objective::Share, cost: share.hundredths(), proof }
            .by(burden.argument(instance)),
    )
}
