//! The rule on how many districts a colour wins.

use std::fmt;

use fcd_core::words::{quoted, sample};
use fcd_core::{Draft, Wins};

use super::Result;
use crate::error::fail;
use crate::request::spec::Parse;

/// The colours named in a message.
const SAMPLE: usize = 12;

/// `nearest`, `proportional`, or a name with `=4`, `=3..5`, `=3..` or `=..5`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WinsRule(pub(super) Wins);

impl Parse for WinsRule {
    fn parse(text: &str) -> Result<WinsRule, String> {
        const FORM: &str = "expected nearest, proportional, or a colour and its wins, as in ash=4, ash=3..5, ash=3.. or ash=..5";
        match text {
            "proportional" => return Ok(WinsRule(Wins::Proportional)),
            "nearest" => return Ok(WinsRule(Wins::Nearest)),
            _ => {}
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

pub(super) fn require_colors(draft: &Draft) -> Result<()> {
    let names = || draft.graph.color_names();
    let of_elections = draft.criteria.election_rules.iter().flat_map(|rule| &rule.wins);
    for rule in draft.criteria.wins.iter().chain(of_elections) {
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
