//! Every number that tunes the search. None bears on whether a plan or a bound is right.
//!
//! A *step* is the unit of work: about what it takes to look at one gap between two orders. Worth is counted in
//! mean groups. Sizes of integers, and tolerances for rounding, stand with the code that needs them.
//! `docs/methods/performance.md` shows what each method gains.

/// In a larger table of changeovers, looking for a detour would take too long, and one is assumed.
pub const MOST_FAMILIES_EXAMINED: usize = 300;

/// Orders run in campaigns if a family has at least so many on average.
pub const ORDERS_IN_A_CAMPAIGN: usize = 2;

pub mod cost {
    /// What the second worth counts for in annealing, beside the first.
    pub const SECOND_WORTH: f64 = 0.3;
    /// What it costs to move a kept order, as a share of a mean order's worth.
    pub const MOVE_PRICE: f64 = 0.1;
    /// In choosing a place, what line time is worth beside late costs, as a share of what it earns.
    pub const TIME_VALUE: f64 = 0.5;
}

pub mod grace {
    /// The shares of the time that is left, which each step may take.
    pub const FOR_A_STRICT_START: f64 = 0.5;
    /// The first is for a book whose grace is all free, and the second for one with nearly none of that.
    pub const FOR_THE_OBJECTIVE: [f64; 2] = [0.7, 0.97];
    pub const FOR_DOING_WITHOUT: f64 = 0.7;
    pub const FOR_LESSENING: f64 = 0.9;
    /// A larger book has a strict start.
    pub const MOST_ORDERS_FROM_SCRATCH: usize = 1000;
}

pub mod rounds {
    /// With no time limit, the search ends after so many steps for each order with no gain. A book of fewer
    /// than `SMALL` orders has less for each, and none has more than `MOST_PATIENCE` in all.
    pub const PATIENCE_EACH: u64 = 350_000;
    pub const SMALL: u64 = 50;
    pub const MOST_PATIENCE: u64 = 100_000_000;
    /// The patience of a search that starts from a plan which is nearly right.
    pub const WARM_PATIENCE: u64 = 30_000_000;
    pub const PROBE_PATIENCE: u64 = 45_000_000;
    /// With campaigns the runs are longer, and the patience is so many times as long.
    pub const CAMPAIGN_PATIENCE: f64 = 3.0;
    /// Once the plan is proven, it has this share of the patience: with campaigns, and without.
    pub const TIDYING_WITH_CAMPAIGNS: f64 = 0.6;
    pub const TIDYING: f64 = 0.1;
    /// A gain renews the patience unless it is less than these shares of both the gap and the plan.
    pub const LEAST_GAIN_ON_GAP: f64 = 0.05;
    pub const LEAST_GAIN: f64 = 0.0015;
    /// Once the plan is proven, a gain must take this share off the changeovers.
    pub const LEAST_TIDYING: f64 = 0.01;
    /// A round has about so many steps for each order, or as many as the last one took.
    pub const STEPS_EACH: u64 = 15_000;
    pub const MOST_STEPS: u64 = 5_000_000;
    /// A repair or a probe of more orders than this keeps to the bound by time prices.
    pub const MOST_ORDERS_TO_PROVE_BRIEFLY: usize = 1000;
    /// With a gap below this share of the plan both threads branch, though the first still improves now and then.
    pub const NEAR_GAP: f64 = 0.006;
    pub const IMPROVING_ONE_IN: u32 = 6;
    /// With a gap above this, the bound rests after a round that takes less than this share off the gap.
    pub const FAR_GAP: f64 = 0.02;
    pub const LEAST_PROGRESS: f64 = 0.03;
    pub const LONGEST_REST: u32 = 8;
    /// Where only lateness is at stake, the first prices come from the best plan after so many rounds.
    pub const ROUNDS_BEFORE_PRICING_LATENESS: u32 = 2;
    /// The prices need so many steps before they gain at all.
    pub const FIRST_STEPS: u64 = 60_000_000;
}

