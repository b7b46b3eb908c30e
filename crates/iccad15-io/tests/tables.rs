//! Pin lists and obstacle files, as people and spreadsheets save them.

mod common;

use common::{Trickle, assert_refused, savings};
use iccad15_io::{NetRecord, ReadError, read_obstacles, read_pin_list, write_obstacles};
use rsmt_geom::{Net, Rect};

const PINS: &str = "net,pin,x,y,driver,cap
é,a/D,1250.5,-0.0005,,1.5e-15
=b,in,0.25,2,1,0
é,u/Y,3,4,yes,
=b,c/A,7,8,no,2e-15
";

fn pins(text: &str, scale: Option<f64>) -> Result<Vec<NetRecord>, ReadError> {
    read_pin_list("file", text.as_bytes(), scale)
}

#[test]
fn every_form_of_a_pin_list_gives_the_same_nets() {
    let record = |id, name, pins: [(i32, i32); 2], names: [&str; 2], load| {
        let mut record = NetRecord::new(id, name, Net::new(pins).unwrap());
        (record.pin_names, record.capacitances) = (names.into_iter().collect(), vec![0.0, load]);
        record
    };
    let expected = [
        record(0, "é", [(3000, 4000), (1_250_500, -1)], ["u/Y", "a/D"], 1.5e-15),
        record(1, "=b", [(250, 2000), (7000, 8000)], ["in", "c/A"], 2e-15),
    ];
    let european = PINS.replace(',', ";").replace('.', ",");
    let reversed = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",") + ",note\n";
    let forms = [
        PINS.into(),
        european.replace("1250", "1.250").replace("yes", "WAHR").replace("no;", "FALSCH;"),
        european.replace("1250", "1\u{a0}250").replace(';', "\t"),
        PINS.replace("1250.5", "\"1,250.50\""),
        PINS.replace(",1,", ",1.0,").replace("yes", "True").replace("=b", "'=b"),
        PINS.replace("net,pin,x,y,driver,cap", "Net Name,PIN,X (µm),Y,Driver,Cap [F]"),
        PINS.replace("cap", "cap_fF").replace("e-15", ""),
        PINS.lines().map(reversed).collect(),
        format!("Pins; final, \"v2\n,,,\n{}", PINS.replace('\n', "\n,,,,,\n")),
        european,
    ];
    for form in forms {
        for (how, bytes) in savings(&form) {
            let nets = read_pin_list("file", Trickle(&bytes), Some(1000.0));
            assert_eq!(nets.unwrap(), expected, "{how}: {form}");
        }
    }
}

#[test]
fn the_first_row_drives_unless_a_column_says_otherwise() {
    let nets = pins(",y,net,x\n0,2,a,1\n1,4.0,a,3e0\n", None).unwrap();
    assert_eq!(nets, [NetRecord::new(0, "a", Net::new([(1, 2), (3, 4)]).unwrap())]);
}

#[test]
fn the_rest_of_a_table_tells_a_decimal_mark_from_a_thousands_separator() {
    let x = |rows: &str, scale| {
        let header = if rows.contains(';') { "net;x;y\n" } else { "net\tx\ty\n" };
        pins(&[header, rows].concat(), scale).map(|nets| nets[0].net.driver().x)
    };
    for rows in ["a;1,250;0", "a;1.250;0.5", "a;1.250;7.000", "a\t1.250\t0", "a\t1,250\t0,5"] {
        assert_eq!(x(rows, Some(1000.0)).unwrap(), 1250, "{rows}");
    }
    let doubtful =
        ["a;1.250;0", "a;1,250;0.5", "a\t1,250\t0", "a\t1.250\t0,5", "a;1,250;1,000,000"];
    for rows in doubtful {
        assert_refused(x(rows, Some(1000.0)), 2, "ambiguous");
    }
    assert_refused(x("a;1.250;7.000", Some(2.0)), 2, "ambiguous");
    assert_refused(x("a;1,000;0", None), 2, "ambiguous");
}

