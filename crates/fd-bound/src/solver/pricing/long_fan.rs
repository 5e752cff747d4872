//! Picks from a long fan the few blades that matter to one triangle on its edge.
//!
//! In convex position an edge of either end has a blade for nearly every point, and each of those
//! has two short fans besides. A blade of the long fan matters only if its apex is in a short one
//! too, or if its share and the triangle's come to more than 1 by themselves.

use crate::solver::fans::Blade;

/// A fan is long if it has this many blades, and more than the triangle's other two together.
const LONG: usize = 48;
/// Shares below ¼ are many and seldom asked for, so they are ranked only after so many questions.
const MISSES: usize = 4;

/// Which of a triangle's fans is long, if one is.
pub(super) fn long_among(fans: [&[Blade]; 3]) -> Option<usize> {
    let all: usize = fans.iter().map(|fan| fan.len()).sum();
    fans.iter().position(|fan| fan.len() >= LONG && 2 * fan.len() > all)
}

/// The fan that was asked about last.
#[derive(Default)]
pub(super) struct LongFan<'a> {
    blades: &'a [Blade],
    /// For each apex, 1 more than the place of its blade, or 0.
    places: Vec<u32>,
    /// For each blade, the latest question that it was an answer to.
    picked: Vec<u32>,
    question: u32,
    /// For each `way`.
    rankings: [Ranking; 2],
    /// The vertices that have no blade.
    absent: Option<Vec<u32>>,
    pub(super) work: usize,
}

/// The shares above a floor with their places, ascending.
#[derive(Default)]
struct Ranking {
    floor: Option<i32>,
    shares: Vec<(i32, u32)>,
    /// How often the whole fan was read for shares below the floor.
    misses: usize,
}

/// A triangle on the fan's edge.
pub(super) struct Asker<'a> {
    pub(super) short_fans: [&'a [Blade]; 2],
    /// The role of the blades on the right of the edge. Those on the left have the other.
    pub(super) way: usize,
    /// A blade's share matters by itself if it is above this, and at most the next.
    pub(super) lack: i32,
    pub(super) most: i32,
    pub(super) unit: i32,
}

impl<'a> LongFan<'a> {
    /// Replaces the `answer` by the blades of `fan` that may be in a steep flip of the asker.
    pub(super) fn pick(
        &mut self,
        fan: &'a [Blade],
        Asker { short_fans, way, lack, most, unit }: Asker,
        shares: &[[i32; 2]],
        answer: &mut Vec<Blade>,
    ) {
        if !std::ptr::eq(fan, self.blades) {
            self.load(fan);
        }
        answer.clear();
        self.question += 1;
        let mut take = |place: u32| {
            let picked = &mut self.picked[place as usize];
            if std::mem::replace(picked, self.question) != self.question {
                answer.push(fan[place as usize]);
            }
        };
        let places =
            short_fans.into_iter().flatten().map(|blade| self.places.get(blade.apex as usize));
        places.filter_map(|place| place?.checked_sub(1)).for_each(&mut take);

        let share =
            |blade: &Blade| shares[blade.row() as usize][way ^ usize::from(blade.is_left())];
        let all = fan.iter().map(share).zip(0..);
        if lack >= most {
            return;
        }
        let ranking = &mut self.rankings[way];
        if ranking.floor.is_none_or(|floor| lack < floor) {
            if lack < unit / 4 && ranking.misses < MISSES {
                ranking.misses += 1;
                self.work += fan.len() / 2;
                return all.filter(|&(share, _)| share > lack).for_each(|(_, place)| take(place));
            }
            let floor = if lack < unit / 4 { i32::MIN } else { unit / 4 };
            ranking.floor = Some(floor);
            ranking.shares = all.filter(|&(share, _)| share > floor).collect();
            ranking.shares.sort_unstable();
            self.work += fan.len() + 4 * ranking.shares.len();
        }
        let enough = &ranking.shares[ranking.shares.partition_point(|&(share, _)| share <= lack)..];
        enough.iter().take_while(|&&(share, _)| share <= most).for_each(|&(_, place)| take(place));
    }

    /// The vertices of the `ring` that have no blade in the fan that was picked from last.
    pub(super) fn absent(&mut self, ring: &[u32]) -> &[u32] {
        self.absent.get_or_insert_with(|| {
            self.work += ring.len();
            let is_absent = |&apex: &u32| self.places.get(apex as usize).is_none_or(|&at| at == 0);
            ring.iter().copied().filter(is_absent).collect()
        })
    }

    fn load(&mut self, fan: &'a [Blade]) {
        self.blades.iter().for_each(|blade| self.places[blade.apex as usize] = 0);
        for (blade, place) in fan.iter().zip(1..) {
            if self.places.len() <= blade.apex as usize {
                self.places.resize(blade.apex as usize + 1, 0);
            }
            self.places[blade.apex as usize] = place;
        }
        self.picked.resize(fan.len(), 0);
        (self.blades, self.rankings, self.absent) = (fan, Default::default(), None);
        self.work += fan.len();
    }
}