pub mod insertion {
    /// Up to so many groups are taken strictly in turn. More are taken in tiers, each by due date, so that
    /// the cursors sweep and do not jump.
    pub const MOST_IN_TURN: usize = 2000;
    pub const TIERS: usize = 64;
    /// A pass ends after so many steps, which is a second or two. Only the largest problems get there.
    pub const MOST_STEPS: u64 = 250_000_000;
    /// An order is tried at least so many gaps from its due date, and more while a pass stays within the steps.
    pub const LEAST_REACH: usize = 32;
    pub const USUAL_STEPS: usize = 20_000_000;
    /// The reach for an order that a plan must have, or that goes back to its kept place.
    pub const MENDING_REACH: usize = 64;
    /// What a wait for a release costs, beside line time.
    pub const WAITING: f64 = 0.5;
    /// With noise, a line seems up to this share dearer than it is, and a gap or a kept place may be overlooked.
    pub const LINE_NOISE: f64 = 0.03;
    pub const BLINK_ONE_IN: usize = 50;
    pub const STRAY_ONE_IN: usize = 10;
}

pub mod dispatch {
    /// The rule's parameters that may be tried, in the time of a mean order.
    pub const RESERVES: [f64; 8] = [0.0, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0];
    pub const DOUBLINGS: [f64; 8] = [0.003, 0.007, 0.015, 0.03, 0.06, 0.12, 0.25, 0.5];
    /// With no slack, this share of the groups is passed over.
    pub const MOST_PASSED_OVER: f64 = 0.3;
    /// The slack is a mean over about so many orders.
    pub const MEMORY: f64 = 20.0;
    /// So many of the most urgent products are weighed against the one that the line has.
    pub const MOST_RIVALS: usize = 16;
}

pub mod held_karp {
    pub const MOST_ORDERS: usize = 16;
    /// With late costs, a set has a label for each end that is cheaper than the earlier ones.
    pub const MOST_ORDERS_WITH_LATE_COSTS: usize = 14;
    /// The joining takes 3ⁿ steps for each line.
    pub const MOST_STEPS: u64 = 200_000_000;
}

pub mod labelling {
    /// It gives up with more labels than this waiting.
    pub const MOST_WAITING: usize = 1_000_000;
    /// With no completion bounds, it also gives up after so many sequences, and so many more for each order
    /// released, up to `MOST_SEQUENCES`.
    pub const FIRST_ALLOWANCE: usize = 300_000;
    pub const ALLOWANCE_EACH: usize = 2000;
    pub const MOST_SEQUENCES: usize = 5_000_000;
    pub const STEPS_OF_A_LABEL: usize = 15;

    /// Completion bounds take the moments times the square of the orders, up to this.
    pub const MOST_COMPLETION_STEPS: u64 = 200_000_000;
    /// The first attempt goes this share of the gap below the bound. The stride doubles after one with few sequences.
    pub const FIRST_STRIDE_ONE_IN: u64 = 16;
    pub const FEW_SEQUENCES: usize = 200_000;
    pub const MOST_PRUNED_SEQUENCES: usize = 20_000_000;
    pub const LABELS_IN_A_STEP: usize = 1000;
}

pub mod memetic {
    use std::ops::RangeInclusive;

    use crate::solver::sequencing::improve::Cooling;

    pub const MOST_ORDERS_FOR_A_POPULATION: usize = 400;
    /// The size of the first population, with campaigns.
    pub const CAMPAIGN_POPULATION: usize = 6;
    /// Where only lateness is at stake, and its runs are short since orders form no campaigns.
    pub const LATENESS_POPULATION: usize = 11;
    /// Otherwise it has a member for so many orders, within the range.
    pub const ORDERS_FOR_A_MEMBER: usize = 10;
    pub const POPULATION: RangeInclusive<usize> = 10..=22;
    /// The orders in a stretch: the scale over the square root of the book's, and at least so many for each line.
    pub const STRETCH_SCALE: usize = 100_000;
    pub const STRETCH: RangeInclusive<usize> = 300..=1500;
    pub const STRETCH_FOR_A_LINE: usize = 40;
    /// With late costs a change takes a pass over its line, so a stretch has no more than this.
    pub const STRETCH_WITH_LATE_COSTS: usize = 400;

