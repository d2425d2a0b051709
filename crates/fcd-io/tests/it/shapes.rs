//! Polsby-Popper and Reock, against closed forms and against GEOS and PROJ.

use std::f64::consts::PI;

use crate::options::Options;
use fcd_core::{Instance, Rules};
use fcd_io::{Dataset, Plot, Reader};
use fcd_testkit::public_data;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

type Ring = Vec<[f64; 2]>;

pub(crate) fn rectangle([left, bottom, right, top]: [f64; 4]) -> Ring {
    vec![[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
}

/// GeoJSON in which each unit is a list of polygons, and each polygon a list of rings.
pub(crate) fn map_of(crs: Option<&str>, units: &[Vec<Vec<Ring>>]) -> String {
    let feature = |polygons| {
        let geometry = json!({"type": "MultiPolygon", "coordinates": polygons});
        json!({"type": "Feature", "properties": {"color": "red"}, "geometry": geometry})
    };
    let mut map =
        json!({"type": "FeatureCollection", "features": Vec::from_iter(units.iter().map(feature))});
    if let Some(name) = crs {
        map["crs"] = json!({"properties": {"name": name}});
    }
    map.to_string()
}

fn read_with(reader: &Reader, text: &str) -> Dataset {
    let mut dataset = reader.read_from("-", text.as_bytes()).unwrap();
    dataset.take_notices();
    dataset
}

fn simple(crs: Option<&str>, rings: &[Ring]) -> Dataset {
    let units: Vec<_> = rings.iter().map(|ring| vec![vec![ring.clone()]]).collect();
    read_with(&Reader::default(), &map_of(crs, &units))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}");
}

/// District 0 has this area and perimeter, and a circle of this squared diameter around it, both
/// by its union and by the outlines that a search uses.
#[track_caller]
fn assert_figure(dataset: &mut Dataset, plan: &[usize], [area, perimeter, diameter]: [f64; 3]) {
    let score = dataset.shape_scores(plan).unwrap()[0];
    assert_near(score.polsby_popper, 4.0 * PI * area / (perimeter * perimeter), 1e-4);
    assert_near(score.reock.unwrap(), 4.0 * area / (PI * diameter), 1e-4);
    assert_near(dataset.outlines().unwrap().polsby_popper(plan)[0], score.polsby_popper, 1e-6);
}

#[test]
fn boundaries_need_not_share_their_corners() {
    let bricks = [[0., 0., 4., 1.], [0., 1., 1., 2.], [1., 1., 3., 2.], [3., 1., 4., 2.]];
    let mut dataset = simple(None, &bricks.map(rectangle));
    assert_figure(&mut dataset, &[0, 0, 0, 0], [8.0, 12.0, 20.0]);
    assert_figure(&mut dataset, &[0, 0, 1, 0], [6.0, 14.0, 20.0]);
    assert_eq!(dataset.outlines().unwrap().shared(0, 2), 2.0);
    assert_eq!(dataset.take_notices(), [""; 0]);

    // Turned, and rounded to millimetres, the corners lie beside their neighbours' sides.
    let turn = |[x, y]: [f64; 2]| {
        let (sin, cos) = 0.5_f64.sin_cos();
        [5e5 + 100.0 * (x * cos - y * sin), 46e5 + 100.0 * (x * sin + y * cos)]
            .map(|metres| (metres * 1e3).round() / 1e3)
    };
    let turned = bricks.map(|brick| rectangle(brick).into_iter().map(turn).collect());
    assert_figure(&mut simple(Some("EPSG:26915"), &turned), &[0, 0, 0, 0], [8.0, 12.0, 20.0]);
}

#[test]
fn holes_and_islands_have_a_shore() {
    let frame = rectangle([0., 0., 3., 3.]);
    let hole = rectangle([1., 1., 2., 2.]);
    let filling = vec![vec![hole.clone()], vec![rectangle([5., 0., 6., 1.])]];
    let mut dataset =
        read_with(&Reader::default(), &map_of(None, &[vec![vec![frame, hole]], filling]));
    assert_figure(&mut dataset, &[0, 1], [8.0, 16.0, 18.0]);
    assert_figure(&mut dataset, &[1, 0], [2.0, 8.0, 29.0]);
    assert_figure(&mut dataset, &[0, 0], [10.0, 16.0, 45.0]);
}

#[test]
fn an_overlap_counts_once() {
    let dataset = simple(None, &[[0., 0., 2., 2.], [1., 1., 3., 3.]].map(rectangle));
    assert_near(
        dataset.shape_scores(&[0, 0]).unwrap()[0].polsby_popper,
        4.0 * PI * 7.0 / 144.0,
        1e-9,
    );
    let outlines = dataset.outlines().unwrap();
    assert_eq!(outlines.perimeters().iter().sum::<f64>() - 2.0 * outlines.shared(0, 1), 12.0);
}

#[test]
fn slivers_are_reported_and_snapping_closes_them() {
    let bowed = vec![[1., 0.], [2., 0.], [2., 1.], [1., 1.], [1.00015, 0.5], [1., 0.]];
    let in_metres =
        |ring: Ring| ring.iter().map(|[x, y]| [5e5 + 1e3 * x, 46e5 + 1e3 * y]).collect();
    let units = [rectangle([0., 0., 1., 1.]), bowed].map(|ring| vec![vec![in_metres(ring)]]);
    let map = map_of(Some("EPSG:26915"), &units);
    let mut dataset = read_with(&Reader::default(), &map);
    for _ in 0..2 {
        assert_figure(&mut dataset, &[0, 0], [2.0, 8.0, 5.0]);
    }
    let notices = dataset.take_notices();
    assert!(matches!(&notices[..], [only] if only.contains("--snap")), "{notices:?}");

    // A thin unit of another district is no gap.
    let strips = [[0., 0., 1e5, 1e5], [1e5, 0., 100_001., 1e5], [100_001., 0., 2e5, 1e5]];
    let mut tight = simple(None, &strips.map(rectangle));
    assert!(tight.shape_scores(&[0, 1, 0]).is_some() && tight.take_notices().is_empty());

    let mut snapped = read_with(&Reader::default().with_snap(1.0), &map);
    assert_figure(&mut snapped, &[0, 0], [2.0, 6.0, 5.0]);
    assert_eq!(snapped.take_notices(), [""; 0]);
}

#[test]
fn degrees_and_projections_give_the_shape_on_the_ground() {
    // By PROJ, this cell at 60° north is 557.916 m wide and 1,114.124 m high.
    let (width, height) = (557.916, 1114.124);
    let on_the_ground = [width * height, 2.0 * (width + height), width * width + height * height];
    let mercator = [1_113_194.908, 8_399_737.890, 1_114_308.103, 8_401_964.616];
    let esri = r#"PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]"#;
    for (crs, cell) in [
        (None, [10.0, 60.0, 10.01, 60.01]),
        (Some("urn:ogc:def:crs:EPSG::4283"), [140.0, -60.01, 140.01, -60.0]),
        (Some("EPSG:4087"), [1_113_194.908, 6_679_169.448, 1_114_308.103, 6_680_282.643]),
        (Some("EPSG:3857"), mercator),
        (Some(esri), mercator),
    ] {
        let mut dataset = simple(crs, &[rectangle(cell)]);
        assert_figure(&mut dataset, &[0], on_the_ground);
        assert_near(dataset.outlines().unwrap().areas()[0], width * height, 20.0);
        assert_eq!(dataset.take_notices(), [""; 0], "{crs:?}");
    }
    let cut = [[179.996, 60.0, 180.0, 60.01], [-180.0, 60.0, -179.994, 60.01]];
    assert_figure(&mut simple(None, &cut.map(rectangle)), &[0, 0], on_the_ground);
}

#[test]
fn a_map_that_is_nowhere_on_earth_is_flat_with_a_notice() {
    for crs in [None, Some("EPSG:999999"), Some("EPSG:4326"), Some("PROJCS[")] {
        let mut dataset = simple(crs, &[rectangle([5000., 5000., 5002., 5001.])]);
        assert_figure(&mut dataset, &[0], [2.0, 6.0, 5.0]);
        assert!(dataset.take_notices().concat().contains("as if the map were flat"), "{crs:?}");
    }
}

/// Two squares side by side, as GerryChain writes them.
fn gerrychain(side: f64) -> Value {
    let node = |id| json!({"id": id, "area": side * side, "boundary_perim": 3.0 * side});
    let neighbor = |id| json!([{"id": id, "shared_perim": side}]);
    json!({"nodes": [node("a"), node("b")], "adjacency": [neighbor("b"), neighbor("a")]})
}

#[test]
fn a_gerrychain_graph_has_polsby_popper_only() {
    let mut links = gerrychain(1000.0);
    links.as_object_mut().unwrap().remove("adjacency");
    links["links"] = json!([{"source": "a", "target": "b", "shared_perim": 1000}]);
    for graph in [gerrychain(1000.0), links] {
        let dataset = read_with(&Reader::default(), &graph.to_string());
        let score = dataset.shape_scores(&[0, 0]).unwrap()[0];
        assert_near(score.polsby_popper, 4.0 * PI * 2.0 / 36.0, 1e-12);
        assert_eq!(score.reock, None);
    }
    let mut in_degrees = read_with(&Reader::default(), &gerrychain(0.1).to_string());
    assert!(in_degrees.shape_scores(&[0, 0]).is_none());
    assert!(in_degrees.take_notices().concat().contains("look like degrees"));
}

#[test]
fn the_border_with_an_excluded_unit_is_perimeter() {
    let reader = Reader::default().with_exclude("id", "a");
    let graph = read_with(&reader, &gerrychain(1000.0).to_string());
    assert_near(graph.shape_scores(&[0]).unwrap()[0].polsby_popper, PI / 4.0, 1e-12);
}

#[test]
fn a_wide_snap_leaves_a_coast_as_it_is() {
    let mut comb: Ring = (0..=20).map(|x| [f64::from(x), f64::from(10 + x % 2)]).collect();
    comb.extend([[20., 0.], [0., 0.], [0., 10.]]);
    let map = map_of(None, &[vec![vec![comb]]]);
    let score = |snap| read_with(&Reader::default().with_snap(snap), &map).shape_scores(&[0]);
    assert_eq!(score(3.0), score(0.0));
}

#[test]
fn tangled_polygons_at_any_scale_are_scored_and_drawn() {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for _ in 0..200 {
        let scale = [1.0, 0.37, 1e-9, 1e-200, 17.0, 1e6, 1e28][rng.random_range(0..7)];
        let mut ring = || -> Ring {
            let corners = 0..rng.random_range(0..7);
            corners.map(|_| [0; 2].map(|_| scale * f64::from(rng.random_range(-5..6)))).collect()
        };
        let units = [0; 4].map(|_| vec![vec![ring(), ring()], vec![ring()]]);
        let crs = [None, Some("EPSG:3857"), Some("EPSG:26915")][rng.random_range(0..3)];
        let reader = Reader::default().with_snap(scale * f64::from(rng.random_range(0..2)));
        let map = map_of(crs, &units);
        let Ok(mut dataset) = reader.read_from("-", map.as_bytes()) else { continue };
        let plan = crate::reports::plan_of(&mut dataset, [1, 2, 1, 2]);
        for score in dataset.shape_scores(plan.districts()).into_iter().flatten() {
            assert!(
                score.polsby_popper.is_finite() && score.reock.is_none_or(f64::is_finite),
                "{map}"
            );
        }
        let by_outlines = dataset.outlines().map(|it| it.polsby_popper(plan.districts()));
        assert!(by_outlines.iter().flatten().all(|score| !score.is_nan()), "{map}");
        let instance = Instance::new(dataset.graph().clone(), Rules::new(2)).unwrap();
        let page = Plot::new(&instance, &plan).unwrap().with_dataset(&dataset).html();
        assert!(!page.contains("NaN"), "{map}");
    }
}

#[test]
fn without_sound_geometry_there_are_no_scores() {
    let mut graph = gerrychain(1000.0);
    graph["nodes"][1]["area"] = json!("large");
    let mut dataset = read_with(&Reader::default(), &graph.to_string());
    assert_eq!(dataset.shape_scores(&[0, 0]), None);
    assert!(dataset.take_notices().concat().contains(r#"node "b" has no usable "area""#));

    let mut bare = read_with(&Reader::default(), r#"{"vertices": ["red"], "edges": []}"#);
    assert!(bare.outlines().is_none() && bare.take_notices().is_empty());
    let square = simple(None, &[rectangle([0., 0., 1., 1.])]);
    assert_eq!([square.shape_scores(&[0, 0]), square.shape_scores(&[usize::MAX])], [None, None]);
}

#[test]
fn iowas_enacted_districts_score_as_in_geos() {
    let Some(path) = public_data("shapes/IA_counties/IA_counties.shp") else { return };
    let dataset = Reader::default().read(path).unwrap();
    let plan = dataset.plan_in_column("CD").unwrap();
    let expected = [[0.2929, 0.3947], [0.3443, 0.3132], [0.4850, 0.4758], [0.4289, 0.4913]];
    let by_outlines = dataset.outlines().unwrap().polsby_popper(plan.districts());
    let scores = dataset.shape_scores(plan.districts()).unwrap();
    for (district, [polsby_popper, reock]) in expected.into_iter().enumerate() {
        assert_near(scores[district].polsby_popper, polsby_popper, 1e-4);
        assert_near(by_outlines[district], polsby_popper, 1e-4);
        assert_near(scores[district].reock.unwrap(), reock, 1e-4);
    }
}
