//! The options that are rules, and how they merge with those of the file to make an instance.

mod allowed;
mod district_rules;
mod districts;
mod elections;
mod labels;
mod limits;
mod majority;
pub(crate) mod regions;
mod sets;
mod sites;
mod wins;

use std::path::PathBuf;

use fcd_core::words::quoted;
use fcd_core::{Draft, Feature, Graph, Instance, NamedDistrict, Objective, Percent};
use fcd_io::{Assignment, Dataset, Error, Tolerance};
use serde::{Serialize, Serializer};

use self::elections::{ElectionColumns, Scoped};
use self::limits::LimitRule;
use self::majority::MajorityRule;
use self::regions::SplitLimit;
use self::wins::WinsRule;
use crate::Plan;
use crate::error::fail;
use crate::request::Pattern;
use crate::request::quantities::Length;
use crate::request::spec::options;
use crate::request::values::{Amount, Limit, Positive, Rows};

type Result<T, E = Error> = std::result::Result<T, E>;

const NO_K: &str = "give the number of districts with ⟦k⟧";

options! {
    /// What is not given is left as the file has it. The serde form is part of a batch's
    /// fingerprint, and so must not change.
    #[derive(Serialize)]
    rules: RuleOptions {
        /// The number of districts
        k: Option<Positive> = PaperRules "K";
        /// Keep sizes this close to an equal share, as 0.01 or 1%; none for no limit
        tolerance: Option<Limit<Tolerance>> = PaperRules "T";
        /// The smallest size of a district [default: 1]
        min_size: Option<u64> = PaperRules "N";
        /// The largest size of a district
        #[serde(serialize_with = "as_most")]
        max_size: Option<Limit<u64>> = PaperRules "N";
        /// The largest margin, in counts or as 10%; without ⟦objective⟧, any plan within it will do
        #[serde(serialize_with = "as_margins")]
        max_margin: Vec<Limit<Amount>> = PaperRules "N|P%";
        /// An election, with a column for each colour of ⟦counts⟧; wins and close districts are then about the
        /// elections; may be repeated
        election: Vec<Limit<ElectionColumns>> = Elections "NAME=COL,COL,...";
        /// The districts that a colour wins, as ash=4, ash=3..5, ash=3.. or ash=..5; nearest, for the seats nearest
        /// to the votes; or proportional, for those rounded either way. It holds in each election, with @NAME in
        /// one, or with @3 in any three; may be repeated
        wins: Vec<Limit<Scoped<WinsRule>>> = Elections "RULE[@..]";
        /// The fewest close districts, with @ as for ⟦wins⟧; may be repeated
        #[serde(serialize_with = "as_one_or_list")]
        min_close: Vec<Limit<Scoped<usize>>> = Elections "N[@..]";
/// The column of counties or other regions; COL:5 takes its first five characters; repeat it for
        /// several kinds, the most important first
        #[serde(serialize_with = "as_one_or_list")]
        region: Vec<String> = Rules "COL";
        /// The most splits: a region that touches three districts counts as two; COL=N for a further kind
        #[serde(serialize_with = "as_one_or_list")]
        max_splits: Vec<SplitLimit> = Rules "[COL=]N";
        /// The most splits of any one region
        max_splits_each: Vec<SplitLimit> = Rules "[COL=]N";
        /// No district holds units of two regions of this column
        within: Option<String> = Rules "COL";
        /// The most edges between districts
        max_cut_edges: Option<Limit<usize>> = Rules "N";
        /// At least N districts in which column GROUP is half of column TOTAL, or P%; may be repeated
        majority: Vec<Limit<MajorityRule>> = Rules "N:GROUP/TOTAL[:P%]";
        /// Every district's sum of a column is this near an equal share, as COL=3.5%, or in a range, as COL=900..1200; or
        /// its ratio is, as GROUP/TOTAL=40%..60%; an end may be left out; may be repeated
        limit: Vec<Limit<LimitRule>> = Rules "COL=P%|A..B";
        /// The units whose value matches are in one district; * is any text; may be repeated
        together: Vec<Limit<Pattern>> = Rules "COL=PATTERN";
        /// Communities of interest, as polygons or rows id,community; they may overlap
        #[serde(serialize_with = "as_presence")]
        communities: Option<Limit<PathBuf>> = Communities "FILE";
        /// The fewest communities that are kept
        min_communities: Option<Limit<usize>> = Communities "N";
        /// A community is kept if one district holds this much of it, or it this much of one district [default: 90%]
        keep_share: Option<Percent> = Communities "P%";
        /// What to seek: margin or share (the smallest, in counts or in percent), close or communities (the most),
        /// proportional (wins), or splits, moved or distance (the least) [default: margin]
        objective: Option<Limit<Objective>> = Objective "NAME";
        /// The largest margin of a close district [default: 10%, which is 45 to 55]
        close_within: Option<Percent> = Objective "P%";
        /// Start from this plan, keep its labels, and count moves from it: a result file or a table
        #[serde(skip)]
        start: Option<PathBuf> = InForce "PLAN";
        /// Take that plan from this column of the input, or of the ⟦start⟧ file
        start_column: Option<String> = InForce "COL";
        /// The most size that may change district, or as 5% of the total
        max_moved: Option<Limit<Amount>> = InForce "N|P%";
        /// Leave this district of the start plan as it is; may be repeated
        lock: Vec<String> = InForce "LABEL";
        /// A table id,district: each unit in it goes to one of its listed districts
        #[serde(serialize_with = "as_presence")]
        allowed: Option<Limit<Rows<(usize, String)>>> = InForce "FILE";
        /// A table of districts with their own min_size and max_size, or seats; lon and lat, or x and y,
        /// give each a site, such as its school
        #[serde(serialize_with = "as_presence")]
        district_rules: Option<Limit<Rows<NamedDistrict>>> = InForce "FILE";
        /// Times or distances by road, in place of straight lines: a column for each district, or rows
        /// id,district,value; a gap bars that pair
        #[serde(serialize_with = "as_presence")]
        travel: Option<Limit<PathBuf>> = InForce "FILE";
        /// The farthest that anybody may be from the district's site, as 10km, 800m or 2.5mi, or in the unit of
        /// ⟦travel⟧
        max_distance: Option<Limit<Length>> = InForce "D";
        /// The most that anybody may be farther than in the start plan
        max_added_distance: Option<Limit<Length>> = InForce "D";
    }
}

