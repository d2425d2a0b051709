//! Bounds that add up the ceilings of several quotas: over elections, and over colours.
//!
//! Each ceiling that could matter takes one knapsack.

use fcd_certify::{Argument, Knapsack};
use fcd_core::toolkit::{Bound, Floor, Refutation};
use fcd_core::words::plural;
use fcd_core::{Instance, Objective, Proportion, Quota, Reason, Test};

use super::Demand;

struct Ceilings<'a> {
    instance: &'a Instance,
    memory_limit: usize,
    knapsacks: Vec<Knapsack>,
    /// What each says.
    words: Vec<String>,
}

impl<'a> Ceilings<'a> {
    fn new(instance: &'a Instance, memory_limit: usize) -> Self {
        Ceilings { instance, memory_limit, knapsacks: Vec::new(), words: Vec::new() }
    }

    /// The most districts that can pass, if that is shown to be fewer than are `wanted`.
    fn below(&mut self, test: Test, wanted: usize) -> Option<usize> {
        if wanted == 0 {
            return None;
        }
        let demand = Demand::new(self.instance, Quota::new(test, wanted));
        let ceiling = demand.ceiling(self.instance, self.memory_limit);
        if ceiling.most >= wanted {
            return None;
        }
        self.knapsacks.extend(ceiling.knapsack);
        self.words.push(test.describe(ceiling.most, self.instance));
        Some(ceiling.most)
    }

    fn in_words(&self) -> String {
        format!("the units cannot make up more than {}", self.words.join(", or "))
    }

    fn argument(self) -> Argument {
        Argument::Seats { ceilings: self.knapsacks }
    }
}

/// A floor on the pairs of an election and a district that is not close in it.
pub(super) fn close_in_elections(instance: &Instance, memory_limit: usize) -> Floor {
    let rules = instance.rules();
    let mut ceilings = Ceilings::new(instance, memory_limit);
    let close = |contest| Test::Close(contest, rules.criteria().close_within);
    let capped =
        instance.contests().filter_map(|contest| ceilings.below(close(contest), rules.k()));
    let cost = capped.map(|most| (rules.k() - most) as u64).sum();
    Bound { measure: Objective::Close, cost, proof: ceilings.in_words() }.by(ceilings.argument())
}

/// A floor on how far the wins are from proportion.
pub(crate) fn seats_off(instance: &Instance, memory_limit: usize) -> Floor {
    let k = instance.rules().k();
    let proportion = Proportion::new(instance);
    let quotas = instance.quotas().list;
    let asked = |test| {
        quotas.iter().filter(|it| it.test == test).map(|it| it.districts.min(k)).max().unwrap_or(0)
    };
    let mut ceilings = Ceilings::new(instance, memory_limit);
    let mut ranges = Vec::new();
    for (index, contest) in instance.contests().enumerate() {
        let mut range = |color| {
            let (wins, loses) = (Test::Wins(contest, color), Test::DoesNotWin(contest, color));
            let due = proportion.due(index, color);
            let most_wins = ceilings.below(wins, (due.ceil() as usize).min(k)).unwrap_or(k);
            let most_losses = ceilings.below(loses, k.saturating_sub(due as usize)).unwrap_or(k);
            asked(wins).max(k - most_losses)..=most_wins.min(k - asked(loses))
        };
        ranges.push(Vec::from_iter((0..instance.graph().color_count()).map(&mut range)));
    }
    let cost = proportion.least_seats_off(|contest, color| ranges[contest][color].clone());
    let proof = if cost == proportion.least_seats_off(|_, _| 0..=k) {
        ceilings.knapsacks.clear();
        "whole seats come no nearer to the shares of the votes".into()
    } else if ceilings.words.is_empty() {
        "the rules on wins allow no seats that are nearer to the shares of the votes".into()
    } else {
        ceilings.in_words()
    };
    Bound { measure: Objective::Proportional, cost, proof }.by(ceilings.argument())
}

/// A rule is out of reach in so many elections that too few are left.
pub(super) fn refusal(instance: &Instance, memory_limit: usize) -> Option<Refutation> {
    let quotas = instance.quotas();
    quotas.joint.choices.iter().find_map(|choice| {
        let mut ceilings = Ceilings::new(instance, memory_limit);
        let mut is_missed = |&(test, wanted): &(usize, usize)| {
            ceilings.below(quotas.list[test].test, wanted).is_some()
        };
        let left =
            choice.options.iter().filter(|option| !option.iter().any(&mut is_missed)).count();
        if left >= choice.elections {
            return None;
        }
        let cause = if ceilings.words.is_empty() {
            format!("there are only {left}")
        } else {
            ceilings.in_words()
        };
        let proof = format!(
            "they ask for {} in {}, but {cause}",
            choice.demand,
            plural(choice.elections, "election")
        );
        Some(Reason::QuotasConflict { proof }.by(ceilings.argument()))
    })
}
