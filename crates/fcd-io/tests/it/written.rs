//! Written maps keep the input's coordinate system and its columns' types.

use fcd_core::{Instance, Rules};
use fcd_io::{Dataset, Plot, Reader};
use serde_json::{Value, json};
use shapefile::{Point, Polyline, ShapeWriter};

use crate::options::Options;
use crate::packed::geopackage;
use crate::{Folder, read, sample, strip};

fn written(dataset: &Dataset, districts: &str) -> Value {
    let instance = Instance::new(dataset.graph().clone(), Rules::new(1)).unwrap();
    let plan = dataset.plan_in_column(districts).unwrap();
    let mut bytes = Vec::new();
    Plot::new(&instance, &plan).unwrap().with_dataset(dataset).write_geojson(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn system(name: &str, bytes: impl AsRef<[u8]>) -> Value {
    written(&read(name, bytes).unwrap(), "red")["crs"]["properties"]["name"].take()
}

#[test]
fn any_system_but_wgs_84_is_named() {
    let with_prj = |wkt: &str| {
        let mut parts = sample::shapefile(false);
        parts.push(("map.prj", wkt.into()));
        system("map.zip", sample::zipped(&parts))
    };
    let other_datum = r#"GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]]]"#;
    assert_eq!(with_prj(other_datum), other_datum);
    assert_eq!(with_prj(&other_datum.replace("OSGB_1936", "WGS_1984")), Value::Null);
    assert_eq!(system("a.gpkg", geopackage("")), "urn:ogc:def:crs:EPSG::27700");
    assert_eq!(system("a.json", sample::esri_json()), "urn:ogc:def:crs:EPSG::3857");
}

#[test]
fn points_and_lines_stay_in_their_system() {
    let folder = Folder::new();
    let reader = Reader::default().with_edges(folder.put("e.csv", sample::edges_csv()));
    let feature = |id| {
        let geometry = json!({"type": "Point", "coordinates": [400_000, 300_000]});
        json!({"properties": {"id": id, "lon": -2.5, "lat": 52.5}, "geometry": geometry})
    };
    let crs = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}});
    let points = json!({"crs": crs, "features": sample::UNITS.map(|unit| feature(unit.0))});
    let map = written(&reader.read_from("-", points.to_string().as_bytes()).unwrap(), "id");
    assert_eq!(map["crs"], crs);
    assert_eq!(map["features"][0]["geometry"]["coordinates"], json!([4e5, 3e5]));

    let mut shp = std::io::Cursor::new(Vec::new());
    let line = Polyline::new([1.0, 2.0, 3.0].map(|x| Point::new(x, 7.0)).into());
    ShapeWriter::new(&mut shp).write_shapes(&vec![line; 6]).unwrap();
    let parts = [("map.shp", shp.into_inner()), sample::shapefile(false).swap_remove(2)];
    let map = written(&reader.read_from("a.zip", &sample::zipped(&parts)).unwrap(), "id");
    assert_eq!(map["features"][0]["geometry"]["coordinates"], json!([2.0, 7.0]));
}

#[test]
fn columns_keep_their_types() {
    let folder = Folder::new();
    let own = json!({"id": "1", "code": "12", "urban": true, "more": {"a": [1, "x"]}});
    let table = folder.put("t.csv", "GEOID,vap,share,zip,note\n1,8,0.5,02134,8 or so\n");
    let dataset = Reader::default().with_join(table).read_from("-", strip(json!([own])).as_bytes());
    let expected = json!({
        "id": "1", "district": 1, "size": 1, "code": "12", "urban": true, "more": {"a": [1, "x"]},
        "GEOID": "1", "vap": 8, "share": 0.5, "zip": "02134", "note": "8 or so",
    });
    assert_eq!(written(&dataset.unwrap(), "id")["features"][0]["properties"], expected);
}

#[test]
fn a_shapefiles_logical_column_stays_true_or_false() {
    const KIND_OF_NAME: usize = 2 * 32 + 11;
    let mut parts = sample::shapefile(false);
    let dbf = &mut parts[2].1;
    dbf[KIND_OF_NAME] = b'L';
    for (name, letter) in [(b"Elm", b"T  "), (b"Fir", b"n  ")] {
        let at = dbf.windows(3).position(|window| window == name).unwrap();
        dbf[at..at + 3].copy_from_slice(letter);
    }
    let map = written(&read("map.zip", sample::zipped(&parts)).unwrap(), "red");
    let values = [3, 4, 5].map(|unit| &map["features"][unit]["properties"]["NAME"]);
    assert_eq!(json!(values), json!([null, true, false]));
}
