//! The built-in prover as part of the program.

use crate::{Builtin, STACK_BYTES, Theory};
use proofwire_backend::{
    Backend, Description, FileError, ProblemSource, bundled::STRATEGIES, has_extension,
};
use proofwire_core::Interrupt;

impl Backend for Builtin {
    const DESCRIPTION: Description = Description {
        extensions: &["pwt", "smt2"],
        example: Some(STRATEGIES[0].example),
        typed_theorem: Some("rev (rev xs) = xs"),
        reads_drafts: true,
        stack_bytes: STACK_BYTES,
        ..Description::new("builtin", "Built-in")
    };

    fn load(source: &ProblemSource, _: Option<&str>, _: &Interrupt) -> Result<Self, FileError> {
        let (path, text) = (source.path(), source.text()?);
        let is_tip = has_extension(path, "smt2") || text.trim_start().starts_with(['(', ';']);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let theory = if is_tip { Theory::from_tip(&text, &stem) } else { Theory::from_text(&text) };
        theory.map(Self::new).map_err(|error| FileError::at(path, &text, error.offset, error))
    }
}
