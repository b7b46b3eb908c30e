//! Reads the files in `tests/data`, and changed copies of them.

mod designs;
mod faults;
mod kinds;
mod obstacles;
mod saved_forms;

use lefdef_io::{Design, Error, LeftOut, Library};
use proptest::test_runner::{Config, RngSeed};

const TECH: &str = include_str!("../data/tech.lef");
const CELLS: &str = include_str!("../data/cells.lef");
const TOP: &str = include_str!("../data/top.def");

const PAIR: &str = "- a BUF + PLACED ( 0 0 ) N ; - b BUF + PLACED ( 9 9 ) N ;";
const NET: &str = "- n ( a Y ) ( b A ) ;";

#[derive(Debug, PartialEq)]
struct Outcome {
    nets: Vec<(String, Vec<(i32, i32)>)>,
    left_out: LeftOut,
    chosen_drivers: u64,
    warnings: Vec<String>,
}

fn read(lefs: &[impl AsRef<[u8]>], def: impl AsRef<[u8]>) -> Result<Outcome, Error> {
    collect(open(lefs, def.as_ref())?)
}

fn open<'a>(lefs: &[impl AsRef<[u8]>], def: &'a [u8]) -> Result<Design<'a>, Error> {
    let mut library = Library::new();
    lefs.iter().try_for_each(|lef| library.read(lef.as_ref(), "lef"))?;
    Design::read(def, "def", library)
}

fn collect(mut design: Design) -> Result<Outcome, Error> {
    let mut nets = Vec::new();
    while let Some(signal) = design.next() {
        let signal = signal.inspect_err(|_| assert!(design.next().is_none()))?;
        nets.push((signal.name, signal.net.pins().iter().map(|pin| (pin.x, pin.y)).collect()));
    }
    let warnings = design.warnings().map(str::to_owned).collect();
    Ok(Outcome {
        nets,
        left_out: design.left_out().clone(),
        chosen_drivers: design.chosen_drivers(),
        warnings,
    })
}

fn sample() -> Outcome {
    read(&[TECH, CELLS], TOP).unwrap()
}

/// A design with these items, in which the components are on line 2 and the nets on line 4.
fn def(components: &str, nets: &str) -> String {
    let [component_count, net_count] = [components, nets].map(|items| items.matches(';').count());
    format!(
        "DESIGN d ; UNITS DISTANCE MICRONS 1000 ; COMPONENTS {component_count} ;\n{components}\n\
         END COMPONENTS NETS {net_count} ;\n{nets}\nEND NETS END DESIGN"
    )
}

fn config() -> Config {
    Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
