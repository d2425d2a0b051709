//! The jobs. Each merges the rules, calls the solver or the checker, and makes an answer.

pub(crate) mod certify;
pub(crate) mod count;
pub(crate) mod inspect;
mod range;
mod run;
pub(crate) mod sample;

use std::time::Duration;

use fcd_core::{Instance, Outcome};
use fcd_io::{Assignment, FrontierRecord, Judged, Record};
use fcd_solve::Improvement;

use self::run::Run;
use crate::answer::{Body, Checked};
use crate::error::{Error, Result, fail};
use crate::input::Input;
use crate::request::Options;
use crate::rules::{self, Purpose};
use crate::{Answer, Map, Plan};

const NO_PLAN: &str = "name a plan, or a column of the input with ⟦plan_column⟧";

impl Map {
    /// Finds the best plan within the rules, with a proof of how close to the best it is.
    pub fn solve(&self) -> Result<Answer, Error> {
        self.job("solve", &[], |run, input| {
            let instance = input.instance()?;
            let options = input.options.method.for_one_plan(&input.dataset)?;
            let (outcome, elapsed) = run.timed(|it| fcd_solve::solve(&instance, &options, it));
            let record = input.record(&instance, &outcome?, elapsed, run);
            Ok(Body::Run(instance, Box::new(record)))
        })
    }

    /// Improves or repairs a plan, and keeps its labels. Each of k, the sizes, the splits and the cut
    /// edges that no rule limits is taken from it. Without a plan, the start plan is improved.
    pub fn improve(&self, plan: impl Into<Option<Plan>>) -> Result<Answer, Error> {
        let given = Vec::from_iter(plan.into());
        self.job("improve", &given, |run, input| {
            let Input { dataset, options, .. } = input;
            let plan = input.plan_to_improve(&given)?;
            let inherit = options.rules.left_open(dataset.draft());
            let instance = options.rules.instance(dataset, Purpose::Improve(&plan))?;
            if inherit.sizes && instance.rules().k() != plan.labels().len() {
                fail!(
                    "the plan has another number of districts, so its sizes will not do; give a ⟦tolerance⟧"
                );
            }
            let options = options.method.for_solver(dataset)?.with_compact(!options.method.ignores_shape()).with_water(dataset.water());
            let (improved, elapsed) =
                run.timed(|budget| fcd_solve::improve(&instance, inherit, &options, budget));
            let Improvement { instance, outcome, loosened } = improved?;
            if let Some(warning) = loosened {
                dataset.note(warning.into());
            }
            let mut record = input.record(&instance, &outcome, elapsed, run);
            let before = Judged::new(&instance, plan.under(&instance), Some(dataset));
            record.before = Some(Box::new(before.verdict(&instance, dataset)));
            Ok(Body::Run(instance, Box::new(record)))
        })
    }

    /// Judges a plan: its measures, and every rule that it breaks. Several are set side by side.
    /// With the option `certify`, it confirms what one result file claims.
    pub fn check(&self, plans: impl IntoIterator<Item = Plan>) -> Result<Answer, Error> {
        let given = Vec::from_iter(plans);
        self.job("check", &given, |run, input| {
            let plans = Plan::with_columns(given.clone(), &input.options.sources.plan_column);
            if input.options.method.certify {
                return input.confirm(&plans, run);
            }
            let start = input.read_start()?;
            match &plans[..] {
                [] => fail!("{NO_PLAN}"),
                [plan] => {
                    let (checked, judged) = input.judge(plan, start.as_ref())?;
                    run.judged = Some(judged);
                    Ok(Body::Checked(Box::new(checked)))
                }
                several => {
                    let mut all = Vec::new();
                    for (index, plan) in several.iter().enumerate() {
                        let (mut checked, _) = input.judge(plan, start.as_ref())?;
                        let name = plan.name(index);
                        // Files in different folders may have one name.
                        let is_shared = several
                            .iter()
                            .enumerate()
                            .any(|(other, it)| other != index && it.name(other) == name);
                        checked.verdict.plan =
                            Some(if is_shared { format!("{name} ({})", index + 1) } else { name });
                        all.push(checked);
                    }
                    Ok(Body::Compared(all))
                }
            }
        })
    }

    /// Finds what each step of the objective costs in splits and shape or, with a start plan and an
    /// objective, in the size moved.
    pub fn frontier(&self) -> Result<Answer, Error> {
        self.job("frontier", &[], |run, input| {
            if input.options.method.ignores_shape() {
                fail!("`frontier` prices each step in shape, and so takes no ⟦shape none⟧");
            }
            let instance = input.instance()?;
            let options = input.options.method.for_solver(&input.dataset)?;
            let (found, elapsed) = run.timed(|it| fcd_solve::frontier(&instance, &options, it));
            let found = found?;
            let overall = input.bare_record(&instance, found.outcome(), elapsed);
            let mut record = FrontierRecord::new(
                &instance,
                overall,
                found.objective(),
                found.bound(),
                found.plans(),
            );
            record.certificate = input.options.method.keep(found.certificate());
            for plan in &mut record.plans {
                fcd_io::add_shapes(&input.dataset, plan);
            }
            Ok(Body::Frontier(instance, Box::new(record)))
        })
    }

