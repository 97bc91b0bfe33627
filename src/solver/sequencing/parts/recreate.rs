//! The second half of a move: it puts groups back, each order whole if a gap takes it, and otherwise in parts.

use super::MAX_PARTS;
use super::state::State;
use crate::solver::random::Random;
use crate::solver::sequencing::model::Window;
use crate::solver::sequencing::parameters::parts::*;

/// How the orders of one move choose their gaps.
pub(super) struct Manner {
    /// Whether an order first gets only the least that it may, and more once the others have had their turn.
    starts_short: bool,
    /// Whether the cheapest line time is filled first, even if that takes more parts.
    is_thrifty: bool,
    /// Whether an order stays out of its grace.
    is_punctual: bool,
    /// A gap seems up to this share dearer than it is.
    noise: f64,
}

impl Manner {
    pub const PLAIN: Self =
        Self { starts_short: false, is_thrifty: false, is_punctual: false, noise: 0.0 };

    fn draw(random: &mut Random) -> Self {
        Self {
            starts_short: random.one_in(3),
            is_thrifty: random.one_in(4),
            is_punctual: random.one_in(2),
            noise: random.pick(&GAP_NOISES),
        }
    }
}

/// A gap, and how much of an order it would get.
struct Place<'a> {
    window: &'a Window,
    position: usize,
    quantity: u64,
}

impl<'a> State<'a> {
    /// Tries the `pending` groups. Says whether every firm one has a place again, and all are on time.
    pub fn recreate(&mut self, mut pending: Vec<usize>, random: &mut Random) -> bool {
        let groups = self.groups;
        let manner = Manner::draw(random);
        let noise = random.pick(&TURN_NOISES);
        let firm_go_first = !random.one_in(4);
        let whole_go_first = random.one_in(2);
        let demand = |group: usize| &self.division.demands[groups.members[group][0] as usize];
        // Positive numbers sort as their bits do.
        pending.sort_by_cached_key(|&group| {
            let density = groups.densities[group] * (1.0 + noise * random.fraction());
            let turn = (
                firm_go_first && demand(group).is_firm,
                whole_go_first && !demand(group).is_divisible(),
            );
            std::cmp::Reverse((turn, density.to_bits()))
        });
        for &group in &pending {
            if !self.place_group(group, &manner, random)
                && (demand(group).is_firm || !self.is_on_time())
            {
                return false;
            }
        }
        for &group in &pending {
            for &order in &groups.members[group] {
                self.grow(order);
            }
        }
        true
    }

    /// Says whether all of a group has found a place. If not, none of it has.
    pub fn place_group(&mut self, group: usize, manner: &Manner, random: &mut Random) -> bool {
        let orders = &self.groups.members[group];
        let is_placed = orders.iter().all(|&order| self.place(order, manner, random));
        if !is_placed && self.is_accepted(group) {
            for &order in orders {
                self.remove(order);
            }
        }
        is_placed
    }

    fn place(&mut self, order: u32, manner: &Manner, random: &mut Random) -> bool {
        let demand = self.division.demands[order as usize];
        let wanted =
            if manner.starts_short { demand.least.max(demand.least_part()) } else { demand.most };
        let most_parts = if demand.lot.is_some() { MAX_PARTS } else { 1 };
        for _ in 0..most_parts {
            let made = self.made[order as usize].quantity;
            let Some(Place { window, position, quantity }) =
                self.best_place(order, wanted - made, manner, random)
            else {
                break;
            };
            self.insert(window, position, quantity);
            if wanted - made - quantity < demand.least_part().max(1) {
                break;
            }
        }
        let made = &self.made[order as usize];
        !made.lines.is_empty() && made.quantity >= demand.least
    }

    /// The cheapest gap that takes all that is `left` of an order, or else the one that takes the most.
    fn best_place(
        &mut self,
        order: u32,
        left: u64,
        manner: &Manner,
        random: &mut Random,
    ) -> Option<Place<'a>> {
        let (problem, sizes) = (self.division.problem, self.division.sizes);
        let mut best: Option<((u64, f64), Place<'a>)> = None;
        for window in problem.windows(order) {
            let line = &problem.lines[window.line as usize];
            let lane = &self.lanes[window.line as usize];
            let due = if manner.is_punctual { window.target } else { window.due };
            let whole = Window { due, length: sizes.length(window, left.into()), ..*window };
            let shortest =
                sizes.length(window, self.division.demands[order as usize].least_part().into());
            let gaps = lane.gaps_within(&whole);
            self.steps += gaps.len() + STEPS_OF_A_CHANGE;
            for position in gaps {
                let gap = lane.gap(line, position);
                if gap.latest - gap.free < shortest {
                    continue;
                }
                let room = gap.limit(line, &whole) - gap.start(line, &whole);
                let length = room.min(whole.length);
                if room < shortest.min(whole.length) || !gap.fits(line, &Window { length, ..whole })
                {
                    continue;
                }
                let fitting =
                    if length == whole.length { left } else { sizes.quantity(window, room) };
                let Some(quantity) = self.part_of(order, left, fitting) else { continue };
                let time = length as f64 / fitting.max(1) as f64
                    + gap.added_setup(line, window.product) as f64 / quantity.max(1) as f64;
                let cost = time
                    * self.line_costs[window.line as usize]
                    * (1.0 + manner.noise * random.fraction());
                let rank = (if manner.is_thrifty { 0 } else { left - quantity }, cost);
                if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                    best = Some((rank, Place { window, position, quantity }));
                }
            }
        }
        best.map(|(_, place)| place)
    }

    /// The largest part up to the `fitting` quantity that leaves a whole lot of what is `left`, or may leave it unmade.
    fn part_of(&self, order: u32, left: u64, fitting: u64) -> Option<u64> {
        let demand = self.division.demands[order as usize];
        let is_enough = self.made[order as usize].quantity + fitting >= demand.least;
        let quantity = if fitting == left || is_enough {
            fitting
        } else {
            fitting.min(left.checked_sub(demand.lot?)?)
        };
        (quantity >= demand.least_part()).then_some(quantity)
    }

    /// Gives the parts of a short order the room that is beside them.
    fn grow(&mut self, order: u32) {
        let made = &self.made[order as usize];
        if made.lines.is_empty() {
            return;
        }
        let mut missing = self.division.demands[order as usize].most - made.quantity;
        if missing == 0 {
            return;
        }
        for line in made.lines.clone() {
            for position in 0..self.lanes[line].runs.len() {
                let run = self.lanes[line].runs[position];
                if run.window.order == order {
                    // From its earliest start to its latest end.
                    let room = run.latest + 2 * run.window.length - run.end;
                    let fitting = self.division.sizes.quantity(&run.window, room);
                    let more = fitting.saturating_sub(run.quantity).min(missing);
                    self.enlarge(line, position, more);
                    missing -= more;
                }
            }
        }
    }
}
