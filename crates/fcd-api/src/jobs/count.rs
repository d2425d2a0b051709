//! `count`: the exact number of plans.

use fcd_core::Unfit;
use fcd_tree::Treewidth;
use serde::{Deserialize, Serialize};

use crate::answer::Body;
use crate::error::{Error, fail};
use crate::input::Input;
use crate::rules::{self, Purpose};
use crate::{Answer, Map};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Counted {
    format: u32,
    name: Option<String>,
    pub(crate) status: String,
    /// A string, as many readers of JSON round large numbers.
    count: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    seconds: f64,
    pub(crate) version: Option<String>,
    pub(crate) warnings: Option<Vec<String>>,
}

impl Map {
    /// Counts the valid plans exactly, with districts unlabelled.
    pub fn count(&self) -> Result<Answer, Error> {
        self.job("count", &[], |run, input| {
            let Input { dataset, options, .. } = input;
            if options.method.certify {
                fail!("a count has no certificate, and so takes no ⟦certify⟧");
            }
            let start = input.read_start()?;
            let mut draft = options.rules.draft(dataset, Purpose::Solve(start.as_ref()))?;
            // An objective ranks plans and excludes none.
            draft.criteria.objective = None;
            let instance = rules::finish(&draft)?;
            Unfit::unless_known(&instance, |_| false).map_err(|why| {
                Error::new(format_args!("`count` does not fit this instance: {why}"))
            })?;
            let mut counter = Treewidth::new();
            if let Some(decomposition) = options.method.read_decomposition(instance.graph())? {
                counter = counter.with_decomposition(decomposition);
            }
            let (count, elapsed) = run.timed(|budget| counter.count(&instance, budget));
            Ok(Body::Counted(Counted {
                format: fcd_core::FORMAT,
                name: instance.name().map(String::from),
                status: if count.is_ok() { "counted" } else { "unknown" }.into(),
                count: count.as_ref().ok().map(ToString::to_string),
                reason: count.err().map(|stop| stop.to_string()),
                seconds: elapsed.as_micros() as f64 / 1e6,
                version: None,
                warnings: None,
            }))
        })
    }
}

impl Counted {
    pub(crate) fn summary(&self) -> String {
        match &self.count {
            Some(count) => format!("{count}\n"),
            None => format!("unknown: {}\n", self.reason.as_deref().unwrap_or_default()),
        }
    }
}
