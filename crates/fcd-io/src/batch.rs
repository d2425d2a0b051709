//! Files of many results, which may end in one that a kill tore off.

mod csv_rows;

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::Encoding;
use crate::Record;
use crate::{Error, Result};
use fcd_core::FORMAT;
use fcd_read::extension;
use fcd_read::fail;
use fcd_read::from_json;
use fcd_read::unpack;
use fcd_read::{next_line, next_value};

/// How much of a file is read at a time. In between it is closed, so that any number can be merged.
const READ_AHEAD: u64 = 32 << 10;

/// How a batch's results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultFormat {
    /// A JSON object on each line.
    JsonLines,
    /// One MessagePack map after another.
    MessagePack,
    /// A header, and then a line for each result, without the districts' totals.
    Csv,
}

impl ResultFormat {
    /// The format that a path's extension asks for. Any other name is JSON Lines.
    pub fn of(path: impl AsRef<Path>) -> ResultFormat {
        match Encoding::of(&path) {
            Some(Encoding::MessagePack) => ResultFormat::MessagePack,
            _ if extension(path.as_ref()) == "csv" => ResultFormat::Csv,
            _ => ResultFormat::JsonLines,
        }
    }

    /// What a file starts with, before its first result.
    pub fn header(self) -> &'static [u8] {
        match self {
            ResultFormat::Csv => csv_rows::HEADER.as_bytes(),
            _ => b"",
        }
    }

    /// Writes one result.
    pub fn write(self, record: &Record, out: impl Write) -> io::Result<()> {
        match self {
            ResultFormat::JsonLines => Encoding::Json.write(record, out),
            ResultFormat::MessagePack => Encoding::MessagePack.write(record, out),
            ResultFormat::Csv => csv_rows::write(record, out),
        }
    }

    fn parse(self, bytes: &[u8]) -> Result<Record> {
        let record: Record = match self {
            ResultFormat::MessagePack => unpack(bytes)?.0,
            _ if !bytes.ends_with(b"\n") => fail!("the line has no end"),
            ResultFormat::JsonLines => serde_json::from_slice(bytes).map_err(from_json)?,
            ResultFormat::Csv => csv_rows::read(bytes)
                .ok_or_else(|| Error::new("the row does not fit the header"))?,
        };
        if record.format > FORMAT {
            fail!("it has format {}, which is newer than this version reads", record.format);
        }
        Ok(record)
    }

    /// Whether the bytes can be the start of a file that we wrote.
    fn could_start(self, bytes: &[u8]) -> bool {
        let (bytes, start): (_, &[u8]) = match (self, bytes) {
            (ResultFormat::JsonLines, _) => (bytes, b"{\"format\":?,\"name\":"),
            (ResultFormat::Csv, _) => (bytes, self.header()),
            (_, [] | [0xDE] | [0xDE, 0]) => return true,
            (_, [0xDE, 0, _, rest @ ..] | [0x80..=0x8F, rest @ ..]) => {
                (rest, b"\xA6format?\xA4name")
            }
            _ => return false,
        };
        // A question mark stands for the version.
        bytes.iter().zip(start).all(|(a, b)| a == b || *b == b'?')
    }
}

/// Reads the results in a file, in the format of its extension. A torn last one is passed over,
/// and damage anywhere else is an error.
#[derive(Debug)]
pub struct Results {
    path: PathBuf,
    ahead: VecDeque<Record>,
    intact: u64,
    taken: usize,
    finished: bool,
    is_outdated: bool,
}

impl Results {
    /// Starts at the beginning of a file.
    pub fn new(path: impl Into<PathBuf>) -> Results {
        Results {
            path: path.into(),
            ahead: VecDeque::new(),
            intact: 0,
            taken: 0,
            finished: false,
            is_outdated: false,
        }
    }

    /// Once all are read: the length of the file without its torn end.
    pub fn intact_length(&self) -> u64 {
        self.intact
    }

    /// Once all are read: whether it is a CSV with fewer columns than results have now.
    pub fn is_outdated(&self) -> bool {
        self.is_outdated
    }

    fn read_ahead(&mut self) -> Result<()> {
        let format = ResultFormat::of(&self.path);
        let mut source = BufReader::new(File::open(&self.path)?);
        source.seek(SeekFrom::Start(self.intact))?;
        let enough = self.intact + READ_AHEAD;
        while self.intact < enough {
            let next = if format == ResultFormat::MessagePack { next_value } else { next_line };
            let bytes = next(&mut source)?;
            self.taken += 1;
            let is_header =
                self.intact == 0 && format == ResultFormat::Csv && csv_rows::is_header(&bytes);
            self.is_outdated |= is_header && bytes != format.header();
            match (!is_header).then(|| format.parse(&bytes)).transpose() {
                Ok(record) => self.ahead.extend(record),
                Err(cause) => {
                    let was_cut = self.intact > 0
                        || (format.could_start(&bytes) && is_unfinished(format, &bytes));
                    if was_cut && source.fill_buf()?.is_empty() {
                        self.finished = true;
                        return Ok(());
                    }
                    let cause = format!("this is not a result of a batch ({})", cause.cause());
                    return Err(Error::new(cause).on_line(self.taken));
                }
            }
            self.intact += bytes.len() as u64;
        }
        Ok(())
    }
}

fn is_unfinished(format: ResultFormat, bytes: &[u8]) -> bool {
    match format {
        ResultFormat::MessagePack => unpack::<serde::de::IgnoredAny>(bytes).is_err(),
        _ => !bytes.ends_with(b"\n"),
    }
}

impl Iterator for Results {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ahead.is_empty()
            && !self.finished
            && let Err(error) = self.read_ahead()
        {
            self.finished = true;
            self.ahead.clear();
            return Some(Err(error.in_file(&self.path)));
        }
        self.ahead.pop_front().map(Ok)
    }
}
