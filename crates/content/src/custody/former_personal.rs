//! The personal workspace of an account that has been replaced.
//!
//! Its id and its keys follow from the seed, so the new account has another, and all that is in the old one is carried
//! over. The old database stays until its remote has been read once more, and the other devices have been told to stop.

use std::sync::Arc;

use coterie_device::account::{Account, PERSONAL_SALT, personal_founding};
use coterie_device::config::Config;
use coterie_device::registry::{Entry, PERSONAL};
use coterie_device::sealed_seed::AccountFile;
use coterie_error::{ErrorCode, Result};
use coterie_keys::{Hash, Seed};
use coterie_model::kind;
use coterie_sync::{Carrying, Remote, Report, Silent, Workspace};

use super::{directories, hand_over, merge_copies};
use crate::view::View;
use crate::view::settings::{self, ACCOUNT, DEVICE, PREFERENCE, PROFILE, WORKSPACE};

/// The phrases of the former seeds, so that a new device can open what was theirs. The leading device writes it after
/// all that it has carried.
const FORMER_PHRASES: &str = "former_phrases";

const REPLACED_AT: &str = "replaced_at";
/// What the lost device sent last may still be on its way through a synced folder, so that is read for this long.
const LATE_FILES_MS: i64 = 7 * 86_400_000;

/// The thief can write to the old workspace too, and these would let them steer the new one.
fn steers(kind: &str) -> bool {
    (kind::is_setting(kind) && ![WORKSPACE, PROFILE].contains(&kind)) || kind == kind::ROUTINE
}

fn carry(new: &View, old: &Workspace, trusts_others: bool, until: i64) -> Result<bool> {
    let seed = &new.account.seed;
    let claims = [seed.clone()].into_iter().chain(seed.former()).filter_map(|seed| old.own_claim(&seed));
    let by_others: Vec<Hash> =
        claims.filter_map(|heir| old.access().log.claim_by(&heir.keys.signer)).flat_map(|claim| claim.last).collect();
    let wanted = |kind: &str, is_own: bool| kind != DEVICE && (is_own || trusts_others || !steers(kind));
    let any = new.workspace.carry_from(old, &Carrying { by_others, until }, &wanted)?;
    hand_over(new, &|| None)?;
    Ok(any)
}

fn carry_database(new: &View, id: Hash, trusts_others: bool) -> Result<()> {
    let mut old = View::open(Arc::clone(&new.account), Entry { id, ..new.entry.clone() }, None)?;
    merge_copies(&mut old, &|| None)?;
    // What is shown here is kept whole, whatever the clocks that dated it.
    carry(new, &old.workspace, trusts_others, i64::MAX).map(drop)
}

/// Call it whenever the account has been unsealed, before anything else uses it.
pub fn carry_over(account: &Arc<Account>) -> Result<()> {
    if account.replacement()?.is_none_or(|it| it.carried) {
        return Ok(());
    }
    let new = View::personal(account)?;
    let _lock = new.workspace.exclusively("former")?;
    let Some(replacement) = account.replacement()?.filter(|it| !it.carried) else { return Ok(()) };
    let mut here = account.former_personal_ids.iter().copied().filter(|id| account.directory(*id).exists());
    // An earlier one that is still here has been carried into the latest.
    if let Some(id) = here.next() {
        match carry_database(&new, id, replacement.leads) {
            Err(error) if error.code == ErrorCode::Damaged => {
                directories::set_aside(&account.directory(id))?;
                carry_database(&new, id, replacement.leads)?
            }
            carried => carried?,
        }
    }
    account.follow_personal_id()?;
    if replacement.leads {
        // The thief has the key to a workspace that this device does without.
        account.change_registry(|registry| Ok(registry.forgotten.drain(..).count()))?;
        settings::set(&new, PREFERENCE, "phrase_written_down", &false)?;
        let phrases: Vec<String> = account.seed.former().map(|old| old.phrase().to_string()).collect();
        settings::set(&new, ACCOUNT, REPLACED_AT, &replacement.at)?;
        settings::set(&new, ACCOUNT, FORMER_PHRASES, &phrases)?;
    }
    account.change_replacement(|it| it.carried = true)
}

