//! Cuts a batch's inputs into entries, leaving the parsing to whichever thread takes one.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;
use serde::de::IgnoredAny;

use crate::error::{Error, Result, fail, file_label, file_name};
use crate::formats::stream::{next_line, next_value};
use crate::formats::{self, archive, instance};
use crate::limits::{MAX_BYTES, check_bytes};
use crate::text::extension;
use crate::text::{decode, read_within_limit};
use crate::{Dataset, Encoding, Reader};
use fcd_geo::Watch;

/// The files that are taken from a folder, apart from our own encodings.
const MAP_EXTENSIONS: [&str; 7] = ["geojson", "shp", "zip", "graphml", "gml", "gr", "gal"];

/// One instance of a batch, not yet parsed.
#[derive(Clone, Debug)]
pub struct Entry {
    path: Arc<Path>,
    /// The batch's inputs.
    inputs: Arc<[PathBuf]>,
    /// Its number in a stream, from 1, and that stream's encoding.
    place: Option<(usize, Encoding)>,
    bytes: Result<Vec<u8>>,
}

impl Entry {
    /// The file that it is from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// That file as results name it: by its path within a folder that was given, or else by its name.
    pub fn file(&self) -> String {
        let mut below = self.inputs.iter().filter_map(|input| self.path.strip_prefix(input).ok());
        let below = below.find(|rest| rest.file_name().is_some());
        below.map_or_else(|| file_name(&self.path), file_label)
    }

    /// Its line in JSON Lines or its number in a MessagePack stream, from 1. `None` for a whole file.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|(line, _)| line)
    }

    /// Its content, without a line end. Empty if the file could not be read.
    pub fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or_default()
    }

    /// Parses it.
    pub fn read(&self, reader: &Reader) -> Result<Dataset, Error> {
        let bytes = self.bytes.as_deref().map_err(|error| error.clone().in_file(&self.path))?;
        match self.place {
            None => reader.read_from(&self.path, bytes),
            Some((line, encoding)) => {
                reader.read_record(&self.path, bytes, encoding).map_err(|error| error.on_line(line))
            }
        }
    }

    /// The instance's name, if that much of it can be read.
    pub fn name(&self) -> Option<String> {
        #[derive(serde::Deserialize)]
        struct Named {
            name: String,
        }
        let packed = || instance::unpack(self.bytes()).ok().map(|(named, _)| named);
        serde_json::from_slice(self.bytes()).ok().or_else(packed).map(|named: Named| named.name)
    }
}

/// The entries of files and folders, in order. A file that cannot be read is an entry too, and
/// fails when it is parsed.
pub struct Entries {
    inputs: Arc<[PathBuf]>,
    files: std::vec::IntoIter<PathBuf>,
    stream: Option<Stream>,
}

struct Stream {
    path: Arc<Path>,
    source: Box<dyn BufRead + Send>,
    /// `None` if the file is one instance.
    encoding: Option<Encoding>,
    taken: usize,
}

impl Entries {
    /// Lists the inputs: files, `-` for standard input, and folders, which are walked in order of
    /// name. `output` is left out of folders. Fails if an input is missing or is the output.
    pub fn new(inputs: &[PathBuf], output: Option<&Path>) -> Result<Entries, Error> {
        let output = output.and_then(|path| path.canonicalize().ok());
        let is_output = |path: &Path| output.is_some() && path.canonicalize().ok() == output;
        let mut files = Vec::new();
        for input in inputs {
            list(input, &is_output, &mut files).map_err(|error| error.in_file(input))?;
        }
        Ok(Entries { inputs: inputs.into(), files: files.into_iter(), stream: None })
    }

    /// The bytes in the files not yet opened, unless a pipe is among them.
    pub fn bytes_left(&self) -> Option<u64> {
        let length =
            |path| fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| file.len());
        self.files.as_slice().iter().map(length).sum()
    }
}

impl std::fmt::Debug for Entries {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Entries").field("files", &self.files).finish_non_exhaustive()
    }
}

fn list(input: &Path, is_output: &impl Fn(&Path) -> bool, files: &mut Vec<PathBuf>) -> Result<()> {
    if is_output(input) {
        fail!("this input is also the output");
    }
    if input == Path::new("-") || !fs::metadata(input)?.is_dir() {
        let file = archive::main_file(input)?;
        check_size(&file)?;
        files.push(file);
        return Ok(());
    }
    let first = files.len();
    let mut folders = vec![input.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let (kind, path) = entry.and_then(|entry| Ok((entry.file_type()?, entry.path())))?;
            let is_known =
                Encoding::of(&path).is_some() || MAP_EXTENSIONS.contains(&&*extension(&path));
            match archive::is_hidden(&path) {
                false if kind.is_dir() => folders.push(path),
                false if is_known && !is_output(&path) => {
                    check_size(&path).map_err(|error| error.in_file(&path))?;
                    files.push(path);
                }
                _ => {}
            }
        }
    }
    if files.len() == first {
        fail!("the folder has no instances or maps");
    }
    files[first..].sort();
    Ok(())
}

