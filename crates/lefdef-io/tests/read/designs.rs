use lefdef_io::Direction;
use proptest::prelude::*;
use rsmt_geom::Electrical;

use crate::{CELLS, NET, PAIR, TECH, TOP, config, def, open, read, sample};

#[test]
fn the_sample_yields_the_positions_worked_out_from_its_text() {
    let shapes = [
        (2000, 1000),
        (103_000, 105_000),
        (102_500, 103_000),
        (103_800, 104_800),
        (102_100, 103_200),
        (102_275, 103_250),
        (102_400, 102_400),
        (103_500, 104_500),
        (101_000, 102_002),
    ];
    let expected: [(&str, &[_]); 4] = [
        ("bus\\[3\\]", &[(3500, 1500), (11_700, 20_500), (-9500, 300)]),
        ("out[0]", &[(-6500, 1500), (2025, 1945), (692, 735), (7, 8)]),
        ("shapes", &shapes),
        ("fight", &[(3500, 1500), (-6500, 1500), (500, 300)]),
    ];
    let outcome = sample();
    assert_eq!(outcome.nets, expected.map(|(name, pins)| (name.to_owned(), pins.to_vec())));
    assert_eq!(
        outcome.left_out.to_string(),
        "3 supply, 1 special, 2 with fewer than two pins, 2 with an unplaced pin, \
         1 with no driver"
    );
    assert_eq!(outcome.left_out.total(), 9);
    assert_eq!(outcome.warnings, [""; 0]);
}

#[test]
fn a_star_stands_for_every_component_with_that_pin() {
    let top = TOP.replace("+ UNPLACED", "+ PLACED ( 0 50000 ) N");
    let pins = vec![(5000, -51), (500, 300), (11_700, 20_500), (-9500, 300), (500, 50_300)];
    assert_eq!(read(&[TECH, CELLS], top).unwrap().nets[0], ("in".into(), pins));
}

#[test]
fn lef_files_come_in_any_order_or_joined() {
    assert_eq!(read(&[CELLS, TECH], TOP).unwrap(), sample());
    assert_eq!(read(&[[TECH, "\u{feff}", CELLS, CELLS].concat()], TOP).unwrap(), sample());
}

#[test]
fn sections_come_in_any_order() {
    for name in ["UNITS", "VIAS", "COMPONENTS", "PINS", "SPECIALNETS", "NETS"] {
        let start = TOP.find(&format!("\n{name} ")).unwrap();
        let last = if name == "UNITS" { ";".into() } else { format!("END {name}") };
        let section = &TOP[start..start + TOP[start..].find(&last).unwrap() + last.len()];
        for before in ["\nDIEAREA", "\nEND DESIGN"] {
            let moved = TOP.replace(section, "").replace(before, &[section, before].concat());
            assert_eq!(read(&[TECH, CELLS], moved).unwrap(), sample(), "{name} before {before}");
        }
    }
}

#[test]
fn pins_keep_their_names_cells_and_directions() {
    let top = TOP.replace("DIVIDERCHAR \"/\"", "DIVIDERCHAR \"|\"").replace("\"[]\"", "\"<>\"");
    let mut design = open(&[TECH, CELLS], top.as_bytes()).unwrap();
    assert_eq!(
        (design.name(), design.divider(), design.bus_bits()),
        (Some("top"), '|', ['<', '>'])
    );
    let [bus, out] = [(); 2].map(|()| design.next().unwrap().unwrap());
    let pins: Vec<_> = out.pins().map(|p| (p.instance, p.cell, p.name, p.direction)).collect();
    assert_eq!(pins[0], (Some("END"), Some("BUF"), "Y", Direction::Output));
    assert_eq!(pins[1], (None, None, "out[0]", Direction::Output));

    let mut record = design.record(&bus).unwrap();
    assert!(record.pin_names.iter().eq(["u1|Y", "core\\/u\\[2\\]|A", "END|A"]));
    assert!(record.electrify().unwrap());
    assert_eq!(record.net.electrical(), Electrical::new(0.002535, 1.6e-19, 25.35).ok());
    assert_eq!(record.net.loads(), [0.0, 1e-15, 1e-15]);
    let nameless = design.nameless_record(out).unwrap();
    assert_eq!((record.id, nameless.id, nameless.pin_names.len()), (0, 1, 0));

    let port = "PINS 1 ; - m/p + NET n + PLACED ( 0 0 ) N ; END PINS END DESIGN";
    let top = def(PAIR, NET).replace("END DESIGN", port);
    let mut design = open(&[CELLS], top.as_bytes()).unwrap();
    let signal = design.next().unwrap().unwrap();
    assert!(design.record(&signal).unwrap().pin_names.iter().eq(["a/Y", "b/A", "m\\/p"]));
}

#[test]
fn what_is_doubtful_is_told() {
    let other = CELLS.replace("SIZE 4 BY 2", "SIZE 5 BY 2");
    let outcome = read(&[CELLS, &other], TOP.replace("NETS 12", "NETS 2000000000")).unwrap();
    assert_eq!(outcome.nets[0], sample().nets[0]);
    let expected = [
        "NETS announces 2000000000 items but has 12",
        "layer `M1` has no WIDTH, and its paths count as lines",
        "macro `BUF` has definitions that differ, and the first is used",
        "via `DRAWN` is not defined, and counts as a point",
        "via `RULED` is not defined, and counts as a point",
        "via `WIDE` is not defined, and counts as a point",
    ];
    assert_eq!(outcome.warnings, expected);
}

proptest! {
    #![proptest_config(config())]

    /// The oracle turns the outline and the pin a quarter at a time, then moves the outline home.
    #[test]
    fn pins_follow_origin_orientation_and_units(
        [x0, y0, x1, y1, origin_x, origin_y] in prop::array::uniform6(-9999..9999_i64),
        [width, height] in prop::array::uniform2(1..9999_i64),
        [x, y] in prop::array::uniform2(-99_999..99_999_i64),
        (turns, flipped) in (0..4_usize, any::<bool>()),
        dbu in prop::sample::select(&[100_i64, 1000, 2000, 16_000][..]),
    ) {
        const GRID: i64 = 4000;
        let [a, b, c, d, e, f, w, h] =
            [x0, y0, x1, y1, origin_x, origin_y, width, height].map(|v| v as f64 / GRID as f64);
        let lef = format!(
            "MACRO M ORIGIN {e} {f} ; SIZE {w} BY {h} ; PIN A PORT LAYER M1 ; RECT {a} {b} {c} {d} ; END END A END M"
        );
        let orientation = ["", "F"][usize::from(flipped)].to_owned() + ["N", "W", "S", "E"][turns];
        let cells = format!("- a BUF + PLACED ( 0 0 ) N ; - m M + PLACED ( {x} {y} ) {orientation} ;");
        let design = def(&cells, "- n ( a Y ) ( m A ) ;").replace("MICRONS 1000", &format!("MICRONS {dbu}"));

        let doubled = [(2 * width, 2 * height), (x0 + x1 + 2 * origin_x, y0 + y1 + 2 * origin_y)];
        let [corner, pin] = doubled.map(|point| {
            let (x, y) = (0..turns).fold(point, |(x, y), _| (-y, x));
            (if flipped { -x } else { x }, y)
        });
        let units = |pin: i64, corner: i64| ((pin - corner.min(0)) * dbu).div_euclid(2 * GRID);
        let expected = ((x + units(pin.0, corner.0)) as i32, (y + units(pin.1, corner.1)) as i32);
        prop_assert_eq!(read(&[CELLS, &lef], design).unwrap().nets[0].1[1], expected);
    }
}
