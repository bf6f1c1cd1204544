//! The devices that write as this account.
//!
//! A batch names its device by an id that differs in each workspace. Each device says in the personal workspace which
//! ids are its own, so one that does not say, or that the person does not know, stands out.

use std::collections::BTreeMap;

use coterie_content::view::settings::{self, DEVICE};

use crate::runtime::prelude::*;

const NAME: &str = "device_name";
/// What this device last said of itself for this workspace.
const NOTED: &str = "device_noted";

#[derive(PartialEq, Serialize, Deserialize)]
struct Noted {
    /// Its id in the personal workspace. A copy of the data directory takes another once both have written.
    device: String,
    name: String,
}

fn own(personal: &View) -> Result<Noted> {
    let given: Option<String> = personal.account.device.get(NAME)?;
    let name = given.unwrap_or_else(|| input::tidy_name(&gethostname::gethostname().to_string_lossy()));
    Ok(Noted { device: hex::encode(personal.workspace.device()?), name })
}

/// Call it before a sync.
pub fn note(space: &Space) -> Result<()> {
    let id = hex::encode(space.workspace.device()?);
    let mark = Some((id.clone(), space.account.personal_id));
    if space.store().meta(NOTED)? != mark {
        space.in_personal(|personal| settings::set(personal, DEVICE, &id, &own(personal)?))?;
        space.store().set_meta(NOTED, &mark)?;
    }
    Ok(())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct AccountDevice {
    /// Null for one that has not said: it has an earlier Coterie, or shares no personal workspace with this one.
    pub name: Option<String>,
    pub this: bool,
    /// By its own clock.
    pub last_wrote_at: Option<String>,
    /// The names of the workspaces that it has written in.
    pub workspaces: Vec<String>,
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<AccountDevice>> {
    let (account, personal) = (call.account()?, call.personal()?);
    let (this, noted) = (own(&personal)?, BTreeMap::<String, Noted>::from_iter(settings::all(&personal, DEVICE)?));
    let mut found = BTreeMap::from([(this.device.clone(), (None, Vec::new()))]);
    for entry in account.entries(&account.registry()?) {
        let Ok(space) = Space::open(call.app, entry) else { continue };
        let own_id = space.workspace.device()?;
        for (id, at) in space.store().ledger().devices_of(&space.me().id())? {
            let device = match noted.get(&hex::encode(id)) {
                _ if id == own_id => this.device.clone(),
                Some(noted) => noted.device.clone(),
                None => hex::encode(id),
            };
            let (last, workspaces): &mut (Option<i64>, Vec<String>) = found.entry(device).or_default();
            *last = Some(at).max(*last);
            workspaces.extend((!workspaces.contains(&space.entry.name)).then(|| space.entry.name.clone()));
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_key(|(device, (last, _))| (*device != this.device, std::cmp::Reverse(*last)));
    let describe = |(device, (last, workspaces)): (String, (Option<i64>, _))| {
        let said = if device == this.device {
            Some(&this)
        } else {
            noted.get(&device).or(noted.values().find(|it| it.device == device))
        };
        let name = said.map(|it| input::tidy_name(&it.name));
        AccountDevice { name, this: device == this.device, last_wrote_at: last.map(input::time), workspaces }
    };
    Ok(found.into_iter().map(describe).collect())
}

pub fn rename(call: &Call, args: Named) -> Result<Named> {
    let (name, personal) = (input::name(&args.name)?, call.personal()?);
    personal.account.device.set(NAME, &name)?;
    let own = own(&personal)?;
    settings::set(&personal, DEVICE, &own.device, &own)?;
    Ok(Named { name })
}
