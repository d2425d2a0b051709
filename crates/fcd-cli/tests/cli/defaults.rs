//! What the shortest command does: no doubtful figure, no leak and no lost file.

mod claims;
mod figures;
mod outputs;
mod privacy;

use serde_json::{Value, json};

use crate::{Run, Scratch};

const VOTES: &str = "--counts ash,elm --size pop";

/// A map of squares of 1 km, in rows of `width`. Each unit gets its `id`, from `U0`.
fn map(width: usize, units: impl IntoIterator<Item = Value>) -> String {
    let feature = |(v, mut properties): (usize, Value)| {
        let (x, y) = (v % width, v / width);
        let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]];
        let ring = corners.map(|[x, y]| [5.0 + 0.014 * x as f64, 50.0 + 0.009 * y as f64]);
        properties["id"] = format!("U{v}").into();
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    };
    let features: Vec<_> = units.into_iter().enumerate().map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn unit(ash: u64, elm: u64, pop: u64) -> Value {
    json!({"ash": ash, "elm": elm, "pop": pop})
}

/// Two rows of three, in `m.geojson`. Halves along the rows are won by one colour each.
fn two_rows() -> Scratch {
    let units = (0..6).map(|v| {
        let mut unit = if v < 3 { unit(52, 48, 100) } else { unit(48, 52, 100) };
        unit["row"] = (v / 3).into();
        unit["oak"] = 5.into();
        unit
    });
    Scratch::with(&[("m.geojson", &map(3, units))])
}

impl Run {
    #[track_caller]
    fn says(self, words: &str) -> Run {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(all.contains(words), "{all:?} does not say {words:?}");
        self
    }
}
