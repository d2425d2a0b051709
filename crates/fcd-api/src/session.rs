//! An input that has been read, with the options that it is to be worked on with.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use fcd_core::Budget;
use fcd_io::{Assignment, Dataset, FileKind, Frame, Reader, file_name};

use crate::error::{Error, Result, fail};
use crate::files::{check_destination, check_replacement, is_same_file, numbered_plans};
use crate::front::{Front, Silent};
use crate::request::Options;
use crate::{Output, Plan, Request};

/// An open input, on which any number of jobs can run.
pub struct Session {
    pub(crate) input: Arc<Input>,
    /// What reading had to say, which belongs to every answer.
    of_reading: Vec<String>,
    /// What the job in hand has added.
    of_job: Vec<String>,
    /// In place of the options `start` and `start_column`.
    pub(crate) own_start: Option<Plan>,
    /// The limits that the job in hand has run under.
    pub(crate) budget: Option<Budget>,
}

/// What a session shares with its answers.
pub(crate) struct Input {
    pub(crate) dataset: Dataset,
    pub(crate) request: Request,
    pub(crate) options: Options,
    pub(crate) front: Arc<dyn Front>,
}

/// Reads the request's input.
pub fn open(request: &Request) -> Result<Session, Error> {
    open_with(&request.with_config()?, Arc::new(Silent))
}

/// The same for a front end, whose request has been merged with its `config`.
pub fn open_with(request: &Request, front: Arc<dyn Front>) -> Result<Session> {
    let Some(path) = request.input() else {
        fail!("name the input, or give a ⟦config⟧ file that has `input`")
    };
    Session::new(request, front, |reader| reader.read(path))
}

/// The same for units that a program holds in memory. Messages call them `name`.
pub fn open_frame(
    request: &Request,
    front: Arc<dyn Front>,
    name: &str,
    frame: Frame,
) -> Result<Session> {
    let mut request = request.clone();
    request.input = None;
    Session::new(&request, front, |reader| reader.read_frame(name, frame))
}

impl Session {
    fn new(
        request: &Request,
        front: Arc<dyn Front>,
        read: impl FnOnce(&Reader) -> Result<Dataset, fcd_io::Error>,
    ) -> Result<Session> {
        let options = request.parse()?;
        let dataset = read(&front.reading(options.read.reader()));
        front.done();
        let input = Arc::new(Input { dataset: dataset?, request: request.clone(), options, front });
        let mut session = Session {
            input,
            of_reading: Vec::new(),
            of_job: Vec::new(),
            own_start: None,
            budget: None,
        };
        session.pass_on_warnings();
        session.of_reading = std::mem::take(&mut session.of_job);
        session.input.options.picture.paints(session.input.dataset.graph())?;
        Ok(session)
    }

    /// The input as it was read.
    pub fn dataset(&self) -> &Dataset {
        &self.input.dataset
    }

