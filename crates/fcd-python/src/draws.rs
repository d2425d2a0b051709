//! The plans of a sample, packed for Python.

use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// Numbers in the machine's own byte order, as `memoryview.cast` reads them.
#[pyclass(frozen, module = "pyfcd._native")]
#[derive(Default)]
pub(crate) struct Draws {
    /// For each plan as `f64`: its chain, and then its measures.
    rows: Vec<u8>,
    /// For each plan and vertex: its district as `u8` or, among more than 256, as `u32`.
    assignments: Vec<u8>,
}

impl Draws {
    pub(crate) fn push(&mut self, plan: Option<&fcd_core::Plan>, chain: usize, measures: &[f64]) {
        let row = [chain as f64].into_iter().chain(measures.iter().copied());
        self.rows.extend(row.flat_map(f64::to_ne_bytes));
        let Some(plan) = plan else { return };
        let districts = plan.assignment().iter();
        if plan.districts().len() <= 256 {
            self.assignments.extend(districts.map(|&district| district as u8));
        } else {
            self.assignments
                .extend(districts.flat_map(|&district| (district as u32).to_ne_bytes()));
        }
    }
}

#[pymethods]
impl Draws {
    fn rows<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.rows)
    }

    fn assignments<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.assignments)
    }
}
