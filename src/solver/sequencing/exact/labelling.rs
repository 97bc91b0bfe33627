//! The best plan for one line whose windows are narrow, by dynamic programming over time.
//!
//! All that matters of a sequence is when it ends, its last product, and which of its orders could be run
//! again. In narrow windows those are few, however long the book is. A sequence is dropped if another ends no
//! later, with the same product, at least its worth, and none but those orders to keep clear of.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::model::{Sequences, Task, Window, Worth, add_worth};
use crate::solver::sequencing::parameters::labelling::*;

/// Places in `windows`, in the order of their numbers. The rest is `NOTHING`.
type Recent = [u32; MOST_RECENT];
const NOTHING: u32 = u32::MAX;

/// A sequence. Of two that end together, the better comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    free: Reverse<i64>,
    /// Its firm orders and its worth.
    merit: (u32, Worth),
    product: Option<u32>,
    recent: Recent,
    /// The place in the trail of the sequence that it extends, and the order that it adds, if any.
    step: (u32, Option<u32>),
}

/// `None` if there are other lines or groups, or the windows are too wide.
pub(crate) fn solve(task: &Task<'_>, watch: &mut Watch<'_>) -> Result<Option<Sequences>, Stop> {
    let ([line], true) = (&task.problem.lines[..], task.groups.len() == task.orders().len()) else {
        return Ok(None);
    };
    let mut windows: Vec<&Window> =
        task.orders().iter().flat_map(|&order| task.open_windows(order)).collect();
    windows.sort_by_key(|window| window.release);
    let longest_setup = (line.setup + line.changeovers.longest) as i64;
    let can_start = |at: u32, free: i64| {
        windows.get(at as usize).is_some_and(|window| free + window.length <= window.due)
    };

    let free = Reverse(line.free_from as i64);
    let first = Label {
        free,
        merit: (0, [0, 0]),
        product: line.last_product,
        recent: [NOTHING; MOST_RECENT],
        step: (0, None),
    };
    let (mut labels, mut made, mut best) = (BinaryHeap::from([first]), 0, (first.merit, 0));
    let (mut merits, mut trail) = (HashMap::new(), Vec::new());
    let (mut open, mut released) = (Vec::new(), 0);
    while let Some(label) = labels.pop() {
        watch.spend(20)?;
        // What was known before the latest release has yet to try that order, which its idle copy does.
        let reached =
            windows.partition_point(|window| window.release <= label.free.0 + longest_setup);
        if reached > released {
            open.extend(released as u32..reached as u32);
            released = reached;
            merits.clear();
        }
        let is_beaten = |recent: Recent| {
            merits.get(&(label.product, recent)).is_some_and(|&merit| merit >= label.merit)
        };
        if parts(label.recent).any(is_beaten) {
            continue;
        }
        merits.insert((label.product, label.recent), label.merit);
        let (Reverse(free), here) = (label.free, trail.len() as u32);
        trail.push(label.step);
        best = best.max((label.merit, here));

        open.retain(|&at| can_start(at, free));
        if open.len() > MOST_OPEN {
            return Ok(None);
        }
        for &at in open.iter().filter(|at| !label.recent.contains(at)) {
            let window = windows[at as usize];
            let end = window.end_after(line, free, label.product);
            if end <= window.due {
                let Some(recent) =
                    only(label.recent.into_iter().chain([at]), |at| can_start(at, end))
                else {
                    return Ok(None);
                };
                let group =
                    task.groups[task.group_of(window.order).expect("it is in a group") as usize];
                let merit = (
                    label.merit.0 + u32::from(group.is_firm),
                    add_worth(label.merit.1, group.worth),
                );
                let product = Some(window.product).filter(|_| line.changeovers.longest > 0);
                labels.push(Label {
                    free: Reverse(end),
                    merit,
                    product,
                    recent,
                    step: (here, Some(window.order)),
                });
            }
        }
        // For any later order, the line loses nothing by standing idle until it must be set up.
        if let Some(next) = windows.get(released) {
            let free = next.release - longest_setup;
            let recent = only(label.recent.into_iter(), |at| can_start(at, free))
                .expect("there are no more");
            labels.push(Label { free: Reverse(free), recent, step: (here, None), ..label });
        }
        made += open.len() + 1;
        if labels.len() > ALLOWANCE[0]
            || made > (ALLOWANCE[0] + ALLOWANCE[1] * released).min(MOST_SEQUENCES)
        {
            return Ok(None);
        }
    }

    let steps = std::iter::successors(Some(best.1), |&at| (at > 0).then(|| trail[at as usize].0));
    let mut sequence: Vec<u32> = steps.filter_map(|at| trail[at as usize].1).collect();
    sequence.reverse();
    Ok(Some(vec![sequence]))
}

/// Those of the `places` that still `matter`, unless they are too many.
fn only(places: impl Iterator<Item = u32>, matters: impl Fn(u32) -> bool) -> Option<Recent> {
    let mut recent = [NOTHING; MOST_RECENT];
    for (nth, place) in places.filter(|&place| matters(place)).enumerate() {
        *recent.get_mut(nth)? = place;
    }
    recent.sort_unstable();
    Some(recent)
}

/// All of `recent`, and all but each one of them.
fn parts(recent: Recent) -> impl Iterator<Item = Recent> {
    let left_out = recent.into_iter().take_while(|&place| place != NOTHING).chain([NOTHING]);
    left_out.filter_map(move |left_out| only(recent.into_iter(), |place| place != left_out))
}
