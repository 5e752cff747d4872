//! Results that flipdist writes, and solutions that anyone claims.

#[allow(dead_code)]
mod center_proof;
mod center_rounds_proof;
mod cgshop;
mod claimed;
mod flip_list;
mod record;
mod rounds;
mod rounds_proof;
mod stored;
mod stored_proof;

pub use cgshop::{CgshopRefusal, CgshopSolution};
pub use claimed::{Claimed, Sequence};
pub use record::Record;
pub use rounds::{ClaimedRounds, RoundsRecord};
