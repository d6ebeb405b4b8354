//! The trusted part. A [`Theorem`] can be made only by the rules in `rules.rs`.
//!
//! The logic is classical, with total functions and non-empty types. Propositions are terms of type
//! `Bool`. Types, sorts and constructors are never freed, which makes them `Copy` and comparable by
//! address. All threads and theories share them, so reading a file again makes no more.

mod basis;
mod datatype;
mod definition;
mod descent;
mod induction;
mod number;
mod polynomial;
mod reduction;
mod rules;
mod tautology;
mod term;
mod termination;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use datatype::{Constructor, ConstructorSpec, define_datatypes};
pub(crate) use definition::{Definition, Function};
pub(crate) use descent::descent;
pub(crate) use induction::{Case, GuardedCase};
pub(crate) use number::Integer;
pub(crate) use polynomial::Polynomial;
pub(crate) use reduction::reduct;
pub(crate) use rules::{Theorem, define_functions};
pub(crate) use tautology::Schema;
pub(crate) use term::{Binder, Head, Kind, Op, Term, Var};
pub(crate) use types::{Shape, Sort, Type, TypeMap};

/// Why the kernel would not make a term, a definition or a theorem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub(crate) &'static str);

pub(crate) type Checked<T> = Result<T, Refusal>;

fn require(condition: bool, otherwise: &'static str) -> Checked<()> {
    if condition { Ok(()) } else { Err(Refusal(otherwise)) }
}

/// A `Copy` handle to immortal data, equal only to itself.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $data:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name(&'static $data);

        impl $name {
            fn leak(data: $data) -> Self {
                Self(Box::leak(Box::new(data)))
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.0, other.0)
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.0.serial.hash(state);
            }
        }
    };
}
use handle;

/// Like [`serial`], for what threads share.
fn shared_serial() -> u64 {
    static NEXT: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(0);
    NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}

/// Counts up within a thread, so that order of creation can stand in for names.
fn serial() -> u64 {
    thread_local!(static NEXT: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });
    NEXT.replace(NEXT.get() + 1)
}
