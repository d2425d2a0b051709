//! `inspect`: what the graph is, and which algorithms fit.

use std::cmp::Reverse;

use fcd_core::Graph;
use fcd_core::words::{grouped, plural, printable, sample};
use fcd_solve::Precision;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::answer::Body;
use crate::answer::text::aligned;
use crate::error::Error;
use crate::input::Input;
use crate::{Answer, Map, Spelling};

const SAMPLE_IDS: usize = 5;
const SAMPLE_COLORS: usize = 12;
const LINE_WIDTH: usize = 100;
const MOST_COMPONENTS: usize = 300;
const NO_COLORS: &str = "none; choose columns with ⟦counts⟧ or ⟦color⟧";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Description {
    format: u32,
    name: Option<String>,
    vertices: usize,
    edges: usize,
    components: usize,
    total_size: u64,
    colors: Vec<Color>,
    columns: Vec<String>,
    class: String,
    parameters: Vec<Parameter>,
    algorithms: Vec<Fit>,
    component_list: Vec<Component>,
    pub(crate) version: Option<String>,
    pub(crate) warnings: Option<Vec<String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Color {
    name: String,
    total: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Parameter {
    name: String,
    value: usize,
    precision: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Fit {
    name: String,
    fits: bool,
    why: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Component {
    vertices: usize,
    size: u64,
    sample_ids: Vec<Value>,
}

impl Map {
    /// Describes the input: its size, columns and components, and the algorithms that fit.
    pub fn inspect(&self) -> Result<Answer, Error> {
        self.job("inspect", &[], |run, input| {
            let Input { dataset, options, .. } = input;
            let instance = options.rules.for_inspection(dataset, input.read_start()?.as_ref())?;
            run.pass_on_warnings();
            let graph = instance.graph();
            let inspection = fcd_solve::inspect(&instance);
            let component_list = components(graph);
            let color = |(color, &total)| Color { name: graph.color_name(color).into(), total };
            let parameters = inspection.parameters().iter().map(|parameter| Parameter {
                name: parameter.name.into(),
                value: parameter.value,
                precision: String::from(match parameter.precision {
                    Precision::Exact => "exact",
                    Precision::AtMost => "at most",
                    Precision::AtLeast => "at least",
                }),
            });
            let fits = inspection.fits().iter().map(|fit| Fit {
                name: fit.algorithm.into(),
                fits: fit.fits,
                why: fit.why.clone(),
            });
            Ok(Body::Inspected(Box::new(Description {
                format: fcd_core::FORMAT,
                name: instance.name().map(String::from),
                vertices: graph.vertex_count(),
                edges: graph.edge_count(),
                components: component_list.len(),
                total_size: graph.total_size(),
                colors: graph.color_totals().iter().enumerate().map(color).collect(),
                columns: dataset.leaf_columns().map(String::from).collect(),
                class: inspection.class().into(),
                parameters: parameters.collect(),
                algorithms: fits.collect(),
                component_list,
                version: None,
                warnings: None,
            })))
        })
    }
}

/// The component of each vertex, numbered from 0 with the largest first.
pub(crate) fn component_numbers(graph: &Graph) -> Vec<usize> {
    let (count, labels) = graph.components();
    let mut sizes = vec![0; count];
    for &label in &labels {
        sizes[label] += 1;
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&label| Reverse(sizes[label]));
    let mut numbers = vec![0; count];
    for (number, label) in order.into_iter().enumerate() {
        numbers[label] = number;
    }
    labels.into_iter().map(|label| numbers[label]).collect()
}

fn components(graph: &Graph) -> Vec<Component> {
    let numbers = component_numbers(graph);
    let count = numbers.iter().max().map_or(0, |last| last + 1);
    let mut components = vec![Component::default(); count];
    for (v, &number) in numbers.iter().enumerate() {
        let component = &mut components[number];
        component.vertices += 1;
        component.size += graph.size(v);
        if component.vertices <= SAMPLE_IDS {
            component.sample_ids.push(json!(graph.id(v)));
        }
    }
    components
}

impl Description {
    pub(crate) fn summary(&self, spelling: Spelling) -> String {
        self.overview(spelling) + &self.islands(spelling) + &self.structure() + &self.methods()
    }

    fn overview(&self, spelling: Spelling) -> String {
        let name =
            self.name.as_ref().map_or(String::new(), |name| format!("{}: ", printable(name)));
        let heading = format!(
            "{name}{}, {}, {}\n\n",
            plural(self.vertices, "vertex"),
            plural(self.edges, "edge"),
            plural(self.components, "component")
        );
        let colors = self.colors.iter().map(|it| format!("{} ({})", it.name, grouped(it.total)));
        let colors = if self.colors.is_empty() {
            spelling.message(NO_COLORS)
        } else {
            sample(colors, SAMPLE_COLORS)
        };
        let mut rows = vec![
            vec!["total size".into(), grouped(self.total_size)],
            vec!["colours".into(), colors],
        ];
        let longest = self.columns.iter().map(|name| name.len() + 2).max().unwrap_or(1);
        for (line, names) in self.columns.chunks((LINE_WIDTH / longest).max(1)).enumerate() {
            rows.push(vec![if line == 0 { "columns" } else { "" }.into(), names.join(", ")]);
        }
        heading + &aligned(&rows, |_| true)
    }

    fn structure(&self) -> String {
        let mut rows = vec![vec!["class".into(), self.class.clone()]];
        for Parameter { name, value, precision } in &self.parameters {
            let value = grouped(*value as u64);
            let text = if precision == "exact" { value } else { format!("{precision} {value}") };
            if name != "colours" {
                rows.push(vec![name.clone(), text]);
            }
        }
        format!("\n{}", aligned(&rows, |_| true))
    }

    fn islands(&self, spelling: Spelling) -> String {
        if self.components < 2 {
            return String::new();
        }
        let mut rows = vec![["component", "vertices", "size", "ids"].map(String::from).to_vec()];
        for (number, component) in (1..).zip(&self.component_list).take(MOST_COMPONENTS) {
            let more = if component.vertices > SAMPLE_IDS { ", ..." } else { "" };
            let id = |id: &Value| id.as_str().map_or_else(|| id.to_string(), String::from);
            let ids = sample(component.sample_ids.iter().map(id), SAMPLE_IDS) + more;
            let numbers = [number, component.vertices as u64, component.size].map(grouped);
            rows.push(numbers.into_iter().chain([ids]).collect());
        }
        let mut text = format!("\n{}", aligned(&rows, |column| column == 3));
        if let Some(more @ 1..) = self.components.checked_sub(MOST_COMPONENTS) {
            text +=
                &format!("... and {}; the result has them all\n", plural(more, "more component"));
        }
        let advice =
            "No district spans two components. Join them with ⟦link A,B⟧ or ⟦link_islands⟧.\n";
        text + &spelling.message(advice)
    }

    fn methods(&self) -> String {
        let mut rows = vec![["algorithm", "fits", "why"].map(String::from).to_vec()];
        for Fit { name, fits, why } in &self.algorithms {
            rows.push(
                [name.as_str(), if *fits { "yes" } else { "no" }, why].map(String::from).to_vec(),
            );
        }
        format!("\n{}", aligned(&rows, |_| true))
    }
}
