//! Cuts a stream into its records, in constant memory.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::limits::{MAX_BYTES, MAX_DEPTH};

/// The next line with its line end, if it has one. Empty at the end.
pub(crate) fn next_line(source: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    source.take(MAX_BYTES).read_until(b'\n', &mut line)?;
    Ok(line)
}

/// The bytes of the next MessagePack value, or as much of it as makes sense. Empty at the end.
pub(crate) fn next_value(source: &mut dyn BufRead) -> io::Result<Vec<u8>> {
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
