//! Merges the rules that a user gives with those of the file. The command line and Python share it.

mod columns;
mod district_rules;
mod districts;
mod values;

use std::path::PathBuf;

use fcd_core::{Draft, Feature, Instance, Objective, Percent};

pub use self::values::{Limit, MajorityRule, MarginLimit, MovedLimit, parse_whole};
use crate::error::{Error, Result, fail};
use crate::{Assignment, Dataset, Tolerance};

const NO_K: &str = "give the number of districts with -k";
/// As a file or a column, it lifts the rule that the input has.
const NONE: &str = "none";

/// Each field is the flag of the same name. What is not given is left as the file has it.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the flags' help describes the fields")]
pub struct RuleOptions {
    pub k: Option<usize>,
    pub tolerance: Option<Tolerance>,
    pub min_size: Option<u64>,
    pub max_size: Option<Limit<u64>>,
    /// In counts, in percent, or one of each.
    pub max_margin: Vec<Limit<MarginLimit>>,
    pub objective: Option<Limit<Objective>>,
    pub close_within: Option<Percent>,
    pub min_close: Option<Limit<usize>>,
    pub region: Option<String>,
    pub max_splits: Option<Limit<usize>>,
    pub max_cut_edges: Option<Limit<usize>>,
    pub majority: Vec<Limit<MajorityRule>>,
    pub max_moved: Option<Limit<MovedLimit>>,
    pub lock: Vec<String>,
    pub allowed: Option<PathBuf>,
    pub district_rules: Option<PathBuf>,
}

