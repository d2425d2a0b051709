//! Every format gives the same graph.

use fcd_io::{Encoding, Reader};

use crate::options::Options;
use crate::sample::{self, EDGES, UNITS, assert_same, assert_same_numbers, reader};
use crate::{Folder, assert_refused, edges, ids, read};

#[test]
fn text_formats_are_detected_by_content() {
    for (name, text) in sample::complete_texts() {
        for name in [name, "-", "misnamed.txt"] {
            let mut dataset = reader().read_from(name, text.as_bytes()).unwrap();
            assert_same(&dataset, &text);
            assert_eq!(dataset.take_notices(), [""; 0], "{text}");
        }
    }
}

#[test]
fn an_instance_survives_both_encodings() {
    let original = read("a.json", sample::instance()).unwrap();
    assert_same(&original, "JSON");
    for encoding in [Encoding::Json, Encoding::MessagePack] {
        let mut bytes = Vec::new();
        encoding.write(original.draft(), &mut bytes).unwrap();
        assert_eq!(read("-", bytes).unwrap().draft(), original.draft());
    }
}

#[test]
fn a_shapefile_is_read_by_any_part_by_its_folder_or_zipped() {
    for with_heights in [false, true] {
        let folder = Folder::new();
        let parts = sample::shapefile(with_heights);
        let mut paths: Vec<_> = parts.iter().map(|(name, bytes)| folder.put(name, bytes)).collect();
        paths.extend([folder.0.path().into(), folder.put("map.zip", sample::zipped(&parts))]);
        for path in paths {
            let mut dataset = reader().read(&path).unwrap();
            assert_same(&dataset, &path.to_string_lossy());
            assert_eq!(dataset.take_notices(), [""; 0]);
            let named = reader().with_id("name").read(&path).unwrap();
            assert_eq!(ids(named.graph()), UNITS.map(|unit| unit.1));
        }
    }
}

#[test]
fn the_cpg_file_decides_the_encoding() {
    let mut parts = sample::shapefile(false);
    parts[3].1 = b"ANSI 1251\r\n".into();
    let dataset = reader().with_id("name").read_from("map.zip", &sample::zipped(&parts)).unwrap();
    assert_eq!(ids(dataset.graph())[0], "Aсasco");
}

#[test]
fn a_table_takes_its_edges_from_a_list_or_a_graph() {
    let bare = sample::edges_csv().replace("source,target\n", "");
    let lists = [
        ("edges.csv", sample::edges_csv()),
        ("bare.csv", bare.clone()),
        ("spaces.txt", bare.replace(',', " ")),
        ("other-header.csv", format!("left,right\n{bare}")),
        ("edges.gal", sample::gal()),
        ("edges.gml", sample::gml()),
    ];
    for (name, text) in lists {
        let folder = Folder::new();
        let reader = reader().with_edges(folder.put(name, text));
        assert_same(&reader.read(folder.put("units.csv", sample::units_csv())).unwrap(), name);
    }
}

#[test]
fn graphs_without_columns_get_them_by_a_join() {
    let folder = Folder::new();
    let by_id = reader().with_join(folder.put("votes.csv", sample::units_csv()));
    assert_same(&by_id.read_from("map.gal", sample::gal().as_bytes()).unwrap(), "GAL");

    let rows = (1..7).rev().map(|id| (id, UNITS[id - 1]));
    let rows: String = rows.map(|(id, u)| format!("{},{},{},{id}\n", u.2, u.3, u.4)).collect();
    let by_number = reader().with_join(folder.put("v.csv", format!("red,blue,people,v\n{rows}")));
    for mark in ["", "e "] {
        let dataset = by_number.read_from("-", sample::numbered(mark).as_bytes()).unwrap();
        assert_same_numbers(&dataset, "PACE and DIMACS");
        assert_eq!(ids(dataset.graph()), ["1", "2", "3", "4", "5", "6"]);
    }
}

