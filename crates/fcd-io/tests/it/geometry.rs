//! Neighbours from polygons, and islands.

use fcd_io::{Adjacency, Dataset, Reader};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::edges;

fn ring([left, low, right, high]: [f64; 4]) -> Vec<[f64; 2]> {
    vec![[left, low], [right, low], [right, high], [left, high], [left, low]]
}

fn polygon(rings: &[Vec<[f64; 2]>]) -> Value {
    json!({"type": "Polygon", "coordinates": rings})
}

fn rectangle(sides: [f64; 4]) -> Value {
    polygon(&[ring(sides)])
}

/// The units are called a, b, c and so on.
fn map(reader: Reader, geometries: &[Value]) -> Dataset {
    let feature = |(geometry, id): (&Value, char)| json!({"id": id, "geometry": geometry});
    let features: Vec<_> = geometries.iter().zip('a'..).map(feature).collect();
    reader.read_from("-", json!({"features": features}).to_string().as_bytes()).unwrap()
}

/// Random rectangles share stretches without sharing corners, touch at points, overlap and nest.
/// Turning the map and moving it far off makes every such contact inexact.
#[test]
fn random_rectangles_touch_as_their_intervals_say() {
    for seed in 0..300 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut sides = || {
            let [left, low] = [0; 2].map(|_| rng.random_range(0..8));
            [left, low, left + rng.random_range(1..5), low + rng.random_range(1..5)]
        };
        let boxes: Vec<[i32; 4]> = (0..12).map(|_| sides()).collect();
        let (sin, cos) = if seed % 2 == 0 { (0.0, 1.0) } else { (seed as f64).sin_cos() };
        let place = |[x, y]: [f64; 2]| [5e5 + x * cos - y * sin, 4e6 + x * sin + y * cos];
        let drawn = |sides: &[i32; 4]| {
            polygon(&[ring(sides.map(f64::from)).into_iter().map(place).collect()])
        };
        let geometries: Vec<_> = boxes.iter().map(drawn).collect();
        for rule in [Adjacency::Rook, Adjacency::Queen] {
            let touch = |&(u, v): &(usize, usize)| {
                let (a, b) = (boxes[u], boxes[v]);
                let shared = [0, 1].map(|i| a[i + 2].min(b[i + 2]) - a[i].max(b[i]));
                shared.iter().all(|&length| length >= 0)
                    && (rule == Adjacency::Queen || shared != [0, 0])
            };
            let pairs = (0..12).flat_map(|u| (u + 1..12).map(move |v| (u, v)));
            let found = map(Reader::default().with_adjacency(rule), &geometries);
            let expected: Vec<_> = pairs.filter(touch).collect();
            assert_eq!(edges(found.graph()), expected, "seed {seed}, {rule:?}");
        }
    }
}

#[test]
fn a_unit_in_a_hole_is_a_neighbour_only_if_it_reaches_the_rim() {
    let hole = [1.0, 1.0, 4.0, 4.0];
    let frame = polygon(&[ring([0.0, 0.0, 5.0, 5.0]), ring(hole)]);
    let filled = map(Reader::default(), &[frame.clone(), rectangle(hole)]);
    let afloat = map(Reader::default(), &[frame, rectangle([2.0, 2.0, 3.0, 3.0])]);
    assert_eq!((filled.graph().edge_count(), afloat.graph().edge_count()), (1, 0));
}

#[test]
fn snapping_closes_gaps_up_to_its_distance() {
    let apart = [rectangle([0.0, 0.0, 1.0, 1.0]), rectangle([1.01, 0.0, 2.0, 1.0])];
    for (snap, expected) in [(0.0, 0), (0.005, 0), (0.02, 1), (-1.0, 0), (f64::NAN, 0)] {
        let snapped = map(Reader::default().with_snap(snap), &apart);
        assert_eq!(snapped.graph().edge_count(), expected, "{snap}");
    }
}

#[test]
fn flawed_polygons_get_a_notice_by_id() {
    let parts = [[ring([1.0, 0.0, 2.0, 1.0])], [ring([8.0, 8.0, 9.0, 9.0])]];
    let geometries = [
        rectangle([0.0, 0.0, 1.0, 1.0]),
        json!({"type": "MultiPolygon", "coordinates": parts}),
        Value::Null,
        polygon(&[vec![[0.0, 1.0], [1.0, 1.0], [0.0, 2.0], [1.0, 2.0], [0.0, 1.0]]]),
        polygon(&[ring([2.0, 0.0, 3.0, 1.0])[..4].to_vec()]),
    ];
    let mut dataset = map(Reader::default(), &geometries);
    assert_eq!(edges(dataset.graph()), [(0, 1), (0, 3), (1, 4)]);
    insta::assert_snapshot!(dataset.take_notices().join("\n"));
}

#[test]
fn islands_are_linked_across_the_shortest_gap_or_as_asked() {
    // The long unit's shore is nearest to c, although its centre is not.
    let geometries = [
        rectangle([0.0, 0.0, 20.0, 1.0]),
        rectangle([18.0, 1.0, 19.0, 2.0]),
        rectangle([21.0, 0.0, 22.0, 1.0]),
        rectangle([30.0, 0.0, 31.0, 1.0]),
    ];
    let mut nearest = map(Reader::default().with_link_islands(true), &geometries);
    assert_eq!(edges(nearest.graph()), [(0, 1), (0, 2), (2, 3)]);
    assert!(nearest.take_notices()[0].contains("linked 2 islands: c to a, d to c"));
    let mut asked = map(Reader::default().with_link("d", "b"), &geometries);
    assert_eq!(edges(asked.graph()), [(0, 1), (1, 3)]);
    assert_eq!(asked.take_notices(), ["standard input: \"d\" and \"b\" are now linked"]);
}
