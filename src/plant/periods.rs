//! Rates per day or per shift, whose length in seconds comes from the lines' shifts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::rate::Rate;
use super::shift::Shift;
use super::{Line, Plant};
use crate::notation::number::hours;
use crate::notation::span::TimeUnit;
use crate::notation::stamp::DAY;
use crate::notation::text::list;
use crate::notation::{Problem, ProblemKind};

/// A longer stretch of work may well be two shifts.
const LONGEST_SHIFT: i64 = 12 * 3600;

/// The seconds in each line's working day and shift, where its shifts say.
struct Lengths {
    days: Vec<Option<i64>>,
    shifts: Vec<Option<i64>>,
    /// The name and the seconds of each period that some rate was given.
    used: BTreeSet<(&'static str, i64)>,
}

impl Plant {
    /// The same plant, in which every rate knows its seconds.
    pub(crate) fn with_plain_periods(mut self) -> Result<Self, Problem> {
        if self.all_rates().all(|rate| rate.seconds.is_some()) {
            return Ok(self);
        }
        let lines: Vec<Line> = self.each_line().collect();
        let mut lengths = Lengths::new(&lines);

        for (number, (own, line)) in self.lines.iter_mut().zip(&lines).enumerate() {
            own.rate.clone_from(&line.rate);
            lengths.settle(&mut own.rate, |other| other == number)?;
        }
        if self.has_lines() {
            // Each line now has its own copy.
            self.rate.take_if(|rate| rate.seconds.is_none());
        }
        lengths.settle(&mut self.rate, |_| true)?;
        let on_lines = self.rates.lines_of(&self.line_names())?;
        let rates = Arc::make_mut(&mut self.rates);
        for rule in &mut rates.rows {
            lengths
                .settle(&mut rule.value, |line| on_lines[rule.line as usize][line])
                .map_err(|problem| problem.within(format!("{} {}", rates.source, rule.number)))?;
        }
        let said = lengths
            .used
            .into_iter()
            .map(|(period, seconds)| format!("a {period} is {} h", hours(seconds.unsigned_abs())));
        self.notes.assume(format!("In the rates, {} of work.", list(said)));
        Ok(self)
    }
}

impl Lengths {
    fn new(lines: &[Line]) -> Self {
        let of = |period| lines.iter().map(|line| length(period, line)).collect();
        Self { days: of(TimeUnit::Day), shifts: of(TimeUnit::Shift), used: BTreeSet::new() }
    }

    /// Gives a rate the seconds of its period. The lines that it `applies` to must agree on them.
    fn settle(
        &mut self,
        rate: &mut Option<Rate>,
        applies: impl Fn(usize) -> bool,
    ) -> Result<(), Problem> {
        let Some(rate) = rate.as_mut().filter(|rate| rate.seconds.is_none()) else { return Ok(()) };
        let of_lines = if rate.period == TimeUnit::Shift { &self.shifts } else { &self.days };
        let mut lengths =
            (0..of_lines.len()).filter(|&line| applies(line)).map(|line| of_lines[line]);
        let seconds = lengths.next().flatten().ok_or_else(|| unclear(rate))?;
        if lengths.any(|other| other != Some(seconds)) {
            return Err(unclear(rate));
        }
        rate.seconds = Some(seconds.into());
        self.used.insert((rate.period.name(), seconds));
        Ok(())
    }
}

/// The seconds in each of a line's working days or shifts, if they are all as long.
fn length(period: TimeUnit, line: &Line) -> Option<i64> {
    let mut times: Vec<_> = line.shifts.iter().flatten().flat_map(Shift::times).collect();
    times.sort_by_key(|time| time.start);
    if times.windows(2).any(|pair| pair[0].end > pair[1].start) {
        return None;
    }
    let days = times.chunk_by(|first, second| first.start / DAY == second.start / DAY);
    let lengths: BTreeSet<i64> = match period {
        TimeUnit::Day if times.is_empty() => return Some(DAY),
        TimeUnit::Day => {
            days.map(|day| day.iter().map(|time| time.end - time.start).sum()).collect()
        }
        _ => times.iter().map(|time| time.end - time.start).collect(),
    };
    let length = *lengths.first()?;
    let is_plain = lengths.len() == 1 && (period == TimeUnit::Day || length <= LONGEST_SHIFT);
    is_plain.then_some(length)
}

fn unclear(rate: &Rate) -> Problem {
    let period = rate.period.name();
    let finding =
        format!("the rate {rate} is not plain, since the shifts do not say how long a {period} is");
    ProblemKind::Setting.problem(finding, "give it per hour")
}
