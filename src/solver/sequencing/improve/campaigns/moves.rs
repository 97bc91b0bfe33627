//! Draws the segments of an exchange, and the groups of a reselection.

use std::ops::Range;

use super::route::{Job, Level};
use super::state::{Segment, State};
use crate::solver::random::Random;
use crate::solver::sequencing::parameters::campaigns::*;

/// The manner of an exchange. A burst of moves shares one, so that the processor can predict their branches.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    /// What moves: this part of an order's run.
    source: (Level, Part),
    /// Whether it goes to a neighbour of that order, or to about the same time on any line.
    is_to_neighbour: bool,
    /// It goes before or after the run that is there.
    target: (Level, Side),
    /// In a swap, the run on this side of that gap comes back.
    partner: Option<(Level, Side)>,
    /// Whether that partner is as long as what moves, instead of one run.
    is_matched: bool,
    /// Whether it is made even if it changes no cost.
    pub may_tie: bool,
    /// The share of a line within which it goes, if not to a neighbour.
    span: f64,
    /// In place of all that, an or-opt move of a block up to this long.
    longest_block: Option<usize>,
}

#[derive(Clone, Copy)]
enum Part {
    Whole,
    UpToOrder,
    FromOrder,
    /// So many orders from that one on, whatever their runs.
    String(usize),
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl Manner {
    /// Where no products recur, and only lateness is at stake.
    pub fn draw_for_lateness(random: &mut Random) -> Self {
        use for_lateness::{BLOCKS, LONGEST_BLOCK, LONGEST_STRING, RUNS, SINGLES};
        let usual = Self::draw(random);
        let length =
            if random.fraction() < SINGLES { 1 } else { 2 + random.below(LONGEST_STRING - 1) };
        let side = random.pick(&[Side::Before, Side::After]);
        Self {
            source: if random.fraction() < RUNS {
                usual.source
            } else {
                (Level::Order, Part::String(length))
            },
            is_to_neighbour: random.fraction() < for_lateness::TO_NEIGHBOUR,
            target: (Level::Order, side),
            partner: (random.fraction() < for_lateness::SWAPS).then_some((Level::Order, side)),
            span: for_lateness::SPAN,
            longest_block: (random.fraction() < BLOCKS).then(|| 1 + random.below(LONGEST_BLOCK)),
            ..usual
        }
    }

    pub fn draw(random: &mut Random) -> Self {
        let run = |random: &mut Random| {
            let level = random.pick(&[Level::Order, Level::Order, Level::Product, Level::Family]);
            (level, random.pick(&[Side::Before, Side::After]))
        };
        let part = random.pick(&[Part::Whole, Part::Whole, Part::UpToOrder, Part::FromOrder]);
        let level = random.pick(&[
            Level::Order,
            Level::Product,
            Level::Family,
            Level::Family,
            Level::Order,
        ]);
        Self {
            source: (level, part),
            is_matched: random.fraction() < MATCHED,
            is_to_neighbour: random.fraction() < TO_NEIGHBOUR,
            target: run(random),
            partner: (random.fraction() < SWAPS).then(|| run(random)),
            span: SPAN,
            longest_block: None,
            may_tie: random.fraction() < TIES,
        }
    }

    /// Two segments to exchange, unless it draws an order that is rejected.
    #[inline]
    pub fn segments(
        &self,
        state: &State<'_>,
        neighbours: &[Vec<u32>],
        random: &mut Random,
    ) -> Option<[Segment; 2]> {
        if let Some(longest) = self.longest_block {
            return cheapest_block(state, neighbours, longest, random);
        }
        let order = random.pick(state.task.orders());
        let (line, position) = state.place(order)?;
        let route = &state.routes[line];
        let range = match self.source {
            (level, Part::Whole) => route.run_around(position, level),
            (level, Part::UpToOrder) => route.run_before(position + 1, level),
            (level, Part::FromOrder) => route.run_from(position, level),
            (_, Part::String(length)) => position..route.len().min(position + length),
        };
        let (other_line, other_position) = if self.is_to_neighbour {
            state.place(random.pick(&neighbours[order as usize]))?
        } else {
            let share =
                position as f64 / route.len() as f64 + self.span * (random.fraction() - 0.5);
            let other_line = random.below(state.routes.len());
            let length = state.routes[other_line].len();
            (other_line, ((share * length as f64) as usize).min(length.saturating_sub(1)))
        };
        let source = Segment { line, range };
        let other = self.beside(state, &source, other_line, other_position)?;
        Some([source, other])
    }

    /// The segment that the `source` changes places with, beside a position of a line. It is a gap unless they swap.
    #[inline]
    fn beside(
        &self,
        state: &State<'_>,
        source: &Segment,
        line: usize,
        position: usize,
    ) -> Option<Segment> {
        let route = &state.routes[line];
        let gap = match self.target {
            (level, Side::Before) if route.len() > 0 => route.run_before(position + 1, level).start,
            (level, _) => route.run_from(position, level).end,
        };
        let range = match self.partner {
            None => gap..gap,
            Some((_, side)) if self.is_matched => {
                let lengths =
                    state.jobs(source).iter().map(|job| Some(state.job(job.order, line)?.length));
                let length = lengths.sum::<Option<i64>>()?;
                match side {
                    Side::Before => gap - as_long_as(length, route.jobs[..gap].iter().rev())..gap,
                    Side::After => gap..gap + as_long_as(length, route.jobs[gap..].iter()),
                }
            }
            Some((level, Side::Before)) => route.run_before(gap, level),
            Some((level, Side::After)) => route.run_from(gap, level),
        };
        Some(Segment { line, range })
    }
}

/// Or-opt: an order goes beside a near neighbour, and takes along the orders on its other side. It takes as many,
/// up to the `longest`, as need the least changeover time.
#[inline]
fn cheapest_block(
    state: &State<'_>,
    neighbours: &[Vec<u32>],
    longest: usize,
    random: &mut Random,
) -> Option<[Segment; 2]> {
    let order = random.pick(state.task.orders());
    let near = &neighbours[order as usize];
    let among = 1 + random.below(near.len().min(for_lateness::NEAREST));
    let (line, position) = state.place(order)?;
    let (other_line, beside) = state.place(random.pick(&near[..among]))?;
    let (from, to) = (&state.routes[line], &state.routes[other_line]);
    let (own, other) = (from.jobs[position].product, to.jobs[beside].product);
    // It follows the neighbour or leads it, whichever has the shorter changeover.
    let (following, leading) = (to.changeover(other, own), to.changeover(own, other));
    let leads_on_a_tie = random.one_in(2);
    let follows = following < leading || (following == leading && !leads_on_a_tie);
    let gap = if follows { beside + 1 } else { beside };

    let block = |length: usize| {
        if follows { position..position + length } else { position + 1 - length..position + 1 }
    };
    let mut room = if follows { from.len() - position } else { position + 1 };
    // The block must not reach the neighbour itself.
    if line == other_line && (beside > position) == follows {
        room = room.min(beside.abs_diff(position));
    }
    let added = |Range { start, end }: &Range<usize>| {
        let closed = from.changeover(from.head(*start).last, from.tail(*end).next);
        let opened = to.changeover(to.head(gap).last, from.jobs[*start].product)
            + to.changeover(from.jobs[end - 1].product, to.tail(gap).next);
        closed + opened - from.changeover_before(*start) - from.changeover_before(*end)
    };
    let range = (1..=room.min(longest)).map(block).min_by_key(added)?;
    Some([Segment { line, range }, Segment::gap(other_line, gap)])
}

/// How many of the first `jobs` come nearest to this `length` together.
#[inline]
fn as_long_as<'j>(mut length: i64, jobs: impl Iterator<Item = &'j Job>) -> usize {
    let mut count = 0;
    for job in jobs {
        if 2 * length <= job.length {
            break;
        }
        length -= job.length;
        count += 1;
    }
    count
}

/// A group to reject, one to accept, or one of each with like due dates.
pub(super) fn leaving_and_entering(state: &State<'_>, random: &mut Random) -> [Option<u32>; 2] {
    let groups = state.task.groups.len();
    let first = random.below(groups);
    let is_accepted = state.is_accepted(first as u32);
    let near = first.saturating_sub(RIVAL_RADIUS)..groups.min(first + RIVAL_RADIUS);
    let tries = if random.one_in(2) { RIVALS } else { 0 };
    let mut rivals = (0..tries).map(|_| (near.start + random.below(near.len())) as u32);
    let second = rivals.find(|&rival| state.is_accepted(rival) != is_accepted);
    if is_accepted { [Some(first as u32), second] } else { [second, Some(first as u32)] }
}
