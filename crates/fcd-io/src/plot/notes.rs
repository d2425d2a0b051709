//! What a page says of the run that made it.

use fcd_core::Graph;

use super::markup::{Markup, put};
use super::palette::Color;
use crate::Dataset;
use fcd_core::words::plural;
use fcd_read::has_places;

/// What the user chose for a picture, and what a reader needs in order to trust it.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// In place of the instance's name.
    pub title: Option<String>,
    /// The paint of some of the graph's colours, by name.
    pub palette: Vec<(String, Color)>,
    /// Whether units that are points are drawn, and not their zones.
    pub shows_points: bool,
    /// Whatever was rounded, guessed, linked or left out.
    pub warnings: Vec<String>,
    /// Whether the proof is certified, and how to check it.
    pub certification: Option<String>,
    /// The version of fcd, and the command that repeats the run.
    pub origin: Option<(String, String)>,
    /// Spells the options in a message, if not as flags.
    pub spell: Option<fn(&str) -> String>,
}

impl Notes {
    /// Whether the units are points, such as homes, of which a picture must not tell.
    pub(super) fn hides_points(&self, graph: &Graph, dataset: Option<&Dataset>) -> bool {
        !self.shows_points && dataset.map_or_else(|| has_places(graph), Dataset::has_points)
    }

    pub(super) fn spelt(&self, message: &str) -> String {
        self.spell.unwrap_or(fcd_read::with_flags)(message)
    }

    pub(super) fn draw_certification(&self, out: &mut Markup) {
        if let Some(sentence) = &self.certification {
            out.text("p", "", sentence);
        }
    }

    /// For the top of a page, since they may change what its figures mean.
    pub(super) fn draw_warnings(&self, out: &mut Markup, hides_points: bool) {
        if self.warnings.is_empty() {
            return;
        }
        put!(out, "<details id=\"warnings\" open>");
        out.text("summary", "", plural(self.warnings.len(), "warning"));
        if hides_points {
            out.text(
                "p",
                "",
                "Warnings may name single points, so their text is in the result alone.",
            );
        }
        for warning in self.warnings.iter().filter(|_| !hides_points) {
            // A warning may start with a file's name, which has to keep its case.
            out.text("p", "", warning);
        }
        put!(out, "</details>\n");
    }

    pub(super) fn draw_origin(&self, out: &mut Markup) {
        let Some((version, command)) = &self.origin else { return };
        put!(out, "<footer id=\"origin\">");
        out.text("p", "note", format!("Made with fcd {version}. This repeats the run:"));
        out.text("code", "", command);
        put!(out, "</footer>\n");
    }
}

/// A proof may name a unit with its figures. One that holds any id is not for a page without points.
pub(super) fn names_a_unit(sentence: &str, graph: &Graph) -> bool {
    let is_word = |(at, id): (usize, &str)| {
        let around = [sentence[..at].chars().next_back(), sentence[at + id.len()..].chars().next()];
        !around.into_iter().flatten().any(char::is_alphanumeric)
    };
    (0..graph.vertex_count()).any(|v| sentence.match_indices(&graph.id(v).to_string()).any(is_word))
}
