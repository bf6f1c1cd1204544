//! The personal workspace's profiles.

use coterie_content::view::settings::{self, PROFILE, Profiles};
use coterie_model::Id;
use coterie_store::Filter;

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct Profile {
    pub name: String,
    pub active: bool,
}

fn find(profiles: &Profiles, name: &str) -> Result<(String, String)> {
    let found = profiles.all.iter().find(|(_, profile)| input::same_name(&profile.name, name));
    found
        .map(|(id, profile)| (id.clone(), profile.name.clone()))
        .ok_or_else(|| ErrorCode::NotFound.because(format!("There is no profile called \"{name}\".")))
}

fn name_profile(personal: &Space, id: &str, name: &str) -> Result<Profile> {
    let (name, profiles) = (input::name(name)?, settings::profiles(personal)?);
    ErrorCode::Conflict.unless(
        !find(&profiles, &name).is_ok_and(|(other, _)| other != id),
        format!("There is already a profile called \"{name}\"."),
    )?;
    settings::set(
        personal,
        PROFILE,
        id,
        &coterie_content::view::settings::Profile { name: name.clone(), deleted: false },
    )?;
    Ok(Profile { name, active: profiles.active == id })
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Profile>> {
    let Profiles { all, active } = settings::profiles(&*call.personal()?)?;
    Ok(all.into_iter().map(|(id, profile)| Profile { name: profile.name, active: id == active }).collect())
}

/// The id follows from the name where it can, so two devices that each make "Work" make one profile.
pub fn create(call: &Call, args: Named) -> Result<Profile> {
    let personal = call.personal()?;
    let named = Id::named(&args.name.trim().to_lowercase()).to_string();
    let is_taken = settings::profiles(&personal)?.all.iter().any(|(id, _)| *id == named);
    name_profile(&personal, &if is_taken { Id::random().to_string() } else { named }, &args.name)
}

pub fn switch(call: &Call, args: Named) -> Result<Profile> {
    let personal = call.personal()?;
    let (id, name) = find(&settings::profiles(&personal)?, &args.name)?;
    personal.account.device.set(PROFILE, &id)?;
    personal.announce();
    Ok(Profile { name, active: true })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct RenameProfile {
    pub name: String,
    pub new_name: String,
}

pub fn rename(call: &Call, args: RenameProfile) -> Result<Profile> {
    let personal = call.personal()?;
    name_profile(&personal, &find(&settings::profiles(&personal)?, &args.name)?.0, &args.new_name)
}

pub fn delete(call: &Call, args: Named) -> Result<Empty> {
    let personal = call.personal()?;
    personal.transaction(|| {
        let profiles = settings::profiles(&personal)?;
        let (id, name) = find(&profiles, &args.name)?;
        ErrorCode::Invalid.unless(profiles.all.len() > 1, "The last profile cannot be deleted.")?;
        let items = personal.store().list_with_trash(&Filter::default())?;
        personal
            .workspace
            .erase(&items.iter().filter(|item| item.profile == id).map(|item| item.id).collect::<Vec<_>>())?;
        settings::set(&personal, PROFILE, &id, &coterie_content::view::settings::Profile { name, deleted: true })
    })?;
    personal.workspace.settle(call)?;
    personal.announce();
    Ok(Empty {})
}
