//! The engines, from outside: against known values, a breadth-first search and the checker.

mod against_bfs;
mod cases;
mod center;
mod generated;
mod hard;
mod planted;
mod proof;
mod symmetry;
mod threads;
