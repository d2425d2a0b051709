//! One map of six squares, three wide and two high, written in every format.

use std::io::{Cursor, Write};

use fcd_io::{Dataset, Reader};
use serde_json::{Value, json};
use shapefile::{Point, PointZ, Polygon, PolygonRing, PolygonZ, ShapeWriter};

/// Id, name, red, blue and people.
type Unit = (&'static str, &'static str, u64, u64, u64);

pub(crate) const UNITS: [Unit; 6] = [
    ("01001", "Añasco", 1276, 40, 2500),
    ("01002", "Bel Air", 3, 1_234_567, 2_000_000),
    ("01003", "Cœur", 0, 12, 30),
    ("02001", "Düren", 999, 1000, 4000),
    ("02002", "Elm", 7, 7, 15),
    ("02003", "Fir", 55, 0, 60),
];
pub(crate) const EDGES: [(usize, usize); 7] =
    [(0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5)];

pub(crate) fn reader() -> Reader {
    Reader::default().with_counts(["red", "blue"]).with_size("people")
}

/// Fails unless the dataset has the sample's counts, sizes and edges.
#[track_caller]
pub(crate) fn assert_same_numbers(dataset: &Dataset, what: &str) {
    let graph = dataset.graph();
    assert_eq!(crate::counts(graph), UNITS.map(|unit| vec![unit.2, unit.3]), "{what}");
    assert_eq!(crate::sizes(graph), UNITS.map(|unit| unit.4), "{what}");
    assert_eq!(crate::edges(graph), EDGES, "{what}");
}

#[track_caller]
pub(crate) fn assert_same(dataset: &Dataset, what: &str) {
    assert_same_numbers(dataset, what);
    assert_eq!(crate::ids(dataset.graph()), UNITS.map(|unit| unit.0), "{what}");
}

fn properties((id, name, red, blue, people): Unit) -> Value {
    json!({"id": id, "name": name, "red": red, "blue": blue, "people": people})
}

fn neighbors(v: usize) -> impl Iterator<Item = &'static str> {
    EDGES.into_iter().filter(move |&(a, b)| a == v || b == v).map(move |(a, b)| UNITS[a + b - v].0)
}

fn each_unit(write: impl Fn(Unit) -> String) -> String {
    UNITS.map(write).concat()
}

fn each_edge(write: impl Fn(&str, &str) -> String) -> String {
    EDGES.map(|(u, v)| write(UNITS[u].0, UNITS[v].0)).concat()
}

/// Clockwise, as a shapefile wants it.
pub(crate) fn square(v: usize) -> [[f64; 2]; 5] {
    let (x, y) = ((v % 3) as f64, (v / 3) as f64);
    [[x, y], [x, y + 1.0], [x + 1.0, y + 1.0], [x + 1.0, y], [x, y]]
}

pub(crate) fn units_csv() -> String {
    let row = |(id, name, red, blue, people)| format!("{id},{name},{red},{blue},{people}\n");
    "id,name,red,blue,people\n".to_owned() + &each_unit(row)
}

pub(crate) fn edges_csv() -> String {
    "source,target\n".to_owned() + &each_edge(|u, v| format!("{u},{v}\n"))
}

