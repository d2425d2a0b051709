//! `inspect`: what the graph is, and which algorithms fit.

use std::cmp::Reverse;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fcd_cli::Precision;
use fcd_core::{Graph, Id};
use fcd_io::{grouped, plural, printable, sample};
use serde::Serialize;

use crate::args::{InputArgs, SolverArgs, Unused};
use crate::{Exit, terminal};

const SAMPLE_IDS: usize = 5;
const MOST_COMPONENTS: usize = 300;
const NO_COLORS: &str = "none; choose columns with --counts or --color";

/// Describe the input: its size, columns, components, and the algorithms that fit
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the description as one JSON object
    #[arg(long)]
    json: bool,
    /// Draw where the components lie (.svg)
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    _solver: Unused<SolverArgs>,
}

#[derive(Serialize)]
struct Description<'a> {
    format: u32,
    name: Option<&'a str>,
    vertices: usize,
    edges: usize,
    components: usize,
    total_size: u64,
    colors: Vec<Color<'a>>,
    columns: Vec<&'a str>,
    class: &'static str,
    parameters: Vec<Parameter>,
    algorithms: Vec<Fit<'a>>,
    component_list: Vec<Component<'a>>,
}

#[derive(Serialize)]
struct Color<'a> {
    name: &'a str,
    total: u64,
}

#[derive(Serialize)]
struct Parameter {
    name: &'static str,
    value: usize,
    precision: &'static str,
}

#[derive(Serialize)]
struct Fit<'a> {
    name: &'static str,
    fits: bool,
    why: &'a str,
}

#[derive(Clone, Default, Serialize)]
struct Component<'a> {
    vertices: usize,
    size: u64,
    sample_ids: Vec<Id<'a>>,
}

pub(crate) fn run(args: Args) -> Result<Exit> {
    if let Some(path) = &args.plot {
        ensure!(
            terminal::has_extension(path, "svg"),
            "{}: the name must end in .svg",
            path.display()
        );
        args.input.check_destination(path)?;
    }
    let mut dataset = args.input.dataset()?;
    let start = args.input.rules.start(&mut dataset)?;
    // One district would make every algorithm look fast.
    let instance = args.input.rules.options().for_inspection(&mut dataset, start.as_ref())?;
    terminal::warn(dataset.take_notices());
    let (graph, inspection) = (instance.graph(), fcd_cli::inspect(&instance));
    let numbers = component_numbers(graph);
    let component_list = components(graph, &numbers);
    if let Some(path) = &args.plot {
        terminal::write_to(path, |out| out.write_all(dataset.components_svg(&numbers).as_bytes()))?;
    }
    let totals = graph.color_totals().iter().enumerate();
    let parameters = inspection.parameters().iter().map(|parameter| Parameter {
        name: parameter.name,
        value: parameter.value,
        precision: match parameter.precision {
            Precision::Exact => "exact",
            Precision::AtMost => "at most",
            Precision::AtLeast => "at least",
        },
    });
    let fits = inspection.fits().iter();
    let description = Description {
        format: 1,
        name: instance.name(),
        vertices: graph.vertex_count(),
        edges: graph.edge_count(),
        components: component_list.len(),
        total_size: graph.total_size(),
        colors: totals.map(|(c, &total)| Color { name: graph.color_name(c), total }).collect(),
        columns: dataset.columns().collect(),
        class: inspection.class(),
        parameters: parameters.collect(),
        algorithms: fits
            .map(|fit| Fit { name: fit.algorithm, fits: fit.fits, why: &fit.why })
            .collect(),
        component_list,
    };
    if args.json {
        terminal::print_json(&description)?;
    } else {
        terminal::print(overview(&description) + &islands(&description) + &methods(&description))?;
    }
    Ok(Exit::Success)
}

/// The component of each vertex, numbered from 0 with the largest first.
fn component_numbers(graph: &Graph) -> Vec<usize> {
    let (count, labels) = graph.components();
    let mut sizes = vec![0; count];
    labels.iter().for_each(|&label| sizes[label] += 1);
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by_key(|&label| Reverse(sizes[label]));
    let mut numbers = vec![0; count];
    order.into_iter().enumerate().for_each(|(number, label)| numbers[label] = number);
    labels.into_iter().map(|label| numbers[label]).collect()
}

fn components<'a>(graph: &'a Graph, numbers: &[usize]) -> Vec<Component<'a>> {
    let count = numbers.iter().max().map_or(0, |last| last + 1);
    let mut components = vec![Component::default(); count];
    for (v, &number) in numbers.iter().enumerate() {
        let component = &mut components[number];
        component.vertices += 1;
        component.size += graph.size(v);
        if component.vertices <= SAMPLE_IDS {
            component.sample_ids.push(graph.id(v));
        }
    }
    components
}

fn overview(description: &Description<'_>) -> String {
    let name = description.name.map_or(String::new(), |name| format!("{}: ", printable(name)));
    let heading = format!(
        "{name}{}, {}, {}\n\n",
        plural(description.vertices, "vertex"),
        plural(description.edges, "edge"),
        plural(description.components, "component")
    );
    let colors = description.colors.iter().map(|c| format!("{} ({})", c.name, grouped(c.total)));
    let mut rows = vec![
        ("class", description.class.into()),
        ("total size", grouped(description.total_size)),
        ("colours", if colors.len() > 0 { sample(colors, 12) } else { NO_COLORS.into() }),
    ];
    let parameters = description.parameters.iter().filter(|parameter| parameter.name != "colours");
    rows.extend(parameters.map(|parameter| {
        let value = grouped(parameter.value as u64);
        let bound = Some(parameter.precision).filter(|&precision| precision != "exact");
        (parameter.name, bound.map_or(value.clone(), |bound| format!("{bound} {value}")))
    }));
    let mut columns = description.columns.chunks(8).map(|names| names.join(", "));
    rows.extend(columns.next().map(|first| ("columns", first)));
    rows.extend(columns.map(|more| ("", more)));
    rows.retain(|(_, value)| !value.is_empty());
    let rows: Vec<_> = rows.into_iter().map(|(name, value)| vec![name.into(), value]).collect();
    heading + &terminal::table(&rows, &[0, 1])
}

fn islands(description: &Description<'_>) -> String {
    if description.components < 2 {
        return String::new();
    }
    let mut rows = vec![["component", "vertices", "size", "ids"].map(String::from).to_vec()];
    for (index, component) in description.component_list.iter().take(MOST_COMPONENTS).enumerate() {
        let more = if component.vertices > SAMPLE_IDS { ", ..." } else { "" };
        let ids = sample(&component.sample_ids, SAMPLE_IDS) + more;
        let numbers = [index as u64 + 1, component.vertices as u64, component.size].map(grouped);
        rows.push(numbers.into_iter().chain([ids]).collect());
    }
    let mut text = format!("\n{}", terminal::table(&rows, &[3]));
    if let Some(more @ 1..) = description.components.checked_sub(MOST_COMPONENTS) {
        text += &format!("... and {}; --json has them all\n", plural(more, "more component"));
    }
    text + "No district spans two components. Join them with --link A,B or --link-islands.\n"
}

fn methods(description: &Description<'_>) -> String {
    let mut rows = vec![["algorithm", "fits", "why"].map(String::from).to_vec()];
    for fit in &description.algorithms {
        rows.push(
            [fit.name, if fit.fits { "yes" } else { "no" }, fit.why].map(String::from).to_vec(),
        );
    }
    format!("\n{}", terminal::table(&rows, &[0, 1, 2]))
}
