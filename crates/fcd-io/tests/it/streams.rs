//! Streams of instances and of results.

use std::time::Duration;

use fcd_core::{Budget, Graph, Instance, Rules, exhaustive};
use fcd_io::{Encoding, Entries, Reader, Record, ResultFormat, Results};

use crate::{Folder, sample};

pub(crate) const RESULT_FILES: [&str; 3] = ["out.jsonl", "out.msgpack", "out.csv"];

fn path_with(k: usize) -> Instance {
    let graph = Graph::from_colors(["red", "blue", "red"], [(0, 1), (1, 2)]).unwrap();
    Instance::new(graph, Rules::new(k)).unwrap().with_name(format!("={k}, \"quoted\""))
}

pub(crate) fn instances(encoding: Encoding) -> Vec<u8> {
    let mut bytes = Vec::new();
    for k in 1..=3 {
        encoding.write(&path_with(k), &mut bytes).unwrap();
    }
    bytes
}

/// A plan, a refusal and an error.
fn records() -> Vec<Record> {
    let solved = |instance: Instance| {
        let outcome = exhaustive(&instance, &Budget::default());
        Record::new(&instance, &outcome, 7, Duration::from_millis(3))
    };
    vec![solved(path_with(2)), solved(path_with(4)), Record::error("-1 is negative")]
}

/// The header and then each record.
pub(crate) fn results(format: ResultFormat) -> Vec<Vec<u8>> {
    let write = |record| {
        let mut bytes = Vec::new();
        format.write(&record, &mut bytes).unwrap();
        bytes
    };
    [format.header().to_vec()].into_iter().chain(records().into_iter().map(write)).collect()
}

#[test]
fn a_file_cut_at_any_byte_gives_exactly_its_whole_results() {
    let folder = Folder::new();
    for name in RESULT_FILES {
        let pieces = results(ResultFormat::of(name));
        let ends: Vec<usize> = (1..=4).map(|count| pieces[..count].concat().len()).collect();
        let mut expected = records();
        if name.ends_with("csv") {
            expected[0].districts = None;
        }
        for length in 0..=ends[3] {
            let mut results = Results::new(folder.put(name, &pieces.concat()[..length]));
            let found: Vec<Record> = results.by_ref().map(Result::unwrap).collect();
            let whole = ends.iter().filter(|&&end| end <= length).count();
            assert_eq!(found, expected[..whole.saturating_sub(1)], "{name} at {length}");
            assert_eq!(results.intact_length(), pieces[..whole].concat().len() as u64);
        }
    }
}

#[test]
fn a_foreign_file_is_not_taken_for_a_torn_one() {
    let folder = Folder::new();
    for name in RESULT_FILES {
        for content in ["my notes", "my notes\n", "{\"k\": 2}\n", "id,district\n1,1\n"] {
            let first = Results::new(folder.put(name, content)).next();
            assert!(first.is_some_and(|first| first.is_err()), "{name}: {content}");
        }
    }
}

#[test]
fn a_folder_is_walked_in_order_and_a_bad_line_stays_its_own_entry() {
    let folder = Folder::new();
    let lines = String::from_utf8(instances(Encoding::Json)).unwrap();
    let lines = format!("\u{FEFF}{}", lines.replacen('\n', "\r\n\r\n{broken\r\n", 1));
    folder.put("b.jsonl", lines.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.put("a.msgpack", instances(Encoding::MessagePack));
    folder.put("c.json", sample::instance());
    folder.put("notes.txt", "not an instance");
    let output = folder.put("out.jsonl", "results so far");
    let entries = Entries::new(&[folder.0.path().into()], Some(&output)).unwrap();
    let found = entries.map(|entry| {
        let k = entry.read(&Reader::default()).ok().and_then(|dataset| dataset.draft().k);
        format!("{} {:?} {k:?}", folder.local(entry.path().display()), entry.line())
    });
    assert_eq!(
        found.collect::<Vec<_>>(),
        [
            "a.msgpack Some(1) Some(1)",
            "a.msgpack Some(2) Some(2)",
            "a.msgpack Some(3) Some(3)",
            "b.jsonl Some(1) Some(1)",
            "b.jsonl Some(3) None",
            "b.jsonl Some(4) Some(2)",
            "b.jsonl Some(5) Some(3)",
            "c.json None Some(2)",
        ]
    );
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    let path = folder.put("plan.csv", "old");
    let failing = fcd_io::write_atomically(&path, |out| {
        out.write_all(&[b'x'; 100_000])?;
        Err(std::io::ErrorKind::StorageFull.into())
    });
    assert!(folder.local(failing.unwrap_err()).starts_with("plan.csv: cannot write"));
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_csv_keeps_the_objective_and_its_bound() {
    let mut criteria = fcd_core::Criteria::default();
    criteria.objective = Some(fcd_core::Objective::Share);
    let plain = path_with(2);
    let instance = plain.with_rules(plain.rules().clone().with_criteria(criteria)).unwrap();
    let outcome = exhaustive(&instance, &Budget::default());
    let mut record = Record::new(&instance, &outcome, 7, Duration::from_millis(3));
    record.districts = None;
    let mut bytes = ResultFormat::Csv.header().to_vec();
    ResultFormat::Csv.write(&record, &mut bytes).unwrap();
    let folder = Folder::new();
    let read: Vec<_> = Results::new(folder.put("out.csv", &bytes)).map(Result::unwrap).collect();
    assert_eq!(read, [record]);
}
