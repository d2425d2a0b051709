//! What a job gives: its result with its warnings, as text and as files.

mod draw;
mod save;
mod summary;
pub(crate) mod text;

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use fcd_core::{Draft, Instance};
use fcd_io::{Assignment, FrontierRecord, Judged, RangeRecord, Record, Verdict};
use serde::{Deserialize, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::input::Input;
use crate::jobs::certify::Certified;
use crate::jobs::count::Counted;
use crate::jobs::inspect::Description;
use crate::jobs::sample::Sampled;
use crate::{Map, Plan, VERSION};

/// The result of a job. Its serde form is what the command line prints with `--json`.
pub struct Answer {
    input: Arc<Input>,
    kept: Kept,
    /// The plan, if there is one plan.
    judged: OnceLock<Option<Judged>>,
}

/// All of an answer but its input.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Kept {
    body: Body,
    warnings: Vec<String>,
    command: String,
    /// Of the plans that the job read.
    plan_files: Vec<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Body {
    Run(Instance, Box<Record>),
    Checked(Box<Checked>),
    Compared(Vec<Checked>),
    Certified(Box<Certified>),
    Frontier(Instance, Box<FrontierRecord>),
    Range(Instance, Box<RangeRecord>),
    Sampled(Box<Sampled>),
    Inspected(Box<Description>),
    Counted(Counted),
    Converted(Box<Draft>),
}

/// A plan that was judged, under the rules that it was judged by.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Checked {
    instance: Instance,
    /// Each vertex's district, which a verdict does not hold.
    labels: Vec<Option<String>>,
    pub(crate) verdict: Verdict,
}

/// How a job ended, in the terms of an exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A plan, a valid plan, or plain success.
    Yes,
    /// Proved infeasible, or an invalid plan.
    No,
    /// A limit came before a plan or a proof, or a sample has not mixed.
    Unknown,
}

impl Checked {
    pub(crate) fn new(instance: Instance, plan: &Assignment, verdict: Verdict) -> Checked {
        Checked { instance, labels: plan.by_vertex(), verdict }
    }

    fn plan(&self) -> Assignment {
        Assignment::from_labels(self.labels.iter().cloned()).under(&self.instance)
    }
}

impl Answer {
    pub(crate) fn new(
        input: Arc<Input>,
        job: &str,
        plans: &[Plan],
        mut body: Body,
        warnings: Vec<String>,
        judged: Option<Judged>,
    ) -> Answer {
        let stamp = (Some(VERSION.to_owned()), Some(warnings.clone()));
        match &mut body {
            Body::Run(_, it) => (it.version, it.warnings) = stamp,
            Body::Checked(it) => (it.verdict.version, it.verdict.warnings) = stamp,
            Body::Frontier(_, it) => (it.version, it.warnings) = stamp,
            Body::Range(_, it) => (it.version, it.warnings) = stamp,
            Body::Sampled(it) => (it.record.version, it.record.warnings) = stamp,
            Body::Inspected(it) => (it.version, it.warnings) = stamp,
            Body::Certified(it) => (it.version, it.warnings) = stamp,
            Body::Counted(it) => (it.version, it.warnings) = stamp,
            Body::Compared(_) | Body::Converted(_) => {}
        }
        let command = input.command(job, plans);
        let read = plans.iter().chain(&input.start).filter_map(Plan::path);
        let plan_files = read.map(PathBuf::from).collect();
        let judged = judged.map_or_else(OnceLock::new, |judged| Some(judged).into());
        Answer { input, kept: Kept { body, warnings, command, plan_files }, judged }
    }

    /// Of a search: `optimal`, `feasible`, `infeasible` or `unknown`. Of `check`: `valid` or
    /// `invalid`, and with `certify`: `certified`, `invalid` or `unknown`. Of `count`: `counted` or `unknown`. Of `sample`: `sampled`, `infeasible` or
    /// `unknown`. Otherwise `done`.
    pub fn status(&self) -> &str {
        let validity = |valid: bool| if valid { "valid" } else { "invalid" };
        match &self.kept.body {
            Body::Run(_, record) => &record.status,
            Body::Frontier(_, record) => &record.status,
            Body::Range(_, record) => &record.status,
            Body::Checked(checked) => validity(checked.verdict.valid),
            Body::Compared(all) => validity(all.iter().all(|checked| checked.verdict.valid)),
            Body::Sampled(sampled) => &sampled.record.status,
            Body::Certified(certified) => certified.status(),
            Body::Counted(counted) => &counted.status,
            Body::Inspected(_) | Body::Converted(_) => "done",
        }
    }

    /// The plan that was found or judged, if there is one plan.
    pub fn plan(&self) -> Option<Assignment> {
        Some(self.judged()?.plan.clone())
    }

