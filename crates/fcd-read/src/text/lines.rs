//! Line numbers for messages.

/// Turns ascending offsets into line numbers, in one pass.
pub(crate) struct LineCounter<'a> {
    text: &'a [u8],
    counted: usize,
    line: usize,
}

impl LineCounter<'_> {
    pub(crate) fn new(text: &str) -> LineCounter<'_> {
        LineCounter { text: text.as_bytes(), counted: 0, line: 1 }
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub(crate) fn at(&mut self, offset: usize) -> usize {
        let offset = offset.clamp(self.counted, self.text.len());
        self.line += self.text[self.counted..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.counted = offset;
        self.line
    }
}
