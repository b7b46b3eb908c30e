//! What real files do that the grammar allows or that other tools accept.

use crate::{CELLS, NET, PAIR, TECH, def, read};

const PINS: [(i32, i32); 2] = [(3500, 1500), (509, 309)];

/// The pins of the only net, which must come without a warning.
#[track_caller]
fn only_net(lefs: &[&str], def: &str) -> Vec<(i32, i32)> {
    let mut outcome = read(lefs, def).unwrap_or_else(|error| panic!("{error} in {def} {lefs:?}"));
    assert_eq!((outcome.nets.len(), outcome.warnings), (1, Vec::new()), "{def} {lefs:?}");
    outcome.nets.remove(0).1
}

fn with_sections(nets: &str, sections: &str) -> String {
    def(PAIR, nets).replace("END DESIGN", &format!("{sections} END DESIGN"))
}

#[test]
fn a_def_may_have_anything_that_moves_no_pin() {
    let note = "BEGINEXT \"ENDEXT\" 5\" # + PLACED ( 7 7 ) S ; - c BUF ; END NETS\n( b Y ) ENDEXT";
    let cases = [
        ("9 ) N", format!("9 ) N + {note}")),
        ("( b A )", format!("( b A + {note} + SYNTHESIZED ) +{note}")),
        ("END NETS", format!("{note} END NETS GROUPS 1 ; - g a + {note} ; END GROUPS")),
        ("( 9 9 )", "( 8.5 9.49 )".into()),
        ("( 0 0 )", "( -0.4 1e-3 )".into()),
        ("NETS 1", "NETS 1.0".into()),
        ("NETS 1 ;", "NETS".into()),
        ("END NETS", "END NETS VIAS 1 ; - v + RECT M1 ( 0.5 1e20 ) ( x ) ; END VIAS".into()),
        ("END NETS", "END NETS PINS 1 ; - p + DIRECTION UP + PLACED ( 1 ) ; END PINS".into()),
        ("END NETS", "END NETS BLOCKAGES 2 ; - LAYER M1 RECT ( 1 ) ; - ? ; END BLOCKAGES".into()),
        ("END NETS", "END NETS SPECIALNETS 1 ; - g ( c* VSS ) ( ) ; END SPECIALNETS".into()),
        ("END NETS", "END NETS COMPONENTS 1 ; - fill BUF + PLACED ( ) ; END COMPONENTS".into()),
        ("d ;", "d ; SITE core 0 0 N DO 9 BY 1 STEP 2 0 ; VENDOR 0.5 ;".into()),
        ("DESIGN d", "&ALIAS &cell = BUF &ENDALIAS DESIGN d".into()),
        ("END DESIGN", "END DESIGN\nDESIGN was checked; it's \"fine\nNETS: 1\n\0\0".into()),
    ];
    for (from, to) in cases {
        assert_eq!(only_net(&[CELLS], &def(PAIR, NET).replace(from, &to)), PINS, "{to}");
    }
    let filled = read(&[CELLS], def(&format!("{PAIR} - f FILL + FIXED ( 1 1 ) N ;"), NET)).unwrap();
    assert_eq!(filled.warnings, ["macro `FILL` is in none of the LEF files"]);
}

#[test]
fn a_lef_may_have_anything_that_moves_no_pin() {
    let cases = [
        ("VERSION 5.8 ;", "&DEFINE &w = 2 * 0.2 ; &defines &who = \"me ;\" ;"),
        ("VERSION 5.8 ;", "NONDEFAULTRULE r LAYER M1 WIDTH 1 ; END\nEND\nSITE s SIZE 1 BY 1 ; END"),
        ("VERSION 5.8 ;", "VIA v LAYER M1 ; RECT 0 0 x ; END v LAYER M9 WIDTH ; END M8"),
        ("VERSION 5.8 ;", "MACRO A PIN A DIRECTION UP ; END A END B"),
        ("RECT 0 1.9 4 2.1 ;", "RECT 0 1.9 4 ; CIRCLE 1 ;"),
        ("SIZE 4 BY 2 ;", ""),
        ("  SITE core ;", "BEGINEXT \"x\" ORIGIN 5 5 ; END BUF ENDEXT"),
        ("END RAM", "END ROM"),
        ("END RAM", "END RAM END LIBRARY\nEND OF FILE, 2\" of \"text\nDESIGN RULES: none\n\0"),
    ];
    for (from, to) in cases {
        assert_eq!(only_net(&[&CELLS.replace(from, to)], &def(PAIR, NET)), PINS, "{to}");
    }
    let defined = format!("&DEFINE &x = 0.6 ;\n{}", CELLS.replace("0.2 0.6", "0.2 &x"));
    assert_eq!(only_net(&[&defined], &def(PAIR, NET)), PINS);

    let noted = read(&[format!("{CELLS}END LIBRARY\nMacro count: 2")], def(PAIR, NET)).unwrap();
    assert_eq!(noted.warnings, ["lef:45: text after END LIBRARY is no LEF, and is skipped"]);
    let mirrored = def(&PAIR.replace(") N", ") FS"), NET);
    let error = read(&[CELLS.replace("SIZE 4 BY 2 ;", "")], mirrored).unwrap_err();
    assert_eq!(error.to_string(), "def:4: macro `BUF` has no SIZE in its LEF file");
}

