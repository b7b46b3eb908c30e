//! `fabo route --algo fabo-fast`
//!
//! No tree is final until all nets are ranked, so this takes three passes over a [`Spool`]: SALT
//! and prediction, the slower router on the chosen nets, and the usual judging and writing.

mod args;
mod spool;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;
use fabo::{Obstacles, Options};
use fabo_fast::internal::{Challenger, Clock, Queue, Screener, Screening};
use fabo_fast::{Model, Usage};
use iccad15_io::NetRecord;

pub use self::args::{Algo, FastArgs, escalation, multiple};
use self::spool::{Entries, Spool};
use crate::plumbing::console::Progress;
use crate::plumbing::goals::Goals;
use crate::plumbing::input::Nets;
use crate::plumbing::judge::{Judge, Routed};
use crate::plumbing::obstacles::refusal;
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

/// Routes `nets` and hands their trees to `results`. The `options` are the slower router's.
pub fn route(
    args: &FastArgs,
    options: &Options,
    obstacles: Option<&Obstacles>,
    nets: Nets,
    goals: Goals,
    results: &mut Results,
) -> Result<()> {
    let (model, limit) = (args.read_model()?, args.limit()?);
    let (threads, progress) = (results.threads, &results.progress);
    // The spool keeps a budget as a length, but among obstacles it takes the ε that it came from.
    let mut again = obstacles.map(|_| goals.clone());
    let mut passes = Passes { threads, progress, spool: Spool::new(), route_time: Duration::ZERO };
    let queue = Queue::new(passes.screen(goals.apply(nets), &model)?, limit, Clock::Processor);
    passes.escalate(&queue, &options.clone().rectilinear(false))?;

    let Passes { spool, route_time, .. } = passes;
    results.summary.route_time += route_time;
    let entries = spool.into_entries().map(|entry| {
        let (mut record, routed) = entry?;
        again.iter_mut().try_for_each(|goals| goals.set(&mut record))?;
        Ok((record, routed))
    });
    results.collect(entries, || {
        let mut worker = options.build();
        move |batch: &mut [(NetRecord, Routed)], judge: &mut Judge<'_>| {
            let start = Instant::now();
            for (record, routed) in &mut *batch {
                let legalized = worker.legalize(&record.net, obstacles, &mut routed.tree);
                legalized.map_err(|error| refusal(record, &error))?;
            }
            judge.summary.route_time += start.elapsed();
            batch.iter().try_for_each(|(record, routed)| judge.routed(record, routed))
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
                let (_, screening) = screener.screen(batch.iter().map(|record| &record.net));
                let (elapsed, mut entries) = (start.elapsed(), Entries::default());
                for (place, record) in batch.iter().enumerate() {
                    let (tree, flute_length) = screener.found(place);
                    entries.push(record, tree, Some(flute_length))?;
                }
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
                let (record, mut routed) = spool().get(number)?;
                let Some((better, _)) = challenger.challenge(&record.net, &routed.tree) else {
                    return Ok(false);
                };
                routed.tree.clone_from(better);
                spool().replace(number, &record, &routed).map(|()| true)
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
