//! Which records still stand, when some were made without knowing of others.
//!
//! A removal or demotion beats what its target signed concurrently, and whatever rests on that. Removals can beat one
//! another, so they are settled first: one that nothing beats stands, one that a standing one beats falls, and those
//! left in a circle all stand. That puts out both of two admins who remove each other, since neither order nor
//! seniority can be trusted. Joins past a link's limit or closing are then struck, and the whole is settled again.

use std::collections::{BTreeMap, BTreeSet};

use coterie_keys::Signer;

use crate::bits::Bits;
use crate::check::Claim;
use crate::{Action, Entry, Log, State};

#[derive(Clone, Default)]
pub(crate) struct View {
    pub standing: Bits,
    /// Whatever rests on one of these falls with it.
    fallen: Bits,
    pub state: State,
}

impl View {
    /// The view once `entry`, which follows every record in it, is added. `None` for the kinds that can decide
    /// whether others stand, which take a whole [`resolve`].
    pub fn followed_by(mut self, entries: &[Entry], entry: &Entry) -> Option<Self> {
        let node = Node { entry, claim: entry.claim.as_ref().ok()? };
        let is_about_a_link = matches!(
            entry.record.action,
            Action::Invite { .. } | Action::Join { .. } | Action::Confirm { .. } | Action::Close { .. }
        );
        if is_about_a_link || node.is_contender() {
            return None;
        }
        if !node.touches(&self.fallen) {
            self.standing.add(entry.index);
            self.state.apply(entries, entry);
        }
        Some(self)
    }
}

#[derive(Clone, Copy)]
struct Node<'a> {
    entry: &'a Entry,
    claim: &'a Claim,
}

impl Node<'_> {
    /// This record and all that it rests on.
    fn chain(&self) -> impl Iterator<Item = usize> {
        self.claim.rests_on.iter().copied().chain([self.entry.index])
    }

    fn touches(&self, set: &Bits) -> bool {
        self.chain().any(|index| set.has(index))
    }

    fn is_contender(&self) -> bool {
        self.claim.lowers.is_some() || self.is_transfer()
    }

    fn is_transfer(&self) -> bool {
        matches!(self.entry.record.action, Action::Accept { .. })
    }
}

pub(crate) fn resolve(log: &Log, within: &Bits) -> View {
    let known = log.all().filter(|entry| within.has(entry.index));
    let nodes = known.filter_map(|entry| Some(Node { entry, claim: entry.claim.as_ref().ok()? })).collect();
    let resolver = Resolver { log, nodes };

    // In the first round, someone whom a closing record leaves out cannot beat that record by removing its author.
    let mut doubted = resolver.surplus_joins(|_| true, false);
    let mut struck = Bits::default();
    // Not so someone whose join an admin in good standing has confirmed: that record may be the backdated one.
    if !doubted.is_empty() {
        let (standing, _) = resolver.standing(&struck, &doubted);
        let confirms = |entry: &Entry, join: usize| matches!(&entry.record.action, Action::Confirm { joins, .. } if joins.contains(&log.entries[join].record.author));
        doubted.retain(|join| !log.all().any(|entry| standing.has(entry.index) && confirms(entry, *join)));
    }
    loop {
        let (standing, fallen) = resolver.standing(&struck, &doubted);
        let surplus = resolver.surplus_joins(|node| standing.has(node.entry.index), true);
        if surplus.is_empty() && doubted.is_empty() {
            let mut state = State::default();
            log.all().filter(|entry| standing.has(entry.index)).for_each(|entry| state.apply(&log.entries, entry));
            return View { standing, fallen, state };
        }
        doubted.clear();
        surplus.into_iter().for_each(|join| struck.add(join));
    }
}

struct Resolver<'a> {
    log: &'a Log,
    /// The allowed records, in replay order.
    nodes: Vec<Node<'a>>,
}

