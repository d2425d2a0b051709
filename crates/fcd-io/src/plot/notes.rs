//! What a page says of the run that made it.

use fcd_core::Graph;

use super::Names;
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
    /// What to call things.
    pub names: Names,
}

impl Notes {
    /// Whether the units are points, such as homes, of which a picture must not tell.
    pub(super) fn hides_points(&self, graph: &Graph, dataset: Option<&Dataset>) -> bool {
        !self.shows_points && dataset.map_or_else(|| has_places(graph), Dataset::has_points)
    }

    /// For the top of a page, since the warnings may change what its figures mean.
    pub(super) fn draw_pointer(&self, out: &mut Markup) {
        if !self.warnings.is_empty() {
            put!(
                out,
                "<p class=\"note\">The end of this page has <a href=\"#warnings\">{} on the data</a>.</p>",
                plural(self.warnings.len(), "note")
            );
        }
    }

    /// The end of a page, folded: the proofs, the warnings, and the command.
    pub(super) fn draw_appendix(
        &self,
        out: &mut Markup,
        hides_points: bool,
        mut proofs: Vec<String>,
    ) {
        proofs.extend(self.certification.clone());
        if proofs.is_empty() && self.warnings.is_empty() && self.origin.is_none() {
            return;
        }
        put!(out, "<div id=\"appendix\"><h2 class=\"part\">For those who check</h2>");
        fold(out, "proof", "The proof", &proofs);
        let hidden =
            ["They may name single points, so their text is in the result alone.".to_owned()];
        let heading = format!("{} on the data", plural(self.warnings.len(), "note"));
        let is_hidden = hides_points && !self.warnings.is_empty();
        fold(out, "warnings", &heading, if is_hidden { &hidden } else { &self.warnings });
        if let Some((version, command)) = &self.origin {
            put!(out, "<details><summary>How it was made</summary><div id=\"origin\">");
            out.text("p", "", format!("Made with fcd {version}. This repeats the run:"));
            out.text("code", "", command);
            put!(out, "</div></details>");
        }
        put!(out, "</div>\n");
    }
}

fn fold(out: &mut Markup, id: &str, heading: &str, paragraphs: &[String]) {
    if paragraphs.is_empty() {
        return;
    }
    // A link to what is inside a fold opens it.
    put!(out, "<details><summary>{heading}</summary><div id=\"{id}\">"; heading, id);
    for paragraph in paragraphs {
        out.text("p", "", paragraph);
    }
    put!(out, "</div></details>\n");
}

/// A proof may name a unit with its figures. One that holds any id is not for a page without points.
pub(super) fn names_a_unit(sentence: &str, graph: &Graph) -> bool {
    let is_word = |(at, id): (usize, &str)| {
        let around = [sentence[..at].chars().next_back(), sentence[at + id.len()..].chars().next()];
        !around.into_iter().flatten().any(char::is_alphanumeric)
    };
    (0..graph.vertex_count()).any(|v| sentence.match_indices(&graph.id(v).to_string()).any(is_word))
}
