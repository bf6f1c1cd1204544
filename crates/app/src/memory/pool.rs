//! Reading the texts that may bear on a question, for the ranking to choose among their passages.

use std::collections::{BTreeMap, HashMap};

use coterie_content::view::View;
use coterie_error::Result;
use coterie_store::{Summary, Text, item_row};

use super::limits::Reach;

/// These bound the time of a recall, and grow with its budget.
const TEXTS_PER_THOUSAND_CHARS: usize = 12;
const BYTES_PER_CHAR: usize = 100;
/// Items that are out of reach can fill the head of a list.
const MOST_ITEMS_TRIED: usize = 2000;

pub struct Texts<'a> {
    view: &'a View,
    reach: &'a Reach<'a>,
    /// By row. `None` is out of reach.
    pub items: HashMap<i64, Option<Summary>>,
    pub texts: BTreeMap<i64, Text>,
}

impl<'a> Texts<'a> {
    pub fn new(view: &'a View, reach: &'a Reach<'a>) -> Self {
        Self { view, reach, items: HashMap::new(), texts: BTreeMap::new() }
    }

    fn is_within_reach(&mut self, row: i64) -> Result<bool> {
        if let Some(known) = self.items.get(&item_row(row)) {
            return Ok(known.is_some());
        }
        let item = self.view.store().item_at(row)?;
        let admits = item.as_ref().map_or(Ok(false), |item| self.reach.admits(item))?;
        self.items.insert(item_row(row), item.filter(|_| admits));
        Ok(admits)
    }

    /// Gives how many bytes that added.
    fn read(&mut self, row: i64) -> Result<usize> {
        let text = if self.texts.contains_key(&row) { None } else { self.view.store().text_in(row)? };
        let bytes = text.as_ref().map_or(0, |it| it.text.len());
        self.texts.extend(text.map(|text| (row, text)));
        Ok(bytes)
    }

    /// Reads the first of these rows that are within reach, with the messages around the better half.
    pub fn take(&mut self, best_first: impl IntoIterator<Item = i64>) -> Result<()> {
        let chars = self.reach.chars.max(4000);
        let (most, most_items) = (chars / 1000 * TEXTS_PER_THOUSAND_CHARS, self.items.len() + MOST_ITEMS_TRIED);
        let (mut taken, mut bytes) = (0, 0);
        let has_records = self.reach.with_conversations || !self.reach.collected.is_empty();
        for row in best_first {
            // A long file may use up the bytes, but never the places of the next best.
            if taken == most || (bytes > chars * BYTES_PER_CHAR && taken >= most / 8) || self.items.len() > most_items {
                break;
            }
            if !self.is_within_reach(row)? {
                continue;
            }
            bytes += self.read(row)?;
            taken += usize::from(self.texts.contains_key(&row));
            if has_records && taken < most / 2 && self.texts.get(&row).is_some_and(|it| !it.role.is_empty()) {
                for other in (row - 2).max(item_row(row) + 1)..=row + 2 {
                    bytes += self.read(other)?;
                }
            }
        }
        Ok(())
    }
}
