//! Elections, and the rules on wins and close districts that hold in all or some of them.

use std::fmt;

use fcd_core::words::{plural, quoted, sample};
use fcd_core::{Criteria, Draft, Election, ElectionRule};
use fcd_io::Dataset;

use super::{Result, RuleOptions, add_attributes};
use crate::error::fail;
use crate::request::spec::Parse;

/// The elections or colours named in a message.
const SAMPLE: usize = 12;

/// `NAME=COL,COL,...`
#[derive(Clone, Debug)]
pub(crate) struct ElectionColumns {
    name: String,
    columns: Vec<String>,
}

/// A rule, and perhaps after `@` an election or a number of them.
#[derive(Clone, Debug)]
pub(crate) struct Scoped<T> {
    rule: T,
    scope: Option<String>,
}

impl Parse for ElectionColumns {
    fn parse(text: &str) -> Result<ElectionColumns, String> {
        let parts = text.split_once('=').map(|(name, columns)| (name.trim(), columns));
        let Some((name, columns)) = parts.filter(|it| !it.0.is_empty() && !it.0.contains('@'))
        else {
            return Err(
                "expected a name without @, then = and the columns, as in 2020=ash20,elm20".into(),
            );
        };
        Ok(ElectionColumns {
            name: name.into(),
            columns: columns.split(',').map(|it| it.trim().into()).collect(),
        })
    }
}

impl fmt::Display for ElectionColumns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.columns.join(","))
    }
}

impl<T: Parse> Parse for Scoped<T> {
    fn parse(text: &str) -> Result<Self, String> {
        // A colour may have @ in its name, and an election has no =.
        let (rule, scope) = match text.rsplit_once('@').filter(|it| !it.1.contains('=')) {
            Some((rule, scope)) => (rule, Some(scope.trim().into())),
            None => (text, None),
        };
        Ok(Scoped { rule: T::parse(rule.trim())?, scope })
    }
}

impl<T: fmt::Display> fmt::Display for Scoped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.fmt(f)?;
        self.scope.iter().try_for_each(|scope| write!(f, "@{scope}"))
    }
}

/// An option that is given replaces all that the file has of its kind.
pub(super) fn apply(options: &RuleOptions, dataset: &Dataset, draft: &mut Draft) -> Result<()> {
    if !options.election.is_empty() {
        let given = options.election.iter().flat_map(|it| &it.0);
        draft.criteria.elections =
            given.map(|it| it.read(dataset, draft)).collect::<Result<_>>()?;
    }
    let criteria = &mut draft.criteria;
    for rule in &mut criteria.election_rules {
        rule.wins.take_if(|_| !options.wins.is_empty());
        rule.min_close.take_if(|_| !options.min_close.is_empty());
    }
    criteria.election_rules.retain(|rule| rule.wins.is_some() || rule.min_close.is_some());
    criteria.wins.retain(|_| options.wins.is_empty());
    criteria.min_close.take_if(|_| !options.min_close.is_empty());
    for Scoped { rule, scope } in options.wins.iter().flat_map(|it| &it.0) {
        match scope {
            Some(scope) => add_rule(criteria, "wins", scope)?.wins = Some(rule.0.clone()),
            None => criteria.wins.push(rule.0.clone()),
        }
    }
    for Scoped { rule, scope } in options.min_close.iter().flat_map(|it| &it.0) {
        match scope {
            Some(scope) => add_rule(criteria, "min_close", scope)?.min_close = Some(*rule),
            None => criteria.min_close = criteria.min_close.max(Some(*rule)),
        }
    }
    Ok(())
}

/// One that asks nothing yet, for the elections that `scope` names or counts.
fn add_rule<'a>(
    criteria: &'a mut Criteria,
    option: &str,
    scope: &str,
) -> Result<&'a mut ElectionRule> {
    let names = || criteria.elections.iter().map(|it| &it.name);
    let count = scope.parse().ok().filter(|count| (1..=names().len()).contains(count));
    let mut rule = ElectionRule::default();
    match (names().any(|name| name == scope), count) {
        _ if names().len() == 0 => {
            fail!("⟦{option}⟧: @{scope} needs elections; add each with ⟦election NAME=COL,COL⟧")
        }
        (true, Some(_)) => fail!(
            "⟦{option}⟧: @{scope} could name an election or count them; give that one another name"
        ),
        (true, None) => rule.election = Some(scope.into()),
        (false, Some(count)) => rule.elections = Some(count),
        (false, None) => fail!(
            "⟦{option}⟧: after @ comes a number from 1 to {}, or one of the elections, which are {}",
            names().len(),
            sample(names(), SAMPLE)
        ),
    }
    Ok(criteria.election_rules.push_mut(rule))
}

impl ElectionColumns {
    fn read(&self, dataset: &Dataset, draft: &mut Draft) -> Result<Election> {
        dataset.require_colors()?;
        let ElectionColumns { name, columns } = self;
        let colors: Vec<String> = draft.graph.color_names().map(String::from).collect();
        let order = format!("give one for each colour, in the order {}", sample(&colors, SAMPLE));
        if columns.len() != colors.len() {
            fail!("⟦election⟧: {} has {}; {order}", quoted(name), plural(columns.len(), "column"));
        }
        let last_word =
            |text: &str| text.rsplit(['.', '_', ' ']).next().unwrap_or_default().to_lowercase();
        for (place, column) in columns.iter().enumerate() {
            let is_named_for = |color: &String| last_word(color) == last_word(column);
            let is_misplaced = !is_named_for(&colors[place]) && colors.iter().any(is_named_for);
            if is_misplaced || columns[..place].contains(column) {
                fail!(
                    "⟦election⟧: {} has {} in the place of {}; {order}",
                    quoted(name),
                    quoted(column),
                    quoted(&colors[place])
                );
            }
        }
        let mut columns = columns.clone();
        add_attributes(&mut columns, dataset, draft)?;
        if columns
            .iter()
            .filter_map(|it| draft.graph.attribute(it))
            .flatten()
            .all(|&votes| votes == 0)
        {
            fail!("⟦election⟧: {} has no votes", quoted(name));
        }
        Ok(Election::new(name, colors.into_iter().zip(columns)))
    }
}
