//! The records that a device holds, as a graph, and what they add up to.

use std::collections::{BTreeMap, HashMap};

use coterie_keys::{Hash, Identity};

use crate::bits::Bits;
use crate::check::{Claim, check};
use crate::index::{Index, place};
use crate::resolve::{View, resolve};
use crate::{Action, Joiner, Record, Refusal, State};

pub const MOST_HEADS: usize = 256;
/// Runs of records beside the heads whose views are kept while they are taken in.
const MOST_SIDES: usize = 8;

#[derive(Clone)]
pub struct Entry {
    pub record: Record,
    /// This entry's position in the log. It differs between devices; the replay order does not.
    pub(crate) index: usize,
    pub(crate) depth: u64,
    /// The records that its author had seen.
    pub(crate) past: Bits,
    pub(crate) claim: Result<Claim, Refusal>,
}

impl Entry {
    /// Whether this is among the first `count` records that this device took in.
    pub fn is_among_first(&self, count: usize) -> bool {
        self.index < count
    }

    /// Why every device ignores this record.
    pub fn refusal(&self) -> Option<Refusal> {
        self.claim.as_ref().err().copied()
    }

    pub fn follows(&self, other: &Self) -> bool {
        self.past.has(other.index)
    }

    /// Sorts in replay order.
    pub(crate) fn rank(&self) -> (u64, Hash) {
        (self.depth, self.record.hash())
    }

    pub(crate) fn concurrent_with(&self, other: &Self) -> bool {
        self.index != other.index && !self.follows(other) && !other.follows(self)
    }
}

#[derive(Clone)]
pub struct Log {
    workspace: Hash,
    pub(crate) entries: Vec<Entry>,
    positions: HashMap<Hash, usize>,
    /// Positions in replay order: by depth, then hash.
    order: Vec<usize>,
    heads: Vec<Hash>,
    /// Records whose parents have not all arrived.
    waiting: BTreeMap<Hash, Record>,
    view: View,
    view_is_stale: bool,
    /// How often the view has been worked out afresh. In between, records have only been added to it.
    pub(crate) replays: u64,
    /// The allowed records that do not stand.
    fallen: Vec<usize>,
    pub(crate) index: Index,
}

impl Log {
    pub fn new(workspace: Hash) -> Self {
        Self {
            workspace,
            entries: Vec::new(),
            positions: HashMap::new(),
            order: Vec::new(),
            heads: Vec::new(),
            waiting: BTreeMap::new(),
            view: View::default(),
            view_is_stale: false,
            replays: 0,
            fallen: Vec::new(),
            index: Index::default(),
        }
    }

    /// The first record of a new workspace.
    pub fn found(owner: &Identity, salt: [u8; 16], at: i64) -> Record {
        Record::sign(owner, Hash::default(), Vec::new(), at, None, Action::Found(Joiner { keys: owner.public(), salt }))
    }

    pub fn workspace(&self) -> Hash {
        self.workspace
    }

    pub fn state(&self) -> &State {
        &self.view.state
    }

    pub fn heads(&self) -> &[Hash] {
        &self.heads
    }

    pub fn get(&self, hash: &Hash) -> Option<&Entry> {
        self.positions.get(hash).map(|index| &self.entries[*index])
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The records that came after the first `count`, parents first.
    pub fn added_since(&self, count: usize) -> &[Entry] {
        &self.entries[count..]
    }

    /// Every record, in replay order.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.order.iter().map(|index| &self.entries[*index])
    }

    /// The records that their authors were allowed to make, whether or not they still stand.
    pub fn allowed(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.all().filter(|entry| entry.claim.is_ok())
    }

    pub fn stands(&self, entry: &Entry) -> bool {
        self.view.standing.has(entry.index)
    }

    pub fn standing(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.all().filter(|entry| self.stands(entry))
    }

    /// The allowed records that can change whether earlier batches count, in replay order: those that no longer
    /// stand, and those that name the last batches.
    pub fn reaching_back(&self) -> Vec<&Entry> {
        let fallen = self.fallen.iter().map(|index| &self.entries[*index]);
        let mut entries: Vec<&Entry> = self.with_cutoffs().filter(|entry| self.stands(entry)).chain(fallen).collect();
        entries.sort_by_key(|entry| entry.rank());
        entries
    }

