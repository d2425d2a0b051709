//! Quotas: a test on a district's sums, and the number of districts that have to pass it.
//!
//! Majorities, wins and close districts are spellings of this. The checker, the search, branch and bound,
//! the bounds and the sampler know only what this file offers, so a new quota is a variant of [`Test`]
//! and a line in [`Instance::quotas`].

use std::cmp::Reverse;

use fcd_certify::Quota as Certified;

use crate::words::counted;
use crate::{Instance, Percent, margin_of_victory};

/// What a district may pass or fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Test {
    /// There are votes, and the margin is at most this share of them.
    Close(Percent),
    /// The group of the [majority rule](crate::Criteria::majorities) with this number has this share of a
    /// total above 0.
    Majority(usize, Percent),
    /// This colour has strictly more than every other.
    Wins(usize),
    /// This colour does not win. Another does, or there is a tie.
    DoesNotWin(usize),
}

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
    /// Those of the majority rules come first, in their order.
    pub list: Vec<Quota>,
    /// The values by vertex that tests read beside the counts.
    pub columns: Vec<&'a [u64]>,
}

/// What a test reads of a district.
pub trait Sums: Copy {
    /// As (colour, count). Zeros may be left out.
    fn counts(self) -> impl Iterator<Item = (usize, i64)>;

    /// The sum of one of the [columns](Quotas::columns).
    fn column(self, column: usize) -> i64;

    /// The largest count less the second largest.
    #[inline(always)]
    fn margin(self) -> u64 {
        margin_of_victory(self.counts().map(|(_, count)| count as u64))
    }
}

/// A district's count of every colour, and its sum of every column.
impl Sums for (&[u64], &[u64]) {
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        self.0.iter().map(|&count| count as i64).enumerate()
    }

    fn column(self, column: usize) -> i64 {
        self.1[column] as i64
    }
}

/// A linear inequality: a district's `values` and the `offset` add up to 0 or less.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Form {
    /// One for each vertex.
    pub values: Vec<i128>,
    /// Counted once for each district.
    pub offset: i128,
    /// The colour that tells it from the test's other forms, if it has several.
    pub color: Option<usize>,
}

impl Instance {
    /// The rules that count districts.
    pub fn quotas(&self) -> Quotas<'_> {
        let criteria = self.rules().criteria();
        let mut quotas = Quotas::default();
        for (number, rule) in criteria.majorities.iter().enumerate() {
            quotas.list.push(Quota::new(Test::Majority(number, rule.percent), rule.districts));
            quotas.columns.extend(rule.columns(self.graph()));
        }
        quotas.list.extend(self.quotas_of_wins());
        let close = |districts| Quota::new(Test::Close(criteria.close_within), districts);
        quotas.list.extend(criteria.min_close.map(close));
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

impl Test {
    /// The most [forms](Self::forms) of a test. Each costs a bound a sort of the vertices, and only
    /// strong colours can be too far ahead.
    pub const MOST_FORMS: usize = 3;

    /// Decided in integers.
    #[inline]
    pub fn passes(self, sums: impl Sums) -> bool {
        let has_total = |rule: usize| sums.column(2 * rule + 1) > 0;
        self.shortfall(sums) <= 0 && !matches!(self, Test::Majority(rule, _) if !has_total(rule))
    }

    /// Ranks districts exactly: the smaller, the nearer to passing. Each test has its own unit.
    #[inline]
    pub fn shortfall(self, sums: impl Sums) -> i128 {
        match self {
            Test::Close(_) if votes(sums) == 0 => i128::MAX,
            Test::Close(band) => band.excess(sums.margin() as i64, votes(sums)),
            Test::Majority(rule, share) => {
                -share.excess(sums.column(2 * rule), sums.column(2 * rule + 1))
            }
            Test::Wins(color) => (1 - lead_of(color, sums)).into(),
            Test::DoesNotWin(color) => lead_of(color, sums).into(),
        }
    }

    /// About the people or votes that are missing, for penalties. Negative if there are some to spare.
    #[inline(always)]
    pub fn missing(self, sums: impl Sums) -> f64 {
        match self {
            Test::Close(band) => sums.margin() as f64 - band.fraction() * votes(sums) as f64,
            Test::Majority(rule, share) => {
                share.fraction() * sums.column(2 * rule + 1) as f64 - sums.column(2 * rule) as f64
            }
            Test::Wins(color) => -lead_of(color, sums) as f64,
            Test::DoesNotWin(color) => lead_of(color, sums) as f64,
        }
    }

    /// The share that the margin has to stay within, if that is the test.
    pub fn band(self) -> Option<Percent> {
        if let Test::Close(band) = self { Some(band) } else { None }
    }

