//! An answer as a picture or a plan file.

use std::io::{self, Write};

use fcd_core::Instance;
use fcd_io::{
    Assignment, ComparisonPlot, FileKind, FrontierPlot, FrontierRecord, Judged, Names, Notes,
    ObjectiveValue, RangePlot, SamplePlot, Tradeoff,
};

use super::{Answer, Body, checked_plan};
use crate::VERSION;
use crate::jobs::inspect::component_numbers;
use crate::jobs::sample::Sampled;

impl Answer {
    /// Any kind of file but a result, once it is known that this answer has what that takes.
    pub(super) fn draw(&self, kind: FileKind, out: &mut dyn Write) -> io::Result<()> {
        let no_plan = || io::Error::other("the plan is not one of this input");
        let instance = match &self.kept.body {
            Body::Run(instance, _) => instance,
            Body::Checked(checked) => &checked.instance,
            _ => return out.write_all(self.picture(kind).ok_or_else(no_plan)?.as_bytes()),
        };
        let (dataset, judged) = (&self.input.dataset, self.judged().ok_or_else(no_plan)?);
        fcd_io::write_plan(dataset, kind, instance, judged, self.record(), self.notes(), out)
    }

    /// That of an answer with no plan, or with several.
    fn picture(&self, kind: FileKind) -> Option<String> {
        let (dataset, notes) = (&self.input.dataset, self.notes());
        let is_svg = kind == FileKind::Svg;
        match &self.kept.body {
            Body::Frontier(instance, record) => self.draw_frontier(instance, record, kind),
            Body::Range(instance, record) => {
                let ends = record.ends();
                let plans: Option<Vec<_>> = ends.map(|end| checked_plan(instance, end)).collect();
                let plot = RangePlot { instance, dataset, record, plans: &plans?, notes };
                Some(if is_svg { plot.svg() } else { plot.html() })
            }
            Body::Sampled(sampled) => {
                let measures = &sampled.measures()?.list;
                let Sampled { instance, record, start, .. } = &**sampled;
                let start =
                    start.as_ref().map(|labels| Assignment::from_labels(labels.iter().cloned()));
                let plot = SamplePlot { instance, dataset, measures, record, start, notes };
                Some(if is_svg { plot.svg() } else { plot.html() })
            }
            Body::Compared(all) => {
                let plans = all.iter().map(|it| {
                    (
                        stem(it.verdict.plan.as_deref().unwrap_or_default()),
                        &it.instance,
                        Judged::new(&it.instance, it.plan(), Some(dataset)),
                    )
                });
                Some(ComparisonPlot { dataset, plans: plans.collect(), notes }.html())
            }
            _ => Some(fcd_io::components_svg(dataset, &component_numbers(dataset.graph()), &notes)),
        }
    }

    fn draw_frontier(
        &self,
        instance: &Instance,
        record: &FrontierRecord,
        kind: FileKind,
    ) -> Option<String> {
        let plans: Option<Vec<_>> =
            record.plans.iter().map(|it| checked_plan(instance, it)).collect();
        let plans = plans?;
        let tradeoff = if fcd_solve::prices_by_moves(instance) {
            Tradeoff::Moved
        } else if instance.graph().region_count() > 0
            && record.objective != fcd_core::Objective::Splits
        {
            Tradeoff::Splits
        } else if self.input.options.method.is_by_polsby_popper() {
            Tradeoff::PolsbyPopper
        } else {
            Tradeoff::CutEdges
        };
        let plot = FrontierPlot::new(instance, &plans)?
            .with_dataset(&self.input.dataset)
            .with_objective(record.objective, record.bound.map(ObjectiveValue::get))
            .with_tradeoff(tradeoff)
            .with_notes(self.notes());
        Some(if kind == FileKind::Svg { plot.svg() } else { plot.html() })
    }

    fn notes(&self) -> Notes {
        let picture = &self.input.options.picture;
        Notes {
            title: picture.title.clone(),
            shows_points: picture.show_points,
            palette: picture.paints(self.input.dataset.graph()).unwrap_or_default(),
            warnings: self.kept.warnings.clone(),
            certification: self.certification(),
            origin: Some((VERSION.into(), self.kept.command.clone())),
            names: Names {
                start: self
                    .input
                    .start_plan()
                    .and_then(|plan| Some(stem(&plan.own_name()?).to_owned())),
                ..Names::clone(&self.input.names)
            },
        }
    }
}

/// A plan's name without the ending of its file.
fn stem(name: &str) -> &str {
    [".csv", ".json", ".geojson", ".zip"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending))
        .unwrap_or(name)
}
