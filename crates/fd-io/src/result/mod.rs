//! Results that flipdist writes, and solutions that anyone claims.

mod center;
mod center_proof;
mod center_rounds_proof;
mod cgshop;
mod claimed;
mod claimed_center;
mod cuts;
mod flip_list;
mod record;
mod rounds;
mod rounds_proof;
mod stored;
mod stored_proof;
mod values;

pub use center::{CenterEvidence, CenterRecord, Measure};
pub use cgshop::{CgshopRefusal, CgshopSolution};
pub use claimed::{Claimed, Sequence};
pub use claimed_center::{CenterRefusal, ClaimedCenter};
pub use record::Record;
pub use rounds::{ClaimedRounds, RoundsRecord};
