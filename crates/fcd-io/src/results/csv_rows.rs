//! A batch's results as rows of CSV.

use std::fmt::Display;
use std::io::{self, Write};
use std::str::FromStr;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::record::{FIRST_FORMAT, Record};
use crate::formats::delimited::{guard, unguard};
use crate::words::printable;

pub(super) const HEADER: &str = "index,name,status,margin,lower_bound,cut_edges,algorithm,seed,\
    seconds,reason,file,line,input,shard,batch,assignment\n";
pub(super) const WIDE_HEADER: &str = "index,name,status,margin,lower_bound,cut_edges,algorithm,seed,\
    seconds,reason,file,line,input,shard,batch,assignment,format,objective,value,bound,\
    margin_percent,close,splits,moved,proof,labels\n";

pub(super) fn write(record: &Record, wide: bool, out: impl Write) -> io::Result<()> {
    fn number(value: Option<impl Display>) -> String {
        value.map_or(String::new(), |value| value.to_string())
    }
    // Line breaks are spelt out, so that a result is always one line.
    let text =
        |value: &Option<String>| guard(&printable(value.as_deref().unwrap_or(""))).into_owned();
    let districts: Vec<String> = record.assignment.iter().flatten().map(usize::to_string).collect();
    let mut out = csv::WriterBuilder::new().buffer_capacity(512).from_writer(out);
    let mut cells = vec![
        number(record.index),
        text(&record.name),
        record.status.clone(),
        number(record.margin),
        number(record.lower_bound),
        number(record.cut_edges),
        text(&record.algorithm),
        record.seed.to_string(),
        record.seconds.to_string(),
        text(&record.reason),
        text(&record.file),
        number(record.line),
        text(&record.input),
        text(&record.shard),
        text(&record.batch),
        districts.join(" "),
    ];
    if wide {
        cells.extend([
            record.format.to_string(),
            number(record.objective),
            json(record.value),
            json(record.bound),
            json(record.margin_percent),
            number(record.close),
            number(record.splits),
            number(record.moved),
            text(&record.proof),
            json(record.labels.as_ref()),
        ]);
    }
    out.write_record(cells)?;
    out.flush()
}

fn json(value: Option<impl Serialize>) -> String {
    value.and_then(|value| serde_json::to_string(&value).ok()).unwrap_or_default()
}

fn from_json<T: DeserializeOwned>(cell: &str) -> Option<Option<T>> {
    if cell.is_empty() { Some(None) } else { serde_json::from_str(cell).ok() }
}

pub(super) fn read(line: &[u8]) -> Option<Record> {
    fn number<T: FromStr>(cell: &str) -> Option<Option<T>> {
        if cell.is_empty() { Some(None) } else { cell.parse().ok().map(Some) }
    }
    let text = |cell: &str| (!cell.is_empty()).then(|| unguard(cell).to_owned());
    let row = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(line)
        .into_records()
        .next()?
        .ok()?;
    let mut cells = row.iter();
    let mut next = || cells.next();
    let narrow = Record {
        format: FIRST_FORMAT,
        index: number(next()?)?,
        name: text(next()?),
        status: next()?.into(),
        margin: number(next()?)?,
        lower_bound: number(next()?)?,
        cut_edges: number(next()?)?,
        algorithm: text(next()?),
        seed: number(next()?)??,
        seconds: number(next()?)??,
        reason: text(next()?),
        file: text(next()?),
        line: number(next()?)?,
        input: text(next()?),
        shard: text(next()?),
        batch: text(next()?),
        assignment: match next()? {
            "" => None,
            list => {
                Some(list.split(' ').map(|district| district.parse().ok()).collect::<Option<_>>()?)
            }
        },
        ..Record::default()
    };
    let Some(format) = next() else { return Some(narrow) };
    Some(Record {
        format: number(format)??,
        objective: number(next()?)?,
        value: from_json(next()?)?,
        bound: from_json(next()?)?,
        margin_percent: from_json(next()?)?,
        close: number(next()?)?,
        splits: number(next()?)?,
        moved: number(next()?)?,
        proof: text(next()?),
        labels: from_json(next()?)?,
        ..narrow
    })
}
