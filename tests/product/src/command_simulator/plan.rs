//! From a seed to a list of steps.
//!
//! Faults need several commands to meet on one item. So each seed favours a few themes, and neighbouring steps tend to
//! share their device, their workspace and their taste in items.

use fastrand::Rng;

use super::draws::{Actor, DRAWS, Draw, THEMES, Theme, named};
use super::{DeviceId, PERSONAL, Person, SHARED, Space};

/// The stories before it reach the commands that seldom have anything to act on, and another draw would change them.
const FIRST_SEED_WITH_THEFTS: u64 = 42;
const STEPS: usize = 60;
/// How many times likelier a favoured theme's steps are.
const FAVOUR: u32 = 6;

/// A step names no item or member. It picks them when it is taken, from what its device then shows.
#[derive(Clone, Copy)]
pub struct Step {
    pub(super) number: usize,
    pub(super) draw: &'static Draw,
    pub(super) device: DeviceId,
    pub(super) space: Space,
    /// Decides its choices, and the product's keys and ids.
    pub(super) luck: u64,
    /// Steps with one taste prefer the same items.
    pub(super) taste: u64,
    /// The other person in it, where there is one.
    pub(super) other: Person,
}

#[derive(Clone)]
pub struct Plan {
    pub(super) seed: u64,
    pub(super) people: usize,
    /// Whose each device is. The first ones are each person's first.
    pub(super) owners: Vec<Person>,
    /// In the second workspace, everyone goes by the name that someone else has in the first.
    pub(super) has_namesakes: bool,
    pub steps: Vec<Step>,
}

impl Plan {
    pub fn of(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let people = [3, 3, 3, 4, 4, 4, 5, 6][random.usize(..8)];
        let with_two = (0..people).filter(|_| random.usize(..people + 2) == 0).take(2);
        let owners = (0..people).chain(with_two).collect();
        let mut plan = Self { seed, people, owners, has_namesakes: random.u8(..4) == 0, steps: Vec::new() };
        plan.open(&mut random);
        plan.go_on(&mut random);
        plan
    }

    fn push(&mut self, random: &mut Rng, name: &str, device: DeviceId, space: Space, other: Person) {
        let (number, luck) = (self.steps.len(), random.u64(..));
        self.steps.push(Step { number, draw: named(name), device, space, luck, taste: luck, other });
    }

    /// Each workspace is founded by the person of its number. Most people join the first, and a few the second.
    fn open(&mut self, random: &mut Rng) {
        for space in SHARED {
            self.push(random, "workspace.create", space, space, space);
            for other in (0..self.people).filter(|other| *other != space) {
                if random.u8(..10) < [9, 3][space] {
                    self.push(random, "(bring in)", space, space, other);
                }
            }
        }
        for device in self.people..self.owners.len() {
            self.push(random, "account.restore", device, PERSONAL, 0);
        }
        for name in ["(folder)", "item.add", "(folder)", "item.add", "(narrow)"] {
            self.push(random, name, 0, 0, 0);
        }
        self.push(random, "(settle)", 0, 0, 0);
    }

    fn go_on(&mut self, random: &mut Rng) {
        let is_told = |theme: Theme| theme != Theme::Thefts || self.seed >= FIRST_SEED_WITH_THEFTS;
        let favoured: Vec<Theme> = random.choose_multiple(THEMES.into_iter().filter(|theme| is_told(*theme)), 3);
        let weight = |draw: &Draw| match draw.theme {
            theme if !is_told(theme) => 0,
            Theme::Always => draw.weight * FAVOUR / 2,
            theme if favoured.contains(&theme) => draw.weight * FAVOUR,
            _ => draw.weight,
        };
        let urn: Vec<&'static Draw> = DRAWS.iter().flat_map(|draw| vec![draw; weight(draw) as usize]).collect();
        let (mut device, mut space, mut taste, mut other) = (0, 0, 0, 1);
        for _ in 0..STEPS {
            if random.u8(..3) == 0 {
                device = if random.u8(..5) == 0 { 0 } else { random.usize(..self.owners.len()) };
                space = [0, 0, 0, 0, 0, 0, 0, 0, 1, PERSONAL][random.usize(..10)];
            }
            if random.u8(..10) == 0 {
                taste = random.u64(..);
            }
            if random.u8(..3) == 0 {
                other = random.usize(..self.people);
            }
            let draw = urn[random.usize(..urn.len())];
            let space = if draw.actor == Actor::Anyone { space } else { space % PERSONAL };
            let by_founder = draw.actor == Actor::Admin && random.u8(..4) != 0;
            let (number, device, luck) = (self.steps.len(), if by_founder { space } else { device }, random.u64(..));
            self.steps.push(Step { number, draw, device, space, luck, taste, other });
        }
    }
}
