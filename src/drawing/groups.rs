//! Things that are gathered into groups, two at a time.

/// The things are known by their numbers, and each starts in a group of its own.
pub struct Groups {
    leaders: Vec<usize>,
}

impl Groups {
    pub fn new(things: usize) -> Self {
        Self {
            leaders: (0..things).collect(),
        }
    }

    /// Makes one group of those that these two are in.
    pub fn join(&mut self, one: usize, other: usize) {
        let leader = self.leader(one);
        self.leaders[leader] = self.leader(other);
    }

    /// The same thing for all of one group.
    pub fn leader(&mut self, mut thing: usize) -> usize {
        while self.leaders[thing] != thing {
            self.leaders[thing] = self.leaders[self.leaders[thing]];
            thing = self.leaders[thing];
        }
        thing
    }

    /// Each group in rising order, and the groups in the order of their first things.
    pub fn into_lists(mut self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.leaders.len()];
        for thing in 0..lists.len() {
            lists[self.leader(thing)].push(thing);
        }
        lists.retain(|list| !list.is_empty());
        lists.sort();
        lists
    }
}
