//! The Rust side of `benches/batch.py`: `batch_time NETS ALGORITHM COPIES` prints the seconds that
//! one `route_batch` call takes on so many copies of the nets, and the trees' total edge length.

use std::time::Instant;

use fabo::{Epsilon, Length, Options, Tree};
use iccad15_io::NetReader;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, path, algorithm, copies] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: batch_time NETS ALGORITHM COPIES".into());
    };
    let mut nets = Vec::new();
    for record in NetReader::open(path)? {
        nets.push(record?.net.with_epsilon(&Epsilon::default()));
    }
    let options = Options::new().algorithm(algorithm.parse()?);
    // The first call starts the threads and builds the tables.
    fabo::route_batch(&nets, &options);
    let nets = vec![nets; copies.parse()?].concat();

    let start = Instant::now();
    let trees = fabo::route_batch(&nets, &options);
    let seconds = start.elapsed().as_secs_f64();
    println!("{seconds} {}", trees.iter().map(Tree::edge_length).sum::<Length>());
    Ok(())
}
