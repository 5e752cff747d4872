//! The variables of recent conflicts, the most active first.

const DECAY: f64 = 0.95;
/// A variable is forgotten once its activity is this part of that of the last conflict.
const COLD: f64 = 1e-4;
const ABSENT: u32 = u32::MAX;

pub(super) struct Order {
    activity: Vec<f64>,
    /// Each variable's position in the heap.
    position: Vec<u32>,
    heap: Vec<u32>,
    step: f64,
}

impl Order {
    pub(super) fn new() -> Self {
        Self { activity: Vec::new(), position: Vec::new(), heap: Vec::new(), step: 1.0 }
    }

    pub(super) fn add_variable(&mut self) {
        self.activity.push(0.0);
        self.position.push(ABSENT);
    }

    pub(super) fn bump(&mut self, variable: u32) {
        self.activity[variable as usize] += self.step;
        match self.position[variable as usize] {
            ABSENT => {}
            at => self.rise(at as usize, variable),
        }
    }

    pub(super) fn decay(&mut self) {
        self.step /= DECAY;
        if self.step > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity *= 1e-100);
            self.step *= 1e-100;
        }
    }

    fn is_hot(&self, variable: u32) -> bool {
        self.activity[variable as usize] > self.step * COLD
    }

    /// Notes that the variable has lost its value.
    pub(super) fn release(&mut self, variable: u32) {
        if self.is_hot(variable) && self.position[variable as usize] == ABSENT {
            self.heap.push(variable);
            self.rise(self.heap.len() - 1, variable);
        }
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        let top = self.heap.first().copied().filter(|&top| self.is_hot(top))?;
        self.position[top as usize] = ABSENT;
        let last = self.heap.pop().expect("it has a top");
        if !self.heap.is_empty() {
            // The gap sinks to a leaf, from where the last variable seldom has far to rise.
            let mut at = 0;
            while let Some(&left) = self.heap.get(2 * at + 1) {
                let is_right = self.heap.get(2 * at + 2).is_some_and(|&r| self.is_above(r, left));
                let child = 2 * at + 1 + usize::from(is_right);
                self.put(at, self.heap[child]);
                at = child;
            }
            self.rise(at, last);
        }
        Some(top)
    }

    fn is_above(&self, one: u32, other: u32) -> bool {
        self.activity[one as usize] > self.activity[other as usize]
    }

    fn rise(&mut self, mut at: usize, variable: u32) {
        while at > 0 && self.is_above(variable, self.heap[(at - 1) / 2]) {
            self.put(at, self.heap[(at - 1) / 2]);
            at = (at - 1) / 2;
        }
        self.put(at, variable);
    }

    fn put(&mut self, at: usize, variable: u32) {
        self.heap[at] = variable;
        self.position[variable as usize] = at as u32;
    }
}
