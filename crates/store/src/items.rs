//! Reading items.

use coterie_keys::{Hash, Signer};
use coterie_model::{Conflict, Draft, Fields, Id, Revision, Unit, field};
use rusqlite::types::Value;
use rusqlite::{Row, params_from_iter};

use crate::{Error, Result, Store};

#[derive(Clone, Debug)]
pub struct Summary {
    pub id: Id,
    pub kind: String,
    pub title: String,
    /// The live folder that it is shown in.
    pub parent: Option<Id>,
    pub author: Signer,
    pub created: i64,
    pub updated: i64,
    /// The item whose deletion put it in the trash.
    pub trashed: Option<Id>,
    pub profile: String,
    pub favourite: bool,
    pub archived: bool,
    pub conflict: Option<Conflict>,
    pub tags: Vec<String>,
    pub preview: String,
    pub scope: Option<Hash>,
    /// Who last changed what it says, and when.
    pub editor: Signer,
    pub edited: i64,
    /// A conversation between people, with no model.
    pub is_discussion: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub summary: Summary,
    pub heads: Vec<Hash>,
    pub fields: Fields,
}

/// Settings are left out unless their kind is asked for.
#[derive(Clone, Default)]
pub struct Filter {
    pub kind: Option<String>,
    /// `Some(None)` is the top level.
    pub parent: Option<Option<Id>>,
    pub tag: Option<String>,
    pub trashed: bool,
    pub favourite: Option<bool>,
    pub archived: Option<bool>,
    pub copies_only: bool,
    /// A list goes by the last edit, and not by the last change of any kind.
    pub by_edit: bool,
    /// Only the items in these scopes.
    pub scopes: Option<Vec<Hash>>,
    /// Only the items of these kinds.
    pub kinds: Option<Vec<String>>,
    pub left_out_kinds: Vec<String>,
    pub left_out: Vec<Id>,
    /// The profiles, and the scopes, whose items are not to be seen.
    pub hidden_profiles: Vec<String>,
    pub hidden_scopes: Vec<Hash>,
}

const SHOWN_PARENT: &str = "CASE WHEN i.kind = 'folder' AND i.trashed IS NULL
    THEN (SELECT parent FROM folders WHERE id = i.id) ELSE (SELECT id FROM folders WHERE id = i.parent) END";
const SCOPE: &str = "(SELECT scope FROM homes WHERE n = i.n >> 24)";

/// The ids in one parameter that [`listed`] made. A condition for each would pass SQLite's limit at a thousand.
pub(crate) const LISTED: &str = "(SELECT unhex(value) FROM json_each(?))";

pub(crate) fn listed(ids: &impl serde::Serialize) -> Value {
    serde_json::json!(ids).to_string().into()
}

impl Filter {
    fn time(&self) -> &'static str {
        if self.by_edit { "i.edited" } else { "i.updated" }
    }

    pub(crate) fn sql(&self) -> (String, Vec<Value>) {
        let mut sql = format!("i.trashed IS {} NULL", if self.trashed { "NOT" } else { "" });
        let mut values = Vec::new();
        let mut and = |condition: &str, value: Value| {
            sql = format!("{sql} AND {condition}");
            values.push(value);
        };
        match &self.kind {
            Some(kind) => and("i.kind = ?", kind.clone().into()),
            // Those that do not begin with an underscore. Comparing is several times faster than GLOB.
            None => and("(i.kind >= '`' OR i.kind < ?)", "_".to_owned().into()),
        }
        if let Some(parent) = self.parent {
            parent.iter().for_each(|id| and("i.parent = ?", id.0.to_vec().into()));
            and(&format!("({SHOWN_PARENT}) IS ?"), parent.map(|id| id.0.to_vec()).into());
        }
        self.tag.iter().for_each(|tag| and("? IN (SELECT value FROM json_each(i.tags))", tag.clone().into()));
        self.favourite.iter().for_each(|flag| and("i.favourite = ?", (*flag).into()));
        self.archived.iter().for_each(|flag| and("i.archived = ?", (*flag).into()));
        self.hidden_profiles.iter().for_each(|profile| and("i.profile != ?", profile.clone().into()));
        if !self.hidden_scopes.is_empty() {
            and(&format!("coalesce({SCOPE}, x'') NOT IN {LISTED}"), listed(&self.hidden_scopes));
        }
        self.kinds.iter().for_each(|kinds| and("i.kind IN (SELECT value FROM json_each(?))", listed(kinds)));
        self.left_out_kinds.iter().for_each(|kind| and("i.kind != ?", kind.clone().into()));
        if !self.left_out.is_empty() {
            and(&format!("i.id NOT IN {LISTED}"), listed(&self.left_out));
        }
        self.scopes.iter().for_each(|scopes| and(&format!("{SCOPE} IN {LISTED}"), listed(scopes)));
        if self.copies_only {
            sql += " AND i.n IN (SELECT n FROM items WHERE conflict IS NOT NULL)";
        }
        (sql, values)
    }

    /// Whether the profile and scope conditions let this item be seen.
    pub fn admits(&self, item: &Summary) -> bool {
        !self.hidden_profiles.contains(&item.profile)
            && item.scope.is_none_or(|scope| !self.hidden_scopes.contains(&scope))
    }
}

