//! The plan that a run starts from.

use fcd_core::toolkit::Meter;
use fcd_core::{Instance, Stop, Violation, check};
use fcd_general::Search;

use crate::options::{Error, Options};

/// Districts numbered from 0, and a number of k or more for a vertex that has none.
pub(crate) struct Start {
    pub(crate) assignment: Vec<usize>,
    pub(crate) is_valid: bool,
}

impl Start {
    /// The options' plan or else the criteria's. The former has to have k districts.
    pub(crate) fn of(instance: &Instance, options: &Options) -> Result<Option<Start>, Error> {
        let k = instance.rules().k();
        let criteria = instance.rules().criteria();
        let mut assignment = match &options.start {
            Some(given) => given.clone(),
            None if criteria.start.is_empty() => return Ok(None),
            None => criteria.start.iter().map(|home| home.unwrap_or(k)).collect(),
        };
        let report = check(instance, &assignment);
        let is_no_plan = matches!(
            report.violations().first(),
            Some(Violation::WrongLength { .. } | Violation::WrongDistrictCount { .. })
        );
        if is_no_plan && options.start.is_some() {
            return Err(Error::BadStart(report));
        }
        if criteria.districts.is_empty() {
            for district in &mut assignment {
                *district = report.districts().partition_point(|other| other.label() < *district);
            }
        }
        Ok(Some(Start { assignment, is_valid: report.is_valid() }))
    }
}

pub(crate) fn prepare_search(
    instance: &Instance,
    start: Option<&[usize]>,
    meter: &mut Meter<'_>,
) -> Result<Search, Stop> {
    let mut search = Search::new(instance, meter)?;
    if let Some(start) = start {
        search.start_from(start, meter.budget())?;
    }
    Ok(search)
}
