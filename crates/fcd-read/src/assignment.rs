//! Anybody's plan, with its districts' names, and plans as CSV.

use std::collections::BTreeMap;
use std::io::{self, Write};

use fcd_core::{District, Graph, Id, Instance, Plan, Report};

use crate::formats::delimited;

/// The district of each vertex, with the districts' names. It may break any rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    districts: Vec<usize>,
    labels: Vec<String>,
    unassigned: Vec<usize>,
}

impl Assignment {
    /// The district of each vertex, as a position in [`labels`](Self::labels). The vertices
    /// without one share the next position.
    pub fn districts(&self) -> &[usize] {
        &self.districts
    }

    /// The districts' names: numbers in ascending order, and then words.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The vertices that the file puts in no district.
    pub fn unassigned(&self) -> &[usize] {
        &self.unassigned
    }

    /// The name of a district, or `none` for the position of the unassigned vertices.
    pub fn label(&self, district: usize) -> &str {
        self.labels.get(district).map_or("none", String::as_str)
    }

    /// Writes `id,district` rows. An id that a spreadsheet would run as a formula gets an
    /// apostrophe, which reading takes off again.
    pub fn write_csv(&self, graph: &Graph, out: impl Write) -> io::Result<()> {
        let mut out = csv::Writer::from_writer(out);
        out.write_record(["id", "district"])?;
        for (v, &district) in self.districts.iter().enumerate().take(graph.vertex_count()) {
            let id = match graph.id(v) {
                Id::Text(text) => delimited::guard(text),
                number => number.to_string().into(),
            };
            let label = self.labels.get(district).map_or("", String::as_str);
            out.write_record([&*id, &*delimited::guard(label)])?;
        }
        out.flush()
    }

    /// A plan of this instance, under the names that its criteria give or else 1, 2, and so on.
    pub fn named(instance: &Instance, plan: &Plan) -> Assignment {
        let labels: Vec<String> =
            instance.rules().criteria().districts.iter().map(|each| each.label.clone()).collect();
        let numbered = Assignment::from(plan);
        if labels.is_empty() { numbered } else { Assignment { labels, ..numbered } }
    }

    /// The same plan with its districts numbered as the instance's criteria name them. Labels that
    /// those do not have come last.
    #[must_use]
    pub fn under(&self, instance: &Instance) -> Assignment {
        let named = &instance.rules().criteria().districts;
        self.numbered_as(named.iter().map(|each| each.label.clone()).collect())
    }

    /// The same plan with its districts in the order of these labels. Any others come last.
    pub fn numbered_as(&self, mut labels: Vec<String>) -> Assignment {
        let mut places: BTreeMap<String, usize> = labels.iter().cloned().zip(0..).collect();
        let mut place_of = |label: &String| {
            *places.entry(label.clone()).or_insert_with(|| {
                labels.push(label.clone());
                labels.len() - 1
            })
        };
        let mut numbers: Vec<usize> = self.labels.iter().map(&mut place_of).collect();
        numbers.push(labels.len());
        let districts = self.districts.iter().map(|&district| numbers[district]).collect();
        Assignment { districts, labels, unassigned: self.unassigned.clone() }
    }

    /// The label of each vertex that has one.
    pub fn by_vertex(&self) -> Vec<Option<String>> {
        self.districts.iter().map(|&district| self.labels.get(district).cloned()).collect()
    }

    /// The districts of a report on this plan, without the one of its unassigned vertices.
    pub fn named_districts<'a>(&self, report: &'a Report) -> &'a [District] {
        let all = report.districts();
        &all[..all.partition_point(|district| district.label() < self.labels.len())]
    }

    /// Numbers in ascending order, and then words.
    pub fn sorted_labels(labels: Vec<String>) -> Vec<String> {
        Assignment::from_labels(labels.into_iter().map(Some)).labels
    }

    /// A plan from each vertex's label, or `None` for a vertex that has no district.
    pub fn from_labels(labels: impl Iterator<Item = Option<String>>) -> Assignment {
        let mut first_seen = BTreeMap::new();
        let mut see = |label: String| {
            let next = first_seen.len();
            let number = label.parse::<i128>().ok();
            *first_seen.entry((number.is_none(), number, label)).or_insert(next)
        };
        let seen: Vec<Option<usize>> = labels.map(|label| label.map(&mut see)).collect();
        let mut rank = vec![0; first_seen.len()];
        for (sorted, &first) in first_seen.values().enumerate() {
            rank[first] = sorted;
        }
        Assignment {
            districts: seen.iter().map(|first| first.map_or(rank.len(), |f| rank[f])).collect(),
            unassigned: (0..seen.len()).filter(|&v| seen[v].is_none()).collect(),
            labels: first_seen.into_keys().map(|(.., label)| label).collect(),
        }
    }
}

impl From<&Plan> for Assignment {
    /// Names the districts 1, 2, and so on.
    fn from(plan: &Plan) -> Assignment {
        let labels = (1..=plan.districts().len()).map(|label| label.to_string()).collect();
        Assignment { districts: plan.assignment().to_vec(), labels, unassigned: Vec::new() }
    }
}
