//! Who did what, told from the access log and the batches.

use std::collections::BTreeMap;

use coterie_access::{Action, CloseReason, InviteKind, ScopeKind, Target, Verdict};
use coterie_content::view::own_scopes;
use coterie_content::view::people::{self, People};
use coterie_keys::{Hash, Signer};
use coterie_model::Id;
use coterie_sync::batch::Operation;

use crate::runtime::prelude::*;
use crate::syncing::rounds;

const USUAL_LIMIT: u32 = 500;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Category {
    Membership,
    Keys,
    Content,
    Workspace,
    Sharing,
    Rejected,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Activity {
    pub at: String,
    pub by: String,
    pub action: String,
    pub target: String,
    pub category: Category,
    /// On changes that were set aside: what an admin passes to `activity.take_in`.
    pub id: Option<String>,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ListActivity {
    pub by: Option<String>,
    pub category: Option<Category>,
    pub limit: Option<u32>,
}

struct Teller<'a> {
    space: &'a Space,
    people: People,
    groups: BTreeMap<Hash, String>,
}

impl Teller<'_> {
    /// `None` for what this member may not read, which is then not told at all.
    fn title(&self, item: Id) -> Option<String> {
        self.space.visible(item).ok()?.map(|item| item.title)
    }

    fn resource(&self, scope: &Hash) -> Option<String> {
        self.title(own_scopes::item_of(self.space, scope)?)
    }

    fn group(&self, id: &Hash) -> String {
        self.groups.get(id).cloned().unwrap_or("a group".into())
    }

    fn invite(&self, id: &Signer) -> String {
        Some(self.people.card(id).name).filter(|name| !name.is_empty()).unwrap_or("a share link".into())
    }

    fn is_claim(&self, joiner: &coterie_access::Joiner) -> bool {
        self.space.access().state().claims.contains_key(&joiner.keys.signer)
    }

    fn tell(&self, hash: &Hash, action: &Action) -> Option<(Category, &'static str, String)> {
        use Category::*;
        let (name, workspace) = (|id: &Signer| self.people.name(id), self.space.entry.name.clone());
        let limit = |kind: &ScopeKind| match kind {
            ScopeKind::Open => "opened",
            ScopeKind::ReadOnly => "made read-only",
            ScopeKind::Restricted | ScopeKind::Private => "restricted",
        };
        Some(match action {
            Action::Found(_) => (Workspace, "created", workspace),
            Action::Invite { terms, .. } => match terms.kind {
                InviteKind::Named => (Membership, "invited", self.invite(&terms.keys.signer)),
                InviteKind::Direct => (Membership, "added", self.invite(&terms.keys.signer)),
                InviteKind::Link => (Membership, "made a share link", format!("for {}s", terms.role)),
            },
            Action::Join { .. } => (Membership, "joined", workspace),
            Action::Decline => (Membership, "declined", workspace),
            Action::Close { invite, reason: CloseReason::Revoked, .. } => (Membership, "revoked", self.invite(invite)),
            Action::Request { joiner, .. } if self.is_claim(joiner) => {
                (Membership, "asked for the place of", name(&self.space.access().state().claims[&joiner.keys.signer]))
            }
            Action::Approve { joiner, .. } if self.is_claim(joiner) => {
                let code = joiner.keys.safety_code(&self.space.entry.id);
                (
                    Membership,
                    "approved the new account of",
                    format!("{}, with the safety code {code}", name(&joiner.keys.signer)),
                )
            }
            Action::Request { .. } => (Membership, "asked to join", workspace),
            Action::Approve { joiner, .. } => (Membership, "approved", name(&joiner.keys.signer)),
            Action::Deny(_) => (Membership, "turned down", "a request to join".into()),
            Action::SetRole { target, role } => {
                (Membership, "changed the role of", format!("{} to {role}", name(target)))
            }
            Action::Remove(target)
                if !self.space.access().state().members.get(target).is_some_and(|it| it.left || it.heir.is_some()) =>
            {
                (Membership, "removed", name(target))
            }
            Action::Leave => (Membership, "left", workspace),
            Action::Offer(to) => (Workspace, "offered ownership to", name(&to.keys.signer)),
            Action::Accept { .. } => (Workspace, "became the owner of", workspace),
            Action::Rotate { handover, .. } if handover.scope.is_none() && !handover.older.is_empty() => {
                (Keys, "rotated the key of", workspace)
            }
            Action::Describe(_) => (Workspace, "changed the settings of", workspace),
            Action::Relocate(_) => (Workspace, "moved", workspace),
            Action::Archive => (Workspace, "archived", workspace),
            Action::Unarchive => (Workspace, "unarchived", workspace),
            Action::Delete => (Workspace, "deleted", workspace),
            Action::TakeIn(_) => (Content, "took in", "changes that had been set aside".into()),
            Action::MakeScope { kind: kind @ (ScopeKind::Restricted | ScopeKind::ReadOnly), .. } => {
                (Sharing, limit(kind), self.resource(hash)?)
            }
            Action::SetScope { scope, kind, .. } if *kind != ScopeKind::Private => {
                (Sharing, limit(kind), self.resource(scope)?)
            }
            Action::Grant { scope, target, grant } => {
                let who = match target {
                    Target::Member(member) => name(member),
                    Target::Group(group) => self.group(group),
                };
                let title = self.resource(scope)?;
                if grant.is_some() {
                    (Sharing, "granted", format!("{title} to {who}"))
                } else {
                    (Sharing, "revoked", format!("{title} from {who}"))
                }
            }
            Action::MakeGroup(_) => (Sharing, "made the group", self.group(hash)),
            Action::NameGroup { group, note } => {
                (Sharing, if note.is_some() { "renamed the group" } else { "deleted the group" }, self.group(group))
            }
            Action::SetInGroup { group, member, inside: true } => {
                (Sharing, "added", format!("{} to {}", name(member), self.group(group)))
            }
            Action::SetInGroup { group, member, inside: false } => {
                (Sharing, "removed", format!("{} from {}", name(member), self.group(group)))
            }
            _ => return None,
        })
    }
}

