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

mod clock;
mod entry;
mod plan;
mod plant_file;
mod queue;
mod time;

pub(crate) use clock::Clock;
pub use entry::{Entry, Reason};
pub use plan::{Plan, Totals};
pub use plant_file::PlantFile;
pub use time::Time;

use crate::book::Book;
use crate::notation::Problem;
use crate::plant::Plant;
use queue::Queue;

/// What to plan for. The default is the fewest rejections.
#[derive(Debug, Default)]
pub struct Options {}

/// The best plan for `book` on `plant`, in O(n log n) time.
///
/// # Errors
///
/// If the plant's settings do not suit the book, or the firm orders cannot all be on time.
pub fn plan<'a>(book: &'a Book, plant: &Plant, _options: Options) -> Result<Plan<'a>, Problem> {
    let mut assumptions = book.assumptions.clone();
    let clock = Clock::new(book, plant, &mut assumptions)?;
    let queue = Queue::new(book, &clock, book.firm.as_deref(), &mut assumptions)?;
    let chosen =
        crate::plan(&queue.orders).expect("the queue has checked what the solver would refuse");
    Ok(Plan::new(book, clock, &queue, &chosen, assumptions))
}
