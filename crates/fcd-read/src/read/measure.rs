//! How compact districts are, by Polsby-Popper and Reock.

mod cache;
mod stated;

use fcd_core::Outlines;
use fcd_geo::{Boundaries, Figure, ShapeScore};

pub(crate) use self::cache::Cache;
use crate::{Dataset, Error};

/// The shapes of one plan.
#[derive(Clone, Debug)]
pub struct Measured {
    /// One for each district.
    pub scores: Vec<ShapeScore>,
    /// Empty without polygons.
    pub figures: Vec<Figure>,
    /// What a reader must know before trusting the scores.
    pub caveats: Vec<String>,
}

impl Dataset {
    /// The area and perimeter of each unit and the boundaries between them, from the polygons or
    /// else from a GerryChain graph's `area`, `shared_perim` and `boundary_perim`. Lengths from
    /// polygons are metres on the ellipsoid, unless the map is on no known projection.
    /// [Notices](Self::take_notices) say what may make them wrong.
    pub fn outlines(&self) -> Option<&Outlines> {
        self.note_of_input(self.caveats());
        self.require_outlines().ok()
    }

    /// The outlines, or why plans cannot be judged by them.
    pub fn require_outlines(&self) -> Result<&Outlines, Error> {
        let outlines = match self.survey() {
            Some(survey) => {
                let from_polygons = || Some(survey.outlines(self.shapes.as_ref()?));
                self.measures.outlines.get_or_init(from_polygons).as_ref()
            }
            None => self.stated().0.as_ref(),
        };
        let cause = "⟦shape polsby-popper⟧ needs polygons, or a graph with area, shared_perim and boundary_perim that are not in degrees";
        outlines.ok_or_else(|| Error::new(cause).in_file(&self.path))
    }

    /// The scores of each district number up to the largest in `districts`, which has one for each
    /// vertex. With polygons, they are those of each district's union. `None` if there are no
    /// [outlines](Self::outlines), or the plan is not one of this graph.
    pub fn shape_scores(&self, districts: &[usize]) -> Option<Vec<ShapeScore>> {
        let measured = self.measure(districts);
        self.note_of_input(
            measured.as_ref().map_or_else(|| self.caveats(), |it| it.caveats.clone()),
        );
        Some(measured?.scores.clone())
    }

    /// The shapes of a plan's districts. `None` without outlines, or if the plan is not of this graph.
    pub fn measure(&self, districts: &[usize]) -> Option<Measured> {
        let units = self.graph().vertex_count();
        if districts.len() != units || districts.iter().any(|&district| district > units) {
            return None;
        }
        let mut caveats = self.caveats();
        let Some(survey) = self.survey() else {
            let scores = self.stated().0.as_ref()?.polsby_popper(districts).into_iter();
            let scores = scores.map(ShapeScore::of_lengths);
            return Some(Measured { scores: scores.collect(), figures: Vec::new(), caveats });
        };
        let figures = survey.figures(districts);
        if figures.iter().any(|figure| figure.has_slivers) {
            caveats.push(
                "thin gaps between the polygons lengthen the districts' perimeters, which lowers \
                 Polsby-Popper; ⟦snap DISTANCE⟧ closes them"
                    .into(),
            );
        }
        Some(Measured { scores: figures.iter().map(Figure::score).collect(), figures, caveats })
    }

    /// `None` without polygons.
    pub fn survey(&self) -> Option<&Boundaries> {
        let survey = || {
            let shapes = self.polygons_for(self.graph())?;
            Some(Boundaries::new(shapes, self.graph().vertex_count(), self.reader.gap()))
        };
        self.measures.survey.get_or_init(survey).as_ref()
    }

    fn stated(&self) -> &(Option<Outlines>, Vec<String>) {
        self.measures.stated.get_or_init(|| {
            let mut caveats = Vec::new();
            let table = self.table_for(self.graph());
            (table.and_then(|table| self.borders.outlines(table, &mut caveats)), caveats)
        })
    }

    /// What a reader must know before trusting any score of this map.
    pub fn caveats(&self) -> Vec<String> {
        self.survey().map_or_else(|| &self.stated().1, |survey| &survey.caveats).clone()
    }

    /// Leaves notices about the input file.
    pub fn note_of_input(&self, caveats: Vec<String>) {
        // This only names the file in them, and cannot fail.
        _ = self.noting(&self.path, |notices| {
            for caveat in caveats {
                notices.geometry(caveat);
            }
            Ok(())
        });
    }
}
