//! A deterministic simulation of several devices on the real store, merge, access log and sync loop.
//!
//! One seed decides every key, every step and every fault. Before each remote call the other devices may act, so
//! their work lands in the middle of a sync. Every write carries a word of its own, and [`model`] keeps track of where
//! each word has to end up.

mod model;
mod outsiders;
mod remote;
mod steps;

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

use coterie_access::Log;
use coterie_keys::{Hash, Identity, Seed, random, simulation};
use coterie_sync::{Error, Placement, Progress, Workspace};
use model::Model;
use remote::{Line, Storage};
use tempfile::TempDir;

const STEPS: u32 = 45;
const MOST_DEVICES: usize = 8;

struct Device {
    seed: Seed,
    dir: PathBuf,
    workspace: RefCell<Rc<Workspace>>,
    /// The invitation that it has yet to use.
    link: RefCell<Option<Identity>>,
    syncing: Cell<bool>,
    offline_until: Cell<u32>,
}

impl Device {
    fn workspace(&self) -> Rc<Workspace> {
        Rc::clone(&self.workspace.borrow())
    }
}

struct Simulation {
    id: Hash,
    root: TempDir,
    random: RefCell<fastrand::Rng>,
    storage: RefCell<Storage>,
    devices: RefCell<Vec<Rc<Device>>>,
    /// Every invitation that was made. Whoever had one may have kept it.
    links: RefCell<Vec<Identity>>,
    model: RefCell<Model>,
    step: Cell<u32>,
    is_calm: Cell<bool>,
    /// Syncs also stop between the steps of their local work.
    stops_midway: bool,
    tells: bool,
}

impl Progress for Simulation {
    fn report(&self, _: &'static str, _: u64, _: Option<u64>) -> Result<(), Error> {
        if self.stops_midway && !self.is_calm.get() && self.one_in(4) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

impl Simulation {
    fn below(&self, bound: usize) -> usize {
        self.random.borrow_mut().usize(..bound)
    }

    fn one_in(&self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T>(&self, mut options: Vec<T>) -> Option<T> {
        (!options.is_empty()).then(|| options.swap_remove(self.below(options.len())))
    }

    fn devices(&self) -> Vec<Rc<Device>> {
        self.devices.borrow().clone()
    }

    fn owner(&self) -> Rc<Device> {
        let owns = |device: &Rc<Device>| device.workspace().access().state().owner == device.workspace().me.id();
        self.devices().into_iter().find(owns).expect("there is an owner")
    }

    fn tell(&self, device: &Device, what: std::fmt::Arguments) {
        if self.tells {
            println!(
                "{:3} {:?} {:?}: {what}",
                self.step.get(),
                device.dir.file_name().unwrap(),
                device.workspace().me.id()
            );
        }
    }

    fn open(&self, dir: &std::path::Path, seed: &Seed, salt: [u8; 16]) -> Rc<Workspace> {
        let workspace = Workspace::open(dir, self.id, seed, salt).unwrap();
        workspace.clock.set(Some(1_000_000_000_000));
        Rc::new(workspace)
    }

    fn next_dir(&self) -> PathBuf {
        self.root.path().join(self.devices.borrow().len().to_string())
    }

    fn add_device(&self, seed: Seed, salt: [u8; 16], link: Option<Identity>) -> Rc<Device> {
        let dir = self.next_dir();
        let workspace = RefCell::new(self.open(&dir, &seed, salt));
        let device = Rc::new(Device {
            seed,
            dir,
            workspace,
            link: RefCell::new(link),
            syncing: Cell::new(false),
            offline_until: Cell::new(0),
        });
        self.devices.borrow_mut().push(Rc::clone(&device));
        device
    }

    /// True if anything moved.
    fn sync(&self, device: &Device) -> bool {
        if device.syncing.replace(true) {
            return false;
        }
        let (workspace, line) = (
            device.workspace(),
            Line { simulation: self, device, listed: RefCell::default(), is_dead: Cell::new(false) },
        );
        self.tell(device, format_args!("starts a sync"));
        let link = device.link.borrow().clone();
        if let Some(link) = link.filter(|_| workspace.pull_access(&line).is_ok())
            && workspace.join(&link).is_ok()
        {
            device.link.take();
        }
        let result = workspace.sync(&line, self);
        self.tell(device, format_args!("ends a sync: {result:?}"));
        assert!(matches!(result, Ok(_) | Err(Error::Remote(_) | Error::Cancelled)), "a sync failed: {result:?}");
        if line.is_dead.get() {
            device.workspace.replace(self.open(&device.dir, &device.seed, [0; 16]));
        }
        device.syncing.set(false);
        result.map_or(true, |report| report.bytes_up + report.received > 0)
    }

    fn calm_down(&self) {
        self.is_calm.set(true);
        let is_quiet = |_| self.devices().iter().filter(|device| self.sync(device)).count() == 0;
        assert!((0..12).any(is_quiet), "the devices never stop uploading");
    }
}

/// Runs one seed and panics if a promise is broken. Gives a hash of how it ended, which is the same on every run.
pub fn run(seed: u64, tells: bool) -> Hash {
    // Randomness is per thread, so the work that sync spreads over threads has to stay on this one.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        simulation::make_predictable(seed);
        let (owner, salt) = (Seed::generate(), random());
        let founding = Log::found(&owner.identity(&salt), salt, 0);
        let placement = if seed.is_multiple_of(2) { Placement::WriteOnce } else { Placement::Fixed };
        let simulation = Simulation {
            id: founding.hash(),
            root: TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap(),
            random: RefCell::new(fastrand::Rng::with_seed(seed)),
            storage: RefCell::new(Storage::new(placement, seed % 4 == 1)),
            devices: RefCell::default(),
            links: RefCell::default(),
            model: RefCell::default(),
            step: Cell::new(0),
            is_calm: Cell::new(true),
            stops_midway: seed % 11 == 1,
            tells,
        };
        let first = simulation.add_device(owner, salt, None);
        first.workspace().add_records(vec![founding]).unwrap();
        first.workspace().rotate(None, false).unwrap();
        (0..1 + simulation.below(4)).for_each(|_| simulation.invite(&first));
        simulation.write_new(&first);
        simulation.calm_down();

        simulation.is_calm.set(false);
        while simulation.step.get() < STEPS {
            simulation.take_a_step();
        }
        simulation.calm_down();
        let outcome = simulation.check();
        // This comes after the checks of the random steps, so that it can neither change nor heal what a seed finds.
        let owner = simulation.owner();
        simulation.shut_someone_out(&owner);
        simulation.check_outsiders(&owner.workspace());
        outcome
    })
}

/// Runs these seeds, and gives those that failed.
pub fn failures(seeds: impl Iterator<Item = u64>) -> Vec<u64> {
    let fails = |seed: &u64| std::panic::catch_unwind(|| run(*seed, false)).is_err();
    seeds
        .filter(fails)
        .inspect(|seed| eprintln!("Seed {seed} failed. Replay it with: scripts/simulate {seed}"))
        .collect()
}
