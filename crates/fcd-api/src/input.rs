//! All that one job works on, and shares with its answer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use fcd_io::{Assignment, Dataset, FileKind, Names, file_name};

use crate::error::{Result, fail};
use crate::files::{check_destination, is_same_file};
use crate::request::Options;
use crate::{Front, Output, Plan, Request};

#[derive(Clone)]
pub(crate) struct Input {
    pub(crate) dataset: Dataset,
    pub(crate) request: Request,
    pub(crate) options: Arc<Options>,
    pub(crate) front: Arc<dyn Front>,
    /// In place of the options `start` and `start_column`.
    pub(crate) start: Option<Plan>,
    /// The plan that the job starts from, once it has been read. Standard input can be read only once.
    pub(crate) known_start: Option<Assignment>,
    pub(crate) names: Arc<Names>,
}

impl Input {
    pub(crate) fn start_plan(&self) -> Option<Plan> {
        self.start.clone().or_else(|| self.options.rules.start_plan())
    }

    pub(crate) fn read_start(&self) -> Result<Option<Assignment>> {
        match &self.known_start {
            Some(known) => Ok(Some(known.clone())),
            None => self.start_plan().map(|start| start.read(&self.dataset)).transpose(),
        }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.request.input().into_iter().chain(self.request.files().map(|(_, path)| path))
    }

    /// `plans` are the files of the plans that the job reads. If it `has_new_plan`, that may take
    /// the place of a start file that holds nothing else.
    pub(crate) fn check_output(
        &self,
        output: &Output,
        plans: &[PathBuf],
        has_new_plan: bool,
    ) -> Result<()> {
        let is_whole_plan = matches!(
            output.kind,
            FileKind::Csv | FileKind::Result | FileKind::GeoJson | FileKind::GeoPackage
        );
        let carries_on = has_new_plan
            && is_whole_plan
            && self.front.may_replace_start()
            && self.options.rules.start_column.is_none();
        let of_options = self.request.files().filter(|&(name, _)| !(carries_on && name == "start"));
        let read = of_options.map(|(_, path)| path).chain(self.request.input());
        check_destination(&output.path, read.chain(plans.iter().map(PathBuf::as_path)))?;
        if let Err(lack) = fcd_io::check_can_write(&self.dataset, output.kind) {
            fail!("{}: {lack}", output.path.display());
        }
        Ok(())
    }

    pub(crate) fn is_start(&self, path: &Path) -> bool {
        self.options.rules.start.as_ref().is_some_and(|start| is_same_file(start, path))
    }

    /// The command that repeats `job` on `plans`, with all that a `config` held written out. Pages are
    /// handed out, so it has no folders, and no values that single out units.
    pub(crate) fn command(&self, job: &str, plans: &[Plan]) -> String {
        let spelling = self.front.spelling();
        let short = |path: &Path| if path == "-" { "-".into() } else { file_name(path) };
        let mut files = vec![self.request.input().map_or("DATA".into(), short)];
        let plan_text = |plan: &Plan| match plan {
            Plan::File(path) | Plan::FileColumn(path, _) => short(path),
            Plan::Column(column) if spelling == crate::Spelling::Flags => format!("{column}:"),
            Plan::Column(column) => column.clone(),
            Plan::Given(_) | Plan::Rows(..) | Plan::Claim(_) => "PLAN".into(),
        };
        files.extend(plans.iter().map(plan_text));
        let mut options =
            Vec::from_iter(self.start.as_ref().map(|start| ("start", vec![plan_text(start)])));
        let hides_units = self.dataset.has_points() && !self.options.picture.show_points;
        let listed = self.request.listed().filter(|it| !matches!(it.0.name, "config" | "force"));
        for (spec, values) in listed {
            let is_private = match spec.name {
                "exclude" => true,
                "include" | "together" | "link" | "unlink" => hides_units,
                _ => false,
            };
            let text = |text: &std::ffi::OsString| match text.display().to_string() {
                _ if spec.names_file(text) => short(text.as_ref()),
                text if is_private => match text.split_once('=') {
                    Some((column, _)) if spec.value_name == "COL=PATTERN" => {
                        format!("{column}=...")
                    }
                    _ => "...".into(),
                },
                text => text,
            };
            options.push((spec.name, values.iter().map(|it| text(&it.text)).collect()));
        }
        // A search depends on the number of threads.
        if !matches!(job, "check" | "sample") && self.options.limits.threads.is_none() {
            options.push(("threads", vec![self.options.limits.thread_count().to_string()]));
        }
        spelling.command(job, &files, &options)
    }
}
