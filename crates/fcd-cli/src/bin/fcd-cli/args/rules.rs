//! The objective and the rules that a plan must keep, which override the file's.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fcd_core::{Draft, Instance, Objective, Percent};
use fcd_io::{
    Assignment, Dataset, Job, Limit, MajorityRule, MarginLimit, MovedLimit, RuleOptions, Tolerance,
    parse_whole,
};
use serde::{Serialize, Serializer};

/// The paper's rules. The serde form is part of a batch's fingerprint, so it must not change.
#[derive(clap::Args, Serialize)]
#[command(next_help_heading = "Rules (these override the file; none lifts a maximum or a quota)")]
pub(crate) struct BasicRuleArgs {
    /// The number of districts
    #[arg(short = 'k', long = "districts", value_name = "K", value_parser = districts)]
    #[arg(allow_negative_numbers = true)]
    k: Option<usize>,
    /// Keep sizes this close to an equal share, as 0.01 or 1%
    #[arg(long, value_name = "T", conflicts_with_all = ["min_size", "max_size"])]
    #[arg(allow_hyphen_values = true)]
    #[serde(serialize_with = "as_text")]
    tolerance: Option<Tolerance>,
    /// The smallest size of a district [default: 1]
    #[arg(long, value_name = "N", value_parser = parse_whole, allow_negative_numbers = true)]
    min_size: Option<u64>,
    /// The largest size of a district
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_most")]
    max_size: Option<Limit<u64>>,
    /// The largest margin, in counts or as 10%; without --objective, any plan within it will do
    #[arg(long, value_name = "N|P%", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_margins")]
    max_margin: Vec<Limit<MarginLimit>>,
}

#[derive(clap::Args, Serialize)]
pub(crate) struct RuleArgs {
    #[command(flatten)]
    #[serde(flatten)]
    basic: BasicRuleArgs,
    /// The fewest close districts
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_text")]
    min_close: Option<Limit<usize>>,
    /// The column of counties or other regions; COL:5 takes its first five characters
    #[arg(long, value_name = "COL")]
    region: Option<String>,
    /// The most splits: a region that touches three districts counts as two
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_text")]
    max_splits: Option<Limit<usize>>,
    /// The most edges between districts
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_text")]
    max_cut_edges: Option<Limit<usize>>,
    /// At least N districts in which column GROUP is half of column TOTAL, or P%; may be repeated
    #[arg(long, value_name = "N:GROUP/TOTAL[:P%]")]
    #[serde(serialize_with = "as_texts")]
    majority: Vec<Limit<MajorityRule>>,

    /// What to seek: the smallest margin, the smallest share (margin in percent), the most close
    /// districts, or the least size moved [default: margin]
    #[arg(long, value_name = "margin|share|close|moved", help_heading = OBJECTIVE)]
    #[serde(serialize_with = "as_text")]
    objective: Option<Limit<Objective>>,
    /// The largest margin of a close district [default: 10%, which is 45 to 55]
    #[arg(long, value_name = "P%", help_heading = OBJECTIVE)]
    close_within: Option<Percent>,

    /// Start from this plan, keep its labels, and count moves from it: a result file or a table
    #[arg(long, value_name = "PLAN", help_heading = IN_FORCE)]
    #[serde(skip)]
    start: Option<PathBuf>,
    /// Take that plan from this column of the input, or of the --start file
    #[arg(long, value_name = "COL", help_heading = IN_FORCE)]
    start_column: Option<String>,
    /// The most size that may change district, or as 5% of the total
    #[arg(long, value_name = "N|P%", allow_negative_numbers = true, help_heading = IN_FORCE)]
    #[serde(serialize_with = "as_text")]
    max_moved: Option<Limit<MovedLimit>>,
    /// Leave this district of the start plan as it is; may be repeated
    #[arg(long, value_name = "LABEL", help_heading = IN_FORCE)]
    lock: Vec<String>,
    /// A table id,district: each unit in it goes to one of its listed districts
    #[arg(long, value_name = "FILE", help_heading = IN_FORCE)]
    #[serde(serialize_with = "as_presence")]
    allowed: Option<PathBuf>,
    /// A table of districts with their own min_size and max_size, or seats
    #[arg(long, value_name = "FILE", help_heading = IN_FORCE)]
    #[serde(serialize_with = "as_presence")]
    district_rules: Option<PathBuf>,
}

