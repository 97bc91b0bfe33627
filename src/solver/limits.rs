//! How long a search may run, and how it tells of its progress.

use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::sequencing::Tuning;

/// How many partial plans are handled between two looks at the clock. It is about a millisecond.
const WORK_BETWEEN_LOOKS: u64 = 1 << 17;

type Observer<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>;

/// The limits of a search. By default it runs for at most 10 seconds, in at most 1 GiB beside what
/// it needs for each order.
pub struct Search<'a> {
    time_limit: Duration,
    observer: Option<Observer<'a>>,
    /// Whether a search for sequences also ends when it has stopped gaining.
    pub(crate) ends_without_gain: bool,
    pub(crate) tuning: Tuning,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The worth of the best plan so far.
    pub achieved: u64,
    /// No plan is worth more.
    pub bound: u64,
    /// How long the search has run.
    pub elapsed: Duration,
}

/// Why a search ended before it had proven its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// Its time ran out.
    TimeLimit,
    /// It could get no further within its memory.
    MemoryLimit,
    /// Its observer ended it.
    Interrupted,
    /// The values had too many digits to be weighed exactly.
    DigitLimit,
    /// It had stopped gaining, and had been given no time limit.
    NoGain,
    /// Its plan was as close to the bound as had been asked for.
    Gap,
    /// It was a repair of a kept plan, and no further gain was worth the orders that it would move.
    Steady,
}

/// It displays as it is named in JSON, such as `time-limit`.
impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Interrupted => "interrupted",
            Self::DigitLimit => "digit-limit",
            Self::NoGain => "no-gain",
            Self::Gap => "gap",
            Self::Steady => "steady",
        })
    }
}

impl Default for Search<'_> {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            observer: None,
            ends_without_gain: true,
            tuning: Tuning::default(),
        }
    }
}

impl<'a> Search<'a> {
    /// Ends the search after this long. A first plan and bound, which take O(n log n) time, are
    /// found in any case.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ends_without_gain: false, ..self }
    }

    /// Calls `observer` every few milliseconds. It can end the search by returning `Break`.
    #[must_use]
    pub fn observe(self, observer: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { observer: Some(Box::new(observer)), ..self }
    }

    /// The same search with other random numbers.
    #[cfg(feature = "planning")]
    pub(crate) fn with_seed(self, seed: u64) -> Self {
        Self { tuning: Tuning { seed, ..self.tuning }, ..self }
    }

    /// Runs a `step` that may take this `share` of the time, and keeps what is left. If it is about something else,
    /// the observer is `shown` what the plan achieves and its bound, and it ends when it has stopped gaining.
    pub(super) fn step<T>(
        &mut self,
        share: f64,
        shown: Option<[u64; 2]>,
        step: impl FnOnce(Search<'_>) -> T,
    ) -> T {
        let started = Instant::now();
        let observer = self.observer.as_mut().map(|observer| {
            Box::new(move |own: Progress| match shown {
                Some([achieved, bound]) => observer(Progress { achieved, bound, ..own }),
                None => observer(own),
            }) as Observer<'_>
        });
        let result = step(Search {
            time_limit: share_of(self.time_limit, share),
            observer,
            ends_without_gain: self.ends_without_gain || shown.is_some(),
            tuning: self.tuning,
        });
        self.time_limit = self.time_limit.saturating_sub(started.elapsed());
        result
    }
}

pub(crate) fn share_of(time: Duration, share: f64) -> Duration {
    Duration::try_from_secs_f64(time.as_secs_f64() * share).unwrap_or(Duration::MAX)
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("time_limit", &self.time_limit).finish_non_exhaustive()
    }
}

/// A search in progress. Once it has said stop, it always does.
pub(crate) struct Watch<'a> {
    search: Search<'a>,
    started: Instant,
    /// The search's values are in this unit, and leave out this much that every plan has.
    unit: u64,
    offset: i128,
    /// The best value and bound that have been noted.
    value: u64,
    bound: u64,
    /// All the work so far, in partial plans handled.
    pub(super) work: u64,
    pub(super) work_between_looks: u64,
    next_look: u64,
    stop: Option<Stop>,
}

impl<'a> Watch<'a> {
    /// `certain` is the value of the firm orders.
    pub fn new(search: Search<'a>, certain: impl Into<i128>) -> Self {
        Self {
            search,
            started: Instant::now(),
            unit: 1,
            offset: certain.into(),
            value: 0,
            bound: 0,
            work: 0,
            work_between_looks: WORK_BETWEEN_LOOKS,
            next_look: 0,
            stop: None,
        }
    }

    /// From now on its values are in this `unit`, and also leave out the `free_value`.
    pub(super) fn scale(&mut self, unit: u64, free_value: u64) {
        self.unit = unit;
        self.offset += i128::from(free_value);
    }

    pub(super) fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Notes the best value and bound.
    pub(super) fn note(&mut self, value: u64, bound: u64) {
        self.value = value;
        self.bound = bound;
    }

    /// The same, and looks whether to go on.
    pub(super) fn report(&mut self, value: u64, bound: u64) -> Result<(), Stop> {
        self.note(value, bound);
        self.look()
    }

    /// Counts `work`, and now and then looks whether to go on.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work as u64;
        if self.work < self.next_look { Ok(()) } else { self.look() }
    }

    fn look(&mut self) -> Result<(), Stop> {
        if self.stop.is_none() {
            let [achieved, bound] = [self.value, self.bound]
                .map(|value| (i128::from(value * self.unit) + self.offset).max(0) as u64);
            let progress = Progress { achieved, bound, elapsed: self.started.elapsed() };
            if self.search.observer.as_mut().is_some_and(|observer| observer(progress).is_break()) {
                self.stop = Some(Stop::Interrupted);
            } else if progress.elapsed >= self.search.time_limit {
                self.stop = Some(Stop::TimeLimit);
            }
        }
        self.next_look = if self.stop.is_none() { self.work + self.work_between_looks } else { 0 };
        self.stop.map_or(Ok(()), Err)
    }
}
