//! A map and a table with a known pairing, among decoys: the result is that pairing or an error.

use fcd_io::Reader;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Map, Value, json};

use crate::options::Options;
use crate::{Folder, edges, sizes, strip};

const KEY_NAMES: [&str; 6] = ["GEOID", "GEOID20", "geoid", "code", "id", "unit"];
const COUNTER_NAMES: [&str; 10] =
    ["OBJECTID", "FID", "index", "id", "ID", "no", "code", "GEOID", "GEOID20", "unit"];

/// A column's name, and its value for each unit.
type Column = (String, Vec<String>);

/// Ids of a kind that no counter has.
fn real_ids(units: usize, rng: &mut Pcg64) -> Vec<String> {
    let kind = rng.random_range(0..5);
    let id = |unit: usize| match kind {
        0 => format!("W{unit}"),
        1 => format!("Bär {unit}"),
        2 => format!("0{}", 100_100 + 977 * unit),
        3 => format!("{:03}", unit + 1),
        _ => (19_001_000_000 + 10_007 * unit).to_string(),
    };
    let mut ids: Vec<String> = (0..units).map(id).collect();
    ids.shuffle(rng);
    ids
}

/// Numbers the units in the order of a file's rows or in any other, with or without gaps.
fn counter(order: &[usize], rng: &mut Pcg64) -> Vec<String> {
    let mut order = order.to_vec();
    if rng.random_bool(0.4) {
        order.shuffle(rng);
    }
    let gaps = if rng.random() { 0.0 } else { 0.2 };
    let mut next = *[0, 1, 1, 1001].choose(rng).unwrap();
    let mut values = vec![String::new(); order.len()];
    for unit in order {
        next += usize::from(rng.random_bool(gaps));
        values[unit] = next.to_string();
        next += 1;
    }
    values
}

/// The key and up to two counters, in any order.
fn columns(key: Vec<String>, order: &[usize], rng: &mut Pcg64) -> Vec<Column> {
    let mut columns = vec![(KEY_NAMES.choose(rng).unwrap().to_string(), key)];
    for _ in 0..rng.random_range(0..3) {
        let name = COUNTER_NAMES.choose(rng).unwrap();
        if columns.iter().all(|(taken, _)| !taken.eq_ignore_ascii_case(name)) {
            columns.push((name.to_string(), counter(order, rng)));
        }
    }
    columns.shuffle(rng);
    columns
}

/// The ids after a trip through a spreadsheet, and whether they still match.
fn travelled(ids: &[String], rng: &mut Pcg64) -> (Vec<String>, bool) {
    let change = rng.random_range(0..8);
    let changed = |id: &String| match (change, id.parse::<u64>()) {
        (0, Ok(number)) => number.to_string(),
        (1, Ok(number)) => format!("{number}.0"),
        (2, _) => id.to_lowercase(),
        (3, _) => id.replace('ä', "a\u{308}"),
        _ => id.clone(),
    };
    let is_damaged = match change {
        0 | 1 => ids[0].starts_with('0'),
        2 => ids[0].to_lowercase() != ids[0],
        _ => false,
    };
    (ids.iter().map(changed).collect(), !is_damaged)
}

fn csv(columns: &[Column], order: &[usize]) -> String {
    let line = |cell: &dyn Fn(&Column) -> String| {
        Vec::from_iter(columns.iter().map(cell)).join(",") + "\n"
    };
    let rows = order.iter().map(|&unit| line(&|column| column.1[unit].clone()));
    line(&|column| column.0.clone()) + &rows.collect::<String>()
}

fn geojson(columns: &[Column], units: usize) -> String {
    let cell = |text: &String| serde_json::from_str(text).unwrap_or(json!(text));
    let unit = |unit: usize| -> Map<String, Value> {
        columns.iter().map(|(name, values)| (name.clone(), cell(&values[unit]))).collect()
    };
    strip((0..units).map(unit).collect())
}

/// A plan that fcd wrote for this map has to open, even if it could mean something else.
fn could_be_our_own(table: &str, graph: &fcd_core::Graph) -> bool {
    let ids = table.lines().skip(1).map(|line| line.split([',', '.']).next().unwrap());
    table.starts_with("id,district\n")
        && ids.eq((0..graph.vertex_count()).map(|v| graph.id(v).to_string()))
}

#[test]
fn ids_that_lost_their_zeros_are_not_taken_for_a_counter_called_id() {
    let column =
        |name: &str, values: [&str; 3]| (name.to_owned(), values.map(String::from).to_vec());
    let map = geojson(&[column("ID", ["1", "2", "3"]), column("unit", ["003", "001", "002"])], 3);
    let dataset = Reader::default().read_from("-", map.as_bytes()).unwrap();
    let folder = Folder::new();
    let plan = dataset.read_plan(folder.put("t.csv", "id,district\n3,A\n1,A\n2,B\n"), None);
    assert!(plan.unwrap_err().to_string().contains("two ways that disagree"));
}

#[test]
fn the_result_is_the_true_pairing_or_an_error() {
    let (seed, cases) = fcd_testkit::seed_and_cases();
    let mut rng = Pcg64::seed_from_u64(seed);
    let folder = Folder::new();
    let mut intact = 0;
    let mut read = 0;
    for case in 0..cases {
        let units = rng.random_range(3..14);
        let in_order: Vec<usize> = (0..units).collect();
        let mut order = in_order.clone();
        order.shuffle(&mut rng);
        let ids = real_ids(units, &mut rng);
        let map = geojson(&columns(ids.clone(), &in_order, &mut rng), units);
        let (their_ids, is_intact) = travelled(&ids, &mut rng);
        let mut theirs = columns(their_ids.clone(), &order, &mut rng);
        let truth: Vec<u64> = (0..units as u64).map(|unit| 5000 + 300 * unit).collect();
        let values = truth.iter().map(u64::to_string).collect();

        let reader = Reader::default();
        let (table, is_true) = match case % 3 {
            0 => {
                theirs.push(("pop".into(), values));
                let table = csv(&theirs, &order);
                let reader = reader.with_size("pop").with_join(folder.put("t.csv", &table));
                (table, reader.read_from("-", map.as_bytes()).map(|it| sizes(it.graph()) == truth))
            }
            1 => {
                theirs.push(("district".into(), values));
                let table = csv(&theirs, &order);
                let dataset = reader.read_from("-", map.as_bytes()).unwrap();
                let plan = dataset.read_plan(folder.put("t.csv", &table), None);
                let is_excused = could_be_our_own(&table, dataset.graph());
                (table, plan.map(|plan| plan.districts() == in_order || is_excused))
            }
            _ => {
                let spoke = |unit: usize| format!("{},{}\n", their_ids[0], their_ids[unit]);
                let table = format!("source,target\n{}", (1..units).map(spoke).collect::<String>());
                let star: Vec<_> = (1..units).map(|unit| (0, unit)).collect();
                let found =
                    reader.with_edges(folder.put("t.csv", &table)).read_from("-", map.as_bytes());
                (table, found.map(|it| edges(it.graph()) == star))
            }
        };
        assert_ne!(is_true, Ok(false), "case {case}:\n{map}\n{table}");
        intact += usize::from(is_intact);
        read += usize::from(is_intact && is_true.is_ok());
    }
    assert!(100 * read >= 99 * intact, "only {read} of {intact} tables with whole ids were read");
}
