//! An answer as text for a terminal.

mod plan;
mod plans;

use fcd_core::words::printable;
use fcd_core::{Instance, Objective};
use fcd_io::Record;

use self::plan::{before_and_after, of_check, of_run};
use self::plans::{frontier_notes, of_comparison, of_frontier, of_range, of_sample};
use super::{Answer, Body};

impl Answer {
    /// What the command line prints.
    pub fn summary(&self) -> String {
        let spelling = self.input.front.spelling();
        let text = match &self.kept.body {
            Body::Run(instance, record) => {
                let after = match &record.before {
                    Some(before) => before_and_after(instance, before, record),
                    None => spelling.message(&self.advice(instance, record)),
                };
                of_run(instance, record, self.judged(), &self.across_water(), spelling) + &after
            }
            Body::Checked(checked) => of_check(
                checked,
                self.judged().expect("it is of one plan"),
                &self.across_water(),
                spelling,
            ),
            Body::Compared(all) => of_comparison(all, spelling),
            Body::Frontier(instance, record) => {
                of_frontier(instance, record, spelling)
                    + &spelling.message(&frontier_notes(instance, record))
            }
            Body::Range(instance, record) => of_range(instance, record),
            Body::Sampled(sampled) => of_sample(sampled),
            Body::Inspected(description) => description.summary(spelling),
            Body::Counted(counted) => counted.summary(),
            Body::Certified(certified) => {
                certified.summary(self.input.dataset.graph().vertex_count())
            }
            Body::Converted(_) => String::new(),
        };
        text + &self.certification().map_or(String::new(), |sentence| sentence + "\n")
    }

    /// A line for the verdict, or nothing.
    fn across_water(&self) -> String {
        let sentence =
            self.judged().and_then(|it| fcd_io::across_water(&self.input.dataset, &it.plan));
        sentence.map_or(String::new(), |sentence| format!("{}\n", printable(&sentence)))
    }

    /// What a first run most often lacks.
    fn advice(&self, instance: &Instance, record: &Record) -> String {
        let graph = instance.graph();
        let rules = instance.rules();
        let mut text = String::new();
        let Some(cut_edges) = record.cut_edges else {
            if record.status == "infeasible" && graph.components().0 > 1 {
                text += "\nThe graph is not connected: `inspect` lists its parts, and ⟦link_islands⟧ joins them.\n";
            }
            return text;
        };
        let weighted = graph.total_size() > graph.vertex_count() as u64;
        let was_asked = self.input.options.rules.gives_sizes();
        if weighted && !was_asked && rules.k() > 1 && !rules.limits_sizes() {
            text += "\nSizes were not limited. For districts of nearly equal size add ⟦tolerance 1%⟧.\n";
        }
        let shape_is_held = self.input.options.method.settles_shape(&self.input.dataset)
            || rules.criteria().max_cut_edges.is_some()
            || matches!(record.objective, Some(Objective::Moved | Objective::Distance));
        if instance.sites().is_some() && rules.criteria().objective.is_none() {
            text += "\nFor the shortest ways to the sites add ⟦objective distance⟧.\n";
        }
        // With k - 1 cut edges, no plan is more compact.
        if !shape_is_held && cut_edges >= rules.k() {
            text += "\nShape played no part in this plan. For tidier districts add ⟦compact⟧;\n\
                     `frontier` shows what each step of the objective costs.\n";
        }
        text
    }
}
