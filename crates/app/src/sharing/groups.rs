//! Groups of members, to which items can be granted.

use coterie_access::Action;
use coterie_content::audience::{self, Change};
use coterie_content::view::people::{self, find_group};

use crate::runtime::prelude::*;
use crate::syncing::rounds;

fn free_group_name(view: &View, name: &str) -> Result<coterie_access::Note> {
    let is_free = find_group(view, name).is_err() && people::of(view)?.named(name).is_none();
    ErrorCode::Conflict.unless(is_free, format!("A group or a member is already called \"{name}\"."))?;
    Ok(view.workspace.note(&input::name(name)?)?)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Group {
    pub name: String,
    pub members: Vec<String>,
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Group>> {
    let space = call.space()?;
    let (access, people) = (space.access(), people::of(space)?);
    let group = |(id, name)| {
        let inside = access.state().groups.get(&id)?;
        Some(Group {
            name,
            members: people.present.iter().filter(|id| inside.contains(id)).map(|id| people.name(id)).collect(),
        })
    };
    let mut groups: Vec<Group> = people::group_names(space).into_iter().filter_map(group).collect();
    groups.sort_by_key(|group| group.name.to_lowercase());
    Ok(groups)
}

pub fn create(call: &Call, args: Named) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::MakeGroup(free_group_name(call.space()?, &args.name)?))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditGroup {
    pub name: String,
    pub new_name: Option<String>,
    pub add: Option<Vec<String>>,
    pub remove: Option<Vec<String>>,
}

pub fn edit(call: &Call, args: EditGroup) -> Result<Outcome> {
    let space = call.space()?;
    let (group, people) = (find_group(space, &args.name)?, people::of(space)?);
    let find = |name: &String| {
        let member = people.find(name)?;
        ErrorCode::Invalid
            .unless(space.access().state().role(&member).is_some(), format!("{name} has not signed in yet."))?;
        Ok(member)
    };
    let [entering, leaving] =
        [&args.add, &args.remove].map(|names| names.iter().flatten().map(find).collect::<Result<Vec<_>>>());
    let told = space.transaction(|| {
        let told = audience::change(space, &Change::Admit(group, &entering?))?;
        for member in leaving? {
            space.workspace.sign(Action::SetInGroup { group, member, inside: false })?;
        }
        if let Some(name) = &args.new_name {
            space.workspace.sign(Action::NameGroup { group, note: Some(free_group_name(space, name)?) })?;
        }
        Result::<_>::Ok(told)
    })?;
    Ok(rounds::publish(space, call)?.after(told))
}

pub fn delete(call: &Call, args: Named) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::NameGroup { group: find_group(call.space()?, &args.name)?, note: None })
}
