//! The jobs. Each merges the rules, calls the solver or the checker, and makes an answer.

pub(crate) mod certify;
pub(crate) mod count;
pub(crate) mod inspect;
mod range;
pub(crate) mod sample;

use std::time::Duration;

use fcd_core::{Instance, Outcome};
use fcd_io::{Assignment, FrontierRecord, Record, Verdict};
use fcd_solve::Improvement;

use crate::answer::{Body, Checked};
use crate::error::{Error, Result, fail};
use crate::request::Options;
use crate::rules::{self, Purpose};
use crate::session::Input;
use crate::{Answer, Plan, Session};

const NO_PLAN: &str = "name a plan, or a column of the input with ⟦plan_column⟧";

impl Session {
    /// Finds the best plan within the rules, with a proof of how close to the best it is.
    pub fn solve(&mut self) -> Result<Answer, Error> {
        self.job("solve", &[], |session, input| {
            let instance = session.instance()?;
            let options = input.options.method.for_one_plan(&input.dataset)?;
            let (outcome, elapsed) = session.timed(|it| fcd_solve::solve(&instance, &options, it));
            let record = input.record(&instance, &outcome?, elapsed);
            Ok(Body::Run(instance, Box::new(record)))
        })
    }

    /// Improves or repairs a plan, and keeps its labels. Each of k, the sizes, the splits and the cut
    /// edges that no rule limits is taken from it. Without a plan, the start plan is improved.
    pub fn improve(&mut self, plan: impl Into<Option<Plan>>) -> Result<Answer, Error> {
        let given = Vec::from_iter(plan.into());
        self.job("improve", &given, |session, input| {
            let Input { dataset, options, .. } = input;
            let plan = session.plan_to_improve(&given)?;
            let inherit = options.rules.left_open(dataset.draft());
            let instance = options.rules.instance(dataset, Purpose::Improve(&plan))?;
            if inherit.sizes && instance.rules().k() != plan.labels().len() {
                fail!(
                    "the plan has another number of districts, so its sizes will not do; give a ⟦tolerance⟧"
                );
            }
            let options = options.method.for_solver(dataset)?.with_compact(!options.method.ignores_shape()).with_water(dataset.water());
            let (improved, elapsed) =
                session.timed(|budget| fcd_solve::improve(&instance, inherit, &options, budget));
            let Improvement { instance, outcome, loosened } = improved?;
            if let Some(warning) = loosened {
                dataset.note(warning.into());
            }
            let mut record = input.record(&instance, &outcome, elapsed);
            record.before = Some(Box::new(dataset.judge(&instance, &plan.under(&instance))));
            Ok(Body::Run(instance, Box::new(record)))
        })
    }

    /// Judges a plan: its measures, and every rule that it breaks. Several are set side by side.
    /// With the option `certify`, it confirms what one result file claims.
    pub fn check(&mut self, plans: impl IntoIterator<Item = Plan>) -> Result<Answer, Error> {
        let given = Vec::from_iter(plans);
        self.job("check", &given, |session, input| {
            let plans = Plan::with_columns(given.clone(), &input.options.sources.plan_column);
            if input.options.method.certify {
                return session.confirm(&plans);
            }
            let start = session.read_start()?;
            match &plans[..] {
                [] => fail!("{NO_PLAN}"),
                [plan] => Ok(Body::Checked(Box::new(input.judge(plan, start.as_ref())?))),
                several => {
                    let mut all = Vec::new();
                    for (index, plan) in several.iter().enumerate() {
                        let mut checked = input.judge(plan, start.as_ref())?;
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
    pub fn frontier(&mut self) -> Result<Answer, Error> {
        self.job("frontier", &[], |session, input| {
            if input.options.method.ignores_shape() {
                fail!("`frontier` prices each step in shape, and so takes no ⟦shape none⟧");
            }
            let instance = session.instance()?;
            let options = input.options.method.for_solver(&input.dataset)?;
            let (found, elapsed) = session.timed(|it| fcd_solve::frontier(&instance, &options, it));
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
                input.dataset.add_shapes(plan);
            }
            Ok(Body::Frontier(instance, Box::new(record)))
        })
    }

    /// Makes an instance file of the input, with its columns and rules.
    pub fn convert(&mut self) -> Result<Answer> {
        self.job("convert", &[], |session, Input { dataset, options, .. }| {
            let draft =
                options.rules.draft(dataset, Purpose::Solve(session.read_start()?.as_ref()))?;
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

    /// Runs a job on `plans`. Its warnings are passed on even if it fails, as they may explain that.
    pub(crate) fn job(
        &mut self,
        name: &str,
        plans: &[Plan],
        work: impl FnOnce(&mut Session, &Input) -> Result<Body>,
    ) -> Result<Answer> {
        let input = self.input.clone();
        let body = work(self, &input).and_then(|body| {
            if let Some(budget) = self.budget.take().filter(|_| input.options.method.certify) {
                body.confirm_own(&budget)?;
            }
            Ok(body)
        });
        let warnings = self.take_warnings();
        Ok(Answer::new(self, name, plans, body?, warnings))
    }

    pub(crate) fn instance(&self) -> Result<Instance> {
        let Input { dataset, options, .. } = &*self.input;
        let instance =
            options.rules.instance(dataset, Purpose::Solve(self.read_start()?.as_ref()))?;
        self.input.require_size_limits(&instance)?;
        Ok(instance)
    }

    fn plan_to_improve(&self, given: &[Plan]) -> Result<Assignment> {
        let Input { dataset, options, .. } = &*self.input;
        match &Plan::with_columns(given.to_vec(), &options.sources.plan_column)[..] {
            [] => self
                .read_start()?
                .or_else(|| dataset.own_start())
                .ok_or_else(|| Error::new(NO_PLAN)),
            [_] if self.start().is_some() => {
                fail!("the plan is the start, so give no ⟦start⟧ or ⟦start_column⟧")
            }
            [plan] => plan.read(dataset),
            _ => fail!("`improve` takes one plan, so give ⟦plan_column⟧ once"),
        }
    }
}

impl Input {
    /// Left open, the sizes of real districts would differ by far more than any law allows.
    fn require_size_limits(&self, instance: &Instance) -> Result<()> {
        let Options { read, rules, .. } = &self.options;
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

    /// The whole result of a run. Warnings are left among the dataset's notices.
    pub(crate) fn record(
        &self,
        instance: &Instance,
        outcome: &Outcome,
        elapsed: Duration,
    ) -> Record {
        let mut record = self.bare_record(instance, outcome, elapsed).with_input(instance);
        record.certificate = self.options.method.keep(outcome.certificate());
        self.dataset.add_shapes(&mut record);
        self.dataset.note_little_kept(instance, &record);
        if let Some(plan) = outcome.plan() {
            self.dataset.note_water(&Assignment::named(instance, plan));
        }
        record
    }

    /// Each plan is under the rules given, and may have a k and labels of its own.
    fn judge(&self, plan: &Plan, start: Option<&Assignment>) -> Result<Checked> {
        let plan = plan.read(&self.dataset)?;
        let instance = self.options.rules.instance(&self.dataset, Purpose::Check(&plan, start))?;
        let plan = plan.under(&instance);
        self.dataset.note_water(&plan);
        let verdict: Verdict = self.dataset.judge(&instance, &plan);
        Ok(Checked::new(instance, &plan, verdict))
    }
}