    /// Whether no district can pass both.
    pub fn excludes(self, other: Test) -> bool {
        match (self, other) {
            (Test::Wins(a), Test::Wins(b)) => a != b,
            (Test::Wins(a), Test::DoesNotWin(b)) | (Test::DoesNotWin(a), Test::Wins(b)) => a == b,
            _ => false,
        }
    }

    /// Inequalities that every district which passes keeps.
    pub fn forms(self, instance: &Instance) -> Vec<Form> {
        let graph = instance.graph();
        let form = |offset, color, value: &dyn Fn(usize) -> i128| Form {
            values: (0..graph.vertex_count()).map(value).collect(),
            offset,
            color,
        };
        let mut strongest: Vec<usize> = (0..graph.color_count()).collect();
        strongest.sort_by_key(|&color| Reverse(graph.color_totals()[color]));
        let strongest = strongest.into_iter().take(Test::MOST_FORMS);
        match self {
            Test::Close(band) => {
                let excess =
                    |v, color| band.excess(graph.sure_lead(v, color), graph.votes(v) as i64);
                strongest.map(|color| form(0, Some(color), &|v| excess(v, color))).collect()
            }
            Test::Majority(rule, share) => {
                let [group, total] = instance.rules().criteria().majorities[rule].columns(graph);
                vec![form(0, None, &|v| -share.excess(group[v] as i64, total[v] as i64))]
            }
            Test::Wins(color) => {
                let count = |v, color| i128::from(graph.count(v, color));
                // A tie is no win, so a district needs one vote more than each rival has.
                let beats = |rival| form(1, Some(rival), &|v| count(v, rival) - count(v, color));
                strongest.filter(|&rival| rival != color).map(beats).collect()
            }
            Test::DoesNotWin(color) => vec![form(0, None, &|v| graph.sure_lead(v, color).into())],
        }
    }

    /// Its name in a certificate.
    pub fn certified(self, instance: &Instance) -> Certified {
        let name = |color| instance.graph().color_name(color).to_owned();
        match self {
            Test::Close(_) => Certified::Close,
            Test::Majority(rule, _) => Certified::Majority(rule),
            Test::Wins(color) => Certified::Won(name(color)),
            Test::DoesNotWin(color) => Certified::NotWon(name(color)),
        }
    }

    /// So many districts that pass, in words: "2 districts that ash wins".
    pub fn describe(self, districts: usize, instance: &Instance) -> String {
        let name = |color| instance.graph().color_name(color);
        let which = match self {
            Test::Close(_) => return counted(districts, "close district"),
            Test::Majority(rule, _) => {
                format!("in which {}", instance.rules().criteria().majorities[rule])
            }
            Test::Wins(color) => format!("that {} wins", name(color)),
            Test::DoesNotWin(color) => format!("that {} does not win", name(color)),
        };
        format!("{} {which}", counted(districts, "district"))
    }

    /// What is so of the union of so many districts, if it breaks the form of this colour.
    pub fn describe_failure(
        self,
        districts: usize,
        rival: Option<usize>,
        instance: &Instance,
    ) -> String {
        let name = |color| instance.graph().color_name(color);
        let rival = rival.map_or("a rival", name);
        match self {
            Test::Close(band) => format!("{rival} leads by more than {band}"),
            Test::Majority(rule, share) => {
                let rule = &instance.rules().criteria().majorities[rule];
                format!("{} is less than {share} of {}", rule.group, rule.total)
            }
            Test::Wins(color) => {
                format!(
                    "{} lacks a lead of {} over {rival}",
                    name(color),
                    counted(districts, "vote")
                )
            }
            Test::DoesNotWin(color) => format!("{} leads", name(color)),
        }
    }

    /// The `kind` of a violation of its quota.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Test::Close(_) => "too_few_close",
            Test::Majority(..) => "too_few_majorities",
            Test::Wins(_) => "too_few_wins",
            Test::DoesNotWin(_) => "too_many_wins",
        }
    }

    /// The test whose upper limit this one stands for, if any.
    pub(crate) fn opposite(self) -> Option<Test> {
        if let Test::DoesNotWin(color) = self { Some(Test::Wins(color)) } else { None }
    }
}

#[inline(always)]
fn votes(sums: impl Sums) -> i64 {
    sums.counts().map(|(_, count)| count).sum()
}

/// A colour's count less the largest of the others.
#[inline(always)]
fn lead_of(color: usize, sums: impl Sums) -> i64 {
    let (mut own, mut strongest_other) = (0, 0);
    for (each, count) in sums.counts() {
        if each == color {
            own = count;
        } else {
            strongest_other = count.max(strongest_other);
        }
    }
    own - strongest_other
}
