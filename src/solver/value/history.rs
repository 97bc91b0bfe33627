//! Remembers how each partial plan differs from the guiding plan, as a tree of shared histories.

/// A place in the tree. The default is the guiding plan itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(u32);

/// The most nodes that are worth keeping. With those still to be collected, they take about 200 MiB.
const MOST_NODES: usize = 1 << 23;
const FEWEST_TO_COLLECT: usize = 1 << 16;

pub(super) struct History {
    /// A flipped item and the history before it. A parent always comes before its children.
    nodes: Vec<(u32, Mark)>,
    collect_at: usize,
}

impl History {
    pub fn new() -> Self {
        Self { nodes: vec![(0, Mark(0))], collect_at: FEWEST_TO_COLLECT }
    }

    #[inline]
    pub fn flip(&mut self, item: usize, before: Mark) -> Mark {
        self.nodes.push((item as u32, before));
        Mark(self.nodes.len() as u32 - 1)
    }

    pub fn flipped(&self, mut mark: Mark) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (item, before) = self.nodes[mark.0 as usize];
            (std::mem::replace(&mut mark, before).0 > 0).then_some(item as usize)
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
        live.iter_mut().for_each(|item| places[mark(item).0 as usize] = 1);
        for node in (1..self.nodes.len()).rev() {
            places[self.nodes[node].1.0 as usize] |= places[node];
        }
        let mut kept = 0;
        for node in 0..self.nodes.len() {
            if std::mem::replace(&mut places[node], kept) == 1 {
                let (item, before) = self.nodes[node];
                self.nodes[kept as usize] = (item, Mark(places[before.0 as usize]));
                kept += 1;
            }
        }
        self.nodes.truncate(kept as usize);
        live.iter_mut().map(mark).for_each(|mark| *mark = Mark(places[mark.0 as usize]));
        self.collect_at = (4 * self.nodes.len()).clamp(FEWEST_TO_COLLECT, MOST_NODES * 3 / 2);
        self.nodes.len() <= MOST_NODES
    }
}
