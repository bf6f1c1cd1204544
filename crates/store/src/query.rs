//! SQL over tables of the caller's. It runs in a database of its own, in memory, so nothing else is there to read.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::hooks::{AuthAction, AuthContext, Authorization};
use rusqlite::limits::Limit;
use rusqlite::types::{Value as Sql, ValueRef};
use rusqlite::{Connection, ErrorCode, params_from_iter};
use serde_json::Value;

const LONGEST: Duration = Duration::from_secs(2);
const MOST_ROWS: usize = 10_000;
const MOST_VALUE_BYTES: i32 = 1 << 20;
const MOST_RESULT_BYTES: usize = 32 << 20;

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error("The query ran for more than {} seconds, and was stopped. Narrow it.", LONGEST.as_secs())]
    TooSlow,
    #[error("The result has more than {MOST_ROWS} rows or {} MB. Add a LIMIT.", MOST_RESULT_BYTES >> 20)]
    TooLarge,
    #[error("Only one SELECT over the workspace's tables can be run.")]
    NotReading,
    #[error("The query cannot be run: {0}.")]
    Invalid(rusqlite::Error),
}

impl From<rusqlite::Error> for QueryError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => Self::TooSlow,
            Some(ErrorCode::AuthorizationForStatementDenied) => Self::NotReading,
            _ if error == rusqlite::Error::MultipleStatement => Self::NotReading,
            _ => Self::Invalid(error),
        }
    }
}

#[derive(Default)]
pub struct Grid {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

pub struct Answer {
    pub grid: Grid,
    /// Each table and column that the query reads.
    pub read: BTreeSet<(String, String)>,
    /// SQLite takes a name in double quotes that is no column's for a text. This is the first such.
    pub unknown_name: Option<String>,
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\"").replace('\0', ""))
}

fn load(db: &Connection, name: &str, grid: &Grid) -> rusqlite::Result<()> {
    // With a type, a column of numbers equals '4' as it does 4. One of whole numbers and others would lose its `.0`s.
    let declared = |(at, name): (usize, &String)| {
        let all = |is_so: fn(&Value) -> bool| grid.rows.iter().all(|row| row[at].is_null() || is_so(&row[at]));
        let types =
            [(Value::is_i64 as fn(&Value) -> bool, "INTEGER"), (Value::is_f64, "REAL"), (Value::is_string, "TEXT")];
        format!("{} {}", quoted(name), types.into_iter().find(|(is_so, _)| all(*is_so)).map_or("", |(_, name)| name))
    };
    let columns: Vec<String> = grid.columns.iter().enumerate().map(declared).collect();
    db.execute(&format!("CREATE TABLE {} ({})", quoted(name), columns.join(", ")), [])?;
    let mut insert =
        db.prepare(&format!("INSERT INTO {} VALUES ({})", quoted(name), vec!["?"; columns.len()].join(", ")))?;
    let sql = |value: &Value| match value {
        Value::Null => Sql::Null,
        Value::Bool(flag) => Sql::from(*flag),
        Value::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Sql::from),
        Value::String(text) => text.clone().into(),
        other => other.to_string().into(),
    };
    grid.rows.iter().try_for_each(|row| insert.execute(params_from_iter(row.iter().map(sql))).map(drop))
}

/// The tables' names are distinct, and so are each one's columns'.
pub fn query(tables: &[(String, Grid)], sql: &str) -> Result<Answer, QueryError> {
    crate::set_up_sqlite();
    let mut db = Connection::open_in_memory()?;
    db.execute_batch("PRAGMA temp_store = MEMORY; BEGIN")?;
    tables.iter().filter(|(_, grid)| !grid.columns.is_empty()).try_for_each(|(name, grid)| load(&db, name, grid))?;
    db.execute_batch("COMMIT; PRAGMA query_only = ON")?;
    db.set_limit(Limit::SQLITE_LIMIT_LENGTH, MOST_VALUE_BYTES)?;
    let read = Arc::new(Mutex::new(BTreeSet::new()));
    let noted = Arc::clone(&read);
    db.authorizer(Some(move |context: AuthContext| match context.action {
        AuthAction::Read { table_name, column_name } => {
            noted
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert((table_name.to_owned(), column_name.to_owned()));
            Authorization::Allow
        }
        AuthAction::Function { function_name }
            if function_name.starts_with("sqlcipher") || function_name == "load_extension" =>
        {
            Authorization::Deny
        }
        AuthAction::Select | AuthAction::Function { .. } | AuthAction::Recursive => Authorization::Allow,
        _ => Authorization::Deny,
    }))?;
    let start = Instant::now();
    db.progress_handler(100, Some(move || start.elapsed() > LONGEST))?;
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
    let unknown_name =
        db.prepare(sql).err().and_then(|error| Some(format!("\"{}\"", error.to_string().split('"').nth(1)?)));
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, true)?;
    let mut statement = db.prepare(sql)?;
    if !statement.readonly() || statement.column_count() == 0 {
        return Err(QueryError::NotReading);
    }
    let mut result = Grid { columns: statement.column_names().map(String::from).collect(), rows: Vec::new() };
    let (mut rows, mut bytes) = (statement.query([])?, 0);
    while let Some(row) = rows.next()? {
        let cell = |column| match row.get_ref_unwrap(column) {
            ValueRef::Null => Value::Null,
            ValueRef::Integer(number) => number.into(),
            ValueRef::Real(number) => number.into(),
            ValueRef::Text(text) | ValueRef::Blob(text) => {
                bytes += text.len();
                String::from_utf8_lossy(text).into()
            }
        };
        result.rows.push((0..result.columns.len()).map(cell).collect());
        if result.rows.len() > MOST_ROWS || bytes > MOST_RESULT_BYTES {
            return Err(QueryError::TooLarge);
        }
    }
    let read = read.lock().unwrap_or_else(PoisonError::into_inner).clone();
    Ok(Answer { grid: result, read, unknown_name })
}
