//! An instance as plain data that is easy to change.

use fcd_core::{Criteria, Election, Graph, Instance, ModelError, Rules};
use serde_json::Value;

/// The names of the two attributes in [`Case::groups`].
pub(crate) const GROUP: &str = "group";
pub(crate) const TOWN: &str = "town";
pub(crate) const TOTAL: &str = "total";

/// An instance with open fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Each vertex's count per colour. All have the same length.
    pub counts: Vec<Vec<u64>>,
    /// Each vertex's size.
    pub sizes: Vec<u64>,
    /// Each vertex's region.
    pub regions: Vec<Option<usize>>,
    /// Each vertex's region of the kind "town", or nothing.
    pub towns: Vec<usize>,
    /// Each vertex's attributes "group" and "total".
    pub groups: Vec<Option<[u64; 2]>>,
    /// By vertex, election and colour: the attributes that [`Case::election`] names. Or nothing.
    pub votes: Vec<Vec<Vec<u64>>>,
    /// Each vertex's position, or nothing.
    pub positions: Vec<[f64; 2]>,
    /// The edges.
    pub edges: Vec<(usize, usize)>,
    /// The rules.
    pub rules: Rules,
}

impl Case {
    /// A case without regions or groups.
    pub fn new(
        counts: Vec<Vec<u64>>,
        sizes: Vec<u64>,
        edges: Vec<(usize, usize)>,
        rules: Rules,
    ) -> Case {
        let regions = vec![None; sizes.len()];
        let groups = vec![None; sizes.len()];
        Case {
            counts,
            sizes,
            regions,
            towns: Vec::new(),
            groups,
            votes: Vec::new(),
            positions: Vec::new(),
            edges,
            rules,
        }
    }

    /// The election with this number.
    pub fn election(&self, number: usize) -> Election {
        let colors = 0..self.counts.first().map_or(0, Vec::len);
        Election::new(
            format!("e{number}"),
            colors.map(|color| (format!("c{color}"), format!("e{number}c{color}"))),
        )
    }

    /// The validated instance.
    pub fn instance(&self) -> Instance {
        self.try_instance().expect("a valid instance")
    }

    pub(crate) fn try_instance(&self) -> Result<Instance, ModelError> {
        let mut builder = Graph::builder();
        for color in 0..self.counts.first().map_or(0, Vec::len) {
            builder.color(&format!("c{color}"));
        }
        for (counts, &size) in self.counts.iter().zip(&self.sizes) {
            let v = builder.add_vertex(counts.iter().copied().enumerate(), Some(size));
            if let Some(region) = self.regions[v] {
                builder.set_region(v, &format!("r{region}"));
            }
            if let Some(town) = self.towns.get(v) {
                builder.set_region_of_kind(v, TOWN, &format!("t{town}"));
            }
            if let Some(&position) = self.positions.get(v) {
                builder.set_position(v, position);
            }
            for (election, votes) in self.votes.get(v).into_iter().flatten().enumerate() {
                for (color, &count) in votes.iter().enumerate() {
                    builder.set_attribute(v, &format!("e{election}c{color}"), count);
                }
            }
            if let Some([group, total]) = self.groups[v] {
                builder.set_attribute(v, GROUP, group);
                builder.set_attribute(v, TOTAL, total);
            }
        }
        for &(u, v) in &self.edges {
            builder.add_edge(u, v);
        }
        Instance::new(builder.build()?, self.rules.clone())
    }

    /// The text of an instance file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.instance()).expect("an instance can be written")
    }

    pub(crate) fn change_criteria(&mut self, change: impl FnOnce(&mut Criteria)) {
        let mut criteria = self.rules.criteria().clone();
        change(&mut criteria);
        self.rules = self.rules.clone().with_criteria(criteria);
    }

    /// Vertex `v` becomes `names[v]`, and the colours are reversed. For the paper's rules only.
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
        let sizes = vec![1; counts.len()];
        let case = Case::new(counts, sizes, edges, rules);
        Some((case, raw["notes"]["expected"] == "feasible"))
    };
    // Read at run time, so that the program which writes the file builds without it.
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/corrections.jsonl");
    let text = std::fs::read_to_string(path).expect("`cargo xtask fixtures` writes this file");
    text.lines().map(|line| read(line).expect("a well-formed fixture")).collect()
}
