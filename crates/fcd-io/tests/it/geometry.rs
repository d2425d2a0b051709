//! Neighbours from polygons, and islands.

use fcd_io::{Adjacency, Dataset, Error, Reader};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::options::Options;
use crate::{assert_noticed, assert_refused, edges};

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
fn try_map(reader: Reader, geometries: &[Value]) -> Result<Dataset, Error> {
    let feature = |(geometry, id): (&Value, char)| json!({"id": id, "geometry": geometry});
    let features: Vec<_> = geometries.iter().zip('a'..).map(feature).collect();
    reader.read_from("-", json!({"features": features}).to_string().as_bytes())
}

fn map(reader: Reader, geometries: &[Value]) -> Dataset {
    try_map(reader, geometries).unwrap()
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

#[test]
fn a_wider_snap_never_loses_an_edge() {
    for seed in 0..100 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut shrunk = |cell: i32| {
            let (x, y) = (f64::from(cell % 4) * 100.0, f64::from(cell / 4) * 100.0);
            let corners = ring([x, y, x + 80.0, y + 80.0]).into_iter().take(4);
            polygon(&[corners
                .map(|corner| corner.map(|at| at + rng.random_range(0.0..20.0)))
                .collect()])
        };
        let geometries: Vec<_> = (0..12).map(&mut shrunk).collect();
        for rule in [Adjacency::Rook, Adjacency::Queen] {
            let mut before = Vec::new();
            for snap in [0.0, 5.0, 15.0, 20.0, 30.0, 40.0, 90.0, 300.0] {
                let reader = Reader::default().with_adjacency(rule).with_snap(snap);
                let now = edges(map(reader, &geometries).graph());
                assert!(before.iter().all(|edge| now.contains(edge)), "seed {seed}, {snap}");
                before = now;
            }
            assert!(!before.is_empty());
        }
    }
}

#[test]
fn a_snap_in_the_wrong_units_is_refused() {
    let cell = |n: i32| {
        let (x, y) = (-76.5 + f64::from(n % 50) / 64.0, 39.5 + f64::from(n / 50) / 64.0);
        rectangle([x, y, x + 1.0 / 64.0, y + 1.0 / 64.0])
    };
    let town: Vec<_> = (0..2500).map(cell).collect();
    assert_refused(try_map(Reader::default().with_snap(30.0), &town), "--snap 30 is in degrees");
    let queen = Reader::default().with_snap(0.7).with_adjacency(Adjacency::Queen);
    assert_refused(try_map(queen, &town), "reaches across many polygons");
    let mut rook = map(Reader::default().with_snap(0.7), &town);
    assert_eq!(rook.graph().edge_count(), 2 * 50 * 49);
    assert_noticed(&mut rook, "about 78 km");
}

#[test]
fn blocks_with_streets_between_them_get_a_snap_that_works() {
    let blocks = [0.0, 10.3, 21.8].map(|x| rectangle([x, 0.0, x + 10.0, 10.0]));
    assert_noticed(
        &mut map(Reader::default(), &blocks),
        "--snap 2 closes the gaps and leaves 1 component",
    );
    assert_eq!(edges(map(Reader::default().with_snap(2.0), &blocks).graph()), [(0, 1), (1, 2)]);
}

#[test]
fn the_180th_meridian_parts_nothing() {
    let cut =
        [[179.5, 51.5, 180.0, 52.5], [-180.0, 51.5, -179.5, 52.5], [-180.0, 52.5, -179.5, 53.5]];
    for (rule, expected) in [(Adjacency::Rook, 2), (Adjacency::Queen, 3)] {
        let dataset = map(Reader::default().with_adjacency(rule), &cut.map(rectangle));
        assert!(dataset.graph().has_edge(0, 1) && dataset.graph().edge_count() == expected);
    }
    let islands =
        [[178.5, 51.5, 179.5, 52.5], [-179.5, 51.5, -150.5, 52.5], [-150.5, 51.5, -130.5, 52.5]];
    let linked = map(Reader::default().with_link_islands(true), &islands.map(rectangle));
    assert_eq!(edges(linked.graph()), [(0, 1), (1, 2)]);
}

#[test]
fn repeated_and_covering_polygons_get_a_warning_but_enclaves_do_not() {
    let [left, right, both] =
        [[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 2.0, 1.0], [0.0, 0.0, 2.0, 1.0]].map(rectangle);
    let mut dataset = map(Reader::default(), &[left, right.clone(), right, both]);
    assert_noticed(&mut dataset, "\"c\" repeats \"b\", \"d\" covers \"a\", \"d\" covers \"b\"");
    let hole = [1.0, 1.0, 4.0, 4.0];
    let frame = polygon(&[ring([0.0, 0.0, 5.0, 5.0]), ring(hole)]);
    assert_eq!(map(Reader::default(), &[frame, rectangle(hole)]).take_notices(), [""; 0]);
}
