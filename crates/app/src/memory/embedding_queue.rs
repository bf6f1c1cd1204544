//! Embedding the passages that wait, newest first and a few at a time, so that it can stop anywhere and go on later.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use coterie_device::registry::Entry;
use coterie_embedding::Role;
use coterie_keys::Hash;
use coterie_store::Waiting;
use coterie_sync::Progress;
use parking_lot::Mutex;

use super::limits::Reach;
use super::meaning::Embedder;
use crate::runtime::app::App;
use crate::runtime::prelude::*;

/// Passages in one step. With a question they are one request to a provider.
const STEP: usize = 63;
const QUEUE_PAGE: u32 = 256;
const LOOK_AGAIN: Duration = Duration::from_secs(5);
const AFTER_A_FAULT: Duration = Duration::from_secs(120);

/// Passages that have been taken from the queue.
#[derive(Default)]
pub struct Step {
    pub texts: Vec<String>,
    marks: Vec<(Waiting, u32)>,
    finished: Vec<Waiting>,
}

impl Step {
    /// With a `reach`, only what is within it. `passed` is where to go on from.
    pub fn take(view: &View, reach: Option<&Reach>, passed: &mut Option<Waiting>) -> Result<Self> {
        let (store, mut step) = (view.store(), Self::default());
        store.index_pending()?;
        loop {
            let page = store.waiting(*passed, reach.is_none_or(|reach| reach.with_conversations), QUEUE_PAGE)?;
            for waiting in &page {
                let is_within =
                    |reach: &Reach| store.item_at(waiting.row)?.map_or(Ok(false), |item| reach.admits(&item));
                if reach.map_or(Ok(true), is_within)? && !step.add(view, *waiting)? {
                    return Ok(step);
                }
                *passed = Some(*waiting);
            }
            if page.len() < QUEUE_PAGE as usize {
                return Ok(step);
            }
        }
    }

    /// False if not all of the text had room.
    fn add(&mut self, view: &View, waiting: Waiting) -> Result<bool> {
        if let Some(text) = view.store().text_in(waiting.row)? {
            let mut had = view.store().embedded_marks(waiting.row)?;
            for passage in text.passages().iter().filter(|it| had.insert(it.mark)) {
                if self.texts.len() == STEP {
                    return Ok(false);
                }
                self.texts.push(text.with_title(passage));
                self.marks.push((waiting, passage.mark));
            }
        }
        self.finished.push(waiting);
        Ok(true)
    }

    pub fn save(&self, view: &View, vectors: Vec<Vec<f32>>) -> Result<()> {
        let made: Vec<_> = self
            .marks
            .iter()
            .zip(vectors)
            .filter(|(_, vector)| !vector.is_empty())
            .map(|((text, mark), vector)| (*text, *mark, vector))
            .collect();
        Ok(if self.finished.is_empty() && made.is_empty() {
            Ok(())
        } else {
            view.store().add_vectors(&made, &self.finished)
        }?)
    }
}

/// A provider is a reader, so unasked it is sent only what any chat here could recall to it.
fn reach_of<'a>(view: &'a View, embedder: &Embedder) -> Result<Option<Reach<'a>>> {
    matches!(embedder, Embedder::Provided(_))
        .then(|| Reach::new(view, Some(None), embedder.is_hosted(view)))
        .transpose()
}

/// Says how many passages it embedded, or `None` if there was nothing left to do.
fn embed_some(space: &Space, embedder: &Embedder, passed: &mut Option<Waiting>) -> Result<Option<usize>> {
    let step = Step::take(space, reach_of(space, embedder)?.as_ref(), passed)?;
    let texts: Vec<&str> = step.texts.iter().map(String::as_str).collect();
    step.save(space, if texts.is_empty() { Vec::new() } else { embedder.embed(&texts, Role::Passage)? })?;
    Ok((!texts.is_empty()).then_some(texts.len()))
}

/// The background's work on one workspace.
#[derive(Default)]
struct Run {
    is_running: bool,
    not_before: Option<Instant>,
    problem: Option<String>,
}

#[derive(Default)]
struct Runs(Mutex<HashMap<Hash, Run>>);