#[derive(Serialize)]
struct Most {
    most: Option<u64>,
}

/// What a file holds is fingerprinted, and not where it lies.
fn as_presence<T, S: Serializer>(path: &Option<T>, out: S) -> Result<S::Ok, S::Error> {
    path.is_some().serialize(out)
}

fn as_one_or_list<S: Serializer>(values: &[impl Serialize], out: S) -> Result<S::Ok, S::Error> {
    match values {
        [only] => only.serialize(out),
        _ => values.serialize(out),
    }
}

fn as_most<S: Serializer>(limit: &Option<Limit<u64>>, out: S) -> Result<S::Ok, S::Error> {
    limit.map(|Limit(most)| Most { most }).serialize(out)
}

fn as_margins<S: Serializer>(limits: &[Limit<Amount>], out: S) -> Result<S::Ok, S::Error> {
    match *limits {
        [Limit(None)] => Most { most: None }.serialize(out),
        [Limit(Some(Amount::Count(most)))] => Most { most: Some(most) }.serialize(out),
        _ => limits.serialize(out),
    }
}

/// What the rules are for, with the plans that come with that.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose<'a> {
    /// Finding plans, perhaps from a start plan with k districts.
    Solve(Option<&'a Assignment>),
    /// Improving a plan, which may have fewer districts than are wanted.
    Improve(&'a Assignment),
    /// Judging the first plan, perhaps against a start plan.
    Check(&'a Assignment, Option<&'a Assignment>),
}

impl RuleOptions {
    pub(crate) fn start_plan(&self) -> Option<Plan> {
        match (self.start.clone(), self.start_column.clone()) {
            (Some(path), Some(column)) => Some(Plan::FileColumn(path, column)),
            (Some(path), None) => Some(Plan::File(path)),
            (None, column) => column.map(Plan::Column),
        }
    }

    /// A graph without columns under these rules.
    pub(crate) fn for_graph(&self, graph: Graph, fallback_k: usize) -> Result<Draft> {
        let mut draft = Draft::new(graph);
        draft.k = Some(fallback_k);
        self.apply_limits(&mut draft)?;
        regions::apply_limits(self, &mut draft.criteria)?;
        self.apply_sizes(&mut draft, None)?;
        require_some_size(&draft)?;
        Ok(draft)
    }

    /// The dataset's draft with all options. Warnings are left among its notices.
    pub(crate) fn draft(&self, dataset: &Dataset, purpose: Purpose<'_>) -> Result<Draft> {
        let mut draft = dataset.draft().clone();
        self.apply_limits(&mut draft)?;
        regions::apply(self, dataset, &mut draft)?;
        elections::apply(self, dataset, &mut draft)?;
        wins::require_colors(&draft)?;
        sets::apply(self, dataset, &mut draft)?;
        majority::apply(&self.majority, dataset, &mut draft)?;
        let seats = districts::apply(self, purpose, dataset, &mut draft)?;
        limits::apply(&self.limit, dataset, seats, &mut draft)?;
        // Only now has every file been read.
        dataset.require_layers()?;
        self.apply_sizes(&mut draft, seats)?;
        self.require_sizes_to_count(&draft)?;
        require_what_rules_read(dataset, &draft)?;
        sites::require(self, &draft)?;
        Ok(draft)
    }

    /// The instance under all options. Without colours, it is one of sizes alone.
    pub(crate) fn instance(&self, dataset: &Dataset, purpose: Purpose<'_>) -> Result<Instance> {
        let mut draft = self.draft(dataset, purpose)?;
        if dataset.require_colors().is_err() && draft.criteria.objective.is_none() {
            let has_sizes = dataset.has_size_column();
            let has_limits = self.gives_sizes() || draft.criteria.has_own_sizes();
            if matches!(purpose, Purpose::Solve(None)) && !has_sizes && !has_limits {
                dataset.require_colors()?;
            }
            if !matches!(purpose, Purpose::Check(..)) {
                let which =
                    if has_sizes { "" } else { "; without ⟦size⟧, each unit counts as 1" };
                dataset.note(format!(
                    "no ⟦counts⟧ or ⟦color⟧ is given, so only sizes are balanced{which}"
                ));
                allow_any_margin_without_colors(dataset, &mut draft);
            }
        }
        finish(&draft)
    }

    /// An instance that can be described. Where no k is given it has 2 districts, as one would make
    /// every algorithm look fast.
    pub(crate) fn for_inspection(
        &self,
        dataset: &Dataset,
        start: Option<&Assignment>,
    ) -> Result<Instance> {
        let mut options = self.clone();
        let named = start.is_some()
            || self.travel.is_some()
            || self.district_rules.is_some()
            || self.allowed.is_some();
        if dataset.draft().district_count().is_none() && !named {
            options.k.get_or_insert(Positive(2));
        }
        finish(&options.draft(dataset, Purpose::Solve(start))?)
    }

    /// Which limits `improve` takes from its plan, as neither the options nor the file speak of them.
    pub(crate) fn left_open(&self, file: &Draft) -> fcd_solve::Inherit {
        let in_table = self.district_rules.as_ref().is_some_and(Limit::is_set);
        let in_file = file.min_size.or(file.max_size).is_some() || file.criteria.has_own_sizes();
        fcd_solve::Inherit {
            sizes: !(self.gives_sizes() || in_table || in_file),
            splits: !regions::limits_first_kind(self) && file.criteria.max_splits.is_none(),
            cut_edges: self.max_cut_edges.is_none() && file.criteria.max_cut_edges.is_none(),
        }
    }

    pub(crate) fn gives_sizes(&self) -> bool {
        self.tolerance.is_some() || self.min_size.is_some() || self.max_size.is_some()
    }

    fn given_tolerance(&self) -> Option<Tolerance> {
        self.tolerance?.0
    }

    /// An instance file's own sizes go before the general ones, and may leave those no district.
    fn require_sizes_to_count(&self, draft: &Draft) -> Result<()> {
        let districts = &draft.criteria.districts;
        let has_both = |it: &NamedDistrict| it.min_size.is_some() && it.max_size.is_some();
        let are_the_files = self.district_rules.is_none() && !districts.is_empty();
        if self.gives_sizes() && are_the_files && districts.iter().all(has_both) {
            fail!(
                "the file gives each district sizes of its own, so the general ones would have no effect; \
                 leave those out, or lift the file's with ⟦district_rules none⟧"
            );
        }
        Ok(())
    }

    fn apply_limits(&self, draft: &mut Draft) -> Result<()> {
        fn set<T: Copy>(rule: &mut Option<T>, option: Option<Limit<T>>) {
            *rule = option.map_or(*rule, |Limit(given)| given);
        }
        draft.k = self.k.map(|Positive(k)| k).or(draft.district_count());
        let criteria = &mut draft.criteria;
        if self.max_margin.contains(&Limit(None)) {
            draft.max_margin = None;
            criteria.max_margin_percent = None;
        }
        let mut in_counts = None;
        let mut in_percent = None;
        for limit in self.max_margin.iter().filter_map(|limit| limit.0) {
            let repeated = match limit {
                Amount::Count(count) => in_counts.replace(count).is_some(),
                Amount::Share(share) => in_percent.replace(share).is_some(),
            };
            if repeated {
                fail!("⟦max_margin⟧ may be given once in counts and once in percent");
            }
        }
        draft.max_margin = in_counts.or(draft.max_margin);
        criteria.max_margin_percent = in_percent.or(criteria.max_margin_percent);
        criteria.close_within = self.close_within.unwrap_or(criteria.close_within);
        set(&mut criteria.objective, self.objective);
        set(&mut criteria.min_communities, self.min_communities);
        criteria.keep_share = self.keep_share.unwrap_or(criteria.keep_share);
        set(&mut criteria.max_cut_edges, self.max_cut_edges);
        let max_moved = self
            .max_moved
            .map(|Limit(limit)| Limit(limit.map(|limit| limit.of(draft.graph.total_size()))));
        set(&mut criteria.max_moved, max_moved);
        let distance = |Limit(most): Limit<Length>| Limit(most.map(|it| it.distance));
        set(&mut criteria.max_distance, self.max_distance.map(distance));
        set(&mut criteria.max_added_distance, self.max_added_distance.map(distance));
        Ok(())
    }

    /// A tolerance is around the size of one seat, of which there are `seats` or else k.
    fn apply_sizes(&self, draft: &mut Draft, seats: Option<usize>) -> Result<()> {
        draft.min_size = self.min_size.or(draft.min_size);
        draft.max_size = self.max_size.map_or(draft.max_size, |Limit(most)| most);
        if self.tolerance == Some(Limit(None)) {
            (draft.min_size, draft.max_size) = (None, None);
        } else if let Some(tolerance) = self.given_tolerance() {
            let seats = seats.or(draft.k).ok_or_else(|| Error::new(NO_K))?;
            let (min, max) = tolerance.size_range(draft.graph.total_size(), seats);
            draft.min_size = Some(min);
            draft.max_size = Some(max);
        } else if let Some((min, max)) = draft.min_size.zip(draft.max_size)
            && min > max
        {
            fail!("the smallest size, {min}, is above the largest, {max}");
        }
        Ok(())
    }
}

fn add_attributes<'a>(
    names: impl IntoIterator<Item = &'a mut String>,
    dataset: &Dataset,
    draft: &mut Draft,
) -> Result<()> {
    let mut graph = Graph::clone(&draft.graph);
    for option in names {
        let name = dataset.given_name(option).map_or(&**option, |(name, _)| name).to_owned();
        match (graph.attribute(&name), dataset.counts_in(option)) {
            (None, counts) => graph = graph.with_attribute(&name, counts?).map_err(Error::new)?,
            (Some(known), Ok(counts)) if known != counts => {
                fail!("{} stands for two different columns; rename one", quoted(&name))
            }
            (Some(_), Err(error)) if name != *option => return Err(error),
            // An instance file has it, or an earlier rule has named it.
            (Some(_), _) => {}
        }
        *option = name;
    }
    draft.graph = graph.into();
    Ok(())
}

