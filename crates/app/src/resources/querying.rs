//! SQL over tables.

use coterie_exchange::table;
use coterie_model::{field, kind};
use coterie_store::{Filter, Grid, QueryError, Summary};
use serde_json::Value;

use super::tables::{grid, live_rows};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct QueryResult {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
    /// What may make the answer wrong.
    pub warnings: Vec<String>,
}

pub fn query_tables(view: &View, sql: &str, keep: &dyn Fn(&Summary) -> bool) -> Result<QueryResult> {
    let mut tables = view.store().list(&Filter { kind: Some(kind::TABLE.into()), ..view.filter()? })?;
    tables.retain(|table| keep(table) && table.conflict.is_none());
    tables.sort_by_key(|table| (table.created, table.id));
    let titles: Vec<String> = tables.iter().map(|table| table.title.to_lowercase()).collect();
    table::distinct(tables.iter_mut().map(|table| &mut table.title), "Table");
    let namesakes = |title: &str| {
        let later = tables.iter().zip(&titles).filter(|(it, own)| **own == title.to_lowercase() && it.title != title);
        later.map(|(it, _)| format!("\"{}\"", it.title)).collect::<Vec<_>>().join(", ")
    };
    // Only the tables that the query could name are loaded.
    let (lower, mut named, mut warnings) = (sql.to_lowercase().replace("\"\"", "\""), Vec::new(), Vec::new());
    for table in tables
        .iter()
        .filter(|it| lower.contains(&it.title.to_lowercase()) && !it.title.to_lowercase().starts_with("sqlite_"))
    {
        if live_rows(view, table)?.iter().any(|row| row.fields.contains_key(field::CONFLICT)) {
            warnings
                .push(format!("{} has rows that a conflict has copied, and both versions are counted.", table.title));
        }
        named.push((table.title.clone(), grid(view, &view.load(table)?)?));
    }
    let answer = coterie_store::query(&named, sql).map_err(|error| match error {
        QueryError::TooSlow | QueryError::TooLarge => ErrorCode::TooLarge.because(error),
        _ => ErrorCode::Invalid.because(error),
    })?;
    for (title, grid) in named.iter().filter(|(title, _)| answer.read.iter().any(|(read, _)| read == title)) {
        let is_read = |column: &str| answer.read.contains(&(title.clone(), column.into()));
        warnings.extend(table::doubts(sql, title, &grid.columns, &grid.rows, &is_read));
        let later = namesakes(title);
        if !later.is_empty() {
            warnings.push(format!("This is the oldest table called {title}. A query names the newer ones {later}."));
        }
    }
    warnings
        .extend(answer.unknown_name.map(|name| format!("No column is called {name}, so that was taken as a text.")));
    let Grid { columns, rows } = answer.grid;
    Ok(QueryResult { columns, rows, warnings })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Sql {
    pub sql: String,
}

pub fn query(call: &Call, args: Sql) -> Result<QueryResult> {
    query_tables(call.space()?, &args.sql, &|_| true)
}
