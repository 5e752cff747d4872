//! The ways to make a triangle, if flips removed nothing, and a set that shuts off the cheap ones.

use fd_tri::Triangle;

/// Triangles that have yet to be made, and flips that make them. The goal is triangle 0.
pub(super) struct Ways {
    triangles: Vec<Triangle>,
    makers: Vec<Maker>,
}

#[derive(Clone, Copy)]
pub(super) struct Maker {
    pub(super) made: u32,
    /// The triangles that it removes, unless they are there already.
    pub(super) needs: [Option<u32>; 2],
    pub(super) slack: f32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Reached,
    /// Reaching it would lead to the goal.
    Forbidden,
}

impl Maker {
    fn lacks(self, states: &[State]) -> impl Iterator<Item = u32> {
        self.needs.into_iter().flatten().filter(|&need| states[need as usize] != State::Reached)
    }
}

impl Ways {
    pub(super) fn new(goal: Triangle) -> Self {
        Self { triangles: vec![goal], makers: Vec::new() }
    }

    pub(super) fn add(&mut self, triangle: Triangle) -> u32 {
        self.triangles.push(triangle);
        self.triangles.len() as u32 - 1
    }

    pub(super) fn add_maker(&mut self, maker: Maker) {
        self.makers.push(maker);
    }

    /// Allows flips, least slack first, as long as the goal stays out of reach. Returns what the
    /// goal then waits for, sorted.
    pub(super) fn cut(mut self) -> Vec<Triangle> {
        self.makers.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        let mut states = vec![State::Open; self.triangles.len()];
        states[0] = State::Forbidden;
        let mut users: Vec<Vec<Maker>> = vec![Vec::new(); states.len()];
        let mut makers = users.clone();
        for &maker in &self.makers {
            if maker.lacks(&states).next().is_none() {
                reach(maker.made, &users, &mut states);
            } else {
                maker.lacks(&states).for_each(|need| users[need as usize].push(maker));
                makers[maker.made as usize].push(maker);
            }
        }
        let (mut set, mut done, mut is_member) = (vec![0], 0, vec![false; states.len()]);
        is_member[0] = true;
        while let Some(&triangle) = set.get(done) {
            for maker in &makers[triangle as usize] {
                if !maker.lacks(&states).any(|need| is_member[need as usize])
                    && let Some(need) = maker.lacks(&states).min()
                {
                    is_member[need as usize] = true;
                    set.push(need);
                }
            }
            done += 1;
        }
        let mut set: Vec<Triangle> =
            set.into_iter().map(|at| self.triangles[at as usize]).collect();
        set.sort_unstable();
        set
    }
}

/// Marks a triangle and all that follows from it as reached, or else the triangle as forbidden.
fn reach(first: u32, users: &[Vec<Maker>], states: &mut [State]) {
    if states[first as usize] != State::Open {
        return;
    }
    let (mut fresh, mut done) = (vec![first], 0);
    states[first as usize] = State::Reached;
    while let Some(&triangle) = fresh.get(done) {
        for maker in &users[triangle as usize] {
            if states[maker.made as usize] == State::Reached || maker.lacks(states).next().is_some()
            {
                continue;
            }
            if states[maker.made as usize] == State::Forbidden {
                fresh.into_iter().for_each(|triangle| states[triangle as usize] = State::Open);
                states[first as usize] = State::Forbidden;
                return;
            }
            states[maker.made as usize] = State::Reached;
            fresh.push(maker.made);
        }
        done += 1;
    }
}
