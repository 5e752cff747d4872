//! Certificates for lower bounds on the flip distance, and their checker.
//!
//! A [`Proof`] is a claim, whoever made it. [`check`] confirms it in exact arithmetic. This crate
//! depends on no solver, so that a fault there cannot hide behind the same fault here.

mod center;
mod certificate;
mod check;
mod proof;

pub use center::{CenterNode, CenterProof};
pub use certificate::{Certificate, Cut, CutCertificate, CutSet, Node};
pub use check::{CheckError, CutFault, check, check_center};
pub use proof::{Part, Proof};
