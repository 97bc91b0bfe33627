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

mod aim;
mod decisions;
mod engine;
pub(crate) mod fields;
mod keep;
pub(crate) mod model;
mod options;
mod plan;
pub(crate) mod plant_file;
mod room;
mod rules;
mod settings;
pub(crate) mod time;
mod timetable;
pub(crate) mod units;

pub use aim::Objective;
#[cfg(feature = "report")]
pub(crate) use decisions::Standing;
pub use keep::{Changes, EarlierPlan};
pub use options::Options;
pub use plan::{Entry, Merit, Plan, SecondMerit, Totals};
pub use plant_file::{Description, PlantFile};
pub use rules::quote::{Quote, Quoted};
pub use rules::reason::Reason;
pub use rules::whatif::WhatIf;
pub use settings::Settings;
pub use time::Time;

use crate::book::Book;
use crate::notation::Problem;
use crate::plant::Plant;
use crate::threads;
use decisions::Decisions;
use engine::Goal;
use keep::Matches;
use model::Model;
use rules::{doubts, promises, wishes};

/// The best plan for `book` on `plant`, in O(n log n) time and that of any search.
///
/// # Errors
///
/// If the plant's settings do not suit the book, an order to keep cannot be told from another, an
/// order to take, drop or run is not there, the objective is value and the book has none, or the
/// promises cannot all be on time and that is not allowed.
pub fn plan(book: &Book, plant: &Plant, options: Options<'_>) -> Result<Plan<'static>, Problem> {
    let mut notes = book.notes.clone();
    let model = Model::new(book, plant, &mut notes)?;
    let mut decisions = Decisions::new(&model);
    let matches =
        options.keep.map(|earlier| Matches::new(earlier, &model, &mut decisions)).transpose()?;
    wishes::grant(&model, &options.wishes, &mut decisions, &mut notes)?;
    doubts::of_model(&model, &mut notes);

    let mut goal = Goal::new(&model, options.aim, options.observer)?;
    let solve = || {
        let (promised, engine) =
            promises::place(&model, &mut decisions, options.wishes.allows_late, &mut goal)?;
        let best = engine.best_plan(&promised.sequences, &mut goal);
        Ok::<_, Problem>((engine, promised, best))
    };
    let (solved, may_part) =
        threads::both(book.len() > 5000, solve, || doubts::may_part_orders(book));
    let (engine, promised, best) = solved?;

    let mut plan = Plan::new(&goal, decisions, engine, promised, &best);
    plan.add_notes(notes);
    if may_part {
        plan.add_notes(doubts::parted_orders(&plan));
    }
    if let Some(matches) = matches {
        matches.compare(&mut plan);
    }
    Ok(plan)
}
