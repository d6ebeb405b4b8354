//! The user's own command as a prover of the program.

use super::JsonProver;
use proofwire_backend::{Backend, Description, FileError, ProblemSource, Setting};
use proofwire_core::Interrupt;

impl Backend for JsonProver {
    const DESCRIPTION: Description = Description {
        setting: Some(Setting {
            placeholder: "COMMAND",
            label: "The prover's command",
            help: "A program that speaks the prover protocol, such as python3 sequents.py.",
            is_required: true,
        }),
        ..Description::new("cmd", "A command")
    };

    fn load(
        source: &ProblemSource,
        command: Option<&str>,
        interrupt: &Interrupt,
    ) -> Result<Self, FileError> {
        let path = source.path();
        let problem = matches!(source, ProblemSource::File(_)).then_some(path);
        Self::start(command.unwrap_or_default(), problem, interrupt)
            .map_err(|error| FileError::new(path, error))
    }
}
