//! Consent, the Picker and tokens.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::State;
use crate::state::{ANYONE, APP_DATA, FOLDER, random_id};
use crate::wire::{Answer, Request, Response, form, refuse};

const DRIVE_FILE: &str = "https://www.googleapis.com/auth/drive.file";

#[derive(Clone)]
pub struct Caller {
    pub email: String,
    pub client: String,
    scopes: Vec<String>,
    /// The header of the request in hand.
    pub resource_keys: String,
}

impl Caller {
    pub fn grant(&self) -> (String, String) {
        (self.email.clone(), self.client.clone())
    }

    pub fn require_scope(&self, in_app_data: bool) -> Answer<()> {
        let needed = if in_app_data { "/drive.appdata" } else { "/drive.file" };
        if self.scopes.iter().any(|scope| scope.ends_with(needed)) {
            Ok(())
        } else {
            Err(refuse(403, "insufficientPermissions"))
        }
    }
}

pub struct Code {
    caller: Caller,
    challenge: String,
    redirect: String,
    offline: bool,
}

fn oauth_error(error: &str) -> Response {
    Response { status: 400, ..Response::json(&json!({"error": error})) }
}

/// Asks which account to be, for a person who is trying the fake in a real browser.
fn account_page(request: &Request) -> Response {
    let escape = |text: &str| text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
    let hidden = request
        .parameters
        .iter()
        .map(|(name, value)| format!("<input type=hidden name=\"{}\" value=\"{}\">", escape(name), escape(value)));
    let page = format!(
        "<form>{}<label>Pretend to be <input name=login_hint type=email required></label> <button>Allow</button></form>",
        hidden.collect::<String>()
    );
    Response { body: page.into(), ..Response::empty(200) }.with("content-type", "text/html")
}

impl State {
    pub(crate) fn authorise(&mut self, request: &Request) -> Answer {
        let required =
            |name| request.query(name).filter(|value| !value.is_empty()).ok_or_else(|| oauth_error("invalid_request"));
        let (redirect, scope, is_picker) =
            (required("redirect_uri")?, required("scope")?, request.query("trigger_onepick") == Some("true"));
        let mut back = url::Url::parse(redirect)
            .ok()
            .filter(|url| url.host_str() == Some("127.0.0.1"))
            .ok_or_else(|| oauth_error("redirect_uri_mismatch"))?;
        let picker_is_right = !is_picker || (scope == DRIVE_FILE && required("prompt")? == "consent");
        if required("response_type")? != "code" || required("code_challenge_method")? != "S256" || !picker_is_right {
            return Err(oauth_error("invalid_request"));
        }
        let in_browser = request.header("cookie").and_then(|cookie| cookie.strip_prefix("account="));
        let Some(hint) = request.query("login_hint").or(in_browser) else { return Ok(account_page(request)) };
        let email = self.settings.account(self.settings.use_account.as_deref().unwrap_or(hint));
        if self.settings.test_users.as_ref().is_some_and(|listed| !listed.contains(&email)) {
            return Err(Response { body: "Access blocked: the app is being tested.".into(), ..Response::empty(403) });
        }

        back.query_pairs_mut().append_pair("state", required("state")?);
        if self.settings.decline {
            back.query_pairs_mut().append_pair("error", "access_denied");
        } else {
            let ticked =
                scope.split(' ').filter(|scope| !self.settings.unticked_scopes.iter().any(|end| scope.ends_with(end)));

            let caller = Caller {
                email,
                client: required("client_id")?.into(),
                scopes: ticked.map(String::from).collect(),
                resource_keys: String::new(),
            };
            let picked = is_picker.then(|| self.pick(&caller, request));
            if self.settings.empty_picker_denies && picked.as_ref().is_some_and(Vec::is_empty) {
                back.query_pairs_mut().append_pair("error", "access_denied");
                return Ok(Response::empty(302).with("location", back));
            }
            let code = random_id("4/");
            back.query_pairs_mut().append_pair("code", &code).append_pair("scope", &caller.scopes.join(" "));
            back.query_pairs_mut().extend_pairs(picked.map(|ids| ("picked_file_ids", ids.join(","))));
            let offline = request.query("access_type") == Some("offline");
            self.codes.insert(
                code,
                Code { caller, challenge: required("code_challenge")?.into(), redirect: redirect.into(), offline },
            );
        }
        Ok(Response::empty(302).with("location", back))
    }

