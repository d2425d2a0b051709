//! The result format.

use std::fmt;
use std::time::Duration;

use fcd_certify::Certificate;
use fcd_core::{
    Contest, Distance, FORMAT, Instance, Objective, Outcome, Percent, Plan, Reason, Report, Seats,
    StatedRules,
};
use serde::{Deserialize, Serialize};

use super::district::DistrictRecord;
use super::election::ElectionRecord;
use super::partisan::percent;
use super::values::{ByName, ObjectiveValue, Score, serde_with_objective};
use super::verdict::Verdict;
use crate::{Assignment, ShapeScore};
use fcd_read::Measured;
use fcd_read::with_flags;

/// The result of one run, as files hold it. Fields that do not apply are left out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub struct Record {
    /// The version of the format.
    #[serde(default)]
    pub format: u32,
    /// The instance's name.
    pub name: Option<String>,
    /// `optimal`, `feasible`, `infeasible`, `unknown` or, in a batch, `error`.
    pub status: String,
    /// The plan's margin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<u64>,
    /// No plan has a smaller margin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u64>,
    /// The plan's edges between districts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_edges: Option<usize>,
    /// What was sought, unless any plan would do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    /// The plan's value by the objective.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<ObjectiveValue>,
    /// No plan has a better value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<ObjectiveValue>,
    /// Why that bound holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
    /// The plan's largest margin in percent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub margin_percent: Option<Percent>,
    /// Its close districts, added up over the elections if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub close: Option<usize>,
    /// Its splits of regions.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub splits: Option<usize>,
    /// With several kinds of region, its splits of each.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub region_splits: Option<Vec<usize>>,
    /// The regions of the first kind that it splits at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub split_regions: Option<usize>,
    /// The communities that it keeps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub communities: Option<usize>,
    /// Its largest size less its smallest, in percent of an equal share.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size_range_percent: Option<f64>,
    /// The size that it moves from the start plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moved: Option<u64>,
    /// The mean distance to the districts' sites, weighted by size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub distance: Option<Distance>,
    /// The largest distance of a vertex whose size is not 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub longest_distance: Option<Distance>,
    /// The size that is nearer than in the start plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nearer: Option<u64>,
    /// By how much that is nearer in the mean.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nearer_by: Option<Distance>,
    /// The size that is farther than in the start plan.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub farther: Option<u64>,
    /// By how much that is farther in the mean.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub farther_by: Option<Distance>,
    /// The most that anybody is farther.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub most_added_distance: Option<Distance>,
    /// For each majority rule, its districts that have it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub majorities: Option<Vec<usize>>,
    /// The districts in which each colour has strictly more than every other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wins: Option<ByName<usize>>,
    /// Each colour's share of all counts, in percent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vote_percent: Option<ByName<f64>>,
    /// Of the first two colours: the second's wasted votes less the first's, in percent of all votes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency_gap: Option<f64>,
    /// Of the first two colours: the median less the mean of the first's percentages by district.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_median: Option<f64>,
    /// Of the first two colours: the percentage of districts in which the first is above that mean, less 50.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partisan_bias: Option<f64>,
    /// How far its wins are from proportion, as the mean over the elections.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seats_off: Option<Seats>,
    /// With elections, these hold the wins, the shares of the votes and the partisan scores.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elections: Option<ByName<ElectionRecord>>,
    /// Its districts' mean Polsby-Popper score.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub polsby_popper: Option<Score>,
    /// Their mean Reock score.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reock: Option<Score>,
    /// Why there is no plan, or no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What decided it.
    pub algorithm: Option<String>,
    /// The seed of the run.
    #[serde(default)]
    pub seed: u64,
    /// The time spent solving.
    #[serde(default)]
    pub seconds: f64,
    /// The version of fcd that made it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// Whatever was rounded, guessed, linked or left out on the way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<String>>,
    /// In a batch: the run's place, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<u64>,
    /// In a batch: the file, where that is one instance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// In a batch: the line of the input that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// In a batch: a fingerprint of the instance and of the options that shape the answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// In a shard: which one, as `I/N`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<String>,
    /// On a shard's last result: the whole batch's number of runs and fingerprint, as `RUNS:HASH`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub batch: Option<String>,
    /// The rules that it was solved under.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rules: Option<StatedRules>,
    /// For `improve`: the verdict on the plan that it started from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub before: Option<Box<Verdict>>,
    /// The districts' names, in the order that `assignment` counts them, if the input named them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub labels: Option<Vec<String>>,
    /// The id of each vertex, if the input gave ids.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ids: Option<Vec<String>>,
    /// With the option `certify`: for the bound or for `infeasible`, unless that rests on a search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Box<Certificate>>,
    /// The plan's districts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub districts: Option<Vec<DistrictRecord>>,
    /// The district of each vertex, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assignment: Option<Vec<usize>>,
}

serde_with_objective!(Record);

impl Record {
    pub(crate) fn settle_values(self) -> Record {
        let [value, bound] = [self.value, self.bound].map(|it| Some(it?.read_for(self.objective)));
        Record { value, bound, ..self }
    }

    /// The result of solving `instance`.
    pub fn new(instance: &Instance, outcome: &Outcome, seed: u64, elapsed: Duration) -> Record {
        let record = Record::without_plan(instance, outcome, seed, elapsed);
        match outcome.plan() {
            Some(plan) => record.with_plan(instance, plan),
            None => record,
        }
    }

