mod brute_force;
mod center_forgeries;
mod cut_forgeries;
mod definitions;
mod enumeration;
mod forgeries;
mod parts;
mod random_cuts;

use fd_tri::Triangle;

use crate::{Certificate, Proof};

fn weights(scale: i64, weights: impl IntoIterator<Item = (Triangle, i64)>) -> Proof {
    Proof::Weights(Some(Certificate::new(scale, weights.into_iter().collect())))
}
