//! Quotas: a test on a district's sums, and the number of districts that have to pass it.
//!
//! Majorities, limits, wins and close districts are spellings of this. The checker, the search, branch and
//! bound, the bounds and the sampler know only what this file offers, so a new quota is a variant of [`Test`]
//! and a line in [`Instance::quotas`].

use super::joint::{Choice, Joint};
use crate::{Contest, ElectionRule, Instance, Objective, Proportion, Test, Wins};

/// At least so many districts pass a test. An upper limit is a quota of the opposite test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quota {
    /// What they pass.
    pub test: Test,
    /// The fewest that have to.
    pub districts: usize,
    /// Whether every plan that keeps the other quotas keeps this one, so that a solver may skip it.
    pub is_implied: bool,
}

/// An instance's quotas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quotas<'a> {
    /// Those of the majority rules come first, in their order, and implied ones last. One of 0 districts
    /// is only counted.
    pub list: Vec<Quota>,
    /// The values by vertex that tests read beside the counts.
    pub columns: Vec<&'a [u64]>,
    /// What rests on several of them.
    pub joint: Joint,
}

impl Instance {
    /// The rules that count districts.
    pub fn quotas(&self) -> Quotas<'_> {
        let criteria = self.rules().criteria();
        let mut quotas = Quotas::default();
        for (number, rule) in criteria.majorities.iter().enumerate() {
            quotas.list.push(Quota::new(Test::Majority(number, rule.percent), rule.districts));
        }
        quotas.list.extend(
            criteria.limit_ends().map(|end| Quota::new(Test::Limit(end), self.rules().k())),
        );

        for contest in self.contests() {
            let is_for_it = |rule: &&ElectionRule| {
                rule.election.is_some() && rule.election.as_deref() == contest.name(self)
            };
            let own = criteria.election_rules.iter().filter(is_for_it);
            let wins = criteria.wins.iter().chain(own.clone().flat_map(|rule| &rule.wins));
            let close = own.flat_map(|rule| rule.min_close).chain(criteria.min_close).max();
            quotas.list.extend(self.quotas_in(contest, wins, close));
        }
        let implied: Vec<Quota> = quotas.list.extract_if(.., |quota| quota.is_implied).collect();
        quotas.add_joint_rules(self);
        quotas.list.extend(implied);
        quotas.columns = self.columns();
        if quotas.list.iter().all(|quota| quota.test.contest().is_none()) {
            // Elections that are only measured cost a solver nothing.
            quotas.columns.truncate(criteria.first_column_of_limit(criteria.limits.len()));
        }
        quotas
    }

    /// Those of the majorities, the limits and the elections.
    pub(super) fn columns(&self) -> Vec<&[u64]> {
        let (graph, criteria) = (self.graph(), self.rules().criteria());
        let of_majorities = criteria.majorities.iter().flat_map(|rule| [&rule.group, &rule.total]);
        let names = of_majorities.chain(criteria.limits.iter().flat_map(|limit| limit.names()));
        let of_elections = criteria.elections.iter().flat_map(|election| election.columns(graph));
        names
            .map(|name| graph.attribute(name).expect("it was validated"))
            .chain(of_elections)
            .collect()
    }

    fn quotas_in<'a>(
        &self,
        contest: Contest,
        wins: impl Iterator<Item = &'a Wins>,
        min_close: Option<usize>,
    ) -> Vec<Quota> {
        let mut quotas = self.quotas_of_wins(contest, &Vec::from_iter(wins));
        let close = Test::Close(contest, self.rules().criteria().close_within);
        quotas.extend(min_close.map(|districts| Quota::new(close, districts)));
        quotas
    }
}

impl Quota {
    /// One that no other implies.
    pub fn new(test: Test, districts: usize) -> Quota {
        Quota { test, districts, is_implied: false }
    }
}

impl Quotas<'_> {
    /// The place of a test in the list, which it joins if need be. Solvers then count it.
    fn place(&mut self, test: Test) -> usize {
        let known = self.list.iter().position(|quota| quota.test == test);
        known.unwrap_or_else(|| {
            self.list.push(Quota::new(test, 0));
            self.list.len() - 1
        })
    }

    fn add_joint_rules(&mut self, instance: &Instance) {
        let rules = instance.rules();
        let criteria = rules.criteria();
        for rule in &criteria.election_rules {
            let Some(elections) = rule.elections else { continue };
            let option = |contest| {
                let quotas =
                    instance.quotas_in(contest, rule.wins.iter(), rule.min_close).into_iter();
                quotas
                    .filter(|it| !it.is_implied)
                    .map(|it| (self.place(it.test), it.districts))
                    .collect()
            };
            let options = instance.contests().map(option).collect();
            self.joint.choices.push(Choice {
                elections,
                options,
                demand: rule.demand(criteria.close_within),
            });
        }
        let matters =
            |measure| criteria.objective == Some(measure) || rules.cost_limit(measure).is_some();
        if matters(Objective::Close) {
            let close = |contest| self.place(Test::Close(contest, criteria.close_within));
            self.joint.close = instance.contests().map(close).collect();
            let limit = rules.cost_limit(Objective::Close);
            self.joint.min_close =
                limit.map_or(0, |cost| rules.cost(Objective::Close, cost) as usize);
        }
        if matters(Objective::Proportional) {
            let colors = 0..instance.graph().color_count();
            let wins = |contest| {
                colors.clone().map(|color| self.place(Test::Wins(contest, color))).collect()
            };
            self.joint.wins = instance.contests().map(wins).collect();
            self.joint.proportion = Proportion::new(instance);
            self.joint.max_seats_off = rules.cost_limit(Objective::Proportional);
        }
    }

    /// Sets of quotas, by their places in the list, of which no district counts towards two. Each quota
    /// is in at least one.
    pub fn exclusive_sets(&self) -> Vec<Vec<usize>> {
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for first in 0..self.list.len() {
            if sets.iter().any(|set| set.contains(&first)) {
                continue;
            }
            let mut set = vec![first];
            for (other, quota) in self.list.iter().enumerate() {
                if set.iter().all(|&member| self.list[member].test.excludes(quota.test)) {
                    set.push(other);
                }
            }
            sets.push(set);
        }
        sets
    }
}
