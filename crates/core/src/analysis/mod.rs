//! What the goal types of a strategy say about it, without running it.
//!
//! ```
//! use proofwire_core::{Graph, Strategy, analysis::Sets, prover::Vocabulary};
//!
//! let strategy = Strategy::new("main", Graph::default());
//! let types = ["top_symbol(and)".into(), "top_symbol(or, implies)".into()];
//! let sets = Sets::new(&strategy, &Vocabulary::default(), &types)?;
//! assert_eq!(sets.are_orthogonal(&types[0], &types[1]), Some(true));
//! # Ok::<(), proofwire_core::analysis::TooComplex>(())
//! ```

mod checks;
mod cycles;
mod flow;
mod lowering;
mod repairs;
mod sets;
mod variables;
mod wording;

pub use sets::{Sets, TooComplex};
#[doc(hidden)]
pub use wording::compact;

use crate::{Code, Finding, GoalType, GraphRef, Site, Strategy, prover::Vocabulary, validate};
use flow::Flows;

/// The findings on a strategy, and what is known of the goals on each wire.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::{Code, analysis::Analysis, prover::Vocabulary};
///
/// let mut strategy = paying();
/// strategy.graph_mut(&strategy.main_graph()).unwrap().wires[1].goal_type = "zero; not(zero)".into();
/// let analysis = Analysis::new(&strategy, &Vocabulary::default(), Vec::new());
/// assert_eq!(analysis.findings()[0].code, Code::DeadWire);
/// assert_eq!(analysis.guarantee(&strategy.main_graph(), 2), Some("zero".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Analysis {
    findings: Vec<Finding>,
    /// `None` where the types were too complex.
    known: Option<(Sets, Flows)>,
}

impl Analysis {
    /// `missing_names` is what [`validate_names`](crate::validate_names) found. It joins the findings.
    pub fn new(strategy: &Strategy, vocabulary: &Vocabulary, missing_names: Vec<Finding>) -> Self {
        let mut findings = validate(strategy);
        findings.extend(missing_names);
        repairs::suggest(strategy, vocabulary, &mut findings);
        findings.extend(variables::check(strategy));
        let analysed = Sets::new(strategy, vocabulary, &[]).and_then(|sets| {
            let flows = Flows::new(strategy, &sets)?;
            let warnings =
                [checks::all(strategy, &sets, &flows)?, cycles::idle_loops(strategy, &flows)?]
                    .concat();
            Ok((warnings, (sets, flows)))
        });
        let (warnings, known) = match analysed {
            Ok((warnings, known)) => (warnings, Some(known)),
            Err(limit) => {
                (vec![Finding::warning(Code::TooComplex, Site::Strategy, limit.to_string())], None)
            }
        };
        findings.extend(warnings);
        Self { findings, known }
    }

    /// Errors first. Those that are marked as intended are included.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// A type that every goal which can come to a wire has: the narrowest that is known. `None` if
    /// there is no short way to write it.
    pub fn guarantee(&self, graph: &GraphRef, wire: usize) -> Option<GoalType> {
        let (sets, flows) = self.known.as_ref()?;
        wording::describe(sets, &flows.of(graph)?.on_wire.get(wire)?.all().ok()?)
    }
}
