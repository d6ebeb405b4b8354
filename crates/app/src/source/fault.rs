//! Where in the text the prover's complaint belongs.

use super::{
    buffer::Buffer,
    text::{Motion, Spot},
};
use crate::theorems::{Fault, Problem};
use std::ops::Range;

/// A complaint that names no place is about the picked theorem, if the file could be read.
pub(super) fn range(fault: &Fault, buffer: &mut Buffer, problem: &Problem) -> Option<Range<Spot>> {
    let line = match fault.line {
        Some(line) if problem.draft().is_some() || !buffer.is_dirty() => line.checked_sub(1)?,
        Some(line) => buffer.line_saved_as(line.checked_sub(1)?),
        None if problem.theorems().is_empty() => return None,
        None => buffer.passage_of(problem.target.theorem()?, problem)?.lines.start,
    };
    let text = &buffer.text;
    let line = line.min(text.lines().len() - 1);
    let Some(column) = fault.column else {
        return Some(Spot { line, byte: text.indentation(line).len() }..text.end_of(line));
    };
    Some(match text.line(line).char_indices().nth(column.saturating_sub(1)) {
        Some((byte, _)) => Spot { line, byte }..text.moved(Spot { line, byte }, Motion::WordRight),
        // Something is missing at the end of the line.
        None => text.end_of(line)..Spot::start_of(line + 1),
    })
}
