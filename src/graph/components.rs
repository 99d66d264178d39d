//! Strongly connected components, by Tarjan's algorithm on an explicit stack.

use super::{Groups, Node};

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Scratch space, kept so that a search of a small part of a large graph costs only that part.
pub struct Components {
    lowest: Vec<u32>,
}

impl Components {
    pub fn new(node_count: usize) -> Self {
        Components { lowest: vec![UNSEEN; node_count] }
    }

    /// The components that `roots` reach, each before those that reach it.
    pub fn find<N: Node, I: Iterator<Item = N>>(
        &mut self,
        roots: impl IntoIterator<Item = N>,
        successors: impl Fn(N) -> I,
    ) -> Groups<N> {
        let lowest = &mut self.lowest;
        let (mut found, mut open, mut path) = (Groups::default(), Vec::new(), Vec::new());
        for root in roots {
            let mut entering = Some(root).filter(|root| lowest[root.number()] == UNSEEN);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    lowest[node.number()] = open.len() as u32;
                    path.push((node, open.len() as u32, successors(node)));
                }
                let Some((node, position, unexplored)) = path.last_mut() else { break };
                let (node, position) = (*node, *position);
                let mut low = lowest[node.number()];
                entering = unexplored.find(|next| {
                    let theirs = lowest[next.number()];
                    low = if theirs == UNSEEN { low } else { low.min(theirs) };
                    theirs == UNSEEN
                });
                lowest[node.number()] = low;
                if entering.is_some() {
                    continue;
                }
                path.pop();
                if low == position {
                    found.push(
                        open.drain(position as usize - 1..)
                            .inspect(|member| lowest[member.number()] = DONE),
                    );
                } else if let Some((parent, ..)) = path.last() {
                    lowest[parent.number()] = lowest[parent.number()].min(low);
                }
            }
        }
        found.items().iter().for_each(|node| lowest[node.number()] = UNSEEN);
        found
    }

    /// Only the components that hold a cycle.
    pub fn find_cyclic<N: Node, I: Iterator<Item = N>>(
        &mut self,
        roots: impl IntoIterator<Item = N>,
        successors: impl Fn(N) -> I,
    ) -> Groups<N> {
        let is_cyclic = |members: &&[N]| {
            members.len() > 1 || successors(members[0]).any(|next| next == members[0])
        };
        self.find(roots, &successors)
            .iter()
            .filter(is_cyclic)
            .map(|members| members.iter().copied())
            .collect()
    }
}
