//! Tables: their columns and rows, and SQL over them.

use coterie_content::view::presenter::{Presenter, parse_version, version_text};
use coterie_content::view::{readers, threads};
use coterie_content::writing;
use coterie_exchange::table::{self, Column, ColumnType, MOST_COLUMNS, Notation, POSITION, cell_text, columns};
use coterie_model::{Conflict, Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::{Grid, Item, Record, Summary};
use serde_json::Value;

use crate::runtime::prelude::*;
use crate::runtime::shapes::{self, Saved};

fn cells(columns: &[Column], row: &Fields) -> Vec<Value> {
    columns.iter().map(|column| row.get(&column.cell()).cloned().unwrap_or_default()).collect()
}

/// A conflict's copy comes straight after its row.
pub(super) fn live_rows(view: &View, table: &Summary) -> Result<Vec<Record>> {
    let mut rows = view.store().records(threads::records_of(view, table)?, Some(kind::ROW))?;
    rows.retain(|row| !row.fields.contains_key(field::TRASHED));
    rows.sort_by_key(|row| (row.fields.number(POSITION).unwrap_or(i64::MAX), row.fields.contains_key(field::CONFLICT)));
    Ok(rows)
}

pub(super) fn grid(view: &View, table: &Item) -> Result<Grid> {
    let columns = columns(&table.fields);
    let rows = live_rows(view, &table.summary)?.iter().map(|row| cells(&columns, &row.fields)).collect();
    Ok(Grid { columns: columns.into_iter().map(|column| column.name).collect(), rows })
}

pub fn table_as_csv(view: &View, table: &Item) -> Result<Vec<u8>> {
    let Grid { columns, rows } = grid(view, table)?;
    Ok(coterie_exchange::sheet::write(
        [columns].into_iter().chain(rows.iter().map(|row| row.iter().map(cell_text).collect())),
    )?)
}

/// Makes a table from CSV, inside a transaction.
pub fn fill_table(view: &View, id: Id, csv: &str) -> Result<Saved> {
    let table::Read { mut draft, warnings } = table::from_csv("", csv)?;
    draft
        .records
        .into_iter()
        .try_for_each(|(row, fields)| view.workspace.writer().save(Unit::record(id, row), None, fields).map(drop))?;
    draft.fields.remove(field::TITLE);
    Ok(Saved { warnings, ..Saved::new(id, &writing::save(view, Unit::item(id), None, draft.fields)?) })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Row {
    pub id: String,
    /// One for each column.
    pub cells: Vec<Value>,
    /// Pass it as `base` when saving.
    pub version: String,
    /// On a copy that a conflict made: whose version it is.
    pub copy_by: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Table {
    pub id: String,
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// What stood above the header in its file.
    pub caption: String,
}

fn table(presenter: &Presenter, item: &Item) -> Result<Table> {
    let columns = columns(&item.fields);
    let row = |row: &Record| Row {
        id: row.link.id.to_string(),
        cells: cells(&columns, &row.fields),
        version: version_text(&row.heads),
        copy_by: Conflict::of(&row.fields).map(|conflict| presenter.people.name(&conflict.by)),
    };
    let rows = live_rows(presenter.view, &item.summary)?.iter().map(row).collect();
    Ok(Table {
        id: item.summary.id.to_string(),
        title: presenter.title(&item.summary),
        columns,
        rows,
        caption: item.fields.text(field::BODY).into(),
    })
}

pub fn show(call: &Call, args: ById) -> Result<Table> {
    shapes::one_of_kind(call, &args.id, kind::TABLE, table)
}

fn find_column(all: &[Column], wanted: &str) -> Result<usize> {
    let found = all
        .iter()
        .position(|column| column.id == wanted)
        .or(all.iter().position(|column| input::same_name(&column.name, wanted)));
    found.ok_or_else(|| ErrorCode::NotFound.because(format!("The table has no column \"{wanted}\".")))
}

fn fitted(column: &Column, value: &Value) -> Result<Value> {
    column.kind.read(value).ok_or_else(|| ErrorCode::Invalid.because(column.misfit(&cell_text(value))))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetColumn {
    pub id: String,
    /// Its id or its name. Without it, a column is added.
    pub column: Option<String>,
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub kind: Option<ColumnType>,
    /// How its numbers or dates are written, where they could be read in two ways.
    pub written: Option<Notation>,
    /// Empties the cells that do not fit the type. Their text comes back if the column is made text again.
    pub empty_others: Option<bool>,
    pub remove: Option<bool>,
}

/// A change of type converts every cell, or is refused.
pub fn set_column(call: &Call, args: SetColumn) -> Result<Column> {
    let space = call.space()?;
    space.transaction(|| {
        let item = space.load(&space.find_kind(&args.id, kind::TABLE)?)?;
        let (all, id) = (columns(&item.fields), item.summary.id);
        let old = args.column.as_deref().map(|wanted| find_column(&all, wanted)).transpose()?.map(|at| &all[at]);
        ErrorCode::TooLarge.unless(
            old.is_some() || all.len() < MOST_COLUMNS,
            format!("A table can have at most {MOST_COLUMNS} columns."),
        )?;
        let column = Column {
            id: old.map_or_else(|| Id::random().to_string()[..8].into(), |old| old.id.clone()),
            name: input::name(args.name.as_deref().or(old.map(|old| old.name.as_str())).unwrap_or_default())?,
            kind: args.kind.or(old.map(|old| old.kind)).unwrap_or(ColumnType::Text),
        };
        let is_free = all.iter().all(|other| other.id == column.id || !input::same_name(&other.name, &column.name));
        ErrorCode::Conflict.unless(is_free, format!("The table already has a column \"{}\".", column.name))?;
        if old.is_some_and(|old| old.kind != column.kind || args.written.is_some()) {
            let rows = live_rows(space, &item.summary)?;
            let all: Vec<&Fields> = rows.iter().map(|row| &row.fields).collect();
            for (row, changes) in
                rows.iter().zip(table::convert(&column, &all, args.written, args.empty_others == Some(true))?)
            {
                writing::save(space, Unit::record(id, row.link.id), None, changes)?;
            }
        }
        let position =
            |column: &Column| item.fields[&column.field(0).0]["position"].as_u64().unwrap_or_default() as usize;
        let (name, value) = column
            .field(old.map(position).or(all.last().map(|last| position(last).saturating_add(1))).unwrap_or_default());
        writing::save(space, Unit::item(id), None, fields! {name => (args.remove != Some(true)).then_some(value)})?;
        Ok(column)
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetRow {
    pub id: String,
    /// Without it, a row is added.
    pub row: Option<String>,
    /// By each column's id or name. Saving a conflict's copy keeps it as an ordinary row.
    pub cells: Option<Fields>,
    pub base: Option<String>,
    /// True deletes the row, and false brings it back.
    pub remove: Option<bool>,
}

pub fn set_row(call: &Call, args: SetRow) -> Result<Saved> {
    let (space, base) = (call.space()?, args.base.as_deref().map(parse_version).transpose()?);
    space.transaction(|| {
        let item = space.load(&space.find_kind(&args.id, kind::TABLE)?)?;
        let (all, table) = (columns(&item.fields), threads::records_of(space, &item.summary)?);
        let message = "This is a copy made by a conflict, and its rows are those of a table that more people read. Review it before adding to it.";
ErrorCode::Conflict.unless(readers::may_flow(space, item.summary.scope, space.store().home(table)?.place.scope), message)?;
let mut changes = fields! {field::KIND => kind::ROW, field::CONFLICT => ()};
        changes.extend(args.remove.into_iter().flat_map(|remove| fields! {field::TRASHED => remove.then_some(table)}));
        for (name, value) in args.cells.iter().flatten() {
            let column = &all[find_column(&all, name)?];
            changes.insert(column.cell(), fitted(column, value)?);
        }
        let row = match &args.row {
            Some(row) => {
                let found = row.parse().ok().map(|row| space.store().find_record(table, row)).transpose()?.flatten();
                found
                    .filter(|it| it.fields.text(field::KIND) == kind::ROW)
                    .ok_or_else(|| ErrorCode::NotFound.because("The table has no such row."))?
                    .link
                    .id
            }
            None => {
                changes.insert(POSITION.into(), space.now().into());
                Id::random()
            }
        };
        let version = writing::save(space, Unit::record(table, row), base.as_deref(), changes)?;
        writing::touch(space, table)?;
        Ok(Saved::new(row, &version))
    })
}
