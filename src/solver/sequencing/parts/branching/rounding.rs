//! Makes a plan of the flows. It puts each line's in sequence, and then sizes the parts by a second linear program, which
//! knows their changeovers and their least lots.

use super::dual_simplex::DualSimplex;
use super::flows::Flows;
use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::model::Window;
use crate::solver::sequencing::parameters::parts::branching::*;
use crate::solver::sequencing::parts::groups::Groups;
use crate::solver::sequencing::parts::relaxation::Relaxation;
use crate::solver::sequencing::parts::{Demand, Division, Layout, MAX_PARTS, Part};

/// Shares that are no further apart are the same.
const TOLERANCE: f64 = 1e-7;

/// A part whose size is not settled.
#[derive(Clone, Copy)]
struct Piece {
    /// With the length of all of its order.
    window: Window,
    /// Its share of that.
    share: f64,
    group: usize,
}

#[derive(Clone)]
pub(super) struct Rounding<'a> {
    division: &'a Division<'a>,
    groups: &'a Groups,
    /// Line by line, in sequence.
    pieces: Vec<Piece>,
}

impl Piece {
    fn order(&self) -> usize {
        self.window.order as usize
    }

    fn length(&self) -> f64 {
        self.share * self.window.length as f64
    }
}

impl Demand {
    fn share_of(&self, quantity: u64) -> f64 {
        if self.most == 0 { 1.0 } else { quantity as f64 / self.most as f64 }
    }
}

impl<'a> Rounding<'a> {
    /// Takes the groups that the `flows` accept whole, or nearly.
    pub fn new(
        division: &'a Division<'a>,
        relaxation: &'a Relaxation<'a>,
        flows: &Flows<'_>,
    ) -> Self {
        let mut rounding = Self { division, groups: &relaxation.groups, pieces: Vec::new() };
        for line in 0..division.problem.lines.len() {
            let mut pieces: Vec<Piece> = Vec::new();
            for (flow, share) in flows.on_line(line) {
                let stream = &relaxation.fluid.streams[flow.stream];
                let demand = division.demands[stream.order as usize];
                let share = share * demand.share_of(stream.quantity);
                if let Some(piece) =
                    pieces.iter_mut().find(|piece| piece.window.order == stream.order)
                {
                    piece.share += share;
                } else if flows.share_of(stream.group) > NEARLY_WHOLE {
                    let window =
                        division.problem.window(stream.order, line).expect("it flows there");
                    let length = division.sizes.length(window, demand.most.into());
                    pieces.push(Piece {
                        window: Window { length, ..*window },
                        share,
                        group: stream.group,
                    });
                }
            }
            rounding.sequence(line, pieces);
        }
        rounding.drop_small_pieces();
        rounding
    }

    /// Runs the released piece that is due first. It is cut in two only where it would make another late.
    fn sequence(&mut self, line: usize, mut by_due: Vec<Piece>) {
        let mut now = self.division.problem.lines[line].free_from as f64;
        let release = |piece: &Piece| piece.window.release as f64;
        while !by_due.is_empty() {
            now = now.max(by_due.iter().map(release).fold(f64::MAX, f64::min));
            let next =
                by_due.iter().position(|piece| release(piece) <= now).expect("one is released");
            let mut piece = by_due[next];
            // These are due before it, and have yet to be released.
            let urgent = &by_due[..next];
            let start_before =
                |end: f64, other: &Piece| end.min(other.window.due as f64) - other.length();
            let latest_start = urgent.iter().rev().fold(f64::MAX, start_before);
            let must_end = latest_start.max(urgent.iter().map(release).fold(f64::MAX, f64::min));
            if now + piece.length() <= must_end {
                by_due.remove(next);
                now += piece.length();
            } else {
                piece.share *= (must_end - now) / piece.length();
                by_due[next].share -= piece.share;
                now = must_end;
            }
            self.pieces.push(piece);
        }
    }