    /// How one kind of run anneals.
    pub struct Recipe {
        /// Ruin and recreate alone: its moves for each group, and its temperatures for a roughness of 1.
        pub alone: Cooling,
        /// Over campaigns: the moves for each order, and the heat.
        pub campaign_moves: f64,
        pub heat: f64,
        /// Ruin and recreate after that: its moves for each group.
        pub polishing_moves: f64,
    }
    pub const FOUNDING: Recipe = Recipe {
        alone: Cooling { moves: 6, from: 3.3, to: 0.2 },
        campaign_moves: 4000.0,
        heat: 1.0,
        polishing_moves: 20.0,
    };
    pub const CROSSING: Recipe = Recipe {
        alone: Cooling { moves: 3, from: 0.67, to: 0.2 },
        campaign_moves: 2500.0,
        heat: 0.6,
        polishing_moves: 13.0,
    };
    /// Where only lateness is at stake, the runs over campaigns have these shares of their moves, and a cross
    /// has this heat. Ruin and recreate gains nothing after them.
    pub const MOVES_FOR_LATENESS: f64 = 0.1;
    pub const CROSSING_HEAT_FOR_LATENESS: f64 = 0.47;
    /// At full effort. With less, the heat is the effort to this power.
    pub const SETTLING: Recipe = Recipe {
        alone: Cooling { moves: 150, from: 5.0, to: 0.2 },
        campaign_moves: 12_000.0,
        heat: 1.0,
        polishing_moves: 250.0,
    };
    pub const HEAT_EXPONENT: f64 = 0.3;
    /// A book has full effort only up to so many orders.
    pub const MOST_ORDERS_AT_FULL_EFFORT: f64 = 3000.0;
    /// In a book of fewer orders, each has fewer campaign moves.
    pub const FEW_ORDERS: f64 = 300.0;
    pub const POLISHING_TEMPERATURES: [f64; 2] = [0.03, 0.006];
    /// The moves of one run of ruin and recreate.
    pub const MOVES: RangeInclusive<usize> = 400..=200_000;
    /// A search for places is warm if its first plan has this share of the orders. A warm search has no
    /// population, and its effort starts low again after so many rounds.
    pub const WARM_SHARE: f64 = 0.8;
    pub const WARM_ROUNDS: u32 = 5;
    /// Annealing over campaigns may lose more of a full plan than it finds again. So a warm search draws a share
    /// of its heat by chance, and does without it in one of so many rounds.
    pub const WITHOUT_CAMPAIGNS_ONE_IN: u32 = 3;
    /// How often the pins are as late as can be.
    pub const LATE_PINS_ONE_IN: usize = 3;
    /// The roughness of a plan that is proven, and the most of any.
    pub const LEAST_ROUGHNESS: f64 = 0.02;
    pub const MOST_ROUGHNESS: f64 = 0.45;
    /// The roughness is at least this over the number of groups, up to `MOST_LUMPINESS`.
    pub const LUMPY_GROUPS: f64 = 40.0;
    pub const MOST_LUMPINESS: f64 = 0.3;
}

pub mod population {
    /// Two plans are alike unless this share of their orders have other successors.
    pub const LEAST_DIFFERENCE: f64 = 0.15;
    /// One parent is from this better share of the members.
    pub const BETTER_SHARE: f64 = 0.7;
    /// It starts afresh, half as large again, after so many plans for each member with no gain.
    pub const PATIENCE_EACH: usize = 30;
    /// The share of the crosses that are by time, and how near either end they may cut.
    pub const BY_TIME: f64 = 0.4;
    pub const MARGIN: f64 = 0.15;
}

pub mod decomposition {
    /// The lines' clocks are matched at about so many due dates.
    pub const KNOTS: usize = 20_000;
}

