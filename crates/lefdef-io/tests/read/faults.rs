use std::io::{self, Read};

use lefdef_io::{Design, ErrorKind, Library};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{CELLS, NET, PAIR, TECH, TOP, config, def, read};

#[track_caller]
fn refuses(lef: &str, def: &str, message: &str) {
    assert_eq!(read(&[lef], def).unwrap_err().to_string(), message);
}

#[test]
fn a_faulty_def_is_refused_with_line_and_cause() {
    #[rustfmt::skip]
    let cases = [
        ("b BUF", "b NAND", "def:2: macro `NAND` of component `b` is in none of the LEF files"),
        ("b BUF", "a BUF", "def:2: component `a` is defined twice"),
        ("b A", "b Q", "def:4: net `n`: macro `BUF` of component `b` has no pin `Q`"),
        ("b A", "c A", "def:4: net `n`: component `c` is not in COMPONENTS"),
        ("b A", "PIN p", "def:4: net `n`: pin `p` is not in PINS"),
        ("b A", "* Q", "def:4: net `n`: no component has a pin `Q`"),
        ("b A", "b", "def:4: expected a name, found `)`"),
        ("( b A )", "b A", "def:4: expected `(`, `+` or `;`, found `b`"),
        ("9 9", "9,0 9", "def:2: expected a number, found `9,0`"),
        ("9 9", "nan 9", "def:2: expected a number, found `nan`"),
        ("9 9", "9 2147483648", "def:2: `2147483648` is beyond 32 bits"),
        ("9 9", "9 2147483647", "def:4: net `n` has a pin beyond 32 bits"),
        ("9 ) N", "9 ) R0", "def:2: expected an orientation (N, S, E, W, FN, FS, FE or FW), found `R0`"),
        ("0 ) N ;", "0 ) N", "def:2: expected `;` before the next item, found `-`"),
        ("MICRONS 1000", "MICRONS 0.5", "def:1: expected a whole number, found `0.5`"),
        ("MICRONS 1000", "MICRONS 0", "def:1: expected a number above 0, found `0`"),
        ("UNITS DISTANCE MICRONS 1000 ;", "", "def: the DEF has no `UNITS DISTANCE MICRONS` statement"),
        ("END NETS END DESIGN", "", "def:4: the file is cut short: it ends before `END NETS`"),
        ("9 9 ) N ;", "9 9 ) N", "def:3: the last item of this section lacks its `;`"),
        ("END DESIGN", "END DESIGN DESIGN e ;", "def:5: a second design follows END DESIGN"),
        ("- n", "\0", "def:4: this is not text: it has a NUL byte"),
        ("a Y", "a A", "def: the design has no signal net to route (left out: 1 with no driver)"),
        ("+ PLACED", "+ UNPLACED", "def: the design is not placed: none of its 2 components has a position"),
        ("+ PLACED ( 9 9 ) N", "", "def: the design is not placed: 1 of its 1 nets have an unplaced pin"),
    ];
    for (from, to, message) in cases {
        refuses(CELLS, &def(PAIR, NET).replace(from, to), message);
    }
}

#[test]
fn a_faulty_lef_is_refused_with_line_and_cause() {
    #[rustfmt::skip]
    let cases = [
        ("0.4 0.2 0.6 0.4", "0.4 0.2 0.6", "lef:13: expected a number, found `;`"),
        ("0.4 0.2 0.6 0.4", "0,4 0,2 0,6 0,4", "lef:13: expected a number, found `0,4`"),
        ("0.4 0.2 0.6 0.4", "0 0 1 1e99", "lef:13: `1e99` is beyond 10000000 microns"),
        ("LAYER M1 ; RECT 0.4", "LAYER M1 RECT 0.4", "lef:13: expected `;`, found `RECT`"),
        ("RECT 0.4", "RETC 0.4", "lef:13: expected a shape or the END of the port, found `RETC`"),
        ("BUF 7 7 ;", "BUF 7 7", "lef:7: expected `;`, found `SIZE`"),
        ("END A", "END B", "lef:14: expected `A` after END, found `B`"),
        ("END A", "", "lef:15: expected `END A`, found `PIN`"),
        ("\nEND BUF", "\n", "lef:27: expected `END BUF`, found `MACRO`"),
        ("END RAM", "", "lef:42: the file is cut short: it ends before `END RAM`"),
        ("BUF\" ;", "BUF ;", "lef:23: the file is cut short: it ends before the `\"` that closes this line's string"),
    ];
    for (from, to, message) in cases {
        refuses(&CELLS.replace(from, to), &def(PAIR, NET), message);
    }
}