    /// The verdict alone.
    pub fn without_plan(
        instance: &Instance,
        outcome: &Outcome,
        seed: u64,
        elapsed: Duration,
    ) -> Record {
        let named = &instance.rules().criteria().districts;
        Record {
            format: FORMAT,
            objective: outcome.objective(),
            bound: outcome
                .objective()
                .zip(outcome.bound())
                .map(|(sought, bound)| ObjectiveValue::new(sought, bound)),
            proof: outcome.proof().map(String::from),
            labels: (!named.is_empty())
                .then(|| named.iter().map(|each| each.label.clone()).collect()),
            name: instance.name().map(String::from),
            status: outcome.status().to_string(),
            lower_bound: outcome.lower_bound(),
            reason: explain(outcome).map(|reason| with_flags(&reason)),
            algorithm: Some(outcome.algorithm().into()),
            seed,
            seconds: elapsed.as_micros() as f64 / 1e6,
            ..Record::default()
        }
    }

    /// The result of a batch's record that could not be solved.
    pub fn error(reason: impl fmt::Display) -> Record {
        let reason = Some(reason.to_string());
        Record { format: FORMAT, status: "error".into(), reason, ..Record::default() }
    }

    /// Sets the fields that describe a plan.
    #[must_use]
    pub fn with_plan(self, instance: &Instance, plan: &Plan) -> Record {
        let (graph, report) = (instance.graph(), plan.report());
        let districts = plan.districts().iter().map(|each| DistrictRecord::new(graph, each));
        Record {
            value: self.objective.map(|sought| ObjectiveValue::new(sought, report.value(sought))),
            districts: Some(districts.collect()),
            assignment: Some(plan.assignment().to_vec()),
            ..self.with_measures(instance, report)
        }
    }

    pub(crate) fn with_measures(self, instance: &Instance, report: &Report) -> Record {
        let graph = instance.graph();
        let voted = graph.color_count() > 0;
        let sizes = || report.districts().iter().map(|district| district.size());
        let size_range = sizes().max().unwrap_or(0) - sizes().min().unwrap_or(0);
        let equal_share = graph.total_size().max(1) as f64 / instance.rules().k() as f64;
        let change = report.distance_change();
        let election = |contest: Contest| {
            Some((contest.name(instance)?.into(), ElectionRecord::new(instance, report, contest)))
        };
        let record = Record {
            margin: Some(report.margin()),
            cut_edges: Some(report.cut_edges()),
            margin_percent: voted.then(|| report.margin_percent()),
            close: voted.then(|| report.close()),
            splits: report.splits(),
            region_splits: Some(report.region_splits()).filter(|kinds| kinds.len() > 1),
            split_regions: report.splits().map(|_| report.split_regions().len()),
            communities: report.communities(),
            size_range_percent: Some(percent(size_range as f64 / equal_share)),
            moved: report.moved(),
            distance: report.distance(),
            longest_distance: report.longest_distance(),
            nearer: change.map(|it| it.nearer.0),
            nearer_by: change.map(|it| it.nearer.1),
            farther: change.map(|it| it.farther.0),
            farther_by: change.map(|it| it.farther.1),
            most_added_distance: change.map(|it| it.most_added),
            majorities: Some(report.majorities().to_vec()).filter(|counts| !counts.is_empty()),
            seats_off: voted.then(|| Seats(report.seats_off())),
            elections: instance.contests().map(election).collect(),
            polsby_popper: None,
            reock: None,
            ..self
        };
        if voted && record.elections.is_none() {
            ElectionRecord::new(instance, report, Contest::COUNTS).onto(record)
        } else {
            record
        }
    }

    /// The districts of anybody's plan and, if every vertex is in one, the plan's measures.
    pub(crate) fn of_report(
        instance: &Instance,
        plan: &Assignment,
        report: &Report,
        shapes: Option<&Measured>,
    ) -> Record {
        let graph = instance.graph();
        let named = || plan.named_districts(report).iter();
        let districts = named().map(|district| DistrictRecord::new(graph, district)).collect();
        let mut record = Record { districts: Some(districts), ..Record::default() };
        if plan.districts().len() == graph.vertex_count() && plan.unassigned().is_empty() {
            record = record.with_measures(instance, report);
        }
        if let Some(shapes) = shapes {
            record.set_scores(named().map(|district| shapes.scores[district.label()]));
        }
        record
    }

    /// Gives each district its scores, and the plan their means.
    pub(crate) fn set_scores(&mut self, scores: impl Iterator<Item = ShapeScore>) {
        let scores: Vec<ShapeScore> = scores.collect();
        for (district, score) in self.districts.iter_mut().flatten().zip(&scores) {
            district.polsby_popper = Some(score.polsby_popper.into());
            district.reock = score.reock.map(Score::from);
        }
        if self.margin.is_some() {
            self.polsby_popper = Score::mean(scores.iter().map(|score| Some(score.polsby_popper)));
            self.reock = Score::mean(scores.iter().map(|score| score.reock));
        }
    }

    /// Adds what ties the result to its input: the rules, and the ids.
    #[must_use]
    pub fn with_input(self, instance: &Instance) -> Record {
        let graph = instance.graph();
        let vertices = 0..instance.graph().vertex_count();
        let has_ids = vertices.clone().any(|v| graph.given_id(v).is_some());
        let ids = has_ids.then(|| vertices.map(|v| graph.id(v).to_string()).collect());
        Record { rules: Some(instance.into()), ids, ..self }
    }
}

/// The reason, with the options that would help where they are plain. Those are still to be spelt.
pub fn explain(outcome: &Outcome) -> Option<String> {
    let words = outcome.explanation()?;
    Some(match outcome.reason()? {
        // A district's own sizes have other words, and other options.
        reason @ Reason::EmptySizeRange { min_size, max_size }
            if min_size - 1 == *max_size && words == reason.to_string() =>
        {
            format!("{words}, as with ⟦min_size {max_size}⟧ ⟦max_size {min_size}⟧")
        }
        _ => words,
    })
}