pub mod ruin_recreate {
    /// What line time costs, as a share of what it earns. It favours plans with room to spare.
    pub const TIME_CHARGE: f64 = 0.1;
    /// A line whose time has no price still costs this share of the mean.
    pub const LEAST_LINE_COST: f64 = 0.05;
    /// What a move costs beside the gaps that it looks at.
    pub const STEPS_OF_A_MOVE: u64 = 200;
    /// A better plan is copied only so often that this many orders are copied for each move.
    pub const ORDERS_COPIED_IN_A_MOVE: usize = 200;

    /// The focus moves on by up to so many groups, and a move's groups lie within one of these radii of it.
    pub const LONGEST_DRIFT: usize = 3;
    pub const RADII: [usize; 6] = [16, 32, 64, 128, 256, 512];
    /// An order has up to so many neighbours, out of those that lie within the radius by due date.
    pub const NEIGHBOURS: usize = 64;
    pub const NEIGHBOUR_RADIUS: usize = 250;
    /// What a difference in release or due date counts for, beside changeover time.
    pub const DATE_WEIGHT: f64 = 0.05;

    pub const MOST_STRINGS: usize = 3;
    pub const LONGEST_STRING: usize = 13;
    /// How often a string spares a few orders in its middle, and up to how many.
    pub const SPLIT_ONE_IN: usize = 3;
    pub const MOST_SPARED: usize = 3;
    /// How often a line loses a second string, and a rejected seed has a string taken out for it.
    pub const SAME_LINE_ONE_IN: usize = 4;
    pub const OPEN_ONE_IN: usize = 8;
    /// How often two lines swap their tails, which together are no longer than this.
    pub const SWAP_TAILS_ONE_IN: usize = 2;
    pub const LONGEST_TAILS: usize = 150;

    /// A move tries so many rejected neighbours of its seed, of what it took out, and of its focus.
    pub const RECALLED_NEAR_SEED: usize = 8;
    pub const RECALLED_NEAR_REMOVED: usize = 4;
    pub const RECALLED_NEAR_FOCUS: usize = 4;
    /// Those of what it took out are among so many of the nearest. Each of its focus is the best of a tournament.
    pub const NEAREST: usize = 12;
    pub const TOURNAMENT: usize = 4;
    /// How often a rejected seed goes back first, and a group with no worth is tried as a detour.
    pub const FORCE_ONE_IN: usize = 8;
    pub const DETOUR_ONE_IN: usize = 8;

    /// How many gaps from its due date an order is tried.
    pub const REACH: usize = 160;
    /// A group seems up to one of these shares better than it is. Where the densities spread less than
    /// widely, the noise shrinks with them, down to the least.
    pub const NOISES: [f64; 3] = [0.15, 0.5, 2.0];
    pub const WIDE_SPREAD: f64 = 0.6;
    pub const LEAST_NOISE: f64 = 0.3;
    /// How often large groups are not favoured, and firm ones wait their turn.
    pub const PLAIN_WORTH_ONE_IN: usize = 6;
    pub const FIRM_WAIT_ONE_IN: usize = 4;
    /// A group keeps its turn unless the next earns this many times as much.
    pub const REQUEUE_RATIO: f64 = 1.05;
}

pub mod campaigns {
    /// All are in proportion to the price of line time.
    pub struct Tariff {
        /// The first and the last, in mean changeovers.
        pub temperatures: [f64; 2],
        /// What line time costs.
        pub time_charge: f64,
        /// What being late costs: at first somewhere between two charges, and at last.
        pub first_warp_charges: [f64; 2],
        pub last_warp_charge: f64,
    }
    pub const FOR_WORTH: Tariff = Tariff {
        temperatures: [0.27, 0.06],
        time_charge: 0.27,
        first_warp_charges: [0.7, 1.4],
        last_warp_charge: 2.0,
    };
    pub const FOR_CHANGEOVERS: Tariff = Tariff {
        temperatures: [0.2, 0.02],
        time_charge: 0.45,
        first_warp_charges: [0.03, 0.1],
        last_warp_charge: 1.5,
    };
    /// The lines may be nearly empty or quite full.
    pub const FOR_PLACING: Tariff = Tariff {
        temperatures: [0.2, 0.02],
        time_charge: 0.45,
        first_warp_charges: [0.05, 1.4],
        last_warp_charge: 1.5,
    };
    /// The price of line time is then what a mean order's lateness costs.
    pub const FOR_LATENESS: Tariff = Tariff {
        temperatures: [6.0, 0.08],
        time_charge: 0.1,
        first_warp_charges: [5.0, 10.0],
        last_warp_charge: 50.0,
    };
    /// In this last share of a run, the charge for being late grows by this factor more.
    pub const CLOSING: f64 = 0.15;
    pub const CLOSING_FACTOR: f64 = 10.0;
    /// What the cost of line time counts for between two plans that are on time.
    pub const TIE_BREAK: f64 = 0.01;
    /// No line's price is less than this share of what time earns.
    pub const LEAST_PRICE: f64 = 0.1;