#[test]
fn the_wrong_file_is_named_as_such() {
    refuses(TOP, TOP, "lef:5: this is a DEF file, not a LEF file");
    refuses(CELLS, CELLS, "def:4: this is a LEF file, not a DEF file");
    refuses(CELLS, TECH, "def:6: this is a LEF file, not a DEF file");
    refuses("# nothing\n", TOP, "lef:1: the file has no LEF statement");
    refuses(CELLS, "", "def:1: the file has no DEF statement");
    refuses(
        CELLS,
        "Net 0 n 2",
        "def:1: expected the start of a DEF file, such as VERSION or DESIGN, found `Net`",
    );
    let absent = Library::new().read_file("no/such.lef").unwrap_err();
    assert!(absent.to_string().starts_with("no/such.lef: cannot read the file: "));
}

#[test]
fn a_floorplan_and_a_pile_are_not_placed() {
    let floorplan = PAIR.replace("PLACED", "FIXED") + "- c BUF ;";
    let nets = [NET, "- p ( b Y ) ( c A ) ; - q ( c Y ) ( a A ) ;"].concat();
    refuses(
        CELLS,
        &def(&floorplan, &nets),
        "def: the design is not placed: 2 of its 3 nets have an unplaced pin",
    );
    let pile: String =
        ('a'..='z').map(|name| format!("- {name} BUF + PLACED ( 0 0 ) N ;")).collect();
    refuses(
        CELLS,
        &def(&pile, NET),
        "def: the design is not placed: all its 26 movable components lie at (0, 0)",
    );
}

#[test]
fn limits_stop_the_reading() {
    let endless = b"DESIGN ".chain(io::repeat(b'x'));
    let error = Design::read(endless, "def", Library::new()).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Limit(_)), "{error}");

    let cells: String = (0..1001).map(|i| format!("- u{i} BUF + PLACED ( {i} 0 ) N ;")).collect();
    let net = format!("- n {} ;", "( * A ) ".repeat(2000));
    refuses(CELLS, &def(&cells, &net), "def:4: net `n` has more than 1000000 pins");
}

#[test]
fn a_def_that_is_cut_anywhere_is_refused() {
    for length in 0..TOP.trim_end().len() {
        assert!(read(&[TECH, CELLS], &TOP[..length]).is_err(), "cut at {length}");
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn shuffled_words_give_whole_nets_or_a_one_line_error(
        file in 0..3_usize,
        edits in prop::collection::vec((any::<Index>(), any::<Index>()), 1..4),
    ) {
        let mut files = [TECH, CELLS, TOP].map(str::to_owned);
        let mut words: Vec<&str> = files[file].split(' ').collect();
        let pool = [&words[..], &["", "\"", "\\", "-2147483648", "2147483647", "9999999"].repeat(20)].concat();
        for (place, word) in edits {
            *place.get_mut(&mut words) = *word.get(&pool);
        }
        files[file] = words.join(" ");
        match read(&files[..2], &files[2]) {
            Ok(outcome) => prop_assert!(outcome.nets.iter().all(|(_, pins)| pins.len() >= 2)),
            Err(error) => prop_assert_eq!(error.to_string().lines().count(), 1),
        }
    }
}
