//! The CROSS-exchange (Taillard et al., 1997): two segments change places. With an empty one, the other is
//! relocated.

use super::lateness::{Piece, Precision};
use super::state::{Segment, State};

impl State<'_> {
    /// Exchanges two segments, unless that adds more cost than the `tolerance`. Says whether it did.
    #[inline]
    pub fn exchange(
        &mut self,
        first: &Segment,
        second: &Segment,
        tolerance: f64,
        may_tie: bool,
    ) -> bool {
        let (first, second) =
            if first.range.start < second.range.start { (first, second) } else { (second, first) };
        if first.line == second.line && first.range.end > second.range.start {
            return false;
        }
        let allowance = tolerance - self.estimate_moved(first, second);
        let late_estimate = self.added_late_cost(first, second, Precision::Estimate);
        let added = if first.line == second.line {
            self.cost_within_line(first, second, allowance - late_estimate)
        } else {
            self.cost_between_lines(first, second)
        };
        let added = match added {
            Some(added) if added + late_estimate <= allowance => added,
            _ => return false,
        };
        let added = added + self.added_late_cost(first, second, Precision::UpTo(allowance - added));
        let is_tie = added == 0.0 && allowance <= tolerance;
        if added > allowance || (is_tie && !may_tie) {
            return false;
        }
        let is_made = self.make_exchange(first, second) <= tolerance;
        if is_made {
            self.commit();
        } else {
            self.undo();
        }
        is_made
    }

    /// A hopeful guess at what an exchange adds to the price of moved orders.
    #[inline]
    fn estimate_moved(&self, first: &Segment, second: &Segment) -> f64 {
        if !self.task.problem.has_kept() {
            return 0.0;
        }
        let (first_anchors, first_strays) = self.anchors_and_strays(first);
        let (second_anchors, second_strays) = self.anchors_and_strays(second);
        let mut lost = first_anchors + second_anchors;
        if first.line == second.line && first.range.end <= second.range.start {
            // Of the three parts that change their order, the one with the most anchors keeps them.
            let between = second.range.start - first.range.end;
            let middle = Segment {
                line: first.line,
                range: first.range.end..first.range.end + between.min(lost + 1),
            };
            // A long middle is taken to be all anchors.
            let middle_anchors =
                if between > 2 * lost + 2 { between } else { self.anchors_and_strays(&middle).0 };
            lost = lost + middle_anchors - middle_anchors.max(first_anchors).max(second_anchors);
        }
        self.weights.moved * (lost as f64 - (first_strays + second_strays) as f64)
    }

    /// What an exchange adds to the late costs.
    #[inline]
    fn added_late_cost(&mut self, first: &Segment, second: &Segment, precision: Precision) -> f64 {
        if self.lateness.is_empty() {
            return 0.0;
        } else if first.line != second.line {
            // What one line loses the other may gain, so neither can stop early.
            let precision = match precision {
                Precision::Estimate => Precision::Estimate,
                Precision::UpTo(_) => Precision::UpTo(f64::INFINITY),
            };
            return self.late_cost_in_place_of(first, second, precision)
                + self.late_cost_in_place_of(second, first, precision);
        }
        let (from, rest) = (first.range.start, second.range.end);
        self.visits += precision.visits(self.routes[first.line].len() - from);
        let pieces =
            [second.range.clone(), first.range.end..second.range.start, first.range.clone()]
                .map(Piece::Own);
        self.lateness[first.line].added(&self.routes[first.line], from, &pieces, rest, precision)
    }

    /// What it adds to the late costs of one line to run the `guest` in place of its `own` segment.
    fn late_cost_in_place_of(
        &mut self,
        guest: &Segment,
        own: &Segment,
        precision: Precision,
    ) -> f64 {
        let mut guests = std::mem::take(&mut self.guests);
        guests.clear();
        guests.extend(self.jobs(guest).iter().filter_map(|job| self.job(job.order, own.line)));
        let (route, pieces) = (&self.routes[own.line], [Piece::Guests(&guests)]);
        let (from, rest) = (own.range.start, own.range.end);
        self.visits += precision.visits(route.len() - from);
        let added = self.lateness[own.line].added(route, from, &pieces, rest, precision);
        self.guests = guests;
        added
    }

    #[inline]
    fn cost_between_lines(&mut self, first: &Segment, second: &Segment) -> Option<f64> {
        self.visits += (first.range.len() + second.range.len()) as u64 / 2;
        Some(self.cost_in_place_of(first, second)? + self.cost_in_place_of(second, first)?)
    }

    /// What it adds to one line to run the `guest` in place of its `own` segment, if it can.
    #[inline]
    fn cost_in_place_of(&self, guest: &Segment, own: &Segment) -> Option<f64> {
        let route = &self.routes[own.line];
        let mut head = route.head(own.range.start);
        for job in self.jobs(guest) {
            head = route.append(head, self.job(job.order, own.line)?);
        }
        Some(self.added_cost(own.line, route.join(head, route.tail(own.range.end))))
    }

    /// The changeovers are known at once, and leave an allowance for the warp. The walk from the first
    /// segment to the second ends when that is spent.
    #[inline]
    fn cost_within_line(
        &mut self,
        first: &Segment,
        second: &Segment,
        allowance: f64,
    ) -> Option<f64> {
        let route = &self.routes[first.line];
        let middle = first.range.end..second.range.start;
        let parts = [second.range.clone(), middle, first.range.clone()];
        if parts.iter().filter(|part| part.is_empty()).count() > 1 {
            return None;
        }
        let (mut head, tail) = (route.head(first.range.start), route.tail(second.range.end));

        let mut last = head.last;
        let mut added = -route.changeover_before(second.range.end);
        for part in parts.iter().filter(|part| !part.is_empty()) {
            added += route.changeover(last, route.jobs[part.start].product);
            added -= route.changeover_before(part.start);
            last = route.jobs[part.end - 1].product;
        }
        added += route.changeover(last, tail.next);
        let left = allowance / self.prices[first.line] - self.charges.busy * added as f64;
        let most_warp = route.time().warp + (left / self.charges.warp) as i64;

        let most_in_head = most_warp - tail.time.warp;
        for part in parts {
            for job in &route.jobs[part] {
                if head.time.warp > most_in_head {
                    return None;
                }
                head = route.append(head, job);
                self.visits += 1;
            }
        }
        Some(self.added_cost(first.line, route.join(head, tail)))
    }

    /// Gives the added cost.
    fn make_exchange(&mut self, first: &Segment, second: &Segment) -> f64 {
        let orders = |segment: &Segment| self.jobs(segment).iter().map(|job| job.order);
        if first.line != second.line {
            let [first_orders, second_orders]: [Vec<u32>; 2] =
                [first, second].map(|segment| orders(segment).collect());
            return self.replace(first, &second_orders) + self.replace(second, &first_orders);
        }
        let middle = Segment { line: first.line, range: first.range.end..second.range.start };
        let whole = Segment { line: first.line, range: first.range.start..second.range.end };
        let exchanged: Vec<u32> = [second, &middle, first].into_iter().flat_map(orders).collect();
        self.replace(&whole, &exchanged)
    }
}