    /// The mean changeover is that of so many pairs of orders, and at least this share of a mean order's time.
    pub const SAMPLE: usize = 1000;
    pub const LEAST_MEAN_CHANGEOVER: f64 = 0.1;
    /// A changeover of up to this share of the mean is within a family.
    pub const FAMILY_CHANGEOVER: f64 = 0.5;
    pub const LONGEST_RUN: u16 = 40;
    /// An order has so many neighbours, out of those within the radius by due date. Being so many orders apart
    /// counts as a mean changeover.
    pub const NEIGHBOURS: usize = 32;
    pub const NEIGHBOUR_RADIUS: u32 = 200;
    pub const ORDERS_APART: f64 = 100.0;

    /// The shares of the moves that go to a neighbour, that are swaps, and that are made if they tie.
    pub const TO_NEIGHBOUR: f64 = 0.75;
    pub const SWAPS: f64 = 0.7;
    pub const TIES: f64 = 0.3;
    /// The share of the swaps whose two segments are equally long. Only those can move whole campaigns
    /// between full lines.
    pub const MATCHED: f64 = 0.6;
    /// A move that is not to a neighbour goes to a place within this share of a line, around its own.
    pub const SPAN: f64 = 0.3;
    /// The share of the bursts that end with a change of groups. One tries so many rivals, within a radius
    /// by due date.
    pub const RESELECTIONS: f64 = 0.4;
    pub const RIVALS: usize = 8;
    pub const RIVAL_RADIUS: usize = 30;

    pub const MOVES_IN_A_BURST: usize = 25;
    pub const BURSTS_IN_A_STAGE: usize = 20;
    /// What a move costs beside the orders that it visits.
    pub const STEPS_OF_A_MOVE: u64 = 12;
    pub const VISITS_IN_A_STEP: u64 = 2;
    pub const VISITS_OF_AN_ESTIMATE: u64 = 8;

    /// The moves where only lateness is at stake.
    pub mod for_lateness {
        /// The share of the bursts that are or-opt moves, their longest block, and how many neighbours they try.
        pub const BLOCKS: f64 = 0.45;
        pub const LONGEST_BLOCK: usize = 14;
        pub const NEAREST: usize = 15;
        /// Of the others, the shares that move a run and one order. The rest move a string up to this long.
        pub const RUNS: f64 = 0.2;
        pub const SINGLES: f64 = 0.25;
        pub const LONGEST_STRING: usize = 7;
        pub const TO_NEIGHBOUR: f64 = 0.6;
        pub const SWAPS: f64 = 0.25;
        pub const SPAN: f64 = 0.8;
    }
}

pub mod local_search {
    /// The orders on a line that it takes.
    pub const ORDERS: std::ops::RangeInclusive<usize> = 4..=120;
    /// A run has somewhere between two numbers of kicks for each order. Without changeovers a few are enough, and
    /// each swaps single orders.
    pub const KICKS_EACH: [f64; 2] = [2.0, 40.0];
    pub const KICKS_WITHOUT_CHANGEOVERS: f64 = 3.0;
    pub const LONGEST_KICK: usize = 15;
    pub const STEPS_OF_A_KICK: u64 = 50;
    /// The first and the last, in what it costs a mean order to be late by a usual changeover. That is taken to be
    /// at least this share of a mean order's time.
    pub const TEMPERATURES: [f64; 2] = [0.3, 0.03];
    pub const LEAST_CHANGEOVER: f64 = 0.1;
    /// What changeover time costs, beside the lateness of a mean order: somewhere between the two.
    pub const TIME_CHARGES: [f64; 2] = [0.02, 0.4];
    /// A move adds at most a share of a usual changeover, which is somewhere between the two.
    pub const ADDED_CHANGEOVER: [f64; 2] = [0.3, 0.9];
}

