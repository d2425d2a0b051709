//! The attributes of a file's units, column by column, with no heap object per cell.

pub(crate) mod columns;
pub(crate) mod ids;
pub(crate) mod join;
pub(crate) mod keys;
pub(crate) mod labels;
pub(crate) mod long;
mod nested;
pub(crate) mod numbers;
pub(crate) mod roles;
pub(crate) mod source;
pub(crate) mod sums;
pub(crate) mod totals;
pub(crate) mod units;

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use self::numbers::{DecimalMark, Number};
use self::source::Origin;
use crate::error::{Error, Result, fail, file_name};
use crate::limits::{MAX_COLUMNS, check_vertices};
use crate::text::NOT_DECODED;
use crate::words::{MERGED, UNDECODED, UNSAVED, grouped, quoted, tidy};

/// One value. `Text` is whatever the file does not itself mark as a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    /// Empty or null.
    Missing,
    /// A whole number.
    Int(i64),
    /// Any other number.
    Float(f64),
    /// Text.
    Text(&'a str),
    /// `true`, `false`, a list or an object, as valid JSON.
    Json(&'a str),
}

impl<'a> Cell<'a> {
    /// A value that the file declares to be a number in programmers' notation.
    pub(crate) fn number(text: &'a str) -> Cell<'a> {
        let text = text.trim();
        let float = || text.parse().map(Cell::Float);
        text.parse().map(Cell::Int).or_else(|_| float()).unwrap_or(Cell::Text(text))
    }

    /// Whether the cell is empty, or holds what programs write for a gap among numbers.
    pub(crate) fn is_gap(self) -> bool {
        const GAPS: [&str; 8] = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-"];
        match self {
            Cell::Text(text) => GAPS.iter().any(|gap| text.trim().eq_ignore_ascii_case(gap)),
            _ => self.is_blank(),
        }
    }

    pub(crate) fn is_number(self) -> bool {
        [DecimalMark::Point, DecimalMark::Comma]
            .iter()
            .any(|&mark| Number::of(self, mark).is_some())
    }

    /// Why the file does not tell what the cell holds.
    pub(crate) fn flaw(self) -> Option<String> {
        let (Cell::Text(text) | Cell::Json(text)) = self else { return None };
        match text.strip_prefix(UNSAVED) {
            Some(cell) => Some(format!(
                "cell {cell} is a formula with no saved value; open the workbook in a spreadsheet, and save it"
            )),
            None => text.contains(UNDECODED).then(|| format!("{}: {NOT_DECODED}", quoted(text))),
        }
    }

    /// Whether the cell cannot serve as a label. "NA" and "None" can.
    pub(crate) fn is_blank(self) -> bool {
        match self {
            Cell::Missing => true,
            Cell::Int(_) | Cell::Json(_) => false,
            Cell::Float(value) => value.is_nan(),
            Cell::Text(text) => matches!(text.trim(), "" | "NaN"),
        }
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Missing => Ok(()),
            Cell::Int(value) => value.fmt(f),
            Cell::Float(value) => value.fmt(f),
            Cell::Text(text) | Cell::Json(text) => text.fmt(f),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Stored {
    Int(i64),
    Float(f64),
    Text { start: usize, length: u32 },
    Json { start: usize, length: u32 },
}

/// Only the rows that have a value are stored, so that memory follows the size of the file.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// Its heading.
    pub name: String,
    /// Whether the file has no types, as CSV has none, so that text may stand for numbers.
    pub(crate) untyped: bool,
    /// Whether its letters stand for true and false, as in a `.dbf` file.
    pub(crate) logical: bool,
    /// Whether `1,234` is a whole number unless the values show otherwise, as in a file of commas.
    pub(crate) groups_by_comma: bool,
    /// Whether some record gave it two values.
    is_overwritten: bool,
    pub(crate) origin: Option<Arc<Origin>>,
    rows: Vec<u32>,
    cells: Vec<Stored>,
    text: String,
    /// The values within objects, by their dotted names. Made when first asked for.
    members: OnceLock<Result<Box<Table>>>,
    is_numeric: OnceLock<bool>,
}

impl Column {
    pub(crate) fn named(name: &str) -> Column {
        Column { name: name.into(), ..Column::default() }
    }

    /// The numbers of the rows, from 0.
    pub(crate) fn row_numbers(rows: usize) -> Column {
        let mut numbers = Column::named("id");
        for row in 0..rows {
            numbers.set(row, Cell::Int(row as i64));
        }
        numbers
    }

    /// Quick when rows come in ascending order. A row's later value replaces its earlier one.
    pub(crate) fn set(&mut self, row: usize, cell: Cell<'_>) {
        let stored = match cell {
            Cell::Missing => return,
            Cell::Int(value) => Stored::Int(value),
            Cell::Float(value) => Stored::Float(value),
            Cell::Text(text) | Cell::Json(text) => {
                let Ok(length) = u32::try_from(text.len()) else { return };
                let start = self.text.len();
                self.text.push_str(text);
                match cell {
                    Cell::Json(_) => Stored::Json { start, length },
                    _ => Stored::Text { start, length },
                }
            }
        };
        let later = self.rows.iter().rev().take_while(|&&other| other as usize >= row).count();
        let index = self.rows.len() - later;
        if self.rows.get(index) == Some(&(row as u32)) {
            self.cells[index] = stored;
        } else {
            self.rows.insert(index, row as u32);
            self.cells.insert(index, stored);
        }
    }

    /// The value in a row.
    pub fn get(&self, row: usize) -> Cell<'_> {
        let index = match self.rows.get(row) {
            Some(&same) if same as usize == row => Ok(row),
            _ => self.rows.binary_search(&(row as u32)),
        };
        index.map_or(Cell::Missing, |index| self.load(self.cells[index]))
    }

    /// A value as a file with types should hold it: an untyped column of numbers gives numbers.
    pub fn typed(&self, row: usize) -> Cell<'_> {
        let is_numeric = || {
            self.values().all(|cell| cell.is_gap() || numbers::plain(cell).is_some())
                && !self.values().all(Cell::is_gap)
        };
        if self.untyped && *self.is_numeric.get_or_init(is_numeric) {
            return numbers::plain(self.get(row)).unwrap_or(Cell::Missing);
        }
        match self.get(row) {
            Cell::Text("T" | "t" | "Y" | "y") if self.logical => Cell::Json("true"),
            Cell::Text("F" | "f" | "N" | "n") if self.logical => Cell::Json("false"),
            _ if self.logical => Cell::Missing,
            Cell::Text(text) => Cell::Text(text.trim_end_matches(MERGED)),
            cell => cell,
        }
    }

    /// The column of these rows, in this order. `None` leaves a gap.
    pub(crate) fn select(&self, rows: impl Iterator<Item = Option<usize>>) -> Column {
        let &Column { untyped, logical, groups_by_comma, is_overwritten, .. } = self;
        let mut selected = Column {
            untyped,
            logical,
            groups_by_comma,
            is_overwritten,
            ..Column::named(&self.name)
        };
        for (row, source) in rows.enumerate() {
            selected.set(row, source.map_or(Cell::Missing, |source| self.get(source)));
        }
        selected
    }

    /// Whether its values are those of a larger area, which all units there repeat.
    pub fn is_spread(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.source.shares.is_some())
    }

    /// An error about a row, in the file that the column is from. `lines` are those of its table.
    pub(crate) fn fault(&self, row: usize, lines: &[usize], cause: impl fmt::Display) -> Error {
        let error = Error::new(cause);
        match &self.origin {
            Some(origin) => error.at(origin.line(row), None).in_file(&origin.source.file),
            None => error.at(lines.get(row).copied(), None),
        }
    }

    /// Fails if some cell has a [flaw](Cell::flaw).
    pub(crate) fn require_text(&self, lines: &[usize]) -> Result<()> {
        if self.text.is_ascii() {
            return Ok(());
        }
        match self.entries().find_map(|(row, cell)| Some((row, cell.flaw()?))) {
            Some((row, flaw)) => {
                Err(self.fault(row, lines, format!("column {}: {flaw}", quoted(&self.name))))
            }
            None => Ok(()),
        }
    }

    /// The values that are there.
    pub(crate) fn values(&self) -> impl ExactSizeIterator<Item = Cell<'_>> {
        self.cells.iter().map(|&stored| self.load(stored))
    }

    /// About `count` of them, evenly spread.
    pub(crate) fn sample(&self, count: usize) -> impl Iterator<Item = Cell<'_>> {
        self.cells.iter().step_by(self.cells.len() / count + 1).map(|&stored| self.load(stored))
    }

    /// All of them, each with its row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.rows.iter().map(|&row| row as usize).zip(self.values())
    }

    fn load(&self, stored: Stored) -> Cell<'_> {
        match stored {
            Stored::Int(value) => Cell::Int(value),
            Stored::Float(value) => Cell::Float(value),
            Stored::Text { start, length } => Cell::Text(&self.text[start..][..length as usize]),
            Stored::Json { start, length } => Cell::Json(&self.text[start..][..length as usize]),
        }
    }
}