/// The workspace is opened for each step, so that this never keeps the keys from being dropped.
fn work_through(app: &App, entry: &Entry) -> Result<()> {
    let mut passed = None;
    // Being the last to hold the app means that it has been closed.
    while let Some(account) = app.open_account().filter(|_| std::sync::Arc::strong_count(&app.0) > 1) {
        if !app.is_serving() && !account.registry()?.is_active(entry) {
            break;
        }
        let space = Space::open_quietly(app, account, entry.clone())?;
        let Some(embedder) = Embedder::is_chosen(&space)?.then(|| Embedder::of(&space)).transpose()?.flatten() else {
            break;
        };
        // The built-in model passes nothing over, so it begins again at whatever is newest.
        passed.take_if(|_| matches!(embedder, Embedder::BuiltIn(_)));
        if embed_some(&space, &embedder, &mut passed)?.is_none() {
            break;
        }
    }
    Ok(())
}

/// Starts a thread for what waits, unless one is at it or has been lately.
pub fn keep_up(app: &App, entry: &Entry) {
    let runs = app.state::<Runs>();
    let mut all = runs.0.lock();
    let run = all.entry(entry.id).or_default();
    if run.not_before > Some(Instant::now()) || std::mem::replace(&mut run.is_running, true) {
        return;
    }
    let (app, entry) = (app.clone(), entry.clone());
    std::thread::spawn(move || {
        let fault = work_through(&app, &entry).err().filter(|error| error.code != ErrorCode::Locked);
        let is_refused = fault.as_ref().is_some_and(|error| error.code == ErrorCode::Provider);
        let not_before = Some(Instant::now() + if is_refused { AFTER_A_FAULT } else { LOOK_AGAIN });
        app.state::<Runs>()
            .0
            .lock()
            .insert(entry.id, Run { is_running: false, not_before, problem: fault.map(|error| error.message) });
    });
}

#[derive(Serialize, TS, JsonSchema)]
pub struct MemoryStatus {
    /// The model that embeds.
    pub model: Option<String>,
    /// How many have been embedded.
    pub passages: u64,
    /// The texts that have not been embedded yet.
    pub waiting: u64,
    /// Why embedding has stopped.
    pub problem: Option<String>,
}

fn count_waiting(space: &Space, embedder: &Embedder) -> Result<u64> {
    let Some(reach) = reach_of(space, embedder)? else { return Ok(space.store().count_waiting(true)?) };
    // What a provider is not to be sent stays in the queue for ever.
    let is_done = Step::take(space, Some(&reach), &mut None)?.texts.is_empty();
    Ok(if is_done { 0 } else { space.store().count_waiting(reach.with_conversations)? })
}

pub fn status(call: &Call, _: Empty) -> Result<MemoryStatus> {
    let space = call.space()?;
    let (embedder, problem) = match Embedder::of(space) {
        Ok(None) => (None, None),
        Ok(embedder) => {
            (embedder, call.app.state::<Runs>().0.lock().get(&space.entry.id).and_then(|run| run.problem.clone()))
        }
        Err(error) => (None, Some(error.message)),
    };
    Ok(MemoryStatus {
        model: embedder.as_ref().map(|it| it.name().into()),
        passages: space.store().count_vectors()?,
        waiting: embedder.map_or(Ok(0), |it| count_waiting(space, &it))?,
        problem,
    })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Indexed {
    /// All that have been embedded.
    pub passages: u64,
    /// Those that this call embedded.
    pub embedded: usize,
}

pub fn index(call: &Call, _: Empty) -> Result<Indexed> {
    let space = call.space()?;
    let none = || {
        ErrorCode::Invalid
            .because("No embedding model is on. Install one in the settings (`coterie memory model install`).")
    };
    let embedder = Embedder::of(space)?.ok_or_else(none)?;
    let (total, mut passed, mut embedded) = (space.store().count_waiting(true)?, None, 0);
    while let Some(count) = embed_some(space, &embedder, &mut passed)? {
        embedded += count;
        call.report("Embedding", total.saturating_sub(space.store().count_waiting(true)?), Some(total))?;
    }
    Ok(Indexed { passages: space.store().count_vectors()?, embedded })
}
