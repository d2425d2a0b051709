//! Files in format 1 must open for ever. Never regenerate `fixtures/format-1`.

use std::path::{Path, PathBuf};

use fcd_core::{Id, check};
use fcd_io::{Reader, Record, Results};

use crate::{counts, edges, sizes};

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/format-1").join(name)
}

#[test]
fn the_instance_and_its_result_open_in_each_encoding() {
    for extension in ["json", "msgpack"] {
        let mut dataset = Reader::default().read(frozen("instance").with_extension(extension));
        let dataset = dataset.as_mut().unwrap();
        let instance = dataset.draft().to_instance().unwrap();
        let graph = instance.graph();
        let rules = instance.rules();
        assert_eq!((instance.name(), rules.k(), rules.max_margin()), (Some("frozen"), 2, Some(1)));
        assert_eq!((rules.min_size(), rules.max_size()), (2, Some(10)));
        assert_eq!(counts(graph), [[1, 0], [0, 1], [3, 4], [2, 0]]);
        assert_eq!(sizes(graph), [1, 1, 8, 2]);
        assert_eq!(edges(graph), [(0, 1), (1, 2), (2, 3)]);
        assert_eq!([graph.id(1), graph.id(2)], [Id::Text("007"), Id::Number(12)]);
        assert_eq!(graph.position(2), Some([-93.5, 42.25]));

        for name in [&format!("result.{extension}"), "plan.csv"] {
            let plan = dataset.read_plan(frozen(name), None).unwrap();
            assert_eq!(plan.districts(), [0, 0, 1, 1]);
            assert!(check(&instance, plan.districts()).is_valid());
        }
    }
}

#[test]
fn results_open_in_each_encoding() {
    for name in ["result.json", "result.msgpack", "batch.csv"] {
        let records: Vec<Record> = Results::new(frozen(name)).map(Result::unwrap).collect();
        let [record] = &records[..] else { panic!("{name} has {records:?}") };
        assert_eq!((record.format, record.name.as_deref()), (1, Some("frozen")));
        assert_eq!((&*record.status, record.margin), ("feasible", Some(1)));
        assert_eq!((record.cut_edges, &record.assignment), (Some(1), &Some(vec![0, 0, 1, 1])));
    }
}
