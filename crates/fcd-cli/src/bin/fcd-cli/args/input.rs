//! Which file to read, and how.

use std::path::{Path, PathBuf};

use anyhow::Result;
use fcd_core::Instance;
use fcd_io::{Dataset, DecimalMark, Reader};

use super::RuleArgs;
use crate::terminal;

/// One input file with its columns and rules.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// An instance, a map or a graph in any supported format; - is standard input
    #[arg(value_name = "INPUT")]
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl InputArgs {
    /// Reads the file and prints its notices.
    pub(crate) fn dataset(&self) -> Result<Dataset> {
        let mut dataset = self.read.reader().read(&self.path)?;
        terminal::warn(dataset.take_notices());
        Ok(dataset)
    }

    /// The file, which must have colours, and its instance under the rules given.
    pub(crate) fn load(&self) -> Result<(Dataset, Instance)> {
        let dataset = self.dataset()?;
        dataset.require_colors()?;
        let instance = self.rules.instance(dataset.draft(), None)?;
        Ok((dataset, instance))
    }

    /// Refuses an output that cannot be written, or that would replace a file that is read.
    pub(crate) fn check_destination(&self, output: &Path) -> Result<()> {
        terminal::check_destination(output, &[&self.path])
    }
}

/// How to read a map or a graph that is not in our own format.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Columns")]
pub(crate) struct ReadArgs {
    /// Columns of counts, one for each colour (such as votes by party)
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', conflicts_with = "color")]
    counts: Vec<String>,
    /// One column that names each vertex's colour
    #[arg(long, value_name = "COL", alias = "colour")]
    color: Option<String>,
    /// The column of sizes (population) [default: the sum of the counts]
    #[arg(long, value_name = "COL")]
    size: Option<String>,
    /// The column of ids
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// What an empty, null or NaN count means
    #[arg(long, value_name = "HOW", default_value = "error")]
    missing: Missing,
    /// Whether 1.234 is a fraction (point) or thousands (comma) [default: detected]
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The encoding of text files, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Missing {
    Error,
    Zero,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl ReadArgs {
    pub(crate) fn reader(&self) -> Reader {
        let mut reader = Reader::default().with_missing_as_zero(self.missing == Missing::Zero);
        if !self.counts.is_empty() {
            reader = reader.with_counts(&self.counts);
        }
        reader = self.color.iter().fold(reader, Reader::with_color);
        reader = self.size.iter().fold(reader, Reader::with_size);
        reader = self.id.iter().fold(reader, Reader::with_id);
        reader = self.encoding.iter().fold(reader, Reader::with_encoding);
        match self.decimal_mark {
            Some(Mark::Point) => reader.with_decimal_mark(DecimalMark::Point),
            Some(Mark::Comma) => reader.with_decimal_mark(DecimalMark::Comma),
            None => reader,
        }
    }
}
