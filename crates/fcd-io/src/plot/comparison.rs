//! Several plans on one page: their maps, their rules and measures, and where they differ.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fcd_core::words::{grouped, plural, sample};
use fcd_core::{Graph, Instance};

use super::map::{Map, Marks};
use super::markup::{Markup, put};
use super::palette::{self, Color, WHITE};
use super::panels::{self, Shown};
use super::rules::{Finding, findings};
use super::scene::Scene;
use super::table::Table;
use super::tiles::{Detail, Tiles};
use super::{Notes, tables};
use crate::report::{comparison_table, disproportion, who_wins};
use crate::{Dataset, Judged, Record};

const DIFFERENT: Color = Color(0x7B3294);
const MOST_NAMED: usize = 12;

/// Plans of one input, valid or not, ready to be drawn side by side.
#[derive(Debug)]
#[expect(missing_docs, reason = "the names say it")]
pub struct ComparisonPlot<'a> {
    pub dataset: &'a Dataset,
    /// At least one, each with its name and its rules, and with a district or none for every unit.
    pub plans: Vec<(&'a str, &'a Instance, Judged)>,
    pub notes: Notes,
}

impl ComparisonPlot<'_> {
    /// A page that needs no other file.
    pub fn html(&self) -> String {
        let instance = self.plans[0].1;
        let hides_points = self.notes.hides_points(instance.graph(), Some(self.dataset));
        let measures =
            Vec::from_iter(self.plans.iter().map(|(_, rules, plan)| plan.measures(rules)));
        let findings = Vec::from_iter(
            self.plans
                .iter()
                .zip(&measures)
                .map(|((_, rules, plan), own)| findings(rules, plan, own, !hides_points)),
        );
        let names = sample(self.plans.iter().map(|plan| plan.0), MOST_NAMED);
        let summary = format!("{} side by side: {names}", plural(self.plans.len(), "plan"));

        let mut out = Markup::default();
        let title = self.notes.title.as_deref().or(instance.name());
        out.open_page(title.unwrap_or("Districting plans"), &summary);
        self.verdict(&mut out, &summary, &findings);
        let scene = Scene::of(instance, Some(self.dataset), &self.notes);
        let paired = self.paired();
        let renumbered = self.renumbered(&paired);
        out.text("h2", "part", "The maps");
        panels::gallery(&mut out, &scene, &self.notes, &self.shown(&paired, &renumbered));
        self.rules(&mut out, &findings);
        self.measures(&mut out, &measures);
        self.differences(&mut out, &scene, &renumbered);
        self.notes.draw_appendix(&mut out, hides_points, Vec::new());
        out.close_page(&[include_str!("zoom.js")])
    }

    fn verdict(&self, out: &mut Markup, summary: &str, findings: &[Vec<Finding>]) {
        let is_invalid = |own: &[Finding]| own.iter().any(|finding| finding.is_kept == Some(false));
        let invalid = Vec::from_iter(
            self.plans.iter().zip(findings).filter(|it| is_invalid(it.1)).map(|it| it.0.0),
        );
        put!(
            out,
            "<header id=\"verdict\" class=\"{}\">",
            if invalid.is_empty() { "valid" } else { "invalid" }
        );
        out.text("h2", "", summary);
        match invalid.len() {
            0 => out.text("p", "", "Each keeps every rule."),
            1 => out.text("p", "warning", format!("{} breaks the rules.", invalid[0])),
            _ => out.text(
                "p",
                "warning",
                format!("These break the rules: {}.", sample(invalid, MOST_NAMED)),
            ),
        }
        for (name, _, judged) in &self.plans {
            if let Some(sentence) = crate::across_water(self.dataset, &judged.plan) {
                out.text("p", "warning", format!("{name}: {sentence}"));
            }
        }
        self.notes.draw_pointer(out);
        put!(out, "</header>\n");
    }

    /// For each plan and district, the number that it has in all plans.
    fn paired(&self) -> Vec<Vec<usize>> {
        let (_, instance, first) = &self.plans[0];
        self.plans.iter().map(|(_, _, other)| pair_up(instance.graph(), first, other)).collect()
    }

    /// Districts that are paired have one colour.
    fn shown(&self, paired: &[Vec<usize>], renumbered: &[Vec<usize>]) -> Vec<Shown> {
        let count = self.plans.iter().map(|it| it.2.plan.labels().len()).max().unwrap_or(0);

        let fills = palette::districts(
            self.plans[0].1.graph(),
            count,
            &Vec::from_iter(renumbered.iter().map(Vec::as_slice)),
        );
        let shown = |(index, (name, _, judged)): (usize, &(&str, &Instance, Judged))| Shown {
            number: index + 1,
            caption: (*name).to_owned(),
            plan: judged.plan.clone(),
            fills: paired[index].iter().map(|&number| fills[number]).chain([WHITE]).collect(),
        };
        self.plans.iter().enumerate().map(shown).collect()
    }

    /// For each plan and unit, the number that its district has in all plans.
    fn renumbered(&self, paired: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let renumber = |((_, _, judged), numbers): (&(&str, &Instance, Judged), &Vec<usize>)| {
            Vec::from_iter(
                judged
                    .plan
                    .districts()
                    .iter()
                    .map(|&own| numbers.get(own).copied().unwrap_or(usize::MAX)),
            )
        };
        self.plans.iter().zip(paired).map(renumber).collect()
    }

    fn rules(&self, out: &mut Markup, findings: &[Vec<Finding>]) {
        let names = || self.plans.iter().map(|plan| plan.0);
        let mut rows = vec![Vec::from_iter(
            ["rule", "what it asks"].into_iter().chain(names()).map(String::from),
        )];
        let mut faults = Vec::new();
        for (index, (name, own)) in names().zip(findings).enumerate() {
            for finding in own {
                // Plans with other numbers of districts have other limits.
                let start = [finding.topic.to_owned(), finding.demand.clone()];
                let row =
                    rows.iter().position(|row| row.starts_with(&start)).unwrap_or_else(|| {
                        rows.push([&start[..], &vec!["–".into(); findings.len()]].concat());
                        rows.len() - 1
                    });
                rows[row][start.len() + index] = finding.answer();
                faults.extend(
                    (finding.is_kept == Some(false)).then(|| format!("{name}: {}", finding.found)),
                );
            }
        }
        out.text("h2", "part", "The rules");
        Table::new("rules", "Whether each plan keeps each", &rows).draw(out);
        for fault in faults {
            out.text("p", "warning", fault);
        }
    }

    fn measures(&self, out: &mut Markup, measures: &[Record]) {
        out.text("h2", "part", "Who wins, and other measures");
        for ((name, instance, _), own) in self.plans.iter().zip(measures) {
            if let Some(wins) = who_wins(instance, own) {
                let lopsided = disproportion(instance, own).unwrap_or_default();
                put!(out, "<p class=\"lead\"><strong>{name}:</strong> {wins} {lopsided}</p>"; name, wins, lopsided);
            }
        }
        let named = Vec::from_iter(self.plans.iter().map(|plan| plan.0).zip(measures));
        let rows = comparison_table(self.plans[0].1, &named);
        put!(out, "<div class=\"figures\">");
        let note = tables::shape_note(self.plans[0].2.shapes.as_ref());
        Table::new("measures", "The plans by each measure", &rows).with_notes(note).draw(out);
        put!(out, "</div>\n");
    }

    /// `plans` are [renumbered](Self::renumbered).
    fn differences(&self, out: &mut Markup, scene: &Scene<'_>, plans: &[Vec<usize>]) {
        let (graph, (first, _, judged)) = (scene.graph, &self.plans[0]);
        out.text("h2", "part", "Where they differ");
        put!(out, "<div class=\"figures\">");

        let others = |v: usize| plans.iter().filter(|plan| plan[v] != plans[0][v]).count();
        if scene.grid.is_none() {
            let districts = judged.plan.districts();
            let tiles = Tiles::new(scene, Detail::Areas, |v| (districts[v], others(v)));
            let shade = |count: usize| {
                DIFFERENT.tint(0.04 + 0.8 * count as f64 / (plans.len() - 1).max(1) as f64)
            };
            let paint = Vec::from_iter(tiles.members.iter().map(|units| shade(others(units[0]))));
            let fills = vec![WHITE; judged.plan.labels().len() + 1];
            panels::open(
                out,
                scene,
                "differences",
                &format!("The districts of {first}, and what the others change"),
            );
            Map::new(&tiles, districts, judged.plan.labels(), &fills).draw(
                out,
                Marks::Plain,
                Some(&paint),
            );
            put!(out, "</svg><p class=\"legend\">");
            for count in 0..plans.len() {
                let text = if count == 0 {
                    "the same in all".into()
                } else {
                    format!("elsewhere in {}", plural(count, "plan"))
                };
                put!(out, "<span><i style=\"background:{}\"></i>{text}</span>", shade(count); text);
            }
            put!(out, "</p></section>\n");
        }
        let header = ["plan", "against", self.notes.names.size(), "of all"];
        let mut rows = vec![header.map(String::from).to_vec()];
        for (index, (name, _, one)) in self.plans.iter().enumerate() {
            for (other_name, _, other) in &self.plans[index + 1..] {
                let numbers = pair_up(graph, one, other);
                let differs = |&v: &usize| {
                    numbers.get(other.plan.districts()[v]) != Some(&one.plan.districts()[v])
                };
                let size: u64 =
                    (0..graph.vertex_count()).filter(differs).map(|v| graph.size(v)).sum();
                let share = 100.0 * size as f64 / graph.total_size().max(1) as f64;
                rows.push(vec![
                    (*other_name).into(),
                    (*name).into(),
                    grouped(size),
                    format!("{share:.2}%"),
                ]);
            }
        }
        let note =
            "Districts are paired by their overlaps, the largest first, whatever their names.";
        Table::new("apart", "How much is in another district", &rows)
            .with_notes([note.into()])
            .draw(out);
        put!(out, "</div>\n");
    }
}

/// For each district of `other`, the district of `first` that it stands for, or else a number that is left.
fn pair_up(graph: &Graph, first: &Judged, other: &Judged) -> Vec<usize> {
    let counts = [first, other].map(|judged| judged.plan.labels().len());
    let mut overlaps: BTreeMap<(usize, usize), u64> = BTreeMap::new();
    for (v, (&a, &b)) in first.plan.districts().iter().zip(other.plan.districts()).enumerate() {
        if a < counts[0] && b < counts[1] {
            *overlaps.entry((a, b)).or_default() += graph.size(v);
        }
    }
    let mut overlaps = Vec::from_iter(overlaps);
    overlaps.sort_by_key(|&(_, size)| Reverse(size));
    let mut is_free = vec![true; counts[0].max(counts[1])];
    let mut numbers = vec![None; counts[1]];
    for ((a, b), _) in overlaps {
        if is_free[a] && numbers[b].is_none() {
            (is_free[a], numbers[b]) = (false, Some(a));
        }
    }
    let mut left = (0..is_free.len()).filter(|&number| is_free[number]);
    numbers.into_iter().filter_map(|number| number.or_else(|| left.next())).collect()
}
