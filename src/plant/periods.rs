//! A rate for each day or shift, where the lines' shifts make its length plain.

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

impl Plant {
    /// The same plant, in which every rate knows its seconds.
    pub(crate) fn with_plain_periods(mut self) -> Result<Self, Problem> {
        if self.all_rates().all(|rate| rate.seconds.is_some()) {
            return Ok(self);
        }
        let (lines, mut lengths): (Vec<Line>, _) = (self.each_line().collect(), BTreeSet::new());
        let of_lines: Vec<_> = lines
            .iter()
            .map(|line| [TimeUnit::Day, TimeUnit::Shift].map(|period| length(period, line)))
            .collect();
        let mut settle = |rate: &mut Option<Rate>, applies: &dyn Fn(usize) -> bool| {
            let Some(rate) = rate.as_mut().filter(|rate| rate.seconds.is_none()) else {
                return Ok(());
            };
            let own = (0..lines.len())
                .filter(|&line| applies(line))
                .map(|line| of_lines[line][usize::from(rate.period == TimeUnit::Shift)]);
            let [Some(seconds)] = own.collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>()[..]
            else {
                return Err(unclear(rate));
            };
            rate.seconds = Some(seconds.into());
            lengths.insert((rate.period.name(), seconds));
            Ok(())
        };

        for (number, (own, line)) in self.lines.iter_mut().zip(&lines).enumerate() {
            own.rate.clone_from(&line.rate);
            settle(&mut own.rate, &|other| other == number)?;
        }
        self.rate.take_if(|rate| !self.lines.is_empty() && rate.seconds.is_none());
        settle(&mut self.rate, &|_| true)?;
        let on_lines = self.rates.lines_of(&self.line_names())?;
        let rates = Arc::make_mut(&mut self.rates);
        for rule in &mut rates.rows {
            settle(&mut rule.value, &|line| on_lines[rule.line as usize][line])
                .map_err(|problem| problem.within(format!("{} {}", rates.source, rule.number)))?;
        }
        let said = lengths
            .into_iter()
            .map(|(period, seconds)| format!("a {period} is {} h", hours(seconds.unsigned_abs())));
        self.notes.assume(format!("In the rates, {} of work.", list(said)));
        Ok(self)
    }
}

/// The seconds in each of a line's working days or shifts, if they are all as long.
fn length(period: TimeUnit, line: &Line) -> Option<i64> {
    let mut times: Vec<_> = line.shifts.iter().flatten().flat_map(Shift::times).collect();
    times.sort_by_key(|time| time.start);
    let days = times.chunk_by(|first, second| first.start / DAY == second.start / DAY);
    let lengths: BTreeSet<i64> = match period {
        _ if times.windows(2).any(|pair| pair[0].end > pair[1].start) => return None,
        TimeUnit::Day if times.is_empty() => return Some(DAY),
        TimeUnit::Day => {
            days.map(|day| day.iter().map(|time| time.end - time.start).sum()).collect()
        }
        _ => times.iter().map(|time| time.end - time.start).collect(),
    };
    lengths.first().copied().filter(|&length| {
        lengths.len() == 1 && (period == TimeUnit::Day || length <= LONGEST_SHIFT)
    })
}

fn unclear(rate: &Rate) -> Problem {
    let period = rate.period.name();
    let finding =
        format!("the rate {rate} is not plain, since the shifts do not say how long a {period} is");
    ProblemKind::Setting.problem(finding, "give it per hour")
}
