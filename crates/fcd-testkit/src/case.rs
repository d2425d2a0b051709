//! An instance as plain data that is easy to change.

use fcd_core::{Graph, Instance, Rules};
use serde_json::{Value, json};

/// An instance with open fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Each vertex's count per colour. All have the same length.
    pub counts: Vec<Vec<u64>>,
    /// Each vertex's size.
    pub sizes: Vec<u64>,
    /// The edges.
    pub edges: Vec<(usize, usize)>,
    /// The rules.
    pub rules: Rules,
}

impl Case {
    /// The validated instance.
    pub fn instance(&self) -> Instance {
        let mut builder = Graph::builder();
        for color in 0..self.counts.first().map_or(0, Vec::len) {
            builder.color(&format!("c{color}"));
        }
        for (counts, &size) in self.counts.iter().zip(&self.sizes) {
            builder.add_vertex(counts.iter().copied().enumerate(), Some(size));
        }
        self.edges.iter().for_each(|&(u, v)| builder.add_edge(u, v));
        Instance::new(builder.build().expect("a valid graph"), self.rules.clone()).expect("k > 0")
    }

    /// The text of an instance file.
    pub fn to_json(&self) -> String {
        let vertices = self.counts.iter().zip(&self.sizes).map(|(counts, size)| {
            let named = counts.iter().enumerate().map(|(c, count)| (format!("c{c}"), json!(count)));
            json!({"counts": Value::Object(named.collect()), "size": size})
        });
        let file = json!({
            "k": self.rules.k(),
            "max_margin": self.rules.max_margin(),
            "min_size": self.rules.min_size(),
            "max_size": self.rules.max_size(),
            "vertices": vertices.collect::<Value>(),
            "edges": self.edges,
        });
        file.to_string()
    }

    /// Vertex `v` becomes `names[v]`, and the colours are reversed.
    pub(crate) fn relabelled(&self, names: &[usize]) -> Case {
        let mut case = self.clone();
        for (v, &name) in names.iter().enumerate() {
            case.counts[name] = self.counts[v].iter().rev().copied().collect();
            case.sizes[name] = self.sizes[v];
        }
        case.edges = self.edges.iter().map(|&(u, v)| (names[u], names[v])).collect();
        case
    }
}

/// The counterexamples to the printed procedures, each with whether it is feasible.
pub fn corrections() -> Vec<(Case, bool)> {
    let read = |line: &str| -> Option<(Case, bool)> {
        let raw: Value = serde_json::from_str(line).ok()?;
        let colors = raw["vertices"].as_array()?.iter();
        let counts: Vec<_> =
            colors.map(|c| vec![u64::from(c == "red"), u64::from(c != "red")]).collect();
        let rules = Rules::new(raw["k"].as_u64()? as usize)
            .with_max_margin(raw["max_margin"].as_u64())
            .with_min_size(raw["min_size"].as_u64().unwrap_or(1))
            .with_max_size(raw["max_size"].as_u64());
        let edges = serde_json::from_value(raw["edges"].clone()).ok()?;
        let case = Case { sizes: vec![1; counts.len()], counts, edges, rules };
        Some((case, raw["notes"]["expected"] == "feasible"))
    };
    // Read at run time, so that the program which writes the file builds without it.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/corrections.jsonl");
    let text = std::fs::read_to_string(path).expect("`cargo xtask fixtures` writes this file");
    text.lines().map(|line| read(line).expect("a well-formed fixture")).collect()
}