/// Only a stream may be larger than the limit. That is settled by its start, since reading on to
/// the limit could take all the memory there is.
fn check_size(path: &Path) -> Result<()> {
    const LONGEST_FIRST_LINE: u64 = 256 << 20;
    let length = fs::metadata(path).map_or(0, |file| file.len());
    if length <= MAX_BYTES {
        return Ok(());
    }
    let mut start = BufReader::new(File::open(path)?.take(LONGEST_FIRST_LINE));
    let is_packed = instance::is_message_pack(start.fill_buf()?);
    let has_lines = (start.skip_until(b'\n')? as u64) < LONGEST_FIRST_LINE;
    let is_stream = is_packed || (has_lines && Stream::open(path.into())?.encoding.is_some());
    if is_stream { Ok(()) } else { check_bytes(length) }
}

impl Iterator for Entries {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        let entry = |path, place, bytes| Entry { path, inputs: self.inputs.clone(), place, bytes };
        loop {
            let mut stream = match self.stream.take() {
                Some(stream) => stream,
                None => {
                    let path: Arc<Path> = self.files.next()?.into();
                    match Stream::open(path.clone()) {
                        Ok(stream) => stream,
                        Err(error) => return Some(entry(path, None, Err(error))),
                    }
                }
            };
            let Some(encoding) = stream.encoding else {
                let bytes = read_within_limit(stream.source, 0, &Watch::default());
                return Some(entry(stream.path, None, bytes));
            };
            let Some(bytes) = stream.next_record(encoding).map_err(Error::from).transpose() else {
                continue;
            };
            let entry = entry(stream.path.clone(), Some((stream.taken, encoding)), bytes);
            self.stream = Some(stream).filter(|_| entry.bytes.is_ok());
            return Some(entry);
        }
    }
}

impl Stream {
    fn open(path: Arc<Path>) -> Result<Stream> {
        let is_stdin = &*path == Path::new("-");
        let raw: Box<dyn Read + Send> =
            if is_stdin { Box::new(io::stdin()) } else { Box::new(File::open(&path)?) };
        let mut source: Box<dyn BufRead + Send> = Box::new(BufReader::with_capacity(1 << 16, raw));
        if source.fill_buf()?.starts_with(&archive::GZIP_MAGIC) {
            source = Box::new(BufReader::with_capacity(1 << 16, MultiGzDecoder::new(source)));
        }
        let name = archive::without_gz(&path);
        let extension = extension(&name);
        let start = source.fill_buf()?;
        if instance::is_message_pack(start) || Encoding::of(&name) == Some(Encoding::MessagePack) {
            return Ok(Stream { path, source, encoding: Some(Encoding::MessagePack), taken: 0 });
        }
        if MAP_EXTENSIONS.contains(&&*extension) || formats::is_container(start) {
            return Ok(Stream { path, source, encoding: None, taken: 0 });
        }
        // UTF-16, as Windows PowerShell writes it, and lines that end in a carriage return alone
        // have to be decoded before they are cut into lines.
        if matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
            || (!start.contains(&b'\n') && start.windows(3).any(|run| run == b"}\r{"))
        {
            let text = decode(&read_within_limit(source, 0, &Watch::default())?, None).into_owned();
            source = Box::new(Cursor::new(text));
        }
        let first = next_line(&mut source)?;
        let line = first.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&first).trim_ascii();
        let has_lines = match extension.as_str() {
            "jsonl" | "ndjson" => true,
            // A pipe has no name to go by, and its first record may be the broken one.
            "" => line != b"{" && !line.starts_with(b"<"),
            _ => {
                !source.fill_buf()?.trim_ascii().is_empty()
                    && line.starts_with(b"{")
                    && serde_json::from_slice::<IgnoredAny>(line).is_ok()
            }
        };
        let source = Box::new(Cursor::new(first).chain(source));
        Ok(Stream { path, source, encoding: has_lines.then_some(Encoding::Json), taken: 0 })
    }

    fn next_record(&mut self, encoding: Encoding) -> io::Result<Option<Vec<u8>>> {
        loop {
            self.taken += 1;
            if encoding == Encoding::MessagePack {
                return Ok(Some(next_value(&mut self.source)?).filter(|bytes| !bytes.is_empty()));
            }
            let mut line = next_line(&mut self.source)?;
            if line.is_empty() {
                return Ok(None);
            }
            line.truncate(line.trim_ascii_end().len());
            if !line.is_empty() && line != "\u{FEFF}".as_bytes() {
                return Ok(Some(line));
            }
        }
    }
}
