//! The prover through its public interface.
#![cfg(test)]

mod driver;
mod mutation;
mod printing;
mod search;
