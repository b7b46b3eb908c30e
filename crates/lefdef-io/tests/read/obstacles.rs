use proptest::prelude::*;
use rsmt_geom::Rect;

use crate::{CELLS, NET, PAIR, config, def, open};

fn obstacles(components: &str, blockages: &str) -> Result<Vec<Rect>, String> {
    let design = def(&[PAIR, components].concat(), NET)
        .replace("END DESIGN", &format!("BLOCKAGES 1 ; {blockages} END BLOCKAGES END DESIGN"));
    let lef = CELLS.replace("SIZE 10 BY 10", "SIZE 10 BY 20.0001");
    open(&[lef], design.as_bytes()).unwrap().obstacles().map_err(|error| error.to_string())
}

#[test]
fn blocks_and_routing_blockages_are_obstacles() {
    let blocks = "- r RAM + FIXED ( 5 5 ) FN ; - s RAM + PLACED ( -9 0 ) E ; - t RAM + UNPLACED ;";
    let blockages = "- PLACEMENT + PARTIAL 0.5 RECT ( 0 0 ) ( 7 7 ) ;
        - LAYER M1 + FILLS RECT ( 0 0 ) ( 8 8 ) ;
        - LAYER M1 + COMPONENT RECT + SPACING 2 RECT ( 4 3 ) ( 1 2 ) RECT ( 0 0 ) ( 0 9 ) ;";
    let expected = [((5, 5), (10_005, 20_006)), ((-9, 0), (19_992, 10_000)), ((1, 2), (4, 3))];
    assert_eq!(obstacles(blocks, blockages).unwrap(), expected.map(|(a, b)| Rect::new(a, b)));
}

#[test]
fn what_may_hide_an_obstacle_is_refused() {
    let unknown = obstacles("- r ROM + FIXED ( 0 0 ) N ;", "").unwrap_err();
    assert_eq!(unknown, "def:2: macro `ROM` of component `r` is in none of the LEF files");
    let corner = obstacles("", "- LAYER M1 RECT ( 0 0 ) ;").unwrap_err();
    assert_eq!(corner, "def:5: a RECT must have two corners");
}

proptest! {
    #![proptest_config(config())]

    /// The polygon is a stack of rows that each hold x = 3.5. A point is inside it if the four
    /// squares round it are, which takes in the seams between rows.
    #[test]
    fn a_polygon_closes_just_its_interior(
        rows in prop::collection::vec((0..4, 4..8), 1..7),
        transposed in any::<bool>(),
    ) {
        let turn = |(x, y): (i32, i32)| if transposed { (y, x) } else { (x, y) };
        let rows: Vec<((i32, i32), i32)> = rows.into_iter().zip(0..).collect();
        let right = rows.iter().flat_map(|&((_, x), y)| [(x, y), (x, y + 1)]);
        let left = rows.iter().rev().flat_map(|&((x, _), y)| [(x, y + 1), (x, y)]);
        let corners = right.chain(left).map(turn).map(|(x, y)| format!("( {} {} ) ", 2 * x, 2 * y));
        let rects = obstacles("", &format!("- LAYER M1 POLYGON {} ;", corners.collect::<String>())).unwrap();
        let filled = |x: i32, y: i32| {
            rows.iter().any(|&((left, right), row)| row == y >> 1 && (left..right).contains(&(x >> 1)))
        };
        for (x, y) in (0..16).flat_map(|x| (0..16).map(move |y| (x, y))) {
            let inside = filled(x, y) && filled(x - 1, y) && filled(x, y - 1) && filled(x - 1, y - 1);
            let (x, y) = turn((x, y));
            let closes = |r: &Rect| r.low.x < x && x < r.high.x && r.low.y < y && y < r.high.y;
            prop_assert_eq!(rects.iter().any(closes), inside, "{} {}", x, y);
        }
    }
}
