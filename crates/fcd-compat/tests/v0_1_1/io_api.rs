//! The public items that fcd-io 0.1.1 added.

use std::fmt::Debug;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use fcd_core::{Instance, Objective, Outcome, Outlines, Percent, Plan};
use fcd_io::{
    Assignment, Dataset, DistrictRecord, FrontierPlot, ObjectiveValue, Plot, Reader, Record,
    ResultFormat, Score, ShapeScore, Tradeoff,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::has;

implements!(ShapeScore: Clone + Copy + Debug + PartialEq + Send + Sync);
const _: fn(ShapeScore) -> f64 = |it| it.polsby_popper;
const _: fn(ShapeScore) -> Option<f64> = |it| it.reock;

implements!(Tradeoff: Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync);

const _: fn(Tradeoff) = |it| match it {
    Tradeoff::CutEdges => {}
    Tradeoff::Splits => {}
    Tradeoff::Moved => {}
    _ => {}
};

const _: fn(&mut Dataset) -> Option<&Outlines> = Dataset::outlines;
const _: fn(&mut Dataset, &[usize]) -> Option<Vec<ShapeScore>> = Dataset::shape_scores;

const _: fn(Reader, Arc<AtomicBool>) -> Reader = Reader::with_cancel_flag;

const _: fn(&Instance, &Plan) -> Assignment = Assignment::named;
const _: fn(&Assignment, &Instance) -> Assignment = Assignment::under;

const _: fn(DistrictRecord) -> Option<Percent> = |it| it.margin_percent;
const _: fn(DistrictRecord) -> Option<Score> = |it| it.polsby_popper;
const _: fn(DistrictRecord) -> Option<Score> = |it| it.reock;

implements!(ObjectiveValue: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
const _: fn(ObjectiveValue) -> u64 = ObjectiveValue::get;

const _: fn(ObjectiveValue) = |it| match it {
    ObjectiveValue::Whole(inner) => has::<u64>(inner),
    ObjectiveValue::Percent(inner) => has::<Percent>(inner),
    _ => {}
};

const _: fn(Record, &Instance) -> Record = Record::with_input;
const _: fn(Record) -> Option<Objective> = |it| it.objective;
const _: fn(Record) -> Option<ObjectiveValue> = |it| it.value;
const _: fn(Record) -> Option<ObjectiveValue> = |it| it.bound;
const _: fn(Record) -> Option<String> = |it| it.proof;
const _: fn(Record) -> Option<Percent> = |it| it.margin_percent;
const _: fn(Record) -> Option<usize> = |it| it.close;
const _: fn(Record) -> Option<usize> = |it| it.splits;
const _: fn(Record) -> Option<u64> = |it| it.moved;
const _: fn(Record) -> Option<Vec<usize>> = |it| it.majorities;
const _: fn(Record) -> Option<Score> = |it| it.polsby_popper;
const _: fn(Record) -> Option<Score> = |it| it.reock;
const _: fn(Record) -> Option<Vec<String>> = |it| it.labels;
const _: fn(Record) -> Option<Vec<String>> = |it| it.ids;

const _: fn(ResultFormat) -> ResultFormat = ResultFormat::widened;
const _: fn(ResultFormat, &Record) -> bool = ResultFormat::holds;

const _: fn(ResultFormat) = |it| match it {
    ResultFormat::WideCsv => {}
    _ => {}
};

implements!(Score: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + From<f64> + Send + Sync);

implements!(f64: From<Score>);

const _: for<'a> fn(FrontierPlot<'a>, Objective, Option<u64>) -> FrontierPlot<'a> =
    |it, objective, bound| it.with_objective(objective, bound);
const _: for<'a> fn(FrontierPlot<'a>, Tradeoff) -> FrontierPlot<'a> =
    |it, tradeoff| it.with_tradeoff(tradeoff);
const _: for<'a> fn(Plot<'a>, &Outcome) -> Plot<'a> = |it, outcome| it.with_outcome(outcome);

fn plot_write_districts_geojson(it: &Plot<'_>, out: impl Write) -> io::Result<()> {
    Plot::write_districts_geojson(it, out)
}

fn plot_write_districts_geopackage(it: &Plot<'_>, out: impl Write) -> io::Result<()> {
    Plot::write_districts_geopackage(it, out)
}

fn plot_write_geopackage(it: &Plot<'_>, out: impl Write) -> io::Result<()> {
    Plot::write_geopackage(it, out)
}

fn reader_with_unlink(it: Reader, a: impl Into<String>, b: impl Into<String>) -> Reader {
    Reader::with_unlink(it, a, b)
}

fn reader_with_add_edges(it: Reader, path: impl Into<PathBuf>) -> Reader {
    Reader::with_add_edges(it, path)
}

fn reader_with_exclude(
    it: Reader,
    column: impl Into<String>,
    pattern: impl Into<String>,
) -> Reader {
    Reader::with_exclude(it, column, pattern)
}

fn reader_with_layer(it: Reader, name: impl Into<String>) -> Reader {
    Reader::with_layer(it, name)
}

fn reader_with_progress(
    it: Reader,
    listener: impl Fn(&str, usize) + Send + Sync + 'static,
) -> Reader {
    Reader::with_progress(it, listener)
}