pub fn list(call: &Call, args: ListActivity) -> Result<Vec<Activity>> {
    let space = call.space()?;
    let (teller, access) =
        (Teller { space, people: people::of(space)?, groups: people::group_names(space) }, space.access());
    let (limit, mut all) = (args.limit.unwrap_or(USUAL_LIMIT), Vec::new());
    let mut add = |at: i64, by: &Signer, category, action: &str, target: String, id: Option<String>| {
        all.push((
            at,
            Activity { at: input::time(at), by: teller.people.name(by), action: action.into(), target, category, id },
        ));
    };

    for entry in access.log.all().rev().filter(|_| !space.entry.is_personal()) {
        let record = &entry.record;
        match teller.tell(&record.hash(), &record.action) {
            Some((category, action, target)) if access.log.stands(entry) => {
                add(record.at, &record.author, category, action, target, None)
            }
            told if entry.refusal().is_some() || told.is_some() => {
                let what = told.map_or("a change to access".into(), |(_, action, target)| format!("{action} {target}"));
                let why = entry
                    .refusal()
                    .map_or("A change made at the same time overruled it.".into(), |refusal| refusal.to_string());
                add(record.at, &record.author, Category::Rejected, "rejected", format!("{what}. {why}"), None);
            }
            _ => {}
        }
    }
    for forgery in space.workspace.forgeries()? {
        add(
            forgery.seen_at,
            &forgery.claimed_author,
            Category::Rejected,
            "rejected",
            "a change in their name that they did not sign".into(),
            None,
        );
    }
    let author = args.by.as_deref().and_then(|name| teller.people.named(name));
    for written in space
        .workspace
        .written(author, limit)?
        .into_iter()
        .filter(|it| space.may_read(it.part.place.scope) && !access.state().is_archived())
    {
        let title = teller.title(written.part.item);
        let (category, action, id) = match (written.verdict, &written.part.operation) {
            (Verdict::Rejected, _) => (Category::Rejected, "rejected", None),
            (Verdict::SetAside, _) => {
                (Category::Rejected, "set aside", Some(written.batch.to_string()).filter(|_| written.part.is_write()))
            }
            (_, Operation::Erase { .. }) => (Category::Content, "erased", None),
            (_, Operation::Write { .. }) if title.is_some() => (Category::Content, "wrote", None),
            _ => continue,
        };
        add(written.at, &written.author, category, action, title.unwrap_or("an item".into()), id);
    }

    all.retain(|(_, it)| {
        args.category.is_none_or(|category| it.category == category)
            && args.by.as_ref().is_none_or(|by| input::same_name(by, &it.by))
    });
    all.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
    Ok(all.into_iter().take(limit as usize).map(|(_, activity)| activity).collect())
}

pub fn take_in(call: &Call, args: ById) -> Result<Outcome> {
    let space = call.space()?;
    let found = space
        .workspace
        .written(None, u32::MAX)?
        .into_iter()
        .find(|it| it.verdict == Verdict::SetAside && it.batch.to_string() == args.id);
    let batch = found
        .ok_or_else(|| {
            ErrorCode::NotFound
                .because("No such changes are set aside (`coterie activity --category rejected` lists them).")
        })?
        .batch;
    rounds::enact(space, call, Action::TakeIn(vec![batch]))
}