    /// Takes in records whose signatures have been checked, in any order.
    pub fn extend(&mut self, records: impl IntoIterator<Item = Record>) {
        let mut blocked: HashMap<Hash, Vec<Record>> = HashMap::new();
        let mut next: Vec<Record> = std::mem::take(&mut self.waiting).into_values().chain(records).collect();
        next.reverse();
        let mut sides = Vec::new();
        while let Some(record) = next.pop() {
            if record.workspace_id() != self.workspace || self.positions.contains_key(&record.hash()) {
                continue;
            }
            match record.parents.iter().find(|parent| !self.positions.contains_key(*parent)) {
                Some(missing) => blocked.entry(*missing).or_default().push(record),
                None => {
                    next.extend(blocked.remove(&record.hash()).unwrap_or_default());
                    self.attach(record, &mut sides);
                }
            }
        }
        self.waiting = blocked.into_values().flatten().map(|record| (record.hash(), record)).collect();
        self.refresh();
    }

    /// Whether this author may make the record now.
    pub fn check(&self, author: &Identity, action: Action) -> Result<(), Refusal> {
        check(self, self.state(), &Record::sign(author, self.workspace, self.heads.clone(), 0, None, action)).map(drop)
    }

    /// Signs a record on the present heads and adds it, if its author may make it.
    pub fn append(
        &mut self,
        author: &Identity,
        at: i64,
        cutoff: Option<Vec<Hash>>,
        action: Action,
    ) -> Result<Record, Refusal> {
        self.join_heads(author, at);
        let record = Record::sign(author, self.workspace, self.heads.clone(), at, cutoff, action);
        if Record::decode(&record.encode()).is_none() {
            return Err(Refusal::Invalid("That change to access is too large for other devices to accept."));
        }
        check(self, self.state(), &record)?;
        self.extend([record.clone()]);
        Ok(record)
    }

    /// Anyone can sign records side by side, and a record or a batch can name only so many.
    fn join_heads(&mut self, author: &Identity, at: i64) {
        while self.heads.len() > MOST_HEADS {
            let (before, own) = (self.heads.len(), self.allowed().rfind(|entry| entry.record.author == author.id()));
            let parents =
                self.heads[..MOST_HEADS].iter().copied().chain(own.map(|entry| entry.record.hash())).collect();
            self.extend([Record::sign(author, self.workspace, parents, at, None, Action::Witness)]);
            if self.heads.len() >= before {
                return;
            }
        }
    }

    /// These records and all before them. `None` if one is not here.
    pub(crate) fn up_to(&self, heads: &[Hash]) -> Option<Bits> {
        let mut past = Bits::default();
        for head in heads {
            let entry = self.get(head)?;
            past.add_all(&entry.past);
            past.add(entry.index);
        }
        Some(past)
    }

    fn refresh(&mut self) {
        if std::mem::take(&mut self.view_is_stale) {
            self.view = resolve(self, &(0..self.len()).collect());
            self.fallen = self.allowed().filter(|entry| !self.stands(entry)).map(|entry| entry.index).collect();
            self.replays += 1;
        }
    }

    /// `sides` has the view after each of the last few records that were not made on the heads. Without them, a long
    /// run of records beside any other would be replayed once for each.
    fn attach(&mut self, record: Record, sides: &mut Vec<(Hash, View)>) {
        let past = self.up_to(&record.parents).unwrap_or_default();
        let on_the_heads = record.parents == self.heads;
        let side = if on_the_heads {
            self.refresh();
            None
        } else {
            let kept = sides.iter().position(|(last, _)| record.parents == [*last]);
            Some(kept.map_or_else(|| resolve(self, &past), |at| sides.remove(at).1))
        };
        let claim = check(self, &side.as_ref().unwrap_or(&self.view).state, &record);
        // Anyone who can write to the folder can sign with a key of their own. Such records are not even relayed.
        if claim == Err(Refusal::Stranger) {
            return;
        }

        let depth = record.parents.iter().filter_map(|parent| self.get(parent)).map(|entry| entry.depth + 1).max();
        let entry = Entry { index: self.len(), depth: depth.unwrap_or_default(), past, claim, record };
        let hash = entry.record.hash();
        sides.extend(side.and_then(|view| view.followed_by(&self.entries, &entry)).map(|view| (hash, view)));
        sides.drain(..sides.len().saturating_sub(MOST_SIDES));
        if entry.claim.is_ok() {
            self.index.add(&self.entries, &entry);
            self.heads.retain(|head| !entry.past.has(self.positions[head]));
            self.heads.push(hash);
            self.heads.sort();
            // A record that follows all others is concurrent with none, and only these kinds reach back.
            let reaches_back = matches!(entry.record.action, Action::Close { .. } | Action::Confirm { .. });
            if on_the_heads && !reaches_back {
                self.view.standing.add(entry.index);
                self.view.state.apply(&self.entries, &entry);
            } else {
                self.view_is_stale = true;
            }
        }
        place(&mut self.order, &self.entries, &entry);
        self.positions.insert(hash, entry.index);
        self.entries.push(entry);
    }
}
