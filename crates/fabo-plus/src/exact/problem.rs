//! A net reduced to what decides its optimum, and the topologies over it.

use rsmt_geom::{Length, Net, NodeId, Point, Tree};

/// The most different points that the search takes, the driver's included.
pub(super) const MOST_PINS: usize = 64;

/// Pins keep their numbers, and the Steiner point that comes with sink t is `MOST_PINS + t`.
/// An edge has the number of its lower end.
pub(super) const NODES: usize = 2 * MOST_PINS;

/// The different points of a net, the driver's first, each with its tightest budget.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub points: Vec<Point>,
    /// How far each sink's path may run against the direction from the driver to the sink, in x
    /// plus in y. A path is its sink's distance plus twice that, so an odd unit of budget is void.
    pub detours: Vec<Length>,
    /// The number of each of the net's pins here.
    numbers: Vec<usize>,
}

impl Problem {
    /// Reduces `net` for a search among trees of at most `longest` units, if it is small enough.
    pub fn new(net: &Net, longest: Length) -> Option<Self> {
        let mut problem = Self { points: Vec::new(), detours: Vec::new(), numbers: Vec::new() };
        for (&pin, &budget) in net.pins().iter().zip(net.budgets()) {
            let detour = (budget.min(longest) - pin.distance(net.driver())) / 2;
            let known = problem.points.iter().position(|&point| point == pin);
            problem.numbers.push(known.unwrap_or(problem.points.len()));
            match known {
                Some(twin) => problem.detours[twin] = detour.min(problem.detours[twin]),
                None if problem.points.len() == MOST_PINS => return None,
                None => {
                    problem.points.push(pin);
                    problem.detours.push(detour);
                }
            }
        }
        Some(problem)
    }

    /// A pin's coordinate, measured from the driver.
    pub fn offset(&self, pin: usize, axis: usize) -> Length {
        let coordinate = |point: Point| Length::from([point.x, point.y][axis]);
        coordinate(self.points[pin]) - coordinate(self.points[0])
    }

    /// The longest path that `sink` can have.
    pub fn budget(&self, sink: usize) -> Length {
        self.points[sink].distance(self.points[0]) + 2 * self.detours[sink]
    }

    /// The length of `shape` with its nodes at `places`, if it keeps every budget.
    pub fn measure(&self, shape: &Shape, places: &[Point; NODES]) -> Option<Length> {
        let (mut paths, mut length) = ([0; NODES], 0);
        for node in shape.edges() {
            let edge = places[node].distance(places[shape.parent(node)]);
            paths[node] = paths[shape.parent(node)] + edge;
            length += edge;
        }
        (1..self.points.len()).all(|sink| paths[sink] <= self.budget(sink)).then_some(length)
    }

    /// Writes a complete `shape` as a tree for `net`, with no Steiner point on a neighbour.
    pub fn write(&self, net: &Net, shape: &Shape, places: &[Point; NODES], tree: &mut Tree) {
        // Nodes that edges of length 0 join become one, and go by the highest of them.
        let mut heads: [usize; NODES] = std::array::from_fn(|node| node);
        for node in shape.edges().filter(|&node| places[node] == places[shape.parent(node)]) {
            heads[node] = heads[shape.parent(node)];
        }
        tree.reset(net.pins());
        let mut names = [None; NODES];
        for (&number, pin) in self.numbers.iter().zip((0..).map(NodeId::new)) {
            let first = *names[heads[number]].get_or_insert(pin);
            tree.set_parent(pin, first);
        }
        for node in shape.edges().filter(|&node| heads[node] == node) {
            let parent = names[heads[shape.parent(node)]].expect("parents come first");
            let name = *names[node].get_or_insert_with(|| tree.push(places[node], parent));
            tree.set_parent(name, parent);
        }
    }
}

/// A topology over the driver and some sinks. They are its leaves, and each Steiner point has two
/// children. With edges of length 0, any tree has such a form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    parents: [u8; NODES],
    siblings: [u8; NODES],
    /// The edges, parents first.
    order: [u8; NODES],
    len: usize,
}

impl Shape {
    /// The single edge from the driver to `sink`.
    pub fn new(sink: usize) -> Self {
        Self { parents: [0; NODES], siblings: [0; NODES], order: [sink as u8; NODES], len: 1 }
    }

    /// This shape with `sink` hung from a new Steiner point on `edge`.
    pub fn with(mut self, sink: usize, edge: usize) -> Self {
        let fork = MOST_PINS + sink;
        let place = self.edges().position(|other| other == edge).expect("the edge exists");
        self.order.copy_within(place..self.len, place + 1);
        (self.order[place], self.order[self.len + 1]) = (fork as u8, sink as u8);
        self.len += 2;
        self.siblings[self.sibling(edge)] = fork as u8;
        (self.parents[fork], self.siblings[fork]) = (self.parents[edge], self.siblings[edge]);
        (self.parents[edge], self.siblings[edge]) = (fork as u8, sink as u8);
        (self.parents[sink], self.siblings[sink]) = (fork as u8, edge as u8);
        self
    }

    /// The edges, parents first.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.order[..self.len].iter().map(|&node| usize::from(node) % NODES)
    }

    #[inline]
    pub fn parent(&self, node: usize) -> usize {
        usize::from(self.parents[node]) % NODES
    }

    /// The other child of the parent of `node`, which is not the driver's child.
    #[inline]
    pub fn sibling(&self, node: usize) -> usize {
        usize::from(self.siblings[node]) % NODES
    }

    /// The edges from `node` up to the driver.
    pub fn path(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| Some(self.parent(node))).take_while(|&n| n != 0)
    }
}
