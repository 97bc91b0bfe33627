//! Remembers how each partial plan differs from the guiding plan, as a tree of shared histories.

/// A place in the tree. The default is the guiding plan itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(u32);

/// The most nodes that are worth keeping. With those still to be collected, they take about 200 MiB.
const MOST_NODES: usize = 1 << 23;
const FEWEST_TO_COLLECT: usize = 1 << 16;

/// A flipped item, and the history before it.
#[derive(Clone, Copy, Default)]
struct Node {
    item: u32,
    before: Mark,
}

pub(super) struct History {
    /// The first is the root. A parent always comes before its children.
    nodes: Vec<Node>,
    collect_at: usize,
}

impl History {
    pub fn new() -> Self {
        Self { nodes: vec![Node::default()], collect_at: FEWEST_TO_COLLECT }
    }

    #[inline]
    pub fn flip(&mut self, item: usize, before: Mark) -> Mark {
        self.nodes.push(Node { item: item as u32, before });
        Mark(self.nodes.len() as u32 - 1)
    }

    pub fn flipped(&self, mut mark: Mark) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            if mark.0 == 0 {
                return None;
            }
            let Node { item, before } = self.nodes[mark.0 as usize];
            mark = before;
            Some(item as usize)
        })
    }

    /// Now and then forgets what no live mark leads to. Says whether what is left fits the memory.
    pub fn collect<T>(&mut self, live: &mut [T], mark: impl Fn(&mut T) -> &mut Mark) -> bool {
        if self.nodes.len() < self.collect_at {
            return true;
        }
        // First whether each node is needed, and then its new place.
        let mut places = vec![0u32; self.nodes.len()];
        places[0] = 1;
        for item in live.iter_mut() {
            places[mark(item).0 as usize] = 1;
        }
        for node in (1..self.nodes.len()).rev() {
            places[self.nodes[node].before.0 as usize] |= places[node];
        }
        let mut kept = 0;
        for node in 0..self.nodes.len() {
            let is_needed = places[node] == 1;
            places[node] = kept;
            if is_needed {
                let Node { item, before } = self.nodes[node];
                self.nodes[kept as usize] = Node { item, before: Mark(places[before.0 as usize]) };
                kept += 1;
            }
        }
        self.nodes.truncate(kept as usize);
        for mark in live.iter_mut().map(mark) {
            *mark = Mark(places[mark.0 as usize]);
        }
        self.collect_at = (4 * self.nodes.len()).clamp(FEWEST_TO_COLLECT, MOST_NODES * 3 / 2);
        self.nodes.len() <= MOST_NODES
    }
}
