//! Plans in and out.

use fcd_io::{Assignment, Dataset, Tolerance};
use serde_json::json;

use crate::{Folder, read, sample};

pub(crate) const HOSTILE_IDS: [&str; 20] = [
    "<script>alert(1)</script>",
    "a&b",
    "=1+1",
    "+49",
    "-x",
    "@SUM(A1)",
    "'=quoted",
    "=\"007\"",
    "01001",
    "1001",
    "a,b;c|d",
    "say \"hi\"",
    "two\nlines",
    "\ttab",
    "]]><!--",
    "\u{1B}[31m",
    "# hash",
    "",
    "id",
    "Total",
];

/// A path with these ids, cut in the middle.
pub(crate) fn path_of(ids: &[&str]) -> (Dataset, Assignment) {
    let color = |v: usize| ["<b>red</b>", "=blue&"][v % 2];
    let vertices: Vec<_> =
        (0..ids.len()).map(|v| json!({"id": ids[v], "color": color(v)})).collect();
    let edges: Vec<_> = (1..ids.len()).map(|v| [v - 1, v]).collect();
    let file = json!({"name": "</title><script>", "k": 2, "vertices": vertices, "edges": edges});
    let dataset = read("a.json", file.to_string()).unwrap();
    let halves: Vec<_> = (0..ids.len()).map(|v| 2 * v / ids.len()).collect();
    let plan = dataset.read_plan(Folder::new().put("p", json!(halves).to_string()), None).unwrap();
    (dataset, plan)
}

fn csv_of(dataset: &Dataset, plan: &Assignment) -> Vec<u8> {
    let mut bytes = Vec::new();
    plan.write_csv(dataset.graph(), &mut bytes).unwrap();
    bytes
}

#[test]
fn our_csv_holds_no_formula_and_reads_back_to_the_same_ids() {
    let (dataset, plan) = path_of(&HOSTILE_IDS);
    let folder = Folder::new();
    let bytes = csv_of(&dataset, &plan);
    for row in csv::Reader::from_reader(&bytes[..]).records() {
        assert!(!row.unwrap()[0].starts_with(['=', '+', '-', '@', '\t']));
    }
    let path = folder.put("plan.csv", bytes);
    assert_eq!(dataset.read_plan(&path, None).unwrap(), plan);

    // In another order, only the ids can tell which row is whose.
    let mut backwards = HOSTILE_IDS;
    backwards.reverse();
    let found = path_of(&backwards).0.read_plan(&path, None).unwrap();
    assert!(found.districts().iter().eq(plan.districts().iter().rev()));
}

#[test]
fn any_id_reads_back_from_any_row() {
    let folder = Folder::new();
    for id in HOSTILE_IDS {
        for ids in [[id, "y", "z"], ["y", "z", id]] {
            let (dataset, plan) = path_of(&ids);
            let path = folder.put("plan.csv", csv_of(&dataset, &plan));
            assert_eq!(dataset.read_plan(path, None).expect(id), plan, "{id}");
        }
    }
}

#[test]
fn other_peoples_plans_keep_their_names_for_districts() {
    let rows = "02003,B\n01001,10\n01002,9\n01003,B\n02001,10\n";
    let files = [
        format!("GEOID,District\n{rows}"),
        format!("unit,ward\n{rows}02002,\n"),
        rows.replace(',', "|"),
    ];
    for text in files {
        let dataset = read("a.json", sample::instance()).unwrap();
        let plan = dataset.read_plan(Folder::new().put("plan.csv", &text), None).unwrap();
        assert_eq!(plan.labels(), ["9", "10", "B"], "{text}");
        assert_eq!((plan.districts(), plan.unassigned()), (&[1, 0, 2, 1, 3, 2][..], &[4][..]));
    }
}

#[test]
fn a_tolerance_is_exact() {
    let range = |text: &str, total, k| text.parse::<Tolerance>().unwrap().size_range(total, k);
    // In floating point, 1.15 * 100 is just below 115.
    assert_eq!(range("15%", 300, 3), (85, 115));
    assert_eq!(range("0.01", 3_046_355, 4), (753_973, 769_204));
    assert_eq!(range("0", 7, 2), (4, 3));
    assert_eq!(range("1e-18", 1 << 60, 1), ((1 << 60) - 1, (1 << 60) + 1));
    for text in ["", "5", "-1%", "1,5%", "NaN", "1e-30"] {
        assert!(text.parse::<Tolerance>().is_err(), "{text}");
    }
}
