//! Work that a workspace could not keep goes to the personal one.

use coterie_model::{Draft, Id, Read, Unit, field, fields, kind};

use crate::Result;
use crate::intake::Intake;
use crate::space::Space;

pub const NOTICE: &str = "notice";

impl Space {
    /// Keeps what was read from a damaged database and differs from what the remote gave back. Says how many items.
    pub fn keep_salvaged(&self, drafts: Vec<Draft>) -> Result<usize> {
        let mut saved = 0;
        for draft in drafts {
            let kind = draft.fields.text(field::KIND);
            if self.store.draft(draft.id)?.as_ref() == Some(&draft) {
                continue;
            }
            if self.entry.is_personal() && (kind::is_setting(kind) || self.store.summary(draft.id)?.is_none()) {
                // It goes back under its own id, so that folders and references hold.
                self.transaction(|| {
                    let records = draft.records.iter().map(|(id, fields)| (Unit::record(draft.id, *id), fields));
                    [(Unit::item(draft.id), &draft.fields)]
                        .into_iter()
                        .chain(records)
                        .try_for_each(|(unit, fields)| self.save(unit, None, fields.clone()).map(drop))
                })?;
            } else {
                self.store.keep_rescued(&draft)?;
            }
            saved += usize::from(!kind::is_setting(kind));
        }
        self.hand_over_rescued().map(|()| saved)
    }

    /// Writes rescued work to the personal workspace, and only then forgets it here.
    pub fn hand_over_rescued(&self) -> Result<()> {
        if self.store.next_rescued()?.is_none() {
            return Ok(());
        }
        let personal = Self::personal(&self.app)?;
        let title = format!("Saved from {}", self.entry.name);
        while let Some((row, mut draft)) = self.store.next_rescued()? {
            if !kind::is_setting(draft.fields.text(field::KIND)) {
                draft
                    .fields
                    .retain(|name, _| ![field::TRASHED, field::PARENT, field::PROFILE].contains(&name.as_str()));
                draft.fields.entry(field::KIND).or_insert(kind::CONVERSATION.into());
                // The same work, rescued twice or on two devices, makes one item.
                let salt = serde_json::to_string(&draft)?;
                personal.transaction(|| {
                    let folder = Draft {
                        id: Id::named(&title),
                        fields: fields! {field::KIND => kind::FOLDER, field::TITLE => title},
                        records: Vec::new(),
                    };
                    let folder = Intake::new(&personal, None)?.take(folder, None)?.0;
                    personal.writer().save(Unit::item(folder), None, fields! {field::TRASHED => ()})?;
                    Intake::new(&personal, personal.store.summary(folder)?.as_ref())?.copy(self, draft, &salt).map(drop)
                })?;
                self.store.set_meta(NOTICE, &format!("Some of your work could not stay here. It is in your personal workspace, in the folder \"{title}\"."))?;
            }
            self.store.forget_rescued(row)?;
        }
        personal.announce();
        Ok(())
    }
}