    /// The id of each row of the input, with those that `exclude` leaves out.
    pub fn row_ids(&self) -> impl Iterator<Item = fcd_core::Id<'_>> {
        let graph = self.dataset().all_rows().graph();
        (0..graph.vertex_count()).map(|row| graph.id(row))
    }

    /// The row of each vertex.
    pub fn kept_rows(&self) -> Vec<usize> {
        let rows = self.dataset().vertices_by_row().enumerate();
        rows.filter_map(|(row, vertex)| vertex.and(Some(row))).collect()
    }

    /// In place of the options `start` and `start_column`.
    pub fn set_start(&mut self, start: Plan) {
        self.own_start = Some(start);
    }

    pub(crate) fn start(&self) -> Option<Plan> {
        self.own_start.clone().or_else(|| self.input.options.rules.start_plan())
    }

    pub(crate) fn read_start(&self) -> Result<Option<Assignment>> {
        self.start().map(|start| start.read(&self.input.dataset)).transpose()
    }

    /// Hands the dataset's notices to the front end, each once, and keeps them for the answer.
    pub(crate) fn pass_on_warnings(&mut self) {
        let Input { dataset, front, .. } = &*self.input;
        for notice in dataset.take_unspelt_notices() {
            let warning = front.spelling().message(&notice);
            if !self.of_reading.contains(&warning) && !self.of_job.contains(&warning) {
                front.warn(&warning);
                self.of_job.push(warning);
            }
        }
    }

    /// All that belong to the job that has just ended.
    pub(crate) fn take_warnings(&mut self) -> Vec<String> {
        self.pass_on_warnings();
        self.of_reading.iter().cloned().chain(self.of_job.drain(..)).collect()
    }

    /// Runs `work` under the limits, whose clock starts now, and in view of the front end.
    pub(crate) fn timed<T>(&mut self, work: impl FnOnce(&Budget) -> T) -> (T, Duration) {
        self.timed_within(self.input.options.limits.budget(), work)
    }

    pub(crate) fn timed_within<T>(
        &mut self,
        budget: Budget,
        work: impl FnOnce(&Budget) -> T,
    ) -> (T, Duration) {
        self.pass_on_warnings();
        let front = &self.input.front;
        let started = Instant::now();
        let result = work(self.budget.insert(front.solving(budget)));
        let elapsed = started.elapsed();
        front.done();
        (result, elapsed)
    }

    /// Finds what would go wrong with these files before `job` runs on `plans`, and not after it.
    pub fn check_outputs(&self, job: &str, plans: &[Plan], outputs: &[Output]) -> Result<()> {
        let plans = Plan::with_columns(plans.to_vec(), &self.input.options.sources.plan_column);
        let read: Vec<PathBuf> = plans.iter().filter_map(Plan::path).map(PathBuf::from).collect();
        for output in outputs {
            let path = output.path.display();
            self.input.check_output(output, &read, matches!(job, "solve" | "improve"))?;
            check_replacement(&output.path, output.kind, self.input.options.sources.force)?;
            if outputs.iter().any(|other| other.path == output.path && other != output) {
                fail!("{path}: ⟦output⟧ and ⟦districts_output⟧ name the same file");
            }
            if job == "check" && plans.len() > 1 && output.kind != FileKind::Result {
                fail!("{path}: this holds one plan, and several are given");
            }
        }
        Ok(())
    }

    /// Likewise for the folder of a frontier's plans, which it makes.
    pub fn prepare_folder(&self, folder: &Path) -> Result<()> {
        for old in numbered_plans(folder) {
            check_destination(&old, self.input.files())?;
            if !self.input.options.sources.force {
                fail!(
                    "{}: this folder has the plans of an earlier run; choose another, or replace them all with ⟦force⟧",
                    folder.display()
                );
            }
        }
        std::fs::create_dir_all(folder)
            .map_err(|error| fcd_io::Error::from(error).in_file(folder))?;
        Ok(())
    }
}

impl Input {
    fn files(&self) -> impl Iterator<Item = &Path> {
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
        if let Err(lack) = self.dataset.check_can_write(output.kind) {
            fail!("{}: {lack}", output.path.display());
        }
        Ok(())
    }

    pub(crate) fn is_start(&self, path: &Path) -> bool {
        self.options.rules.start.as_ref().is_some_and(|start| is_same_file(start, path))
    }

    /// The command that repeats `job` on `plans`, with all that a `config` held written out. Pages are
    /// handed out, so it has no folders, and no values that single out units.
    pub(crate) fn command(&self, job: &str, plans: &[Plan], start: Option<&Plan>) -> String {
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
        let mut options = Vec::from_iter(start.map(|start| ("start", vec![plan_text(start)])));
        let hides_units = self.dataset.has_points() && !self.options.picture.show_points;
        let listed = self.request.listed().filter(|it| !matches!(it.0.name, "config" | "force"));
        for (spec, texts) in listed {
            let is_private = match spec.name {
                "exclude" => true,
                "include" | "link" | "unlink" => hides_units,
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
            options.push((spec.name, texts.iter().map(text).collect()));
        }
        // A search depends on the number of threads.
        if !matches!(job, "check" | "sample") && self.options.limits.threads.is_none() {
            options.push(("threads", vec![self.options.limits.thread_count().to_string()]));
        }
        spelling.command(job, &files, &options)
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("request", &self.input.request).finish_non_exhaustive()
    }
}
