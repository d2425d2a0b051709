//! `reduce`: the hardness gadgets, and solutions carried both ways.

mod sources;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use fcd_api::Front;
use fcd_core::words::{grouped, printable};
use fcd_io::FileKind;
use fcd_io::{Encoding, Reader};
use fcd_reductions::{Error, Form, MAX_VERTICES, Reduction};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::flags::{Flags, Selection};
use crate::front::Terminal;
use crate::{Exit, terminal};

/// Turn an instance of a hard problem into a districting instance with the same answer
#[derive(clap::Args)]
#[command(subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
#[command(disable_help_subcommand = true)]
pub(crate) struct Args {
    #[command(subcommand)]
    problem: Problem,
    #[command(flatten)]
    action: Action,
}

const TILING_FILE: &str =
    r#"{"cells": [[[[x, y], ...], ...], ...]}, where cells[i][j] lists a cell's tiles"#;

#[derive(clap::Subcommand)]
enum Problem {
    /// Not-All-Equal 3-SAT (Theorem 4)
    Nae3sat {
        /// A formula in DIMACS CNF, with three distinct literals a clause; - is standard input
        #[arg(value_name = "F.cnf")]
        path: PathBuf,
        #[command(flatten)]
        limits: Flags<Args>,
    },
    /// Grid Tiling (Theorem 2)
    GridTiling {
        #[arg(value_name = "F.json", help = TILING_FILE)]
        path: PathBuf,
        #[command(flatten)]
        limits: Flags<Args>,
    },
    /// Splitting a graph into two connected halves (Proposition 1)
    BalancedPartition {
        /// A graph, in PACE or any other supported format; - is standard input
        #[arg(value_name = "F.gr")]
        path: PathBuf,
        /// Two vertices that must be in different halves, as the file names them
        #[arg(long, value_name = "U,V", value_parser = sources::anchors)]
        anchors: Option<[String; 2]>,
        #[command(flatten)]
        limits: Flags<Args>,
    },
}

#[derive(clap::Args)]
struct Action {
    /// Fold the gadget's leaves into weights, which keeps its plans and makes it far smaller
    #[arg(long, global = true)]
    contracted: bool,
    /// Print the solution of the source that this plan for the gadget stands for
    #[arg(long, value_name = "RESULT", global = true)]
    decode: Option<PathBuf>,
    /// Solve the source by plain search, within the limits; print its solution and that one's plan
    #[arg(long, global = true, conflicts_with = "decode")]
    solve: bool,
    /// A .json or .msgpack file; - is JSON on standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", global = true)]
    output: PathBuf,
    /// Replace even a file that fcd could not have written
    #[arg(long, global = true)]
    force: bool,
}

/// What is known about the source.
#[derive(Default, Serialize)]
struct Answer {
    format: u32,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    solution: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assignment: Option<Vec<usize>>,
}

impl Answer {
    fn new(status: &'static str) -> Answer {
        Answer { format: fcd_core::FORMAT, status, ..Answer::default() }
    }
}

/// The part of a result file that decoding needs.
#[derive(Deserialize)]
struct Outline {
    status: Option<String>,
    assignment: Option<Vec<usize>>,
}

impl Selection for Args {
    fn takes(spec: &fcd_api::Spec) -> bool {
        spec.group == fcd_api::Group::Limits
    }
}

pub(crate) fn run(Args { problem, action }: Args) -> Result<Exit> {
    match &problem {
        Problem::Nae3sat { path, limits } => {
            action.run(path, &sources::formula(path)?, limits, |values| sources::literals(values))
        }
        Problem::GridTiling { path, limits } => {
            action.run(path, &sources::tiling(path)?, limits, |tiles| serde_json::json!(tiles))
        }
        Problem::BalancedPartition { path, anchors, limits } => {
            let source = sources::partition(path, anchors.as_ref())?;
            action.run(path, &source, limits, |sides| sources::halves(source.graph(), sides))
        }
    }
}

