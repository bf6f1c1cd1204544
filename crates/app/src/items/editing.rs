//! Adding and editing items.

use coterie_assistant::chores;
use coterie_content::audience::moving;
use coterie_content::view::presenter::{Presenter, parse_version, version_text};

use coterie_content::{folders, writing};
use coterie_model::{Fields, Unit, field, fields, kind};

use crate::conversations::messages;
use crate::resources::files::{self, AddFile, Upload};
use crate::resources::tables;
use crate::runtime::prelude::*;
use crate::runtime::shapes::Saved;
use crate::syncing::rounds;

/// The kinds that a title and a body are enough to make.
const KINDS: [&str; 11] = [
    kind::FOLDER,
    kind::CONVERSATION,
    kind::CONTEXT,
    kind::PROMPT,
    kind::DOCUMENT,
    kind::FACT,
    kind::AGENT,
    kind::ROUTINE,
    kind::REMINDER,
    kind::TABLE,
    kind::FILE,
];

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AddItem {
    pub kind: String,
    /// A conversation with an empty one takes the start of its first message.
    pub title: String,
    /// For a conversation, its first message. For a table, CSV.
    pub body: Option<String>,
    /// A folder's id, or `private` for this member's private area.
    pub parent: Option<String>,
    /// Makes a conversation one between people, with no model.
    pub people: Option<bool>,
    pub tags: Option<Vec<String>>,
}

pub fn add(call: &Call, args: AddItem) -> Result<Saved> {
    let space = call.space()?;
    ErrorCode::Invalid.unless(
        KINDS.contains(&args.kind.as_str()),
        format!("\"{}\" is not a kind of item. Use one of: {}.", args.kind, KINDS.join(", ")),
    )?;
    if args.kind == kind::FILE {
        let data = base64::Engine::encode(&base64::prelude::BASE64_STANDARD, args.body.unwrap_or_default());
        let upload = Upload { path: None, data: Some(data), name: Some(args.title) };
        return files::add(call, AddFile { upload, parent: args.parent, replace: None, base: None });
    }
    let mut body = args.body.filter(|body| !body.is_empty());
    let csv = body.take_if(|_| args.kind == kind::TABLE);
    let first_message = body.take_if(|_| args.kind == kind::CONVERSATION);
    let title = first_message.as_deref().filter(|_| args.title.is_empty()).map_or(args.title, chores::as_title);
    let tags = Some(input::tags(&args.tags.unwrap_or_default())?).filter(|tags| !tags.is_empty());
    space.transaction(|| {
        let fields = fields! {field::KIND => args.kind, field::TITLE => input::title(&title)?, field::BODY => body, field::TAGS => tags, field::PEOPLE => args.people.filter(|people| *people)};
        let (id, version) = writing::create(space, folders::folder(space, args.parent.as_deref())?.as_ref(), fields)?;
        if let Some(text) = first_message {
            messages::append_message(space, id, None, fields! {field::ROLE => "user", field::BODY => text})?;
        }
        csv.map_or(Ok(Saved::new(id, &version)), |csv| tables::fill_table(space, id, &csv))
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditItem {
    pub id: String,
    pub base: Option<String>,
    pub title: Option<String>,
    pub body: Option<String>,
    /// An empty one moves the item to the top level.
    pub parent: Option<String>,
    pub tags: Option<Vec<String>>,
    pub favourite: Option<bool>,
    pub archived: Option<bool>,
}

pub fn edit(call: &Call, args: EditItem) -> Result<Saved> {
    let space = call.space()?;
    let base = args.base.as_deref().map(parse_version).transpose()?;
    let mut changes = Fields::new();
    changes.extend(args.body.map(|body| (field::BODY.into(), body.into())));
    changes.extend(args.tags.map(|tags| input::tags(&tags)).transpose()?.map(|tags| (field::TAGS.into(), tags.into())));
    for (name, flag) in [(field::FAVOURITE, args.favourite), (field::ARCHIVED, args.archived)] {
        changes.extend(flag.map(|flag| (name.into(), flag.then_some(true).into())));
    }

    let records = space.access().log.len();
    let mut saved = space.transaction(|| {
        let item = match (space.find(&args.id), &base) {
            (Err(error), Some(base)) if error.code == ErrorCode::NotFound => {
                return save_orphan(space, &args.id, base, args.title.as_deref(), changes);
            }
            (item, _) => item?,
        };
        // An editor shows a copy's label as its title, and sends it back.
        let label =
            item.conflict.as_ref().map(|_| Presenter::new(space)).transpose()?.map(|presenter| presenter.title(&item));
        if let Some(title) = args.title.as_deref().filter(|title| Some(*title) != label.as_deref()) {
            changes.insert(field::TITLE.into(), input::title(title)?.into());
        }
        let mut saved = Saved::new(item.id, &save_from_editor(space, Unit::item(item.id), base.as_deref(), changes)?);
        if let Some(parent) = &args.parent {
            saved.warnings = moving::move_into(space, &item, folders::folder(space, Some(parent))?.as_ref())?;
            saved.version = version_text(&space.load(&item)?.heads);
        }
        Ok(saved)
    })?;
    if space.access().log.len() != records {
        saved.warnings.extend(rounds::publish(space, call)?.warnings);
    }
    Ok(saved)
}

/// If the item has moved to another scope since the editor loaded it, the version that it names is gone. Its text
/// is then saved as a history of its own, which becomes a copy where it differs.
fn save_from_editor(
    view: &View,
    unit: Unit,
    base: Option<&[coterie_keys::Hash]>,
    changes: Fields,
) -> Result<Vec<coterie_keys::Hash>> {
    match writing::save(view, unit, base, changes.clone()) {
        Err(error) if error.code == ErrorCode::Conflict && view.store().home(unit.item)?.place.stay != 0 => {
            let mut fields = view.store().state(unit)?.unwrap_or_default().1;
            coterie_model::set_all(&mut fields, changes);
            writing::save(view, unit, Some(&[]), fields)
        }
        saved => saved,
    }
}

/// The editor has open a copy that is no longer implied, because its author went on writing. Saving makes it real.
fn save_orphan(
    view: &View,
    id: &str,
    base: &[coterie_keys::Hash],
    title: Option<&str>,
    mut changes: Fields,
) -> Result<Saved> {
    let is_known = |id: &coterie_model::Id| {
        view.store()
            .history(Unit::item(*id))
            .is_ok_and(|history| history.heads().is_empty() && history.merge(base).is_some())
    };
    let id = id.parse().ok().filter(is_known).ok_or_else(|| {
        ErrorCode::NotFound.because("That item is no longer here. Copy your text before you close it.")
    })?;
    changes.extend(title.map(input::title).transpose()?.map(|title| (field::TITLE.into(), title.into())));
    Ok(Saved::new(id, &writing::save(view, Unit::item(id), Some(base), changes)?))
}