pub mod time_prices {
    /// Each round asks an even sample of about so many groups. A small book has fewer rounds: one for each order,
    /// and a few more.
    pub const SAMPLE: usize = 5000;
    pub const ROUNDS: [usize; 2] = [100, 400];
    /// Demand is in proportion to the price to the power of minus this, in the first round and in the last.
    pub const SHARPNESS: [f64; 2] = [2.0, 1500.0];
    /// A kind of line has an even share of the last number of slots, within the first two.
    pub const SLOTS: [usize; 3] = [32, 1024, 2500];
    /// With more pairs of products on all the lines, only set-ups are counted.
    pub const MOST_PAIRS: usize = 30_000_000;
}

pub mod changeover_cuts {
    /// It is left out past so many orders times kinds of line, or so many products on a line.
    pub const MOST_WINDOWS: usize = 20_000;
    pub const MOST_PRODUCTS: usize = 400;
    pub const MOST_SLOTS: usize = 48;
    /// So many changeover times are tried as the longest within a family.
    pub const THRESHOLDS: usize = 16;
    /// The solver restarts after each so many iterations, and ends after so many restarts.
    pub const ITERATIONS: usize = 100;
    pub const RESTARTS: usize = 20;
}

pub mod prover {
    /// The bound does this much work in the time of one step.
    pub const WORK_IN_A_STEP: u64 = 6;
    pub const FIRST_STEP_SIZE: f64 = 0.1;
    pub const MOST_ORDERS_TO_BRANCH: usize = 300;
    pub const LARGEST_PROBLEM_TO_BRANCH: usize = 5000;
    /// Branching starts after so many steps of the volume algorithm, or two for each order.
    pub const STEPS_BEFORE_BRANCHING: u32 = 400;
}

pub mod lagrangian {
    /// A coarser resolution is chosen to keep one run of all the lines near this much work, as long as a mean
    /// order is still this many ticks long. Rounding costs about half a tick for each order.
    pub const USUAL_CELLS: f64 = 1e6;
    pub const FEWEST_TICKS: f64 = 100.0;
    /// The most moments in a pricing, and the most work in a run of all the lines.
    pub const MOST_MOMENTS: i64 = 1 << 17;
    pub const MOST_CELLS: usize = 1 << 25;
    /// The most orders times moments, where the program is time-indexed.
    pub const MOST_TIME_INDEXED: usize = 1 << 22;
}

pub mod volume {
    /// Steps that are shorter than this gain no more.
    pub const LEAST_STEP_SIZE: f64 = 0.001;
    /// They shorten after so many that gain nothing, and at once after one that adds this share to the gap.
    pub const MOST_STALLED: u32 = 20;
    pub const OVERSHOOT: f64 = 0.3;
    /// The most that the latest sequences count for in the mean, once there are many.
    pub const NEWEST_WEIGHT: f64 = 0.1;
}

pub mod dive {
    /// A dive starts after each so many steps of the pricing, until so many in a row have gained nothing.
    pub const STEPS_BETWEEN: u32 = 250;
    pub const MOST_IN_VAIN: u32 = 5;
    /// Its lines share about so many steps, and none gets more than the second.
    pub const STEPS: [usize; 2] = [500, 50];
    pub const FIRST_STEP_SIZE: f64 = 0.02;
    /// A line's primal solution is the mean of about its last so many steps.
    pub const MEMORY: f64 = 30.0;
    /// At its prices, many orders tie for a line. It leans to its primal solution by up to the first share of their
    /// price, and by up to the second to the orders that are worth more than their price.
    pub const BIASES: [f64; 2] = [0.2, 0.05];
}

