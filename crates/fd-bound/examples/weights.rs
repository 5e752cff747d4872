//! Finds weights for two triangulations of a hexagon, and has them checked.

use fd_bound::{Proof, check, lower_bound};
use fd_tri::{Instance, PointSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hexagon = PointSet::new((0..6).map(|i| [f64::from(i), f64::from(i * i)]))?;
    let start = [[0, 2, 4], [0, 1, 2], [2, 3, 4], [4, 5, 0]];
    let target = [[1, 3, 5], [1, 2, 3], [3, 4, 5], [5, 0, 1]];
    let instance = Instance::new(hexagon, &start, &target, &[])?;

    let (bound, certificate) = lower_bound(&instance);
    println!("weights on {} triangles claim {bound} flips", certificate.weights().len());
    println!("the checker confirms {}", check(&instance, &Proof::Weights(Some(certificate)))?);
    Ok(())
}
