//! Several elections, and rules that hold in only some of them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::words::plural;
use crate::{Criteria, Graph, Instance, Percent, Sums, Wins, margin_of_victory};

/// Another count of every colour. Once there is one, wins and close districts are about these alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Election {
    /// What rules and results call it.
    pub name: String,
    /// For each colour's name, the [attribute](Graph::attribute) with its votes.
    pub counts: BTreeMap<String, String>,
}

/// A rule on wins or close districts for one election, or for any so many.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ElectionRule {
    /// What the colours win.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wins: Option<Wins>,
    /// The fewest close districts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_close: Option<usize>,
    /// The name of the election in which it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub election: Option<String>,
    /// In place of that, the fewest elections in which it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elections: Option<usize>,
}

/// The votes by which districts are won: those of an election, or the graph's own counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contest {
    election: Option<u32>,
    /// Where an election's votes are among the [columns](crate::Quotas::columns).
    first_column: u32,
    colors: u32,
}

impl Election {
    /// From pairs of a colour and an attribute.
    pub fn new(
        name: impl Into<String>,
        counts: impl IntoIterator<Item = (String, String)>,
    ) -> Election {
        Election { name: name.into(), counts: counts.into_iter().collect() }
    }

    /// By colour and vertex, on a graph that it fits.
    pub fn columns<'a>(&self, graph: &'a Graph) -> Vec<&'a [u64]> {
        let column = |color| graph.attribute(&self.counts[color]).expect("it was validated");
        graph.color_names().map(column).collect()
    }

    fn validate(&self, graph: &Graph) -> Result<(), String> {
        let name = &self.name;
        if self.counts.len() != graph.color_count()
            || !graph.color_names().all(|it| self.counts.contains_key(it))
        {
            return Err(format!("the election {name:?} needs one attribute for each colour"));
        }
        let mut total = 0_u64;
        for attribute in self.counts.values() {
            let values = graph.require_attribute(attribute, "an election")?;
            total = total.saturating_add(values.iter().sum());
        }
        if total > Graph::MAX_TOTAL {
            return Err(format!("the votes of the election {name:?} add up to more than 2^60"));
        }
        Ok(())
    }
}

impl ElectionRule {
    /// What it asks of one election.
    pub(super) fn demand(&self, close_within: Percent) -> String {
        let close = self.min_close.map(|least| format!("at least {least} within {close_within}"));
        Vec::from_iter(self.wins.iter().map(Wins::to_string).chain(close)).join(" and ")
    }

    pub(super) fn clause(&self, close_within: Percent) -> String {
        let count = || format!("at least {}", plural(self.elections.unwrap_or(0), "election"));
        format!("{} in {}", self.demand(close_within), self.election.clone().unwrap_or_else(count))
    }
}

impl Criteria {
    /// The elections, or else 1 for the graph's own counts.
    pub fn contest_count(&self) -> usize {
        self.elections.len().max(1)
    }

    pub(super) fn validate_elections(&self, graph: &Graph) -> Result<(), String> {
        let mut names = FxHashSet::default();
        for election in &self.elections {
            election.validate(graph)?;
            if !names.insert(&election.name) {
                return Err(format!("two elections have the name {:?}", election.name));
            }
        }
        for rule in &self.election_rules {
            rule.wins.iter().try_for_each(|wins| wins.validate(graph))?;
            let asks = rule.wins.is_some() || rule.min_close.is_some();
            if !asks || rule.election.is_some() == rule.elections.is_some() {
                return Err(r#"a rule on elections needs "wins" or "min_close", and either "election" or "elections""#.into());
            }
            if let Some(name) = rule.election.as_ref().filter(|name| !names.contains(name)) {
                return Err(format!("a rule names the election {name:?}, which is not there"));
            }
            if names.is_empty() {
                return Err("a rule counts elections, but there are none".into());
            }
        }
        Ok(())
    }
}

impl Instance {
    /// The elections in their order, or else the graph's own counts.
    pub fn contests(&self) -> impl ExactSizeIterator<Item = Contest> + Clone + use<> {
        let criteria = self.rules().criteria();
        let colors = self.graph().color_count() as u32;
        let first = criteria.first_column_of_limit(criteria.limits.len()) as u32;
        let has_elections = !criteria.elections.is_empty();
        let election = move |number| Contest {
            election: Some(number),
            first_column: first + number * colors,
            colors,
        };
        (0..criteria.contest_count() as u32)
            .map(move |it| if has_elections { election(it) } else { Contest::COUNTS })
    }
}

impl Contest {
    /// The graph's own counts.
    pub const COUNTS: Contest = Contest { election: None, first_column: 0, colors: 0 };

    /// Its place among the criteria's elections.
    pub fn election(self) -> Option<usize> {
        self.election.map(|number| number as usize)
    }

    /// The name of its election.
    pub fn name(self, instance: &Instance) -> Option<&str> {
        Some(&instance.rules().criteria().elections[self.election()?].name)
    }

    /// " in" and that name, or nothing.
    pub fn in_words(self, instance: &Instance) -> String {
        self.name(instance).map_or(String::new(), |name| format!(" in {name}"))
    }

    /// The votes of each colour.
    pub fn totals(self, instance: &Instance) -> Vec<u64> {
        let graph = instance.graph();
        let Some(election) = self.election() else { return graph.color_totals().to_vec() };
        let columns = instance.rules().criteria().elections[election].columns(graph);
        columns.iter().map(|values| values.iter().sum()).collect()
    }

    /// A colour's votes less the most that another has.
    #[inline(always)]
    pub(super) fn lead(self, color: usize, sums: impl Sums) -> i64 {
        match (self.election, self.colors) {
            (None, _) => lead_of(color, sums.counts()),
            (_, 2) => self.count(color, sums) - self.count(1 - color, sums),
            _ => lead_of(color, self.counts(sums).enumerate()),
        }
    }

    #[inline(always)]
    pub(super) fn margin(self, sums: impl Sums) -> i64 {
        match self.election {
            None => sums.margin() as i64,
            Some(_) => margin_of_victory(self.counts(sums).map(|count| count as u64)) as i64,
        }
    }

    #[inline(always)]
    pub(super) fn votes(self, sums: impl Sums) -> i64 {
        match self.election {
            None => sums.counts().map(|(_, count)| count).sum(),
            Some(_) => self.counts(sums).sum(),
        }
    }

    /// Of an election.
    #[inline(always)]
    fn count(self, color: usize, sums: impl Sums) -> i64 {
        sums.column(self.first_column as usize + color)
    }

    #[inline(always)]
    fn counts(self, sums: impl Sums) -> impl Iterator<Item = i64> {
        (0..self.colors as usize).map(move |color| self.count(color, sums))
    }

    /// One colour's votes.
    pub(super) fn count_of(self, color: usize, sums: impl Sums) -> i64 {
        match self.election {
            None => sums.counts().find(|&(each, _)| each == color).map_or(0, |(_, count)| count),
            Some(_) => self.count(color, sums),
        }
    }
}

#[inline(always)]
fn lead_of(color: usize, counts: impl Iterator<Item = (usize, i64)>) -> i64 {
    let (mut own, mut strongest_other) = (0, 0);
    for (each, count) in counts {
        if each == color {
            own = count;
        } else {
            strongest_other = count.max(strongest_other);
        }
    }
    own - strongest_other
}
