//! A line that is simple enough to try everything on.

use duely::planning::{Entry, Time};

/// A quantity and a due time, both in hours.
pub type Pair = (u64, u64);

/// A line that works in the first `shift` hours of each day, and makes 1 an hour.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub shift: u64,
}

const START: i64 = 1_803_859_200;

impl Line {
    /// Its plant file, for a book whose due dates are seconds.
    pub fn plant_file(self) -> String {
        format!(
            "{}shifts = 'Mon-Sun 00:00-{:02}:00'\n[book]\ndate_format = 'seconds'",
            crate::MARCH,
            self.shift
        )
    }

    pub fn made_by(self, hour: u64) -> u64 {
        hour / 24 * self.shift + (hour % 24).min(self.shift)
    }

    pub fn can_make(self, orders: &[Pair]) -> bool {
        orders.iter().all(|&(_, due)| {
            orders.iter().filter(|order| order.1 <= due).map(|order| order.0).sum::<u64>()
                <= self.made_by(due)
        })
    }

    pub fn can_add(self, orders: &[Pair], more: Pair) -> bool {
        self.can_make(&[orders, &[more]].concat())
    }

    pub fn most_by(self, orders: &[Pair], due: u64) -> u64 {
        (0..).take_while(|&quantity| self.can_add(orders, (quantity, due))).last().unwrap()
    }
}

pub fn hour(time: Time) -> u64 {
    (time.unix_seconds().unwrap() - START) as u64 / 3600
}

pub fn stamp(hour: u64) -> String {
    format!("2027-03-{:02} {:02}:00", 1 + hour / 24, hour % 24)
}

pub fn pair(entry: Entry) -> Pair {
    (entry.quantity().to_f64() as u64, hour(entry.due()))
}