impl Resolver<'_> {
    /// The records that stand, and those that take down whatever rests on them.
    fn standing(&self, struck: &Bits, doubted: &[usize]) -> (Bits, Bits) {
        let doubted: Bits = doubted.iter().copied().collect();
        let contenders: Vec<Node> = (self.nodes.iter().copied())
            .filter(Node::is_contender)
            .filter(|node| !node.touches(struck) && !node.touches(&doubted))
            .collect();
        let victims: Vec<Bits> = (contenders.iter())
            .map(|one| {
                self.nodes.iter().filter(|other| self.beats(one, other)).map(|other| other.entry.index).collect()
            })
            .collect();
        let beaten_by: Vec<Vec<usize>> = (contenders.iter())
            .map(|node| (0..contenders.len()).filter(|rival| node.touches(&victims[*rival])).collect())
            .collect();

        let (mut fallen, mut standing) = (struck.clone(), Bits::default());
        for winner in settle(&beaten_by) {
            fallen.add_all(&victims[winner]);
            standing.add(contenders[winner].entry.index);
        }
        self.nodes.iter().filter(|node| !node.touches(&fallen)).for_each(|node| standing.add(node.entry.index));
        (standing, fallen)
    }

    fn beats(&self, one: &Node, other: &Node) -> bool {
        if !one.entry.concurrent_with(other.entry) {
            return false;
        }
        let author = other.entry.record.author;
        match one.claim.lowers {
            Some((target, _)) if target != author && Some(target) != other.claim.via => false,
            Some(_) if other.is_transfer() => self.withdraws(one, other.entry),
            // An owner who took back an offer cannot be undone by someone who accepted it afterwards.
            Some((_, role)) => {
                role < Some(other.claim.needs)
                    && !one.claim.rests_on.iter().any(|index| self.withdraws(other, &self.log.entries[*index]))
            }
            None => match other.claim.lowers {
                Some((target, _)) => target == one.entry.record.author && !self.withdraws(other, one.entry),
                None => other.entry.record.action == Action::Delete && Some(author) == self.offerer(one.entry),
            },
        }
    }

    fn offerer(&self, transfer: &Entry) -> Option<Signer> {
        let Action::Accept { offer } = &transfer.record.action else { return None };
        Some(self.log.get(offer)?.record.author)
    }

    /// Only the one who offered the workspace can stop the transfer by removing or demoting its recipient, and only
    /// until they have shown that they saw it accepted.
    fn withdraws(&self, lowering: &Node, transfer: &Entry) -> bool {
        let by = lowering.entry.record.author;
        let saw_it_first = |node: &Node| {
            node.entry.record.author == by && node.entry.follows(transfer) && !node.entry.follows(lowering.entry)
        };
        self.offerer(transfer) == Some(by)
            && lowering.claim.lowers.is_some_and(|(target, _)| target == transfer.record.author)
            && lowering.entry.concurrent_with(transfer)
            && !self.nodes.iter().any(saw_it_first)
    }

    /// The joins that a closing record leaves out and, with `by_limit`, those past their link's limit. Joins that an
    /// admin has vouched for come first, so a backdated one evicts no one.
    fn surplus_joins(&self, counts: impl Fn(&Node) -> bool, by_limit: bool) -> Vec<usize> {
        #[derive(Default)]
        struct Uses {
            limit: Option<u32>,
            joins: Vec<(Signer, usize)>,
            vouched: Vec<Signer>,
            listed: Option<BTreeSet<Signer>>,
        }
        let mut links: BTreeMap<Signer, Uses> = BTreeMap::new();
        for Node { entry, .. } in self.nodes.iter().filter(|node| counts(node)) {
            match &entry.record.action {
                Action::Invite { terms, .. } => links.entry(terms.keys.signer).or_default().limit = terms.max_uses,
                Action::Join { invite, .. } => {
                    links.entry(*invite).or_default().joins.push((entry.record.author, entry.index))
                }
                Action::Confirm { invite, joins } => links.entry(*invite).or_default().vouched.extend(joins),
                Action::Close { invite, joins, .. } => {
                    let uses = links.entry(*invite).or_default();
                    uses.vouched.extend(joins);
                    uses.listed.get_or_insert_default().extend(joins);
                }
                _ => {}
            }
        }
        let mut surplus = Vec::new();
        for Uses { limit, mut joins, vouched, listed } in links.into_values() {
            joins.sort_by_cached_key(|(who, _)| vouched.iter().position(|id| id == who).unwrap_or(usize::MAX));
            let mut room = limit.filter(|_| by_limit).unwrap_or(u32::MAX);
            for (who, index) in joins {
                if room == 0 || listed.as_ref().is_some_and(|listed| !listed.contains(&who)) {
                    surplus.push(index);
                } else {
                    room -= 1;
                }
            }
        }
        surplus
    }
}

/// The contenders that stand, given those that beat each.
fn settle(beaten_by: &[Vec<usize>]) -> Vec<usize> {
    let mut open: BTreeSet<usize> = (0..beaten_by.len()).collect();
    let mut winners = Vec::new();
    while !open.is_empty() {
        let unbeaten = |node: &usize| !beaten_by[*node].iter().any(|rival| open.contains(rival));
        let mut round: Vec<usize> = open.iter().copied().filter(unbeaten).collect();
        if round.is_empty() {
            // Take the circles that nothing outside them can still beat.
            let above: BTreeMap<usize, BTreeSet<usize>> =
                open.iter().map(|node| (*node, rivals_of(*node, beaten_by, &open))).collect();
            round = open
                .iter()
                .copied()
                .filter(|node| above[node].iter().all(|rival| above[rival].contains(node)))
                .collect();
        }
        open.retain(|node| !round.contains(node) && !beaten_by[*node].iter().any(|rival| round.contains(rival)));
        winners.extend(round);
    }
    winners
}

/// The open contenders that beat this one, directly or through others.
fn rivals_of(node: usize, beaten_by: &[Vec<usize>], open: &BTreeSet<usize>) -> BTreeSet<usize> {
    let (mut found, mut next) = (BTreeSet::new(), vec![node]);
    while let Some(node) = next.pop() {
        next.extend(beaten_by[node].iter().filter(|rival| open.contains(rival) && found.insert(**rival)));
    }
    found
}
