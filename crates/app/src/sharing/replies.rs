//! Sharing the Drive files with someone whose Picker showed none.

use coterie_access::Action;
use coterie_content::view::description::{self, Description};
use coterie_content::view::people;
use coterie_device::place::Place;

use super::inviting::invites;
use crate::runtime::prelude::*;
use crate::syncing::picking::{Reply, short_id_of};
use crate::syncing::{drive_permissions, rounds};

pub fn require_on_drive(view: &View) -> Result<Place> {
    let place = rounds::place(view)?.filter(|place| matches!(place, Place::Drive(_)));
    place.ok_or_else(|| ErrorCode::Invalid.because("This workspace is not in a Google Drive folder."))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ShareFiles {
    /// Without it, what Google has refused is tried again.
    pub reply: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SharedFiles {
    #[serde(flatten)]
    pub outcome: Outcome,
    /// The reply's address.
    pub email: Option<String>,
}

/// The address gets the encrypted files and no key, for as long as the invitation is open or the member stays.
pub fn share(call: &Call, args: ShareFiles) -> Result<SharedFiles> {
    let (space, reply) = (call.space()?, args.reply.as_deref().map(Reply::decode).transpose()?);
    require_on_drive(space)?;
    if let Some(Reply { of, email }) = &reply {
        let whose = match invites(space).into_iter().find(|(id, ..)| id == of) {
            Some((_, key, invite)) if invite.is_open() && !invite.has_expired(space.now()) => Ok(key),
            Some(_) => {
                Err(ErrorCode::LinkRevoked.because("That reply is to a link that has closed. Invite them afresh."))
            }
            None => people::of(space)?.present.into_iter().find(|member| short_id_of(member) == *of).ok_or_else(|| {
                ErrorCode::NotFound.because("That reply is from no member of this workspace, and to none of its links.")
            }),
        };
        let shared_for = vec![(whose?, email.clone())];
        if !description::of(space).shared_for.contains(&shared_for[0]) {
            let note = space.workspace.note(&Description { shared_for, ..Description::default() })?;
            space.workspace.sign(Action::Describe(note))?;
        }
    }
    drive_permissions::try_again(space, true)?;
    Ok(SharedFiles { outcome: rounds::publish(space, call)?, email: reply.map(|reply| reply.email) })
}