#[test]
fn definitions_of_a_macro_add_up_in_any_order() {
    let antenna = "MACRO RAM PIN D[0] ANTENNAGATEAREA 1 ; END D[0] END RAM";
    let design = def(&PAIR.replace("b BUF", "b RAM"), "- n ( a Y ) ( b D[0] ) ;");
    for lefs in [[antenna, CELLS], [CELLS, antenna]] {
        assert_eq!(only_net(&lefs, &design), [PINS[0], (1009, 2011)]);
    }
}

#[test]
fn a_net_is_all_that_bears_its_name() {
    let port = |name, direction, x| {
        format!("- {name} + NET n\\<0\\> + DIRECTION {direction} + PLACED ( {x} 0 ) N ;")
    };
    let ports =
        format!("PINS 2 ; {} {} END PINS", port("o", "OUTPUT", 1), port("i\\$", "INPUT", 2));
    let special = "SPECIALNETS 1 ; - n ( a Y ) + USE CLOCK ; END SPECIALNETS";
    let cases: [(_, _, &[_]); 5] = [
        ("- n ( b A ) ; - n ( a Y ) ( b A ) ;", "", &PINS),
        ("- n ( b A ) ;", "NETS 1 ; - \\n ( a Y ) ; END NETS", &PINS),
        ("- n ( b A ) ;", special, &PINS),
        ("", &ports, &[(2, 0), (1, 0)]),
        ("- n<0> ( b A ) ( PIN i$ ) ;", &ports, &[(2, 0), PINS[1], (1, 0)]),
    ];
    for (nets, sections, pins) in cases {
        assert_eq!(only_net(&[CELLS], &with_sections(nets, sections)), pins);
    }
    let names = read(&[CELLS], def(PAIR, "- n[0] ( a Y ) ( b A ) ; - n\\[0\\] ( b Y ) ( a A ) ;"));
    assert_eq!(names.unwrap().nets.len(), 2);
    let twice = read(&[CELLS], with_sections("- n<0> ; - m ( a Y ) ( PIN o ) ;", &ports)).unwrap();
    assert_eq!(
        twice.warnings,
        ["pin `o` names net `n\\<0\\>` but another lists it, and it is on both"]
    );
}

#[test]
fn case_counts_unless_a_file_says_otherwise() {
    let design = def(&PAIR.replace("b BUF", "B buf"), "- n ( A y ) ; - N ( b a ) ;");
    assert!(read(&[CELLS], &design).is_err());
    assert_eq!(only_net(&[CELLS], &format!("NAMESCASESENSITIVE OFF ; {design}")), PINS);
}

#[test]
fn the_first_of_the_strongest_pins_drives() {
    let port = "PINS 1 ; - p + DIRECTION INPUT + PLACED ( 1 2 ) N ; END PINS";
    let cases = [
        ("( a IO ) ( b Y )", (3509, 1509), 0),
        ("( a A ) ( b IO ) ( a IO )", (2009, 1009), 1),
        ("( a A ) ( b Y ) ( a Y )", (3509, 1509), 1),
        ("( a Y ) ( PIN p )", (1, 2), 1),
    ];
    for (pins, driver, chosen) in cases {
        let outcome = read(&[CELLS], with_sections(&format!("- n {pins} ;"), port)).unwrap();
        assert_eq!((outcome.nets[0].1[0], outcome.chosen_drivers), (driver, chosen), "{pins}");
        assert_eq!(outcome.nets[0].1.len(), pins.matches('(').count());
    }
}

#[test]
fn a_pin_never_lies_far_from_its_metal() {
    let cases = [
        ("RECT 0 0 2 2 ; END PORT RECT 4 0 6 2", (3, 1)),
        ("RECT 0 0 2 2 ; RECT 2 0 4 2 ; END PORT RECT 90 0 92 2", (2, 1)),
        ("RECT 0 0 2 2 ; RECT 80 0 92 2", (86, 1)),
        ("POLYGON 0 0 60 0 60 60 0 60", (30, 30)),
        ("POLYGON 0 0 60 0 60 2 2 2 2 40 0 40", (31, 2)),
        ("WIDTH 2 ; PATH 0 40 0 0 60 0", (30, 0)),
        ("RECT ITERATE 0 0 2 2 DO 4 BY 1 STEP 20 0", (21, 1)),
    ];
    for (shapes, (x, y)) in cases {
        let lef = format!("MACRO M PIN A PORT LAYER M1 ; {shapes} ; END END A END M");
        let design = def(&PAIR.replace("b BUF", "b M"), NET);
        assert_eq!(only_net(&[TECH, CELLS, &lef], &design)[1], (1000 * x + 9, 1000 * y + 9));
    }
    let port = |x| format!("+ PORT + LAYER M1 ( 0 0 ) ( 20 20 ) + FIXED ( {x} 0 ) N");
    let pins = format!("PINS 1 ; - p + NET n {} {} ; END PINS", port(90_000), port(0));
    assert_eq!(only_net(&[CELLS], &with_sections("- n ( a Y ) ;", &pins))[1], (90_010, 10));
}

#[test]
fn the_message_names_what_is_missing() {
    let undirected = CELLS.replace("DIRECTION OUTPUT TRISTATE ;", "");
    assert_eq!(
        read(&[undirected], def(PAIR, NET)).unwrap_err().to_string(),
        "lef:4: pins of macro `BUF` have no DIRECTION in this LEF file, so no driver can be told"
    );
    let no_nets = def(PAIR, "").replace("NETS 0 ;", "").replace("END NETS", "");
    assert_eq!(
        read(&[CELLS], no_nets).unwrap_err().to_string(),
        "def: the design has no signal net to route: the DEF has no NETS section, or an empty one"
    );
}
