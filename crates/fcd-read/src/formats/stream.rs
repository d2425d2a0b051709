//! Cuts a stream into its records, in constant memory.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::limits::{MAX_BYTES, MAX_DEPTH, check_bytes, out_of_memory};

/// In bytes. Room for more doubles as it is needed.
const USUAL_LINE: usize = 512;

/// The next line with its line end, if it has one. Empty at the end.
pub fn next_line(source: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    loop {
        // Memory is asked for ahead, since `read_until` aborts if there is none.
        line.try_reserve(line.len().max(USUAL_LINE))
            .map_err(|_| io::Error::other(out_of_memory()))?;
        let room = line.capacity().min(MAX_BYTES as usize + 1) - line.len();
        let length = source.take(room as u64).read_until(b'\n', &mut line)?;
        check_bytes(line.len() as u64).map_err(io::Error::other)?;
        if length < room || line.ends_with(b"\n") {
            return Ok(line);
        }
    }
}

/// The bytes of the next MessagePack value, or as much of it as makes sense. Empty at the end.
pub fn next_value(source: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    struct Copying<'a> {
        source: &'a mut dyn BufRead,
        copy: Vec<u8>,
        failure: Option<io::Error>,
    }

    impl Read for Copying<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let length = self.source.read(buffer).unwrap_or_else(|error| {
                self.failure = Some(error);
                0
            });
            self.copy.extend_from_slice(&buffer[..length]);
            Ok(length)
        }
    }

    let mut copying = Copying { source, copy: Vec::with_capacity(256), failure: None };
    let mut input = rmp_serde::Deserializer::new(&mut copying);
    input.set_max_depth(MAX_DEPTH);
    // Whoever decodes the bytes meets the same fault, and can say more about it.
    _ = IgnoredAny::deserialize(&mut input);
    copying.failure.map_or(Ok(copying.copy), Err)
}
