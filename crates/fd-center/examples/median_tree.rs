//! Prints the tree in the middle of five, by rotations and by rounds of them.

use std::error::Error;

use fd_center::Search;
use fd_io::{Input, Measure, ReadOptions, Source};
use fd_search::Options;

fn main() -> Result<(), Box<dyn Error>> {
    let trees = ["(((ab)c)d)e", "((ab)(cd))e", "(a(bc))(de)", "a((bc)(de))", "a(b(c(de)))"];
    let input = Input::read(trees.map(Source::tree), &ReadOptions::new())?;
    for (measure, name) in [(Measure::Flips, "rotations"), (Measure::Rounds, "rounds")] {
        let found = Search::new(&input).by(measure).run(&Options::new())?;
        let tree = found.record().tree().ok_or("the inputs are trees")?;
        let cost = found.record().cost().ok_or("no limit was set")?;
        println!("{tree} is {cost} {name} from all of them");
    }
    Ok(())
}