impl Action {
    fn run<R: Reduction>(
        &self,
        path: &Path,
        source: &R,
        limits: &Flags<Args>,
        show: impl Fn(&R::Solution) -> Value,
    ) -> Result<Exit> {
        terminal::encoding_of(&self.output)?;
        fcd_api::check_destination(&self.output, self.decode.as_deref().into_iter().chain([path]))?;
        let kind =
            if self.solve || self.decode.is_some() { FileKind::Result } else { FileKind::Instance };
        fcd_api::check_replacement(&self.output, kind, self.force)?;
        let form = if self.contracted { Form::Contracted } else { Form::Unit };
        let explain = |error| explain(error, path);
        let solved = |solution: &R::Solution| Answer {
            solution: Some(show(solution)),
            ..Answer::new("feasible")
        };

        if let Some(result) = &self.decode {
            let refuse = |why: &dyn std::fmt::Display, exit| {
                terminal::note(printable(&format!("{}: {why}", result.display())));
                Ok(exit)
            };
            let outline = read_result(result, || source.gadget(form).map_err(explain))?;
            let assignment = match (outline.assignment, outline.status.as_deref()) {
                (Some(assignment), _) => assignment,
                (None, Some(status @ ("infeasible" | "unknown"))) => {
                    let exit = if status == "unknown" { Exit::Unknown } else { Exit::No };
                    return refuse(&format!("there is no plan to decode: it says {status}"), exit);
                }
                _ => return Err(anyhow!("{}: there is no `assignment`", result.display())),
            };
            match source.decode(&assignment) {
                Ok(solution) => terminal::save(&self.output, &solved(&solution))?,
                Err(error @ Error::NotAPlan { .. }) => return refuse(&error, Exit::No),
                Err(error) => return Err(explain(error)),
            }
        } else if self.solve {
            let front = Terminal::default();
            let solution = source.solve(&front.solving(limits.request.budget()?.with_threads(1)));
            front.done();
            let (answer, exit) = match &solution {
                Ok(Some(solution)) => {
                    let assignment = Some(source.encode(solution, form).map_err(explain)?);
                    (Answer { assignment, ..solved(solution) }, Exit::Success)
                }
                Ok(None) => {
                    let reason = Some("the search went through every possibility".into());
                    (Answer { reason, ..Answer::new("infeasible") }, Exit::No)
                }
                Err(stop) => (
                    Answer { reason: Some(stop.to_string()), ..Answer::new("unknown") },
                    Exit::Unknown,
                ),
            };
            terminal::save(&self.output, &answer)?;
            return Ok(exit);
        } else {
            terminal::save(&self.output, &source.gadget(form).map_err(explain)?)?;
        }
        Ok(Exit::Success)
    }
}

fn explain(error: Error, source: &Path) -> anyhow::Error {
    let explained = match error {
        Error::UnitFormTooLarge { vertices, .. } => anyhow!(
            "the gadget would have {} vertices, above the limit of {}; --contracted folds its leaves into weights",
            grouped(vertices),
            grouped(MAX_VERTICES as u64)
        ),
        other => other.into(),
    };
    explained.context(fcd_api::file_label(source))
}

/// A result says by its length which form it is for. A CSV names vertices, so it needs the gadget.
fn read_result(
    path: &Path,
    gadget: impl FnOnce() -> Result<fcd_core::Instance>,
) -> Result<Outline> {
    let outline = match Encoding::of(path) {
        _ if terminal::has_extension(path, "csv") => {
            let mut bytes = Vec::new();
            Encoding::MessagePack.write(&gadget()?, &mut bytes)?;
            let mut dataset = Reader::default().read_from("gadget.msgpack", &bytes)?;
            let assignment = Some(dataset.read_plan(path, None)?.districts().to_vec());
            terminal::warn(dataset.take_notices());
            Ok(Outline { status: None, assignment })
        }
        Some(Encoding::MessagePack) => {
            let bytes = std::fs::read(path).with_context(|| path.display().to_string())?;
            rmp_serde::from_slice(&bytes).map_err(anyhow::Error::from)
        }
        _ => serde_json::from_str(&fcd_api::read_text(path)?).map_err(anyhow::Error::from),
    };
    outline.with_context(|| format!("{}: expected a result of `solve`", fcd_api::file_label(path)))
}
