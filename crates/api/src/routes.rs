//! Which command each route is.

use coterie_app::table::{self, COMMANDS, Command, Need};

#[derive(Clone)]
pub struct Route {
    pub method: &'static str,
    /// Under `/api`. `{slug}` names the workspace, and any other part in braces is an argument.
    pub path: String,
    pub command: &'static Command,
    /// The status of success.
    pub status: u16,
    /// Arguments that go by another name here: this route's name, then the command's.
    pub renamed: Vec<(&'static str, &'static str)>,
    /// Arguments that the route itself supplies.
    pub fixed: Vec<(&'static str, &'static str)>,
    pub is_paged: bool,
}

/// A method, a path and a command, then any of: `created`, `paged`, `ours>theirs` and `argument=value`.
const ROUTES: &str = "
    POST /workspaces workspace.create created
    GET /workspaces workspace.list
    GET /workspaces/{slug} workspace.show
    PATCH /workspaces/{slug} workspace.edit
    DELETE /workspaces/{slug} workspace.delete
    POST /workspaces/{slug}/archive workspace.archive
    POST /workspaces/{slug}/unarchive workspace.unarchive
    GET /workspaces/{slug}/members member.list
    POST /workspaces/{slug}/members member.add created username>name
    PATCH /workspaces/{slug}/members/{name} member.role
    DELETE /workspaces/{slug}/members/{name} member.remove
    POST /workspaces/{slug}/subusers member.add created username>name
    POST /workspaces/{slug}/invite invite.create created username>name
    GET /workspaces/{slug}/share-link link.list
    POST /workspaces/{slug}/share-link link.create created
    DELETE /workspaces/{slug}/share-link/{token} link.revoke token>id
    GET /invitations invitation.list
    POST /invitations invitation.add created
    POST /invitations/{id}/accept invitation.accept
    POST /invitations/{id}/decline invitation.decline
    POST /join/{token} workspace.join token>link
    GET /items item.list paged
    POST /items item.add created
    GET /items/{id} item.show
    PATCH /items/{id} item.edit
    DELETE /items/{id} item.trash
    GET /items/{id}/history item.history paged
    GET /items/{id}/comments comment.list paged
    POST /items/{id}/comments comment.add created
    GET /conversations item.list paged kind=conversation
    POST /conversations item.add created kind=conversation
    GET /conversations/{id} item.show
    PATCH /conversations/{id} item.edit
    DELETE /conversations/{id} item.trash
    POST /conversations/{id}/messages message.add created id>conversation
    POST /conversations/{id}/ask chat.send created id>conversation
    GET /memory/facts memory.list paged
    POST /memory/facts memory.save created
    GET /memory/facts/{id} memory.show
    PATCH /memory/facts/{id} memory.save
    DELETE /memory/facts/{id} item.trash
    GET /memory/entities memory.entities paged
    GET /memory/recall memory.recall q>text
    GET /search search paged q>text
    GET /jobs job.list paged
    GET /routines routine.list paged
    POST /routines routine.save created
    GET /routines/{id} routine.show
    PATCH /routines/{id} routine.save
    DELETE /routines/{id} item.trash
    POST /routines/{id}/run routine.run created
    GET /settings settings.get
    POST /settings settings.set
    PUT /settings/{key} settings.set
    GET /grants grant.list paged
    POST /grants grant.set created
    DELETE /grants/{id}/{from} grant.revoke
    GET /activity activity paged
    GET /sync sync.status
    POST /sync sync.now";

/// The named routes, then one for every command that is served.
pub fn all() -> Vec<Route> {
    let route = |method, path, command| Route {
        method,
        path,
        command,
        status: 200,
        renamed: Vec::new(),
        fixed: Vec::new(),
        is_paged: false,
    };
    let named = ROUTES.trim().lines().map(|line| {
        let words: Vec<&'static str> = line.split_whitespace().collect();
        let pairs = |mark| words[3..].iter().filter_map(|word| word.split_once(mark)).collect();
        Route {
            status: if words[3..].contains(&"created") { 201 } else { 200 },
            is_paged: words[3..].contains(&"paged"),
            renamed: pairs('>'),
            fixed: pairs('='),
            ..route(words[0], words[1].into(), table::find(words[2]).expect("routes name commands"))
        }
    });
    let served = COMMANDS.iter().filter(|command| command.effect.is_served);
    named.chain(served.map(|command| route("POST", format!("/commands/{}", command.name), command))).collect()
}

impl Route {
    pub fn has_body(&self) -> bool {
        !["GET", "DELETE"].contains(&self.method)
    }

    pub fn takes_workspace(&self) -> bool {
        !self.path.contains("{slug}") && !matches!(self.command.need, Need::Nothing | Need::Account)
    }

    pub fn path_parts(&self) -> impl Iterator<Item = &str> {
        self.path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'))
    }

    /// The command's name for one of this route's.
    pub fn argument<'a>(&self, name: &'a str) -> &'a str {
        self.renamed.iter().find(|(ours, _)| *ours == name).map_or(name, |(_, theirs)| theirs)
    }
}
