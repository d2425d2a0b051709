//! Archives, workbooks and databases, and that every file opens in every role.

use fcd_io::{Entries, Reader};

use crate::options::Options;
use crate::packed::{geopackage, gzipped, sheet, stored, workbook, workbook_members};
use crate::sample::{self, EDGES, UNITS, assert_same, reader, zipped};
use crate::{Folder, assert_noticed, assert_refused, counts, edges, ids, read};

/// A file as it is, and packed in each way.
fn packings(name: &str, bytes: Vec<u8>) -> [(String, Vec<u8>); 4] {
    let readme = ("README.txt", b"About this map".into());
    [
        (format!("{name}.gz"), gzipped(&bytes)),
        ("a.zip".into(), zipped(&[readme, (name, bytes.clone())])),
        ("a.download".into(), gzipped(zipped(&[(name, bytes.clone())]))),
        (name.into(), bytes),
    ]
}

fn complete_files() -> Vec<(String, Vec<u8>)> {
    let texts = sample::complete_texts().map(|(name, text)| (name, text.into_bytes()));
    let files = texts.into_iter().chain([("map.gpkg", geopackage(""))]);
    let files = files.flat_map(|(name, bytes)| packings(name, bytes));
    files.chain([("shapes.zip".into(), zipped(&sample::shapefile(false)))]).collect()
}

#[test]
fn whatever_opens_as_input_opens_in_every_role() {
    let folder = Folder::new();
    let table = sample::units_csv();
    let graph = sample::gal();
    for (name, bytes) in complete_files() {
        let path = folder.put(&name, bytes);
        let dataset = reader().read(&path).expect(&name);
        assert_same(&dataset, &name);
        let joined = reader().with_join(&path).read_from("a.gal", graph.as_bytes());
        assert_same(&joined.expect(&name), &name);
        let connected = reader().with_edges(&path).read_from("a.csv", table.as_bytes());
        assert_same(&connected.expect(&name), &name);
        let plan = dataset.read_plan(&path, Some("red")).expect(&name);
        assert_eq!(plan, dataset.plan_in_column("red").unwrap(), "{name}");
        let entries: Vec<_> = Entries::new(&[path], None).unwrap().collect();
        assert_same(&entries[0].read(&reader()).expect(&name), &name);
    }
}

#[test]
fn tables_open_packed_and_as_workbooks() {
    let folder = Folder::new();
    let forms = |text: String| {
        packings("t.xlsx", workbook(&text)).into_iter().chain(packings("t.txt", text.into()))
    };
    let plan: String = UNITS.map(|unit| format!("{},{}\n", unit.0, unit.4)).concat();
    let tables = forms(sample::units_csv()).zip(forms(sample::edges_csv())).zip(forms(plan));
    for (((name, units), (_, pairs)), (_, plan)) in tables {
        let [units, pairs, plan] = [("u", units), ("e", pairs), ("p", plan)]
            .map(|(prefix, bytes)| folder.put(&format!("{prefix}{name}"), bytes));
        let dataset = reader().with_edges(pairs).read(&units).expect(&name);
        assert_same(&dataset, &name);
        assert_eq!(
            dataset.read_plan(plan, None).unwrap(),
            dataset.plan_in_column("people").unwrap()
        );
        let joined = reader().with_join(units).read_from("a.gal", sample::gal().as_bytes());
        assert_same(&joined.unwrap(), &name);
    }
}

#[test]
fn an_instance_serves_as_edges_and_as_a_table() {
    let folder = Folder::new();
    let path = folder.put("a.json", sample::instance());
    let reader = Reader::default().with_counts(["red", "blue"]).with_size("size");
    let bare = format!("id\n{}\n", UNITS.map(|unit| unit.0).join("\n"));
    let dataset = reader.with_edges(&path).with_join(&path).read_from("u.csv", bare.as_bytes());
    assert_same(&dataset.unwrap(), "instance");
}

#[test]
fn a_zip_with_a_map_and_its_graph_gives_each_in_its_role() {
    let folder = Folder::new();
    let graph = r#"{"01001": ["02003"], "02003": ["01001"]}"#;
    let members = [
        ("LICENSE", b"CC".into()),
        ("map.geojson", sample::geojson().into()),
        ("graph.json", graph.into()),
    ];
    let path = folder.put("state.zip", zipped(&members));
    let mut dataset = reader().read(&path).unwrap();
    assert_same(&dataset, "the map");
    assert_noticed(&mut dataset, "and not \"download/graph.json\"");
    assert_eq!(edges(reader().with_edges(&path).read(&path).unwrap().graph()), [(0, 5)]);
    let named = Reader::default().with_layer("graph").read(&path).unwrap();
    assert_eq!(ids(named.graph()), ["01001", "02003"]);
}

