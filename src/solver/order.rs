/// A request for line time.
///
/// Time starts at 0, and a quantity of 1 takes 1 unit of it. Ending exactly on the due date is on
/// time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    quantity: u64,
    due: u64,
    value: u64,
    firm: bool,
}

impl Order {
    /// An order for `quantity` that must end by `due`.
    #[must_use]
    pub const fn new(quantity: u64, due: u64) -> Self {
        Self { quantity, due, value: 1, firm: false }
    }

    /// The same order, marked as already promised or not. Every plan accepts a firm order.
    ///
    /// ```
    /// use duely::Order;
    ///
    /// let orders = [Order::new(5, 5).with_firm(true), Order::new(2, 6), Order::new(2, 6)];
    /// assert_eq!(duely::plan(&orders)?.rejected(), [1, 2]);
    /// # Ok::<(), duely::Error>(())
    /// ```
    #[must_use]
    pub const fn with_firm(self, firm: bool) -> Self {
        Self { firm, ..self }
    }

    /// The same order, with what accepting it is worth to [`maximize`](crate::maximize). The
    /// default is 1.
    #[must_use]
    pub const fn with_value(self, value: u64) -> Self {
        Self { value, ..self }
    }

    /// What accepting it is worth.
    #[must_use]
    pub const fn value(&self) -> u64 {
        self.value
    }

    /// How much line time it takes.
    #[must_use]
    pub const fn quantity(&self) -> u64 {
        self.quantity
    }

    /// When it must end.
    #[must_use]
    pub const fn due(&self) -> u64 {
        self.due
    }

    /// Whether it is already promised.
    #[must_use]
    pub const fn is_firm(&self) -> bool {
        self.firm
    }

    pub(super) const fn job(&self) -> Job {
        Job { quantity: self.quantity, due: self.due }
    }
}

/// What the algorithms need of an order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Job {
    pub quantity: u64,
    pub due: u64,
}
