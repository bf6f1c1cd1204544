//! Moving a shared workspace to the new account, as far as each sync can.

use coterie_access::{Action, Role};
use coterie_content::view::people::{self, Card};
use coterie_keys::{Hash, Signer};
use coterie_sync::{Progress, Remote};

use super::saving_to_personal;
use crate::runtime::prelude::*;

/// The person has asked for a claim on this device, even if it does not lead, or if one was turned down.
pub const ASK_AGAIN: &str = "ask_to_succeed";
const TOLD_OF: &str = "replacements_told";

/// Call it at the start of a sync. True if this device now acts as another identity, and has to open the workspace again.
pub fn step(space: &Space, remote: &dyn Remote, progress: &dyn Progress) -> Result<bool> {
    let (workspace, seed) = (&space.workspace, &space.account.seed);
    if space.role().is_some() && !workspace.is_former() {
        return Ok(false);
    }
    workspace.pull_access(remote)?;
    if space.access().state().deleted {
        return Ok(false);
    }
    if let Some(salt) = other_identity(space)? {
        return saving_to_personal::become_member(&mut Space::open(&space.app, space.entry.clone())?, salt)
            .map(|()| true);
    }
    if !workspace.is_former() || space.entry.is_personal() {
        return Ok(false);
    }
    let claim = || workspace.own_claim(seed).filter(|_| workspace.is_claimed_by(seed));
    let is_open =
        |id: Signer| space.access().state().awaits_answer(&id) || space.access().state().members.contains_key(&id);
    let wishes = space.store().meta(ASK_AGAIN)? == Some(true);
    let leads = space.account.replacement()?.is_some_and(|it| it.leads);
    match claim() {
        Some(heir) if is_open(heir.keys.signer) => {
            // This device may be the one that brings the private area over, so it catches up first.
            if !workspace.has_claimed()? {
                workspace.pull(remote, progress)?;
            }
            workspace.note_claim()?
        }
        denied if (wishes || (leads && denied.is_none())) && has_a_place(space) => make_claim(space, remote, progress)?,
        _ => {}
    }
    space.store().set_meta(ASK_AGAIN, &())?;
    match claim().filter(|heir| space.access().state().members.contains_key(&heir.keys.signer)) {
        Some(heir) => Ok(workspace.take_over(seed, heir).map(|()| true)?),
        None => Ok(false),
    }
}

/// The old identity is a member, or was until someone took its place.
pub fn has_a_place(view: &View) -> bool {
    let access = view.access();
    access.state().role(&access.state().present_self(&view.me().id())).is_some()
}

/// The salt of an identity that another device of this account has, if this one is to act as it.
fn other_identity(space: &Space) -> Result<Option<[u8; 16]>> {
    let (workspace, seed, access) = (&space.workspace, &space.account.seed, space.access());
    let was_in = access.state().members.contains_key(&space.me().id());
    let salt = match workspace.own_membership(seed) {
        _ if workspace.is_claimed_by(seed) && workspace.is_former() => None,
        // Whoever has this device has the seed, so after a removal it stays out until the account has been replaced.
        Some(salt) => Some(salt).filter(|_| space.role().is_none() && (!was_in || workspace.is_former())),
        None if space.role().is_some() || workspace.has_claimed()? => None,
        None => match workspace.own_claim(seed).filter(|heir| access.state().awaits_answer(&heir.keys.signer)) {
            Some(heir) => Some(heir.salt).filter(|_| !was_in),
            None => seed.former().find_map(|old| workspace.own_membership(&old)),
        },
    };
    Ok(salt.filter(|salt| *salt != workspace.joiner().salt))
}

fn make_claim(space: &Space, remote: &dyn Remote, progress: &dyn Progress) -> Result<()> {
    let (workspace, seed) = (&space.workspace, &space.account.seed);
    workspace.pull(remote, progress)?;
    saving_to_personal::hand_over(space)?;
    space.transaction(|| {
        // Another connection may have got here first, and the pull may have brought a removal.
        let is_made = workspace.own_claim(seed).is_some_and(|it| space.access().state().awaits_answer(&it.keys.signer));
        if is_made || workspace.own_membership(seed).is_some() || !has_a_place(space) {
            return Ok(());
        }
        let (heir, card) = (workspace.next_heir(seed), card_for_heir(space, &space.me().id())?);
        workspace.claim(seed, heir, people::sealed_to_admins(space, &card)?)?;
        Ok(workspace.approve_own(heir, &card).map(drop)?)
    })
}

/// For devices on the first release, which see a newcomer. An address on an approval is shared with, so there is none.
pub fn card_for_heir(view: &View, old: &Signer) -> Result<Card> {
    Ok(Card { email: None, ..people::of(view)?.card(old) })
}

/// An identity that took another's place with no one's approval but the old key's.
pub struct SelfApproved {
    pub record: Hash,
    pub heir: Signer,
    pub at: i64,
    /// What an admin is to do about it.
    pub advice: String,
}

/// Those of other people, for an admin to check.
pub fn self_approved(view: &View) -> Result<Vec<SelfApproved>> {
    let (access, mut found) = (view.access(), Vec::new());
    let state = access.state();
    if state.claims.is_empty() || view.role() < Some(Role::Admin) {
        return Ok(found);
    }
    let people = people::of(view)?;
    for record in access.log.standing_general().map(|entry| &entry.record) {
        let Action::Approve { joiner, .. } = &record.action else { continue };
        let heir = joiner.keys.signer;
        if state.claims.get(&heir) == Some(&record.author) && state.role(&heir).is_some() && !view.is_me(&heir) {
            let (name, code) = (people.name(&heir), joiner.keys.safety_code(&view.entry.id));
            let way_on = match state.owner == heir {
                true => "a thief owns this workspace: copy its content to a new one",
                false => "a thief has their place: remove them",
            };
            let advice = format!(
                "{name}'s account has been replaced. Ask them for their new safety code, by phone or in person. It should \
                 be {code}. If it is not, {way_on}."
            );
            found.push(SelfApproved { record: record.hash(), heir, at: record.at, advice });
        }
    }
    Ok(found)
}

/// Each is said once by a sync. The inbox keeps it until it is dismissed.
pub fn news_of_replacements(view: &View) -> Result<Vec<String>> {
    let mut all = self_approved(view)?;
    if !all.is_empty() {
        let told: Vec<Hash> = view.store().meta(TOLD_OF)?.unwrap_or_default();
        view.store().set_meta(TOLD_OF, &Vec::from_iter(all.iter().map(|it| it.record)))?;
        all.retain(|it| !told.contains(&it.record));
    }
    Ok(all.into_iter().map(|it| it.advice).collect())
}
