//! The partial plans of a sweep: those that no other beats in both time used and value.

use super::history::{History, Mark};
use super::prices::Worth;

#[derive(Clone, Copy)]
pub(super) struct State {
    pub used: u64,
    pub value: u64,
    pub mark: Mark,
}

/// How a state's loss follows from its time and value, at one order.
#[derive(Clone, Copy, Default)]
pub(super) struct Tariff {
    pub base: Worth,
    pub price: Worth,
    /// The time from which use is counted.
    pub origin: u64,
    /// The worth of a value of 1.
    pub unit: Worth,
}

impl Tariff {
    #[inline]
    pub fn loss(&self, state: State) -> Worth {
        self.base + self.price * (Worth::from(state.used) - Worth::from(self.origin))
            - self.unit * Worth::from(state.value)
    }
}

/// One order, as the states meet it.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub item: usize,
    pub quantity: u64,
    pub value: u64,
    /// The most time that may be used after it.
    pub ceiling: u64,
    /// Whether the guiding plan accepts it.
    pub is_guided: bool,
}

/// Time and value to add to a state. The sums wrap, and the results do not.
#[derive(Clone, Copy, Default, PartialEq)]
struct Offset {
    used: u64,
    value: u64,
}

impl Offset {
    #[inline]
    fn with(self, choice: Choice) -> Self {
        Self {
            used: self.used.wrapping_add(choice.quantity),
            value: self.value.wrapping_add(choice.value),
        }
    }

    #[inline]
    fn added_to(self, state: &State) -> State {
        State {
            used: state.used.wrapping_add(self.used),
            value: state.value.wrapping_add(self.value),
            ..*state
        }
    }
}

/// Both time and value rise along the list.
pub(super) struct States {
    /// The live ones are those from `first` on.
    list: Vec<State>,
    first: usize,
    /// What every state has accepted since it was stored.
    pending: Offset,
    spare: Vec<State>,
    history: History,
}

impl States {
    pub fn new() -> Self {
        let empty = State { used: 0, value: 0, mark: Mark::default() };
        Self {
            list: vec![empty],
            first: 0,
            pending: Offset::default(),
            spare: Vec::new(),
            history: History::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.list.len() - self.first
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = State> + Clone {
        self.list[self.first..].iter().map(|state| self.pending.added_to(state))
    }

    /// Makes every state use at least `floor`, and says whether that changed any.
    #[inline]
    pub fn raise_to(&mut self, floor: u64) -> bool {
        let below = self.iter().take_while(|state| state.used <= floor).count();
        if below == 0 {
            return false;
        }
        self.first += below - 1;
        let raised = floor.wrapping_sub(self.pending.used);
        std::mem::replace(&mut self.list[self.first].used, raised) != raised
    }

    /// Has every state do as the guiding plan does, and says whether any was lost for lack of room.
    #[inline]
    pub fn follow(&mut self, choice: Choice) -> bool {
        if !choice.is_guided {
            return false;
        }
        let late = self
            .iter()
            .rev()
            .take_while(|state| state.used > choice.ceiling - choice.quantity)
            .count();
        self.list.truncate(self.list.len() - late);
        self.pending = self.pending.with(choice);
        late > 0
    }

    /// Has every state both accept and reject, and keeps the unbeaten results that `keeps` likes.
    /// Says whether any of those departs from the guiding plan here.
    pub fn branch(&mut self, choice: Choice, mut keeps: impl FnMut(State) -> bool) -> bool {
        let mut has_departed = false;
        let old = std::mem::replace(&mut self.list, std::mem::take(&mut self.spare));
        let live = &old[self.first..];
        let (rejected, accepted) = (self.pending, self.pending.with(choice));
        let fitting = live.partition_point(|state| {
            rejected.added_to(state).used <= choice.ceiling - choice.quantity
        });

        self.list.clear();
        self.list.reserve_exact(live.len() + fitting);
        let (mut rejecting, mut accepting, mut to_beat) = (0, 0, None);
        while rejecting < live.len() || accepting < fitting {
            let without = live.get(rejecting).map(|state| rejected.added_to(state));
            let with = live[..fitting].get(accepting).map(|state| accepted.added_to(state));
            // On a full tie the guiding plan's choice comes first, and leaves no history.
            let accepts = match (without, with) {
                (Some(without), Some(with)) => {
                    (with.used, without.value, !choice.is_guided)
                        < (without.used, with.value, choice.is_guided)
                }
                _ => with.is_some(),
            };
            let Some(mut state) = (if accepts { with } else { without }) else { break };
            rejecting += usize::from(!accepts);
            accepting += usize::from(accepts);
            if Some(state.value) > to_beat {
                to_beat = Some(state.value);
                if keeps(state) {
                    if accepts != choice.is_guided {
                        state.mark = self.history.flip(choice.item, state.mark);
                        has_departed = true;
                    }
                    self.list.push(state);
                }
            }
        }
        self.spare = old;
        self.first = 0;
        self.pending = Offset::default();
        has_departed
    }

    /// The live states, to be thinned out. Their order must be kept.
    pub fn list_mut(&mut self) -> &mut Vec<State> {
        debug_assert!(self.first == 0 && self.pending == Offset::default(), "it follows a branch");
        &mut self.list
    }

    /// Says whether the states' histories still fit the memory.
    pub fn collect(&mut self) -> bool {
        self.history.collect(&mut self.list[self.first..], |state| &mut state.mark)
    }

    /// Changes a copy of the guiding plan to do as `state` does.
    pub fn apply(&self, state: State, plan: &mut [bool]) {
        for item in self.history.flipped(state.mark) {
            plan[item] = !plan[item];
        }
    }
}

/// The most valuable two states that together use no more than `room`.
pub(super) fn best_pair(early: &States, late: &States, room: u64) -> Option<(State, State)> {
    let mut partners = late.iter().rev().peekable();
    let pair = |first: State| {
        while partners.next_if(|second| second.used > room - first.used).is_some() {}
        partners.peek().map(|&second| (first, second))
    };
    early.iter().map_while(pair).max_by_key(|(first, second)| first.value + second.value)
}
