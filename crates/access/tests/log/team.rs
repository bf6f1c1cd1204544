//! Members who each hold their own copy of the log, and exchange records only when told to.

use coterie_access::*;
use coterie_keys::{Identity, LinkSecret, ScopeKey, Seed, Signer};

#[derive(Clone)]
pub struct Peer {
    pub me: Identity,
    pub log: Log,
    pub keyring: Keyring,
    pub now: i64,
}

pub fn identity() -> Identity {
    Seed::generate().identity(&[0; 16])
}

impl Peer {
    pub fn founder() -> Self {
        let me = identity();
        let founding = Log::found(&me, [0; 16], 0);
        let mut peer = Self { log: Log::new(founding.hash()), me, keyring: Keyring::default(), now: 0 };
        peer.log.extend([founding]);
        peer.rotate(None);
        peer
    }

    pub fn id(&self) -> Signer {
        self.me.id()
    }

    pub fn joiner(&self) -> Joiner {
        Joiner { keys: self.me.public(), salt: [0; 16] }
    }

    pub fn role(&self, of: &Peer) -> Option<Role> {
        self.log.state().role(&of.id())
    }

    pub fn try_to(&mut self, action: Action) -> Result<Record, Refusal> {
        let record = self.log.append(&self.me, self.now, Some(Vec::new()), action)?;
        self.keyring.gather(&self.log, &self.me);
        Ok(record)
    }

    pub fn act(&mut self, action: Action) -> Record {
        self.try_to(action).unwrap()
    }

    pub fn note(&self) -> Note {
        Note::seal(&ScopeKey::generate(), &self.id(), &"")
    }

    pub fn rotate(&mut self, scope: ScopeId) {
        let rotation = Keys::new(&self.log, &self.keyring).rotation(scope, false);
        self.try_to(rotation).ok();
    }

    /// Says whether there was anything to do.
    pub fn keep_up(&mut self) -> bool {
        let before = self.log.len();
        while let Some(duty) = (Upkeep { log: &self.log, keyring: &self.keyring, me: &self.me, now: self.now }).next() {
            self.act(duty);
            assert!(self.log.len() < before + 200, "upkeep does not settle");
        }
        self.log.len() > before
    }

    pub fn try_to_invite(&mut self, kind: InviteKind, role: Role, max_uses: Option<u32>) -> Option<Identity> {
        let link = LinkSecret::generate().identity(None);
        self.try_to(Action::Invite {
            terms: Terms { keys: link.public(), kind, role, max_uses, expires: None },
            note: self.note(),
        })
        .ok()?;
        self.keep_up();
        Some(link)
    }

    pub fn invite(&mut self, role: Role) -> Identity {
        self.try_to_invite(InviteKind::Named, role, Some(1)).unwrap()
    }

    /// Someone who joins with the log as this peer has it. No one else hears of it yet.
    pub fn newcomer(&self, link: &Identity) -> Option<Peer> {
        let mut peer = Self { me: identity(), log: self.log.clone(), keyring: Keyring::default(), now: 0 };
        peer.keyring.gather(&peer.log, link);
        peer.try_to(peer.joiner().join(&peer.log.workspace(), link)).ok()?;
        peer.keep_up();
        Some(peer)
    }

    pub fn hear(&mut self, other: &Peer) {
        self.log.extend(other.log.all().map(|entry| entry.record.clone()));
        self.keyring.gather(&self.log, &self.me);
    }

    pub fn bring_in(&mut self, role: Role) -> Peer {
        let link = self.invite(role);
        let mut peer = self.newcomer(&link).unwrap();
        self.hear(&peer);
        self.keep_up();
        peer.hear(self);
        peer
    }
}

pub fn meet(peers: &mut [&mut Peer]) {
    let mut all = peers[0].clone();
    peers.iter().for_each(|peer| all.hear(peer));
    peers.iter_mut().for_each(|peer| peer.hear(&all));
}

/// An owner and others with these roles, all up to date.
pub fn team<const N: usize>(roles: [Role; N]) -> (Peer, [Peer; N]) {
    let mut owner = Peer::founder();
    let mut others = roles.map(|role| owner.bring_in(role));
    others.iter_mut().for_each(|peer| peer.hear(&owner));
    (owner, others)
}
