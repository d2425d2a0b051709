//! Which file to read, and how.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fcd_core::{Draft, Instance};
use fcd_io::{Adjacency, Dataset, DecimalMark, Pair, Reader};

use super::RuleArgs;
use crate::{progress, terminal};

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
        let read = progress::watch_reading(self.read.reader(), |reader| reader.read(&self.path));
        let mut dataset = read.inspect_err(|error| terminal::warn(error.notices()))?;
        terminal::warn(dataset.take_notices());
        Ok(dataset)
    }

    /// The file, and its instance under the rules given.
    pub(crate) fn load(&self) -> Result<(Dataset, Instance)> {
        let mut dataset = self.dataset()?;
        let instance = self.rules.instance(&mut dataset);
        terminal::warn(dataset.take_notices());
        Ok((dataset, instance?))
    }

    /// The file, and its draft under the rules given. It need not have colours or a k.
    pub(crate) fn draft(&self) -> Result<(Dataset, Draft)> {
        let mut dataset = self.dataset()?;
        let draft = self.rules.draft(&mut dataset);
        terminal::warn(dataset.take_notices());
        Ok((dataset, draft?))
    }

    /// Refuses an output that cannot be written, or that would replace a file that is read.
    pub(crate) fn check_destination(&self, output: &Path) -> Result<()> {
        terminal::check_destination(
            output,
            self.read.files().chain(self.rules.files()).chain([&*self.path]),
        )
    }
}

/// How to read a map or a graph that is not in our own format.
#[derive(clap::Args, serde::Serialize)]
#[command(next_help_heading = "Columns")]
pub(crate) struct ReadArgs {
    /// Columns of counts, one for each colour (such as votes by party); each may be a sum A+B or
    /// NAME=A+B, or a nested a.b.c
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
    /// The layer, sheet or zipped file to read where a file has several; may be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Leave out the units whose value matches, such as water; * is any text; may be repeated
    #[arg(long, value_name = "COL=PATTERN", value_parser = exclusion)]
    exclude: Vec<[String; 2]>,
    /// Add the columns of this table or map, matched by id; may be repeated
    #[arg(long, value_name = "FILE")]
    #[serde(skip)]
    join: Vec<PathBuf>,
    /// The joined file's column of ids [default: the one that matches]
    #[arg(long, value_name = "COL", requires = "join")]
    join_id: Option<String>,
    /// Take the edges from this file: id pairs, lists of neighbours, a matrix or any graph
    #[arg(long, value_name = "FILE", help_heading = NEIGHBOURS)]
    #[serde(skip)]
    edges: Option<PathBuf>,
    /// Add the edges in this file to those of the input; may be repeated
    #[arg(long, value_name = "FILE", help_heading = NEIGHBOURS)]
    #[serde(serialize_with = "count", skip_serializing_if = "Vec::is_empty")]
    add_edges: Vec<PathBuf>,
    /// Whether polygons must share a side (rook) or only a point (queen)
    #[arg(long, value_name = "RULE", default_value = "rook", help_heading = NEIGHBOURS)]
    adjacency: Rule,
    /// Count polygons as touching across gaps up to this wide, in the map's units
    #[arg(long, value_name = "DISTANCE", value_parser = distance, help_heading = NEIGHBOURS)]
    snap: Option<f64>,
    /// Make the units with these two ids neighbours; may be repeated
    #[arg(long, value_name = "A,B", value_parser = pair, help_heading = NEIGHBOURS)]
    link: Vec<Pair>,
    /// Remove the edge between the units with these two ids; may be repeated
    #[arg(long, value_name = "A,B", value_parser = pair, help_heading = NEIGHBOURS)]
    unlink: Vec<Pair>,
    /// Join each island to its nearest neighbour
    #[arg(long, help_heading = NEIGHBOURS)]
    link_islands: bool,
}

const NEIGHBOURS: &str = "Neighbours";

fn distance(text: &str) -> Result<f64> {
    let distance = text.parse().ok().filter(|distance| (0.0..f64::MAX).contains(distance));
    distance.context("expected a distance, 0 or more")
}

fn exclusion(text: &str) -> Result<[String; 2]> {
    let (column, pattern) = text.split_once('=').context("expected a column, = and a pattern")?;
    Ok([column.into(), pattern.into()])
}

/// A batch knows a file by its content and its role, and not by where it lies.
fn count<S: serde::Serializer>(files: &[PathBuf], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_u64(files.len() as u64)
}

/// The pair is a row of CSV, so that an id with a comma can be put in quotes. Without quotes, the
/// units' ids decide which comma parts the two.
fn pair(text: &str) -> Result<Pair> {
    let mut quoted = false;
    let ids = text.split(|c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    });
    let ids: Vec<String> = ids.map(|id| id.trim().trim_matches('"').into()).collect();
    if ids.len() > 2 && !text.contains('"') {
        return Ok(Pair::Unsplit(text.into()));
    }
    ids.try_into().ok().map(Pair::Ids).context("expected two ids with a comma between them")
}

#[derive(Clone, Copy, serde::Serialize, clap::ValueEnum)]
enum Rule {
    Rook,
    Queen,
}

#[derive(Clone, Copy, serde::Serialize, PartialEq, clap::ValueEnum)]
enum Missing {
    Error,
    Zero,
}

#[derive(Clone, Copy, serde::Serialize, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl ReadArgs {
    /// The files that are read beside the input.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.join.iter().chain(&self.edges).chain(&self.add_edges).map(PathBuf::as_path)
    }

    pub(crate) fn reader(&self) -> Reader {
        let mut reader = Reader::default().with_missing_as_zero(self.missing == Missing::Zero);
        if !self.counts.is_empty() {
            reader = reader.with_counts(&self.counts);
        }
        reader = self.color.iter().fold(reader, Reader::with_color);
        reader = self.size.iter().fold(reader, Reader::with_size);
        reader = self.id.iter().fold(reader, Reader::with_id);
        reader = self.encoding.iter().fold(reader, Reader::with_encoding);
        reader = self.join.iter().fold(reader, Reader::with_join);
        reader = self.join_id.iter().fold(reader, Reader::with_join_id);
        reader = self.edges.iter().fold(reader, Reader::with_edges);
        reader = self.snap.into_iter().fold(reader, Reader::with_snap);
        reader = self.add_edges.iter().fold(reader, Reader::with_add_edges);
        reader = self.layer.iter().fold(reader, Reader::with_layer);
        reader = self
            .exclude
            .iter()
            .fold(reader, |reader, [name, pattern]| reader.with_exclude(name, pattern));
        reader = reader.with_pairs(&self.link, &self.unlink);
        reader = reader.with_link_islands(self.link_islands).with_adjacency(match self.adjacency {
            Rule::Rook => Adjacency::Rook,
            Rule::Queen => Adjacency::Queen,
        });
        match self.decimal_mark {
            Some(Mark::Point) => reader.with_decimal_mark(DecimalMark::Point),
            Some(Mark::Comma) => reader.with_decimal_mark(DecimalMark::Comma),
            None => reader,
        }
    }
}