fn summary(row: &Row) -> rusqlite::Result<Summary> {
    let id = |column| row.get::<_, Option<_>>(column).map(|id| id.map(Id));
    Ok(Summary {
        id: Id(row.get(0)?),
        kind: row.get(1)?,
        title: row.get(2)?,
        parent: id(3)?,
        author: Signer(row.get(4)?),
        created: row.get(5)?,
        updated: row.get(6)?,
        trashed: id(7)?,
        profile: row.get(8)?,
        favourite: row.get(9)?,
        archived: row.get(10)?,
        conflict: row.get_ref(11)?.as_str_or_null()?.and_then(|json| serde_json::from_str(json).ok()),
        tags: serde_json::from_str(row.get_ref(12)?.as_str()?).unwrap_or_default(),
        preview: row.get(13)?,
        scope: row.get::<_, Option<_>>(14)?.map(Hash),
        editor: Signer(row.get(15)?),
        edited: row.get(16)?,
        is_discussion: row.get(17)?,
    })
}

impl Store {
    /// Every item that is shown, in the trash or not.
    pub fn all_item_ids(&self) -> Result<Vec<Id>> {
        self.ids("SELECT id FROM items", [])
    }

    pub(crate) fn summaries(&self, condition: &str, params: impl rusqlite::Params) -> Result<Vec<Summary>> {
        self.mend_folders()?;
        let sql = format!(
            "SELECT i.id, i.kind, i.title, {SHOWN_PARENT}, i.author, i.created, i.updated, i.trashed, i.profile,
             i.favourite, i.archived, i.conflict, i.tags, i.preview, {SCOPE}, i.editor, i.edited, i.is_discussion FROM items i WHERE {condition}"
        );
        self.all(&sql, params, summary)
    }

    /// Most recently changed first.
    pub fn page(&self, filter: &Filter, offset: u32, limit: Option<u32>) -> Result<Vec<Summary>> {
        let (condition, mut values) = filter.sql();
        values.extend([limit.map_or(-1, i64::from).into(), offset.into()]);
        self.summaries(
            &format!("{condition} ORDER BY {} DESC, i.id DESC LIMIT ? OFFSET ?", filter.time()),
            params_from_iter(values),
        )
    }

    pub fn list(&self, filter: &Filter) -> Result<Vec<Summary>> {
        self.page(filter, 0, None)
    }

    /// The live items, and then those in the trash, whichever the filter asks for.
    pub fn list_with_trash(&self, filter: &Filter) -> Result<Vec<Summary>> {
        let mut items = self.list(&Filter { trashed: false, ..filter.clone() })?;
        items.extend(self.list(&Filter { trashed: true, ..filter.clone() })?);
        Ok(items)
    }

    pub fn count(&self, filter: &Filter) -> Result<u32> {
        let (condition, values) = filter.sql();
        Ok(self.number(&format!("SELECT count(*) FROM items i WHERE {condition}"), params_from_iter(values))? as u32)
    }

    /// When each item of [`Self::list`] was last changed.
    pub fn times(&self, filter: &Filter) -> Result<Vec<i64>> {
        let (condition, values) = filter.sql();
        let sql = format!("SELECT {} FROM items i WHERE {condition} ORDER BY 1 DESC", filter.time());
        self.all(&sql, params_from_iter(values), |row| row.get(0))
    }

    /// The items of [`Self::list`] whose stored fields pass this test. It sees them as JSON, and so costs no parsing.
    pub fn sift(&self, filter: &Filter, passes: impl Fn(&str) -> bool) -> Result<Vec<Id>> {
        let (condition, values) = filter.sql();
        let sql = format!(
            "SELECT i.id, coalesce(s.fields, d.data) FROM items i JOIN states s ON s.n = i.n
         LEFT JOIN revision_data d ON d.n = s.revision WHERE {condition}"
        );
        let passed = self.all(&sql, params_from_iter(values), |row| {
            let id = Id(row.get(0)?);
            Ok(passes(&String::from_utf8_lossy(row.get_ref(1)?.as_blob()?)).then_some(id))
        })?;
        Ok(passed.into_iter().flatten().collect())
    }

