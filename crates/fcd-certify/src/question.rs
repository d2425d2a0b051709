//! Whether a result answers the question that the instance asks, and no other.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use crate::files::{ElectionRule, Entry, Limit, Objective, Rules, Site, Status, VertexSet, Wins};
use crate::{Claim, Instance};

/// Rules by name, without those that are at their defaults. Equal rules have equal text.
type Terms = BTreeMap<String, String>;

/// Names each way in which the result's question is not the instance's. An instance without any
/// rule or objective asks none, and leaves it to the result.
pub(crate) fn differences(instance: &Instance, claim: &Claim, stated: &Rules) -> Vec<String> {
    let has_colors = instance.vertices.iter().any(|entry| match entry {
        Entry::Color(_) => true,
        Entry::Vertex(it) => it.color.is_some() || it.counts.iter().any(|all| !all.is_empty()),
    });
    let mut own = instance.rules.clone();
    let restricted = instance.described().filter(|vertex| vertex.allowed.is_some()).count();
    own.restricted_vertices = Some(restricted);
    let has_default_rule = own.min_size.is_some() || own.close_within.is_some();
    let (mut asked, mut answered) = (data(&own), data(stated));
    // Communities that only one side has are no rule, unless another term says so.
    for name in ["communities", "keep_share"] {
        if own.communities.is_empty() || stated.communities.is_empty() {
            asked.remove(name);
            answered.remove(name);
        }
    }
    if terms(&own, true).is_empty() && !has_default_rule && instance.objective.is_none() {
        answered.retain(|name, _| asked.contains_key(name));
        return compared(&asked, &answered);
    }
    let labels = instance.labels();
    own.k = own.k.or(Some(labels.len()).filter(|&k| k > 0));
    asked.extend(terms(&own, has_colors));
    answered.extend(terms(stated, has_colors));
    if let Some(named) = claim.labels.as_ref().filter(|_| !instance.rules.districts.is_empty()) {
        let quoted =
            |all: &[String]| listed(&Vec::from_iter(all.iter().map(|it| format!("{it:?}"))));
        asked.insert("labels".into(), quoted(&labels));
        answered.insert("labels".into(), quoted(named));
    }
    if claim.status != Status::Infeasible {
        asked.extend(objective(instance, claim).map(|it| ("objective".into(), it.name().into())));
        answered.extend(claim.objective.as_ref().map(|it| ("objective".into(), it.name().into())));
    }
    compared(&asked, &answered)
}

fn compared(asked: &Terms, answered: &Terms) -> Vec<String> {
    let names: BTreeSet<&String> = asked.keys().chain(answered.keys()).collect();
    let difference = |name: &String| match (answered.get(name), asked.get(name)) {
        (Some(its), Some(ours)) if its == ours => None,
        (Some(its), Some(ours)) => Some(format!("{name} is {its} in the result, but {ours} here")),
        (Some(its), None) => Some(format!("{name} is {its} in the result, but not given here")),
        (None, ours) => Some(format!("{name} is {} here, but not in the result", ours?)),
    };
    names.into_iter().filter_map(difference).collect()
}

/// What a result of this kind seeks on the instance.
fn objective(instance: &Instance, claim: &Claim) -> Option<Objective> {
    let limited = match (instance.rules.max_margin, instance.rules.max_margin_percent) {
        (Some(_), _) => Some(Objective::Margin),
        (None, limit) => limit.map(|_| Objective::Share),
    };
    let by_default = match (claim.all_ranges().first(), &claim.plans) {
        (Some(_), _) => None,
        // A frontier orders its plans even where any would do.
        (None, Some(_)) => limited.or(Some(Objective::Margin)),
        (None, None) => limited.is_none().then_some(Objective::Margin),
    };
    instance.objective.clone().or(by_default)
}

