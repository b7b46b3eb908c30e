//! Budget tables as spreadsheets save them.

mod common;

use common::{Trickle, assert_refused, savings};
use iccad15_io::{Budgets, NetRecord, ReadError};
use rsmt_geom::{Length, Net};

const TABLE: &str = "net,pin,eps,max_length\né,2,,1200\né,,0.15,\n=b,1,0,\n";

/// The sinks' budgets in the nets `é` and `=b`, with ε = 1 where the table is silent.
fn apply(table: &[u8]) -> Result<Vec<Length>, ReadError> {
    let mut budgets = Budgets::new("file", Trickle(table))?;
    let mut all = Vec::new();
    for name in ["é", "=b"] {
        let mut net = Net::new([(0, 0), (100, 0), (0, 1000)]).unwrap();
        net.set_epsilon(&"1".parse().unwrap());
        budgets.apply(name, &mut net)?;
        all.extend(&net.budgets()[1..]);
    }
    budgets.check_all_used()?;
    Ok(all)
}

#[test]
fn every_form_gives_the_same_budgets() {
    let forms = [
        TABLE.into(),
        TABLE.replace(',', ";").replace('.', ","),
        TABLE.replace(',', "\t"),
        TABLE.replace(',', " , "),
        TABLE.replace(",\n", "\n"),
        TABLE.replace('\n', ",,\n,,,,,\n"),
        TABLE.replace("0.15", "\"0,15\""),
        TABLE.replace("0.15", "15 %"),
        TABLE.replace("2,,1200", "2.0,,1.2009e3"),
        TABLE.replace("=b", "'=b"),
        TABLE.replace("net,pin,eps,max_length", "\"Net\", \"PIN\",Epsilon,Max Length"),
        TABLE.repeat(2),
        format!("Budgets per net, \"final;;\n\n{TABLE}# done\n"),
        format!("sep=;\n{}", TABLE.replace(',', ";")),
        "max_length,note,pin,net\n115,\"two\n\"\"lines\"\"\",,é\n1200,3\" wide,2,é\n100,,1,=b\n"
            .into(),
    ];
    for form in forms {
        for (how, bytes) in savings(&form) {
            assert_eq!(apply(&bytes).unwrap(), [115, 1200, 100, 2000], "{how}: {form}");
        }
    }
    assert_eq!(apply(b"net,eps\n=b,0.5").unwrap(), [200, 2000, 150, 1500]);
}

#[test]
fn faults_name_their_row() {
    let cases = [
        ("1200", "999", 2, "budget 999 of pin 2 is below its Manhattan distance 1000"),
        ("0.15,", ",99", 3, "below its Manhattan distance 100"),
        ("é,2", "é,3", 2, "no pin 3"),
        ("é,2", "é,-1", 2, "no pin `-1`"),
        ("é,2", "é,0", 2, "driver"),
        ("é,2", ",2", 2, "no net"),
        ("=b", "\n\nc", 6, "unknown net `c`"),
        ("=b,1", "é,2", 4, "line 2 gives the same net and pin another budget"),
        ("=b", "\"=b", 4, "never closed"),
        ("0.15", "-0.15", 3, "negative"),
        ("0.15", "tight", 3, "decimal number"),
        ("0.15", "", 3, "no `eps` or `max_length`"),
        ("0.15,", "0,15", 3, "both"),
        ("1200", "1,200", 2, "more cells"),
        ("1200", "\"1,200\"", 2, "ambiguous"),
        ("pin", "sink", 1, "none called `pin`"),
        ("max_length", "eps", 1, "twice"),
        ("net", "wire", 1, "no header"),
    ];
    for (from, to, line, cause) in cases {
        assert_refused(apply(TABLE.replace(from, to).as_bytes()), line, cause);
    }
    assert_refused(apply(b"net;max_length\n=b;1.200\n"), 2, "ambiguous");
}

fn named(rows: &str) -> Result<Net, ReadError> {
    let net = Net::new([(0, 0), (100, 0), (0, 100), (50, 50), (100, 100)]).unwrap();
    let mut record = NetRecord::new(0, "n", net).with_typical_values(1000);
    record.pin_names = ["u/Y", "a\\[3\\]/D", "b\\[0\\]", "b[0]", "1"].into_iter().collect();
    record.electrify().unwrap();
    Budgets::new("file", format!("net,pin,eps,weight\n{rows}").as_bytes())?
        .apply_to(&mut record)?;
    Ok(record.net)
}

#[test]
fn sinks_take_budgets_and_weights_by_name() {
    let net = named("n,,0,2\nn,a[3]/D,10%,\nn,b[0],,0.5\nn,2,1,0\nn,1,0.5,\n").unwrap();
    assert_eq!(net.budgets(), [0, 110, 200, 100, 300]);
    assert_eq!(net.weights(), [0.0, 2.0, 0.0, 0.5, 2.0]);

    assert_refused(named("n,c/D,0,"), 2, "there is no pin `c/D`: its first sink is");
    assert_refused(named("n,u/Y,,1"), 2, "the driver");
    assert_refused(named("n,3,,-1"), 2, "negative");
    assert_refused(
        named("n,3,,1\nn,b[0],,2"),
        3,
        "line 2 gives the same net and pin another weight",
    );
    let mut bare = NetRecord::new(0, "n", Net::new([(0, 0), (1, 1)]).unwrap());
    let mut weights = Budgets::new("file", &b"net,weight\nn,1"[..]).unwrap();
    assert!(weights.has_weights() && !weights.has_budgets());
    assert_refused(weights.apply_to(&mut bare), 2, "needs the unit resistance");
    weights.drop_weights();
    weights.apply_to(&mut bare).unwrap();
    assert_refused(named("n,3,,\"1,250\""), 2, "ambiguous");
    assert_eq!(named("n,3,,\"1,250\"\nn,2,,\"0,5\"").unwrap().weights()[3], 1.25);
}