/// What the rules are for, with the plans that come with that.
#[derive(Clone, Copy, Debug)]
pub enum Job<'a> {
    /// Finding plans, perhaps from a start plan with k districts.
    Solve(Option<&'a Assignment>),
    /// Improving a plan, which may have fewer districts than are wanted.
    Improve(&'a Assignment),
    /// Judging the first plan, perhaps against a start plan.
    Check(&'a Assignment, Option<&'a Assignment>),
}

impl RuleOptions {
    /// The file's draft with the options that need no columns or other files. `fallback_k` serves if
    /// neither gives a k.
    pub fn apply(&self, file: &Draft, fallback_k: Option<usize>) -> Result<Draft> {
        let mut draft = file.clone();
        draft.k = self.k.or(file.k).or(fallback_k);
        self.apply_limits(&mut draft)?;
        self.apply_sizes(&mut draft, None)?;
        Ok(draft)
    }

    /// The dataset's draft with all options. Warnings are left among its notices.
    pub fn draft(&self, dataset: &mut Dataset, job: Job<'_>) -> Result<Draft> {
        let mut draft = dataset.draft().clone();
        draft.k = self.k.or(draft.k);
        self.apply_limits(&mut draft)?;
        columns::apply(self, dataset, &mut draft)?;
        let seats = districts::apply(self, job, dataset, &mut draft)?;
        self.apply_sizes(&mut draft, seats)?;
        if self.gives_sizes() && has_own_sizes(dataset.draft()) && self.district_rules.is_none() {
            dataset.note("districts keep the sizes of their own that the file gives them, whatever the general ones; --district-rules replaces those, or lifts them with none".into());
        }
        if self.tolerance.is_some_and(Tolerance::is_whole) {
            dataset.note("a tolerance of 1 is 100%; for one percent write --tolerance 1%".into());
        }
        require_what_rules_read(dataset, &draft)?;
        Ok(draft)
    }

    /// The instance under all options. Without colours, it is one of sizes alone.
    pub fn instance(&self, dataset: &mut Dataset, job: Job<'_>) -> Result<Instance> {
        let mut draft = self.draft(dataset, job)?;
        if dataset.require_colors().is_err() && draft.criteria.objective.is_none() {
            if matches!(job, Job::Solve(None)) && dataset.reader.size.is_none() {
                dataset.require_colors()?;
            }
            if !matches!(job, Job::Check(..)) {
                dataset.note("no --counts or --color is given, so only sizes are balanced".into());
                // Every margin is 0, so none is sought.
                draft.max_margin = Some(0);
            }
        }
        RuleOptions::finish(&draft)
    }

    /// An instance that can be described. Where no k is given it has 2 districts.
    pub fn for_inspection(
        &self,
        dataset: &mut Dataset,
        start: Option<&Assignment>,
    ) -> Result<Instance> {
        let is_open = self.k.or(dataset.draft().k).is_none() && start.is_none();
        let named = self.district_rules.is_some() || self.allowed.is_some();
        let options =
            RuleOptions { k: if is_open && !named { Some(2) } else { self.k }, ..self.clone() };
        RuleOptions::finish(&options.draft(dataset, Job::Solve(start))?)
    }

    /// Whether the options give an objective, or a rule beyond the paper's.
    pub fn has_criteria(&self) -> bool {
        let in_percent =
            self.max_margin.iter().any(|limit| matches!(limit.0, Some(MarginLimit::Share(_))));
        let counts = [self.min_close, self.max_splits, self.max_cut_edges];
        let tables = [&self.allowed, &self.district_rules];
        in_percent
            || self.objective.is_some()
            || self.max_moved.is_some()
            || counts.iter().any(Option::is_some)
            || tables.iter().any(|table| table.is_some())
            || !self.majority.is_empty()
            || !self.lock.is_empty()
    }

    /// The instance of a draft that has all its rules.
    pub fn finish(draft: &Draft) -> Result<Instance> {
        draft.k.ok_or_else(|| Error::new(NO_K))?;
        Instance::try_from(draft).map_err(Error::new)
    }

    /// Whether the sizes, the splits and the cut edges are each left for `improve` to take from its
    /// plan, as neither the options nor the file speak of them.
    pub fn left_open(&self, file: &Draft) -> [bool; 3] {
        let sizes = [
            self.gives_sizes(),
            self.district_rules.as_ref().is_some_and(|path| path.as_os_str() != NONE),
            file.min_size.is_some() || file.max_size.is_some() || has_own_sizes(file),
        ];
        [
            !sizes.contains(&true),
            self.max_splits.is_none() && file.criteria.max_splits.is_none(),
            self.max_cut_edges.is_none() && file.criteria.max_cut_edges.is_none(),
        ]
    }

    fn gives_sizes(&self) -> bool {
        self.tolerance.is_some() || self.min_size.is_some() || self.max_size.is_some()
    }

    fn apply_limits(&self, draft: &mut Draft) -> Result<()> {
        fn set<T: Copy>(rule: &mut Option<T>, option: Option<Limit<T>>) {
            *rule = option.map_or(*rule, |Limit(given)| given);
        }
        let (criteria, total) = (&mut draft.criteria, draft.graph.total_size());
        if self.max_margin.contains(&Limit(None)) {
            (draft.max_margin, criteria.max_margin_percent) = (None, None);
        }
        let (mut in_counts, mut in_percent) = (None, None);
        for limit in self.max_margin.iter().filter_map(|limit| limit.0) {
            let repeated = match limit {
                MarginLimit::Count(count) => in_counts.replace(count).is_some(),
                MarginLimit::Share(share) => in_percent.replace(share).is_some(),
            };
            if repeated {
                fail!("--max-margin may be given once in counts and once in percent");
            }
        }
        draft.max_margin = in_counts.or(draft.max_margin);
        criteria.max_margin_percent = in_percent.or(criteria.max_margin_percent);
        criteria.close_within = self.close_within.unwrap_or(criteria.close_within);
        set(&mut criteria.objective, self.objective);
        set(&mut criteria.min_close, self.min_close);
        set(&mut criteria.max_splits, self.max_splits);
        set(&mut criteria.max_cut_edges, self.max_cut_edges);
        let max_moved =
            self.max_moved.map(|Limit(limit)| Limit(limit.map(|limit| limit.of(total))));
        set(&mut criteria.max_moved, max_moved);
        Ok(())
    }

    /// A tolerance is around the size of one seat, of which there are `seats` or else k.
    fn apply_sizes(&self, draft: &mut Draft, seats: Option<usize>) -> Result<()> {
        draft.min_size = self.min_size.or(draft.min_size);
        draft.max_size = self.max_size.map_or(draft.max_size, |Limit(most)| most);
        if let Some(tolerance) = self.tolerance {
            if self.min_size.is_some() || self.max_size.is_some() {
                fail!("--tolerance cannot be used with --min-size or --max-size");
            }
            let seats = seats.or(draft.k).ok_or_else(|| Error::new(NO_K))?;
            let (min, max) = tolerance.size_range(draft.graph.total_size(), seats);
            (draft.min_size, draft.max_size) = (Some(min), Some(max));
        } else if let Some((min, max)) = draft.min_size.zip(draft.max_size)
            && min > max
        {
            fail!("the smallest size, {min}, is above the largest, {max}");
        }
        Ok(())
    }
}

fn has_own_sizes(draft: &Draft) -> bool {
    draft.criteria.features().any(|used| used == Feature::DistrictSizes)
}

/// A rule on something that the input does not have would hold for every plan, in silence.
fn require_what_rules_read(dataset: &Dataset, draft: &Draft) -> Result<()> {
    let criteria = &draft.criteria;
    let uses = |feature: Feature| criteria.features().any(|used| used == feature);
    let on_margins = draft.max_margin.is_some() || criteria.objective == Some(Objective::Margin);
    if on_margins || uses(Feature::Share) || uses(Feature::Close) {
        dataset.require_colors()?;
    }
    if uses(Feature::Splits) && draft.graph.region_count() == 0 {
        fail!(
            "--max-splits needs each unit's county or other region; name its column with --region"
        );
    }
    if uses(Feature::Moved) && criteria.start.is_empty() {
        fail!(
            "the size moved is counted from a start plan; give one with --start or --start-column"
        );
    }
    Ok(())
}
