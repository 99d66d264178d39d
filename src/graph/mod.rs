//! What automata and games share: indices, flat lists of lists, and components.

mod components;
mod groups;

pub use components::Components;
pub use groups::Groups;

/// A node of a graph whose nodes are numbered from 0.
pub trait Node: Copy + Eq {
    fn number(self) -> usize;
}

/// Defines a `u32` newtype that indexes vectors and slices.
macro_rules! node_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
        pub struct $name(u32);

        impl $name {
            /// The one with this number, counted from 0.
            pub const fn new(index: usize) -> Self {
                $name(index as u32)
            }

            /// Its number, counted from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::graph::Node for $name {
            fn number(self) -> usize {
                self.index()
            }
        }

        $crate::graph::node_type!(@index $name, Vec<T>);
        $crate::graph::node_type!(@index $name, [T]);
    };
    (@index $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            fn index(&self, node: $name) -> &T {
                &self[node.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, node: $name) -> &mut T {
                &mut self[node.index()]
            }
        }
    };
}
pub(crate) use node_type;
