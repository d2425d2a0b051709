//! One request on many instances: what a batch runs, and what tells one batch from another.

mod best;
mod fingerprint;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use fcd_io::{Entry, Reader, Record, ResultFormat};

pub use self::best::better;
pub use self::fingerprint::Fingerprint;
use crate::error::{Error, Result, fail};
use crate::jobs::certify::confirm_own;
use crate::request::Options;
use crate::rules::Purpose;
use crate::{Request, Spelling, VERSION};

/// Solves one entry of a batch at a time, on the caller's thread.
pub struct Batch {
    request: Request,
    options: Options,
    reader: Reader,
    cancel: Arc<AtomicBool>,
}

impl Batch {
    /// Setting `cancel` cuts every run short.
    pub fn new(request: &Request, cancel: Arc<AtomicBool>) -> Result<Batch> {
        let options = request.options()?;
        if options.method.decomposition.is_some() {
            fail!("a ⟦decomposition⟧ belongs to one instance, so a batch takes none");
        }
        let mut reader = options.read.reader();
        reader.watch.cancel = Some(cancel.clone());
        Ok(Batch { request: request.clone(), options, reader, cancel })
    }

    /// The files that are read beside the instances.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.request.files().map(|(_, path)| path)
    }

    /// The first seed.
    pub fn seed(&self) -> u64 {
        self.options.limits.seed()
    }

    /// Fails if the results will not fit this kind of file.
    pub fn check_format(&self, format: ResultFormat) -> Result<()> {
        if format == ResultFormat::Csv && self.options.method.certify {
            fail!("a CSV has no room for the certificates of ⟦certify⟧; write .jsonl or .msgpack");
        }
        Ok(())
    }

    /// Whatever goes wrong becomes the result.
    pub fn solve(&self, entry: &Entry, seed: u64) -> Record {
        let mut warnings = Vec::new();
        let solved = without_panics(|| self.try_solve(entry, seed, &mut warnings));
        let mut record = solved.unwrap_or_else(|error| failure(entry, error.cause()));
        if entry.line().is_none() {
            record.file = Some(entry.file());
        }
        record.version = Some(VERSION.into());
        record.warnings = Some(warnings);
        record
    }

    fn try_solve(&self, entry: &Entry, seed: u64, warnings: &mut Vec<String>) -> Result<Record> {
        let mut dataset = entry.read(&self.reader)?;
        let Options { rules, method, limits, .. } = &self.options;
        let mut run = || {
            let start = rules.start_plan().map(|start| start.read(&dataset)).transpose()?;
            start.iter().try_for_each(|start| dataset.link_islands_within(start))?;
            let instance = rules.instance(&dataset, Purpose::Solve(start.as_ref()))?;
            let options = method.for_solver(&dataset)?;
            let started = Instant::now();
            // With one thread each, no answer depends on the machine or on the number of shards.
            let budget = limits.budget_for(1).with_seed(seed).with_cancel_flag(self.cancel.clone());
            let outcome = fcd_solve::solve(&instance, &options, &budget)?;
            let mut record = Record::new(&instance, &outcome, seed, started.elapsed());
            if method.certify {
                record.rules = Some((&instance).into());
                record.certificate = method.keep(outcome.certificate());
                confirm_own(&instance, &record, &budget)?;
            }
            fcd_io::add_shapes(&dataset, &mut record);
            fcd_io::note_little_kept(&dataset, &instance, &record);
            if dataset.vertices_by_row().any(|vertex| vertex.is_none()) {
                // Without them, the assignment would seem to go by the input's rows.
                record = record.with_input(&instance);
            }
            Ok(record)
        };
        let record = run();
        for notice in dataset.take_unspelt_notices() {
            warnings.push(Spelling::Flags.message(&notice));
        }
        warnings.dedup();
        record
    }
}

fn failure(entry: &Entry, error: &fcd_io::Error) -> Record {
    let mut record = if error.names_file() {
        Record::error(error.without_folders())
    } else {
        let line = entry.line().map_or(String::new(), |line| format!(", line {line}"));
        Record::error(format_args!("{}{line}: {error}", entry.file()))
    };
    record.name = entry.name();
    record.line = entry.line().or(error.line()).map(|line| line as u64);
    record
}

fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let message = owned.or_else(|| panic.downcast_ref().copied()).unwrap_or("a panic");
        Err(Error::new(format_args!("internal fault: {message}")))
    })
}

#[test]
fn a_panic_becomes_an_error() {
    let error = without_panics::<()>(|| panic!("index {} is out of range", 3 + 4)).unwrap_err();
    assert_eq!(error.to_string(), "internal fault: index 7 is out of range");
}
