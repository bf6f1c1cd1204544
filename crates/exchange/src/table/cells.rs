//! Telling what a column of text holds. Where it could be read in two ways, it stays text.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use super::column_type::{ColumnType, cell_text, number};

const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];
const PLAIN_DATES: [&str; 9] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d %B %Y",
    "%d-%B-%Y",
    "%B %d, %Y",
    "%B %d %Y",
    "%A, %B %d, %Y",
    "%A, %d %B %Y",
];
/// Words in the names of columns whose digits are no amounts.
const CODES: &str = "account address barcode build code ean fax firmware iban id imei ip isbn mobile phone plz postal \
    postcode release rev revision section serial sku tel telefon telephone upc ver version zip";

/// How a column's numbers or dates are written.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Notation {
    /// 1,250.5
    DecimalPoint,
    /// 1.250,5
    DecimalComma,
    /// 31/12/2027
    DayFirst,
    /// 12/31/2027
    MonthFirst,
}

use Notation::{DayFirst, DecimalComma, DecimalPoint, MonthFirst};

impl Notation {
    pub(super) fn of(kind: ColumnType) -> [Self; 2] {
        if kind == ColumnType::Date { [DayFirst, MonthFirst] } else { [DecimalPoint, DecimalComma] }
    }

    fn number(self, cell: &str) -> Option<Value> {
        let (mark, cell) = (if self == DecimalComma { ',' } else { '.' }, cell.replacen('−', "-", 1));
        if let Some((digits, power)) = cell.split_once(['E', 'e']).filter(|(_, power)| power.starts_with(['+', '-'])) {
            let digits = number(&digits.replacen(mark, ".", 1)).filter(|_| mark == '.' || !digits.contains('.'))?;
            let value = format!("{digits}e{power}")
                .parse::<f64>()
                .ok()
                .filter(|it| it.is_normal() || digits.as_f64() == Some(0.0))?;
            return Some(if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() });
        }
        let (whole, fraction) =
            cell.split_once(mark).map_or((&*cell, String::new()), |(whole, rest)| (whole, format!(".{rest}")));
        let between = whole.chars().find(|c| [',', '.'].contains(c) || SPACES.contains(c));
        let groups: Vec<&str> = whole.split(|c| Some(c) == between).collect();
        // In India the groups before the last have two digits.
        let is_grouped = |size| {
            let ([first, middle @ .., last], size) = (&groups[..], size) else { return true };
            (1..=size).contains(&first.trim_start_matches('-').len())
                && last.len() == 3
                && middle.iter().all(|it| it.len() == size)
        };
        let is_whole = !groups.concat().contains('.') && (is_grouped(3) || (between == Some(',') && is_grouped(2)));
        is_whole.then(|| number(&(groups.concat() + &fraction)))?
    }

    fn date(self, cell: &str) -> Option<Value> {
        let own = if self == MonthFirst { ["%m/%d/%Y", "%m-%d-%Y"] } else { ["%d/%m/%Y", "%d-%m-%Y"] };
        let mut dates = PLAIN_DATES.iter().chain(&own).filter_map(|form| NaiveDate::parse_from_str(cell, form).ok());
        dates.find(|date| (1000..=9999).contains(&date.year())).map(|date| date.to_string().into())
    }

    /// Null is an empty cell.
    pub fn read(self, kind: ColumnType, cell: &str) -> Option<Value> {
        match (kind, cell.trim()) {
            (_, "") => Some(Value::Null),
            (ColumnType::Number, cell) => self.number(cell),
            (ColumnType::Date, cell) => self.date(cell),
            _ => kind.read(&cell.into()),
        }
    }

    fn read_all(self, kind: ColumnType, cells: &[&str]) -> Option<Vec<Value>> {
        cells.iter().map(|cell| self.read(kind, cell)).collect()
    }

    /// Those in which the most cells are of that type. Two differ on some cell.
    pub fn fitting(kind: ColumnType, cells: &[&str]) -> Vec<Self> {
        let [a, b] = Self::of(kind).map(|it| (it, cells.iter().map(|cell| it.read(kind, cell)).collect::<Vec<_>>()));
        match a.1.iter().flatten().count().cmp(&b.1.iter().flatten().count()) {
            std::cmp::Ordering::Less => vec![b.0],
            std::cmp::Ordering::Equal if a.1 != b.1 => vec![a.0, b.0],
            _ => vec![a.0],
        }
    }

    /// The notations that these columns show beyond doubt, where none contradicts them.
    pub fn shown_by(columns: &[(&str, Vec<&str>)]) -> Vec<Self> {
        let shown = |kind| {
            let amounts =
                || columns.iter().filter(|(name, cells)| kind == ColumnType::Date || !may_be_codes(name, cells));
            let only = |this: Self, other: Self| {
                amounts()
                    .any(|(_, cells)| this.read_all(kind, cells).is_some() && other.read_all(kind, cells).is_none())
            };
            let [a, b] = Self::of(kind);
            (only(a, b) != only(b, a)).then(|| if only(a, b) { a } else { b })
        };
        [ColumnType::Number, ColumnType::Date].into_iter().filter_map(shown).collect()
    }
}

