//! One run of a batch, from bytes to bytes. Whatever goes wrong becomes its result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use fcd_io::{Reader, Record, ResultFormat};

use super::jobs::Job;
use crate::args::{AlgorithmArgs, BudgetArgs, RuleArgs};

pub(super) struct Worker {
    pub(super) reader: Reader,
    pub(super) rules: RuleArgs,
    pub(super) method: AlgorithmArgs,
    pub(super) limits: BudgetArgs,
    pub(super) format: ResultFormat,
    pub(super) interrupt: Arc<AtomicBool>,
}

impl Worker {
    pub(super) fn solve(&self, job: &Job, notices: &mut Vec<String>) -> Record {
        let entry = &job.entry;
        let mut record = without_panics(|| self.try_solve(job, notices)).unwrap_or_else(|error| {
            let unreadable =
                error.downcast_ref::<fcd_io::Error>().filter(|error| error.names_file());
            let mut record = Record::error(unreadable.map_or_else(
                || {
                    let line = entry.line().map_or(String::new(), |line| format!(", line {line}"));
                    let piped = crate::terminal::is_standard(entry.path());
                    let name = if piped {
                        "standard input".into()
                    } else {
                        entry.path().to_string_lossy()
                    };
                    format!("{name}{line}: {error:#}")
                },
                ToString::to_string,
            ));
            record.name = entry.name();
            record.line = entry.line().or_else(|| unreadable?.line()).map(|line| line as u64);
            record
        });
        if entry.line().is_none() {
            record.file = Some(entry.path().display().to_string());
        }
        job.stamp(&mut record);
        record
    }

    fn try_solve(&self, job: &Job, notices: &mut Vec<String>) -> Result<Record> {
        let mut dataset = job.entry.read(&self.reader)?;
        let (instance, options) =
            (self.rules.instance(&mut dataset), self.method.options(&mut dataset));
        *notices = dataset.take_notices();
        let (instance, options) = (instance?, options?);
        let started = Instant::now();
        // With one thread each, no answer depends on the machine or on the number of shards.
        let budget =
            self.limits.budget(1).with_seed(job.seed).with_cancel_flag(self.interrupt.clone());
        let outcome = fcd_cli::solve(&instance, &options, &budget)?;
        let mut record = Record::new(&instance, &outcome, job.seed, started.elapsed());
        dataset.add_shapes(&mut record);
        notices.extend(dataset.take_notices());
        ensure!(
            self.format.holds(&record),
            "this instance has an objective or rules that the first one has not, and the CSV has no columns for them; write .jsonl"
        );
        Ok(record)
    }
}

fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let message = owned.or_else(|| panic.downcast_ref().copied()).unwrap_or("a panic");
        Err(anyhow!("internal fault: {message}"))
    })
}

#[test]
fn a_panic_becomes_an_error() {
    let error = without_panics::<()>(|| panic!("index {} is out of range", 3 + 4)).unwrap_err();
    assert_eq!(error.to_string(), "internal fault: index 7 is out of range");
}
