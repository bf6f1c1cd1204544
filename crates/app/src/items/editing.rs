//! Listing, showing, adding and editing items.

use coterie_access::ScopeKind;
use coterie_model::{Fields, Read, Unit, field, fields, kind};
use coterie_store::Filter;

use crate::conversations::messages;
use crate::presenter::{ItemSummary, Presenter, parse_version, version_text};
use crate::resources::files::{self, AddFile, Upload};
use crate::resources::tables;
use crate::runtime::prelude::*;
use crate::syncing::rounds;
use crate::threads::{self, Message, PEOPLE};
use crate::{people, private_area, scopes};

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
pub struct ListItems {
    pub kind: Option<String>,
    pub parent: Option<String>,
    pub top_level: Option<bool>,
    pub tag: Option<String>,
    /// Lists the trash in place of everything else.
    pub trashed: Option<bool>,
    pub favourite: Option<bool>,
    pub archived: Option<bool>,
    /// The topmost items that this member, or with an empty name anyone, shares from their private area.
    pub shared_by: Option<String>,
    /// Leaves out facts, and the folder that is this member's private area.
    pub everyday: Option<bool>,
    pub offset: Option<u32>,
    pub limit: Option<u32>,
}

impl ListItems {
    fn filter(&self, space: &Space) -> Result<Filter> {
        ErrorCode::Invalid
            .unless(!self.kind.as_deref().is_some_and(kind::is_setting), "There is no such kind of item.")?;
        let folder = self.parent.as_deref().map(|id| space.find(id)).transpose()?;
        let (access, is_everyday) = (space.access(), self.everyday == Some(true));
        let private = || access.state().scopes.iter().filter(|(_, scope)| scope.kind == ScopeKind::Private);
        let people = self.shared_by.as_ref().map(|_| people::of(space)).transpose()?;
        let scopes = people.zip(self.shared_by.as_deref()).map(|(people, name)| {
            let is_theirs =
                |maker| maker != space.me.id() && (name.is_empty() || input::same_name(&people.name(&maker), name));
            private().filter(|(_, scope)| is_theirs(scope.maker)).map(|(id, _)| *id).collect()
        });
        let areas =
            private().filter(|(_, scope)| is_everyday && scope.parent.is_none() && scope.maker == space.me.id());
        Ok(Filter {
            kind: self.kind.clone(),
            parent: folder
                .map(|folder| Some(folder.id))
                .or((self.top_level == Some(true) || scopes.is_some()).then_some(None)),
            scopes,
            left_out: areas.filter_map(|(id, _)| private_area::item_of(space, id)).collect(),
            left_out_kind: is_everyday.then(|| kind::FACT.into()),
            tag: self.tag.clone(),
            trashed: self.trashed == Some(true),
            favourite: self.favourite,
            archived: self.archived,
            ..space.filter()?
        })
    }
}

pub fn list(call: &Call, args: ListItems) -> Result<Vec<ItemSummary>> {
    let space = call.space()?;
    Ok(Presenter::new(space)?.summaries(space.store.page(
        &args.filter(space)?,
        args.offset.unwrap_or_default(),
        args.limit,
    )?))
}

pub fn count(call: &Call, args: ListItems) -> Result<Count> {
    let space = call.space()?;
    Ok(Count { count: space.store.count(&args.filter(space)?)? as usize })
}