/// Columns of equal length.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// In the file's order.
    pub columns: Vec<Column>,
    pub(crate) rows: usize,
    /// The line of each row, for files that have one row a line.
    pub(crate) lines: Vec<usize>,
    by_name: FxHashMap<String, usize>,
}

impl Table {
    /// The number of the column with exactly this name, which is added if it is new.
    pub(crate) fn column_number(&mut self, name: &str) -> Result<usize> {
        match self.by_name.get(name) {
            Some(&number) => Ok(number),
            None => self.add_column(Column::named(name)),
        }
    }

    /// Adds a column, even if its name is taken. Asking for that name is then an error.
    pub(crate) fn add_column(&mut self, column: Column) -> Result<usize> {
        if self.columns.len() == MAX_COLUMNS {
            fail!("there are more columns than the limit of {}", grouped(MAX_COLUMNS as u64));
        }
        self.by_name.insert(column.name.clone(), self.columns.len());
        self.columns.push(column);
        Ok(self.columns.len() - 1)
    }

    /// Sets a cell of the row that [`end_row`](Self::end_row) will finish.
    pub(crate) fn set(&mut self, column: usize, cell: Cell<'_>) {
        self.columns[column].set(self.rows, cell);
    }

    /// Call this before a record sets a cell by name, since it may do so twice.
    pub(crate) fn expect_new(&mut self, column: usize) {
        if self.columns[column].rows.last() == Some(&(self.rows as u32)) {
            self.columns[column].is_overwritten = true;
        }
    }