#[test]
fn a_faulty_pin_list_is_refused_with_line_and_cause() {
    let cases = [
        ("1250.5", "", 2, "no x"),
        ("1250.5", "12.50.5", 2, "not a number"),
        ("1250.5", "2147483.648", 2, "beyond 32 bits"),
        ("=b,in", ",in", 3, "no net"),
        ("=b,in", "a b,in", 3, "one word"),
        ("=b,in", "#REF!,in", 3, "no net"),
        ("c/A", "c\0", 5, "control character"),
        ("yes", "", 2, "net `é` has no driver"),
        (",no", ",1", 5, "has a driver already, on line 3"),
        (",no", ",2", 5, "driver must be"),
        ("2e-15", "-1", 5, "negative"),
        ("cap", "cap (nH)", 1, "F, pF or fF"),
        ("pin", "X", 1, "twice"),
        (",y,", ",z,", 1, "no header"),
    ];
    for (from, to, line, cause) in cases {
        assert_refused(pins(&PINS.replace(from, to), Some(1000.0)), line, cause);
    }
    assert_refused(pins(PINS, None), 2, "`1250.5` is fractional: give a scale (--scale N)");
    assert_refused(pins("net,x,y\n", None), 1, "no nets");
    assert!(pins(PINS, Some(0.0)).unwrap_err().cause().contains("the scale"));
}

const RECTS: &str = "0 -5 30 40\n-2147483648 7 2147483647 7\n";

#[test]
fn every_form_of_an_obstacle_file_gives_the_same_rectangles() {
    let expected = [Rect::new((0, -5), (30, 40)), Rect::new((i32::MIN, 7), (i32::MAX, 7))];
    let mut written = Vec::new();
    write_obstacles(&mut written, &expected).unwrap();
    assert_eq!(written, RECTS.as_bytes());
    let forms = [
        RECTS.replace('\n', " # é\n// more\n"),
        RECTS.replace("30 40", "3e1\t40,0"),
        RECTS.replace(' ', ", "),
        RECTS.replace(' ', ";").replace('\n', ";\n;;;;\n"),
        format!("Macros of the core\nXLO YLO XHI YHI\n{RECTS}"),
        format!(
            "name\txlo\tylo\txhi\tyhi\nram 1\t{}",
            RECTS.replace(' ', "\t").replacen('\n', "\n\t", 1)
        ),
        "name,xmin,xmax,ymin,ymax\nram 1,0,30,-5,40\n,-2147483648,2147483647,7,7\n".into(),
    ];
    for form in forms {
        for (how, bytes) in savings(&form) {
            assert_eq!(read_obstacles("file", Trickle(&bytes)).unwrap(), expected, "{how}: {form}");
        }
    }
    assert_eq!(read_obstacles("file", &b""[..]).unwrap(), []);
}

#[test]
fn a_faulty_obstacle_is_refused_with_line_and_cause() {
    let cases = [
        (" 40", "", 1, "yhi is missing"),
        ("40", "40 50", 1, "unexpected `50`"),
        ("40", "40.5", 1, "fractional"),
        ("40", "4,000", 1, "ambiguous"),
        ("30", "-30", 1, "xlo 0 is above xhi -30"),
        ("647", "648", 2, "beyond 32 bits"),
        ("0 -5", "O -5", 1, "not a number"),
        ("0 -5", "#\n#DIV/0! -5", 2, "`#DIV/0!` is not a number"),
        ("0 -5 30 40", "xlo,ylo,xhi,yhi\n0,-5,\"3,000\",40", 2, "ambiguous"),
        ("0 -5 30 40", "xlo,ylo,xhi,yhi\n0,-5,3,000,40", 2, "unexpected `40`"),
        ("0 -5 30 40", "id xlo ylo xhi yhi layer\n0 0 1 2 3", 2, "5 of the header's 6"),
    ];
    for (from, to, line, cause) in cases {
        assert_refused(read_obstacles("file", RECTS.replace(from, to).as_bytes()), line, cause);
    }
}
