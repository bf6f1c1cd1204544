//! Making content searchable: beside long work on another core, and to the end afterwards.

use std::cell::OnceCell;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, Sender, TryRecvError, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use coterie_content::rereading;
use coterie_content::view::View;
use coterie_error::Result;
use coterie_sync::Progress;

use super::space::Space;

/// Work that is over by then needs no second thread.
const START_AFTER: Duration = Duration::from_millis(100);
/// Rows. Each step adds a segment to the index, so fewer wait for more.
const WORTH_A_STEP: u64 = 500;
const READING_FIRST: Duration = Duration::from_secs(3);
const LOOK_EVERY: Duration = Duration::from_millis(20);

/// Passes progress on and, once the work proves long, indexes what it writes until this is dropped.
pub struct IndexingBeside<'a> {
    space: &'a Space,
    progress: &'a dyn Progress,
    since: Instant,
    helper: OnceCell<(Sender<()>, JoinHandle<Result<()>>)>,
}

impl Progress for IndexingBeside<'_> {
    fn report(&self, step: &'static str, done: u64, total: Option<u64>) -> coterie_sync::Result<()> {
        if self.since.elapsed() >= START_AFTER {
            self.start();
        }
        self.progress.report(step, done, total)
    }
}

impl IndexingBeside<'_> {
    fn start(&self) {
        self.helper.get_or_init(|| {
            let (app, entry, (go_on, stopped)) = (self.space.app.clone(), self.space.entry.clone(), channel());
            let helper = move || {
                let space = Space::open(&app, entry)?;
                while stopped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
                    while stopped.try_recv() == Err(TryRecvError::Empty) && space.store().unindexed()? >= WORTH_A_STEP {
                        space.store().index_some()?;
                    }
                }
                Ok(())
            };
            (go_on, std::thread::spawn(helper))
        });
    }
}

impl Drop for IndexingBeside<'_> {
    /// A fault of the helper's is met again by whoever indexes next.
    fn drop(&mut self) {
        if let Some((go_on, helper)) = self.helper.take() {
            drop(go_on);
            helper.join().ok();
        }
    }
}

pub fn beside<'a>(space: &'a Space, progress: &'a dyn Progress) -> Result<IndexingBeside<'a>> {
    let beside = IndexingBeside { space, progress, since: Instant::now(), helper: OnceCell::new() };
    if space.store().unindexed()? >= WORTH_A_STEP {
        beside.start();
    }
    Ok(beside)
}

pub fn finish(view: &View, progress: &dyn Progress) -> Result<()> {
    let (total, mut done) = (view.store().unindexed()?, 0);
    while let count @ 1.. = view.store().index_some()? {
        done += count;
        if done < total && progress.report("Preparing search", done, Some(total)).is_err() {
            break;
        }
    }
    Ok(())
}

/// Where no background reads the files that an earlier release stored, each search does some of that first.
pub fn read_some_files(space: &Space) {
    if !space.app.schedule.is_on.load(Ordering::Relaxed) {
        let start = Instant::now();
        // Searching goes on with what is stored, on a full disk too.
        rereading::catch_up(space, None, &|| start.elapsed() < READING_FIRST).ok();
    }
}
