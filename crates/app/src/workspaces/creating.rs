//! Making a shared workspace.

use coterie_access::{Action, Log, Role};
use coterie_content::custody::GivingUp;
use coterie_content::view::description::Description;
use coterie_content::view::people::Card;
use coterie_content::view::settings;
use coterie_device::registry::Entry;
use coterie_keys::random;
use coterie_sync::Progress;

use super::listing::Workspace;
use super::switching::enter;
use crate::runtime::prelude::*;
use crate::syncing::google_sign_in::own_card;
use crate::syncing::remotes::{self, RemoteChoice};
use crate::syncing::{rounds, saving_to_personal};

const MOST_DESCRIPTION_CHARS: usize = 2000;

pub fn description(text: Option<String>) -> Result<Option<String>> {
    let fits = text.as_ref().is_none_or(|text| text.chars().count() <= MOST_DESCRIPTION_CHARS);
    ErrorCode::Invalid
        .unless(fits, format!("A description can have at most {MOST_DESCRIPTION_CHARS} characters."))
        .map(|()| text)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewWorkspace {
    pub name: String,
    pub slug: Option<String>,
    pub description: Option<String>,
    /// Google addresses to share the Drive folder with.
    pub emails: Option<Vec<String>>,
    #[serde(flatten)]
    pub remote: RemoteChoice,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Created {
    #[serde(flatten)]
    pub workspace: Workspace,
    pub warnings: Vec<String>,
}

/// The workspace enters the registry only once its remote holds it, so a failure leaves nothing half-made.
pub fn create(call: &Call, args: NewWorkspace) -> Result<Created> {
    let (account, name) = (call.account()?, input::name(&args.name)?);
    let slug = match args.slug {
        Some(slug) => account.registry()?.check_slug(&slug).map(|()| slug)?,
        None => account.registry()?.slug_for(&name),
    };
    let shared_with = args
        .emails
        .iter()
        .flatten()
        .filter_map(|email| input::email(Some(email)).transpose())
        .collect::<Result<_>>()?;
    let about = Description {
        name: Some(name.clone()),
        description: description(args.description)?,
        shared_with,
        ..Description::default()
    };

    let (reached, salt) = (args.remote.reach(call, true)?, random());
    let founding = Log::found(&account.seed.identity(&salt), salt, coterie_store::now());
    let id = founding.hash();
    let entry = Entry::new(id, slug, name.clone(), Role::Owner, None);
    let made = remotes::with_new_remote(call, &args.remote, reached, &name, |place| {
        call.report("Making the workspace's key", 0, None)?;
        let mut space = Space::open(call.app, Entry { place: Some(place.clone()), ..entry.clone() })?;
        saving_to_personal::become_member(&mut space, salt)?;
        let card = own_card(&space, Card { name: settings::account_name(&*call.personal()?)?, ..Card::default() })?;
        space.workspace.transaction(|| {
            space.workspace.add_records(vec![founding])?;
            space.workspace.sign(Action::Describe(space.workspace.note(&about)?))?;
            space.workspace.sign(Action::Profile(space.workspace.note(&card)?))
        })?;
        call.report("Writing the shared files", 0, None)?;
        space.workspace.sync_access(remotes::connect(&place, call.app)?.remote())?;
        space.entry = account.register(space.entry.clone())?;
        Ok(space)
    });
    let space = made.inspect_err(|_| drop(saving_to_personal::give_up(call.app, &entry, GivingUp::Workspace)))?;
    call.report("Sharing", 0, None).ok();
    let warnings = rounds::publish(&space, &coterie_sync::Silent)?.warnings;
    Ok(Created { workspace: enter(call, &space)?, warnings })
}
