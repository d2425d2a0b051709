//! `sample`: neutral plans, and where the start plan lies among them.

use std::ops::ControlFlow;
use std::time::Duration;

use fcd_core::toolkit::Incumbent;
use fcd_core::words::{grouped, plural};
use fcd_core::{Budget, Criteria, Instance, Plan, Report, Stop, check};
use fcd_io::sample::{Histogram, MeasureRecord, SampleMeasures, SampleRecord, Stream};
use fcd_io::{Assignment, Record};
use fcd_sample::{Doubt, Event, FEWEST_EFFECTIVE, Settings, Summary};
use serde::{Deserialize, Serialize};

use crate::answer::Body;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::input::Input;
use crate::request::values::Limit;
use crate::rules::{self, Purpose};
use crate::{Answer, Map, Output};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sampled {
    pub(crate) instance: Instance,
    /// Any one plan, which tells what the measures are.
    example: Option<Vec<usize>>,
    pub(crate) record: SampleRecord,
    /// Each vertex's district in the plan that is set against the sample.
    pub(crate) start: Option<Vec<Option<String>>>,
}

/// Hears each plan, with its chain from 1 and the values of its measures.
type Visit<'a> = &'a mut dyn FnMut(&Plan, usize, &[f64]);

impl Map {
    /// Draws `n` plans that keep the rules, each with a probability proportional to the product of its
    /// districts' numbers of spanning trees. `visit` gets each as it is drawn, and the answer has the
    /// distribution of each measure.
    pub fn sample(&self, mut visit: impl FnMut(&Plan)) -> Result<Answer, Error> {
        self.sample_into(&[], &mut |plan, _, _| visit(plan))
    }

    /// Does what [`sample`](Self::sample) does, and writes each plan to these [streams](Output::is_stream).
    pub fn sample_into(&self, streams: &[Output], visit: Visit<'_>) -> Result<Answer> {
        self.check_outputs("sample", &[], streams)?;
        self.job("sample", &[], |run, input| {
            let given = input.read_start()?;
            let (instance, start) = input.instance_to_sample(given.as_ref())?;
            let settings = input.options.sample.settings();
            if settings.region_weight < 1.0 && instance.graph().region_count() == 0 {
                fail!("⟦region_weight⟧ needs each unit's county or other region; name its column with ⟦region⟧");
            }
            let job = Job { input, instance: &instance, settings, start };
            let budget = input.options.limits.open_budget();
            let (found, elapsed) = run.timed_within(budget, |it| job.run(streams, visit, it));
            let (mut record, example) = found?;
            record.seconds = elapsed.as_micros() as f64 / 1e6;
            let is_compared = record.measures.iter().any(|(_, own)| own.values.start.is_some());
            let start = given.or_else(|| input.dataset.own_start()).filter(|_| is_compared);
            let start = start.map(|plan| plan.by_vertex());
            Ok(Body::Sampled(Box::new(Sampled { instance, example, record, start })))
        })
    }
}

impl Input {
    /// With the start plan, if there is a whole one.
    fn instance_to_sample(
        &self,
        start: Option<&Assignment>,
    ) -> Result<(Instance, Option<Vec<usize>>)> {
        let Input { dataset, options, .. } = self;
        if let Some(Limit(Some(objective))) = options.rules.objective {
            fail!("a sample is neutral, and so takes no ⟦objective {objective}⟧");
        }
        if options.method.is_compact() || options.method.algorithm.is_some() {
            fail!("a sample is neutral, and so takes no ⟦compact⟧, ⟦shape⟧ or ⟦algorithm⟧");
        }
        if options.method.certify || options.method.decomposition.is_some() {
            fail!("a sample proves nothing, and so takes no ⟦certify⟧ or ⟦decomposition⟧");
        }
        let mut draft = options.rules.draft(dataset, Purpose::Solve(start))?;
        if let Some(objective) = draft.criteria.objective.take() {
            dataset.note(format!("the file's objective, {objective}, plays no part in a sample"));
        }
        let homes = &draft.criteria.start;
        let start: Option<Vec<usize>> = homes.iter().copied().collect();
        if start.is_none() {
            dataset.note(
                "the start plan leaves some units out, so it is not set against the sample".into(),
            );
        }
        if !draft.criteria.needs_labels() {
            // Districts wander, so their names would mislead.
            let Criteria { districts, start, .. } = &mut draft.criteria;
            districts.clear();
            start.clear();
        }
        let instance = rules::finish(&draft)?;
        self.require_size_limits(&instance)?;
        Ok((instance, start.filter(|start| !start.is_empty())))
    }
}

struct Job<'a> {
    input: &'a Input,
    instance: &'a Instance,
    settings: Settings,
    start: Option<Vec<usize>>,
}

