//! The parts that the summaries of `solve`, `check` and `frontier` share.

use fcd_core::{Instance, Outcome, Report, Status};
use fcd_io::{Assignment, grouped, plural, printable};

use crate::terminal;

/// More districts than this are left to the output file.
const MOST_ROWS: usize = 60;

/// One line on the graph and its rules.
pub(crate) fn heading(instance: &Instance) -> String {
    let (graph, rules) = (instance.graph(), instance.rules());
    let name = instance.name().map_or(String::new(), |name| format!("{}: ", printable(name)));
    let sizes = match (rules.min_size(), rules.max_size()) {
        (1, None) => String::new(),
        (min, None) => format!(" of size {} or more", grouped(min)),
        (min, Some(max)) if min == max => format!(" of size {}", grouped(min)),
        (min, Some(max)) => format!(" of size {} to {}", grouped(min), grouped(max)),
    };
    let margin = rules.max_margin().map(|most| format!(", margin at most {}", grouped(most)));
    format!(
        "{name}{}, {}; {}{sizes}{}\n",
        plural(graph.vertex_count(), "vertex"),
        plural(graph.edge_count(), "edge"),
        plural(rules.k(), "district"),
        margin.unwrap_or_default()
    )
}

/// The status, with the margin against its bound or with the reason.
pub(crate) fn verdict(instance: &Instance, outcome: &Outcome) -> String {
    let status = outcome.status();
    let reason = outcome.reason().map(|reason| printable(&reason.to_string()).into_owned());
    let Some(margin) = outcome.plan().map(|plan| plan.margin()) else {
        let bound = outcome.lower_bound().filter(|&bound| bound > 0);
        let bound = bound.map(|bound| format!("; no plan has a margin below {}", grouped(bound)));
        return format!("{status}: {}{}", reason.unwrap_or_default(), bound.unwrap_or_default());
    };
    let against = match (instance.rules().max_margin(), outcome.lower_bound().unwrap_or(0)) {
        (Some(limit), _) => format!("within the limit of {}", grouped(limit)),
        (None, _) if status == Status::Optimal => "equal to the proved lower bound".into(),
        (None, bound) => {
            format!("{} above the lower bound of {}", grouped(margin - bound), grouped(bound))
        }
    };
    let reason = reason.map_or(String::new(), |reason| format!(" ({reason})"));
    format!("{status}: margin {}, {against}{reason}", grouped(margin))
}

pub(crate) fn table(instance: &Instance, report: &Report, names: &Assignment) -> String {
    let rows = fcd_io::district_table(instance, report, names, MOST_ROWS);
    let last = rows[0].len() - 1;
    let hidden = report.districts().len().saturating_sub(MOST_ROWS);
    let mut text = terminal::table(&rows, &[last]);
    if hidden > 0 {
        text += &format!("... and {}; --json has them all\n", plural(hidden, "more district"));
    }
    text
}
