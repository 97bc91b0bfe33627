//! Plans an order book for a plant.
//!
//! ```
//! use duely::book::Book;
//! use duely::planning::{self, Options};
//! use duely::plant::Plant;
//!
//! let csv = "id,quantity,due\nA,900,2027-03-01\nB,400,2027-03-01\nC,500,2027-03-01\n";
//! let book = Book::read(std::io::Cursor::new(csv), "orders.csv", &Default::default())?;
//! let plant = Plant::default().start("2027-03-01 08:00")?.rate("60t/h")?;
//!
//! let plan = planning::plan(&book, &plant, Options::default())?;
//! let last = plan.accepted().last().unwrap();
//! assert_eq!(last.id(), "C");
//! assert_eq!(last.end().unwrap().to_string(), "2027-03-01T23:00:00+00:00");
//! # Ok::<(), duely::Problem>(())
//! ```
#![cfg_attr(not(feature = "report"), allow(dead_code, reason = "the reports use the rest"))]

mod clock;
mod doubts;
mod dues;
mod engine;
mod entry;
#[cfg(feature = "cli")]
pub(crate) mod held;
mod keep;
mod line;
mod objective;
mod one_line;
mod options;
mod place;
mod plan;
pub(crate) mod plant_file;
mod promises;
mod quote;
mod reason;
mod request;
mod sequenced;
mod settings;
mod time;
mod totals;
mod whatif;

pub(crate) use clock::Clock;
pub use entry::Entry;
pub use keep::{Changes, EarlierPlan};
#[cfg(feature = "report")]
pub(crate) use line::Line;
pub use objective::{Merit, SecondMerit};
pub use options::{Objective, Options};
#[cfg(feature = "report")]
pub(crate) use place::Standing;
pub use plan::Plan;
pub use plant_file::PlantFile;
pub use quote::Quote;
pub use reason::Reason;
pub use settings::Settings;
#[cfg(feature = "report")]
pub(crate) use time::Point;
pub use time::Time;
pub use totals::Totals;
pub use whatif::WhatIf;

use crate::book::Book;
use crate::notation::Problem;
use crate::plant::Plant;
use crate::threads;
use engine::Engine;
use keep::Matches;
use objective::Goal;

use request::Request;

/// The best plan for `book` on `plant`, in O(n log n) time and that of any search.
///
/// # Errors
///
/// If the plant's settings do not suit the book, an order to keep cannot be told from another, an
/// order to take, drop or run is not there, the objective is value and the book has none, or the
/// promises cannot all be on time and that is not allowed.
pub fn plan<'a>(
    book: &'a Book,
    plant: &Plant,
    mut options: Options<'_>,
) -> Result<Plan<'a>, Problem> {
    let mut notes = book.notes.clone();
    let (names, first_line) = (plant.line_names(), plant.each_line().next().unwrap_or_default());
    let clock = Clock::new(book, if names.0.len() == 1 { &first_line } else { plant }, &mut notes)?;
    notes.warnings.extend(plant.warnings.iter().cloned());
    doubts::unused_lines(book, &names, &mut notes);

    let mut places = dues::places(book, &clock, &mut notes.assumptions);
    let matches =
        options.keep.map(|earlier| Matches::new(earlier, book, &clock, &mut places)).transpose()?;
    let running = promises::mark(book, &options.wishes, &names, &mut places)?;
    let request = Request { places, running, allows_late: options.wishes.allows_late };

    let mut goal = Goal::new(book, &mut options)?;
    let solve = || {
        if !sequenced::is_needed(book, plant, &clock, &request)? {
            let (line, outcome) = one_line::plan(book, &names.0[0], &clock, request, &mut goal)?;
            return Ok((Engine::OneLine(line), outcome));
        }
        let kept = matches.as_ref().map(|matches| matches.as_they_ran(&clock)).unwrap_or_default();
        let (lines, outcome) =
            sequenced::plan(book, plant, &clock, request, &kept, &mut goal, &mut notes)?;
        Ok((Engine::Sequenced(Box::new(lines)), outcome))
    };
    let (solved, may_part) =
        threads::both(book.len() > 5000, solve, || doubts::may_part_orders(book));
    let (engine, outcome) = solved?;
    if may_part {
        doubts::parted_orders(book, &outcome.orders, &mut notes);
    }

    let mut plan = Plan::new(book, clock, engine, outcome, &goal, notes);
    plan.has_lines = plant.has_lines();
    if let Some(matches) = matches {
        matches.compare(&mut plan);
    }
    Ok(plan)
}
