//! The rows of the cuts, and their prices.
//!
//! Columns that are in the same cuts form a *class*. The kernel treats a column's class as a fifth
//! row, so its work does not grow with the number of cuts that a column is in.

use crate::solver::kernel::{Blend, ONE};

#[derive(Clone, Debug)]
pub(in crate::solver) struct Prices {
    prices: Vec<f32>,
    /// 1, or 0 for a cut of which a flip has been made.
    needs: Vec<f32>,
    /// The cuts of class k are `members[starts[k]..starts[k + 1]]`. Class 0 has none.
    members: Vec<u32>,
    starts: Vec<u32>,
    class_prices: Vec<f32>,
    anchors: Vec<f32>,
    sigma: Vec<f32>,
}

impl Default for Prices {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Prices {
    /// Cuts with these prices, and no class yet but that of no cuts.
    pub(in crate::solver) fn new(prices: Vec<f32>) -> Self {
        let (members, anchors, sigma) = Default::default();
        let (needs, starts, class_prices) = (vec![1.0; prices.len()], vec![0, 0], vec![0.0]);
        Self { prices, needs, members, starts, class_prices, anchors, sigma }
    }

    pub(in crate::solver) fn add_class(&mut self, cuts: &[u32]) -> u32 {
        self.members.extend(cuts);
        self.starts.push(self.members.len() as u32);
        self.class_prices.push(cuts.iter().map(|&cut| self.prices[cut as usize]).sum());
        self.class_prices.len() as u32 - 1
    }

    #[inline]
    pub(in crate::solver) fn of_class(&self, class: u32) -> &[u32] {
        let class = class as usize;
        &self.members[self.starts[class] as usize..self.starts[class + 1] as usize]
    }

    /// The price of each cut.
    pub(in crate::solver) fn prices(&self) -> &[f32] {
        &self.prices
    }

    /// For each class, the sum of the prices of its cuts.
    pub(in crate::solver) fn class_prices(&self) -> &[f32] {
        &self.class_prices
    }

    pub(in crate::solver) fn set_needs(&mut self, needs: impl Iterator<Item = f32>) {
        self.needs.iter_mut().zip(needs).for_each(|(own, need)| *own = need);
    }

    /// Shortens each price's step for the load of variables outside the program.
    pub(in crate::solver) fn slow_down(&mut self, loads: impl Iterator<Item = f32>, omega: f32) {
        let slow = |(sigma, load): (&mut f32, f32)| *sigma = omega / (omega / *sigma + load);
        self.sigma.iter_mut().zip(loads).for_each(slow);
    }

    pub(super) fn settle(&mut self, class: u32) {
        for cut in self.of_class(class).to_vec() {
            self.needs[cut as usize] = 0.0;
        }
    }

    /// For each cut, the sum of a value over its classes.
    pub(super) fn totals(&self, of_class: impl Fn(usize) -> f32) -> Vec<f32> {
        let mut totals = vec![0.0; self.prices.len()];
        for class in 1..self.class_prices.len() {
            let value = of_class(class);
            if value != 0.0 {
                self.of_class(class as u32).iter().for_each(|&cut| totals[cut as usize] += value);
            }
        }
        totals
    }

    pub(super) fn prepare(&mut self, class_loads: &[f32], omega: f32, least_load: f32) {
        self.anchors.clone_from(&self.prices);
        self.sigma = self.totals(|class| class_loads[class]);
        self.sigma.iter_mut().for_each(|load| *load = omega / load.max(least_load));
    }

    /// p' = max(0, p + σ(need − sum)), kept within `reach` of the anchor. Clears the threads' sums.
    pub(super) fn step(&mut self, class_sums: &mut [Vec<i32>], reach: f32, blend: Blend) {
        if self.prices.is_empty() {
            return;
        }
        let sum = |class| class_sums.iter().fold(0_i32, |all, sums| all.wrapping_add(sums[class]));
        let totals = self.totals(|class| sum(class) as f32 * ONE.recip());
        class_sums.iter_mut().for_each(|sums| sums.fill(0));
        for (cut, price) in self.prices.iter_mut().enumerate() {
            let anchor = self.anchors[cut];
            let moved = *price + self.sigma[cut] * (self.needs[cut] - totals[cut]);
            let stepped = moved.max((anchor - reach).max(0.0)).min(anchor + reach);
            *price = blend.mix(stepped, *price, anchor);
        }
        for class in 1..self.class_prices.len() {
            let cuts = self.of_class(class as u32).iter();
            self.class_prices[class] = cuts.map(|&cut| self.prices[cut as usize]).sum();
        }
    }
}