impl Job<'_> {
    fn run(
        &self,
        streams: &[Output],
        visit: Visit<'_>,
        budget: &Budget,
    ) -> Result<(SampleRecord, Option<Vec<usize>>)> {
        let Job { input, instance, settings, .. } = self;
        let start = self.judge_start();
        let known = self.start.as_deref().filter(|_| start.as_ref().is_some_and(Report::is_valid));
        let fits = fcd_sample::bytes_needed(instance, settings) <= budget.memory_limit();
        let (outcome, starts) = if fits {
            fcd_solve::starts(
                instance,
                known,
                settings.chains,
                &input.options.limits.or_default_time(budget),
            )?
        } else {
            (Incumbent::new(instance, budget, "sample").finish(Some(Stop::Memory)), Vec::new())
        };
        let mut search =
            Record::without_plan(instance, &outcome, input.options.limits.seed(), Duration::ZERO);
        search.reason = input.reason(&outcome);
        let mut record = SampleRecord::new(search.with_input(instance));
        (record.chains, record.region_weight) = (settings.chains, settings.region_weight);
        let Some(first) = starts.first() else { return Ok((record, None)) };

        let measures = SampleMeasures::new(instance, first.report());
        let of_start =
            self.start.as_ref().zip(start).map(|(plan, report)| measures.values(plan, &report));
        let histogram =
            |index| Histogram::new(of_start.as_ref().map(|values: &Vec<f64>| values[index]));
        let mut histograms: Vec<Histogram> = (0..measures.list.len()).map(histogram).collect();
        let mut files: Vec<Stream> = streams.iter().map(|it| Stream::new(&it.path)).collect();
        let (mut held, mut drawn) = (0, 0);
        let rows: Vec<Option<usize>> = input.dataset.vertices_by_row().collect();
        let mut written = Ok(());
        let hear = |event: Event<'_>| {
            match event {
                Event::BurnIn(steps) => input.front.sampling(0, settings.plans, steps),
                Event::Held(plans) => {
                    held = plans;
                    input.front.sampling(held, settings.plans, 0);
                }
                Event::Drawn { chain, plan, measures: values, .. } => {
                    drawn += 1;
                    for (histogram, &value) in histograms.iter_mut().zip(values) {
                        histogram.push(value);
                    }
                    let write = |file: &mut Stream| {
                        let by_row = rows.iter().map(|&v| Some(plan.assignment()[v?]));
                        file.write(drawn, chain + 1, by_row, &measures.list, values)
                    };
                    written = files.iter_mut().try_for_each(write);
                    visit(plan, chain + 1, values);
                    input.front.sampling(drawn.max(held), settings.plans, 0);
                }
                _ => {}
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let measure = |plan: &Plan| measures.values(plan.assignment(), plan.report());
        let summary = fcd_sample::sample(instance, &starts, settings, budget, measure, hear);
        let finished = files.into_iter().map(Stream::finish).fold(written, Result::and);
        finished.map_err(|error| Error::from(error).of_kind(ErrorKind::Write))?;
        if let Some(stop @ (Stop::Fault(_) | Stop::Beyond(_))) = &summary.stop {
            fail!("{stop}");
        }
        self.warn(&summary);
        fill_in(&mut record, &summary, &measures, &histograms);
        Ok((record, Some(first.assignment().to_vec())))
    }

    /// Its report, if it can be set against the sample.
    fn judge_start(&self) -> Option<Report> {
        let report = check(self.instance, self.start.as_ref()?);
        let note = |text: String| self.input.dataset.note(text);
        if report.districts().len() != self.instance.rules().k() {
            note("the start plan has another number of districts, so it is not set against the sample".into());
            return None;
        }
        if !report.is_valid() {
            note("the start plan breaks rules that the sampled plans keep, which may be what sets it apart; `check` lists them".into());
        }
        Some(report)
    }

    fn warn(&self, summary: &Summary) {
        let note = |text: String| self.input.dataset.note(text);
        if let Some(stop) = summary.stop.as_ref().filter(|_| summary.plans > 0) {
            let wanted = plural(self.settings.plans as usize, "plan");
            note(format!("{stop}, after {} of the {wanted}", grouped(summary.plans)));
        }
        let limits_splits = self.instance.divisions().any(|kind| kind.is_limited());
        for doubt in summary.doubts.iter().filter(|_| summary.plans > 0) {
            let advice = match doubt {
                Doubt::Components | Doubt::TiedParts => {
                    "sample each part by itself, or join islands with ⟦link_islands⟧"
                }
                _ if limits_splits => {
                    "a hard limit on splits mixes slowly, and ⟦region_weight⟧ in its place does better"
                }
                Doubt::Stuck(_) | Doubt::OneStart => "loosen the rules if they should allow more",
                _ => "draw more plans, take more ⟦steps⟧ between them, or loosen the rules",
            };
            note(format!("do not trust this sample: {doubt}; {advice}"));
        }
    }
}

fn fill_in(
    record: &mut SampleRecord,
    summary: &Summary,
    measures: &SampleMeasures<'_>,
    histograms: &[Histogram],
) {
    record.status = if summary.plans > 0 { "sampled" } else { "unknown" }.into();
    record.reason = summary.stop.as_ref().map(|stop| match summary.plans {
        0 => format!("{stop} before the first plan"),
        _ => stop.to_string(),
    });
    record.samples = summary.plans;
    record.mixed = summary.plans > 0 && summary.doubts.is_empty();
    (record.burn_in, record.steps) = (summary.burn_in, summary.steps);
    let worst = fcd_sample::Convergence::worst(&summary.convergence);
    (record.effective_samples, record.r_hat) = (worst.effective_samples, worst.r_hat);
    let effective = worst.effective_samples.unwrap_or(summary.plans as f64);
    let can_rank =
        record.mixed && effective >= FEWEST_EFFECTIVE && summary.plans as f64 >= FEWEST_EFFECTIVE;
    for ((measure, histogram), own) in
        measures.list.iter().zip(histograms).zip(&summary.convergence)
    {
        let mut values = histogram.finish();
        values.percentile.take_if(|_| !can_rank);
        let own =
            MeasureRecord { effective_samples: own.effective_samples, r_hat: own.r_hat, values };
        record.measures.push((measure.key.clone(), own));
    }
}

impl Sampled {
    /// `None` without plans.
    pub(crate) fn measures(&self) -> Option<SampleMeasures<'_>> {
        let example = self.example.as_ref().filter(|_| self.record.samples > 0)?;
        Some(SampleMeasures::new(&self.instance, &check(&self.instance, example)))
    }
}
