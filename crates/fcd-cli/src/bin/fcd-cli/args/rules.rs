//! The rules that a plan must keep, which override the file's.

use anyhow::{Context, Result, bail};
use fcd_core::{Draft, Instance};
use fcd_io::Tolerance;

#[derive(clap::Args, serde::Serialize)]
#[command(next_help_heading = "Rules (these override the file)")]
pub(crate) struct RuleArgs {
    /// The number of districts
    #[arg(short = 'k', long = "districts", value_name = "K", value_parser = districts)]
    #[arg(allow_negative_numbers = true)]
    k: Option<usize>,
    /// The largest margin allowed; none finds the smallest possible [default: none]
    #[arg(long, value_name = "N", value_parser = limit, allow_negative_numbers = true)]
    max_margin: Option<Limit>,
    /// Keep sizes this close to an equal share, as 0.01 or 1%
    #[arg(long, value_name = "T", conflicts_with_all = ["min_size", "max_size"])]
    #[arg(allow_hyphen_values = true)]
    #[serde(serialize_with = "as_text")]
    tolerance: Option<Tolerance>,
    /// The smallest size of a district [default: 1]
    #[arg(long, value_name = "N", value_parser = whole, allow_negative_numbers = true)]
    min_size: Option<u64>,
    /// The largest size of a district [default: none]
    #[arg(long, value_name = "N", value_parser = limit, allow_negative_numbers = true)]
    max_size: Option<Limit>,
}

#[derive(Clone, Copy, serde::Serialize)]
struct Limit {
    most: Option<u64>,
}

fn as_text<S: serde::Serializer>(tolerance: &Option<Tolerance>, out: S) -> Result<S::Ok, S::Error> {
    serde::Serialize::serialize(&tolerance.map(|tolerance| tolerance.to_string()), out)
}

/// Takes numbers as the summary prints them, with commas between thousands.
fn whole(text: &str) -> Result<u64> {
    let number = text.replace(',', "").parse().ok();
    let plain = number.filter(|&number| !text.contains(',') || fcd_io::grouped(number) == text);
    plain.context("expected a whole number, 0 or more")
}

fn limit(text: &str) -> Result<Limit> {
    Ok(Limit { most: if text == "none" { None } else { Some(whole(text)?) } })
}

fn districts(text: &str) -> Result<usize> {
    let k = whole(text).ok().filter(|&k| k > 0).context("expected a whole number, 1 or more")?;
    Ok(k.try_into()?)
}

const NO_K: &str = "give the number of districts with -k";

impl RuleArgs {
    /// The file's rules with the flags applied. `fallback_k` serves if neither gives a k.
    pub(crate) fn apply(&self, file: &Draft, fallback_k: Option<usize>) -> Result<Draft> {
        let mut draft = file.clone();
        draft.k = self.k.or(file.k).or(fallback_k);
        draft.max_margin = self.max_margin.map_or(file.max_margin, |limit| limit.most);
        draft.min_size = self.min_size.or(file.min_size);
        draft.max_size = self.max_size.map_or(file.max_size, |limit| limit.most);
        if let Some(tolerance) = self.tolerance {
            let (min, max) = tolerance.size_range(draft.graph.total_size(), draft.k.context(NO_K)?);
            (draft.min_size, draft.max_size) = (Some(min), Some(max));
        } else if let Some((min, max)) = draft.min_size.zip(draft.max_size)
            && min > max
        {
            bail!("the smallest size, {min}, is above the largest, {max}");
        }
        Ok(draft)
    }

    pub(crate) fn instance(&self, file: &Draft, fallback_k: Option<usize>) -> Result<Instance> {
        self.apply(file, fallback_k)?.to_instance().context(NO_K)
    }
}
