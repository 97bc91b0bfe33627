//! The least of something that a search can do, when a search that fails may prove nothing.

use crate::planning::engine::Outcome;

const MOST_PROBES: u32 = 200;

/// The least number above one that has `failed` for which a `probe` succeeds, as far as bisection finds. A success
/// may show that a lower number succeeds too. That is often the least, so the next probe is just below it.
pub(super) fn least(
    mut failed: i128,
    mut found: i128,
    most_misses: u32,
    mut probe: impl FnMut(i128) -> Result<i128, Outcome>,
) -> i128 {
    // A miss is a probe that fails and proves nothing.
    let mut misses = 0;
    let mut tries_just_below = true;
    for _ in 0..MOST_PROBES {
        if found - failed <= 1 || misses == most_misses {
            break;
        }
        // A probe that fails takes the longest, so each stays nearer to what has succeeded.
        let tried = found - if tries_just_below { 1 } else { ((found - failed) / 4).max(1) };
        let outcome = probe(tried);
        let was_just_below = tries_just_below;
        tries_just_below =
            !was_just_below && misses == 0 && outcome.is_ok_and(|reached| reached < tried);
        match outcome {
            Ok(reached) => found = reached.max(failed + 1),
            Err(Outcome::OutOfTime) => break,
            Err(Outcome::Impossible) => failed = tried,
            Err(_) if was_just_below => misses += 1,
            Err(_) => {
                failed = tried;
                misses += 1;
            }
        }
    }
    found
}
