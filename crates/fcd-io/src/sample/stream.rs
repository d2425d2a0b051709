//! A file that gets a line for each plan as it is drawn.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::SampleMeasure;
use crate::Error;
use crate::write::cannot_write;
use fcd_core::words::printable;
use fcd_read::extension;
use fcd_read::guard;

/// Plans as JSON Lines, or their measures as CSV.
#[derive(Debug)]
pub struct Stream {
    path: PathBuf,
    /// Opened with the first plan, so that a run without any replaces nothing.
    file: Option<BufWriter<File>>,
    line: Vec<u8>,
}

#[derive(Serialize)]
struct Line<'a> {
    sample: u64,
    chain: usize,
    assignment: &'a [Option<usize>],
}

impl Stream {
    /// For a name that ends in `.jsonl` or `.csv`.
    pub fn new(path: &Path) -> Stream {
        Stream { path: path.into(), file: None, line: Vec::new() }
    }

    /// Adds a plan, which has an entry for each row of the input. It and its chain count from 1.
    pub fn write(
        &mut self,
        sample: u64,
        chain: usize,
        assignment: impl Iterator<Item = Option<usize>>,
        measures: &[SampleMeasure],
        values: &[f64],
    ) -> Result<(), Error> {
        let write = || -> io::Result<()> {
            self.line.clear();
            if extension(&self.path) == "csv" {
                let mut rows =
                    csv::WriterBuilder::new().buffer_capacity(512).from_writer(&mut self.line);
                if self.file.is_none() {
                    let keys = measures.iter().map(|it| guard(&printable(&it.key)).into_owned());
                    rows.write_record(["sample".into(), "chain".into()].into_iter().chain(keys))?;
                }
                let numbers = [sample.to_string(), chain.to_string()];
                rows.write_record(numbers.into_iter().chain(values.iter().map(f64::to_string)))?;
                rows.flush()?;
            } else {
                let assignment = &assignment.collect::<Vec<_>>();
                serde_json::to_writer(&mut self.line, &Line { sample, chain, assignment })?;
                self.line.push(b'\n');
            }
            let file = match &mut self.file {
                Some(file) => file,
                none => none.insert(BufWriter::new(File::create(&self.path)?)),
            };
            // In one piece, so that even a run that is killed leaves whole lines.
            file.write_all(&self.line)
        };
        write().map_err(|error| cannot_write(&self.path, error))
    }

    /// Writes what is left.
    pub fn finish(self) -> Result<(), Error> {
        self.file
            .map_or(Ok(()), |mut file| file.flush())
            .map_err(|error| cannot_write(&self.path, error))
    }
}
