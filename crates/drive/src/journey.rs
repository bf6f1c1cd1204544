//! Taking two accounts through all that a team does, to learn what Google's documents leave open.

use std::collections::BTreeSet;

use serde_json::json;

use crate::check::{Trial, expect, without_names};
use crate::permissions::ANYONE;
use crate::{Audience, Browser, Check, Drive, Error, Location, Pick, Plan, Result, Session, Shares};

const MAIL: &str = "This is Coterie's check of Google Drive. Its files will be deleted in a moment.";

struct Journey<'a> {
    host: &'a Drive,
    guest: &'a Drive,
    guest_email: &'a str,
    browser: &'a dyn Browser,
    tell: &'a dyn Fn(&str),
    made: Vec<String>,
    checks: Vec<Check>,
}

fn yes(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}

/// A refusal is an answer too.
fn answer(result: Result<()>) -> Result<String> {
    match result {
        Err(error @ Error::Refused { .. }) => Ok(without_names(&error)),
        other => other.map(|()| "Google allowed it.".into()),
    }
}

impl Journey<'_> {
    fn found(&mut self, name: &'static str, result: Result<String>) {
        self.checks.push(Check::of(name, result));
    }

    fn did(&mut self, name: &'static str, result: Result<()>) -> Result<()> {
        self.found(name, result.clone().map(|()| String::new()));
        result
    }

    /// `None` if the Picker was cancelled.
    fn pick(&self, ids: &[String], instruction: &str) -> Result<Option<Vec<String>>> {
        (self.tell)(instruction);
        let guest = &self.guest.session;
        match crate::pick(&guest.endpoints, &guest.client, self.browser, self.guest_email, Pick::Only(ids)) {
            Err(Error::Cancelled) if !self.browser.cancelled() => Ok(None),
            picked => Ok(Some(picked?.0)),
        }
    }

    fn share(&self, is_member: bool) -> Result<()> {
        let (guest, mut shares) = (BTreeSet::from([self.guest_email.into()]), Shares::default());
        let audience = if is_member {
            Audience { invited: guest, ..Audience::default() }
        } else {
            Audience { removed: guest, ..Audience::default() }
        };
        let sharing = self.host.share_with(&audience, MAIL, &mut shares, 0)?;
        let why = shares.refused.values().next().map(|it| it.reason.clone()).unwrap_or("no reason".into());
        expect(!sharing.unfinished && shares.refused.is_empty(), &format!("Google did not do it, and gave {why}."))
    }

    fn by_link(&mut self) -> Result<()> {
        let (host, guest) = (&self.host.session, &self.guest.session);
        let file = Trial::new(host, None, &mut self.made)?;
        file.write(None, 100)?;
        let ids = [file.id.clone()];
        let nothing = self.pick(&ids, "The next Picker should be empty. Leave it in whatever way it lets you.")?;
        self.found("an empty Picker comes back as cancelled", Ok(yes(nothing.is_none())));
        let shared = host.make_writer(&file.id, ANYONE, None).map(drop);
        self.found("sharing by link", answer(shared.clone()));
        if shared.is_err() {
            return Ok(());
        }
        let mut location = self.guest.location.clone();
        location.resource_keys.extend(file.resource_key.map(|key| (file.id.clone(), key)));
        guest.use_resource_keys(&location);
        let before = guest.is_granted(&file.id)?;
        self.found("a file shared by link is readable before it is picked", Ok(yes(before.is_some())));
        let picked = self.pick(&ids, "If the next Picker shows a file, pick it. Otherwise cancel it.")?;
        let is_offered = picked.is_some_and(|all| !all.is_empty());
        self.found("the Picker offers a file shared only by link", Ok(yes(is_offered)));
        if is_offered {
            let written = Trial { session: guest, id: file.id, resource_key: None }.write(None, 100);
            self.found("it can then be written", Ok(yes(written.is_ok())));
        }
        Ok(())
    }

    fn joining(&mut self, folder: &str, first: &str) -> Result<()> {
        let (host, guest, location) = (&self.host.session, &self.guest.session, &self.host.location);
        let on = |session, id: &str| Trial { session, id: id.into(), resource_key: None };
        location.files.values().try_for_each(|id| on(host, id).write(None, 100).map(drop))?;
        let unwritten = Trial::new(host, Some(folder), &mut self.made)?.id;
        self.did("sharing by address", self.share(true))?;
        let is_listed = host.permission_of(first, self.guest_email).map(|it| yes(it.is_some()));
        self.found("a folder's new permission shows on its files at once", is_listed);

        let ids: Vec<String> = location.files.values().cloned().chain([folder.into(), unwritten.clone()]).collect();
        let picked =
            self.pick(&ids, "In the next Picker, select all that it shows, the folder too.")?.unwrap_or_default();
        self.found("the Picker offers a file that was never written", Ok(yes(picked.contains(&unwritten))));
        self.found("the Picker offers the folder beside its files", Ok(yes(picked.iter().any(|id| id == folder))));
        host.delete(&unwritten)?;
        self.did("picking the six files", expect(location.unseen(guest, &picked)?.is_empty(), "Not all were picked."))?;
        self.found("a picked file counts as authorised", guest.is_granted(first).map(|it| yes(it == Some(true))));
        let exchange = || {
            let (written, mut read) = (on(guest, first).write(None, 100)?.0, Vec::new());
            host.download(first, None, &mut read)?;
            expect(read == written, "The first account read something else.")
        };
        self.did("one account reads what the other wrote", exchange())
    }

    fn beside_a_foreign_file(&mut self, folder: &str, permission: &str) -> Result<()> {
        let (host, guest) = (&self.host.session, &self.guest.session);
        if guest.is_granted(folder)? != Some(true) {
            return Ok(());
        }
        let foreign = Trial::new(guest, Some(folder), &mut self.made)?.id;
        let changed = host.change_permission(folder, permission, &json!({"role": "writer"}));
        self.found("changing a permission on a folder with another's file in it", answer(changed));
        self.found("deleting one", answer(host.delete_permission(folder, permission)));
        guest.delete(&foreign)
    }

    fn all(&mut self) -> Result<()> {
        let (host, guest, location) = (&self.host.session, &self.guest.session, &self.host.location);
        let (folder, first) = location.folder.as_ref().zip(location.files.values().next()).ok_or(Error::NotVisible)?;
        self.by_link()?;
        self.joining(folder, first)?;
        let permission = host.permission_of(folder, self.guest_email)?.ok_or(Error::Changed)?.id;
        self.found(
            "Drive names an address's permission",
            host.permission_id(self.guest_email).map(|id| yes(id == permission)),
        );
        let offered = host.change_permission(first, &permission, &json!({"role": "writer", "pendingOwner": true}));
        self.found("offering ownership through an inherited permission", answer(offered));
        self.beside_a_foreign_file(folder, &permission)?;

        let is_shut_out = || expect(guest.is_granted(first)?.is_none(), "The second account can still read the files.");
        self.did("unsharing", self.share(false).and_then(|()| is_shut_out())).ok();
        self.share(true)?;
        self.found("a grant outlasts unsharing", guest.is_granted(first).map(|it| yes(it == Some(true))));
        let hand_over = || {
            self.host.offer_ownership(self.guest_email)?;
            self.guest.accept_ownership(self.guest_email)?;
            expect(self.host.owner()?.as_deref() == Some(self.guest_email), "The files have their first owner still.")
        };
        self.did("handing over the files", hand_over()).ok();
        Ok(())
    }
}

/// Works on files of its own, and deletes them afterwards. `tell` says what the person is to do next.
pub fn journey(host: Session, guest: Session, browser: &dyn Browser, tell: &dyn Fn(&str)) -> Result<Vec<Check>> {
    let (plan, guest_email) = (Plan::new(&host)?, guest.email()?);
    let location: Location = plan.carry_out(&host, None, |_, _| {}).inspect_err(|_| drop(plan.undo(&host)))?;
    let (host, guest) = (&Drive::new(host, location.clone())?, &Drive::new(guest, location)?);
    let mut journey =
        Journey { host, guest, guest_email: &guest_email, browser, tell, made: plan.0, checks: Vec::new() };
    let ended = journey.all();
    journey.did("reaching the end", ended).ok();
    // Only its owner can delete a file, and that may be either account by now.
    let delete = |id: &String| match (guest.session.delete(id), host.session.delete(id)) {
        (Err(Error::Refused { .. }), by_host) => by_host,
        (by_guest, by_host) => by_guest.and(by_host),
    };
    let deleted: Vec<Result<()>> = journey.made.iter().rev().map(delete).collect();
    journey.did("clean-up with two accounts", deleted.into_iter().collect()).ok();
    Ok(journey.checks)
}
