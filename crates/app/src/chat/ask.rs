//! What a model is asked with, and what the conversation supplies where that is silent.

use coterie_assistant::Sampling;
use coterie_content::view::presenter::parsed;
use coterie_content::view::threads;
use coterie_content::{attachments, folders};
use coterie_model::{Fields, Id, Read, field, fields, kind};
use coterie_store::Item;

use super::tool_choice;
use super::toolbox::ToolPolicy;
use crate::conversations::messages;
use crate::models::choosing::Chosen;
use crate::models::pinning::{self, SAMPLING};
use crate::prompting::assembly::{LEFT_OUT, Situation};
use crate::prompting::attached;
use crate::resources::files::Upload;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Ask {
    /// Without it, a new conversation is made.
    pub conversation: Option<String>,
    /// For a new conversation: a folder's id, or `private` for this member's private area.
    pub folder: Option<String>,
    /// For a new conversation.
    pub tags: Option<Vec<String>>,
    /// An `asked` event carries it back, with the conversation's id, long before the reply has ended.
    pub ticket: Option<String>,
    /// Without it, or any attachment, `parent` is answered again.
    pub text: Option<String>,
    /// The message to follow. An empty one starts a new branch at the top. Without it, the end of the active branch.
    pub parent: Option<String>,
    /// A reply to continue, in place of a new message.
    pub resume: Option<String>,
    /// Without them, the conversation's own model, or else this person's usual one.
    pub provider: Option<String>,
    pub model: Option<String>,
    /// Has the conversation keep this model and these tools.
    pub pin: Option<bool>,
    /// Added to those that the conversation has. A folder is searched, not sent whole.
    pub contexts: Option<Vec<String>>,
    pub prompts: Option<Vec<String>>,
    /// Items that are not to be recalled for this message.
    pub leave_out: Option<Vec<String>>,
    /// Recalls nothing to a hosted provider until `memory.agree` has allowed it.
    pub only_agreed: Option<bool>,
    pub attachments: Option<Vec<Upload>>,
    /// A message of this conversation, whose attachments the new one has too.
    pub attachments_of: Option<String>,
    pub sampling: Option<Sampling>,
    /// Without it, the model is offered tools only if the conversation has them on, and then the person is asked.
    pub tools: Option<ToolPolicy>,
    /// Without it, those that the conversation has chosen, or else all.
    pub mcp_servers: Option<Vec<String>>,
}

impl Ask {
    pub fn conversation(&self, space: &Space) -> Result<Option<Item>> {
        let is_alone = self.conversation.is_some()
            && self.text.is_none()
            && self.attachments_of.is_none()
            && self.attachments.iter().flatten().next().is_none();
        ErrorCode::Invalid
            .unless(self.resume.is_none() || is_alone, "To continue a reply, give its conversation and no message.")?;
        ErrorCode::Invalid.unless(
            self.conversation.is_none() || self.folder.is_none(),
            "A folder is for a new conversation. Move one that exists instead.",
        )?;
        let found =
            self.conversation.as_deref().map(|id| space.load(&space.find_kind(id, kind::CONVERSATION)?)).transpose()?;
        let is_for_people = found.as_ref().is_some_and(|it| it.summary.is_discussion);
        ErrorCode::Invalid
            .unless(!is_for_people, "This is a discussion between people, and no model takes part.")
            .map(|()| found)
    }

    /// The message that the model is to read up to, before any new one.
    pub fn last(&self, space: &Space, present: &Item) -> Result<Option<Id>> {
        messages::reply_point(space, present, self.resume.as_deref().or(self.parent.as_deref()))
    }

    pub fn model(&self, space: &Space, present: Option<&Item>, warnings: &mut Vec<String>) -> Result<Chosen> {
        let mut chosen = pinning::choose_for(space, present, self.provider.as_deref(), self.model.as_deref())?;
        chosen.sampling = self.sampling.unwrap_or_default().or(chosen.sampling).checked()?;
        warnings.extend(present.map(|it| pinning::warn_of_new_reader(space, it, &chosen)).transpose()?.flatten());
        Ok(chosen)
    }

