use crate::{Net, Tree};

/// An algorithm that builds a tree for a net.
///
/// A router owns its scratch space: make one per thread and reuse it. The tree depends on the net
/// alone, never on the nets routed before it.
pub trait Router {
    /// Overwrites `tree` with a tree for `net`, reusing its memory.
    fn route_into(&mut self, net: &Net, tree: &mut Tree);

    /// Builds a tree for `net`.
    fn route(&mut self, net: &Net) -> Tree {
        let mut tree = Tree::default();
        self.route_into(net, &mut tree);
        tree
    }
}

impl<R: Router + ?Sized> Router for Box<R> {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        (**self).route_into(net, tree);
    }
}

impl<R: Router + ?Sized> Router for &mut R {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        (**self).route_into(net, tree);
    }
}
