//! The tests of quotas: whether a district passes, what it lacks, and the inequalities that it then keeps.

use std::cmp::Reverse;

use fcd_certify::Quota as Certified;

use crate::words::plural;
use crate::{Contest, Graph, Instance, LimitEnd, Percent, margin_of_victory};

/// What a district may pass or fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Test {
    /// There are votes, and the margin is at most this share of them.
    Close(Contest, Percent),
    /// The group of the [majority rule](crate::Criteria::majorities) with this number has this share of a
    /// total above 0.
    Majority(usize, Percent),
    /// This colour has strictly more than every other.
    Wins(Contest, usize),
    /// This colour does not win. Another does, or there is a tie.
    DoesNotWin(Contest, usize),
    /// Some colour wins.
    Decided(Contest),
    /// It keeps this end of a limit.
    Limit(LimitEnd),
}

/// What a test reads of a district.
pub trait Sums: Copy {
    /// As (colour, count). Zeros may be left out.
    fn counts(self) -> impl Iterator<Item = (usize, i64)>;

    /// The sum of one of the [columns](crate::Quotas::columns).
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

/// One vertex, with the quotas' columns.
#[derive(Clone, Copy)]
struct Vertex<'a>(&'a Graph, &'a [&'a [u64]], usize);

impl Sums for Vertex<'_> {
    fn counts(self) -> impl Iterator<Item = (usize, i64)> {
        self.0.counts(self.2).map(|(color, count)| (color, count as i64))
    }

    fn column(self, column: usize) -> i64 {
        self.1[column][self.2] as i64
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
            Test::Close(contest, _) if contest.votes(sums) == 0 => i128::MAX,
            Test::Close(contest, band) => band.excess(contest.margin(sums), contest.votes(sums)),
            Test::Majority(rule, share) => {
                -share.excess(sums.column(2 * rule), sums.column(2 * rule + 1))
            }
            Test::Wins(contest, color) => (1 - contest.lead(color, sums)).into(),
            Test::DoesNotWin(contest, color) => contest.lead(color, sums).into(),
            Test::Decided(contest) => (1 - contest.margin(sums)).into(),
            Test::Limit(end) => end.excess(sums),
        }
    }

    /// About the people or votes that are missing, for penalties. Negative if there are some to spare.
    #[inline(always)]
    pub fn missing(self, sums: impl Sums) -> f64 {
        match self {
            Test::Close(contest, band) => {
                contest.margin(sums) as f64 - band.fraction() * contest.votes(sums) as f64
            }
            Test::Majority(rule, share) => {
                share.fraction() * sums.column(2 * rule + 1) as f64 - sums.column(2 * rule) as f64
            }
            Test::Wins(contest, color) => -contest.lead(color, sums) as f64,
            Test::DoesNotWin(contest, color) => contest.lead(color, sums) as f64,
            Test::Decided(contest) => -contest.margin(sums) as f64,
            Test::Limit(end) => end.missing(sums),
        }
    }

    /// What these sums do to that, if they are few beside a district's.
    pub fn effect(self, sums: impl Sums) -> f64 {
        let offset = if let Test::Limit(end) = self { end.offset() as f64 } else { 0.0 };
        (self.missing(sums) - offset).abs()
    }

    /// The share that the margin of the graph's own counts has to stay within, if that is the test.
    pub fn band(self) -> Option<Percent> {
        if let Test::Close(Contest::COUNTS, band) = self { Some(band) } else { None }
    }

    /// The votes that it is about, if any.
    pub fn contest(self) -> Option<Contest> {
        match self {
            Test::Close(it, _)
            | Test::Wins(it, _)
            | Test::DoesNotWin(it, _)
            | Test::Decided(it) => Some(it),
            Test::Majority(..) | Test::Limit(_) => None,
        }
    }

    /// Whether no district can pass both.
    pub fn excludes(self, other: Test) -> bool {
        self.contest() == other.contest()
            && match (self, other) {
                (Test::Wins(_, a), Test::Wins(_, b)) => a != b,
                (Test::Wins(_, a), Test::DoesNotWin(_, b))
                | (Test::DoesNotWin(_, a), Test::Wins(_, b)) => a == b,
                _ => false,
            }
    }

    /// Inequalities that every district which passes keeps.
    pub fn forms(self, instance: &Instance) -> Vec<Form> {
        let graph = instance.graph();
        let columns = instance.columns();
        let form = |offset, color, value: &dyn Fn(Vertex<'_>) -> i128| Form {
            values: (0..graph.vertex_count()).map(|v| value(Vertex(graph, &columns, v))).collect(),
            offset,
            color,
        };
        let totals = self.contest().map_or(Vec::new(), |contest| contest.totals(instance));
        let mut strongest: Vec<usize> = (0..totals.len()).collect();
        strongest.sort_by_key(|&color| Reverse(totals[color]));
        let strongest = strongest.into_iter().take(Test::MOST_FORMS);
        // A district's runner-up has no more than each vertex's strongest rival has together. So its lead is at
        // least the sum of its vertices' leads.
        match self {
            Test::Close(contest, band) => {
                let excess =
                    |v: Vertex<'_>, color| band.excess(contest.lead(color, v), contest.votes(v));
                strongest.map(|color| form(0, Some(color), &|v| excess(v, color))).collect()
            }
            Test::Majority(..) | Test::DoesNotWin(..) => {
                vec![form(0, None, &|v| self.shortfall(v))]
            }
            Test::Wins(contest, color) => {
                let count = |v: Vertex<'_>, color| i128::from(contest.count_of(color, v));
                // A tie is no win, so a district needs one vote more than each rival has.
                let beats = |rival| form(1, Some(rival), &|v| count(v, rival) - count(v, color));
                strongest.filter(|&rival| rival != color).map(beats).collect()
            }
            Test::Decided(_) => Vec::new(),
            Test::Limit(end) => vec![form(end.offset().into(), None, &|v| end.linear_part(v))],
        }
    }

    /// Its name in a certificate, which names its election apart.
    pub fn certified(self, instance: &Instance) -> Certified {
        let name = |color| instance.graph().color_name(color).to_owned();
        match self {
            Test::Close(..) => Certified::Close,
            Test::Majority(rule, _) => Certified::Majority(rule),
            Test::Wins(_, color) => Certified::Won(name(color)),
            Test::DoesNotWin(_, color) => Certified::NotWon(name(color)),
            Test::Decided(_) => Certified::Decided,
            Test::Limit(end) if end.is_upper => Certified::AtMost(end.rule as usize),
            Test::Limit(end) => Certified::AtLeast(end.rule as usize),
        }
    }

    /// So many districts that pass, in words: "2 districts that ash wins".
    pub fn describe(self, districts: usize, instance: &Instance) -> String {
        let criteria = instance.rules().criteria();
        let name = |color| instance.graph().color_name(color);
        let election = self.contest().map_or(String::new(), |it| it.in_words(instance));
        let which = match self {
            Test::Close(..) => return plural(districts, "close district") + &election,
            Test::Majority(rule, _) => format!("in which {}", criteria.majorities[rule]),
            Test::Wins(_, color) => format!("that {} wins", name(color)),
            Test::DoesNotWin(_, color) => format!("that {} does not win", name(color)),
            Test::Decided(_) => "with a winner".into(),
            Test::Limit(end) => format!("in which {}", end.describe(criteria)),
        };
        format!("{} {which}{election}", plural(districts, "district"))
    }

    /// What is so of the union of so many districts, if it breaks the form of this colour.
    pub fn describe_failure(
        self,
        districts: usize,
        rival: Option<usize>,
        instance: &Instance,
    ) -> String {
        let criteria = instance.rules().criteria();
        let name = |color| instance.graph().color_name(color);
        let rival = rival.map_or("a rival", name);
        match self {
            Test::Close(_, band) => format!("{rival} leads by more than {band}"),
            Test::Majority(rule, share) => {
                let rule = &criteria.majorities[rule];
                format!("{} is less than {share} of {}", rule.group, rule.total)
            }
            Test::Wins(_, color) => format!(
                "{} lacks a lead of {} over {rival}",
                name(color),
                plural(districts, "vote")
            ),
            Test::DoesNotWin(_, color) => format!("{} leads", name(color)),
            Test::Decided(_) => "no colour leads".into(),
            Test::Limit(end) => {
                let side = if end.is_upper { "high" } else { "low" };
                format!("{} is too {side} for that", criteria.limits[end.rule as usize].subject())
            }
        }
    }

    /// The `kind` of a violation of its quota.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Test::Close(..) => "too_few_close",
            Test::Majority(..) => "too_few_majorities",
            Test::Wins(..) | Test::Decided(_) => "too_few_wins",
            Test::DoesNotWin(..) => "too_many_wins",
            Test::Limit(_) => "outside_limit",
        }
    }

    /// The test whose upper limit this one stands for, if any.
    pub(crate) fn opposite(self) -> Option<Test> {
        if let Test::DoesNotWin(contest, color) = self {
            Some(Test::Wins(contest, color))
        } else {
            None
        }
    }
}
