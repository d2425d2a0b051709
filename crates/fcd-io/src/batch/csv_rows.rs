//! A batch's results as rows of CSV.

use std::fmt::Display;
use std::io::{self, Write};
use std::str::FromStr;
use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Record;
use crate::report::Measure;
use fcd_core::words::printable;
use fcd_read::{guard, unguard};

/// New columns go at the end, so that the header of an earlier release is the start of this one.
pub(super) const HEADER: &str = "index,name,status,margin,lower_bound,cut_edges,algorithm,seed,\
    seconds,reason,file,line,input,shard,batch,assignment,format,objective,value,bound,\
    margin_percent,close,splits,moved,proof,labels,wins,vote_percent,efficiency_gap,mean_median,\
    partisan_bias,distance,longest_distance,seats_off,elections,communities,split_regions,\
    size_range_percent,nearer,nearer_by,farther,farther_by,most_added_distance\n";
/// The numbers of columns that files have had.
const WIDTHS: [usize; 4] = [16, 26, 33, 43];

static COLUMNS: LazyLock<Vec<&str>> = LazyLock::new(|| HEADER.trim_end().split(',').collect());

pub(super) fn is_header(line: &[u8]) -> bool {
    WIDTHS
        .iter()
        .any(|&width| line.strip_suffix(b"\n") == Some(COLUMNS[..width].join(",").as_bytes()))
}

pub(super) fn write(record: &Record, out: impl Write) -> io::Result<()> {
    let mut out = csv::WriterBuilder::new().buffer_capacity(512).from_writer(out);
    out.write_record(COLUMNS.iter().map(|column| cell(record, column)))?;
    out.flush()
}

fn cell(record: &Record, column: &str) -> String {
    fn plain(value: Option<impl Display>) -> String {
        value.map_or(String::new(), |value| value.to_string())
    }
    fn json(value: impl Serialize) -> String {
        or_empty(serde_json::to_string(&value).ok())
    }
    fn or_empty(json: Option<String>) -> String {
        json.filter(|text| text != "null").unwrap_or_default()
    }
    // Line breaks are spelt out, so that a result is always one line.
    let text =
        |value: &Option<String>| guard(&printable(value.as_deref().unwrap_or(""))).into_owned();
    match column {
        "index" => plain(record.index),
        "name" => text(&record.name),
        "status" => record.status.clone(),
        "lower_bound" => plain(record.lower_bound),
        "algorithm" => text(&record.algorithm),
        "seed" => record.seed.to_string(),
        "seconds" => record.seconds.to_string(),
        "reason" => text(&record.reason),
        "file" => text(&record.file),
        "line" => plain(record.line),
        "input" => text(&record.input),
        "shard" => text(&record.shard),
        "batch" => text(&record.batch),
        "assignment" => {
            let districts = record.assignment.iter().flatten().map(usize::to_string);
            districts.collect::<Vec<_>>().join(" ")
        }
        "format" => record.format.to_string(),
        "objective" => plain(record.objective),
        "value" => json(record.value),
        "bound" => json(record.bound),
        "proof" => text(&record.proof),
        "labels" => json(&record.labels),
        key => or_empty(Measure::named(key).and_then(|measure| (measure.write)(record).ok())),
    }
}

/// The number of cells says which header the row is under.
pub(super) fn read(line: &[u8]) -> Option<Record> {
    let mut rows = csv::ReaderBuilder::new().has_headers(false).from_reader(line).into_records();
    let row = rows.next()?.ok()?;
    let width = WIDTHS.into_iter().find(|&width| width == row.len())?;
    let mut record = Record { format: 1, ..Record::default() };
    for (column, cell) in COLUMNS[..width].iter().zip(&row) {
        set(&mut record, column, cell)?;
    }
    Some(record.settle_values())
}

/// `None` if the cell does not fit the column.
fn set(record: &mut Record, column: &str, cell: &str) -> Option<()> {
    fn plain<T: FromStr>(cell: &str) -> Option<Option<T>> {
        if cell.is_empty() { Some(None) } else { cell.parse().ok().map(Some) }
    }
    fn json<T: DeserializeOwned + Default>(cell: &str) -> Option<T> {
        if cell.is_empty() { Some(T::default()) } else { serde_json::from_str(cell).ok() }
    }
    let text = || (!cell.is_empty()).then(|| unguard(cell).to_owned());
    match column {
        "index" => record.index = plain(cell)?,
        "name" => record.name = text(),
        "status" => record.status = cell.into(),
        "lower_bound" => record.lower_bound = plain(cell)?,
        "algorithm" => record.algorithm = text(),
        "seed" => record.seed = plain(cell)??,
        "seconds" => record.seconds = plain(cell)??,
        "reason" => record.reason = text(),
        "file" => record.file = text(),
        "line" => record.line = plain(cell)?,
        "input" => record.input = text(),
        "shard" => record.shard = text(),
        "batch" => record.batch = text(),
        "assignment" if cell.is_empty() => {}
        "assignment" => {
            let districts = cell.split(' ').map(|district| district.parse().ok());
            record.assignment = Some(districts.collect::<Option<_>>()?);
        }
        "format" => record.format = plain(cell)??,
        "objective" => record.objective = plain(cell)?,
        "value" => record.value = json(cell)?,
        "bound" => record.bound = json(cell)?,
        "proof" => record.proof = text(),
        "labels" => record.labels = json(cell)?,
        key => {
            (Measure::named(key)?.read)(record, if cell.is_empty() { "null" } else { cell }).ok()?
        }
    }
    Some(())
}
