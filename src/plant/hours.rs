//! A week's shifts from the start to the year 9999, across every clock change.
//!
//! Between two changes the working time repeats weekly and has a closed form, so a date in the year
//! 9999 costs no more than tomorrow.

use std::sync::Arc;

use super::galloping::partition_point;
use super::week::Week;
use super::zone::Zone;
use crate::notation::stamp::LAST_SECOND;

#[derive(Debug)]
pub(super) struct Hours {
    pub week: Week,
    pub start: i64,
    /// When the year 9999 ends, and the working seconds until then.
    end: i64,
    total: i64,
    zone: Arc<Zone>,
    /// The zone's offset that holds at the start. It and each later one have a span.
    first: usize,
    spans: Vec<Span>,
}

/// The time under one offset.
#[derive(Clone, Copy, Debug)]
struct Span {
    /// The working seconds from the start to its own.
    before: i64,
    /// The week's own count of working seconds then.
    weekly: i64,
}

impl Hours {
    pub fn new(week: Week, zone: Arc<Zone>, start: i64) -> Self {
        let first = zone.change_at(start);
        let end = (LAST_SECOND - zone.offset(LAST_SECOND)).max(start);
        let changes = &zone.changes[first..=zone.change_at(end)];
        let ends = changes[1..].iter().map(|&(at, _)| at).chain([end]);

        let mut spans = Vec::with_capacity(changes.len());
        let mut total = 0;
        for (&(from, offset), to) in changes.iter().zip(ends) {
            let weekly = week.worked_by(from.max(start) + offset);
            spans.push(Span { before: total, weekly });
            total += week.worked_by(to + offset) - weekly;
        }
        Self { week, start, end, total, zone, first, spans }
    }

    /// The working seconds from the start to `instant`.
    #[inline]
    pub fn worked_by(&self, instant: i64) -> i64 {
        let instant = instant.clamp(self.start, self.end);
        let change = self.zone.change_at(instant);
        let (span, offset) = (self.spans[change - self.first], self.zone.changes[change].1);
        span.before + self.week.worked_by(instant + offset) - span.weekly
    }

    /// The first instant by which `work` seconds are done, if that is before the year 10000.
    #[inline]
    pub fn reaches(&self, work: i64) -> Option<i64> {
        if work > self.total {
            return None;
        }
        let Some(at) = partition_point(&self.spans, 0, |span| span.before < work).checked_sub(1)
        else {
            return Some(self.start);
        };
        let (span, offset) = (self.spans[at], self.zone.changes[self.first + at].1);
        Some(self.week.reaches(span.weekly + work - span.before) - offset)
    }
}
