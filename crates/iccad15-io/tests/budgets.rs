//! Budget tables as spreadsheets save them.

mod common;

use common::{Trickle, assert_refused, savings};
use iccad15_io::{Budgets, ReadError};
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
