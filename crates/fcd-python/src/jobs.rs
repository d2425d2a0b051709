//! `solve`, `improve`, `check` and `frontier` on a dataset.

use fcd_core::{Budget, Instance};
use fcd_io::{Assignment, Dataset, FrontierRecord, Job, Record};
use fcd_solve::{Improvement, Inherit};

use crate::failure::{Failure, Result};
use crate::settings::Settings;

const NO_PLAN: &str = "give a plan, or name a column of the input with --plan-column";

pub(crate) struct Request<'a> {
    pub(crate) dataset: &'a mut Dataset,
    pub(crate) settings: &'a Settings,
    pub(crate) budget: Budget,
    pub(crate) plan: Option<Assignment>,
    pub(crate) start: Option<Assignment>,
}

pub(crate) struct Answer {
    /// With the rules that were in force.
    pub(crate) instance: Instance,
    /// What the command line prints with `--json`.
    pub(crate) json: String,
    /// The plan that was judged, which the verdict does not hold.
    pub(crate) checked: Option<Assignment>,
}

impl Answer {
    fn new(instance: Instance, result: &impl serde::Serialize) -> Result<Answer> {
        Ok(Answer { instance, json: serde_json::to_string(result)?, checked: None })
    }
}

pub(crate) fn run(job: &str, request: Request<'_>) -> Result<Answer> {
    match job {
        "solve" => solve(request),
        "improve" => improve(request),
        "check" => check(request),
        "frontier" => frontier(request),
        _ => Err(Failure::input(format!("there is no job {job}"))),
    }
}

fn solve(Request { dataset, settings, budget, start, .. }: Request<'_>) -> Result<Answer> {
    let instance = settings.rules.instance(dataset, Job::Solve(start.as_ref()))?;
    let options = settings.options(dataset)?;
    let (budget, started) = settings.start_clock(budget);
    let outcome = fcd_solve::solve(&instance, &options, &budget)?;
    let record = dataset.record(&instance, &outcome, budget.seed(), started.elapsed());
    Answer::new(instance, &record)
}

fn improve(Request { dataset, settings, budget, plan, start }: Request<'_>) -> Result<Answer> {
    if plan.is_some() && start.is_some() {
        return Err(Failure::input("the plan is the start, so give no --start or --start-column"));
    }
    let plan = plan.or(start).or_else(|| dataset.own_start());
    let plan = plan.ok_or_else(|| Failure::input(NO_PLAN))?;
    let [sizes, splits, cut_edges] = settings.rules.left_open(dataset.draft());
    let instance = settings.rules.instance(dataset, Job::Improve(&plan))?;
    if sizes && instance.rules().k() != plan.labels().len() {
        return Err(Failure::input(
            "the plan has another number of districts, so its sizes will not do; give --tolerance",
        ));
    }
    let options = settings.options(dataset)?;
    let (budget, started) = settings.start_clock(budget);
    let Improvement { instance, outcome, loosened } =
        fcd_solve::improve(&instance, Inherit { sizes, splits, cut_edges }, &options, &budget)?;
    let mut record = dataset.record(&instance, &outcome, budget.seed(), started.elapsed());
    if loosened {
        dataset.note(Improvement::LOOSENED.into());
    }
    record.before = Some(Box::new(dataset.judge(&instance, &plan.under(&instance))));
    Answer::new(instance, &record)
}

fn check(Request { dataset, settings, plan, start, .. }: Request<'_>) -> Result<Answer> {
    let plan = plan.ok_or_else(|| Failure::input(NO_PLAN))?;
    let instance = settings.rules.instance(dataset, Job::Check(&plan, start.as_ref()))?;
    let plan = plan.under(&instance);
    dataset.note_empty_corridors(&plan);
    let verdict = dataset.judge(&instance, &plan);
    Ok(Answer { checked: Some(plan), ..Answer::new(instance, &verdict)? })
}

fn frontier(Request { dataset, settings, budget, start, .. }: Request<'_>) -> Result<Answer> {
    let instance = settings.rules.instance(dataset, Job::Solve(start.as_ref()))?;
    let options = settings.options(dataset)?;
    let (budget, started) = settings.start_clock(budget);
    let found = fcd_solve::frontier(&instance, &options, &budget)?;
    let overall = Record::new(&instance, found.outcome(), budget.seed(), started.elapsed());
    let mut record =
        FrontierRecord::new(&instance, overall, found.objective(), found.bound(), found.plans());
    record.plans.iter_mut().for_each(|plan| dataset.add_shapes(plan));
    Answer::new(instance, &record)
}
