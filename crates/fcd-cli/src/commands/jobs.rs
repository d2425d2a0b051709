//! The commands that run one job of `fcd-api` on one input.

use std::path::PathBuf;

use anyhow::{Result, bail};
use fcd_api::{Answer, Error, Group, Map, Output, Plan, Request, Spec};

use crate::flags::{Flags, Selection, is_for_solving};
use crate::outputs::{Outputs, PlanFiles, named};
use crate::{Exit, front, terminal};

/// One input file with the options of the command `S`.
#[derive(clap::Args)]
pub(super) struct Input<S: Selection> {
    /// An instance, a map or a graph in any supported format; - is standard input
    #[arg(value_name = "INPUT", required_unless_present = "config")]
    path: Option<PathBuf>,
    #[command(flatten)]
    flags: Flags<S>,
}

impl<S: Selection> Input<S> {
    pub(super) fn request(self) -> Result<Request> {
        let mut request = self.flags.request.with_config()?;
        if let Some(path) = self.path {
            request.set_input(path);
        }
        Ok(request)
    }

    /// For a command that takes up to `most` files after the input. If `config` names the input,
    /// the first file is one of those, unless it is that input or there would be too many.
    fn request_and(
        mut self,
        mut files: Vec<PathBuf>,
        most: usize,
    ) -> Result<(Request, Vec<PathBuf>)> {
        let configured = self.flags.request.with_config()?;
        let is_other = |path: &mut PathBuf| {
            configured.input().is_some_and(|input| !fcd_api::is_same_file(input, path))
        };
        if files.len() < most {
            files.splice(0..0, self.path.take_if(is_other));
        }
        Ok((self.request()?, files))
    }
}

fn run(
    name: &str,
    request: &Request,
    plans: &[Plan],
    outputs: &Outputs,
    job: impl FnOnce(&Map) -> Result<Answer, Error>,
) -> Result<Exit> {
    let map = front::open(request)?;
    map.check_outputs(name, plans, &outputs.files)?;
    outputs.deliver(&job(&map)?)
}

/// A file or, as `COL:`, a column of the input.
fn plan(path: PathBuf) -> Plan {
    match path.to_str().and_then(|name| name.strip_suffix(':')) {
        Some(column) if !path.exists() => Plan::Column(column.into()),
        _ => Plan::File(path),
    }
}

/// Find the best plan within the rules, with a proof of how close to the best it is
#[derive(clap::Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: Input<Solve>,
}

impl Selection for Solve {
    fn takes(spec: &Spec) -> bool {
        spec.group != Group::Plans
    }
}

impl Solve {
    pub(crate) fn run(self) -> Result<Exit> {
        run("solve", &self.input.request()?, &[], &self.files.outputs(), Map::solve)
    }
}

/// Improve or repair the plan in force, keeping its labels
#[derive(clap::Args)]
#[command(
    after_help = "Each of -k, the sizes, --max-splits and --max-cut-edges that is not given is taken from the plan."
)]
pub(crate) struct Improve {
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: Input<Improve>,
    /// A result file, or a table with id and district; COL: is a column of INPUT
    #[arg(value_name = "PLAN")]
    plan: Option<PathBuf>,
}

impl Selection for Improve {
    const HIDDEN: &[&str] = &["compact", "start", "start_column"];

    fn takes(_: &Spec) -> bool {
        true
    }
}

impl Improve {
    pub(crate) fn run(self) -> Result<Exit> {
        let (request, files) = self.input.request_and(Vec::from_iter(self.plan), 1)?;
        let plans: Vec<Plan> = files.into_iter().map(plan).collect();
        let job = |map: &Map| map.improve(plans.first().cloned());
        run("improve", &request, &plans, &self.files.outputs(), job)
    }
}

/// Judge a plan: its measures, and every rule that it breaks; several are set side by side
#[derive(clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    files: PlanFiles,
    #[command(flatten)]
    input: Input<Check>,
    /// A result file, or a table with id and district; COL: is a column of INPUT
    #[arg(value_name = "PLAN")]
    plans: Vec<PathBuf>,
}

impl Selection for Check {
    fn takes(_: &Spec) -> bool {
        true
    }

    fn shows(spec: &Spec) -> bool {
        !is_for_solving(spec) || ["certify", "time_limit", "memory_limit"].contains(&spec.name)
    }
}

impl Check {
    pub(crate) fn run(self) -> Result<Exit> {
        let (request, files) = self.input.request_and(self.plans, usize::MAX)?;
        let plans: Vec<Plan> = files.into_iter().map(plan).collect();
        run("check", &request, &plans, &self.files.outputs(), |map| map.check(plans.clone()))
    }
}

/// Show what each step of the objective costs in splits and shape, or in people moved
#[derive(clap::Args)]
#[command(
    after_help = "With a start plan and an --objective, each step is priced in the size moved."
)]
pub(crate) struct Frontier {
    #[command(flatten)]
    files: SeveralPlans,
    #[command(flatten)]
    input: Input<Frontier>,
}

