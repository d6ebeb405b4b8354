//! Why control structure has to stay inside a box or a wire.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    Value,
    ComputedByLtac,
    NoTerm,
    FailureLevel,
    Together,
    Count,
    LastGoal,
    Argument,
    LocalTactic,
    Continuation,
    Pattern,
    FreshName,
    EagerArgument,
    /// Coq does not confirm how its text is read.
    Unconfirmed(String),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Value => "it computes a value, and works on no goal",
            Self::ComputedByLtac => "it computes the value of a variable",
            Self::NoTerm => "a variable gets a value that is no term, or whose making has effects",
            Self::FailureLevel => {
                "a `fail` with a level reaches past choices that a drawing would try"
            }
            Self::Together => "a part of it works on several goals together",
            Self::Count => "`do` has a count that is large, or a variable",
            Self::LastGoal => "it counts subgoals from the last",
            Self::Argument => "it is an argument of a tactic or a notation",
            Self::LocalTactic => "it hands on a local tactic, whose definition must go with it",
            Self::Continuation => "a recursion passes itself ever new tactics",
            Self::Pattern => "a pattern has a name that a wire cannot bind",
            Self::FreshName => "a tactic that it calls would not avoid a fresh name",
            Self::EagerArgument => "an argument would run, or be made, before the call",
            Self::Unconfirmed(why) => why,
        })
    }
}
