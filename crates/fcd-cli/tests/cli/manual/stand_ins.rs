//! Small files with the names and columns of those that the manual's readers bring themselves.

use std::fs::File;
use std::io::Write;

use serde_json::{Value, json};

use crate::Scratch;

/// A grid of units, each with the properties that a function gives for its column and row.
struct Grid {
    width: usize,
    height: usize,
    properties: fn(usize, usize) -> Value,
}

impl Grid {
    fn cells(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.height).flat_map(|y| (0..self.width).map(move |x| (x, y)))
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let count = self.width * self.height;
        let across = (1..count).filter(|v| v % self.width > 0).map(|v| (v - 1, v));
        across.chain((self.width..count).map(|v| (v - self.width, v)))
    }

    fn geojson(&self) -> String {
        let feature = |(x, y)| {
            let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]];
            let ring = corners.map(|corner: [usize; 2]| corner.map(|it| 1000 * it));
            let geometry = json!({"type": "Polygon", "coordinates": [ring]});
            json!({"type": "Feature", "properties": (self.properties)(x, y), "geometry": geometry})
        };
        let features: Vec<_> = self.cells().map(feature).collect();
        json!({"type": "FeatureCollection", "features": features}).to_string()
    }

    fn csv(&self) -> String {
        let line = |cells: Vec<String>| cells.join(",") + "\n";
        let row = |(x, y)| (self.properties)(x, y).as_object().unwrap().clone();
        let text = |cell: &Value| cell.as_str().map_or(cell.to_string(), str::to_owned);
        let rows = self.cells().map(|cell| line(row(cell).values().map(text).collect()));
        line(row((0, 0)).keys().cloned().collect()) + &rows.collect::<String>()
    }

    fn node_link(&self) -> String {
        let nodes: Vec<_> = self.cells().map(|(x, y)| (self.properties)(x, y)).collect();
        let links: Vec<_> = self.edges().map(|(u, v)| json!({"source": u, "target": v})).collect();
        json!({"nodes": nodes, "links": links}).to_string()
    }
}

/// It parts evenly into 8 districts, and into 99 within the 33 rows.
const PRECINCTS: Grid = Grid {
    width: 24,
    height: 33,
    properties: |x, y| {
        json!({
            "GEOID": format!("{x:02}{y:02}"), "POP": 100, "TOTPOP": 100, "DEM": 30 + y, "REP": 62 - y,
            "COUNTY": x / 3, "TOWN": format!("{}-{}", x / 3, y / 11), "SENATE": y, "CD": x / 3,
            "D16": 28 + y, "R16": 64 - y, "D20": 32 + y, "R20": 60 - y
        })
    },
};

const STATE: Grid = Grid {
    width: 7,
    height: 6,
    properties: |x, y| {
        json!({
            "GEOID": format!("0100{x}{y}"), "POP": 100, "VAP": 80, "BVAP": 60 - 8 * x,
            "D16": 40 + y, "D20": 41 + x, "R16": 45 - y, "R20": 47 - x
        })
    },
};

const DOWNLOAD: Grid = Grid {
    width: 8,
    height: 5,
    properties: |x, y| {
        let id = if y == 4 { format!("{x}ZZZZZZ") } else { format!("{x}-{y}") };
        let votes = json!({"Dem": 40 + x, "Rep": 47 - x});
        json!({"id": id, "datasets": {"E_20_PRES": votes, "T_20_CENS": {"Total": 100}}})
    },
};

const BLOCKS: Grid = Grid {
    width: 5,
    height: 4,
    properties: |x, y| json!({"id": 5 * y + x, "POP": 180_297, "VTD": format!("{x}-{}", y / 2), "COUNTY": x}),
};

const HOMES: Grid = Grid {
    width: 6,
    height: 4,
    properties: |x, y| json!({"id": 6 * y + x, "pupils": 2, "lon": 5.0 + x as f64 / 99.0, "lat": 50.0 + y as f64 / 99.0}),
};

/// Writes the files that `script` names.
pub(super) fn put_those_named(script: &str, scratch: &Scratch) {
    let put = |name: &str, content: &dyn Fn() -> String| {
        if !script.split([' ', '"', '\n']).any(|word| word == name) {
            return;
        }
        if !name.ends_with(".zip") {
            return scratch.put(name, content());
        }
        let mut archive = zip::ZipWriter::new(File::create(scratch.path(name)).unwrap());
        archive.start_file("map.geojson", zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content().as_bytes()).unwrap();
        archive.finish().unwrap();
    };
    put("precincts.zip", &|| PRECINCTS.geojson());
    put("votes.csv", &|| PRECINCTS.csv());
    put("communities.csv", &|| "id,community\n0000,Bay\n0001,Bay\n0200,Hill\n0300,Hill\n".into());
    put("state.geojson", &|| STATE.geojson());
    put("Geojson_MD.v06.zip", &|| DOWNLOAD.geojson());
    put("blocks.csv", &|| BLOCKS.csv());
    put("blocks.zip", &|| BLOCKS.geojson());
    put("precinct-plan.csv", &|| {
        let rows: String =
            (0..10).map(|it| format!("{}-{},{}\n", it / 2, it % 2, it / 2)).collect();
        format!("id,district\n{rows}")
    });
    put("returns.csv", &|| {
        let rows: String = (0..10).map(|it| format!("{}-{},{it},9\n", it / 2, it % 2)).collect();
        format!("VTD,DEM,REP\n{rows}")
    });
    put("edges.csv", &|| {
        let rows: String = BLOCKS.edges().map(|(u, v)| format!("{u},{v}\n")).collect();
        format!("source,target\n{rows}")
    });
    put("CA_2020_data.csv", &|| BLOCKS.csv());
    put("CA_2020_graph.json", &|| BLOCKS.node_link());
    put("homes.csv", &|| HOMES.csv());
    put("schools.csv", &|| "district,lon,lat,max_size\nElm,5,50,30\nFir,5.05,50,30\n".into());
    put("graph.json", &|| {
        let vertices: Vec<_> = (0..15).map(|v| ["ash", "oak"][v % 2]).collect();
        let edges: Vec<_> = (1..15).map(|v| [v - 1, v]).collect();
        json!({"k": 3, "vertices": vertices, "edges": edges}).to_string()
    });
    let pairs = |count| (1..count).map(|v| format!("{v} {}\n", v + 1)).collect::<String>();
    put("graph.gr", &|| format!("p tw 15 14\n{}", pairs(15)));
    put("graph.td", &|| {
        let bags: String = (1..15).map(|v| format!("b {v} {v} {}\n", v + 1)).collect();
        format!("s td 14 2 15\n{bags}{}", pairs(14))
    });
}