impl Selection for Frontier {
    const HIDDEN: &[&str] = &["compact", "palette"];

    fn takes(spec: &Spec) -> bool {
        Solve::takes(spec)
    }
}

impl Frontier {
    pub(crate) fn run(self) -> Result<Exit> {
        self.files.run("frontier", &self.input.request()?, Map::frontier)
    }
}

/// Find the fewest and the most districts that each colour can win, with a plan and a proof at each end
#[derive(clap::Args)]
pub(crate) struct Range {
    #[command(flatten)]
    files: SeveralPlans,
    #[command(flatten)]
    input: Input<Range>,
}

impl Selection for Range {
    const HIDDEN: &[&str] = &["objective"];

    fn takes(spec: &Spec) -> bool {
        Solve::takes(spec)
    }
}

impl Range {
    pub(crate) fn run(self) -> Result<Exit> {
        self.files.run("range", &self.input.request()?, Map::range)
    }
}

/// The outputs of a job that finds several plans.
#[derive(clap::Args)]
struct SeveralPlans {
    /// Print the plans as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the same object to a file (.json, .msgpack)
    #[arg(short, long, value_name = "FILE", value_parser = named(Output::record))]
    output: Option<Output>,
    /// Write each plan into this folder, as plan-1.csv, plan-2.csv and so on
    #[arg(long, value_name = "FOLDER")]
    plans: Option<PathBuf>,
    /// Draw the chart (.svg), or that with maps of its plans (.html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = named(Output::plot))]
    plot: Vec<Output>,
}

impl SeveralPlans {
    fn run(
        self,
        name: &str,
        request: &Request,
        job: fn(&Map) -> Result<Answer, Error>,
    ) -> Result<Exit> {
        let outputs = Outputs::new(self.json, self.plot.into_iter().chain(self.output));
        let map = front::open(request)?;
        map.check_outputs(name, &[], &outputs.files)?;
        if let Some(folder) = &self.plans {
            map.prepare_folder(folder)?;
        }
        let answer = job(&map)?;
        let saved = self.plans.as_ref().map(|folder| answer.save_plans(folder));
        let exit = outputs.deliver(&answer)?;
        if saved.transpose()?.is_none() && exit == Exit::Success && !outputs.json {
            terminal::print(format_args!(
                "--plans FOLDER saves each plan, and --plot {name}.html draws them.\n"
            ))?;
        }
        Ok(exit)
    }
}

/// Describe the input: its size, columns, components, and the algorithms that fit
#[derive(clap::Args)]
pub(crate) struct Inspect {
    /// Print the description as one JSON object
    #[arg(long)]
    json: bool,
    /// Draw where the components lie (.svg)
    #[arg(long, value_name = "FILE", value_parser = named(Output::plot))]
    plot: Option<Output>,
    #[command(flatten)]
    input: Input<Inspect>,
}

impl Selection for Inspect {
    fn takes(spec: &Spec) -> bool {
        Solve::takes(spec)
    }

    fn shows(spec: &Spec) -> bool {
        !is_for_solving(spec) && spec.group != Group::Pictures
    }
}

impl Inspect {
    pub(crate) fn run(self) -> Result<Exit> {
        let outputs = Outputs::new(self.json, self.plot);
        run("inspect", &self.input.request()?, &[], &outputs, Map::inspect)
    }
}

/// Turn any input, with its columns and rules, into an instance file
#[derive(clap::Args)]
#[command(override_usage = "fcd-cli convert [OPTIONS] <INPUT> <OUTPUT>")]
pub(crate) struct Convert {
    #[command(flatten)]
    input: Input<Inspect>,
    /// A .json or .msgpack file; - is JSON on standard output
    #[arg(value_name = "OUTPUT", required_unless_present = "config")]
    output: Option<PathBuf>,
}

impl Convert {
    pub(crate) fn run(self) -> Result<Exit> {
        let (request, files) = self.input.request_and(Vec::from_iter(self.output), 1)?;
        let Some(path) = files.first() else { bail!("name the file to write") };
        let output = Output::instance(path).or_else(|why| bail!("{}: {why}", path.display()))?;
        run("convert", &request, &[], &Outputs::new(false, [output]), Map::convert)
    }
}

/// Count the valid plans exactly, with districts unlabelled
#[derive(clap::Args)]
#[command(after_help = "Without a margin, any margin will do, and the input needs no colours.")]
pub(crate) struct Count {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input<Count>,
}

impl Selection for Count {
    const HIDDEN: &[&str] =
        &["compact", "shape", "certify", "algorithm", "title", "palette", "show_points", "force"];

    fn takes(spec: &Spec) -> bool {
        Solve::takes(spec)
    }
}

impl Count {
    pub(crate) fn run(self) -> Result<Exit> {
        run("count", &self.input.request()?, &[], &Outputs::new(self.json, []), Map::count)
    }
}
