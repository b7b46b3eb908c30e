//! Net files: every way to save one, and every way to spoil one.

mod common;

use std::io::Read;

use common::{Trickle, assert_refused, gzip, savings};
use iccad15_io::{MAX_LINE_BYTES, NetReader, NetRecord, NetWriter, ReadError};
use rsmt_geom::Net;

const NETS: &str = "# é
PARAMETERS
dbu_per_micron : 1000
unit_resistance : 0.5 Ohm/dbu
unit_capacitance : 2e-19 Farad/dbu
driver_resistance : 25 Ohm
NETS

Net 4 b/é[0] 2 -cap
0 120 -7 0
1 0 2147483647 1.5e-15

Net 4 #2 1
0 -2147483648 5
";

fn read(input: impl Read + Send) -> Result<Vec<NetRecord>, ReadError> {
    NetReader::new("file", input)?.collect()
}

fn expected() -> Vec<NetRecord> {
    let mut first = NetRecord::new(4, "b/é[0]", Net::new([(120, -7), (0, i32::MAX)]).unwrap());
    first.capacitances = vec![0.0, 1.5e-15];
    first.parameters.dbu_per_micron = Some(1000.0);
    first.parameters.unit_resistance = Some(0.5);
    first.parameters.unit_capacitance = Some(2e-19);
    first.parameters.driver_resistance = Some(25.0);
    let mut second = NetRecord::new(4, "#2", Net::new([(i32::MIN, 5)]).unwrap());
    second.parameters = first.parameters;
    vec![first, second]
}

#[test]
fn every_way_of_saving_reads_alike() {
    for (how, bytes) in savings(NETS) {
        assert_eq!(read(&bytes[..]).unwrap(), expected(), "{how}");
        assert_eq!(read(Trickle(&bytes)).unwrap(), expected(), "{how}, byte by byte");
    }
}

#[test]
fn every_way_of_typing_reads_alike() {
    let numbers = ["120.0", "1.2e2", "+120", "0120", "120.", "1.2E+02", "12000e-2", "120,00"];
    let others = [
        (" ", "\t"),
        (" ", "\u{a0} "),
        ("\n\n", "\n"),
        ("\n", " # remark\n"),
        ("\n", "\n// remark\n"),
        ("Net", "NET"),
        ("NETS", "nets:"),
        ("NETS", "layer : m2"),
        ("PARAMETERS", "Parameters"),
        ("PARAMETERS", "PARAMETERS\ndriver_resistance : 25.0"),
        ("-cap", "-CAP"),
        (" : ", "="),
        (" : ", " "),
        ("unit_resistance", "Unit Resistance"),
        ("0.5 Ohm/dbu", "0,5 ohm / dbu"),
        ("-7", "−7"),
        ("Net 4 #2 1", "Net 4.0 #2 1e0"),
    ];
    for (from, to) in numbers.map(|number| ("120", number)).into_iter().chain(others) {
        assert_eq!(read(NETS.replace(from, to).as_bytes()).unwrap(), expected(), "{to:?}");
    }
}

#[test]
fn joined_files_keep_their_own_parameters() {
    let second = format!("\u{feff}{}", NETS.replace("25 Ohm", "30 Ohm"));
    let nets = read(&[gzip(NETS.as_bytes()), gzip(second.as_bytes())].concat()[..]).unwrap();
    let ohms: Vec<_> = nets.iter().filter_map(|net| net.parameters.driver_resistance).collect();
    assert_eq!(ohms, [25.0, 25.0, 30.0, 30.0]);
}

#[test]
fn faults_are_refused_with_line_and_cause() {
    let cases = [
        ("120", "120.5", 10, "fractional"),
        ("120", "1.00000000000000000001", 10, "fractional"),
        ("120", "1e-2000000000", 10, "fractional"),
        ("120", "1,200", 10, "ambiguous"),
        ("120", "12O", 10, "not a number"),
        ("120", "nan", 10, "not a number"),
        ("120", "1e2000000000", 10, "beyond 32 bits"),
        ("120", "18446744073709551736", 10, "beyond 32 bits"),
        ("2147483647", "2147483648", 11, "beyond 32 bits"),
        ("2 -cap", "3 -cap", 13, "on line 9 declares 3 pins, but the next net begins after 2"),
        ("2 -cap", "1 -cap", 11, "declares 1 pins, but more follow"),
        ("2 -cap", "100000000000 -cap", 9, "at most 1000000 pins"),
        ("2 -cap", "0 -cap", 9, "at least one pin"),
        ("2 -cap", "2 -cup", 9, "unexpected `-cup`"),
        ("2 -cap", "2", 10, "need `-cap`"),
        ("#2 1", "#2 2", 14, "cut short"),
        ("#2 1", "a\x1b[0m 1", 13, "control character"),
        (" 1.5e-15", "", 11, "capacitance"),
        ("1.5e-15", "-1e-15", 11, "negative"),
        ("1.5e-15", "inf", 11, "up to"),
        ("1 0 ", "2 0 ", 11, "expected the index 1, found 2"),
        ("25 Ohm", "25 kOhm", 6, "must be in Ohm"),
        ("1000", "1 000", 3, "more than one number"),
        ("NETS", "driver_resistance : 26", 7, "two different values"),
        ("PARAMETERS", "VERSION 5.8 ;", 2, "DEF"),
        ("Net 4 #2", "Tree 4 #2", 13, "tree file"),
    ];
    for (from, to, line, cause) in cases {
        for (how, bytes) in savings(&NETS.replace(from, to)) {
            if how != "extra blank lines" {
                assert_refused(read(Trickle(&bytes)), line, cause);
            }
        }
    }
}

