//! Maps at awkward places on the Earth, in several files, and as plans.

use fcd_core::{Instance, Rules};
use fcd_io::{FileKind, Plot, Reader};
use serde_json::{Value, json};

use crate::options::Options;
use crate::packed::{geopackage, stored};
use crate::shapes::{map_of, rectangle};
use crate::{Folder, assert_noticed, assert_refused, edges, read, sizes, strip};

fn rectangles(crs: Option<&str>, corners: &[[f64; 4]]) -> String {
    map_of(crs, &Vec::from_iter(corners.iter().map(|&it| vec![vec![rectangle(it)]])))
}

fn with_properties(map: &str, properties: &[Value]) -> String {
    let mut map: Value = serde_json::from_str(map).unwrap();
    for (index, own) in properties.iter().enumerate() {
        map["features"][index]["properties"] = own.clone();
    }
    map.to_string()
}

#[track_caller]
fn assert_is_square(map: &str, plan: &[usize]) {
    let dataset = read("-", map).unwrap();
    let score = dataset.shape_scores(plan).unwrap()[0];
    let by_outlines = dataset.outlines().unwrap().polsby_popper(plan)[0];
    for found in [score.polsby_popper, by_outlines] {
        assert!((found - std::f64::consts::FRAC_PI_4).abs() < 0.002, "{found}");
    }
    assert!((score.reock.unwrap() - std::f64::consts::FRAC_2_PI).abs() < 0.003, "{score:?}");
}

#[test]
fn a_polygon_may_cross_the_meridian_uncut() {
    let map = rectangles(
        None,
        &[[179.8, 9.5, 179.9, 9.8], [179.9, 9.5, -180.0, 9.8], [-180.0, 9.5, -179.9, 9.8]],
    );
    assert_eq!(edges(read("-", &map).unwrap().graph()), [(0, 1), (1, 2)]);
    assert_is_square(&map, &[0; 3]);
}

#[test]
fn a_district_may_hold_a_pole() {
    assert_is_square(&rectangles(Some("EPSG:3031"), &[[-7e4, -5e4, 3e4, 5e4]]), &[0]);
}

#[test]
fn angles_may_be_grads() {
    // At 60 degrees, which are 66.67 grads, meridians are half as far apart.
    assert_is_square(&rectangles(Some("EPSG:4807"), &[[1.0, 66.62, 1.2, 66.72]]), &[0]);
}

#[test]
fn a_compound_system_is_its_first_part() {
    for name in ["urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", "EPSG:27700+5701"] {
        let dataset = read("-", rectangles(Some(name), &[[4e5, 3e5, 4.1e5, 3.1e5]])).unwrap();
        let instance = Instance::new(dataset.graph().clone(), Rules::new(1)).unwrap();
        let plan = dataset.plan_in_column("color").unwrap();
        let mut written = Vec::new();
        Plot::new(&instance, &plan)
            .unwrap()
            .with_dataset(&dataset)
            .write_geojson(&mut written)
            .unwrap();
        assert!(String::from_utf8(written).unwrap().contains("\"urn:ogc:def:crs:EPSG::27700\""));
    }
}

#[test]
fn the_limit_on_nesting_holds_for_well_known_text() {
    let deep = format!("PROJCS[\"a\",{}", "A[\"]\",".repeat(5000));
    assert_refused(read("-", rectangles(Some(&deep), &[[0.0, 0.0, 1.0, 1.0]])), "nested deeper");
}

#[test]
fn what_a_geopackage_cannot_hold_is_known_ahead() {
    let wide: Value = (0..2000).map(|column| (format!("c{column}"), 1)).collect();
    let refusal =
        fcd_io::check_can_write(&read("-", strip(json!([wide]))).unwrap(), FileKind::GeoPackage);
    assert!(refusal.unwrap_err().contains("2,000 columns"));
    let mut dataset = read("-", rectangles(Some("ESRI:102003"), &[[0.0, 0.0, 9.5, 9.5]])).unwrap();
    fcd_io::check_can_write(&dataset, FileKind::GeoPackage).unwrap();
    assert_noticed(&mut dataset, "ESRI:102003, whose definition is not known");
}