pub(crate) fn instance() -> String {
    let vertex = |(id, _, red, blue, size): Unit| {
        format!(r#"{{"id": "{id}", "counts": {{"red": {red}, "blue": {blue}}}, "size": {size}}}"#)
    };
    let vertices = UNITS.map(vertex).join(",\n");
    let edges = json!(EDGES);
    format!(
        "{{\"name\": \"Añasco\", \"k\": 2,\n\"vertices\": [{vertices}],\n\"edges\": {edges}}}\n"
    )
}

pub(crate) fn adjacency() -> String {
    let list = |v| neighbors(v).map(|id| json!({"id": id})).collect::<Vec<_>>();
    let lists: Vec<_> = (0..UNITS.len()).map(list).collect();
    format!("{:#}", json!({"graph": [], "nodes": UNITS.map(properties), "adjacency": lists}))
}

pub(crate) fn node_link() -> String {
    let links = EDGES.map(|(u, v)| json!({"source": UNITS[u].0, "target": UNITS[v].0}));
    format!("{:#}", json!({"directed": false, "nodes": UNITS.map(properties), "edges": links}))
}

pub(crate) fn geojson() -> String {
    let feature = |v| {
        let geometry = json!({"type": "Polygon", "coordinates": [square(v)]});
        json!({"type": "Feature", "properties": properties(UNITS[v]), "geometry": geometry})
    };
    let features: Vec<_> = (0..UNITS.len()).map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

pub(crate) fn esri_json() -> String {
    let feature =
        |v| json!({"attributes": properties(UNITS[v]), "geometry": {"rings": [square(v)]}});
    let features: Vec<_> = (0..UNITS.len()).map(feature).collect();
    json!({"spatialReference": {"wkid": 102100, "latestWkid": 3857}, "features": features})
        .to_string()
}

/// Each square is two arcs of steps, of which the second is stored backwards.
pub(crate) fn topojson() -> String {
    let arcs = |v: usize| {
        let corner = [2 * (v % 3), 2 * (v / 3)];
        [json!([corner, [0, 2], [2, 0]]), json!([corner, [2, 0], [0, 2]])]
    };
    let geometry = |v: usize| {
        let ring = [2 * v as i64, !(2 * v as i64 + 1)];
        json!({"type": "Polygon", "arcs": [ring], "properties": properties(UNITS[v])})
    };
    let geometries: Vec<_> = (0..UNITS.len()).map(geometry).collect();
    json!({
        "type": "Topology",
        "transform": {"scale": [0.5, 0.5], "translate": [0, 0]},
        "objects": {"squares": {"type": "GeometryCollection", "geometries": geometries}},
        "arcs": (0..UNITS.len()).flat_map(arcs).collect::<Vec<_>>(),
    })
    .to_string()
}

/// As Dave's Redistricting writes them.
pub(crate) fn neighbor_lists() -> String {
    let list = |v: usize| {
        let others: Vec<_> = neighbors(v).chain(["OUT_OF_STATE"]).collect();
        format!(",\n{}: {}", json!(UNITS[v].0), json!(others))
    };
    let lists: String = (0..UNITS.len()).map(list).collect();
    format!("{{\"OUT_OF_STATE\": {}{lists}}}", json!(UNITS.map(|unit| unit.0)))
}

pub(crate) fn graphml() -> String {
    let node = |(id, name, red, blue, people)| {
        let red = if red == 7 { String::new() } else { format!("<data key='r'>{red}</data>") };
        format!(
            "<node id='{id}'><data key='n'>{name}</data>{red}<data key='b'>{blue}</data>\
             <data key='p'>{people}</data></node>\n"
        )
    };
    format!(
        "<?xml version='1.0'?>\n<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n\
         <key id='n' for='node' attr.name='name' attr.type='string'/>\n\
         <key id='r' for='node' attr.name='red' attr.type='int'><default>7</default></key>\n\
         <key id='b' for='node' attr.name='blue' attr.type='double'/>\n\
         <key id='p' for='node' attr.name='people' attr.type='long'/>\n\
         <graph edgedefault='undirected'>\n{}{}</graph>\n</graphml>\n",
        each_unit(node),
        each_edge(|u, v| format!("<edge source='{u}' target='{v}'/>\n"))
    )
}

pub(crate) fn gml() -> String {
    let node = |(id, name, red, blue, people)| {
        format!("node [ id \"{id}\" name \"{name}\" red {red} blue {blue} people {people} ]\n")
    };
    let edges = each_edge(|u, v| format!("edge [ source \"{u}\" target \"{v}\" ]\n"));
    format!("# six squares\nCreator \"a test\"\ngraph [\n{}{edges}]\n", each_unit(node))
}

pub(crate) fn gal() -> String {
    let unit = |v: usize| {
        let others: Vec<_> = neighbors(v).collect();
        format!("{} {}\n{}\n", UNITS[v].0, others.len(), others.join(" "))
    };
    "0 6 squares id\n".to_owned() + &(0..UNITS.len()).map(unit).collect::<String>()
}

/// `mark` starts each edge: nothing for PACE, and `e ` for DIMACS.
pub(crate) fn numbered(mark: &str) -> String {
    "c six squares\np tw 6 7\n".to_owned()
        + &EDGES.map(|(u, v)| format!("{mark}{} {}\n", u + 1, v + 1)).concat()
}

/// The text files that hold columns and edges alike.
pub(crate) fn complete_texts() -> [(&'static str, String); 7] {
    [
        ("adjacency.json", adjacency()),
        ("links.json", node_link()),
        ("map.geojson", geojson()),
        ("esri.json", esri_json()),
        ("map.topojson", topojson()),
        ("map.graphml", graphml()),
        ("map.gml", gml()),
    ]
}

/// The parts of a shapefile, by name. Its text is in Windows-1252.
pub(crate) fn shapefile(with_heights: bool) -> Vec<(&'static str, Vec<u8>)> {
    let mut shp = Cursor::new(Vec::new());
    let mut shx = Cursor::new(Vec::new());
    let mut writer = ShapeWriter::with_shx(&mut shp, &mut shx);
    for ring in (0..UNITS.len()).map(square) {
        if with_heights {
            let ring = ring.map(|[x, y]| PointZ::new(x, y, x + 9.0, 0.0)).to_vec();
            writer.write_shape(&PolygonZ::new(PolygonRing::Outer(ring))).unwrap();
        } else {
            let ring = ring.map(|[x, y]| Point::new(x, y)).to_vec();
            writer.write_shape(&Polygon::new(PolygonRing::Outer(ring))).unwrap();
        }
    }
    drop(writer);
    let shp = shp.into_inner();
    let shx = shx.into_inner();
    vec![("map.shp", shp), ("map.shx", shx), ("map.dbf", dbf()), ("map.cpg", b"1252".into())]
}

fn dbf() -> Vec<u8> {
    const WIDTH: u8 = 10;
    let fields = [("ID", b'C'), ("NAME", b'C'), ("RED", b'N'), ("BLUE", b'F'), ("PEOPLE", b'N')];
    let mut bytes = vec![3, 99, 1, 1, UNITS.len() as u8, 0, 0, 0, 6 * 32 + 1, 0, 5 * WIDTH + 1];
    bytes.resize(32, 0);
    for (name, kind) in fields {
        let mut field = [0; 32];
        field[..name.len()].copy_from_slice(name.as_bytes());
        (field[11], field[16]) = (kind, WIDTH);
        bytes.extend(field);
    }
    let rows = each_unit(|(id, name, red, blue, people)| {
        format!(" {id:10}{name:10}{red:10}{blue:8}.0{people:10}")
    });
    bytes.extend(&*encoding_rs::WINDOWS_1252.encode(&format!("\r{rows}\x1A")).0);
    bytes
}

pub(crate) fn zipped(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(format!("download/{name}"), options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
