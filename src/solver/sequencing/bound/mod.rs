//! Values that no plan exceeds. `spans` is quick at any size. `orders` starts from its prices and is
//! tighter, where there is time for it.

mod orders;
mod spans;
mod timeline;

pub(super) use orders::OrderPrices;
pub(super) use spans::by_spans;
