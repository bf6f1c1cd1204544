//! Comments on items.

use coterie_content::view::mentions::Names;
use coterie_content::view::presenter::Presenter;
use coterie_content::writing;
use coterie_model::{Id, Read, Unit, field, fields, kind};

use super::showing;
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct Comment {
    pub id: String,
    pub text: String,
    pub author: String,
    pub at: String,
    pub removable: bool,
    /// The mentions of members in its text, as they are written.
    pub mentions: Vec<String>,
}

pub fn comments(call: &Call, args: ById) -> Result<Vec<Comment>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let item = space.find(&args.id)?;
    let author = showing::record_authors(&presenter, item.id)?;
    let all = space
        .store()
        .records(item.id, Some(kind::COMMENT))?
        .into_iter()
        .filter(|it| !it.fields.contains_key(field::TRASHED));
    let names = Names::of(&presenter.people);
    let comments = all.map(|it| Comment {
        mentions: names.written_in(it.fields.text(field::BODY)),
        id: it.link.id.to_string(),
        text: it.fields.text(field::BODY).into(),
        author: author(&it.link),
        at: input::time(it.link.created),
        removable: showing::may_remove(space, item.scope, &it.link),
    });
    Ok(comments.collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AddComment {
    pub id: String,
    pub text: String,
}

pub fn comment(call: &Call, args: AddComment) -> Result<ById> {
    let (space, id) = (call.space()?, Id::random());
    ErrorCode::Invalid.unless(!args.text.trim().is_empty(), "The comment is empty.")?;
    space.transaction(|| {
        let item = space.find(&args.id)?.id;
        writing::save(
            space,
            Unit::record(item, id),
            None,
            fields! {field::KIND => kind::COMMENT, field::BODY => args.text},
        )?;
        writing::touch(space, item).map(|()| ById { id: id.to_string() })
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct RemoveComment {
    pub id: String,
    pub comment: String,
}

pub fn remove_comment(call: &Call, args: RemoveComment) -> Result<Empty> {
    let (space, all) = (call.space()?, comments(call, ById { id: args.id.clone() })?);
    let found = all.iter().find(|comment| comment.id == args.comment).zip(args.comment.parse().ok());
    let (comment, id) = found.ok_or_else(|| ErrorCode::NotFound.because("There is no such comment."))?;
    ErrorCode::Forbidden.unless(comment.removable, "Only its author or an admin can remove a comment.")?;
    writing::save(space, Unit::record(space.find(&args.id)?.id, id), None, fields! {field::TRASHED => id})
        .map(|_| Empty {})
}
