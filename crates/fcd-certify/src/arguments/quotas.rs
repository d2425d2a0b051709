//! Arguments that there cannot be so many districts of some kind.
//!
//! Each such district passes some *tests*: the values of its vertices, and an offset, add up to 0 or less.

use serde::{Deserialize, Serialize};

use crate::int::{Int, int};
use crate::problem::{Problem, Unit, WHOLE};
use crate::{Error, Result, require};

/// Of the colours of a demand, and of demands. Each takes memory for every vertex.
const MOST: usize = 16;

/// A kind of district that rules can ask for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quota {
    /// A test for each of the demand's colours: it leads by no more than the band.
    Close,
    /// By its place among the rules, with one test: the group has its share.
    Majority(usize),
    /// A test for each of the demand's colours: that has fewer votes than this one.
    Won(String),
    /// One test: this colour does not lead.
    NotWon(String),
    /// No test: some colour wins.
    Decided,
    /// By its place among the limits, with one test: that end of it is kept.
    AtLeast(usize),
    /// The upper end of such a limit.
    AtMost(usize),
}

/// At least so many districts of a kind.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "`Quota` describes them")]
pub struct Demand {
    pub quota: Quota,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub election: Option<String>,
    pub districts: usize,
    pub colors: Vec<String>,
}

pub(crate) struct Test {
    pub(crate) values: Vec<Int>,
    offset: Int,
}

impl Demand {
    /// Whether the rules ask for so many.
    pub(crate) fn is_made_by(&self, problem: &Problem) -> Result<bool> {
        let k = problem.k as i128;
        let seats = || self.contest(problem).map(|it| &problem.contests[it].seats);
        let asked = match &self.quota {
            Quota::Close => seats()?.min_close,
            Quota::Majority(rule) => majority(problem, *rule)?[0],
            Quota::Won(color) => seats()?.wins_of(color, problem.k)[0],
            Quota::NotWon(color) => k - seats()?.wins_of(color, problem.k)[1],
            Quota::Decided => k * i128::from(seats()?.are_decided),
            Quota::AtLeast(_) | Quota::AtMost(_) => k,
        };
        Ok(self.districts as i128 <= asked)
    }

    fn contest(&self, problem: &Problem) -> Result<usize> {
        problem.contest(self.election.as_ref())
    }

    /// Whether no district can count towards both.
    fn excludes(&self, other: &Demand) -> bool {
        self.election == other.election
            && match (&self.quota, &other.quota) {
                (Quota::Won(a), Quota::Won(b)) => a != b,
                (Quota::Won(a), Quota::NotWon(b)) | (Quota::NotWon(a), Quota::Won(b)) => a == b,
                _ => false,
            }
    }

    pub(crate) fn tests(&self, problem: &Problem) -> Result<Vec<Test>> {
        require(self.colors.len() <= MOST, "a demand has too many colours")?;
        let is_on_votes =
            !matches!(self.quota, Quota::Majority(_) | Quota::AtLeast(_) | Quota::AtMost(_));
        let contest = is_on_votes.then(|| self.contest(problem)).transpose()?;
        let test = |offset: i128, value: &dyn Fn(&Unit) -> i128| Test {
            values: problem
                .units
                .iter()
                .map(|unit| int(value(contest.map_or(unit, |it| unit.in_contest(it)))))
                .collect(),
            offset: int(offset),
        };
        let colors = self.colors.iter().map(|name| problem.color(name));
        Ok(match &self.quota {
            Quota::Close => colors
                .map(|it| {
                    test(0, &|unit| WHOLE * unit.lead(it) - problem.close_within * unit.votes())
                })
                .collect(),
            &Quota::Majority(rule) => {
                let [_, share] = majority(problem, rule)?;
                vec![test(0, &|unit| share * unit.groups[rule][1] - WHOLE * unit.groups[rule][0])]
            }
            Quota::Won(name) => {
                require(!self.colors.contains(name), "a colour is listed as its own rival")?;
                let color = problem.color(name);
                colors.map(|rival| test(1, &|unit| unit.count(rival) - unit.count(color))).collect()
            }
            Quota::NotWon(name) => vec![test(0, &|unit| unit.lead(problem.color(name)))],
            Quota::Decided => Vec::new(),
            &Quota::AtLeast(rule) | &Quota::AtMost(rule) => {
                let end = problem
                    .limits
                    .get(rule)
                    .and_then(|ends| ends[usize::from(self.quota == Quota::AtMost(rule))]);
                let end =
                    end.ok_or(Error("the certificate names a limit that is no rule".into()))?;
                vec![test(end.offset, &|unit| end.value(unit))]
            }
        })
    }
}

