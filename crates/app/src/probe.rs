//! What tests through the window may look at.

use crate::Editor;
use proofwire_core::Strategy;

impl Editor {
    /// The strategy of the tab in front.
    pub fn strategy(&self) -> Option<&Strategy> {
        Some(self.tab()?.document.strategy())
    }
}
