//! The files that `--output`, `--districts-output` and `--plot` ask for.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use fcd_core::{Instance, Outcome};
use fcd_io::{Assignment, Dataset, Encoding, Plot, Record};
use serde::Serialize;

use crate::args::InputArgs;
use crate::terminal::{self, has_extension};

#[derive(clap::Args)]
pub(crate) struct PlanFiles {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the plan (.csv, .geojson, .gpkg) or the result (.json, .msgpack); may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = Destination::output)]
    output: Vec<Destination>,
    /// Write one polygon per district, with its measures (.geojson, .gpkg); may be repeated
    #[arg(long, value_name = "FILE", value_parser = Destination::districts)]
    districts_output: Vec<Destination>,
    /// Draw the plan (.svg, .html); may be repeated
    #[arg(long, value_name = "FILE", value_parser = Destination::plot)]
    plot: Vec<Destination>,
}

#[derive(Clone)]
pub(crate) struct Destination {
    pub(crate) path: PathBuf,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Result,
    Csv,
    GeoJson,
    GeoPackage,
    DistrictsGeoJson,
    DistrictsGeoPackage,
    Svg,
    Html,
}

impl Destination {
    fn among(name: &str, kinds: &[(&str, Kind)]) -> Option<Destination> {
        let found = kinds.iter().find(|(extension, _)| has_extension(Path::new(name), extension));
        found.map(|&(_, kind)| Destination { path: name.into(), kind })
    }

    fn output(name: &str) -> Result<Destination, &'static str> {
        let result =
            || Encoding::of(name).map(|_| Destination { path: name.into(), kind: Kind::Result });
        Destination::among(
            name,
            &[("csv", Kind::Csv), ("geojson", Kind::GeoJson), ("gpkg", Kind::GeoPackage)],
        )
        .or_else(result)
        .ok_or("the name must end in .csv, .geojson, .gpkg, .json or .msgpack")
    }

    fn districts(name: &str) -> Result<Destination, &'static str> {
        let kinds = [("geojson", Kind::DistrictsGeoJson), ("gpkg", Kind::DistrictsGeoPackage)];
        Destination::among(name, &kinds).ok_or("the name must end in .geojson or .gpkg")
    }

    pub(crate) fn plot(name: &str) -> Result<Destination, &'static str> {
        Destination::among(name, &[("svg", Kind::Svg), ("html", Kind::Html), ("htm", Kind::Html)])
            .ok_or("the name must end in .svg or .html")
    }

    pub(crate) fn write_text(&self, text: &str) -> Result<()> {
        terminal::write_to(&self.path, |out| out.write_all(text.as_bytes()))
    }

    pub(crate) fn skip(&self) {
        terminal::warn([format!("there is no plan, so {} was not written", self.path.display())]);
    }
}

impl PlanFiles {
    fn files(&self) -> impl Iterator<Item = &Destination> {
        let files = self.output.iter().chain(&self.districts_output).chain(&self.plot);
        files.filter(|file| !terminal::is_standard(&file.path))
    }

    /// Finds what would go wrong before the search and not after it. No file may replace one of
    /// the `plans` that are read.
    pub(crate) fn check(
        &self,
        input: &InputArgs,
        dataset: &Dataset,
        plans: &[&Path],
    ) -> Result<()> {
        let graph = dataset.graph();
        for file in self.files() {
            input.check_destination(&file.path)?;
            terminal::check_destination(&file.path, plans.iter().copied())?;
            let path = file.path.display();
            match file.kind {
                Kind::GeoJson | Kind::GeoPackage
                    if (0..graph.vertex_count()).all(|v| graph.position(v).is_none()) =>
                {
                    bail!("{path}: the input has no polygons or coordinates to put in it")
                }
                Kind::DistrictsGeoJson | Kind::DistrictsGeoPackage if !dataset.can_dissolve() => {
                    bail!("{path}: the input has no polygons to make districts of")
                }
                _ if self
                    .files()
                    .any(|other| other.path == file.path && other.kind != file.kind) =>
                {
                    bail!("{path}: --output and --districts-output name the same file")
                }
                Kind::Csv => terminal::warn(dataset.row_number_warning()),
                _ => {}
            }
        }
        Ok(())
    }

    /// The first file that holds or shows a plan, and not a result.
    pub(crate) fn first_of_one_plan(&self) -> Option<&Path> {
        self.files().find(|file| file.kind != Kind::Result).map(|file| file.path.as_path())
    }

    /// [Delivers](Self::deliver) the result of a run, after the warnings that measuring it has left.
    pub(crate) fn deliver_run(
        &self,
        record: &Record,
        summary: impl FnOnce() -> String,
        dataset: &mut Dataset,
        instance: &Instance,
        outcome: &Outcome,
    ) -> Result<()> {
        terminal::warn(dataset.take_notices());
        let plan = outcome.plan().map(|plan| Assignment::named(instance, plan));
        self.deliver(
            record,
            summary,
            &Found { dataset, instance, plan: plan.as_ref(), outcome: Some(outcome) },
        )
    }

    /// Prints the result or its summary and writes the files. Each is tried even if another fails,
    /// so that the plan is not lost.
    pub(crate) fn deliver(
        &self,
        result: &impl Serialize,
        summary: impl FnOnce() -> String,
        found: &Found<'_>,
    ) -> Result<()> {
        let mut attempts: Vec<_> = self.files().map(|file| found.write(file, result)).collect();
        let as_json = self.json || self.output.iter().any(|file| terminal::is_standard(&file.path));
        attempts.push(if as_json {
            terminal::print_json(result)
        } else {
            terminal::print(summary())
        });
        attempts.into_iter().collect()
    }
}

/// A plan, if there is one, with all that it takes to draw it.
pub(crate) struct Found<'a> {
    pub(crate) dataset: &'a Dataset,
    pub(crate) instance: &'a Instance,
    pub(crate) plan: Option<&'a Assignment>,
    /// Of the run that found the plan, unless it was only checked.
    pub(crate) outcome: Option<&'a Outcome>,
}

impl Found<'_> {
    fn write(&self, file: &Destination, result: &impl Serialize) -> Result<()> {
        if file.kind == Kind::Result {
            return terminal::save(&file.path, result);
        }
        let Some(plan) = self.plan else {
            file.skip();
            return Ok(());
        };
        // A file of units keeps the rows that were excluded, with no district.
        let has_units = matches!(file.kind, Kind::Csv | Kind::GeoJson | Kind::GeoPackage);
        let whole = has_units.then(|| self.dataset.with_excluded_rows(plan)).flatten();
        let (dataset, instance, plan) = match &whole {
            Some((dataset, instance, plan)) => (*dataset, instance, plan),
            None => (self.dataset, self.instance, plan),
        };
        let Some(plot) = Plot::new(instance, plan) else {
            file.skip();
            return Ok(());
        };
        let plot = self.outcome.into_iter().fold(plot.with_dataset(dataset), Plot::with_outcome);
        terminal::write_to(&file.path, |out| match file.kind {
            Kind::Svg => out.write_all(plot.svg().as_bytes()),
            Kind::Html => out.write_all(plot.html().as_bytes()),
            Kind::GeoJson => plot.write_geojson(out),
            Kind::GeoPackage => plot.write_geopackage(out),
            Kind::DistrictsGeoJson => plot.write_districts_geojson(out),
            Kind::DistrictsGeoPackage => plot.write_districts_geopackage(out),
            Kind::Csv | Kind::Result => plan.write_csv(instance.graph(), out),
        })
    }
}
