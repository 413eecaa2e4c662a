//! Which blocks every path to a block goes through.

/// A block that can be reached, in the tree of dominators.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: usize,
    /// An ancestor, chosen so that any other is a logarithmic number of steps away.
    jump: usize,
    depth: usize,
}

pub(super) struct Dominators {
    nodes: Vec<Option<Node>>,
    /// The edges that close a cycle. They change no dominator in structured control flow.
    pub back_edges: Vec<(usize, usize)>,
}

/// The blocks that the first one leads to, each before those that it leads to without a cycle.
fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; successors.len()]);
    let mut path = vec![(0, successors[0].iter())];
    is_seen[0] = true;
    while let Some((block, rest)) = path.last_mut() {
        match rest.find(|&&next| !std::mem::replace(&mut is_seen[next], true)) {
            Some(&next) => path.push((next, successors[next].iter())),
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Dominators {
    /// There must be a block.
    pub fn of(successors: &[Vec<usize>]) -> Self {
        let mut tree = Self { nodes: vec![None; successors.len()], back_edges: Vec::new() };
        let mut parents = vec![None; successors.len()];
        for block in reverse_postorder(successors) {
            tree.nodes[block] =
                Some(parents[block].map_or_else(Node::default, |it| tree.below(it)));
            for &next in &successors[block] {
                if tree.is_reachable(next) {
                    tree.back_edges.push((block, next));
                } else {
                    parents[next] = Some(parents[next].map_or(block, |it| tree.common(it, block)));
                }
            }
        }
        tree
    }

    pub fn is_reachable(&self, block: usize) -> bool {
        self.nodes[block].is_some()
    }

    /// Whether no path reaches `block` without going through `through`.
    pub fn dominates(&self, through: usize, block: usize) -> bool {
        !self.is_reachable(block)
            || self.nodes[through].is_some_and(|it| self.ancestor(block, it.depth) == through)
    }

    fn node(&self, block: usize) -> Node {
        self.nodes[block].unwrap_or_default()
    }

    fn below(&self, parent: usize) -> Node {
        let first = self.node(parent);
        let second = self.node(first.jump);
        let are_even = first.depth - second.depth == second.depth - self.node(second.jump).depth;
        Node { parent, jump: if are_even { second.jump } else { parent }, depth: first.depth + 1 }
    }

    fn ancestor(&self, mut block: usize, depth: usize) -> usize {
        while self.node(block).depth > depth {
            let node = self.node(block);
            block = if self.node(node.jump).depth >= depth { node.jump } else { node.parent };
        }
        block
    }

    fn common(&self, a: usize, b: usize) -> usize {
        let depth = self.node(a).depth.min(self.node(b).depth);
        let mut pair = [a, b].map(|block| self.ancestor(block, depth));
        while pair[0] != pair[1] {
            let nodes = pair.map(|block| self.node(block));
            pair = nodes.map(|it| if nodes[0].jump == nodes[1].jump { it.parent } else { it.jump });
        }
        pair[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dominator_is_a_block_whose_removal_cuts_the_other_off() {
        const BLOCKS: usize = 40;
        for seed in 1..50 {
            let near = |block: usize, step: usize| block + 1 + block * seed / 7 % step;
            let edges = |block| [1 + seed % 2, 4].map(|step| near(block, step));
            let graph = Vec::from_iter(
                (0..BLOCKS).map(|it| edges(it).into_iter().filter(|&to| to < BLOCKS).collect()),
            );
            let tree = Dominators::of(&graph);
            for through in 0..BLOCKS {
                let mut cut = graph.clone();
                cut[through].clear();
                let reached = reverse_postorder(&cut);
                for block in 0..BLOCKS {
                    let expected = block == through || !reached.contains(&block);
                    assert_eq!(
                        tree.dominates(through, block),
                        expected,
                        "{seed} {through} {block}"
                    );
                }
            }
        }
    }
}