/// What asks nothing by itself, but says what the rules and the measures mean.
fn data(rules: &Rules) -> Terms {
    let elections = rules.elections.iter().map(|it| format!("{:?}={:?}", it.name, *it.counts));
    let all = [
        ("elections", list(elections.collect())),
        ("communities", names(&rules.communities)),
        ("keep_share", Some(text(&rules.keep_share).unwrap_or("90".into()))),
        ("travel", (!rules.travel.is_empty()).then(|| "by road".into())),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect()
}

/// Without colours, a limit on the margin says nothing.
fn terms(rules: &Rules, has_colors: bool) -> Terms {
    // Every field is named, so that no rule goes uncompared.
    let Rules {
        k,
        min_size,
        max_size,
        max_margin,
        max_margin_percent,
        close_within,
        min_close,
        max_splits,
        max_splits_each,
        region_kinds,
        within,
        max_cut_edges,
        max_moved,
        max_distance,
        majorities,
        wins,
        districts,
        restricted_vertices,
        election_rules,
        limits,
        together,
        min_communities,
        max_added_distance,
        elections: _,
        communities: _,
        keep_share: _,
        travel: _,
        others: _,
    } = rules;
    let mut terms = Terms::new();
    let mut add =
        |name: &str, value: Option<String>| terms.extend(value.map(|it| (name.into(), it)));
    add("k", text(k));
    add("min_size", text(min_size).filter(|size| size != "1"));
    add("max_size", text(max_size));
    add("max_margin", text(max_margin).filter(|_| has_colors));
    add("max_margin_percent", text(max_margin_percent));
    add("close_within", text(close_within).filter(|band| band != "10"));
    add("min_close", text(min_close));
    add("max_splits", text(max_splits));
    add("max_splits_each", text(max_splits_each));
    add("within", text(within));
    add("max_cut_edges", text(max_cut_edges));
    add("max_moved", text(max_moved));
    add("max_distance", text(max_distance));
    add("restricted_vertices", text(restricted_vertices).filter(|count| count != "0"));
    add("max_added_distance", text(max_added_distance));
    add("min_communities", text(min_communities));
    add("together", names(together));
    add("limits", list(limits.iter().map(limit_text).collect()));
    add("election_rules", list(election_rules.iter().map(election_rule_text).collect()));
    add("wins", list(wins.iter().map(wins_text).collect()));
    let majority = |rule: &crate::files::Majority| {
        let percent = text(&rule.percent).unwrap_or("50".into());
        format!("{}:{:?}/{:?}:{percent}%", rule.districts, rule.group, rule.total)
    };
    add("majorities", list(majorities.iter().map(majority).collect()));
    // A kind or a district that is listed twice is an error, so no term hides another.
    for kind in region_kinds {
        add(&format!("max_splits of {:?}", kind.name), text(&kind.max_splits));
        add(&format!("max_splits_each of {:?}", kind.name), text(&kind.max_splits_each));
    }
    for own in districts {
        let name = |rule: &str| format!("{rule} of district {:?}", own.label);
        add(&name("min_size"), text(&own.min_size));
        add(&name("max_size"), text(&own.max_size));
        add(&name("locked"), own.locked.then(|| "true".into()));
        add(&name("site"), own.site.map(site_text));
    }
    terms
}

fn text(value: &Option<impl Display>) -> Option<String> {
    value.as_ref().map(ToString::to_string)
}

fn list(all: Vec<String>) -> Option<String> {
    (!all.is_empty()).then(|| listed(&all))
}

fn names(sets: &[VertexSet]) -> Option<String> {
    list(sets.iter().map(|set| format!("{:?}", set.name)).collect())
}

/// Without regard to order.
fn listed(all: &[String]) -> String {
    let all: BTreeSet<&str> = all.iter().map(String::as_str).collect();
    format!("[{}]", Vec::from_iter(all).join(", "))
}

fn wins_text(rule: &Wins) -> String {
    match rule {
        Wins::Proportional => "proportional".into(),
        Wins::Nearest => "nearest".into(),
        Wins::Between { color, min, max } => {
            format!("{color:?}={}..{}", min.unwrap_or(0), text(max).unwrap_or_default())
        }
    }
}

fn election_rule_text(
    ElectionRule { wins, min_close, election, elections }: &ElectionRule,
) -> String {
    let election = election.as_ref().map(|name| format!("{name:?}"));
    fields([
        ("wins", wins.as_ref().map(wins_text)),
        ("min_close", text(min_close)),
        ("election", election),
        ("elections", text(elections)),
    ])
}

fn limit_text(Limit { column, min, max, total, min_percent, max_percent }: &Limit) -> String {
    fields([
        ("column", Some(format!("{column:?}"))),
        ("total", total.as_ref().map(|name| format!("{name:?}"))),
        ("min", text(min)),
        ("max", text(max)),
        ("min_percent", text(min_percent)),
        ("max_percent", text(max_percent)),
    ])
}

fn site_text(Site { lon, lat, x, y, vertex }: Site) -> String {
    fields([
        ("lon", text(&lon)),
        ("lat", text(&lat)),
        ("x", text(&x)),
        ("y", text(&y)),
        ("vertex", text(&vertex)),
    ])
}

fn fields<const N: usize>(parts: [(&str, Option<String>); N]) -> String {
    let parts = parts.into_iter().filter_map(|(name, value)| Some(format!("{name} {}", value?)));
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}