#[test]
fn deflate64_is_unpacked() {
    // Deflate is valid Deflate64 as long as it repeats no run of 258 bytes.
    let mut bytes = zipped(&[("a.geojson", sample::geojson().into())]);
    let directory = bytes.windows(4).rposition(|window| window == b"PK\x01\x02").unwrap();
    for method in [8, directory + 10] {
        assert_eq!(std::mem::replace(&mut bytes[method], 9), 8);
    }
    assert_same(&reader().read_from("a.zip", &bytes).unwrap(), "Deflate64");
}

#[test]
fn a_layer_is_never_guessed() {
    let bytes = geopackage(
        "CREATE TABLE half AS SELECT * FROM squares WHERE fid < 4;
         INSERT INTO gpkg_contents VALUES ('half', 'features');
         INSERT INTO gpkg_geometry_columns VALUES ('half', 'geom', 7);",
    );
    assert_refused(read("a.gpkg", &bytes), "choose one with --layer: \"squares\", \"half\"");
    let half = reader().with_layer("Half").read_from("a.gpkg", &bytes).unwrap();
    assert_eq!(edges(half.graph()), [(0, 1), (1, 2)]);
    let misnamed = reader().with_layer("halve").read_from("a.gpkg", &geopackage("")).unwrap();
    assert_refused(misnamed.require_layers(), "no file has a layer");

    let sheets = [
        ("Blank", sheet("")),
        ("Pairs", sheet("from,to\na,b")),
        ("More", sheet("x,y")),
        ("Notes", sheet("x")),
    ];
    let bytes = stored(&workbook_members(&sheets));
    assert_refused(
        read("a.xlsx", &bytes),
        "several sheets; choose one with --layer: \"Pairs\", \"More\"",
    );
    let pairs = Reader::default().with_layer("pairs").read_from("a.xlsx", &bytes).unwrap();
    assert_eq!(ids(pairs.graph()), ["a", "b"]);
}

#[test]
fn a_workbook_names_the_row_at_fault_and_has_no_doubtful_numbers() {
    let folder = Folder::new();
    let joined = |csv: String| {
        let votes = folder.put("v.xlsx", workbook(&format!("Results\n\n{csv}")));
        reader().with_join(votes).read_from("a.gal", sample::gal().as_bytes())
    };
    assert_refused(joined(sample::units_csv().replace("999", "many")), "v.xlsx, line 7");
    assert_eq!(
        counts(joined(sample::units_csv().replace("1276", "1.276")).unwrap().graph())[0][0],
        1
    );
}

#[test]
fn lists_of_neighbours_lose_the_outside() {
    let mut dataset = read("graph.json", sample::neighbor_lists()).unwrap();
    assert_eq!(edges(dataset.graph()), EDGES);
    assert_noticed(&mut dataset, "dropped OUT_OF_STATE");
}

#[test]
fn foreign_members_of_geojson_are_ignored_but_a_cut_answer_is_not() {
    let text = sample::geojson().replacen(
        '{',
        r#"{"links": [{"rel": "self"}], "k": [], "properties": {"exceededTransferLimit": true},"#,
        1,
    );
    assert_refused(reader().read_from("a.json", text.as_bytes()), "only some of the features");
    let whole = text.replace("Limit\": true", "Limit\": false");
    assert_same(&reader().read_from("a.json", whole.as_bytes()).unwrap(), "links");
}

#[test]
fn a_stream_may_be_compressed() {
    let folder = Folder::new();
    let line = sample::instance().replace('\n', "") + "\n";
    let entries = Entries::new(&[folder.put("a.jsonl.gz", gzipped(line.repeat(3)))], None).unwrap();
    assert_eq!(entries.filter(|entry| entry.read(&Reader::default()).is_ok()).count(), 3);
}

#[test]
fn limits_hold_within_containers() {
    let nested = (0..5).fold(sample::geojson().into_bytes(), |bytes, _| gzipped(bytes));
    assert_refused(read("a.gz", nested), "deeper than the limit of 4");
    let endless = "DROP TABLE squares;
        CREATE VIEW squares AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id, NULL AS geom FROM n;";
    assert_refused(read("a.gpkg", geopackage(endless)), "view");
    let far = sheet("a").replace("A1", "A4000000000");
    assert!(read("a.xlsx", stored(&workbook_members(&[("Far", far)]))).is_err());
    let repeated = sample::topojson().replace("[[0,-2]]", &format!("[{:?}]", [0; 17]));
    assert_refused(read("a.topojson", repeated), "limit of 16 times");
}

#[cfg(unix)]
#[test]
fn a_batch_refuses_a_file_above_the_limit_without_reading_it() {
    let folder = Folder::new();
    let path = folder.put("huge.json", "{");
    // The file is sparse, and takes no room.
    std::fs::File::options().write(true).open(&path).unwrap().set_len(9 << 30).unwrap();
    assert_refused(Entries::new(std::slice::from_ref(&path), None), "limit of 8 GiB");
    assert_refused(Reader::default().read(&path), "limit of 8 GiB");
}
