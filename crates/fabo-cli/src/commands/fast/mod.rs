//! `fabo route --algo fabo-fast`
//!
//! No tree is final until all nets are ranked, so this takes three passes over a [`Spool`]: SALT
//! and prediction, the slower router on the chosen nets, and the usual judging and writing.

mod args;
mod spool;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;
use fabo::{Options, Tree};
use fabo_fast::internal::{Challenger, Clock, Queue, Screener, Screening};
use fabo_fast::{Model, Usage};
use iccad15_io::NetRecord;
use rsmt_rectilinear::Rectifier;

pub use self::args::{Algo, FastArgs, escalation, multiple};
use self::spool::{Entries, Spool};
use crate::plumbing::console::Progress;
use crate::plumbing::input::Nets;
use crate::plumbing::judge::Judge;
use crate::plumbing::options::RouterArgs;
use crate::plumbing::pipeline::{self, Parcel};
use crate::plumbing::results::Results;

/// What the first pass makes of a batch of nets.
struct Screened {
    entries: Entries,
    screening: Screening,
    elapsed: Duration,
}

impl Parcel for Screened {
    fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
        vec![&mut self.entries.bytes]
    }
}

/// The time that a thread of the second pass spent.
struct Elapsed(Duration);

impl Parcel for Elapsed {}

struct Passes<'a> {
    threads: usize,
    progress: &'a Progress,
    spool: Spool,
    /// Wall time, like that of the other algorithms. The budget has its own clock.
    route_time: Duration,
}

/// Routes `nets` and hands their trees to `results`.
pub fn route(
    args: &FastArgs,
    router: &RouterArgs,
    threads: usize,
    nets: Nets,
    results: &mut Results,
) -> Result<()> {
    let (model, limit) = (args.read_model()?, args.limit()?);
    let progress = &results.progress;
    let mut passes = Passes { threads, progress, spool: Spool::new(), route_time: Duration::ZERO };
    let queue = Queue::new(passes.screen(nets, &model)?, limit, Clock::Processor);
    passes.escalate(&queue, &router.options(args.slower()).rectilinear(false))?;

    let Passes { spool, route_time, .. } = passes;
    results.summary.route_time += route_time;
    results.collect(spool.into_entries(), || {
        let (mut rectifier, mut redrawn) = (Rectifier::new(), Tree::default());
        move |batch: &[(NetRecord, Tree)], judge: &mut Judge<'_>| {
            batch.iter().try_for_each(|(record, tree)| {
                if !router.rectilinear {
                    return judge.routed(record, tree, None);
                }
                let start = Instant::now();
                redrawn.clone_from(tree);
                rectifier.rectify(&mut redrawn);
                judge.summary.route_time += start.elapsed();
                judge.routed(record, &redrawn, None)
            })
        }
    })?;
    report(args, &queue.usage(), results);
    Ok(())
}

impl Passes<'_> {
    fn screen(&mut self, nets: Nets, model: &Model) -> Result<Screening> {
        let worker = || {
            let mut screener = Screener::new(model, Clock::Processor);
            move |batch: Vec<NetRecord>| {
                let start = Instant::now();
                let (trees, screening) = screener.screen(batch.iter().map(|record| &record.net));
                let (elapsed, mut entries) = (start.elapsed(), Entries::default());
                batch
                    .iter()
                    .zip(trees)
                    .try_for_each(|(record, tree)| entries.push(record, tree))?;
                Ok(Screened { entries, screening, elapsed })
            }
        };
        let mut all = Screening::default();
        let batches = pipeline::batches(nets, |record| record.net.pins().len());
        pipeline::run(self.threads, batches, worker, |batch: Screened| {
            all.append(batch.screening);
            self.route_time += batch.elapsed;
            self.spool.append(&batch.entries)?;
            self.progress.say(format_args!("salt on {} nets", self.spool.len()));
            Ok(())
        })?;
        Ok(all)
    }

    fn escalate(&mut self, queue: &Queue, options: &Options) -> Result<()> {
        self.progress.say("routing the most promising nets again");
        let spool = Mutex::new(&mut self.spool);
        let spool = || spool.lock().expect("no thread has panicked");
        let drain = |()| {
            let (mut challenger, start) = (Challenger::new(options.build()), Instant::now());
            queue.drain(|number| -> Result<bool> {
                let (record, incumbent) = spool().get(number)?;
                let Some((better, _)) = challenger.challenge(&record.net, &incumbent) else {
                    return Ok(false);
                };
                spool().replace(number, &record, better).map(|()| true)
            })?;
            Ok(Elapsed(start.elapsed()))
        };
        let add = |Elapsed(time)| Ok(()).inspect(|()| self.route_time += time);
        pipeline::run(self.threads, (0..self.threads).map(|_| Ok(())), || drain, add)
    }
}

fn report(args: &FastArgs, usage: &Usage, results: &mut Results) {
    let Usage { nets, selected, improved, .. } = *usage;
    let facts = [
        ("escalate_to", args.slower().name().into()),
        ("time_budget", args.time_budget().into()),
        ("select", args.select.into()),
        ("time_multiple", usage.multiple().into()),
        ("selected", selected.into()),
        ("improved", improved.into()),
        ("salt_seconds", usage.salt_time.as_secs_f64().into()),
        ("prediction_seconds", usage.prediction_time.as_secs_f64().into()),
        ("escalation_seconds", usage.escalation_time.as_secs_f64().into()),
    ];
    results.facts.extend(facts.map(|(name, value)| (name.to_owned(), value)));
    let budget = args.time_budget().map(|budget| format!(", of a budget of {budget}"));
    results.remarks.extend([
        format!("{} routed {selected} of {nets} nets, and shortened {improved}", args.slower()),
        format!("used {:.3} times SALT's time{}", usage.multiple(), budget.unwrap_or_default()),
    ]);
}
