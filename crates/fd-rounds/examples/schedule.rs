//! Turns one fan of a convex polygon into another in the fewest rounds.

use fd_rounds::{Options, check, solve};
use fd_tri::{Instance, PointSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corners = PointSet::new((0..12).map(f64::from).map(|x| [x, x * x]))?;
    let fan = |hub: u32| Vec::from_iter((1..11).map(|at| [0, at, at + 1].map(|v| (hub + v) % 12)));
    let instance = Instance::new(corners, &fan(0), &fan(1), &[])?;

    let solution = solve(&instance, &Options::new());
    for (number, round) in (1..).zip(solution.rounds()) {
        let flips: Vec<String> = round.iter().map(ToString::to_string).collect();
        println!("round {number}: {}", flips.join(", "));
    }
    let confirmed = check(&instance, solution.lower_bound(), solution.proof(), &Options::new())?;
    println!("{confirmed} rounds are needed, by {}", solution.proof().kind());
    Ok(())
}
