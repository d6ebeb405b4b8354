//! JSON laid out for diffs: open down to the boxes, wires and notes, and each of those on one line.

use serde::Serialize;
use serde_json::ser::Formatter;
use std::io::{self, Write};

/// file, tactics, tactic, graphs, graph, and the lists of a graph.
const OPEN_LEVELS: usize = 6;

#[derive(Default)]
struct Lines {
    depth: usize,
    has_items: bool,
}

pub(super) fn to_text(file: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail, and every key is a string.
    let written =
        file.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Lines::default()));
    debug_assert!(written.is_ok());
    String::from_utf8_lossy(&bytes).into_owned() + "\n"
}

impl Lines {
    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:1$}", "", 2 * self.depth)
    }

    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.has_items) = (self.depth + 1, false);
        out.write_all(bracket)
    }

    fn item<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.has_items = true;
        out.write_all(if is_first { b"" } else { b"," })?;
        if self.depth <= OPEN_LEVELS {
            self.new_line(out)
        } else {
            out.write_all(if is_first { b"" } else { b" " })
        }
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.has_items, true) && self.depth < OPEN_LEVELS {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        is_first: bool,
    ) -> io::Result<()> {
        self.item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    /// Whole numbers have no `.0`, and zero no sign.
    fn write_f64<W: Write + ?Sized>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        write!(out, "{}", value + 0.0)
    }
}