const OBJECTIVE: &str = "Objective";
const IN_FORCE: &str = "The plan in force, and named districts";

#[derive(Serialize)]
struct Most {
    most: Option<u64>,
}

fn as_text<S: Serializer>(value: &Option<impl Display>, out: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(out)
}

fn as_texts<S: Serializer>(values: &[impl Display], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(values.iter().map(ToString::to_string))
}

/// What a file holds is fingerprinted, and not where it lies.
fn as_presence<S: Serializer>(path: &Option<PathBuf>, out: S) -> Result<S::Ok, S::Error> {
    path.is_some().serialize(out)
}

fn as_most<S: Serializer>(limit: &Option<Limit<u64>>, out: S) -> Result<S::Ok, S::Error> {
    limit.map(|Limit(most)| Most { most }).serialize(out)
}

fn as_margins<S: Serializer>(limits: &[Limit<MarginLimit>], out: S) -> Result<S::Ok, S::Error> {
    match *limits {
        [Limit(None)] => Most { most: None }.serialize(out),
        [Limit(Some(MarginLimit::Count(most)))] => Most { most: Some(most) }.serialize(out),
        _ => as_texts(limits, out),
    }
}

fn districts(text: &str) -> Result<usize> {
    let k =
        parse_whole(text).ok().filter(|&k| k > 0).context("expected a whole number, 1 or more")?;
    Ok(k.try_into()?)
}

impl BasicRuleArgs {
    pub(crate) fn options(&self) -> RuleOptions {
        let BasicRuleArgs { k, tolerance, min_size, max_size, ref max_margin } = *self;
        RuleOptions {
            k,
            tolerance,
            min_size,
            max_size,
            max_margin: max_margin.clone(),
            ..RuleOptions::default()
        }
    }
}

impl RuleArgs {
    pub(crate) fn options(&self) -> RuleOptions {
        RuleOptions {
            objective: self.objective,
            close_within: self.close_within,
            min_close: self.min_close,
            region: self.region.clone(),
            max_splits: self.max_splits,
            max_cut_edges: self.max_cut_edges,
            majority: self.majority.clone(),
            max_moved: self.max_moved,
            lock: self.lock.clone(),
            allowed: self.allowed.clone(),
            district_rules: self.district_rules.clone(),
            ..self.basic.options()
        }
    }

    /// The tables of rules, which no output may replace.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        let files = self.allowed.iter().chain(&self.district_rules).map(PathBuf::as_path);
        files.filter(|path| path.as_os_str() != "none")
    }

    /// Whether results will have an objective, rules or measures beyond the first format's.
    pub(crate) fn go_beyond_the_paper(&self) -> bool {
        let has_start = self.start.is_some() || self.start_column.is_some();
        self.options().has_criteria() || self.region.is_some() || has_start
    }

    pub(crate) fn start_file(&self) -> Option<&Path> {
        self.start.as_deref()
    }

    pub(crate) fn start(&self, dataset: &mut Dataset) -> Result<Option<Assignment>, fcd_io::Error> {
        dataset.plan_from(self.start.as_deref(), self.start_column.as_deref())
    }

    /// The dataset under these rules, which need not give a k.
    pub(crate) fn draft(&self, dataset: &mut Dataset) -> Result<Draft, fcd_io::Error> {
        let start = self.start(dataset)?;
        self.options().draft(dataset, Job::Solve(start.as_ref()))
    }

    pub(crate) fn instance(&self, dataset: &mut Dataset) -> Result<Instance, fcd_io::Error> {
        let start = self.start(dataset)?;
        self.options().instance(dataset, Job::Solve(start.as_ref()))
    }
}