    /// Picks all that the Picker would offer. A folder's grant covers nothing inside it.
    fn pick(&mut self, caller: &Caller, request: &Request) -> Vec<String> {
        let listed =
            |name, value: &str| request.query(name).is_none_or(|list| list.split(',').any(|item| item == value));
        let offered = self.files.iter().filter(|(id, file)| {
            let reaches = |who| self.roles(id).contains_key(who);
            let offers_links = request.query("file_ids").is_some() && !self.settings.picker_hides_links;
            (reaches(&caller.email) || (offers_links && reaches(&ANYONE.to_owned())))
                && (file.is_written || file.media_type == FOLDER || !self.settings.picker_hides_unwritten)
                && file.parent.as_deref() != Some(APP_DATA)
                && listed("file_ids", id)
                && listed("mimetypes", &file.media_type)
                && (file.media_type != FOLDER || request.query("allow_folder_selection") == Some("true"))
        });
        let most = if request.query("allow_multiple") == Some("true") {
            self.settings.pick_at_most.unwrap_or(usize::MAX)
        } else {
            1
        };
        let picked: Vec<String> = offered.map(|(id, _)| id.clone()).take(most).collect();
        for (_, file) in self.files.iter_mut().filter(|(id, _)| picked.contains(id)) {
            file.grants.insert(caller.grant());
        }
        picked
    }

    pub(crate) fn issue_token(&mut self, request: &Request) -> Answer {
        let form = form(&request.body);
        let field = |name: &str| form.get(name).map_or("", String::as_str);
        if !form.contains_key("client_secret") {
            return Err(oauth_error("invalid_request"));
        }
        if self.settings.secrets.as_ref().is_some_and(|all| !all.contains(&form["client_secret"])) {
            return Err(Response { status: 401, ..oauth_error("invalid_client") });
        }
        let (caller, offline) = match field("grant_type") {
            "authorization_code" => (self.codes.remove(field("code")))
                .filter(|code| code.redirect == field("redirect_uri"))
                .filter(|code| code.challenge == BASE64_URL_SAFE_NO_PAD.encode(Sha256::digest(field("code_verifier"))))
                .map(|code| (code.caller, code.offline)),
            "refresh_token" => self.refresh_tokens.get(field("refresh_token")).map(|caller| (caller.clone(), false)),
            _ => None,
        }
        .filter(|(caller, _)| caller.client == field("client_id"))
        .ok_or_else(|| oauth_error("invalid_grant"))?;

        let access = random_id("ya29.");
        let mut answer = json!({"access_token": access, "expires_in": 3599, "token_type": "Bearer", "scope": caller.scopes.join(" ")});
        if offline {
            let refresh = random_id("1//");
            answer["refresh_token"] = refresh.clone().into();
            self.refresh_tokens.insert(refresh, caller.clone());
        }
        self.access_tokens.insert(access, caller);
        Ok(Response::json(&answer))
    }

    /// Signs out all of the account's devices, and drops its grants.
    pub(crate) fn revoke(&mut self, request: &Request) -> Answer {
        let token =
            form(&request.body).remove("token").or(request.query("token").map(String::from)).unwrap_or_default();
        let grant = self
            .refresh_tokens
            .get(&token)
            .or(self.access_tokens.get(&token))
            .ok_or_else(|| oauth_error("invalid_token"))?
            .grant();
        self.access_tokens.retain(|_, caller| caller.grant() != grant);
        self.refresh_tokens.retain(|_, caller| caller.grant() != grant);
        self.files.values_mut().for_each(|file| file.grants.retain(|other| *other != grant));
        Ok(Response::json(&json!({})))
    }

    pub(crate) fn caller(&self, request: &Request) -> Answer<Caller> {
        let token = request.header("authorization").and_then(|header| header.strip_prefix("Bearer "));
        let caller = token.and_then(|token| self.access_tokens.get(token)).ok_or_else(|| refuse(401, "authError"))?;
        Ok(Caller {
            resource_keys: request.header("x-goog-drive-resource-keys").unwrap_or_default().into(),
            ..caller.clone()
        })
    }
}
