//! Offering a workspace to another member.

use coterie_access::{Action, Role};
use coterie_content::view::people;
use coterie_device::place::Place;

use crate::runtime::command::Need;
use crate::runtime::prelude::*;
use crate::syncing::remotes::{self, Connection};
use crate::syncing::rounds;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Transfer {
    pub name: String,
    /// Also offer them the ownership of the Drive files.
    pub drive_files: Option<bool>,
}

fn offer_files(call: &Call, place: &Place, email: Option<String>) -> Result<()> {
    match (remotes::connect(place, call.app)?, email) {
        (Connection::Drive(drive), Some(email)) => Ok(drive.offer_ownership(&email)?),
        _ => Err(ErrorCode::Invalid.because("Their Google address is not known.")),
    }
}

pub fn transfer(call: &Call, args: Transfer) -> Result<Outcome> {
    let (space, people) = (call.space()?, people::of(call.space()?)?);
    let owner = Some(space.access().state().owner).filter(|owner| *owner != space.me().id());
    if let Some(owner) = owner.filter(|it| args.drive_files == Some(true) && people.named(&args.name) == Some(*it)) {
        offer_files(call, &super::replies::require_on_drive(space)?, people.card(&owner).google)?;
        // Their device looks for the offer when the log has something new.
        return rounds::enact(space, call, Action::Profile(space.workspace.note(&people.card(&space.me().id()))?));
    }
    Need::Latest(Role::Owner).check(call)?;
    let to = people.find(&args.name)?;
    // Two offers that are both accepted would freeze the workspace for good.
    if let Some((_, first)) = space.access().state().offer.filter(|(_, first)| *first != to) {
        let name = people.name(&first);
        return Err(ErrorCode::Conflict.because(format!("The workspace has been offered to {name}, whose device accepts at its next sync. Wait for that, or remove {name} to take the offer back.")));
    }
    let joiner = space.access().state().members.get(&to).map(|member| member.joiner);
    space.workspace.sign(Action::Offer(
        joiner.ok_or_else(|| ErrorCode::Invalid.because(format!("{} has not signed in yet.", args.name)))?,
    ))?;
    let mut warnings = Vec::new();
    if let Some(place @ Place::Drive(_)) = rounds::place(space)? {
        let offer = || offer_files(call, &place, people.card(&to).google);
        warnings.extend(match args.drive_files {
            Some(true) => offer().err().map(|error| format!("The Drive files could not be offered to them. {error}")),
            _ => Some(
                "The Drive files keep their owner. To offer those too, transfer again with the files (--drive-files)."
                    .into(),
            ),
        });
    }
    Ok(rounds::publish(space, call)?.after(warnings))
}