    /// The places of the pieces, the largest share first.
    fn by_size(&self) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.pieces.len()).collect();
        places.sort_by(|&first, &second| {
            self.pieces[second].share.total_cmp(&self.pieces[first].share)
        });
        places
    }

    /// An order keeps its largest piece, and those of the others that can grow to a lot.
    fn drop_small_pieces(&mut self) {
        let mut counts = vec![0; self.division.demands.len()];
        for at in self.by_size() {
            let piece = &mut self.pieces[at];
            let demand = self.division.demands[piece.order()];
            let count = &mut counts[piece.order()];
            let can_be_a_lot = |lot: u64| {
                let most_parts = (demand.most / lot.max(1)).min(MAX_PARTS as u64);
                piece.share >= LEAST_SHARE_OF_A_LOT * demand.share_of(lot) && *count < most_parts
            };
            if *count == 0 || demand.lot.is_some_and(can_be_a_lot) {
                *count += 1;
            } else {
                piece.share = 0.0;
            }
        }
        self.pieces.retain(|piece| piece.share > 0.0);
    }

    /// Rejects one small group after another, until the others fit. `None` once they are far below what has been
    /// `achieved`.
    pub fn layout(mut self, achieved: f64, watch: &mut Watch<'_>) -> Result<Option<Layout>, Stop> {
        while self.worth() > NEAR_THE_BEST * achieved && self.resize(watch)? {
            let Some(group) = self.smallest_unmet_group() else {
                if self.worth() > achieved {
                    self.merge_pieces(watch)?;
                }
                return Ok(self.in_whole_units());
            };
            self.pieces.retain(|piece| piece.group != group);
        }
        Ok(None)
    }

    /// The share of each order that is made.
    fn made(&self) -> Vec<f64> {
        let mut made = vec![0.0; self.division.demands.len()];
        for piece in &self.pieces {
            made[piece.order()] += piece.share;
        }
        made
    }

    fn worth(&self) -> f64 {
        let worth = |piece: &Piece| {
            piece.share * self.groups.worth_of_order(self.division, piece.window.order)
        };
        self.pieces.iter().map(worth).sum()
    }

    fn smallest_unmet_group(&self) -> Option<usize> {
        let made = self.made();
        let is_unmet = |piece: &&Piece| {
            let demand = self.division.demands[piece.order()];
            made[piece.order()] < demand.share_of(demand.least) - TOLERANCE
        };
        let unmet = self.pieces.iter().filter(is_unmet).map(|piece| piece.group);
        unmet.min_by(|&first, &second| {
            self.groups.worths[first].total_cmp(&self.groups.worths[second])
        })
    }

    /// Does without each piece whose share the other pieces of its order can take on, the smallest first.
    fn merge_pieces(&mut self, watch: &mut Watch<'_>) -> Result<(), Stop> {
        let worth = self.worth();
        let mut places = self.by_size();
        while let Some(at) = places.pop() {
            let mut without = self.clone();
            let order = without.pieces.remove(at).order();
            if without.pieces.iter().any(|piece| piece.order() == order)
                && without.resize(watch)?
                && without.smallest_unmet_group().is_none()
                && without.worth() >= worth - TOLERANCE
            {
                *self = without;
                for later in places.iter_mut().filter(|place| **place > at) {
                    *later -= 1;
                }
            }
        }
        Ok(())
    }

    /// Makes the pieces as large as their sequences allow. Says whether each has room for its least part.
    fn resize(&mut self, watch: &mut Watch<'_>) -> Result<bool, Stop> {
        let demands = &self.division.demands;
        // What is missing should be missing from a small group, if that must then be rejected.
        let gain = |piece: &Piece| {
            let Demand { least, most, is_firm, .. } = demands[piece.order()];
            let worth = self.groups.worth_of_order(self.division, piece.window.order);
            if least < most {
                worth
            } else if is_firm {
                worth + self.groups.len() as f64
            } else {
                worth * (1.0 + self.groups.worths[piece.group])
            }
        };
        let mut simplex = DualSimplex::new(self.pieces.iter().map(gain).collect());
        let mut of_orders = vec![Vec::new(); demands.len()];
        for (at, piece) in self.pieces.iter().enumerate() {
            let demand = demands[piece.order()];
            simplex.set_bounds(at, [demand.share_of(demand.least_part()), 1.0]);
            of_orders[piece.order()].push((at, 1.0));
        }
        for terms in of_orders.into_iter().filter(|terms| terms.len() > 1) {
            simplex.add_row(terms.into_iter(), [f64::NEG_INFINITY, 1.0]);
        }
        let mut first = 0;
        for pieces in self.pieces.chunk_by(|one, next| one.window.line == next.window.line) {
            self.add_due_dates(&mut simplex, first, pieces);
            first += pieces.len();
        }
        let is_solved = simplex.optimize(f64::NEG_INFINITY, watch)?;
        for (at, piece) in self.pieces.iter_mut().enumerate() {
            piece.share = simplex.value(at);
        }
        Ok(is_solved)
    }

    /// A row for each run of one line's `pieces`, from a release to a due date. Their variables start at the `first`.
    fn add_due_dates(&self, simplex: &mut DualSimplex, first: usize, pieces: &[Piece]) {
        let line = &self.division.problem.lines[pieces[0].window.line as usize];
        let product_before =
            |at: usize| pieces[..at].last().map(|piece| piece.window.product).or(line.last_product);
        let mut last_start = i64::MIN;
        for from in 0..pieces.len() {
            let empty = Window { length: 0, ..pieces[from].window };
            let start = empty.end_after(line, line.free_from as i64, product_before(from));
            // A run that can start no later than an earlier one adds nothing to that one's rows.
            if start <= last_start {
                continue;
            }
            last_start = start;
            let mut taken = (start - line.setup_time(product_before(from), empty.product)) as f64;
            for (to, piece) in pieces.iter().enumerate().skip(from) {
                // Its quantity and its length may each be rounded up.
                let unit = self.division.demands[piece.order()].share_of(1);
                let rounding = 1.0 + unit * piece.window.length as f64;
                taken +=
                    line.setup_time(product_before(to), piece.window.product) as f64 + rounding;
                let room = (piece.window.due as f64 - taken).max(TOLERANCE);
                let terms =
                    (from..=to).map(|at| (first + at, pieces[at].window.length as f64 / room));
                simplex.add_row(terms, [f64::NEG_INFINITY, 1.0]);
            }
        }
    }

    /// Each order's largest part takes what the rounding of its others leaves. `None` if that is less than a lot.
    fn in_whole_units(&self) -> Option<Layout> {
        let demands = &self.division.demands;
        let units = |share: f64, demand: &Demand| (share * demand.most as f64).round() as u64;
        let total =
            |(share, demand): (f64, &Demand)| units(share, demand).clamp(demand.least, demand.most);
        let mut left: Vec<u64> = self.made().into_iter().zip(demands).map(total).collect();
        let mut counts = vec![0; demands.len()];
        for piece in &self.pieces {
            counts[piece.order()] += 1;
        }

        let mut quantities = vec![0; self.pieces.len()];
        for at in self.by_size().into_iter().rev() {
            let order = self.pieces[at].order();
            let demand = &demands[order];
            counts[order] -= 1;
            let is_largest = counts[order] == 0;
            let wanted =
                if is_largest { left[order] } else { units(self.pieces[at].share, demand) };
            quantities[at] = wanted.max(demand.least_part());
            left[order] = left[order].checked_sub(quantities[at])?;
        }
        let mut layout = vec![Vec::new(); self.division.problem.lines.len()];
        for (piece, quantity) in self.pieces.iter().zip(quantities) {
            layout[piece.window.line as usize].push(Part { order: piece.window.order, quantity });
        }
        Some(layout)
    }
}