/// Whether, though they read as numbers, they may be telephone numbers, addresses or versions.
fn may_be_codes(name: &str, cells: &[&str]) -> bool {
    let cells: Vec<&str> = cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty()).collect();
    let words = name.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect::<Vec<_>>();
    let is_named_so = words.iter().any(|word| CODES.split(' ').any(|code| code == word));
    let is_amount = words.iter().any(|word| ["amount", "balance", "cost", "price", "total"].contains(&&**word));
    let shape = |cell: &str| cell.replace(|c: char| c.is_ascii_digit(), "0");
    let is_dialled =
        |cell: &&str| ["000 000 000", "000.000.000", "00 000 000", "000 000 000 000"].contains(&&*shape(cell));
    let is_address =
        |cell: &&str| cell.split('.').count() == 4 && cell.split('.').all(|part| part.parse::<u8>().is_ok());
    // 1.10 beside 1.9 or 1.1, where amounts would all have as many places.
    let places = |cell: &str| cell.split_once('.').filter(|_| !cell.contains(',')).map(|(_, places)| places.len());
    let counts_on = cells.iter().any(|cell| places(cell) == Some(2) && cell.ends_with('0') && !cell.ends_with("00"))
        && cells.iter().any(|cell| places(cell) == Some(1))
        && cells.iter().all(|cell| cell.find('.').is_some_and(|at| at <= 2));
    // 3.10, 3.11 and 3.12.
    let parts = |cell: &&str| {
        cell.split_once('.').and_then(|(major, minor)| major.parse::<u8>().ok().zip(minor.parse::<u8>().ok()))
    };
    let releases: BTreeSet<(u8, u8)> = cells.iter().map(parts).collect::<Option<_>>().unwrap_or_default();
    let is_a_run = releases.len() > 2
        && releases.iter().zip(releases.iter().skip(1)).all(|(a, b)| a.0 == b.0 && b.1 - a.1 == 1)
        && releases.iter().any(|(_, minor)| *minor > 0 && minor % 10 == 0);
    !is_amount
        && ((is_named_so && cells.iter().any(|cell| !cell.bytes().all(|byte| byte.is_ascii_digit())))
            || counts_on
            || is_a_run
            || cells.iter().any(is_address)
            || (cells.iter().all(is_dialled) && cells.iter().all(|cell| cell.len() == cells[0].len())))
}

pub(super) struct Typed {
    pub kind: ColumnType,
    pub values: Vec<Value>,
    /// Why it stays text, though it looks like something else.
    pub doubt: Option<String>,
}

/// An export puts an apostrophe before what would be taken for a formula.
pub(super) fn as_text(cells: &[&str], doubt: Option<String>) -> Typed {
    let text = |cell: &&str| match cell.strip_prefix('\'').filter(|rest| super::sheet::is_formula(rest)).unwrap_or(cell)
    {
        text if text.trim().is_empty() => Value::Null,
        text => text.into(),
    };
    Typed { kind: ColumnType::Text, values: cells.iter().map(text).collect(), doubt }
}

/// The narrowest type that every cell fits. `shown` is what the rest of the sheet shows.
pub(super) fn typed(name: &str, cells: &[&str], separator: u8, shown: &[Notation]) -> Typed {
    for kind in [ColumnType::Number, ColumnType::Date, ColumnType::Checkbox] {
        let mut notations = Notation::fitting(kind, cells);
        // Spreadsheets that write a decimal comma separate with semicolons, so elsewhere a lone point is a decimal one.
        // But whoever writes 1.250 for one and a quarter does not write 21 beside it.
        let is_uneven = cells.iter().any(|it| it.contains('.') && it.ends_with('0'))
            && cells.iter().any(|it| !it.trim().is_empty() && !it.contains('.'));
        let has_no_comma = separator != b';' && !is_uneven && !cells.iter().any(|cell| cell.contains(','));
        if notations.len() > 1 && notations.iter().any(|it| shown.contains(it)) {
            notations.retain(|it| shown.contains(it));
        } else if notations.len() > 1 && kind == ColumnType::Number && has_no_comma {
            notations.truncate(1);
        }
        let Some(values) = notations[0].read_all(kind, cells).filter(|all| !all.iter().all(Value::is_null)) else {
            continue;
        };
        let example =
            cells.iter().find(|cell| notations.iter().any(|it| it.read(kind, cell) != notations[0].read(kind, cell)));
        return match example {
            _ if kind == ColumnType::Number && may_be_codes(name, cells) => as_text(cells, None),
            Some(cell) => as_text(cells, Some(format!("\"{}\" can be read in two ways", cell.trim()))),
            None => Typed { kind, values, doubt: None },
        };
    }
    as_text(cells, None)
}

/// Whether it is text that a query may well take for a number or a date, and then compare or add wrongly.
pub(super) fn only_looks_typed(value: &Value) -> bool {
    let text = cell_text(value);
    let words: Vec<&str> = text.split_whitespace().take(4).collect();
    let begins_with_a_date =
        (1..=words.len()).any(|count| DayFirst.date(words[..count].join(" ").trim_end_matches(',')).is_some());
    value.is_string()
        && !is_sortable_date(&text)
        && text.contains(|c: char| c.is_ascii_digit())
        && (text.chars().filter(|c| c.is_alphabetic()).count() <= 3
            || begins_with_a_date
            || words[0].starts_with(|c: char| c.is_ascii_digit()))
}

pub(super) fn is_sortable_date(text: &str) -> bool {
    ColumnType::Date.read(&text.get(..10).unwrap_or_default().into()).is_some_and(|it| !it.is_null())
}
