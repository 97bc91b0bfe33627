//! Plans the example book from Rust: `cargo run --example plan`.

use duely::Problem;
use duely::book::Book;
use duely::planning::{self, Options, PlantFile};

fn main() -> Result<(), Problem> {
    let file = PlantFile::open("examples/plant.toml")?;
    let book = Book::open("examples/orders.csv", &file.book)?;
    // The same plant, with a Sunday shift as well.
    let plant = file.plant.shifts(["Mon-Fri 06:00-22:00", "Sat,Sun 06:00-14:00"])?;

    let plan = planning::plan(&book, &plant, Options::default())?;
    println!("{} of {} orders are accepted", plan.accepted().len(), book.len());
    for order in plan.rejected() {
        if let Some((reason, offer)) = order.reason().zip(order.offer()) {
            println!("{} is rejected ({reason}), but could be made by {offer}", order.id());
        }
    }
    Ok(())
}
