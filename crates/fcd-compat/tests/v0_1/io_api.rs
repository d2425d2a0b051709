//! The public items of fcd-io 0.1.0.

use std::fmt::Debug;
use std::fmt::Display;
use std::io;
use std::io::Write;
use std::path::Path;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use fcd_core::{District, Draft, Graph, Instance, Outcome, Plan};
use fcd_io::{
    Adjacency, Assignment, Dataset, DecimalMark, DistrictRecord, Encoding, Entries, Entry, Error,
    FrontierPlot, Plot, Reader, Record, ResultFormat, Results, Tolerance, write_atomically,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

implements!(Assignment: Clone + Debug + PartialEq + Eq + From<&'static Plan> + Send + Sync);
implements!(Entry: Clone + Debug + Send + Sync);
implements!(Entries: Debug + Iterator<Item = Entry> + Send);
implements!(ResultFormat: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Results: Debug + Iterator<Item = Result<Record, Error>> + Send + Sync);
implements!(Dataset: Clone + Debug + Send + Sync);
implements!(Error: Clone + Debug + PartialEq + Eq + Display + std::error::Error + From<io::Error> + Send + Sync);
implements!(Adjacency: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);
implements!(DecimalMark: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Encoding: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
implements!(Plot<'static>: Debug + Send + Sync);
implements!(FrontierPlot<'static>: Debug + Send + Sync);
implements!(Reader: Clone + Debug + Default + Send + Sync);
implements!(Record: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync);
implements!(DistrictRecord: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
implements!(Tolerance: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr<Err = Error> + Send + Sync);

const _: fn(&Assignment) -> &[usize] = Assignment::districts;
const _: fn(&Assignment) -> &[String] = Assignment::labels;
const _: fn(&Assignment) -> &[usize] = Assignment::unassigned;
const _: fn(&Assignment, usize) -> &str = Assignment::label;

fn assignment_write_csv(it: &Assignment, graph: &Graph, out: impl Write) -> io::Result<()> {
    Assignment::write_csv(it, graph, out)
}

const _: fn(&Entry) -> &Path = Entry::path;
const _: fn(&Entry) -> Option<usize> = Entry::line;
const _: fn(&Entry) -> &[u8] = Entry::bytes;
const _: fn(&Entry, &Reader) -> Result<Dataset, Error> = Entry::read;
const _: fn(&Entry) -> Option<String> = Entry::name;
const _: fn(&[PathBuf], Option<&Path>) -> Result<Entries, Error> = Entries::new;
const _: fn(&Entries) -> Option<u64> = Entries::bytes_left;

const _: fn(ResultFormat) = |it| match it {
    ResultFormat::JsonLines => {}
    ResultFormat::MessagePack => {}
    ResultFormat::Csv => {}
    _ => {}
};

fn result_format_of(path: impl AsRef<Path>) -> ResultFormat {
    ResultFormat::of(path)
}

const _: fn(ResultFormat) -> &'static [u8] = ResultFormat::header;

fn result_format_write(it: ResultFormat, record: &Record, out: impl Write) -> io::Result<()> {
    ResultFormat::write(it, record, out)
}

fn results_new(path: impl Into<PathBuf>) -> Results {
    Results::new(path)
}

const _: fn(&Results) -> u64 = Results::intact_length;
const _: fn(&Dataset) -> &Graph = Dataset::graph;
const _: fn(&Dataset) -> &Draft = Dataset::draft;

fn dataset_columns(it: &Dataset) -> impl Iterator<Item = &str> {
    Dataset::columns(it)
}

const _: fn(&mut Dataset) -> Vec<String> = Dataset::take_notices;
const _: fn(&Dataset) -> Result<(), Error> = Dataset::require_colors;
const _: fn(&Dataset, &str) -> Result<Assignment, Error> = Dataset::plan_in_column;

fn dataset_read_plan(
    it: &mut Dataset,
    path: impl AsRef<Path>,
    column: Option<&str>,
) -> Result<Assignment, Error> {
    Dataset::read_plan(it, path, column)
}

const _: fn(&Error) -> &[String] = Error::notices;
const _: fn(&Error) -> Option<usize> = Error::line;

const _: fn(Adjacency) = |it| match it {
    Adjacency::Rook => {}
    Adjacency::Queen => {}
    _ => {}
};

fn plot_write_geojson<'a>(it: &Plot<'a>, out: impl Write) -> io::Result<()> {
    Plot::write_geojson(it, out)
}

const _: fn(DecimalMark) = |it| match it {
    DecimalMark::Point => {}
    DecimalMark::Comma => {}
    _ => {}
};

const _: fn(Encoding) = |it| match it {
    Encoding::Json => {}
    Encoding::MessagePack => {}
    _ => {}
};

fn encoding_of(path: impl AsRef<Path>) -> Option<Encoding> {
    Encoding::of(path)
}

fn encoding_write(it: Encoding, value: &impl Serialize, out: impl Write) -> io::Result<()> {
    Encoding::write(it, value, out)
}

fn call_write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    write_atomically(path, write)
}

fn plot_new<'a>(instance: &'a Instance, plan: &'a Assignment) -> Option<Plot<'a>> {
    Plot::new(instance, plan)
}

fn plot_with_dataset<'a>(it: Plot<'a>, dataset: &'a Dataset) -> Plot<'a> {
    Plot::with_dataset(it, dataset)
}

fn plot_with_lower_bound<'a>(it: Plot<'a>, lower_bound: impl Into<Option<u64>>) -> Plot<'a> {
    Plot::with_lower_bound(it, lower_bound)
}

fn plot_svg<'a>(it: &Plot<'a>) -> String {
    Plot::svg(it)
}

fn plot_html<'a>(it: &Plot<'a>) -> String {
    Plot::html(it)
}

