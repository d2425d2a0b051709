//! Frames, graphs and plans, from the plain lists that the Python side makes of them.

use fcd_api::{Frame, Plan, Value};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyFloat, PyInt, PyList, PyString};

/// A `pyfcd._units.Units`.
pub(crate) fn frame(units: &Bound<'_, PyAny>) -> PyResult<Frame> {
    let ids = values(&units.getattr("ids")?)?;
    let named: Vec<(String, Bound<'_, PyAny>)> = units.getattr("columns")?.extract()?;
    let mut columns = Vec::new();
    for (name, column) in named {
        units.py().check_signals()?;
        columns.push((name, values(&column)?));
    }
    let shapes: Option<Vec<Option<Bound<'_, PyBytes>>>> = units.getattr("geometries")?.extract()?;
    let copy = |shape: Option<Bound<'_, PyBytes>>| shape.map(|bytes| bytes.as_bytes().to_vec());
    Ok(Frame {
        rows: ids.len(),
        columns,
        ids: Some(ids),
        geometries: shapes.map(|shapes| shapes.into_iter().map(copy).collect()),
        crs: units.getattr("crs")?.extract()?,
        edges: units.getattr("edges")?.extract()?,
        shared_lengths: values(&units.getattr("shared_lengths")?)?,
    })
}

fn values(list: &Bound<'_, PyAny>) -> PyResult<Vec<Value>> {
    list.cast::<PyList>()?.iter().map(|cell| value(&cell)).collect()
}

fn value(cell: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if cell.is_none() {
        Value::Missing
    } else if let Ok(truth) = cell.cast::<PyBool>() {
        Value::Bool(truth.is_true())
    } else if cell.is_instance_of::<PyInt>() {
        cell.extract().map_or_else(|_| Value::Text(cell.to_string()), Value::Int)
    } else if let Ok(number) = cell.cast::<PyFloat>() {
        Value::Float(number.value())
    } else if let Ok(text) = cell.cast::<PyString>() {
        Value::Text(text.to_string_lossy().into_owned())
    } else {
        // Lists and dicts come as the bytes of their JSON.
        let json = cell.cast::<PyBytes>()?.as_bytes();
        let as_text = |_| Value::Text(String::from_utf8_lossy(json).into_owned());
        serde_json::from_slice(json).map_or_else(as_text, Value::Nested)
    })
}

/// A `pyfcd._plans.PlanSource`.
pub(crate) fn plan(source: &Bound<'_, PyAny>) -> PyResult<Plan> {
    if let Some(json) = source.getattr("claim")?.extract()? {
        return Ok(Plan::Claim(json));
    }
    let districts = source.getattr("districts")?;
    let path = source.getattr("path")?.extract()?;
    Ok(match (path, source.getattr("column")?.extract()?) {
        (Some(path), Some(column)) => Plan::FileColumn(path, column),
        (Some(path), None) => Plan::File(path),
        (None, Some(column)) => Plan::Column(column),
        (None, None) => Plan::Rows(source.getattr("keyword")?.extract()?, values(&districts)?),
    })
}
