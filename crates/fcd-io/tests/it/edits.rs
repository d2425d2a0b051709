//! Units left out, and edges added or removed.

use fcd_io::{Dataset, Error, Pair, Reader};
use serde_json::json;

use crate::options::Options;
use crate::{Folder, assert_noticed, assert_refused, edges, ids, sizes, strip};

fn shore(reader: Reader) -> Result<Dataset, Error> {
    let units = json!([
        {"id": "a", "n": 1}, {"id": "lakeZZ", "n": -999}, {"id": "b, north", "n": 2}, {"id": "c", "n": 3},
    ]);
    reader.read_from("-", strip(units).as_bytes())
}

fn dry() -> Reader {
    Reader::default().with_size("n").with_exclude("id", "*ZZ")
}

#[test]
fn an_excluded_unit_is_no_vertex_and_its_cells_are_not_read() {
    let mut dataset = shore(dry()).unwrap();
    assert_eq!((sizes(dataset.graph()), edges(dataset.graph())), (vec![1, 2, 3], vec![(1, 2)]));
    assert_eq!(dataset.counts_in("n+n").unwrap(), [2, 4, 6]);
    assert_noticed(&mut dataset, "leaves out 1 unit by their \"id\"");
    assert_noticed(&mut shore(dry().with_exclude("n", "7")).unwrap(), "matches no unit");
    assert_refused(shore(dry().with_exclude("n", "*")), "leaves no unit");
    assert_refused(shore(dry().with_link("a", "lakeZZ")), "--exclude leaves out the unit");
}

#[test]
fn row_numbers_and_listed_edges_survive_an_exclusion() {
    let graph = json!({"nodes": [{"w": 1}, {"w": 0}, {"w": 0}], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]});
    let dataset = Reader::default()
        .with_exclude("w", "1")
        .read_from("-", graph.to_string().as_bytes())
        .unwrap();
    assert_eq!(ids(dataset.graph()), ["1", "2"]);
    assert_eq!(edges(dataset.graph()), [(0, 1)]);
}

#[test]
fn a_plan_may_list_the_excluded_rows() {
    let folder = Folder::new();
    let mut dataset = shore(dry()).unwrap();
    let plan = dataset.read_plan(folder.put("p.json", "[0, 0, 1, 1]"), None).unwrap();
    assert_noticed(&mut dataset, "ignored the district of 1 unit");
    for lake in ["", "lakeZZ,\n"] {
        let csv = format!("id,district\na,1\n{lake}\"b, north\",2\nc,2\n");
        assert_eq!(dataset.read_plan(folder.put("p.csv", csv), None).unwrap(), plan);
    }
}

#[test]
fn edges_are_added_from_a_file_and_removed_by_id() {
    let folder = Folder::new();
    let ferries = folder.put("ferries.csv", "from,to\na,c\nc,lakeZZ\n");
    let mut dataset = shore(dry().with_add_edges(ferries).with_unlink("c", "b, north")).unwrap();
    assert_eq!(edges(dataset.graph()), [(0, 2)]);
    assert_noticed(&mut dataset, "dropped 1 edge to units that --exclude leaves out");
    assert_noticed(&mut shore(dry().with_unlink("a", "c")).unwrap(), "were not neighbours");
}

#[test]
fn nothing_undoes_an_unlink_in_silence() {
    let parted = || Reader::default().with_unlink("a", "lakeZZ");
    assert_refused(shore(parted().with_link("lakeZZ", "a")), "both name");
    assert_refused(shore(parted().with_link_islands(true)), "which --unlink parts");
}

#[test]
fn the_ids_decide_which_comma_parts_a_pair() {
    let linked = |text: &str| shore(dry().with(|it| it.links.push(Pair::Unsplit(text.into()))));
    assert_eq!(edges(linked("b, north,a").unwrap().graph()), [(0, 1), (1, 2)]);
    assert_refused(linked("a,c,b"), "no comma");
}
