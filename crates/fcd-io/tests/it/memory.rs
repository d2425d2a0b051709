//! Units that a program holds in memory, and a caller's hold on a long read.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use fcd_io::{Frame, Reader, Value};
use serde_json::json;

use crate::options::Options;
use crate::packed::wkb;
use crate::sample::{EDGES, UNITS, assert_same, reader, square};
use crate::{assert_refused, strip};

pub(crate) fn frame() -> Frame {
    let column = |name: &str, value: fn(usize) -> Value| {
        (name.into(), (0..UNITS.len()).map(value).collect())
    };
    Frame {
        rows: UNITS.len(),
        columns: vec![
            column("red", |v| Value::Int(UNITS[v].2 as i64)),
            column("blue", |v| Value::Float(UNITS[v].3 as f64)),
            column("people", |v| Value::Text(UNITS[v].4.to_string())),
            column("more", |v| Value::Nested(json!({"people": UNITS[v].4}))),
        ],
        ids: Some(UNITS.map(|unit| Value::Text(unit.0.into())).into()),
        geometries: Some((0..UNITS.len()).map(|v| Some(wkb(&square(v)))).collect()),
        ..Frame::default()
    }
}

#[test]
fn a_frame_is_read_as_a_file_is() {
    assert_same(&reader().read_frame("gdf", frame()).unwrap(), "polygons");
    let graph = Frame { geometries: None, edges: Some(EDGES.into()), ..frame() };
    assert_same(&reader().with_size("more.people").read_frame("graph", graph).unwrap(), "edges");
}

#[test]
fn a_frame_must_be_whole() {
    let read = |frame| reader().read_frame("gdf", frame);
    assert_refused(
        read(Frame { rows: 5, ..frame() }),
        "gdf: the column \"id\" has 6 values for 5 rows",
    );
    assert_refused(read(Frame { edges: Some(vec![(0, 6)]), ..frame() }), "rows 0 and 6");
    assert_refused(
        read(Frame { ids: Some(vec![Value::Int(1); 6]), ..frame() }),
        "both have the id",
    );
}

#[test]
fn reading_reports_progress_and_stops_when_cancelled() {
    let map = strip(json!(vec![json!({}); 5000]));
    for stage in ["rows read", "polygons compared", "polygons snapped"] {
        let flag = Arc::new(AtomicBool::new(false));
        let mut reader = Reader::default().with_snap(0.1);
        reader.watch.cancel = Some(flag.clone());
        reader.watch.listen(move |what, _| _ = flag.fetch_or(what == stage, SeqCst));
        assert_refused(reader.read_from("-", map.as_bytes()), "interrupted");
    }
}
