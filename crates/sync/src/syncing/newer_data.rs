//! What a repair does about data that only a newer Coterie can read.

use coterie_access::{Action, Role};

use super::attachment_transfer;
use super::sync_loop::SyncRun;
use crate::error::{Error, Result};
use crate::replica::Replica;
use crate::replica::newer_access::{self, Repair};
use crate::signing::access_records;

impl SyncRun<'_> {
    pub fn pass_over_newer_data(&mut self) -> Result<()> {
        if pass_over_unread_bundles(self.replica)? {
            self.report.warn(
                "Changes to access that this Coterie cannot read were passed over. If they came from a newer Coterie, \
                 check the members and the grants."
                    .into(),
            );
        }
        attachment_transfer::pass_over_attachments(self.replica.store, &self.listing)
    }
}

/// An admin's word that what cannot be read is not to be waited for. True if this device had been waiting.
fn pass_over_unread_bundles(replica: Replica) -> Result<bool> {
    let member = replica.member;
    if !member.access().state().is_at_least(&member.id(), Role::Admin) {
        return Ok(false);
    }
    let mut passed_over = newer_access::unread_bundles(replica)?;
    let had_waited = !passed_over.is_empty();
    passed_over.iter().try_for_each(|content| newer_access::drop_copy(replica.dir, content))?;
    passed_over.extend(replica.inventory.known_files()?.iter().filter_map(|file| file.content));
    let signed = member.transaction(|| {
        access_records::sign_as(
            replica,
            member.identity,
            Action::Describe(access_records::note(replica, &Repair { passed_over })?),
        )
    });
    match signed {
        // Where no one can administer the workspace, the repair holds on this device alone.
        Ok(_) | Err(Error::Refused(_) | Error::NoKey) => Ok(had_waited),
        Err(error) => Err(error),
    }
}
