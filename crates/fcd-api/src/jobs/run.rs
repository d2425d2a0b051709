//! One job while it runs: its warnings, and the limits that it runs under.

use std::sync::Arc;
use std::time::{Duration, Instant};

use fcd_core::Budget;
use fcd_io::Judged;

use crate::answer::Body;
use crate::error::Result;
use crate::input::Input;
use crate::{Answer, Map, Plan};

pub(crate) struct Run<'a> {
    input: &'a Input,
    warnings: Vec<String>,
    /// The limits of its last work.
    budget: Option<Budget>,
    /// Its plan, if it has one plan.
    pub(super) judged: Option<Judged>,
}

impl Map {
    /// Runs a job on `plans`. Its warnings are passed on even if it fails, as they may explain that.
    pub(crate) fn job(
        &self,
        name: &str,
        plans: &[Plan],
        work: impl FnOnce(&mut Run<'_>, &Input) -> Result<Body>,
    ) -> Result<Answer> {
        let mut input = self.input.clone();
        if input.dataset.has_island_links() {
            let start = if name == "improve" {
                Some(input.plan_to_improve(plans)?)
            } else {
                input.read_start()?
            };
            start.iter().try_for_each(|start| input.dataset.link_islands_within(start))?;
            input.known_start = start;
        }
        let input = Arc::new(input);
        let warnings = self.notices.iter().map(|it| input.front.spelling().message(it)).collect();
        let mut run = Run { input: &input, warnings, budget: None, judged: None };
        let body = work(&mut run, &input).and_then(|body| {
            if let Some(budget) = run.budget.as_ref().filter(|_| input.options.method.certify) {
                body.confirm_own(budget)?;
            }
            Ok(body)
        });
        run.pass_on_warnings();
        let Run { warnings, judged, .. } = run;
        Ok(Answer::new(input, name, plans, body?, warnings, judged))
    }
}

impl Run<'_> {
    /// Hands the dataset's notices to the front end, each once, and keeps them for the answer.
    pub(crate) fn pass_on_warnings(&mut self) {
        let Input { dataset, front, .. } = self.input;
        for notice in dataset.take_unspelt_notices() {
            let warning = front.spelling().message(&notice);
            if !self.warnings.contains(&warning) {
                front.warn(&warning);
                self.warnings.push(warning);
            }
        }
    }

    /// Runs `work` under the limits, whose clock starts now, and in view of the front end.
    pub(crate) fn timed<T>(&mut self, work: impl FnOnce(&Budget) -> T) -> (T, Duration) {
        self.timed_within(self.input.options.limits.budget(), work)
    }

    pub(crate) fn timed_within<T>(
        &mut self,
        budget: Budget,
        work: impl FnOnce(&Budget) -> T,
    ) -> (T, Duration) {
        self.pass_on_warnings();
        let front = &self.input.front;
        let started = Instant::now();
        let result = work(self.budget.insert(front.solving(budget)));
        let elapsed = started.elapsed();
        front.done();
        (result, elapsed)
    }
}
