//! The power-cut sweep: boots a new machine from each state that SRAM passes through.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::failure::Stop;
use super::player::Player;
use crate::Address;
use crate::hardware::Noise;
use crate::hardware::SRAM_BANK_SIZE;
use crate::hardware::io;
use crate::machine::{MAX_JOURNAL, SramWrite};
use crate::script::syntax::DEFAULT_TIMEOUT;
use crate::script::syntax::Sweep;

/// A save is over when SRAM has not changed for this many frames.
const QUIET_FRAMES: u64 = 10;
/// How many images are held in memory and tried at once.
const BATCH: usize = 32;

impl<'a> Player<'a> {
    pub(super) fn sweep(&mut self, sweep: &'a Sweep) -> Result<(), Stop> {
        let mut image = self.machine.sram().to_vec();
        let rtc = self.machine.rtc();
        let before = self.snapshot("before");
        let journal = self.record_writes(sweep)?;

        let mut knowledge = self.knowledge.clone();
        knowledge.rtc = rtc;
        let is_outermost = !std::mem::replace(&mut knowledge.is_copy, true);
        if is_outermost {
            knowledge.snapshots.insert("before".into(), before);
            knowledge
                .snapshots
                .insert("after".into(), self.snapshot("after"));
        }

        let mut noise = Noise::new(self.seed);
        let mut cuts = distinct_cuts(&image, &journal);
        let asked = self.run.sample.filter(|_| is_outermost).or(sweep.sample);
        if let Some(size) = asked {
            cuts = sample(&cuts, &journal, size, noise.next());
        }

        let (run, tried) = (self.run, AtomicUsize::new(0));
        let mut applied = 0;
        for batch in cuts.chunks(BATCH) {
            let mut image_at = |cut: usize| {
                for write in &journal[applied..cut] {
                    image[write.index] = write.value;
                }
                applied = cut;
                (cut, image.clone(), noise.next())
            };
            let images: Vec<_> = batch.iter().map(|&cut| image_at(cut)).collect();
            let try_image = |(_, image, seed): &(usize, Vec<u8>, u64)| {
                let copy = Player::new(run, *seed, Some(image), knowledge.clone());
                let (result, mut record) = copy.play(&sweep.after_cut);
                if result.is_ok() {
                    (record.story, record.output) = Default::default();
                }
                if is_outermost {
                    (run.progress)(tried.fetch_add(1, Ordering::Relaxed) + 1, cuts.len());
                }
                (result, record)
            };
            let outcomes: Vec<_> = images.par_iter().map(try_image).collect();
            for ((cut, image, _), (result, record)) in images.into_iter().zip(outcomes) {
                self.record.add(record);
                self.record.power_cuts += 1;
                if let Err(mut stop) = result {
                    if let Stop::Failed(failure) = &mut stop {
                        failure.sram.get_or_insert(image);
                    }
                    return Err(stop.noting(self.describe_cut(cut, &journal)));
                }
            }
        }
        Ok(())
    }

    /// Runs the first part of a sweep, and returns each change that it made to SRAM.
    fn record_writes(&mut self, sweep: &'a Sweep) -> Result<Vec<SramWrite>, Stop> {
        self.machine.start_journal();
        self.steps(&sweep.during)?;
        for _ in 0..DEFAULT_TIMEOUT.div_ceil(QUIET_FRAMES) {
            let length = self.machine.journal_length();
            self.wait(QUIET_FRAMES)?;
            if self.machine.journal_length() == length {
                break;
            }
        }
        let journal = self.machine.take_journal();
        if journal.len() > MAX_JOURNAL {
            return Err(self.fail(format!("SRAM changed over {MAX_JOURNAL} times; sweep less")));
        }
        if journal.is_empty() && !self.knowledge.is_copy {
            return Err(self.fail("nothing in SRAM changed, so there is no save to cut".into()));
        }
        Ok(journal)
    }

