//! A batch's output. It only grows, so whatever a kill leaves is the start of the whole.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use fcd_io::{ResultFormat, Results};

use super::runs::Runs;
use crate::tally::Tally;

pub(super) struct Log {
    /// `None` for standard output.
    file: Option<File>,
    name: String,
}

pub(super) fn standard_output() -> Log {
    Log { file: None, name: "standard output".into() }
}

pub(super) fn create(path: &Path, format: ResultFormat, replace: bool) -> Result<Log> {
    let file = open(path)?;
    if file.metadata()?.len() > 0 && !replace {
        bail!(
            "{} exists already; --resume goes on with it, and --force replaces it",
            path.display()
        );
    }
    continue_at(0, file, path, format)
}

/// Takes the runs that the file has results for off `runs`. It changes nothing unless they match.
pub(super) fn resume(
    path: &Path,
    format: ResultFormat,
    runs: &mut Runs,
    tally: &mut Tally,
) -> Result<Log> {
    let file = open(path)?;
    let mut results = Results::new(path);
    let is_regular = file.metadata()?.is_file();
    for (number, record) in (1..).zip(std::iter::from_fn(|| is_regular.then(|| results.next())?)) {
        let record = record?;
        let mut expected = record.clone();
        let fault = match runs.next().map(|run| run.stamp(&mut expected)) {
            None => "is beyond the end of this input",
            Some(()) if record == expected => {
                tally.count(&record.status, record.algorithm.as_deref());
                continue;
            }
            Some(()) if record.shard != expected.shard => "is from another shard",
            Some(()) if record.input == expected.input && record.seed != expected.seed => {
                "has another seed"
            }
            Some(()) => "belongs to other input, or to other options",
        };
        bail!("cannot resume {}: its result {number} {fault}", path.display());
    }
    if results.is_outdated() {
        return widen(path, format);
    }
    continue_at(results.intact_length(), file, path, format)
}

/// Writes an earlier release's CSV anew under today's header, so that later results lose no column.
fn widen(path: &Path, format: ResultFormat) -> Result<Log> {
    fcd_io::write_atomically(path, |out| {
        out.write_all(format.header())?;
        Results::new(path)
            .try_for_each(|it| format.write(&it.map_err(io::Error::other)?, &mut *out))
    })?;
    let file = open(path)?;
    continue_at(file.metadata()?.len(), file, path, format)
}

fn open(path: &Path) -> Result<File> {
    let file = OpenOptions::new().create(true).append(true).open(path);
    let file = file.with_context(|| format!("cannot write to {}", path.display()))?;
    // Some cluster file systems have no locks, and the run must go ahead there.
    if file.metadata()?.is_file() && matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        bail!("{}: another run is writing to this file", path.display());
    }
    Ok(file)
}

fn continue_at(length: u64, file: File, path: &Path, format: ResultFormat) -> Result<Log> {
    if file.metadata()?.len() > length {
        // A handle that appends may not shorten the file on every system.
        let shorten =
            OpenOptions::new().write(true).open(path).and_then(|file| file.set_len(length));
        shorten.with_context(|| format!("cannot write to {}", path.display()))?;
    }
    let mut log = Log { file: Some(file), name: path.display().to_string() };
    if length == 0 {
        log.append(format.header())?;
    }
    Ok(log)
}

impl Log {
    pub(super) fn leaves_terminal_free(&self) -> bool {
        self.file.is_some() || !io::stdout().is_terminal()
    }

    pub(super) fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => io::stdout().write_all(bytes),
        };
        written.with_context(|| self.failure())
    }

    /// A network file system may report a full disk only now.
    pub(super) fn finish(self) -> Result<()> {
        let regular =
            self.file.iter().filter(|file| file.metadata().is_ok_and(|about| about.is_file()));
        regular.into_iter().try_for_each(File::sync_data).with_context(|| self.failure())
    }

    fn failure(&self) -> String {
        let advice =
            if self.file.is_some() { " (its results so far are good for --resume)" } else { "" };
        format!("cannot write to {}{advice}", self.name)
    }
}
