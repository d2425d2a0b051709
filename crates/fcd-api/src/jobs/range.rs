//! `range`: the fewest and the most districts that each colour can win.

use fcd_core::{Instance, Report, Status, check};
use fcd_io::{ColorRange, ObjectiveValue, RangeRecord, Record};
use fcd_solve::{End, Range};

use crate::answer::Body;
use crate::error::{Error, fail};
use crate::input::Input;
use crate::request::values::Limit;
use crate::{Answer, Map};

impl Map {
    /// Finds, for each colour, the fewest and the most districts that it can win under the rules, with
    /// a plan and a bound at each end.
    pub fn range(&self) -> Result<Answer, Error> {
        self.job("range", &[], |run, input| {
            input.dataset.require_colors()?;
            if let Some(Limit(Some(objective))) = input.options.rules.objective {
                fail!("`range` covers all plans within the rules, and so takes no ⟦objective {objective}⟧");
            }
            let instance = input.instance()?;
            let options = input.options.method.for_solver(&input.dataset)?;
            let (found, elapsed) = run.timed(|it| fcd_solve::range(&instance, &options, it));
            let Range { outcome, ends, stop } = found?;
            let mut overall = input.bare_record(&instance, &outcome, elapsed);
            let open = stop.map(|stop| stop.to_string());
            let start = start_report(&instance);
            let range = |pair: &[End]| {
                let End { contest, color, .. } = pair[0];
                let own = [0, 1].map(|side| result(input, &instance, &overall, &pair[side], &open));
                let start = start.as_ref().map(|report| report.wins_in(contest, color));
                ColorRange::new(&contest.totals(&instance), instance.rules().k(), color, start, own)
            };
            let ranges = ends.chunks(2).map(range).collect();
            if !ends.is_empty() {
                set_status(&mut overall, ends.iter().all(End::is_proved), &open);
            }
            overall.certificate = input.options.method.keep(outcome.certificate());
            let record = RangeRecord::new(&instance, overall.with_input(&instance), ranges);
            Ok(Body::Range(instance, Box::new(record)))
        })
    }
}

fn result(
    input: &Input,
    instance: &Instance,
    overall: &Record,
    end: &End,
    why_open: &Option<String>,
) -> Record {
    let mut record = overall.clone().with_plan(instance, &end.plan);
    fcd_io::add_shapes(&input.dataset, &mut record);
    record.value = Some(ObjectiveValue::Whole(end.value() as u64));
    record.bound = Some(ObjectiveValue::Whole(end.bound as u64));
    record.proof = Some(end.proof.clone());
    record.certificate = input.options.method.keep(end.certificate.as_ref());
    record.algorithm = Some("range".into());
    set_status(&mut record, end.is_proved(), why_open);
    record
}

fn set_status(record: &mut Record, is_proved: bool, why_open: &Option<String>) {
    record.status = if is_proved { Status::Optimal } else { Status::Feasible }.to_string();
    record.reason = why_open.clone().filter(|_| !is_proved);
}

/// If the start plan gives every unit a district.
fn start_report(instance: &Instance) -> Option<Report> {
    let start = &instance.rules().criteria().start;
    let plan: Vec<usize> =
        start.iter().copied().collect::<Option<_>>().filter(|_| !start.is_empty())?;
    Some(check(instance, &plan))
}
