//! The fewest and the most districts that each colour can win.
//!
//! Each end is a series of questions to [`solve`]: is there a plan in which the colour wins at least,
//! or at most, so many? A plan moves the end's value, and a proof that there is none its bound. The ends
//! take turns by steps, which double each round, and every plan found serves all of them.

use std::time::Instant;

use fcd_certify::{Argument, Certificate};
use fcd_core::toolkit::Meter;
use fcd_core::words::plural;
use fcd_core::{
    Budget, Contest, ElectionRule, Instance, Outcome, Plan, Reason, Status, Stop, Test, Wins,
};

use crate::Tidying;
use crate::auto::first_turn;
use crate::improve::without_objective;
use crate::options::{Error, Options};
use crate::solve::{OBJECTIVE_SHARE, solve};

/// In the first round a question gets so many of `auto`'s first turns on each thread, which is enough
/// for the search and then for the bounds.
const FIRST_TURNS: u64 = 4;

/// What [`range`] found.
#[derive(Clone, Debug)]
pub struct Range {
    /// The answer to whether any plan keeps the rules.
    pub outcome: Outcome,
    /// For each contest and colour, the fewest and then the most. Empty if there is no plan.
    pub ends: Vec<End>,
    /// Why some end is not proved.
    pub stop: Option<Stop>,
}

/// One end of one colour's range.
#[derive(Clone, Debug)]
pub struct End {
    /// The votes that it is about.
    pub contest: Contest,
    /// The colour's number.
    pub color: usize,
    /// Whether the most wins are sought, and not the fewest.
    pub seeks_most: bool,
    /// The best plan found.
    pub plan: Plan,
    /// No plan goes beyond so many wins.
    pub bound: usize,
    /// Why not.
    pub proof: String,
    /// Unless that rests on a search.
    pub certificate: Option<Certificate>,
}

impl End {
    fn new(contest: Contest, color: usize, seeks_most: bool, plan: Plan) -> End {
        let (bound, proof) = if seeks_most {
            (plan.districts().len(), "no colour wins more districts than there are")
        } else {
            (0, "no colour wins fewer than none")
        };
        End {
            contest,
            color,
            seeks_most,
            plan,
            bound,
            proof: proof.into(),
            certificate: Some(Argument::Totals.into()),
        }
    }

    /// The wins in its plan.
    pub fn value(&self) -> usize {
        self.wins_of(&self.plan)
    }

    fn wins_of(&self, plan: &Plan) -> usize {
        plan.report().wins_in(self.contest, self.color)
    }

    /// Whether the value meets the bound.
    pub fn is_proved(&self) -> bool {
        self.value() == self.bound
    }

    fn is_beyond(&self, wins: usize, other: usize) -> bool {
        if self.seeks_most { wins > other } else { wins < other }
    }

    fn one_beyond(&self, wins: usize) -> usize {
        if self.seeks_most { wins + 1 } else { wins - 1 }
    }

    /// The instance with the rule that the colour gets as far as `target`.
    fn question(&self, any: &Instance, target: usize) -> Instance {
        let name = any.graph().color_name(self.color);
        let (min, max) = if self.seeks_most { (target, None) } else { (0, Some(target)) };
        let mut criteria = any.rules().criteria().clone();
        let wins = Wins::between(name, min, max);
        if let Some(election) = self.contest.name(any) {
            let mut rule = ElectionRule::default();
            (rule.wins, rule.election) = (Some(wins), Some(election.into()));
            criteria.election_rules.push(rule);
        } else {
            criteria.wins.push(wins);
        }
        any.with_rules(any.rules().clone().with_criteria(criteria))
            .expect("it is the graph's colour")
    }

    /// Takes in the proof that no plan gets as far as `target`.
    fn rule_out(&mut self, target: usize, name: &str, outcome: &Outcome) {
        self.certificate = outcome.certificate().cloned();
        let reason = outcome.explanation().unwrap_or_default();
        let side = if self.seeks_most { "more" } else { "fewer" };
        let test = if self.seeks_most {
            Test::Wins(self.contest, self.color)
        } else {
            Test::DoesNotWin(self.contest, self.color)
        };
        let k = self.plan.districts().len();
        let wins = |passing: usize| if self.seeks_most { passing } else { k - passing };
        (self.bound, self.proof) = match outcome.reason() {
            Some(&Reason::QuotaOutOfReach { test: missed, most, ref proof, .. })
                if missed == test && self.is_beyond(target, wins(most)) =>
            {
                (wins(most), proof.clone())
            }
            _ => (
                if self.seeks_most { target - 1 } else { target + 1 },
                format!("if {name} is to win {} or {side}, {reason}", plural(target, "district")),
            ),
        };
    }
}

