//! Routing among obstacles: the pipeline's last stage makes the tree go around them.

use flute_rs::EXACT_PINS;
use rayon::prelude::*;
use rsmt_engine::{Draft, Objective};
use rsmt_obstacles::{Avoider, Goal};

use crate::{Algorithm, Effort, Net, ObstacleError, Obstacles, Options, Point, Rect, Tree, Worker};

/// With this many blocked edges, no search in the empty plane will happen upon a free tree.
const RIDDLED_EDGES: usize = 16;

/// Builds a rectilinear tree for `net` that keeps out of `obstacles`.
///
/// A budget that came from an ε applies to the sink's distance around the obstacles.
///
/// ```
/// use fabo::{Net, Obstacles, Options, Rect};
///
/// let obstacles = Obstacles::new([Rect::new((40, -10), (60, 30))]);
/// let net = Net::new([(0, 0), (100, 0)])?.with_epsilon(&"0".parse()?);
/// assert_eq!(fabo::route_around(&net, &obstacles, &Options::new())?.edge_length(), 120);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn route_around(
    net: &Net,
    obstacles: &Obstacles,
    options: &Options,
) -> Result<Tree, ObstacleError> {
    options.build().new_tree_around(net, obstacles)
}

/// As [`route_around`] for each net, on the current rayon pool. A net that fails stops no other.
pub fn route_batch_around(
    nets: &[Net],
    obstacles: &Obstacles,
    options: &Options,
) -> Vec<Result<Tree, ObstacleError>> {
    let pieces = nets.par_iter().with_max_len(crate::PIECE);
    pieces
        .map_init(|| options.build(), |worker, net| worker.new_tree_around(net, obstacles))
        .collect()
}

impl Worker {
    /// As [`route_around`], into `tree`. After an error that still meets obstacles.
    pub fn route_around(
        &mut self,
        net: &Net,
        obstacles: &Obstacles,
        tree: &mut Tree,
    ) -> Result<(), ObstacleError> {
        self.build(net, &crate::Prepared::Nothing, Some(obstacles), tree);
        self.legalize(net, Some(obstacles), tree)
    }

    fn new_tree_around(&mut self, net: &Net, obstacles: &Obstacles) -> Result<Tree, ObstacleError> {
        let mut tree = Tree::default();
        self.route_around(net, obstacles, &mut tree).map(|()| tree)
    }

    /// The last stage alone, for a `tree` of `net` that was built in an empty plane. It is not part
    /// of the stable interface.
    #[doc(hidden)]
    pub fn legalize(
        &mut self,
        net: &Net,
        obstacles: Option<&Obstacles>,
        tree: &mut Tree,
    ) -> Result<(), ObstacleError> {
        let Some(obstacles) = obstacles else {
            self.rectify(net, tree);
            return Ok(());
        };
        self.proof = None;
        // The avoider draws the tree too, but for length alone.
        if Objective::prices_delay(net) {
            self.draw(net, tree);
        }
        self.avoider
            .get_or_insert_with(|| avoider(&self.options).into())
            .avoid(net, obstacles, tree)?;
        self.prove(tree);
        // Detours loosen the budgets, so only a bound that knows none still holds.
        if let Some(proof) = &mut self.proof
            && let Some(around) = Rect::around(net.pins().iter().copied())
            && obstacles.meet(around)
        {
            let is_small = net.pins().len() <= EXACT_PINS;
            proof.lower_bound =
                if is_small { crate::flute_length(net.pins()) } else { around.half_perimeter() };
            proof.proved = proof.lower_bound == tree.edge_length();
        }
        Ok(())
    }
}

/// Whether many edges of `draft` meet an obstacle, whichever way they bend.
pub(crate) fn is_riddled(draft: &Draft, obstacles: &Obstacles) -> bool {
    let is_blocked = |&[a, b]: &[Point; 2]| {
        let meets = |bend| [a, b].into_iter().any(|end| obstacles.meet(Rect::new(end, bend)));
        meets(Point::new(a.x, b.y)) && meets(Point::new(b.x, a.y))
    };
    let edges = draft.nodes.iter().map(|node| [node.point, draft[node.parent].point]);
    edges.filter(is_blocked).nth(RIDDLED_EDGES - 1).is_some()
}

fn avoider(options: &Options) -> Avoider {
    let algorithm = options.algorithm;
    let effort = match algorithm {
        Algorithm::FaboPlus => options.effort,
        Algorithm::Exact => Effort::High,
        _ => Effort::Normal,
    };
    let goal = Goal {
        keeps_budgets: algorithm.keeps_budgets(),
        keeps_detours: matches!(algorithm, Algorithm::Rsa | Algorithm::Pd),
        prices_delay: algorithm.prices_delay(),
    };
    Avoider::with_goal(effort, goal)
}