    /// One that has gone since it was shown cannot be recalled anyway.
    fn left_out(&self, space: &Space) -> Vec<Id> {
        self.leave_out.iter().flatten().filter_map(|id| space.find(id).ok()).map(|it| it.id).collect()
    }

    /// With no draft, and at the top of the conversation.
    pub fn situation<'a>(
        &self,
        space: &Space,
        conversation: Option<&'a Item>,
        fields: &'a Fields,
        chosen: &'a Chosen,
    ) -> Result<Situation<'a>> {
        let scope = match conversation {
            Some(it) => it.summary.scope,
            None => folders::folder(space, self.folder.as_deref())?.and_then(|folder| folder.scope),
        };
        Ok(Situation {
            conversation: conversation.map(|it| &it.summary),
            scope,
            fields,
            last: None,
            draft: None,
            resumes: self.resume.is_some(),
            on_purpose: self.settings(space, conversation)?.1,
            chosen,
            leave_out: self.left_out(space),
            only_agreed: self.only_agreed == Some(true),
        })
    }

    /// The policy, if tools are offered at all, and the MCP servers, unless they are all.
    pub fn tools(&self, space: &Space, present: Option<&Item>) -> Result<(Option<ToolPolicy>, Option<Vec<String>>)> {
        let kept = present.map(|it| tool_choice::of(space, it)).transpose()?.unwrap_or_default();
        Ok((
            self.tools.or((kept.is_on == Some(true)).then_some(ToolPolicy::Ask)),
            self.mcp_servers.clone().or(kept.servers),
        ))
    }

    /// The changes to the conversation's settings, and all that has now been attached on purpose.
    pub fn settings(&self, space: &Space, present: Option<&Item>) -> Result<(Fields, Vec<String>)> {
        let (mut changes, mut meant) = (
            Fields::new(),
            present.map(|it| attached::attached_here(space, it.summary.id)).transpose()?.unwrap_or_default(),
        );
        for (name, given) in [(field::CONTEXTS, &self.contexts), (field::PROMPTS, &self.prompts)] {
            let (given, mut all) = (
                attached::attachable(space, given.as_deref().unwrap_or_default())?,
                present.map(|it| it.fields.texts(name)).unwrap_or_default(),
            );
            all.retain(|id| !given.iter().any(|given| given == id));
            all.extend(given.iter().map(String::as_str));
            changes.extend((!given.is_empty()).then(|| (name.into(), all.into())));
            meant.retain(|id| !given.contains(id));
            meant.extend(given);
        }
        if let Some(sampling) = self.sampling.filter(|sampling| *sampling != Sampling::default()) {
            changes.extend(fields! {SAMPLING => sampling.checked()?.or(present.and_then(|it| parsed(&it.fields, SAMPLING)).unwrap_or_default())});
        }
        Ok((changes, meant))
    }

    fn kept_attachments(&self, space: &Space) -> Result<Vec<Fields>> {
        let Some(message) = &self.attachments_of else { return Ok(Vec::new()) };
        let no_chat = || ErrorCode::Invalid.because("To keep a message's attachments, give its conversation.");
        let tree = threads::tree(space, &self.conversation(space)?.ok_or_else(no_chat)?.summary)?;
        Ok(attachments::attachments(&space.store().record(tree.links[&tree.find(message)?])?.fields).cloned().collect())
    }

    pub fn question(&self, call: &Call) -> Result<Option<Fields>> {
        let mut files = self.kept_attachments(call.space()?)?;
        for upload in self.attachments.iter().flatten() {
            files.push(upload.attach(call)?);
        }
        let text = self.text.as_deref().unwrap_or_default();
        let left_out = Some(self.left_out(call.space()?)).filter(|ids| !ids.is_empty());
        let message = fields! {LEFT_OUT => left_out, field::ROLE => "user", field::BODY => text, field::ATTACHMENTS => Some(&files).filter(|files| !files.is_empty())};
        Ok((!text.trim().is_empty() || !files.is_empty()).then_some(message))
    }
}
