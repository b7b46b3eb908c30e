use iccad15_io::NetRecord;
use rsmt_geom::{Net, Point};
use timing_io::Spef;

fn record(name: &str, pins: &[&str]) -> NetRecord {
    let net = Net::new([(0, 0), (1000, 2000), (1000, 2000)][..pins.len()].to_vec()).unwrap();
    let mut record = NetRecord::new(0, name, net).with_typical_values(1000);
    record.pin_names = pins.iter().collect();
    record
}

/// The net with a Steiner point after its driver, and then a chain.
fn written(spef: &Spef, record: &NetRecord) -> Result<String, String> {
    let pins = record.net.pins();
    let nodes = pins.iter().copied().zip([None, Some(pins.len()), Some(1)]);
    let mut text = Vec::new();
    let result = spef.write_net(&mut text, record, nodes.chain([(Point::new(1000, 0), Some(0))]));
    assert!(result.is_ok() || text.is_empty());
    result.map(|()| String::from_utf8(text).unwrap()).map_err(|error| error.to_string())
}

fn usual() -> Spef {
    Spef::new("top", '/', ['[', ']'])
}

#[test]
fn each_edge_is_a_pi_segment() {
    let expected = "\n*D_NET n 0.48\n*CONN\n*P in I\n*I u:A I\n*P out O\n\
                    *CAP\n1 in 0.08\n2 u:A 0.16\n3 out 0\n4 n:3 0.24\n\
                    *RES\n1 n:3 u:A 5.07\n2 u:A out 0.001\n3 in n:3 2.535\n*END\n";
    assert_eq!(written(&usual(), &record("n", &["in", "u/A", "out"])).unwrap(), expected);
}

#[test]
fn names_are_spelt_as_spef_wants() {
    let (own, flat) = (Spef::new("top", '|', ['<', '>']), usual().flat(true));
    for (spef, name, net, instance) in [
        (&usual(), "a[3]", "a[3]", r"a\[3\]"),
        (&usual(), r"a\[3\]", r"a\[3\]", r"a\[3\]"),
        (&usual(), r"a\[3]", r"a\[3\]", r"a\[3\]"),
        (&usual(), r"m\[5\][50]", r"m\[5\][50]", r"m\[5\]\[50\]"),
        (&usual(), "g[1].n", r"g\[1\]\.n", r"g\[1\]\.n"),
        (&usual(), r"u/v\/w", r"u/v\/w", r"u/v\/w"),
        (&usual(), r#"*1$:"\\x"#, r#"\*1\$\:\"\\x"#, r#"\*1\$\:\"\\x"#),
        (&usual(), "a//b/*", r"a/\/b/\*", r"a/\/b/\*"),
        (&flat, "u/v[0]", r"u\/v[0]", r"u\/v\[0\]"),
        (&own, "u|a/b<2>", r"u/a\/b[2]", r"u/a\/b\[2\]"),
        (&own, r"a\|b[2]", r"a\|b\[2\]", r"a\|b\[2\]"),
        (&own, r"a\<2\>", r"a\<2\>", r"a\<2\>"),
    ] {
        let pin = name.to_owned() + if std::ptr::eq(spef, &own) { "|Q<1>" } else { "/Q[1]" };
        let text = written(spef, &record(name, &[&pin, "out"])).unwrap();
        let expected = format!("\n*D_NET {net} 0.48\n*CONN\n*I {instance}:Q[1] O\n");
        assert!(text.starts_with(&expected), "{name}: {text}");
    }
    let port = written(&usual(), &record("n", &[r"a\/b", "out"])).unwrap();
    assert!(port.contains("*P a\\/b I\n"), "{port}");
}

#[test]
fn a_net_needs_names_and_a_wire() {
    let cause = |record| {
        written(&usual(), &record).unwrap_err().replace("net `n` cannot be written as SPEF: ", "")
    };
    assert_eq!(cause(record("n", &["u/Y", ""])), "pin 1 has no name, as it has in a DEF");
    assert_eq!(cause(record("n", &["u/Y", "a b"])), "the name `a b` is not one word");
    let mut bare = record("n", &["u/Y", "out"]);
    bare.parameters.unit_resistance = None;
    assert_eq!(cause(bare), "it has no unit resistance or no unit capacitance");
    assert_eq!(written(&usual(), &record("n", &["u/Y"])).unwrap(), "");
}

#[test]
fn the_name_of_the_design_stays_in_its_quotation() {
    assert!(Spef::new("a\"\n*X\\", '/', ['[', ']']).header().contains("*DESIGN \"a*X\"\n"));
}