/// Fails if the attribute `group` cannot be a part of `total`. `form` is that of the option.
fn require_part(graph: &Graph, [group, total]: [&String; 2], form: &str) -> Result<()> {
    let sum = |name: &str| graph.attribute(name).into_iter().flatten().sum::<u64>();
    if sum(group) > sum(total) {
        fail!(
            "{} adds up to more than {}, so it is no part of that; {form}",
            quoted(group),
            quoted(total)
        );
    }
    Ok(())
}

/// Without colours every margin is 0, so none is sought.
pub(crate) fn allow_any_margin_without_colors(dataset: &Dataset, draft: &mut Draft) {
    if dataset.require_colors().is_err() && draft.criteria.objective.is_none() {
        draft.max_margin = Some(0);
    }
}

/// The instance of a draft that has all its rules.
pub(crate) fn finish(draft: &Draft) -> Result<Instance> {
    draft.k.ok_or_else(|| Error::new(NO_K))?;
    Instance::try_from(draft).map_err(Error::new)
}

/// An instance file cannot hold sizes that contradict each other.
pub(crate) fn require_some_size(draft: &Draft) -> Result<()> {
    if let Some((min, max)) = draft.min_size.zip(draft.max_size).filter(|(min, max)| min > max) {
        fail!(
            "the tolerance leaves no size: a district would need at least {min} and at most {max}"
        );
    }
    Ok(())
}

/// A rule on something that the input does not have would hold for every plan, in silence.
fn require_what_rules_read(dataset: &Dataset, draft: &Draft) -> Result<()> {
    let criteria = &draft.criteria;
    let seeks_margins = matches!(
        criteria.objective,
        Some(Objective::Margin | Objective::Share | Objective::Close | Objective::Proportional)
    );
    if draft.max_margin.is_some()
        || seeks_margins
        || criteria.rules().any(fcd_core::Rule::reads_counts)
    {
        dataset.require_colors()?;
    }
    let askers = [
        ("⟦max_splits⟧", criteria.max_splits.is_some()),
        ("⟦max_splits_each⟧", criteria.max_splits_each.is_some()),
        ("⟦objective splits⟧", criteria.objective == Some(Objective::Splits)),
    ];
    if let Some((asker, _)) = askers.iter().find(|it| it.1 && draft.graph.region_count() == 0) {
        fail!("{asker} needs each unit's county or other region; name its column with ⟦region⟧");
    }
    if criteria.uses(Feature::Moved) && criteria.start.is_empty() {
        fail!(
            "the size moved is counted from a start plan; give one with ⟦start⟧ or ⟦start_column⟧"
        );
    }
    Ok(())
}