    /// A job passes on the view that it has made. That of a part or a restored answer is made here.
    fn judged(&self) -> Option<&Judged> {
        let judge = || {
            let (instance, plan) = match &self.kept.body {
                Body::Run(instance, record) => {
                    (instance, Assignment::named(instance, &checked_plan(instance, record)?))
                }
                Body::Checked(checked) => (&checked.instance, checked.plan()),
                _ => return None,
            };
            Some(Judged::new(instance, plan, Some(&self.input.dataset)))
        };
        self.judged.get_or_init(judge).as_ref()
    }

    /// The result of `solve` or `improve`, with its measures and its bound.
    pub fn record(&self) -> Option<&Record> {
        match &self.kept.body {
            Body::Run(_, record) => Some(record),
            _ => None,
        }
    }

    /// Whatever was rounded, guessed, linked or left out on the way. Show them to the user.
    pub fn warnings(&self) -> &[String] {
        &self.kept.warnings
    }

    /// An answer for each plan of a frontier, or of several that were checked. Of a range: for each
    /// colour, the fewest wins and then the most.
    pub fn parts(&self) -> Vec<Answer> {
        let bodies = match &self.kept.body {
            Body::Frontier(instance, record) => {
                let run = |plan: &Record| Body::Run(instance.clone(), Box::new(plan.clone()));
                record.plans.iter().map(run).collect()
            }
            Body::Range(instance, record) => {
                let ends = record.ends();
                ends.map(|end| Body::Run(instance.clone(), Box::new(end.clone()))).collect()
            }
            Body::Compared(all) => {
                all.iter().map(|it| Body::Checked(Box::new(it.clone()))).collect()
            }
            _ => Vec::new(),
        };
        let Kept { warnings, command, plan_files, .. } = &self.kept;
        let part = |body| Answer {
            input: self.input.clone(),
            judged: OnceLock::new(),
            kept: Kept {
                body,
                warnings: warnings.clone(),
                command: command.clone(),
                plan_files: plan_files.clone(),
            },
        };
        bodies.into_iter().map(part).collect()
    }

    /// What the proof rests on, if the request has `certify`.
    fn certification(&self) -> Option<String> {
        let sentence =
            self.kept.body.certification().filter(|_| self.input.options.method.certify)?;
        Some(self.input.front.spelling().message(&sentence))
    }

    /// How the job ended, as an exit status tells it.
    pub fn outcome(&self) -> Outcome {
        let has_not_mixed = matches!(&self.kept.body, Body::Sampled(it) if !it.record.mixed);
        match self.status() {
            "sampled" if has_not_mixed => Outcome::Unknown,
            "infeasible" | "invalid" => Outcome::No,
            "unknown" => Outcome::Unknown,
            _ => Outcome::Yes,
        }
    }

    /// For [`Map::restore`], in this version only.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        rmp_serde::to_vec_named(&self.kept).map_err(Error::new)
    }
}

impl Map {
    /// An answer that was given on the same input.
    pub fn restore(&self, bytes: &[u8]) -> Result<Answer> {
        let kept = rmp_serde::from_slice(bytes).map_err(Error::new)?;
        Ok(Answer { input: self.input.clone().into(), kept, judged: OnceLock::new() })
    }
}

fn checked_plan(instance: &Instance, record: &Record) -> Option<fcd_core::Plan> {
    fcd_core::Plan::new(instance, record.assignment.clone()?).ok()
}

#[derive(Serialize)]
struct Comparison<'a> {
    format: u32,
    name: Option<&'a str>,
    valid: bool,
    version: &'a str,
    warnings: &'a [String],
    plans: Vec<&'a Verdict>,
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match &self.kept.body {
            Body::Run(_, record) => record.serialize(out),
            Body::Checked(checked) => checked.verdict.serialize(out),
            Body::Compared(all) => Comparison {
                format: all[0].verdict.format,
                name: all[0].instance.name(),
                valid: self.outcome() == Outcome::Yes,
                version: VERSION,
                warnings: self.warnings(),
                plans: all.iter().map(|checked| &checked.verdict).collect(),
            }
            .serialize(out),
            Body::Frontier(_, record) => record.serialize(out),
            Body::Range(_, record) => record.serialize(out),
            Body::Sampled(sampled) => sampled.record.serialize(out),
            Body::Inspected(description) => description.serialize(out),
            Body::Certified(certified) => certified.serialize(out),
            Body::Counted(counted) => counted.serialize(out),
            Body::Converted(draft) => draft.serialize(out),
        }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Answer").field("status", &self.status()).finish_non_exhaustive()
    }
}
