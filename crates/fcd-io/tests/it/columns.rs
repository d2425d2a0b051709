//! Sums of columns, nested values, and the tables that rules are stated in.

use fcd_io::{Dataset, Reader};

use crate::{Folder, counts, sizes};

const GRAPH: &str = r#"{"nodes": [
  {"id": "a", "x1": 1, "x2": 10, "x1+x2": 7, "18+": 2, "town": " Elm ", "part": 0.4,
   "votes": {"2020": {"dem": 5, "rep": 4}}},
  {"id": "b", "x1": 2, "x2": 20, "x1+x2": 8, "18+": 3, "town": null, "part": 0.6,
   "votes": {"2020": {"dem": 6, "rep": 3}}}],
 "links": [{"source": "a", "target": "b"}]}"#;

fn read(reader: Reader) -> Dataset {
    reader.read_from("g.json", GRAPH.as_bytes()).unwrap()
}

#[test]
fn counts_may_be_sums_and_a_column_of_that_name_wins() {
    let names = ["x1+x2", "x2 + x1", "adults=18++x1", "Votes.2020.Dem"];
    let dataset = read(Reader::default().with_counts(names).with_size("x1+votes.2020.rep"));
    let graph = dataset.graph();
    assert_eq!(counts(graph), [[7, 11, 3, 5], [8, 22, 5, 6]]);
    assert_eq!(sizes(graph), [5, 5]);
    let names: Vec<_> = (0..4).map(|color| graph.color_name(color)).collect();
    assert_eq!(names, ["x1+x2", "x2+x1", "adults", "votes.2020.dem"]);
}

#[test]
fn a_wrong_term_gets_the_nearest_name() {
    let dataset = read(Reader::default());
    let error = dataset.counts_in("all=x1+votes.2020.dme").unwrap_err().to_string();
    assert!(error.contains("did you mean \"votes.2020.dem\""), "{error}");
    assert!(dataset.counts_in("x1+").unwrap_err().to_string().contains("lacks a column"));
}

#[test]
fn shares_are_no_counts() {
    crate::assert_refused(read(Reader::default()).counts_in("part"), "look like shares");
}

#[test]
fn rules_read_labels_pairs_and_rows() {
    let folder = Folder::new();
    let dataset = read(Reader::default());
    assert_eq!(sizes(dataset.graph()), [1, 1]);
    assert_eq!(dataset.labels_in("town").unwrap(), [Some("Elm".into()), None]);
    let pairs = dataset.read_pairs(folder.put("p.csv", "id,district\nb,1\n\nb,North\n")).unwrap();
    assert_eq!(pairs, [(1, "1".into(), 2), (1, "North".into(), 4)]);
    let unknown = dataset.read_pairs(folder.put("p.csv", "id,district\na,1\nc,1\n")).unwrap_err();
    assert_eq!(unknown.line(), Some(3));
    let rules = folder.put("r.csv", "district;seats\nA;2\nB;\n");
    let (rows, _) = dataset.read_districts(&rules, ["seats"]).unwrap();
    assert_eq!(rows, [(2, "A".into(), [Some(2)], None), (3, "B".into(), [None], None)]);
}
