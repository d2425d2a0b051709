//! An input that has been read, with the options that it is to be worked on with.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fcd_core::NamedDistrict;
use fcd_io::{Dataset, FileKind, Frame, Reader};
use serde::Serialize;

use crate::error::{Error, Result, fail};
use crate::files::{check_destination, check_replacement, numbered_plans};
use crate::front::{Front, Silent};
use crate::input::Input;
use crate::request::Options;
use crate::request::values::{Limit, Rows};
use crate::{Group, Output, Plan, Request, Setting, Spec, names};

/// An open input, on which any number of jobs can run, also at the same time. Clones share what was read.
#[derive(Clone)]
pub struct Map {
    /// Each job takes a copy.
    pub(crate) input: Input,
    /// What reading had to say, which belongs to every answer.
    pub(crate) notices: Arc<[String]>,
}

/// Reads the request's input.
pub fn open(request: &Request) -> Result<Map, Error> {
    open_with(&request.with_config()?, Arc::new(Silent))
}

/// Reads the input of a front end, whose request has been merged with its `config`.
pub fn open_with(request: &Request, front: Arc<dyn Front>) -> Result<Map> {
    let Some(path) = request.input() else {
        fail!("name the input, or give a ⟦config⟧ file that has `input`")
    };
    Map::new(request, front, |reader| reader.read(path))
}

/// Takes units that a program holds in memory. Messages call them `name`.
pub fn open_frame(
    request: &Request,
    front: Arc<dyn Front>,
    name: &str,
    frame: Frame,
) -> Result<Map> {
    let mut request = request.clone();
    request.input = None;
    Map::new(&request, front, |reader| reader.read_frame(name, frame))
}

impl Map {
    fn new(
        request: &Request,
        front: Arc<dyn Front>,
        read: impl FnOnce(&Reader) -> Result<Dataset, fcd_io::Error>,
    ) -> Result<Map> {
        let options = request.options()?;
        let mut reader = options.read.reader();
        front.reading(&mut reader.watch);
        let dataset = read(&reader);
        front.done();
        let dataset = dataset?;
        let names = names::read(&options, &dataset)?.into();
        let notices: Arc<[String]> = dataset.take_unspelt_notices().into();
        for notice in notices.iter() {
            front.warn(&front.spelling().message(notice));
        }
        options.picture.paints(dataset.graph())?;
        let input = Input {
            dataset,
            request: request.clone(),
            options: options.into(),
            front,
            start: None,
            known_start: None,
            names,
        };
        Ok(Map { input, notices })
    }

    /// The same map under another rule, objective or limit, given as for [`Request::with`]. Nothing is
    /// read again, so an option of reading is an error.
    pub fn with(&self, name: &str, value: impl Serialize) -> Result<Map, Error> {
        if name == "config"
            || matches!(Spec::require(name)?.group, Group::Columns | Group::Neighbours)
        {
            fail!("⟦{name}⟧ says how to read the input, which is open already");
        }
        self.under(self.input.request.clone().with(name, value)?)
    }

    /// The same map with these pairs of a vertex and a district's label in place of the option `allowed`.
    pub fn with_allowed(
        &self,
        pairs: impl IntoIterator<Item = (usize, String)>,
    ) -> Result<Map, Error> {
        self.with_rows("allowed", pairs, |options| &mut options.rules.allowed)
    }

    /// The same map with these districts in place of the option `district_rules`.
    pub fn with_districts(
        &self,
        districts: impl IntoIterator<Item = NamedDistrict>,
    ) -> Result<Map, Error> {
        self.with_rows("district_rules", districts, |options| &mut options.rules.district_rules)
    }

    fn with_rows<T: Clone + Send + Sync + 'static>(
        &self,
        name: &str,
        rows: impl IntoIterator<Item = T>,
        field: fn(&mut Options) -> &mut Option<Limit<Rows<T>>>,
    ) -> Result<Map> {
        let rows = Limit(Some(Rows::Given(rows.into_iter().collect())));
        let mut request = self.input.request.clone();
        request.set(Spec::require(name)?, vec![Setting::new("-".as_ref(), rows, field)]);
        self.under(request)
    }

    fn under(&self, request: Request) -> Result<Map> {
        let options = Arc::new(request.options()?);
        options.picture.paints(self.dataset().graph())?;
        let names = names::read(&options, &self.dataset().clone())?.into();
        let input = Input { request, options, names, ..self.input.clone() };
        Ok(Map { input, notices: self.notices.clone() })
    }

    /// The same map with this plan in place of the options `start` and `start_column`.
    #[must_use]
    pub fn with_start(mut self, start: Plan) -> Map {
        self.input.start = Some(start);
        self
    }

    /// The same map with another front end to hear of its jobs, and to cancel them.
    #[must_use]
    pub fn with_front(mut self, front: Arc<dyn Front>) -> Map {
        self.input.front = front;
        self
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
            if job == "check"
                && plans.len() > 1
                && !matches!(output.kind, FileKind::Result | FileKind::Html)
            {
                fail!(
                    "{path}: this holds one plan, and several are given; a page in .html can show them all"
                );
            }
        }
        Ok(())
    }

    /// Makes the folder for the plans of a frontier or a range, unless it holds earlier ones.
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

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map").field("request", &self.input.request).finish_non_exhaustive()
    }
}