    /// Fails if some name or cell cannot be copied to another file.
    pub fn require_text(&self) -> Result<(), Error> {
        if let Some(flaw) = self.columns.iter().find_map(|column| Cell::Text(&column.name).flaw()) {
            fail!("the column {flaw}");
        }
        self.columns.iter().try_for_each(|column| column.require_text(&self.lines))
    }

    /// Whether two rows differ in nothing but a column that numbers them.
    pub(crate) fn rows_are_equal(&self, a: usize, b: usize) -> bool {
        self.columns.iter().all(|it| it.get(a) == it.get(b) || units::has_index_name(it))
    }

    /// Adds another table's rows below. A column that only one has is empty in the other's rows.
    pub(crate) fn append(&mut self, other: &Table) -> Result<()> {
        for column in &other.columns {
            let own = self.find(&column.name)?.map_or(&column.name, |own| &own.name).clone();
            let number = self.column_number(&own)?;
            for (row, cell) in column.entries() {
                self.columns[number].set(self.rows + row, cell);
            }
        }
        for column in &mut self.columns {
            column.members = OnceLock::new();
        }
        self.rows += other.rows;
        self.lines.clear();
        check_vertices(self.rows)
    }

    pub(crate) fn end_row(&mut self) -> Result<()> {
        self.rows += 1;
        check_vertices(self.rows)
    }

    /// The table of these rows.
    pub(crate) fn select(&self, rows: &[usize]) -> Table {
        let select = |column: &Column| {
            let origin = column.origin.as_ref().map(|origin| Arc::new(origin.select(rows)));
            Column { origin, ..column.select(rows.iter().copied().map(Some)) }
        };
        Table {
            columns: self.columns.iter().map(select).collect(),
            rows: rows.len(),
            lines: rows.iter().filter_map(|&row| self.lines.get(row).copied()).collect(),
            by_name: self.by_name.clone(),
        }
    }

    /// The column with this name: exactly, or else but for letter case and spaces, or else the
    /// nested value with this dotted name.
    pub(crate) fn find(&self, name: &str) -> Result<Option<&Column>> {
        let mut found: Vec<_> = self.columns.iter().filter(|column| column.name == name).collect();
        if found.is_empty() {
            let loose = loose_name(name);
            found.extend(self.columns.iter().filter(|column| loose_name(&column.name) == loose));
        }
        if let [first, second, ..] = found[..] {
            let [first, second] = [first, second].map(|column| match &column.origin {
                Some(origin) => {
                    format!("{} of {}", quoted(&column.name), file_name(&origin.source.file))
                }
                None => quoted(&column.name),
            });
            fail!(
                "{} could mean the column {first} or the column {second}; rename one",
                quoted(name)
            );
        }
        match found.pop() {
            Some(column) if column.is_overwritten => {
                fail!("a record has {} twice; keep one", quoted(name))
            }
            None if name.contains('.') => self.find_nested(name),
            column => Ok(column),
        }
    }

    /// The column for the first of these names that clearly means one.
    pub fn find_any(&self, names: &[&str]) -> Option<&Column> {
        names.iter().find_map(|name| self.find(name).ok().flatten())
    }
}

pub(crate) fn loose_name(name: &str) -> String {
    tidy(name).to_lowercase()
}
