//! What varies: between accounts and people, and where it is not known what Google does.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// v2 ignores `If-Match` as v3 does.
    pub ignore_if_match: bool,
    /// Every write with `If-Match` gets a 412.
    pub fail_if_match: bool,
    /// New files are left out of listings until this is turned off.
    pub lagging_listings: bool,
    /// Listings come in pages of this size, with empty ones between.
    pub page_size: Option<usize>,
    /// Bytes that each account may own.
    pub quota: Option<usize>,

    /// The client is in Testing, and anyone else gets a page that never calls back.
    pub test_users: Option<Vec<String>>,
    /// The client's secrets, where not just any will do.
    pub secrets: Option<Vec<String>>,
    /// The person unticks the scopes that end so.
    pub unticked_scopes: Vec<String>,
    /// The person closes the consent page or the Picker.
    pub decline: bool,
    /// The person picks only this many of the files.
    pub pick_at_most: Option<usize>,
    /// The person uses this account, whatever was hinted.
    pub use_account: Option<String>,

    /// Addresses with which Drive refuses to share.
    pub unshareable: Vec<String>,
    /// From another address of an account to its own.
    pub aliases: BTreeMap<String, String>,
    /// A share is made, and is answered as invalid since its mail fails.
    pub mail_fails: bool,
    /// Sharing stops once this many mails have been sent.
    pub most_mails: Option<usize>,
    /// The domain of a Google Workspace organisation.
    pub organisation: Option<String>,
    /// A policy forbids sharing by link.
    pub no_links: bool,
    /// A policy forbids sharing outside the organisation.
    pub no_outsiders: bool,
    /// New files get a key, without which a link does not reach them.
    pub resource_keys: bool,

    /// With nothing to pick, the person cancels.
    pub empty_picker_denies: bool,
    pub picker_hides_links: bool,
    pub picker_hides_unwritten: bool,
    /// What is shared by link can be read, and not written, before it is picked.
    pub links_readable_unpicked: bool,
    /// A folder's permissions are not listed on its children until this is turned off.
    pub late_inheritance: bool,
    /// A file with no grant stops only new permissions on its folder, and not changes to them.
    pub child_blocks_only_creation: bool,
    /// An inherited permission cannot be made a pending owner's.
    pub pending_owner_needs_own: bool,
}

impl Settings {
    /// The account's own spelling of an address.
    pub(crate) fn account(&self, address: &str) -> String {
        let address = address.to_lowercase();
        match (self.aliases.get(&address), address.split_once('@')) {
            (Some(own), _) => own.clone(),
            (_, Some((user, "gmail.com" | "googlemail.com"))) => {
                format!("{}@gmail.com", user.split('+').next().unwrap_or_default().replace('.', ""))
            }
            _ => address,
        }
    }

    pub(crate) fn is_in_organisation(&self, address: &str) -> bool {
        self.organisation.as_ref().is_some_and(|domain| address.ends_with(&format!("@{domain}")))
    }
}
