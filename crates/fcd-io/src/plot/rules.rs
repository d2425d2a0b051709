//! Whether a plan keeps each of its rules.

use std::slice;

use fcd_core::words::{grouped, plural, range};
use fcd_core::{Instance, Rule};

use super::markup::sentence;
use crate::report::figures;
use crate::results::verdict::breaches;
use crate::{Judged, Record};

/// The faults stated for one rule.
const MOST_FAULTS: usize = 6;

/// A kind of rule: its name, the kinds of violation that break it, and the measures that it is about.
struct Topic(&'static str, &'static [&'static str], &'static [&'static str]);

const DISTRICTS: Topic =
    Topic("Districts", &["wrong_length", "wrong_district_count", "unassigned"], &[]);
const CONNECTED: Topic = Topic("Connected", &["disconnected"], &[]);
const SIZES: Topic = Topic("Sizes", &["too_small", "too_large"], &[]);
const MARGINS: Topic = Topic("Margins", &["margin_too_large"], &["margin_percent", "margin"]);
const CLOSE: Topic = Topic("Close districts", &["too_few_close"], &["close"]);
const WINS: Topic = Topic("Wins", &["too_few_wins", "too_many_wins"], &["wins", "seats_off"]);
const ELECTIONS: Topic = Topic("Elections", &["too_few_elections"], &[]);
const MAJORITIES: Topic = Topic("Majorities", &["too_few_majorities"], &["majorities"]);
const LIMITS: Topic = Topic("Limits", &["outside_limit"], &[]);
const TOGETHER: Topic = Topic("Kept together", &["not_together"], &[]);
const COMMUNITIES: Topic = Topic("Communities", &["too_few_communities"], &["communities"]);
const SPLITS: Topic = Topic("Splits", &["too_many_splits"], &["splits", "region_splits"]);
const WITHIN: Topic = Topic("Nesting", &["not_within"], &[]);
const BORDERS: Topic = Topic("Borders", &["too_many_cut_edges"], &["cut_edges"]);
const CHANGE: Topic = Topic("Change", &["too_much_moved"], &["moved"]);
const FIXED: Topic = Topic("Fixed places", &["lock_broken", "site_outside", "not_allowed"], &[]);
const DISTANCE: Topic =
    Topic("Distance", &["too_far"], &["longest_distance", "most_added_distance"]);
/// Any fault that belongs to none of the plan's other topics.
const OTHER: Topic = Topic("Other rules", &[], &[]);

/// A plan under the rules of one topic.
pub(super) struct Finding {
    pub(super) topic: &'static str,
    pub(super) demand: String,
    /// Its faults, or else its measures.
    pub(super) found: String,
    /// `None` if a plan that leaves units out cannot be judged by it.
    pub(super) is_kept: Option<bool>,
}

impl Finding {
    pub(super) fn answer(&self) -> String {
        self.is_kept.map_or("not judged", |kept| if kept { "✓ yes" } else { "✗ NO" }).into()
    }
}

pub(super) fn findings(
    instance: &Instance,
    judged: &Judged,
    measures: &Record,
    names_units: bool,
) -> Vec<Finding> {
    let mut faults = breaches(instance, &judged.plan, &judged.report, names_units);
    let figures = figures(instance, measures);
    let mut findings = Vec::new();
    for (Topic(topic, kinds, keys), demands) in
        demands(instance).into_iter().chain([(&OTHER, Vec::new())])
    {
        let own = faults.extract_if(.., |fault| kinds.is_empty() || kinds.contains(&&*fault.kind));
        let mut found = Vec::from_iter(own.map(|fault| sentence(&fault.message)));
        let is_kept =
            (!found.is_empty() || judged.plan.unassigned().is_empty()).then_some(found.is_empty());
        if let Some(more @ 1..) = found.len().checked_sub(MOST_FAULTS) {
            found.truncate(MOST_FAULTS);
            found.push(format!("And {}.", plural(more, "more fault")));
        }
        let found = match is_kept {
            Some(false) => found.join(" "),
            _ if demands.is_empty() => continue,
            Some(true) if *topic == SIZES.0 => {
                let sizes = || judged.report.districts().iter().map(|district| district.size());
                range(sizes().min().unwrap_or(0), sizes().max())
            }
            _ => {
                let own = figures.iter().filter(|figure| keys.contains(&figure.key));
                Vec::from_iter(own.map(|figure| format!("{}: {}", figure.label, figure.text)))
                    .join("; ")
            }
        };
        findings.push(Finding { topic, demand: demands.join("; "), found, is_kept });
    }
    findings
}

/// The wording of the rules, by topic.
fn demands(instance: &Instance) -> Vec<(&'static Topic, Vec<String>)> {
    let (rules, criteria) = (instance.rules(), instance.rules().criteria());
    let mut all: Vec<(&Topic, Vec<String>)> = Vec::new();
    let mut add = |topic: &'static Topic, clauses: Vec<String>| match all
        .iter_mut()
        .find(|known| known.0.0 == topic.0)
    {
        Some(known) => known.1.extend(clauses),
        None if clauses.is_empty() => {}
        None => all.push((topic, clauses)),
    };
    add(&DISTRICTS, vec![format!("{}, and each unit in one", plural(rules.k(), "district"))]);
    add(&CONNECTED, vec!["each district in one piece".into()]);
    if criteria.has_own_sizes() {
        add(&SIZES, vec!["each within its own limits".into()]);
    } else if rules.limits_sizes() {
        add(&SIZES, vec![range(rules.min_size(), rules.max_size())]);
    }
    let margin = rules.max_margin().filter(|_| instance.graph().color_count() > 0);
    add(&MARGINS, Vec::from_iter(margin.map(|most| format!("margin at most {}", grouped(most)))));
    for rule in criteria.rules() {
        let topic = match rule {
            Rule::ElectionRules(rules) => {
                for own in rules {
                    let topic = match (own.elections, own.min_close) {
                        (Some(_), _) => &ELECTIONS,
                        (None, Some(_)) => &CLOSE,
                        (None, None) => &WINS,
                    };
                    add(topic, Rule::ElectionRules(slice::from_ref(own)).clauses(criteria));
                }
                continue;
            }
            Rule::MaxShare(_) => &MARGINS,
            Rule::MinClose(_) => &CLOSE,
            Rule::Wins(_) => &WINS,
            Rule::Majorities(_) => &MAJORITIES,
            Rule::Limits(_) => &LIMITS,
            Rule::Together(_) => &TOGETHER,
            Rule::MinCommunities(_) => &COMMUNITIES,
            Rule::MaxSplits(_) | Rule::MaxSplitsEach(_) | Rule::RegionKinds(_) => &SPLITS,
            Rule::Within(_) => &WITHIN,
            Rule::MaxCutEdges(_) => &BORDERS,
            Rule::MaxMoved(_) => &CHANGE,
            Rule::Districts(_) | Rule::Allowed(_) => &FIXED,
            Rule::MaxDistance(_) | Rule::MaxAddedDistance(_) => &DISTANCE,
            // These only say what is measured.
            Rule::Elections(_) | Rule::Communities(_) | Rule::KeepShare(_) | Rule::Travel(_) => {
                continue;
            }
            _ => &OTHER,
        };
        add(topic, rule.clauses(criteria));
    }
    all
}