pub mod branching {
    /// The prices go this share of the way from the best to the master's, and as much further after each miss.
    pub const STEP_SIZE: f64 = 0.125;
    /// A master that beats the plan is split once the bound is within this share of its margin, or after so many tries.
    pub const NEAR_ENOUGH: f64 = 0.2;
    pub const MOST_TRIES: u32 = 300;
    /// The waiting subproblems of a tree hold about this many numbers at most.
    pub const MOST_NUMBERS: usize = 10_000_000;
    /// It keeps up to so many paths beside those in the master.
    pub const MOST_PATHS: usize = 400;
}

pub mod parts {
    /// What each part beyond an order's first costs in annealing, and what lateness does.
    pub const PART_PRICE: f64 = 0.004;
    pub const LATENESS_CHARGE: f64 = 0.02;
    /// What line time costs at the start and the end of the runs in turn, beside what it earns on average. A high
    /// charge keeps orders on their fastest lines, and a low one lets the cheapest orders in.
    pub const TIME_CHARGES: [[f64; 2]; 4] = [[0.85, 0.3], [0.05, 0.05], [0.7, 0.7], [0.8, 0.1]];
    pub const MOVES_AT_ONE_CHARGE: usize = 100;
    /// A mean order weighs so many of the next priority's.
    pub const LEVEL_WEIGHT: f64 = 8.0;
    /// The first temperatures of the runs in turn, and the last of each.
    pub const HEATS: [f64; 3] = [0.004, 0.03, 0.2];
    pub const LAST_TEMPERATURE: f64 = 0.002;
    /// A run has so many moves for each group. That doubles a few times, after each round of the heats.
    pub const MOVES_EACH: usize = 30;
    pub const MOST_DOUBLINGS: usize = 6;
    pub const MOST_MOVES: usize = 200_000;
    /// It ends after so many steps for each group with no gain, and fewer in a small book.
    pub const PATIENCE_EACH: u64 = 2_000_000;
    pub const SMALL: usize = 30;
    pub const MOST_PATIENCE: u64 = 120_000_000;
    pub const LEAST_GAIN_ON_GAP: f64 = 0.01;
    pub const STEPS_OF_A_MOVE: usize = 100;
    pub const STEPS_OF_A_CHANGE: usize = 10;
    /// How many gaps before its due date an order is tried.
    pub const REACH: usize = 200;
    pub const MOST_STRINGS: usize = 4;
    pub const LONGEST_STRING: usize = 3;
    /// Up to so many groups are drawn in looking for a seed that is not whole.
    pub const SEEDS: usize = 6;
    /// A move also tries those that are rejected of so many groups, within a radius by due date.
    pub const RIVALS: usize = 8;
    pub const RIVAL_RADIUS: usize = 40;
    /// A group seems up to one of the first shares denser than it is, and a gap up to one of the second dearer.
    pub const TURN_NOISES: [f64; 3] = [0.2, 1.0, 20.0];
    pub const GAP_NOISES: [f64; 3] = [0.01, 0.2, 2.0];

    pub mod branching {
        /// It is left out past so many streams, or so many pairs of a stream and a line.
        pub const MOST_STREAMS: usize = 160;
        pub const MOST_FLOWS: usize = 2000;
        /// Its first turn. Each later one is as long as the last run of annealing.
        pub const FIRST_STEPS: u64 = 40_000_000;
        pub const PIVOTS_OF_A_TABLEAU: usize = 3000;
        /// It branches on no group that has less than this in doubt, where a mean order is worth 1.
        pub const LEAST_DOUBT: f64 = 1e-5;
        /// A dive goes on while its node has this share of the gap between the best plan and the highest bound.
        pub const DIVING_SHARE: f64 = 0.3;
        /// Rounding tries the groups that are accepted above this share.
        pub const NEARLY_WHOLE: f64 = 0.99;
        /// It drops a piece below this share of a lot, and a plan below this share of the best.
        pub const LEAST_SHARE_OF_A_LOT: f64 = 0.3;
        pub const NEAR_THE_BEST: f64 = 0.995;
    }
}