#[test]
fn a_join_lists_the_ids_that_did_not_match() {
    let folder = Folder::new();
    let votes = folder.put("votes.csv", sample::units_csv().replace("01003", "09003"));
    let reader = reader().with_join(votes).with_missing_as_zero(true);
    assert_refused(
        reader.read_from("map.gal", sample::gal().as_bytes()),
        "--accept unmatched-rows",
    );
    let reader = reader.with(|it| it.accepted.push(fcd_io::Loss::UnmatchedRows));
    let mut dataset = reader.read_from("map.gal", sample::gal().as_bytes()).unwrap();
    assert_eq!(
        folder.notices(&mut dataset)[..2],
        ["votes.csv: no row for 1 unit: 01003", "votes.csv: no unit for 1 row: 09003"]
    );
}

#[test]
fn one_way_repeated_and_looping_edges_are_repaired_with_a_notice() {
    let extra = "directed 1 edge [ source \"01001\" target \"01002\" ] \
                 edge [ source \"01002\" target \"01001\" ] edge [ source \"01003\" target \"01003\" ]";
    let text = sample::gml().replace("graph [", &format!("graph [ {extra}"));
    let mut dataset = read("a.gml", text).unwrap();
    assert_eq!(edges(dataset.graph()), EDGES);
    assert_eq!(
        dataset.take_notices(),
        [
            "a.gml: made 6 one-way edges two-way",
            "a.gml: dropped 1 repeated edge",
            "a.gml: dropped 1 edge from a unit to itself"
        ]
    );
}

#[test]
fn links_go_by_id_unless_no_id_matches() {
    let text =
        |ids: &str| format!(r#"{{"nodes": [{ids}], "links": [{{"source": 0, "target": 2}}]}}"#);
    let by_id = read("a.json", text(r#"{"id": 2}, {"id": 0}, {"id": 1}"#)).unwrap();
    assert_eq!(edges(by_id.graph()), [(0, 1)]);
    let by_place = read("a.json", text(r#"{"id": "a"}, {"id": "b"}, {"id": "c"}"#)).unwrap();
    assert_eq!(edges(by_place.graph()), [(0, 2)]);
}

#[test]
fn a_column_of_labels_gives_unit_vertices() {
    let text = "graph [ node [ id 1 club \"Mr. Hi\" ] node [ id 2 club \" Mr.  Hi \" ] \
                node [ id 3 club \"a &amp; b\" ] ]";
    let dataset = Reader::default().with_color("Club").read_from("-", text.as_bytes()).unwrap();
    let graph = dataset.graph();
    assert_eq!([graph.color_name(0), graph.color_name(1)], ["Mr. Hi", "a & b"]);
    assert_eq!((graph.color_totals(), graph.total_size()), (&[2, 1][..], 3));
}

#[test]
fn a_wrong_cpg_file_merges_no_names_and_dos_code_pages_are_read() {
    let named = |cpg: &str, reader: Reader| {
        let mut parts = sample::shapefile(false);
        parts[3].1 = cpg.into();
        reader.with_id("name").read_from("map.zip", &sample::zipped(&parts))
    };
    assert_refused(named("UTF-8", reader()), "give --encoding");
    assert_refused(named("1252", reader().with_encoding("utf8")), "give --encoding");
    let stated = named("UTF-8", reader().with_encoding("latin1")).unwrap();
    assert_eq!(ids(stated.graph()), UNITS.map(|unit| unit.1));
    assert_eq!(ids(named("CP850", reader()).unwrap().graph())[0], "A±asco");
    let dos = Reader::default().with_encoding("IBM437").with_color("año");
    let dataset = dos.read_from("-", b"graph [ node [ id 1 a\xA4o \"Gr\x81n\" ] ]").unwrap();
    assert_eq!(dataset.graph().color_name(0), "Grün");
}

#[test]
fn gml_has_the_entities_of_html() {
    let text = r#"graph [ node [ id 0 color "Gr&uuml;n & Co" ] node [ id 1 color "Gr&#252;n &amp; Co" ] ]"#;
    assert_eq!(read("a.gml", text).unwrap().graph().color_totals(), [2]);
}
