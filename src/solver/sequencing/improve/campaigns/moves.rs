//! Draws the segments of an exchange, and the groups of a reselection.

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
}

#[derive(Clone, Copy)]
enum Part {
    Whole,
    UpToOrder,
    FromOrder,
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

impl Manner {
    pub fn draw(random: &mut Random) -> Self {
        let run = |random: &mut Random| {
            let level = random.pick(&[Level::Order, Level::Order, Level::Product, Level::Family]);
            (level, random.pick(&[Side::Before, Side::After]))
        };
        let part = random.pick(&[Part::Whole, Part::Whole, Part::UpToOrder, Part::FromOrder]);
        Self {
            source: (
                random.pick(&[
                    Level::Order,
                    Level::Product,
                    Level::Family,
                    Level::Family,
                    Level::Order,
                ]),
                part,
            ),
            is_matched: random.fraction() < MATCHED,
            is_to_neighbour: random.fraction() < TO_NEIGHBOUR,
            target: run(random),
            partner: (random.fraction() < SWAPS).then(|| run(random)),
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
        let order = random.pick(state.task.orders());
        let (line, position) = state.place(order)?;
        let route = &state.routes[line];
        let range = match self.source {
            (level, Part::Whole) => route.run_around(position, level),
            (level, Part::UpToOrder) => route.run_before(position + 1, level),
            (level, Part::FromOrder) => route.run_from(position, level),
        };
        let (other_line, other_position) = if self.is_to_neighbour {
            state.place(random.pick(&neighbours[order as usize]))?
        } else {
            let share = position as f64 / route.len() as f64 + SPAN * (random.fraction() - 0.5);
            let other_line = random.below(state.routes.len());
            let length = state.routes[other_line].len();
            (other_line, ((share * length as f64) as usize).min(length.saturating_sub(1)))
        };
        let source = Segment { line, range };
        let other = self.beside(state, &source, other_line, other_position)?;
        Some([source, other])
    }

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

/// How many of the first `jobs` come nearest to this `length` together.
#[inline]
fn as_long_as<'j>(mut length: i64, jobs: impl Iterator<Item = &'j Job>) -> usize {
    let is_needed = |job: &&Job| {
        length -= job.length;
        2 * length > -job.length
    };
    jobs.take_while(is_needed).count()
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
