//! SVG, HTML and GeoJSON out. `cargo xtask browser` tests how the page behaves.

use std::collections::BTreeSet;

use fcd_io::{Plot, Reader};
use quick_xml::events::Event;
use serde_json::json;

use crate::plans::{HOSTILE_IDS, path_of};
use crate::{Folder, read, sample};

/// The names of the elements. Fails unless the XML is well formed.
fn elements(svg: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(svg);
    let mut names = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => names.push(tag.name().as_ref().to_owned()),
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn hostile_text_stays_text() {
    let (dataset, plan) = path_of(&HOSTILE_IDS);
    let instance = dataset.draft().to_instance().unwrap();
    let plot = Plot::new(&instance, &plan).unwrap().with_dataset(&dataset);
    let svg = plot.svg();
    let html = plot.html();
    let used: BTreeSet<String> = elements(&svg).into_iter().collect();
    assert!(used.iter().eq(["circle", "desc", "g", "path", "rect", "svg", "text", "title"]));
    assert!(svg.contains("&lt;script&gt;alert(1)") && svg.contains("a&amp;b"));
    assert!(!svg.contains('\u{1B}'));
    assert_eq!((html.matches("<script").count(), html.matches("</script").count()), (2, 2));
    assert!(!html.contains("<b>") && !html.contains("<!--"));
}

#[test]
fn units_are_polygons_if_there_are_any_and_else_dots() {
    for (text, shape) in [(sample::geojson(), "<path id="), (sample::gml(), "<circle id=")] {
        let dataset = sample::reader().read_from("-", text.as_bytes()).unwrap();
        let mut draft = dataset.draft().clone();
        draft.k = Some(6);
        let instance = draft.to_instance().unwrap();
        let plan = dataset.plan_in_column("name");
        let svg = Plot::new(&instance, &plan.unwrap()).unwrap().with_dataset(&dataset).svg();
        assert_eq!(svg.matches(shape).count(), 6);
    }
}

#[test]
fn neighbouring_districts_differ_in_colour() {
    let grid = (0..400).flat_map(|v| [(v, v + 1), (v, v + 20), (v, v + 21)]);
    let clique = (0..25).flat_map(|u| (0..u).map(move |v| (v, u)));
    let graphs =
        [(400, grid.filter(|&(_, v)| v < 400).collect::<Vec<_>>()), (25, clique.collect())];
    for (k, edges) in graphs {
        let file = json!({"k": k, "vertices": vec!["red"; k], "edges": edges});
        let dataset = read("a.json", file.to_string()).unwrap();
        let alone = Folder::new();
        let alone = alone.put("plan.json", json!(Vec::from_iter(0..k)).to_string());
        let plan = dataset.read_plan(alone, None).unwrap();
        let svg = Plot::new(&dataset.draft().to_instance().unwrap(), &plan).unwrap().svg();
        let fill = |d| &svg.split_once(&format!("<g data-d=\"{d}\"><g fill=")).unwrap().1[..9];
        let fills: Vec<_> = (0..k).map(fill).collect();
        assert!(edges.iter().all(|&(u, v)| fills[u] != fills[v]));
    }
}

#[test]
fn our_geojson_is_the_same_map_with_the_plan() {
    let zip = sample::zipped(&sample::shapefile(true));
    let dataset = sample::reader().read_from("map.zip", &zip).unwrap();
    let folder = Folder::new();
    let plan = dataset.read_plan(folder.put("plan.json", "[0, 0, 1, 0, 1, 1]"), None).unwrap();
    let mut draft = dataset.draft().clone();
    draft.k = Some(2);
    let instance = draft.to_instance().unwrap();
    let mut bytes = Vec::new();
    Plot::new(&instance, &plan).unwrap().with_dataset(&dataset).write_geojson(&mut bytes).unwrap();

    let saved: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    let anticlockwise = json!([[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]]]);
    assert_eq!(saved["features"][0]["geometry"]["coordinates"], anticlockwise);
    let properties = json!({
        "id": "01001", "district": 1, "size": 2500, "RED": 1276, "BLUE": 40,
        "NAME": "Añasco", "PEOPLE": 2500
    });
    assert_eq!(saved["features"][0]["properties"], properties);
    let path = folder.put("plan.geojson", bytes);
    let again = Reader::default().with_counts(["red", "blue"]).with_size("size").read(&path);
    sample::assert_same(&again.unwrap(), "our GeoJSON");
    assert_eq!(dataset.read_plan(path, None).unwrap(), plan);
}