fn frontier_plot_new<'a>(instance: &'a Instance, plans: &'a [Plan]) -> Option<FrontierPlot<'a>> {
    FrontierPlot::new(instance, plans)
}

fn frontier_plot_with_dataset<'a>(it: FrontierPlot<'a>, dataset: &'a Dataset) -> FrontierPlot<'a> {
    FrontierPlot::with_dataset(it, dataset)
}

fn frontier_plot_with_lower_bound<'a>(
    it: FrontierPlot<'a>,
    lower_bound: impl Into<Option<u64>>,
) -> FrontierPlot<'a> {
    FrontierPlot::with_lower_bound(it, lower_bound)
}

fn frontier_plot_svg<'a>(it: &FrontierPlot<'a>) -> String {
    FrontierPlot::svg(it)
}

fn frontier_plot_html<'a>(it: &FrontierPlot<'a>) -> String {
    FrontierPlot::html(it)
}

fn reader_with_counts(it: Reader, columns: impl IntoIterator<Item = impl Into<String>>) -> Reader {
    Reader::with_counts(it, columns)
}

fn reader_with_color(it: Reader, column: impl Into<String>) -> Reader {
    Reader::with_color(it, column)
}

fn reader_with_size(it: Reader, column: impl Into<String>) -> Reader {
    Reader::with_size(it, column)
}

fn reader_with_id(it: Reader, column: impl Into<String>) -> Reader {
    Reader::with_id(it, column)
}

fn reader_with_encoding(it: Reader, name: impl Into<String>) -> Reader {
    Reader::with_encoding(it, name)
}

const _: fn(Reader, DecimalMark) -> Reader = Reader::with_decimal_mark;
const _: fn(Reader, bool) -> Reader = Reader::with_missing_as_zero;

fn reader_with_edges(it: Reader, path: impl Into<PathBuf>) -> Reader {
    Reader::with_edges(it, path)
}

fn reader_with_join(it: Reader, path: impl Into<PathBuf>) -> Reader {
    Reader::with_join(it, path)
}

fn reader_with_join_id(it: Reader, column: impl Into<String>) -> Reader {
    Reader::with_join_id(it, column)
}

const _: fn(Reader, Adjacency) -> Reader = Reader::with_adjacency;
const _: fn(Reader, f64) -> Reader = Reader::with_snap;

fn reader_with_link(it: Reader, a: impl Into<String>, b: impl Into<String>) -> Reader {
    Reader::with_link(it, a, b)
}

const _: fn(Reader, bool) -> Reader = Reader::with_link_islands;

fn reader_read(it: &Reader, path: impl AsRef<Path>) -> Result<Dataset, Error> {
    Reader::read(it, path)
}

fn reader_read_from(it: &Reader, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Dataset, Error> {
    Reader::read_from(it, path, bytes)
}

const _: fn(Record) -> u32 = |it| it.format;
const _: fn(Record) -> Option<String> = |it| it.name;
const _: fn(Record) -> String = |it| it.status;
const _: fn(Record) -> Option<u64> = |it| it.margin;
const _: fn(Record) -> Option<u64> = |it| it.lower_bound;
const _: fn(Record) -> Option<usize> = |it| it.cut_edges;
const _: fn(Record) -> Option<String> = |it| it.reason;
const _: fn(Record) -> Option<String> = |it| it.algorithm;
const _: fn(Record) -> u64 = |it| it.seed;
const _: fn(Record) -> f64 = |it| it.seconds;
const _: fn(Record) -> Option<u64> = |it| it.index;
const _: fn(Record) -> Option<String> = |it| it.file;
const _: fn(Record) -> Option<u64> = |it| it.line;
const _: fn(Record) -> Option<String> = |it| it.input;
const _: fn(Record) -> Option<String> = |it| it.shard;
const _: fn(Record) -> Option<String> = |it| it.batch;
const _: fn(Record) -> Option<Vec<DistrictRecord>> = |it| it.districts;
const _: fn(Record) -> Option<Vec<usize>> = |it| it.assignment;
const _: fn(DistrictRecord) -> u64 = |it| it.size;
const _: fn(DistrictRecord) -> Vec<(String, u64)> = |it| it.counts;
const _: fn(DistrictRecord) -> u64 = |it| it.margin;
const _: fn(&Instance, &Outcome, u64, Duration) -> Record = Record::new;

fn record_error(reason: impl Display) -> Record {
    Record::error(reason)
}

const _: fn(Record, &Graph, &Plan) -> Record = Record::with_plan;
const _: fn(&Graph, &District) -> DistrictRecord = DistrictRecord::new;
const _: fn(Tolerance, u64, usize) -> (u64, u64) = Tolerance::size_range;
