//! Every count in a file is used, is a total, or is a loss that stops the reading.

use fcd_io::{Loss, Reader};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::options::Options;
use crate::{Folder, assert_noticed, assert_refused, counts, strip};

const DAMAGES: usize = 12;

/// Changes the rows as offices do, and says whether the truth can still be told from them.
fn damage(rows: &mut Vec<[String; 3]>, kind: usize, rng: &mut Pcg64) -> bool {
    let row = rng.random_range(0..rows.len());
    let total = |name: &str, rows: &[[String; 3]]| {
        let sum =
            |column: usize| rows.iter().map(|it| it[column].parse::<u64>().unwrap()).sum::<u64>();
        [name.into(), sum(1).to_string(), sum(2).to_string()]
    };
    match kind {
        0 => rows.push(total("County total", rows)),
        1 => rows.insert(0, total("Whole county", rows)),
        2 => {
            let rest = rows.split_off(row.max(1));
            rows.push(total("North - Total", rows));
            rows.extend(rest);
        }
        3 => rows.push(rows[row].clone()),
        4 => rows[row][0] = rows[row][0].trim_start_matches('0').to_uppercase(),
        5 => rows[row][1] += ".0",
        6 => rows.push(["By post".into(), "77".into(), "5".into()]),
        7 => rows[row][0] += "x",
        8 => rows[row][1] = "*".into(),
        9 => rows.push([rows[row][0].clone(), "1".into(), "1".into()]),
        10 => rows.push(["Total".into(), "7".into(), "9".into()]),
        _ => rows[row][2] = "<10".into(),
    }
    kind < 6
}

#[test]
fn a_damaged_table_gives_the_truth_or_an_error() {
    let (seed, cases) = fcd_testkit::seed_and_cases();
    let mut rng = Pcg64::seed_from_u64(seed);
    let folder = Folder::new();
    for case in 0..cases {
        let is_code = rng.random();
        let id = |unit: usize| {
            if is_code { format!("0{}", 900 + 37 * unit) } else { format!("Ward {unit}") }
        };
        let truth: Vec<Vec<u64>> = (0..rng.random_range(3..12))
            .map(|_| vec![rng.random_range(100..900), rng.random_range(100..900)])
            .collect();
        let map = strip((0..truth.len()).map(|unit| json!({"id": id(unit)})).collect());
        let row = |(unit, votes): (usize, &Vec<u64>)| {
            [id(unit), votes[0].to_string(), votes[1].to_string()]
        };
        let mut rows: Vec<_> = truth.iter().enumerate().map(row).collect();
        rows.shuffle(&mut rng);
        let is_clear = damage(&mut rows, case % DAMAGES, &mut rng);
        let table = format!(
            "id,ash,elm\n{}",
            Vec::from_iter(rows.iter().map(|it| it.join(","))).join("\n")
        );
        let reader =
            Reader::default().with_counts(["ash", "elm"]).with_missing_as_zero(rng.random());
        let found = reader.with_join(folder.put("t.csv", &table)).read_from("-", map.as_bytes());
        assert_eq!(found.ok().map(|it| counts(it.graph())), is_clear.then_some(truth), "{table}");
    }
}

/// Rectangles side by side, each with its right edge and its properties.
fn areas(areas: &[(f64, Value)]) -> String {
    let mut left = 0.0;
    let feature = |(right, properties): &(f64, Value)| {
        let ring = [[left, 0.0], [*right, 0.0], [*right, 1.0], [left, 1.0], [left, 0.0]];
        left = *right;
        json!({"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    json!({"features": Vec::from_iter(areas.iter().map(feature))}).to_string()
}

fn spreading(folder: &Folder, file: &str) -> Reader {
    Reader::default()
        .with_counts(["ash"])
        .with_size("pop")
        .with(|it| it.spreads.push(folder.put("areas", file)))
}

#[test]
fn spreading_keeps_each_total_in_whole_numbers_that_follow_the_sizes() {
    let (seed, cases) = fcd_testkit::seed_and_cases();
    let mut rng = Pcg64::seed_from_u64(seed);
    let folder = Folder::new();
    for case in 0..cases / 10 {
        let sizes: Vec<u64> = (0..20).map(|_| rng.random_range(1..50)).collect();
        let (border, votes) =
            (rng.random_range(1..20), [0; 2].map(|_| rng.random_range(0..999_u64)));
        let area = |v: usize| ["West", "East"][usize::from(v >= border)];
        let map = strip((0..20).map(|v| json!({"pop": sizes[v], "area": area(v)})).collect());
        let file = if case % 2 == 0 {
            areas(&[
                (border as f64, json!({"ash": votes[0], "pop": 1})),
                (20.0, json!({"ash": votes[1], "pop": 1})),
            ])
        } else {
            format!("area,ash\neast,{}\nwest,{}\n", votes[1], votes[0])
        };
        let found =
            counts(spreading(&folder, &file).read_from("-", map.as_bytes()).unwrap().graph())
                .concat();
        for (units, votes) in [0..border, border..20].into_iter().zip(votes) {
            let people: u64 = sizes[units.clone()].iter().sum();
            assert_eq!(found[units.clone()].iter().sum::<u64>(), votes);
            assert!(units.clone().all(|v| (found[v] * people).abs_diff(votes * sizes[v]) < people));
        }
    }
}

#[test]
fn units_that_cross_a_border_share_by_area_and_nothing_is_lost_unnoticed() {
    let folder = Folder::new();
    let map = strip(json!([{"id": "a", "pop": 100}, {"id": "b", "pop": 100}]));
    let mut old =
        vec![(1.25, json!({"town": "Ox", "ash": 50})), (2.0, json!({"town": "Yew", "ash": 7}))];
    let reader = spreading(&folder, &areas(&old));
    let dataset = reader.read_from("-", map.as_bytes()).unwrap();
    assert_eq!(counts(dataset.graph()), [[40], [17]]);
    assert_eq!(dataset.labels_in("town").unwrap(), [Some("Ox".into()), Some("Yew".into())]);
    let part = reader.clone().with_exclude("id", "a").read_from("-", map.as_bytes()).unwrap();
    assert_eq!(counts(part.graph()), [[17]]);
    assert_refused(
        reader.with(|it| it.size = None).read_from("-", map.as_bytes()),
        "shared out by --size",
    );

    old.push((5.0, json!({"town": "Far", "ash": 3})));
    let reader = spreading(&folder, &areas(&old));
    assert_refused(
        reader.read_from("-", map.as_bytes()),
        "3 of 60 in column \"ash\" are in 1 row of no unit: Far",
    );
    let reader = reader.with(|it| it.accepted.push(Loss::UnmatchedRows));
    assert_noticed(&mut reader.read_from("-", map.as_bytes()).unwrap(), "accepted: 3 of 60");
}

#[test]
fn a_middle_on_a_border_lies_in_one_area() {
    let map = strip(json!([{"pop": 1}, {"pop": 1}]));
    let file =
        areas(&[(0.5, json!({"town": "Ox", "ash": 0})), (2.0, json!({"town": "Yew", "ash": 0}))]);
    let folder = Folder::new();
    let dataset = spreading(&folder, &file).read_from("-", map.as_bytes()).unwrap();
    assert_eq!(dataset.labels_in("town").unwrap(), [Some("Yew".into()), Some("Yew".into())]);
}
