//! The rule on how many districts a colour wins.

use std::fmt;

use fcd_core::words::{quoted, sample};
use fcd_core::{Draft, Wins};

use super::Result;
use crate::error::fail;
use crate::request::spec::Parse;
use crate::request::values::Limit;

/// The colours named in a message.
const SAMPLE: usize = 12;

/// `proportional`, or a name with `=4`, `=3..5`, `=3..` or `=..5`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WinsRule(Wins);

impl Parse for WinsRule {
    fn parse(text: &str) -> Result<WinsRule, String> {
        const FORM: &str = "expected proportional, or a colour and its wins, as in ash=4, ash=3..5, ash=3.. or ash=..5";
        if text == "proportional" {
            return Ok(WinsRule(Wins::Proportional));
        }
        let (color, wins) = text.rsplit_once('=').ok_or(FORM)?;
        let (min, max) = wins.split_once("..").unwrap_or((wins, wins));
        let number = |text: &str| match text.trim() {
            "" => Ok(None),
            digits => usize::parse(digits).map(Some).map_err(|_| FORM),
        };
        match (number(min)?, number(max)?) {
            (None, None) => Err(FORM.into()),
            (Some(min), Some(max)) if min > max => Err(format!("{min} is more than {max}")),
            (min, max) => Ok(WinsRule(Wins::between(color.trim(), min.unwrap_or(0), max))),
        }
    }
}

impl fmt::Display for WinsRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A batch's fingerprint has this, so it is the form that files keep.
        f.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

/// Any rules that are given replace all those of the file.
pub(super) fn apply(rules: &[Limit<WinsRule>], draft: &mut Draft) -> Result<()> {
    if rules.is_empty() {
        return Ok(());
    }
    draft.criteria.wins = rules.iter().filter_map(|rule| Some(rule.0.clone()?.0)).collect();
    let names = || draft.graph.color_names();
    for rule in &draft.criteria.wins {
        if let Wins::Between { color, .. } = rule
            && names().len() > 0
            && !names().any(|name| name == color)
        {
            let known = sample(names(), SAMPLE);
            fail!("⟦wins⟧: there is no colour {}; the colours are {known}", quoted(color));
        }
    }
    Ok(())
}
