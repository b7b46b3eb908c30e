//! Streams jobs through a number of threads, and hands over the results in the jobs' order.
//!
//! There is no reader or writer thread. Each worker in turn reads a job, does it, and delivers
//! whatever results are due, so one thread is really one and a slow output holds back the input.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{iter, mem, thread};

use anyhow::{Context, Result};

/// Results wait in memory up to this size, and then on disk. They pile up only behind a huge net.
const MAX_WAITING_BYTES: usize = 48 << 20;

/// The pins in a full batch: enough that locking costs nothing, few enough to stay in cache.
const BATCH_PINS: usize = 1024;

/// The result of a job.
pub trait Parcel: Send {
    /// Its bulky parts, which may be moved to disk while it waits for its turn.
    fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
        Vec::new()
    }
}

impl Parcel for Vec<u8> {
    fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
        vec![self]
    }
}

/// Groups nets into jobs. The first are small, so that a small file also reaches every thread.
///
/// The groups depend on the nets alone, so sums over them round alike at any thread count.
pub fn batches<T>(
    items: impl Iterator<Item = Result<T>>,
    pins: impl Fn(&T) -> usize,
) -> impl Iterator<Item = Result<Vec<T>>> {
    let mut items = items.fuse();
    let mut seen = 0_usize;
    iter::from_fn(move || {
        let (mut batch, mut size) = (Vec::new(), 0);
        while size < BATCH_PINS.min(16 + seen / 32) {
            match items.next() {
                Some(Ok(item)) => {
                    size += pins(&item);
                    batch.push(item);
                }
                Some(Err(error)) => return Some(Err(error)),
                None => break,
            }
        }
        seen = seen.saturating_add(size);
        (!batch.is_empty()).then_some(Ok(batch))
    })
}

/// Runs `jobs` on `threads` threads, the caller's included, each with its own `worker()`.
///
/// `take` gets the results in order. The first error in that order ends the run.
pub fn run<J, R: Parcel, W: FnMut(J) -> Result<R>>(
    threads: usize,
    jobs: impl Iterator<Item = Result<J>> + Send,
    worker: impl Fn() -> W + Sync,
    take: impl FnMut(R) -> Result<()> + Send,
) -> Result<()> {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let delivery = Mutex::new(Delivery::new(take, MAX_WAITING_BYTES));
    let stopped = AtomicBool::new(false);
    // A poisoned lock means that a thread has panicked, which the scope passes on.
    let next_job = || {
        let mut jobs = jobs.lock().ok().filter(|_| !stopped.load(Ordering::Relaxed))?;
        jobs.next().inspect(|(_, job)| _ = stopped.fetch_or(job.is_err(), Ordering::Relaxed))
    };
    let work = || {
        let _stop_others = SetOnDrop(&stopped);
        let mut own = None;
        while let Some((number, job)) = next_job() {
            let result = job.and_then(|job| own.get_or_insert_with(&worker)(job));
            let failed = result.is_err();
            if !delivery.lock().is_ok_and(|mut delivery| delivery.add(number, result)) || failed {
                break;
            }
        }
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let _ = (1..threads)
            .try_for_each(|_| thread::Builder::new().spawn_scoped(scope, work).map(drop));
        work();
    });
    delivery.into_inner().expect("no thread has panicked").outcome
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Puts results back in order.
struct Delivery<R, T> {
    take: T,
    due: usize,
    waiting: BTreeMap<usize, Result<(R, Stored)>>,
    store: Store,
    outcome: Result<()>,
}

impl<R: Parcel, T: FnMut(R) -> Result<()>> Delivery<R, T> {
    fn new(take: T, room: usize) -> Self {
        let store = Store { room, file: None };
        Self { take, due: 0, waiting: BTreeMap::new(), store, outcome: Ok(()) }
    }

    /// Returns whether the run goes on.
    fn add(&mut self, number: usize, result: Result<R>) -> bool {
        if self.outcome.is_ok() {
            self.outcome = self.deliver(number, result);
        }
        self.outcome.is_ok()
    }