fn majority(problem: &Problem, rule: usize) -> Result<[i128; 2]> {
    problem
        .majorities
        .get(rule)
        .copied()
        .ok_or(Error("the certificate names a majority that is no rule".into()))
}

/// The districts of a demand with one test pass it together, and have a size s within known limits. With
/// r(v) = value − price · size, their values add up to price · s + Σ r(v). That is at least the price
/// times the suitable limit, plus all negative r, plus the moats.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the type describes them")]
pub struct Knapsack {
    pub demand: Demand,
    /// Times [`SCALE`](Self::SCALE), as are r and the moats' widths.
    pub price: Int,
    pub moats: Vec<Moat>,
}

/// The knapsack wants a vertex in if r < 0 and out if r > 0, and loses |r| where it cannot have its way.
/// Let the `members` be smaller than L, with all their neighbours wanted in. Either a neighbour is out, or
/// all members are in, since no district fits among them. So the `width` is lost either way, if it can be
/// charged to each neighbour, and also to the members that are wanted out. Likewise with in and out
/// exchanged. Moats add up as long as no vertex is charged more than |r|.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the type describes them")]
pub struct Moat {
    pub members: Vec<usize>,
    pub neighbors_in: bool,
    pub width: Int,
}

impl Knapsack {
    /// Prices are in units of one part in so many.
    pub const SCALE: i128 = 1 << 20;

    /// Whether the demand cannot be met.
    pub fn fails(&self, problem: &Problem) -> Result<bool> {
        let count = self.demand.districts;
        let tests = self.demand.tests(problem)?;
        require(
            tests.len() == 1 && count <= problem.k,
            "a knapsack needs one test, and at most k districts",
        )?;
        let reduce = |v: usize| {
            tests[0].values[v] * int(Self::SCALE) - self.price * int(problem.units[v].size)
        };
        let reduced: Vec<Int> = problem.vertices().map(reduce).collect();
        let size = problem.joint_sizes(count)[usize::from(!self.price.is_positive())];
        let least = self.price * int(size) + reduced.iter().map(|it| it.min(int(0))).sum();
        let offset = tests[0].offset * int(Self::SCALE) * int(count);
        Ok((least + self.moats_loss(problem, &reduced)? + offset).is_positive())
    }

    /// No number if a moat is not true.
    fn moats_loss(&self, problem: &Problem, reduced: &[Int]) -> Result<Int> {
        let mut unspent: Vec<Int> = reduced.iter().map(|&it| it.max(int(0) - it)).collect();
        // The last moat that each vertex was in or beside.
        let mut met = vec![usize::MAX; reduced.len()];
        for (index, moat) in self.moats.iter().enumerate() {
            let sign = int(if moat.neighbors_in { 1 } else { -1 });
            let (mut size, mut owed) = (0, moat.width);
            for &v in &moat.members {
                problem.require_vertex(v)?;
                met[v] = index;
                size += problem.units[v].size;
                let paid =
                    if (sign * reduced[v]).is_positive() { owed.min(unspent[v]) } else { int(0) };
                (unspent[v], owed) = (unspent[v] - paid, owed - paid);
            }
            let mut is_true =
                size < problem.sizes[0] && owed == int(0) && moat.width.is_at_least_zero();
            for &w in moat.members.iter().flat_map(|&v| &problem.neighbors[v]) {
                if std::mem::replace(&mut met[w], index) != index {
                    unspent[w] = unspent[w] - moat.width;
                    is_true &=
                        (int(0) - sign * reduced[w]).is_positive() && unspent[w].is_at_least_zero();
                }
            }
            if !is_true {
                return Ok(Int(None));
            }
        }
        Ok(self.moats.iter().map(|moat| moat.width).sum())
    }
}