/// Finds, for each colour, the fewest and the most districts that it can win under the rules. An
/// objective ranks plans and excludes none, so it plays no part.
pub fn range(instance: &Instance, options: &Options, budget: &Budget) -> Result<Range, Error> {
    let any = without_objective(instance);
    let budget = budget.clone().without_progress();
    let share = if options.tidying == Tidying::Full { OBJECTIVE_SHARE } else { 1.0 };
    let for_ends = with_share_of_time(&budget, share);
    let plain = options.clone().with_compact(false);
    let outcome = solve(&any, &plain, &budget)?;
    let Some(first) = outcome.plan().filter(|_| outcome.reason().is_none()) else {
        return Ok(Range { outcome, ends: Vec::new(), stop: None });
    };
    let colors = 0..any.graph().color_count();
    let pairs =
        any.contests().flat_map(|contest| colors.clone().map(move |color| (contest, color)));
    let ends = pairs.flat_map(|(contest, color)| {
        [false, true].map(|most| End::new(contest, color, most, first.clone()))
    });
    let steps_left = Meter::new(&budget).steps_left();
    let mut work = Work { any: &any, ends: ends.collect(), steps_left, questions: 0 };
    let mut stop = work.settle(&plain, &for_ends)?.err();
    if options.tidying == Tidying::Full && !matches!(stop, Some(Stop::Fault(_))) {
        stop = work.compact(options, &budget)?.err().or(stop);
    }
    let mut ends = work.ends;
    if matches!(stop, Some(Stop::Fault(_))) {
        ends = ends
            .into_iter()
            .map(|end| End::new(end.contest, end.color, end.seeks_most, end.plan))
            .collect();
    }
    Ok(Range { outcome, ends, stop })
}

fn with_share_of_time(budget: &Budget, share: f64) -> Budget {
    match budget.time_left() {
        Some(left) => budget.clone().with_deadline(Instant::now() + left.mul_f64(share)),
        None => budget.clone(),
    }
}

struct Work<'a> {
    any: &'a Instance,
    ends: Vec<End>,
    steps_left: u64,
    questions: u64,
}

/// The inner error ends the work, but leaves what it has found.
type Ending<T = ()> = Result<Result<T, Stop>, Error>;

impl Work<'_> {
    fn settle(&mut self, options: &Options, budget: &Budget) -> Ending {
        let mut steps = FIRST_TURNS * first_turn(self.any) * budget.threads() as u64;
        while !self.ends.iter().all(End::is_proved) {
            for index in 0..self.ends.len() {
                if let Err(stop) = self.turn(index, steps, options, budget)? {
                    return Ok(Err(stop));
                }
            }
            steps = steps.saturating_mul(2);
        }
        Ok(Ok(()))
    }

    /// Aims at the bound, which is often reached, and after a miss there at one win beyond the value.
    fn turn(&mut self, index: usize, steps: u64, options: &Options, budget: &Budget) -> Ending {
        let mut aims_high = true;
        while !self.ends[index].is_proved() {
            let end = &self.ends[index];
            let next = end.one_beyond(end.value());
            let target = if aims_high { end.bound } else { next };
            match self.ask(index, target, steps, options, budget)? {
                Ok(true) => {}
                Ok(false) if target == next => break,
                Ok(false) => aims_high = false,
                Err(stop) => return Ok(Err(stop)),
            }
        }
        Ok(Ok(()))
    }

    /// True if the question was answered, either way.
    fn ask(
        &mut self,
        index: usize,
        target: usize,
        steps: u64,
        options: &Options,
        budget: &Budget,
    ) -> Ending<bool> {
        let steps = steps.min(self.steps_left);
        if steps == 0 {
            return Ok(Err(Stop::Steps));
        }
        self.steps_left -= steps;
        self.questions += 1;
        // Another seed, or a later round would only repeat the work of the one before.
        let seed = budget.seed().wrapping_add(self.questions);
        let budget = budget.clone().with_step_limit(steps).with_seed(seed);
        let end = &mut self.ends[index];
        let options = options.clone().with_start(end.plan.assignment().to_vec());
        let outcome = solve(&end.question(self.any, target), &options, &budget)?;
        Ok(match (outcome.status(), outcome.plan(), outcome.reason()) {
            (_, _, Some(Reason::GaveUp(Stop::Steps))) => Ok(false),
            (_, _, Some(Reason::GaveUp(stop))) => Err(stop.clone()),
            (Status::Infeasible, ..) => {
                end.rule_out(target, self.any.graph().color_name(end.color), &outcome);
                self.check_proofs().map(|()| true)
            }
            (_, Some(plan), _) => self.offer(plan, None).map(|()| true),
            _ => Ok(false),
        })
    }

    /// Gives a plan to each end that it improves, and to the one that has `asked` for it.
    fn offer(&mut self, plan: &Plan, asked: Option<usize>) -> Result<(), Stop> {
        for (index, end) in self.ends.iter_mut().enumerate() {
            if asked == Some(index) || end.is_beyond(end.wins_of(plan), end.value()) {
                end.plan = plan.clone();
            }
        }
        self.check_proofs()
    }

    fn check_proofs(&self) -> Result<(), Stop> {
        if self.ends.iter().any(|end| end.is_beyond(end.value(), end.bound)) {
            return Err(Stop::Fault("a valid plan contradicts a proof on wins".into()));
        }
        Ok(())
    }

    /// Shares the time left among the ends, each of which keeps its value.
    fn compact(&mut self, options: &Options, budget: &Budget) -> Ending {
        for index in 0..self.ends.len() {
            let end = &self.ends[index];
            let turns = self.ends.len() - index;
            let steps = self.steps_left / turns as u64;
            self.steps_left -= steps;
            let budget = with_share_of_time(budget, 1.0 / turns as f64).with_step_limit(steps);
            let options = options.clone().with_start(end.plan.assignment().to_vec());
            let outcome = solve(&end.question(self.any, end.value()), &options, &budget)?;
            let offered = match (outcome.reason(), outcome.plan()) {
                (Some(Reason::GaveUp(fault @ Stop::Fault(_))), _) => Err(fault.clone()),
                (_, plan) => plan.map_or(Ok(()), |plan| self.offer(plan, Some(index))),
            };
            if offered.is_err() {
                return Ok(offered);
            }
        }
        Ok(Ok(()))
    }
}