    fn deliver(&mut self, number: usize, result: Result<R>) -> Result<()> {
        const FAILURE: &str =
            "cannot use the temporary folder for results that wait for a large net";
        if number != self.due {
            let stored = result.and_then(|mut parcel| {
                let stored = self.store.put(parcel.buffers()).context(FAILURE)?;
                Ok((parcel, stored))
            });
            self.waiting.insert(number, stored);
            return Ok(());
        }
        (self.take)(result?)?;
        self.due += 1;
        while let Some(next) = self.waiting.remove(&self.due) {
            let (mut parcel, stored) = next?;
            self.store.get(stored, parcel.buffers()).context(FAILURE)?;
            (self.take)(parcel)?;
            self.due += 1;
        }
        if self.waiting.is_empty() {
            self.store.file = None;
        }
        Ok(())
    }
}

/// Holds the buffers of waiting results.
struct Store {
    /// The bytes of memory that are left for them.
    room: usize,
    file: Option<File>,
}

enum Stored {
    InMemory { bytes: usize },
    OnDisk { start: u64, lengths: Vec<usize> },
}

impl Store {
    fn file(&mut self) -> io::Result<&mut File> {
        let file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
        Ok(self.file.insert(file))
    }

    fn put(&mut self, buffers: Vec<&mut Vec<u8>>) -> io::Result<Stored> {
        let bytes = buffers.iter().map(|buffer| buffer.capacity()).sum();
        if let Some(room) = self.room.checked_sub(bytes) {
            self.room = room;
            return Ok(Stored::InMemory { bytes });
        }
        let file = self.file()?;
        let start = file.seek(SeekFrom::End(0))?;
        let lengths = buffers.iter().map(|buffer| buffer.len()).collect();
        buffers.into_iter().try_for_each(|buffer| file.write_all(&mem::take(buffer)))?;
        Ok(Stored::OnDisk { start, lengths })
    }

    fn get(&mut self, stored: Stored, buffers: Vec<&mut Vec<u8>>) -> io::Result<()> {
        match stored {
            Stored::InMemory { bytes } => self.room += bytes,
            Stored::OnDisk { start, lengths } => {
                let file = self.file()?;
                file.seek(SeekFrom::Start(start))?;
                for (buffer, length) in buffers.into_iter().zip(lengths) {
                    buffer.resize(length, 0);
                    file.read_exact(buffer)?;
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Barrier, mpsc};

    use anyhow::{anyhow, ensure};

    use super::*;

    #[derive(Debug, PartialEq)]
    struct Bytes(Vec<u8>, Vec<u8>);

    impl Parcel for Bytes {
        fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
            vec![&mut self.0, &mut self.1]
        }
    }

    fn parcel(number: usize) -> Bytes {
        Bytes(number.to_string().into(), vec![number as u8; number % 7])
    }

    #[test]
    fn a_slow_job_holds_up_no_other() {
        // The first job cannot end until the last has begun.
        let meeting = Barrier::new(2);
        let work = |job: usize| {
            if job == 0 || job == 999 {
                meeting.wait();
            }
            Ok(parcel(job))
        };
        let (sender, results) = mpsc::channel();
        run(2, (0..1000).map(Ok), || work, |result| Ok(sender.send(result)?)).unwrap();
        assert_eq!(
            results.try_iter().collect::<Vec<_>>(),
            (0..1000).map(parcel).collect::<Vec<_>>()
        );
    }

    #[test]
    fn waiting_results_overflow_to_disk_and_come_back() {
        let (sender, results) = mpsc::channel();
        let mut delivery = Delivery::new(|result| Ok(sender.send(result)?), 50);
        assert!((1..100).rev().all(|number| delivery.add(number, Ok(parcel(number)))));
        let held = delivery.waiting.values().flatten().map(|(p, _)| p.0.len() + p.1.len());
        assert!((1..=50).contains(&held.sum::<usize>()));
        assert!(delivery.add(0, Ok(parcel(0))));
        assert_eq!(delivery.store.room, 50);
        assert_eq!(
            results.try_iter().collect::<Vec<_>>(),
            (0..100).map(parcel).collect::<Vec<_>>()
        );
    }

    #[test]
    fn the_first_error_ends_an_endless_run() {
        let jobs = (0..).map(|job| if job == 60 { Err(anyhow!("unreadable")) } else { Ok(job) });
        let work = |job: usize| {
            ensure!(job < 50, "job {job}");
            Ok(parcel(job))
        };
        let mut taken = 0;
        let error = run(4, jobs, || work, |_| Ok(()).inspect(|()| taken += 1)).unwrap_err();
        assert_eq!((error.to_string(), taken), ("job 50".into(), 50));
    }
}
