//! What a model may be given without the person having picked it: by recall, by a tool, or to be embedded.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use coterie_access::ScopeId;
use coterie_content::view::presenter::parsed;
use coterie_content::view::{View, readers};
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, kind};
use coterie_store::{Filter, Summary};

use super::keeping_back::is_kept_back;
use crate::account::preferences;
use crate::models::choosing::Chosen;
use crate::models::consulting::mark_of;

/// The setting that has each hosted provider's answer, by its mark.
pub const AGREED: &str = "recall_agreed";
const KINDS: [&str; 5] = [kind::FACT, kind::DOCUMENT, kind::CONTEXT, kind::FILE, kind::TABLE];
const USUAL_CHARS: usize = 7000;
const MOST_CHARS: usize = 400_000;

/// `None` until the person has answered. A local model needs no answer.
pub fn is_agreed(view: &View, settings: &Fields, chosen: &Chosen) -> Option<bool> {
    let answers: BTreeMap<String, bool> = parsed(settings, AGREED).unwrap_or_default();
    if chosen.is_local(view) { Some(true) } else { answers.get(&mark_of(&chosen.provider)).copied() }
}

/// What may be recalled for one reader.
pub struct Reach<'a> {
    view: &'a View,
    filter: Filter,
    /// The scope that memory would go to, if it is used at all.
    pub remembering: Option<ScopeId>,
    /// These are searched whatever their scope or kind, since the person attached their folder.
    pub collected: HashSet<Id>,
    /// These are in the prompt already.
    pub present: HashSet<Id>,
    pub is_hosted: bool,
    pub with_conversations: bool,
    /// All that recall may add to a request.
    pub chars: usize,
    known: RefCell<HashMap<Id, bool>>,
}

impl<'a> Reach<'a> {
    /// By this person's settings.
    pub fn new(view: &'a View, remembering: Option<ScopeId>, is_hosted: bool) -> Result<Self> {
        let settings = preferences::in_force(view)?;
        Ok(Self {
            view,
            filter: view.filter()?,
            remembering,
            collected: HashSet::new(),
            present: HashSet::new(),
            is_hosted,
            with_conversations: settings.flag("recall_conversations"),
            chars: parsed(&settings, "recall_chars").unwrap_or(USUAL_CHARS).min(MOST_CHARS),
            known: RefCell::default(),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.remembering.is_none() && self.collected.is_empty()
    }

    pub fn admits(&self, item: &Summary) -> Result<bool> {
        if let Some(known) = self.known.borrow().get(&item.id) {
            return Ok(*known);
        }
        let is_of_a_kind = KINDS.contains(&&*item.kind) || (item.kind == kind::CONVERSATION && self.with_conversations);
        let is_memory = is_of_a_kind && self.remembering.is_some_and(|to| readers::may_flow(self.view, item.scope, to));
        let is_live = self.filter.admits(item) && item.trashed.is_none() && !item.archived && item.conflict.is_none();
        let admits = is_live
            && (is_memory || self.collected.contains(&item.id))
            && !self.present.contains(&item.id)
            && !is_kept_back(self.view, item, self.is_hosted)?;
        self.known.borrow_mut().insert(item.id, admits);
        Ok(admits)
    }
}