    pub fn tags(&self, filter: &Filter) -> Result<Vec<String>> {
        let (condition, values) = filter.sql();
        let sql = format!(
            "SELECT DISTINCT t.value FROM items i, json_each(i.tags) t WHERE {condition} ORDER BY 1 COLLATE NOCASE"
        );
        self.all(&sql, params_from_iter(values), |row| row.get(0))
    }

    pub fn summary(&self, id: Id) -> Result<Option<Summary>> {
        Ok(self.summaries("i.id = ?", [id.0])?.pop())
    }

    pub fn item(&self, id: Id) -> Result<Option<Item>> {
        self.reading(|| {
            let (Some(summary), Some((heads, fields))) = (self.summary(id)?, self.state(Unit::item(id))?) else {
                return Ok(None);
            };
            Ok(Some(Item { summary, heads, fields }))
        })
    }

    /// The items whose ids begin with these hex digits, up to two.
    pub fn with_id_prefix(&self, prefix: &str) -> Result<Vec<Summary>> {
        let [Ok(low), Ok(high)] = [format!("{prefix:0<32}"), format!("{prefix:f<32}")].map(|id| id.parse::<Id>())
        else {
            return Ok(Vec::new());
        };
        self.summaries("i.id BETWEEN ? AND ? LIMIT 2", (low.0, high.0))
    }

    pub fn imported_from(&self, source: &str) -> Result<Vec<Summary>> {
        self.summaries("i.source = ? ORDER BY i.id", [source])
    }

    /// The items that went to the trash with this one, itself included.
    pub fn trashed_with(&self, id: Id) -> Result<Vec<Summary>> {
        self.summaries("i.trashed = ?", [id.0])
    }

    /// Whether a live item other than a conflict's copy has this title.
    pub fn has_title(&self, title: &str) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM items WHERE title = ? AND trashed IS NULL AND conflict IS NULL", [title])? == 1)
    }

    /// The item and the live items under it, each folder before its contents.
    pub fn subtree(&self, root: Summary) -> Result<Vec<Summary>> {
        let mut found = vec![root];
        let mut next = 0;
        while let Some(id) = found.get(next).map(|item| item.id) {
            found.extend(self.list(&Filter { parent: Some(Some(id)), ..Filter::default() })?);
            next += 1;
        }
        Ok(found)
    }

    /// The version and fields of an item or a record.
    pub fn state(&self, unit: Unit) -> Result<Option<(Vec<Hash>, Fields)>> {
        self.row_of(unit)?.map(|row| self.state_at(row)?.ok_or(Error::Damaged)).transpose()
    }

    pub(crate) fn state_at(&self, row: i64) -> Result<Option<(Vec<Hash>, Fields)>> {
        let sql = "SELECT s.heads, s.fields, d.data FROM states s LEFT JOIN revision_data d ON d.n = s.revision WHERE s.n = ?";
        let state = self.one(sql, [row], |row| {
            let heads = row.get_ref(0)?.as_blob()?.as_chunks().0.iter().copied().map(Hash).collect();
            Ok(match row.get_ref(1)?.as_blob_or_null()? {
                Some(json) => serde_json::from_slice(json).ok(),
                None => Revision::decode(row.get_ref(2)?.as_blob()?).map(|root| root.set),
            }
            .map(|fields| (heads, fields)))
        })?;
        state.map(|state| state.ok_or(Error::Damaged)).transpose()
    }

    /// The item as it is now, with its records and without its history.
    pub fn draft(&self, id: Id) -> Result<Option<Draft>> {
        let Some((_, fields)) = self.state(Unit::item(id))? else { return Ok(None) };
        let records = self.records(id, None)?.into_iter().map(|record| (record.link.id, record.fields)).collect();
        Ok(Some(Draft { id, fields, records }))
    }

    /// A hash of every item and record that can be read here.
    pub fn digest(&self) -> Result<Hash> {
        let mut digest = Hash::default();
        for id in self.ids("SELECT id FROM items WHERE kind NOT GLOB '_*' ORDER BY id", [])? {
            // Each member has a private area of their own, which is nothing until something is put in it.
            if self.state(Unit::item(id))?.is_some_and(|(_, fields)| fields.contains_key(field::PRIVATE_AREA)) {
                continue;
            }
            let mut draft = self.draft(id)?.ok_or(Error::Damaged)?;
            draft.records.sort_by_key(|(id, _)| *id);
            digest = Hash::of("coterie digest", &[&digest.0, &serde_json::to_vec(&draft)?]);
        }
        Ok(digest)
    }
}