    fn describe_cut(&self, cut: usize, journal: &[SramWrite]) -> String {
        let total = journal.len();
        let Some(write) = journal[..cut].last() else {
            return format!("with the power cut before the first of {total} changes to SRAM");
        };
        let (bank, within) = (write.index / SRAM_BANK_SIZE, write.index % SRAM_BANK_SIZE);
        let target = self.place(Address::new(bank as u16, io::SRAM + within as u16));
        let (value, writer) = (write.value, self.place(write.pc));
        format!(
            "with the power cut after change {cut} of {total} to SRAM: \
             ${value:02X} to {target}, by {writer}"
        )
    }
}

/// Each number of writes after which SRAM is in a state that it has not been in before.
fn distinct_cuts(start: &[u8], journal: &[SramWrite]) -> Vec<usize> {
    // An image's hash is the XOR of one for each byte, so a write updates it in constant time.
    let hash_of = |index: usize, value: u8| {
        let mut noise = Noise::new((index as u64) << 8 | u64::from(value));
        u128::from(noise.next()) << 64 | u128::from(noise.next())
    };
    let (mut image, mut hash) = (start.to_vec(), 0);
    let mut seen = HashSet::from([hash]);
    let mut cuts = vec![0];
    for (write, cut) in journal.iter().zip(1..) {
        let old = std::mem::replace(&mut image[write.index], write.value);
        hash ^= hash_of(write.index, old) ^ hash_of(write.index, write.value);
        if seen.insert(hash) {
            cuts.push(cut);
        }
    }
    cuts
}

/// Picks at most `size` of `cuts`, in order.
fn sample(cuts: &[usize], journal: &[SramWrite], size: usize, seed: u64) -> Vec<usize> {
    // A save changes phase where an instruction writes for the first or the last time.
    let mut spans = BTreeMap::new();
    for (number, write) in journal.iter().enumerate() {
        spans.entry(write.pc).or_insert([number; 2])[1] = number;
    }
    let edges = spans
        .values()
        .flatten()
        .flat_map(|&write| [write, write + 1]);
    let edges: BTreeSet<usize> = edges.collect();
    let ends = [0, cuts.last().copied().unwrap_or(0)];
    let inner = cuts.iter().filter(|cut| !ends.contains(cut));
    let (edges, others): (Vec<usize>, Vec<usize>) = inner.partition(|cut| edges.contains(cut));

    let mut chosen = BTreeSet::from(ends);
    let room = size.saturating_sub(chosen.len());
    // The long runs between the edges keep at least a quarter of the sample.
    let for_edges = room - others.len().min(room / 4);
    chosen.extend(spread(&edges, for_edges, seed));
    chosen.extend(spread(&others, size.saturating_sub(chosen.len()), seed));
    chosen.into_iter().collect()
}

/// Up to `count` of `items`, evenly spaced from a seeded start.
fn spread(items: &[usize], count: usize, seed: u64) -> impl Iterator<Item = usize> {
    let count = count.min(items.len());
    let start = (seed % items.len().max(1) as u64) as usize;
    (0..count).map(move |step| items[(start + step * items.len()) / count])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(pc: u16, index: usize, value: u8) -> SramWrite {
        let pc = pc.into();
        SramWrite { index, value, pc }
    }

    #[test]
    fn an_image_that_comes_back_is_tried_once() {
        let journal = [
            write(0, 0, 1),
            write(0, 1, 1),
            write(0, 1, 0),
            write(0, 0, 0),
        ];
        assert_eq!(distinct_cuts(&[0, 0], &journal), [0, 1, 2]);
    }

    #[test]
    fn a_sample_keeps_both_sides_of_a_lone_write() {
        let mut journal: Vec<_> = (0..1000).map(|index| write(0x200, index, 1)).collect();
        journal[617].pc = 0x300.into();
        let cuts = distinct_cuts(&[0; 1000], &journal);
        for seed in 0..20 {
            let chosen = sample(&cuts, &journal, 12, seed * 77);
            assert_eq!(chosen.len(), 12);
            for cut in [0, 1, 617, 618, 999, 1000] {
                assert!(chosen.contains(&cut), "{cut} is not in {chosen:?}");
            }
        }
        assert_eq!(sample(&cuts, &journal, 5000, 1), cuts);
    }
}
