//! Checks two certificates for the flip of a square's diagonal. The second claims too much.

use fd_proof::{Certificate, Proof, check};
use fd_tri::{Instance, PointSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let square = PointSet::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
    let instance = Instance::new(square, &[[0, 1, 2], [0, 2, 3]], &[[0, 1, 3], [1, 2, 3]], &[])?;

    for weight in [10, 20] {
        let certificate = Certificate::new(10, vec![([0, 1, 3], weight)]);
        match check(&instance, &Proof::Weights(Some(certificate))) {
            Ok(bound) => println!("weight {weight}: the distance is at least {bound}"),
            Err(error) => println!("weight {weight}: {error}"),
        }
    }
    Ok(())
}
