//! A plant in words: its hours, the defaults that it rests on, and what a run's flags took from it.

use std::collections::{BTreeSet, HashSet};

use jiff::tz::TimeZone;

use super::moment::{Closure, Start};
use super::shift::Shift;
use super::{Line, Plant};
use crate::notation::stamp::readable;
use crate::notation::text::{list, quoted};
use crate::notation::{Notes, phrase};
use crate::settings::Setting;

impl Plant {
    pub(crate) fn zone_name(&self) -> &str {
        self.zone.as_ref().and_then(TimeZone::iana_name).unwrap_or("UTC")
    }

    /// The working hours of one of [its lines](Self::each_line), and the zone.
    pub(crate) fn describe_hours(&self, line: &Line) -> String {
        let shifts =
            list(line.shifts.as_deref().unwrap_or_default().iter().map(|shift| shift.text.clone()));
        let zone = self.zone_name();
        format!("{} ({zone})", if shifts.is_empty() { "round the clock" } else { &shifts })
    }

    /// The closed time of a line, the plant's first, if it has any.
    pub(crate) fn describe_closed(&self, line: &Line) -> Option<String> {
        let shared = self.closed.len();
        let all = shared + line.closed.len();
        let closure = |at: usize| self.closed.get(at).unwrap_or_else(|| &line.closed[at - shared]);
        (all > 0).then(|| list((0..all).map(|at| closure(at).describe())))
    }

    /// Notes the defaults that a dated plan rests on.
    pub(crate) fn note_defaults(&self, has_bare_dates: bool, notes: &mut Notes) {
        if !self.has_shifts() {
            let lines = if self.lines.len() < 2 { "line works" } else { "lines work" };
            notes.assume(phrase!("The {lines} round the clock" [Shift] "."));
        }
        if self.zone.is_none() {
            notes.assume(phrase!("The plant's clock is UTC" [Zone] "."));
        }
        if has_bare_dates && self.due_time.is_none() {
            notes
                .assume(phrase!("A due date with no time means the end of that day" [DueTime] "."));
        }
    }

    /// Warns of the times that look mistyped.
    pub(crate) fn warn_of_slips(&self, notes: &mut Notes) {
        let shifts = self
            .shifts
            .iter()
            .chain(self.lines.iter().flat_map(|line| line.shifts.iter().flatten()));
        let nights: BTreeSet<&str> =
            shifts.filter(|shift| shift.is_long_night()).map(|shift| &shift.text[..]).collect();
        if !nights.is_empty() {
            let finding = format!(
                "The shift {} runs past midnight, for over 16 hours.",
                list(nights.into_iter().map(quoted))
            );
            notes.warn(finding, "Write an afternoon on the 24-hour clock, as in 17:00.");
        }
        let far = match self.start.and_then(Start::far_date) {
            Some(date) => Some(format!("The start {date}")),
            None => self
                .closures()
                .find(|closure| closure.is_far())
                .map(|closure| format!("The closed time {}", closure.describe())),
        };
        if let Some(far) = far {
            notes.warn(format!("{far} is centuries away."), "Check its year.");
        } else {
            self.warn_of_past_breakdowns(notes);
        }
    }

    /// Warns of added closures that are over by the start. A plant's own list may well keep its past holidays.
    fn warn_of_past_breakdowns(&self, notes: &mut Notes) {
        let mut past: Vec<&Closure> =
            self.closures().filter(|closure| closure.given_as == Setting::AddClosed).collect();
        if past.is_empty() {
            return;
        }
        let Ok(Some((zone, start))) = self.zone_and_start() else { return };
        past.retain(|closure| closure.is_over_by(start, &zone));
        if !past.is_empty() {
            let (past, start) =
                (list(past.into_iter().map(Closure::describe)), readable(zone.wall(start)));
            notes.warn(
                phrase!("The added closed time {past}" [AddClosed] " is over by the start, {start}, and changes nothing."),
                "Check its date, or leave it out.",
            );
        }
    }

    /// Warns of each list of the plant `as_filed` from which this one has lost an entry.
    pub(crate) fn warn_of_losses(&self, as_filed: &Self, notes: &mut Notes) {
        let mut warn = |replacing: Setting, adding: Setting, lost: Vec<String>| {
            if !lost.is_empty() {
                let lost = list(lost.into_iter());
                let finding =
                    phrase!({replacing} " replaces the plant file's list, which loses {lost}.");
                notes.warn(finding, phrase!(Pass {adding} " to add to it."));
            }
        };
        if self.shifts != as_filed.shifts {
            let kept: HashSet<Vec<_>> =
                self.shifts.iter().map(|shift| shift.times().collect()).collect();
            let is_lost = |shift: &&Shift| !kept.contains(&shift.times().collect::<Vec<_>>());
            let lost = as_filed.shifts.iter().filter(is_lost).map(|shift| shift.text.clone());
            warn(Setting::Shift, Setting::AddShift, lost.collect());
        }
        if self.closed != as_filed.closed {
            let kept: HashSet<&Closure> = self.closed.iter().collect();
            let lost = as_filed.closed.iter().filter(|closure| !kept.contains(closure));
            warn(Setting::Closed, Setting::AddClosed, lost.map(Closure::describe).collect());
        }

        let names = self.line_names();
        let is_replaced =
            |line: &Line| line.name.parse::<u64>().is_err() && names.find(&line.name).is_none();
        if as_filed.lines.iter().any(is_replaced) {
            notes.warn(
                phrase!(Lines " replaces the plant file's lines, and all that it says of each."),
                "",
            );
        }
    }
}
