//! Dissolved districts, and GeoPackage out.

use fcd_core::{Instance, Rules};
use fcd_io::{Plot, Reader};
use rusqlite::Connection;
use serde_json::{Value, json};

use crate::Folder;
use crate::reports::plan_of;
use crate::shapes::{map_of, rectangle};

/// Writes a plan of a three by three grid of kilometres: a ring around the centre, but for one
/// corner, which has no district.
fn written(write: impl Fn(&Plot<'_>, &mut Vec<u8>) -> std::io::Result<()>) -> Vec<u8> {
    let square = |v: i32| {
        let [x, y] = [5e5 + 1e3 * f64::from(v % 3), 46e5 + 1e3 * f64::from(v / 3)];
        vec![vec![rectangle([x, y, x + 1e3, y + 1e3])]]
    };
    let map = map_of(Some("EPSG:26915"), &Vec::from_iter((0..9).map(square)));
    let map = map.replace(r#""color":"red""#, r#""color":"size","FID":1.5,"a\"b":"=x""#);
    let mut dataset = Reader::default().read_from("-", map.as_bytes()).unwrap();
    let plan = plan_of(&mut dataset, "ring,ring,ring,ring,core,ring,ring,ring,".split(','));
    let instance = Instance::new(dataset.graph().clone(), Rules::new(2)).unwrap();
    let mut bytes = Vec::new();
    write(&Plot::new(&instance, &plan).unwrap().with_dataset(&dataset), &mut bytes).unwrap();
    bytes
}

#[test]
fn each_district_is_one_valid_polygon_with_its_measures() {
    let bytes = written(|plot, out| plot.write_districts_geojson(out));
    let map: Value = serde_json::from_slice(&bytes).unwrap();
    let [core, ring] = &map["features"].as_array().unwrap()[..] else { panic!("{map}") };
    let fields = ["district", "units", "size", "count_size", "margin_percent", "leader", "close"];
    let values = json!(fields.map(|name| &ring["properties"][name]));
    assert_eq!(values, json!(["ring", 7, 7, 7, 100.0, "size", false]));
    // UTM draws this place 0.04% too small.
    for (name, expected) in
        [("area_km2", 7.0056), ("perimeter_km", 16.0064), ("polsby_popper", 0.3436)]
    {
        assert!((ring["properties"][name].as_f64().unwrap() - expected).abs() < 1e-4, "{name}");
    }
    // The hole touches the shore at a corner, and must still be a ring of its own.
    let corners = |feature: &Value| -> Vec<Vec<usize>> {
        let polygons: Vec<Vec<Vec<[f64; 2]>>> =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        assert!(polygons.concat().concat().as_flattened().iter().all(|at| at % 1e3 == 0.0));
        polygons.iter().map(|rings| rings.iter().map(Vec::len).collect()).collect()
    };
    assert_eq!([corners(core), corners(ring)], [[vec![5]], [vec![13, 5]]]);
}

#[test]
fn a_geopackage_has_typed_columns_and_its_coordinate_system() {
    let folder = Folder::new();
    let query = |bytes: &[u8], sql: &str| -> String {
        let database = Connection::open(folder.put("out.gpkg", bytes)).unwrap();
        database.query_row(sql, [], |row| row.get(0)).unwrap()
    };
    let plan = written(|plot, out| plot.write_geopackage(out));
    let columns = "SELECT group_concat(name || ' ' || type, ', ') FROM pragma_table_info('plan')";
    assert_eq!(
        query(&plan, columns),
        "fid INTEGER, geom MULTIPOLYGON, id INTEGER, district TEXT, size INTEGER, \
         count_size INTEGER, color TEXT, input_FID REAL, a\"b TEXT"
    );
    let districts = "SELECT group_concat(ifnull(district, '-')) FROM plan";
    assert_eq!(query(&plan, districts), "ring,ring,ring,ring,core,ring,ring,ring,-");

    let districts = written(|plot, out| plot.write_districts_geopackage(out));
    let system = "SELECT srs_name || ', ' || max_x FROM gpkg_contents JOIN gpkg_spatial_ref_sys USING (srs_id)";
    assert_eq!(query(&districts, system), "NAD83 / UTM zone 15N, 503000.0");
    assert_eq!(query(&districts, "SELECT district FROM districts WHERE units = 1"), "core");
}

#[test]
fn districts_need_polygons() {
    let mut dataset =
        crate::read("a.json", r#"{"k": 1, "vertices": ["red"], "edges": []}"#).unwrap();
    let plan = plan_of(&mut dataset, [1]);
    let instance = dataset.draft().to_instance().unwrap();
    let plot = Plot::new(&instance, &plan).unwrap().with_dataset(&dataset);
    let error = plot.write_districts_geojson(Vec::new()).unwrap_err();
    assert!(error.to_string().contains("no polygons"));
}