#[test]
fn a_geopackage_may_have_generated_columns_but_no_log() {
    let more = "ALTER TABLE squares ADD COLUMN twice INT AS (2 * people)";
    let zip = stored(&[("m.gpkg".into(), geopackage(more)), ("m.gpkg-wal".into(), vec![1])]);
    let read = |column| {
        Reader::default().with_size(column).read_from("m.gpkg", &geopackage(more)).unwrap()
    };
    assert_eq!(read("twice").graph().total_size(), 2 * read("people").graph().total_size());
    assert_refused(Reader::default().read_from("m.zip", &zip), "-wal file");
}

#[test]
fn several_maps_make_one_input() {
    let folder = Folder::new();
    let east = |crs| {
        with_properties(&rectangles(crs, &[[2.0, 0.0, 3.0, 1.0]]), &[json!({"id": "c", "N": 3})])
    };
    let west = strip(json!([{"id": "a", "n": 1}, {"id": "b", "n": 2}]));
    let both = |east| {
        let reader = Reader::default().with_size("n").with_add_map(folder.put("east.json", east));
        reader.read_from("-", west.as_bytes())
    };
    let dataset = both(east(None)).unwrap();
    assert_eq!(sizes(dataset.graph()), [1, 2, 3]);
    assert_eq!(edges(dataset.graph()), [(0, 1), (1, 2)]);
    assert_refused(both(east(Some("EPSG:27700"))), "east.json: its coordinate system");
}

#[test]
fn a_plan_may_be_a_polygon_for_each_district() {
    let units = (0..4).map(|x| [10.0 + f64::from(x), 50.5, 11.0 + f64::from(x), 51.5]);
    let dataset = read("-", rectangles(None, &Vec::from_iter(units))).unwrap();
    let folder = Folder::new();
    let names = [json!({"no": 1, "district": "West"}), json!({"no": 2, "district": "East"})];
    let place = |crs, corners: &[[f64; 4]]| {
        let file = folder.put("p.json", with_properties(&rectangles(crs, corners), &names));
        let plan = dataset.read_plan(file, None)?;
        Ok(plan.districts().iter().map(|&it| plan.label(it)).collect::<Vec<_>>().join(" "))
    };
    let in_degrees = [[9.0, 50.5, 11.1, 52.0], [11.1, 50.5, 13.0, 52.0]];
    assert_eq!(place(None, &in_degrees).unwrap(), "West East East none");
    let in_metres = [[1e6, 6e6, 1.336e6, 7e6], [1.336e6, 6e6, 2e6, 7e6]];
    assert_eq!(place(Some("EPSG:3857"), &in_metres).unwrap(), "West West East East");
    assert_refused(place(None, &[in_degrees[0], [9.0, 50.5, 15.0, 52.0]]), "lies in two districts");
}

#[test]
fn a_datum_is_shifted_or_the_pair_is_refused() {
    // Greenwich's meridian of 1936 lies about 110 m west of that of WGS 84.
    let units = [[-0.0022, 51.477, -0.0012, 51.478], [-0.0005, 51.477, 0.0005, 51.478]];
    let dataset = read("-", rectangles(None, &units)).unwrap();
    let folder = Folder::new();
    let place = |crs| {
        let district = rectangles(Some(crs), &[[-0.0005, 51.47, 0.0005, 51.48]]);
        let file = folder.put("p.json", with_properties(&district, &[json!({"district": "A"})]));
        dataset.read_plan(file, None).map(|plan| plan.unassigned().to_vec())
    };
    assert_eq!(place("EPSG:4258").unwrap(), [0]);
    assert_eq!(place("EPSG:4277").unwrap(), [1]);
    assert_refused(place("EPSG:4267"), "the shift is not known");
}