#[test]
fn a_file_without_nets_is_refused() {
    assert_refused(read(&b""[..]), 1, "no nets");
    assert_refused(read(&b"# nothing\nPARAMETERS\nNETS\n"[..]), 3, "no nets");
    assert_refused(read(&b"\x7fELF\x02\0\0"[..]), 1, "not a text file");
    assert_refused(read(&b"PK\x03\x04"[..]), 1, "zip");
}

#[test]
fn packed_or_wide_text_that_is_cut_short_is_refused() {
    let packed = gzip(NETS.as_bytes());
    for length in 2..packed.len() {
        let error = read(&packed[..length]).unwrap_err();
        assert!(error.cause().contains("cut short"), "{length}: {error}");
    }
    assert_refused(read(&b"\xff\xfe#\0\n\0N"[..]), 2, "cut short");
    assert_refused(read(&b"\xff\xfe#\0\n\0\0\xdc"[..]), 2, "UTF-16");
}

#[test]
fn endless_input_is_refused() {
    assert_refused(read(std::io::repeat(0)), 1, "not a text file");
    assert_refused(read(b"\n\n".chain(std::io::repeat(b'x'))), 3, "at most 1048576 bytes");
    let with_comment = |length| format!("{}\n{NETS}", "#".repeat(length));
    assert_eq!(read(with_comment(MAX_LINE_BYTES).as_bytes()).unwrap(), expected());
    assert_refused(read(with_comment(MAX_LINE_BYTES + 1).as_bytes()), 1, "at most");
}

#[test]
fn openroad_nets_get_their_driver_first() {
    let text = "Net clk 2\na/CK 1 1\nnet 2 2\nbuf/Z 3 3\nb/CK 4 4\n\nNet 17 0\nin 5 6\n";
    let mut expected = [
        NetRecord::new(0, "clk", Net::new([(3, 3), (1, 1), (2, 2), (4, 4)]).unwrap()),
        NetRecord::new(1, "17", Net::new([(5, 6)]).unwrap()),
    ];
    expected[0].pin_names = ["buf/Z", "a/CK", "net", "b/CK"].into_iter().collect();
    expected[1].pin_names.push("in");
    for (how, bytes) in savings(text) {
        assert_eq!(read(&bytes[..]).unwrap(), expected, "{how}");
    }
    assert_refused(read(text.replace("clk 2", "clk 4").as_bytes()), 1, "none of the 4 pins");
    assert_refused(read(text.replace("in 5 6", "").as_bytes()), 7, "none of the 0 pins");
    assert_refused(read(text.replace("5 6", "5").as_bytes()), 8, "y coordinate is missing");
}

#[test]
fn slacks_and_names_are_read_and_written_back() {
    let text = "Net 0 n 3 -cap -slack -names\n0 0 0 0 -12.5 u\\[1\\]/Y\n1 5 5 1e-15 inf -\n2 7 7 1e-15 3 #2\n\n";
    let record = &read(text.as_bytes()).unwrap()[0];
    assert_eq!(record.slacks, [-12.5, f64::INFINITY, 3.0]);
    assert!(record.pin_names.iter().eq(["u\\[1\\]/Y", "", "#2"]));
    let write = |mut writer: NetWriter<Vec<u8>>| {
        writer.write(record).unwrap();
        String::from_utf8(writer.finish().unwrap()).unwrap()
    };
    assert_eq!(write(NetWriter::new(Vec::new()).with_pin_names()), text);
    let nameless = "Net 0 n 3 -cap -slack\n0 0 0 0 -12.5\n1 5 5 1e-15 inf\n2 7 7 1e-15 3\n\n";
    assert_eq!(write(NetWriter::new(Vec::new())), nameless);
    assert_refused(read(nameless.replace(" inf", "").as_bytes()), 3, "the slack");
    assert_refused(read(text.replace(" #2", "").as_bytes()), 4, "the name is missing");
}

#[test]
fn idle_lines_are_counted_across_blocks() {
    for ending in ["\n", "\r\n", "\r"] {
        let idle = ["", " \t", "#", " // é", ""].join(ending).repeat(30_000);
        assert_refused(read(format!("{idle}Net 0 a 0").as_bytes()), 120_001, "at least one pin");
    }
}