impl Problem {
    /// The least and the most size that so many districts can have together, and leave to the others.
    fn joint_sizes(&self, count: usize) -> [i128; 2] {
        let [mut least, mut most] =
            [0, 1].map(|end| Vec::from_iter((0..self.k).map(|at| self.sizes_of(at)[end])));
        least.sort_unstable();
        most.sort_unstable_by(|a, b| b.cmp(a));
        let sum = |sizes: &[i128], count: usize| sizes[..count].iter().sum::<i128>();
        let (total, others) = (self.total_size(), self.k - count);
        [
            sum(&least, count).max(total - sum(&most, others)),
            sum(&most, count).min(total - sum(&least, others)),
        ]
    }
}

/// A district's *class* is the set of demands that it counts towards. Each demand needs its districts,
/// and each class keeps L, U and its demands' tests. If a weighted sum of these constraints is broken even
/// when each vertex, and each district, goes to the class where it adds least, no plan keeps them all.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the type describes them")]
pub struct Conflict {
    pub demands: Vec<Demand>,
    /// One for each demand. Then for each class, in the order of counting in binary with the first demand
    /// as the lowest bit: one for L, one for U, and one for each test.
    pub weights: Vec<Int>,
}

impl Conflict {
    pub(crate) fn is_made_by(&self, problem: &Problem) -> Result<bool> {
        self.demands.iter().try_fold(true, |all, demand| Ok(all && demand.is_made_by(problem)?))
    }

    /// Whether the demands cannot all be met.
    pub fn fails(&self, problem: &Problem) -> Result<bool> {
        const MISCOUNTED: &str = "the weights do not fit the demands";
        require(self.weights.iter().all(|it| it.is_at_least_zero()), "a weight is negative")?;
        require(self.demands.len() <= MOST, "there are too many demands")?;
        let mut classes: Vec<Vec<usize>> = vec![Vec::new()];
        for (next, demand) in self.demands.iter().enumerate() {
            let open = classes
                .iter()
                .filter(|class| !class.iter().any(|&it| self.demands[it].excludes(demand)));
            classes.extend(open.map(|class| [&class[..], &[next]].concat()).collect::<Vec<_>>());
            require(classes.len() <= self.weights.len(), MISCOUNTED)?;
        }
        let tests: Vec<Vec<Test>> =
            self.demands.iter().map(|it| it.tests(problem)).collect::<Result<_>>()?;
        let mut weights = self.weights.iter().copied();
        let mut next_weight = || weights.next().ok_or(Error(MISCOUNTED.into()));
        let on_demands: Vec<Int> =
            self.demands.iter().map(|_| next_weight()).collect::<Result<_>>()?;
        // For each vertex, and in the end for a district.
        let mut cheapest = vec![int(i128::MAX); problem.units.len() + 1];
        for class in &classes {
            let (on_min, on_max) = (next_weight()?, next_weight()?);
            let mut costs: Vec<Int> =
                problem.units.iter().map(|unit| (on_max - on_min) * int(unit.size)).collect();
            let counted = class.iter().map(|&demand| on_demands[demand]).sum();
            costs.push(on_min * int(problem.sizes[0]) - on_max * int(problem.sizes[1]) - counted);
            for test in class.iter().flat_map(|&demand| &tests[demand]) {
                let weight = next_weight()?;
                for (cost, &value) in costs.iter_mut().zip(test.values.iter().chain([&test.offset]))
                {
                    *cost = *cost + weight * value;
                }
            }
            cheapest =
                cheapest.into_iter().zip(costs).map(|(least, cost)| least.min(cost)).collect();
        }
        require(next_weight().is_err(), MISCOUNTED)?;
        let (vertices, district) = cheapest.split_at(problem.units.len());
        let needs: Int = self
            .demands
            .iter()
            .zip(on_demands)
            .map(|(it, weight)| weight * int(it.districts))
            .sum();
        Ok((needs + district[0] * int(problem.k) + vertices.iter().copied().sum()).is_positive())
    }
}