pub fn tags(call: &Call, _: Empty) -> Result<Vec<String>> {
    let space = call.space()?;
    Ok(space.store.tags(&space.filter()?)?)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ShowItem {
    pub id: String,
    pub branch: Option<String>,
    /// Gives only this many of the branch's last messages.
    pub last: Option<u32>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Item {
    #[serde(flatten)]
    pub summary: ItemSummary,
    pub body: String,
    /// Names what was loaded. Pass it as `base` when saving.
    pub version: String,
    pub messages: Option<Vec<Message>>,
    /// How many messages of the branch come before those given.
    pub earlier: usize,
    /// A conversation between people, with no model.
    pub people: bool,
}

pub fn show(call: &Call, args: ShowItem) -> Result<Item> {
    let space = call.space()?;
    space.store.reading(|| {
        let (item, presenter) = (space.load(&space.find(&args.id)?)?, Presenter::new(space)?);
        let mut earlier = 0;
        let messages = (item.summary.kind == kind::CONVERSATION).then(|| {
            let tree = threads::tree(space, &item.summary)?;
            let through = args.branch.map(|message| tree.find(&message)).transpose()?;
            let branch = tree.thread.branch(through.or(item.fields.id(field::LEAF)));
            earlier = args.last.map_or(0, |last| branch.len().saturating_sub(last as usize));
            threads::messages(&presenter, &tree, &branch[earlier..])
        });
        Ok(Item {
            body: item.fields.text(field::BODY).into(),
            version: version_text(&item.heads),
            messages: messages.transpose()?,
            earlier,
            people: item.fields.flag(PEOPLE),
            summary: presenter.summary(item.summary),
        })
    })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Saved {
    pub id: String,
    /// The `base` for the next save from the same editor.
    pub version: String,
    /// After a move that changed who can reach the item: who gained and who lost.
    pub warnings: Vec<String>,
}

impl Saved {
    pub fn new(id: coterie_model::Id, version: &[coterie_keys::Hash]) -> Self {
        Self { id: id.to_string(), version: version_text(version), warnings: Vec::new() }
    }
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AddItem {
    pub kind: String,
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
        return files::add(call, AddFile { upload, parent: args.parent, replace: None });
    }
    let mut body = args.body.filter(|body| !body.is_empty());
    let csv = body.take_if(|_| args.kind == kind::TABLE);
    let first_message = body.take_if(|_| args.kind == kind::CONVERSATION);
    let tags = Some(input::tags(&args.tags.unwrap_or_default())?).filter(|tags| !tags.is_empty());
    space.transaction(|| {
        let fields = fields! {field::KIND => args.kind, field::TITLE => input::title(&args.title)?, field::BODY => body, field::TAGS => tags, PEOPLE => args.people.filter(|people| *people)};
        let (id, version) = scopes::create(space, scopes::folder(space, args.parent.as_deref())?.as_ref(), fields)?;
        if let Some(text) = first_message {
            messages::append_message(space, id, None, fields! {field::ROLE => "user", field::BODY => text})?;
        }
        Ok(Saved::new(id, &csv.map_or(Ok(version), |csv| tables::fill_table(space, id, &csv))?))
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
            saved.warnings = scopes::move_into(space, &item, scopes::folder(space, Some(parent))?.as_ref())?;
            saved.version = version_text(&space.load(&item)?.heads);
        }
        Ok(saved)
    })?;
    if space.access().log.len() != records {
        saved.warnings.extend(rounds::publish(space, call)?.warnings);
    }
    Ok(saved)
}

/// Every live item of one kind, in that kind's own shape.
pub fn all_of_kind<T>(
    call: &Call,
    kind: &str,
    shape: fn(&Presenter, &coterie_store::Item) -> Result<T>,
) -> Result<Vec<T>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    space.store.reading(|| {
        let items = space.store.list(&Filter { kind: Some(kind.into()), ..space.filter()? })?;
        items.iter().map(|item| shape(&presenter, &space.load(item)?)).collect()
    })
}

pub fn one_of_kind<T>(
    call: &Call,
    id: &str,
    kind: &str,
    shape: fn(&Presenter, &coterie_store::Item) -> Result<T>,
) -> Result<T> {
    let space = call.space()?;
    space.store.reading(|| shape(&Presenter::new(space)?, &space.load(&space.find_kind(id, kind)?)?))
}

/// What every kind with a command of its own has. What is not given stays as it is.
#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Basics {
    /// Without it, a new item is made.
    pub id: Option<String>,
    pub title: Option<String>,
    pub body: Option<String>,
    /// The folder for a new item.
    pub parent: Option<String>,
}

impl Basics {
    pub fn save(self, space: &Space, kind: &str, mut changes: Fields) -> Result<coterie_store::Item> {
        ErrorCode::Invalid.unless(self.id.is_some() || self.title.is_some(), format!("A new {kind} needs a title."))?;
        changes.extend(
            self.title.as_deref().map(input::title).transpose()?.map(|title| (field::TITLE.into(), title.into())),
        );
        changes.extend(self.body.map(|body| (field::BODY.into(), body.into())));
        changes.insert(field::KIND.into(), kind.into());
        space.transaction(|| {
            let id = match self.id.map(|id| space.find_kind(&id, kind)).transpose()? {
                Some(item) => scopes::save(space, Unit::item(item.id), None, changes).map(|_| item.id)?,
                None => scopes::create(space, scopes::folder(space, self.parent.as_deref())?.as_ref(), changes)?.0,
            };
            space.load(&space.find(&id.to_string())?)
        })
    }
}

/// If the item has moved to another scope since the editor loaded it, the version that it names is gone. Its text
/// is then saved as a history of its own, which becomes a copy where it differs.
fn save_from_editor(
    space: &Space,
    unit: Unit,
    base: Option<&[coterie_keys::Hash]>,
    changes: Fields,
) -> Result<Vec<coterie_keys::Hash>> {
    match scopes::save(space, unit, base, changes.clone()) {
        Err(error) if error.code == ErrorCode::Conflict && space.store.home(unit.item)?.place.stay != 0 => {
            let mut fields = space.store.state(unit)?.unwrap_or_default().1;
            coterie_model::set_all(&mut fields, changes);
            scopes::save(space, unit, Some(&[]), fields)
        }
        saved => saved,
    }
}

/// The editor has open a copy that is no longer implied, because its author went on writing. Saving makes it real.
fn save_orphan(
    space: &Space,
    id: &str,
    base: &[coterie_keys::Hash],
    title: Option<&str>,
    mut changes: Fields,
) -> Result<Saved> {
    let is_known = |id: &coterie_model::Id| {
        space
            .store
            .history(Unit::item(*id))
            .is_ok_and(|history| history.heads().is_empty() && history.merge(base).is_some())
    };
    let id = id.parse().ok().filter(is_known).ok_or_else(|| {
        ErrorCode::NotFound.because("That item is no longer here. Copy your text before you close it.")
    })?;
    changes.extend(title.map(input::title).transpose()?.map(|title| (field::TITLE.into(), title.into())));
    Ok(Saved::new(id, &scopes::save(space, Unit::item(id), Some(base), changes)?))
}