/// A device that never held the former seeds learns them from the personal workspace.
pub fn learn_former_seeds(personal: &View, config: &Config) -> Result<()> {
    let phrases: Vec<String> = settings::get(personal, ACCOUNT, FORMER_PHRASES)?.unwrap_or_default();
    let (known, former) = (&personal.account.seed, phrases.iter().filter_map(|it| Seed::from_phrase(it).ok()));
    let seed = former.fold(known.clone(), |seed, old| seed.replacing(&old));
    if seed.former().len() == known.former().len() || personal.account.changed_file(config).is_some() {
        return Ok(());
    }
    let former_ids = seed.former().map(|old| personal_founding(&old).hash()).collect();
    personal
        .account
        .note_replacement_heard_of(settings::get(personal, ACCOUNT, REPLACED_AT)?.unwrap_or_default(), former_ids)?;
    AccountFile::read(config)?.map_or(Ok(()), |file| file.write_former(config, &seed))
}

/// Reads the old remote, and leaves the claim there that stops the other devices. Nothing else is
/// sent. Call it after a sync of the new workspace. True if that has gained anything.
pub fn close(new: &View, old_seed: &Seed, remote: &dyn Remote, trusts_others: bool, lags: bool) -> Result<bool> {
    let (account, founding) = (&new.account, personal_founding(old_seed));
    let id = founding.hash();
    let mut old = Workspace::open(&account.directory(id), id, &account.seed, PERSONAL_SALT)?;
    if !old.is_former() {
        old.add_records(vec![founding])?;
        old.become_member(&account.seed, PERSONAL_SALT)?;
    }
    let replacement = account.replacement()?.unwrap_or_default();
    old.forget_claim()?;
    old.pull(remote, &Silent)?;
    if old.lacks_blobs()? {
        old.sync_blobs(remote, &mut Report::default())?;
    }
    // A device that follows leaves the other devices' work to the one that leads, if that has been here.
    let carries = replacement.leads || old.own_claim(&account.seed).is_none();
    let until = if trusts_others { i64::MAX } else { replacement.at };
    let gained = (carries && carry(new, &old, trusts_others, until)?) | new.workspace.carry_blobs_from(&old)?;
    if old.own_claim(&account.seed).is_none() {
        old.claim(&account.seed, old.next_heir(&account.seed), Vec::new())?;
    }
    if old.unsent_records()? > 0 {
        old.sync_access(remote)?;
    }
    let expects_more = lags && replacement.leads && (new.now() - replacement.at).abs() < LATE_FILES_MS;
    let is_finished = !expects_more && (!old.lacks_blobs()? || !new.workspace.lacks_blobs()?);
    account.change_replacement(|it| {
        it.closed.extend((!it.closed.contains(&id)).then_some(id));
        it.finished.extend(is_finished.then_some(id));
    })?;
    Ok(gained)
}

/// Drops the old databases that have nothing more to give. Where another device carried most of the content, that has
/// to have arrived first.
pub fn drop_finished(new: &View) -> Result<()> {
    let (account, Some(replacement)) = (&new.account, new.account.replacement()?) else { return Ok(()) };
    let is_shared = account.entry(Some(PERSONAL))?.place.is_some();
    if !is_shared || settings::get::<Vec<String>>(new, ACCOUNT, FORMER_PHRASES)?.is_some() {
        let finished = account.former_personal_ids.iter().filter(|id| !is_shared || replacement.finished.contains(id));
        finished.map(|id| account.directory(*id)).filter(|it| it.exists()).for_each(|it| _ = directories::remove(&it));
    }
    Ok(())
}
