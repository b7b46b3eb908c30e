//! Prints how many nets the exact solver proves, and how far the other routers are from the optimum.
//!
//!     cargo run --release -p fabo-plus --example misses -- NETS EPS [WORK_LIMIT]

use std::error::Error;
use std::process::ExitCode;

use fabo_plus::{Effort, Exact, FaboPlus, Net, Router};
use iccad15_io::NetReader;
use rayon::prelude::*;
use rsmt_geom::{Epsilon, Length};

const ROUTERS: [&str; 4] = ["salt", "fabo", "fabo-plus", "fabo-plus, high effort"];

/// The fewest and the most pins of each row.
const RANGES: [(usize, usize); 9] =
    [(1, 9), (10, 14), (15, 19), (20, 24), (25, 29), (30, 34), (35, 39), (40, Net::MAX_PINS), ALL];
const ALL: (usize, usize) = (1, Net::MAX_PINS);

struct Outcome {
    pins: usize,
    /// For a net that was proved, the share by which each router is longer than the optimum.
    excesses: Option<[f64; ROUTERS.len()]>,
}

fn measure(net: &Net, exact: &mut Exact, routers: &mut [Box<dyn Router>; 4]) -> Outcome {
    let optimum = exact.route(net).edge_length();
    let excess = |length: Length| (length - optimum) as f64 / optimum.max(1) as f64;
    let excesses = || routers.each_mut().map(|router| excess(router.route(net).edge_length()));
    Outcome { pins: net.pins().len(), excesses: exact.proof().proved.then(excesses) }
}

fn print_table(outcomes: &[Outcome]) {
    println!("Of the proved nets: the share that a router misses / its mean excess / its worst\n");
    println!("| Pins | Nets | Proved | {} |", ROUTERS.join(" | "));
    println!("{}|", "|---".repeat(3 + ROUTERS.len()));
    for (fewest, most) in RANGES {
        let nets = outcomes.iter().filter(|outcome| (fewest..=most).contains(&outcome.pins));
        let proved: Vec<_> = nets.clone().filter_map(|outcome| outcome.excesses).collect();
        let (nets, percent) = (nets.count(), |part: f64, whole: usize| 100.0 * part / whole as f64);
        if nets == 0 {
            continue;
        }
        match (fewest, most) {
            ALL => print!("| all "),
            (_, Net::MAX_PINS) => print!("| {fewest}+ "),
            _ => print!("| {fewest}–{most} "),
        }
        print!("| {nets} | {} ({:.1}%) |", proved.len(), percent(proved.len() as f64, nets));
        for router in 0..ROUTERS.len() {
            let excesses = proved.iter().map(|excesses| excesses[router]);
            let misses = excesses.clone().filter(|&excess| excess > 0.0).count();
            let [misses, mean] =
                [misses as f64, excesses.clone().sum()].map(|sum| percent(sum, proved.len()));
            match excesses.reduce(f64::max) {
                Some(worst) => print!(" {misses:.1}% / {mean:.3}% / {:.1}% |", 100.0 * worst),
                None => print!(" |"),
            }
        }
        println!();
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (path, epsilon, limit) = match &arguments[..] {
        [path, epsilon] => (path, epsilon, Exact::DEFAULT_WORK_LIMIT),
        [path, epsilon, limit] => {
            (path, epsilon, limit.parse().map_err(|error| format!("work limit {limit}: {error}"))?)
        }
        _ => return Err("usage: misses NETS EPS [WORK_LIMIT]".into()),
    };
    let epsilon: Epsilon = epsilon.parse()?;
    let nets = NetReader::open(path)?.map(|record| Ok(record?.net.with_epsilon(&epsilon)));
    let nets: Vec<Net> = nets.collect::<Result<_, Box<dyn Error>>>()?;

    let workers = || {
        let routers: [Box<dyn Router>; 4] = [
            Box::new(salt_rs::Salt::new()),
            Box::new(fabo_core::Fabo::new()),
            Box::new(FaboPlus::new(Effort::Normal)),
            Box::new(FaboPlus::new(Effort::High)),
        ];
        (Exact::with_work_limit(limit), routers)
    };
    let pieces = nets.par_iter().with_max_len(16);
    let outcomes = pieces.map_init(workers, |(exact, routers), net| measure(net, exact, routers));
    print_table(&outcomes.collect::<Vec<_>>());
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