    /// Makes an instance file of the input, with its columns and rules.
    pub fn convert(&self) -> Result<Answer> {
        self.job("convert", &[], |_, input| {
            let Input { dataset, options, .. } = input;
            let draft =
                options.rules.draft(dataset, Purpose::Solve(input.read_start()?.as_ref()))?;
            if let Err(no_colors) = dataset.require_colors() {
                dataset.note(format!("the instance has no colours. {}", no_colors.unspelt()));
            }
            rules::require_some_size(&draft)?;
            if draft.criteria.sites().any(|site| site.is_some()) {
                rules::finish(&draft)?;
            }
            Ok(Body::Converted(Box::new(draft)))
        })
    }
}

impl Input {
    pub(crate) fn instance(&self) -> Result<Instance> {
        let Input { dataset, options, .. } = self;
        let instance =
            options.rules.instance(dataset, Purpose::Solve(self.read_start()?.as_ref()))?;
        self.require_size_limits(&instance)?;
        Ok(instance)
    }

    fn plan_to_improve(&self, given: &[Plan]) -> Result<Assignment> {
        let Input { dataset, options, .. } = self;
        match &Plan::with_columns(given.to_vec(), &options.sources.plan_column)[..] {
            [] => self
                .read_start()?
                .or_else(|| dataset.own_start())
                .ok_or_else(|| Error::new(NO_PLAN)),
            [_] if self.start_plan().is_some() => {
                fail!("the plan is the start, so give no ⟦start⟧ or ⟦start_column⟧")
            }
            [plan] => self.known_start.clone().map_or_else(|| plan.read(dataset), Ok),
            _ => fail!("`improve` takes one plan, so give ⟦plan_column⟧ once"),
        }
    }

    /// Left open, the sizes of real districts would differ by far more than any law allows.
    fn require_size_limits(&self, instance: &Instance) -> Result<()> {
        let Options { read, rules, .. } = &*self.options;
        let has_sizes = read.size.is_some() || !read.counts.is_empty();
        let is_settled = rules.gives_sizes() || instance.rules().criteria().has_own_sizes();
        if has_sizes && !is_settled && instance.rules().k() > 1 {
            fail!(
                "say how far the districts' sizes may differ: ⟦tolerance 1%⟧ keeps them that near to equal, \
                 ⟦min_size⟧ and ⟦max_size⟧ set limits, and ⟦tolerance none⟧ asks for none"
            );
        }
        Ok(())
    }

    fn bare_record(&self, instance: &Instance, outcome: &Outcome, elapsed: Duration) -> Record {
        let mut record = Record::new(instance, outcome, self.options.limits.seed(), elapsed);
        record.reason = self.reason(outcome);
        record
    }

    fn reason(&self, outcome: &Outcome) -> Option<String> {
        fcd_io::explain(outcome).map(|it| self.front.spelling().message(&it))
    }

    /// The whole result of a run, which keeps the view of its plan. Warnings are left among the dataset's notices.
    fn record(
        &self,
        instance: &Instance,
        outcome: &Outcome,
        elapsed: Duration,
        run: &mut Run<'_>,
    ) -> Record {
        let dataset = &self.dataset;
        let mut record = self.bare_record(instance, outcome, elapsed).with_input(instance);
        record.certificate = self.options.method.keep(outcome.certificate());
        if let Some(plan) = outcome.plan() {
            let judged = Judged::new(instance, Assignment::named(instance, plan), Some(dataset));
            judged.add_shapes(&mut record, dataset);
            fcd_io::note_little_kept(dataset, instance, &record);
            fcd_io::note_water(dataset, &judged.plan);
            run.judged = Some(judged);
        }
        record
    }

    /// Each plan is under the rules given, and may have a k and labels of its own.
    fn judge(&self, plan: &Plan, start: Option<&Assignment>) -> Result<(Checked, Judged)> {
        let dataset = &self.dataset;
        let plan = plan.read(dataset)?;
        let instance = self.options.rules.instance(dataset, Purpose::Check(&plan, start))?;
        let judged = Judged::new(&instance, plan.under(&instance), Some(dataset));
        fcd_io::note_water(dataset, &judged.plan);
        let verdict = judged.verdict(&instance, dataset);
        Ok((Checked::new(instance, &judged.plan, verdict), judged))
    }
}
