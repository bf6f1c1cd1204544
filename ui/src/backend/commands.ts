// Generated from the command table by `scripts/generate`. Do not edit.

export type AccountDevice = {
/**
 * Null for one that has not said: it has an earlier Coterie, or shares no personal workspace with this one.
 */
name: string | null, this: boolean,
/**
 * By its own clock.
 */
last_wrote_at: string | null,
/**
 * The names of the workspaces that it has written in.
 */
workspaces: Array<string>, };

export type AccountReplacement = { replaced_at: string,
/**
 * The shared workspaces, and the personal one while it is waiting.
 */
workspaces: Array<Takeover>,
/**
 * What Coterie cannot do for the person.
 */
to_do: Array<LeftToDo>,
/**
 * What no replacement takes back.
 */
thief_has: Array<string>, };

export type AccountStatus = { exists: boolean, unlocked: boolean, name: string | null, protection: Protection | null, keyring_available: boolean,
/**
 * It has been replaced on another device, and this one waits for the new phrase.
 */
replaced: boolean, };

export type Acquaintance = { name: string,
/**
 * The slug of the workspace that they are in. Pass it as `via` to deliver an invitation to them.
 */
workspace: string, workspace_name: string, };

export type Activity = { at: string, by: string, action: string, target: string, category: Category,
/**
 * On changes that were set aside: what an admin passes to `activity.take_in`.
 */
id: string | null, };

export type AddComment = { id: string, text: string, };

export type AddFile = { parent?: string,
/**
 * The file whose content this replaces.
 */
replace?: string,
/**
 * The version that is replaced. If it has changed since, one of the two becomes a copy.
 */
base?: string, path?: string,
/**
 * The content, in base64.
 */
data?: string, name?: string, };

export type AddItem = { kind: string,
/**
 * A conversation with an empty one takes the start of its first message.
 */
title: string,
/**
 * For a conversation, its first message. For a table, CSV.
 */
body?: string,
/**
 * A folder's id, or `private` for this member's private area.
 */
parent?: string,
/**
 * Makes a conversation one between people, with no model.
 */
people?: boolean, tags?: Array<string>, };

export type AddMessage = { conversation: string, text: string, role?: string,
/**
 * The message that this one follows. An empty one starts a new branch at the top.
 */
parent?: string, };

export type AddedProvider = { warnings: Array<string>, name: string, api: Api, url: string, has_key: boolean,
/**
 * The names of its custom headers. Their values may be secrets.
 */
headers: Array<string>,
/**
 * Its address is this machine.
 */
local: boolean,
/**
 * As last listed.
 */
models: Array<string>,
/**
 * Those of them that are for chat, as far as their names say, with the likeliest choice first.
 */
chat_models: Array<string>, };

export type Address = { url: string, };

export type Agent = { id: string, title: string,
/**
 * An agent's instructions, or a routine's steps with a line of `---` between them.
 */
body: string, enabled: boolean, model: string | null, target: Reference | null,
/**
 * Whether it may spend this person's key as it now stands.
 */
agreed: boolean,
/**
 * Names this version, for `automation.agree`.
 */
digest: string, action: AgentAction,
/**
 * It runs after every this many replies.
 */
every: number,
/**
 * It reads this many of the last messages.
 */
window: number,
/**
 * The least rating that raises an alert.
 */
threshold: number, };

export type AgentAction = "alert" | "document";

export type Agree = { id: string,
/**
 * The digest of the version that was read, or the start of it.
 */
digest: string, };

export type Agreement = { provider: string,
/**
 * Null until the person has answered.
 */
agreed: boolean | null, };

export type Alert = {
/**
 * From 0 to 100.
 */
rating: number, severity: Severity, message: string, };

export type Answer = { id: string,
/**
 * Where the shared folder is on this device.
 */
folder?: string,
/**
 * The temporary one that came with the link.
 */
password?: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

export type Answered = { conversation: string, message: string, text: string, stopped: boolean,
/**
 * The provider did not say that the reply is whole.
 */
unfinished: boolean, usage: Usage, used: Array<Reference>, warnings: Array<string>, };

export type Api = "openai" | "anthropic" | "gemini";

export type ApiStatus = {
/**
 * Whether the window serves the API.
 */
enabled: boolean, port: number,
/**
 * Where it is being served, or why it is not.
 */
url: string | null, problem: string | null,
/**
 * The command line, for an MCP client's settings.
 */
program: string, };

/**
 * A tool call that waits for the person's answer.
 */
export type Approval = { id: string, workspace: string, conversation: string,
/**
 * What would be done, in words.
 */
action: string, arguments: JsonValue, };

export type Approve = { id: string, safety_code: string, role?: Role, };

export type Approving = { id: string, allow: boolean, };

export type Ask = {
/**
 * Without it, a new conversation is made.
 */
conversation?: string,
/**
 * For a new conversation: a folder's id, or `private` for this member's private area.
 */
folder?: string,
/**
 * For a new conversation.
 */
tags?: Array<string>,
/**
 * An `asked` event carries it back, with the conversation's id, long before the reply has ended.
 */
ticket?: string,
/**
 * Without it, or any attachment, `parent` is answered again.
 */
text?: string,
/**
 * The message to follow. An empty one starts a new branch at the top. Without it, the end of the active branch.
 */
parent?: string,
/**
 * A reply to continue, in place of a new message.
 */
resume?: string,
/**
 * Without them, the conversation's own model, or else this person's usual one.
 */
provider?: string, model?: string,
/**
 * Has the conversation keep this model and these tools.
 */
pin?: boolean,
/**
 * Added to those that the conversation has. A folder is searched, not sent whole.
 */
contexts?: Array<string>, prompts?: Array<string>,
/**
 * Items that are not to be recalled for this message.
 */
leave_out?: Array<string>,
/**
 * Recalls nothing to a hosted provider until `memory.agree` has allowed it.
 */
only_agreed?: boolean, attachments?: Array<Upload>,
/**
 * A message of this conversation, whose attachments the new one has too.
 */
attachments_of?: string, sampling?: Sampling,
/**
 * Without it, the model is offered tools only if the conversation has them on, and then the person is asked.
 */
tools?: ToolPolicy,
/**
 * Without it, those that the conversation has chosen, or else all.
 */
mcp_servers?: Array<string>, };

export type Asked = {
/**
 * To tell an admin by some other way than the shared files.
 */
safety_code: string, id: string, slug: string, name: string, description: string, role: Role, status: WorkspaceStatus, active: boolean, personal: boolean, remote: RemoteInfo | null, last_sync: string | null, members: number, };

export type AtPath = { path: string, };

export type AtRevision = { id: string,
/**
 * Its id, or the start of it.
 */
revision: string, };

export type Attachment = { name: string, media_type: string,
/**
 * For `file.read` and `file.save`. Null where only the name or the text was kept.
 */
id: string | null, };

export type Branch = { id: string, author: string, };

export type ById = { id: string, };

export type ByLink = { link: string, };

export type BySlug = { slug: string, };

export type Category = "membership" | "keys" | "content" | "workspace" | "sharing" | "rejected";

export type Change = { cursor: string, type: ChangeKind, id: string | null, kind: string | null, title: string | null, };

export type ChangeKind = "item" | "gone" | "access" | "reset";

export type Changes = { cursor: string, changes: Array<Change>, };

export type ChatModel = { provider: string, model: string,
/**
 * What it is sent stays on this machine.
 */
local: boolean, };

export type ChatSettings = {
/**
 * The model that it keeps or, if it keeps none, that of its last reply.
 */
model: ChatModel | null, pinned: boolean,
/**
 * That model's name, where none of this person's providers has it.
 */
missing_model: string | null,
/**
 * Null until this person has chosen.
 */
tools: boolean | null,
/**
 * Null for all of them.
 */
mcp_servers: Array<string> | null, contexts: Array<Reference>, prompts: Array<Reference>, sampling: Sampling,
/**
 * Names what is attached although not everyone in the conversation may read it.
 */
warnings: Array<string>, };

export type Check = { name: string, ok: boolean, detail: string, };

export type CheckModel = { id: string, provider: string, model: string, };

export type CheckWith = {
/**
 * The address of a second Google account that this person can sign in to. Its sign-in is not kept.
 */
with?: string, };

export type Checks = { ok: boolean, checks: Array<Check>, };

export type ClientFile = { json: string, };

export type Column = { id: string, name: string, type: ColumnType, };

export type ColumnType = "text" | "number" | "date" | "checkbox";

export type Comment = { id: string, text: string, author: string, at: string, removable: boolean,
/**
 * The mentions of members in its text, as they are written.
 */
mentions: Array<string>, };

export type ConfigureChat = { id: string, provider?: string,
/**
 * The model that it is to keep. An empty one has it keep none.
 */
model?: string, tools?: boolean, mcp_servers?: Array<string>, all_mcp_servers?: boolean,
/**
 * Each list replaces what the conversation has.
 */
contexts?: Array<string>, prompts?: Array<string>, sampling?: Sampling,
/**
 * Laid over the sampling that it has.
 */
more_sampling?: Sampling,
/**
 * Makes the newest branch through this message the active one.
 */
branch?: string, };

export type Conflict = { forked_from: string, original_title: string, forked_by_user: string, conflict_timestamp: string, };

export type Connected = {
/**
 * After a move to a new remote: the link that tells members whose old one is gone.
 */
link: string | null,
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

export type Copied = { id: string, count: number,
/**
 * Who can read the copy, and what was kept from them.
 */
warnings: Array<string>, };

export type CopyItem = { id: string,
/**
 * The other workspace's slug.
 */
to: string,
/**
 * The original then goes to the trash.
 */
remove?: boolean, };

export type Count = { count: number, };

export type Created = { warnings: Array<string>, id: string, slug: string, name: string, description: string, role: Role, status: WorkspaceStatus, active: boolean, personal: boolean, remote: RemoteInfo | null, last_sync: string | null, members: number, };

export type Draft = {
/**
 * The window's name for the place where it was typed.
 */
key: string,
/**
 * The item that it is meant for.
 */
item?: string,
/**
 * With neither this nor files, the draft is dropped.
 */
text?: string,
/**
 * Without them, it keeps those that it has.
 */
files?: Array<DraftFile>, };

/**
 * Exactly one of `path` and `data`.
 */
export type DraftFile = { path?: string,
/**
 * The content, in base64.
 */
data?: string, name?: string, };

export type DriveStatus = {
/**
 * This person has a client of their own, which making a workspace needs.
 */
has_client: boolean,
/**
 * There is a client to sign in with: theirs, or one that came with an invitation.
 */
can_sign_in: boolean, email: string | null, missing_scopes: Array<string>,
/**
 * Google refused the sign-in at the last sync of some workspace.
 */
ended: boolean, };

export type EditGroup = { name: string, new_name?: string, add?: Array<string>, remove?: Array<string>, };

export type EditItem = { id: string, base?: string, title?: string, body?: string,
/**
 * An empty one moves the item to the top level.
 */
parent?: string, tags?: Array<string>, favourite?: boolean, archived?: boolean, };

export type EditMember = { name?: string,
/**
 * One emoji. An empty string clears it, as it does the address.
 */
avatar?: string, email?: string, };

export type EditMessage = { conversation: string, message: string, text: string, };

export type EditProvider = { name: string, new_name?: string, api?: Api,
/**
 * One on another host needs the key and the headers given again.
 */
url?: string,
/**
 * An empty one removes it.
 */
key?: string,
/**
 * A null removes that header.
 */
headers?: { [key in string]: string | null }, untested?: boolean, };

export type EditWorkspace = { name?: string, description?: string, };

export type EmbeddingModel = { name: string, installed: boolean, active: boolean,
/**
 * The size of the download, and on disk.
 */
bytes: number, about: string, default: boolean, };

export type Emptied = { erased: number,
/**
 * Other people's items, which only an admin may erase.
 */
kept: number, };

export type Empty = Record<symbol, never>;

export type Entity = { name: string, facts: number, };

export type Error = { code: ErrorCode, message: string,
/**
 * Waiting will not help: someone has to act.
 */
needs_action?: boolean,
/**
 * Where Google's Picker gave nothing: what to send to an admin, for `drive.share`.
 */
reply?: string, remedy?: Remedy, };

export type ErrorCode = "invalid" | "locked" | "no_account" | "unauthorized" | "forbidden" | "not_found" | "conflict" | "archived" | "removed" | "link_expired" | "link_revoked" | "link_used_up" | "remote_unavailable" | "too_large" | "provider" | "provider_needed" | "cancelled" | "newer_format" | "damaged" | "storage" | "folder_needed" | "password_needed" | "google_client_needed" | "google_sign_in_needed" | "google_scope_needed" | "picker_needed" | "picker_incomplete" | "picker_wrong_account" | "access_lost" | "account_replaced";

export type Event = { "type": "changed", workspace: string, } | { "type": "sync", workspace: string, } | { "type": "workspaces" } | { "type": "progress", task: string, step: string, done: number, total: number | null, } | { "type": "notice", task: string, text: string, } | { "type": "browser", task: string, url: string, causes: Array<string>, } | { "type": "asked", ticket: string, conversation: string, } | { "type": "reply", workspace: string, conversation: string, message: string, text: string, reasoning: string, } | { "type": "approval", approval: Approval, } | { "type": "reminder", workspace: string, id: string, title: string, } | { "type": "locked" } | { "type": "link", link: string, };

export type Exclude = { id: string, excluded: boolean, };

export type Exclusion = { excluded: boolean,
/**
 * The folder around it that is marked, if it is not itself.
 */
through: Reference | null,
/**
 * It was made from a chat with a local model, and is recalled to no hosted one until it is included.
 */
only_local: boolean, };

export type Export = {
/**
 * A file for JSON and CSV. A folder for Markdown, or a `.md` file for one item.
 */
path: string,
/**
 * Without it, the path's extension decides, and JSON is the default.
 */
format?: ExportFormat,
/**
 * An item or a folder. Without it, the whole workspace.
 */
id?: string, };

export type ExportFormat = "json" | "markdown" | "csv";

export type ExportReport = { path: string, items: number, files: number, warnings: Array<string>, };

export type Extract = { conversation: string, provider?: string, model?: string, };

export type Fact = { id: string, text: string, entities: Array<string>, author: string, at: string, writable: boolean,
/**
 * The conversation, and the message in it, that it was taken from.
 */
conversation: Reference | null, message: string | null, };

export type FilePreview = { media_type: string, size: number,
/**
 * False until its content has reached this device.
 */
here: boolean,
/**
 * The start of its text.
 */
text: string | null,
/**
 * For an image, a `data:` address.
 */
image: string | null,
/**
 * Why it has no text, or not all of it.
 */
problem: string | null,
/**
 * `table.from_file` can make tables of it.
 */
has_sheets: boolean, };

export type FindWords = { conversation: string,
/**
 * As for `item.show`.
 */
branch?: string,
/**
 * Each is looked for as it is written, in any letter case. Where two begin at one place, the first counts.
 */
words: Array<string>,
/**
 * Passes over a word that is part of a longer one.
 */
whole?: boolean, };

export type FollowAccount = { phrase: string,
/**
 * As for `account.replace`.
 */
passphrase?: string, };

export type Followed = { warnings: Array<string>, replaced_at: string,
/**
 * The shared workspaces, and the personal one while it is waiting.
 */
workspaces: Array<Takeover>,
/**
 * What Coterie cannot do for the person.
 */
to_do: Array<LeftToDo>,
/**
 * What no replacement takes back.
 */
thief_has: Array<string>, };

export type ForgetStorage = { url: string, };

export type Forgotten = {
/**
 * What was saved to the personal workspace, and anything that is left to do.
 */
warnings: Array<string>, };

export type FoundIn = { id: string,
/**
 * How many messages of the branch come before it.
 */
position: number, count: number, };

export type FromFile = { id: string,
/**
 * Without it, every sheet that has anything in it.
 */
sheet?: string, };

export type GrantInfo = { item: Reference, to: string, is_group: boolean, permission: Permission, expires_at: string | null, };

export type Group = { name: string, members: Array<string>, };

export type HistoryEntry = { revision: string, at: string, author: string, title: string,
/**
 * The names of the fields that it changed.
 */
changed: Array<string>, };

export type ImportFailure = { entry: string, reason: string, };

export type ImportPath = { path: string, parent?: string,
/**
 * For files that are not in Unicode, such as `windows-1252`.
 */
encoding?: string, };

/**
 * The five counts add up to the entries that were read.
 */
export type ImportReport = { imported: number, updated: number, unchanged: number, empty: number, failed: number, failures: Array<ImportFailure>,
/**
 * What was passed over: an app's own records, empty entries, and files that are named and not there.
 */
left_out: Array<ImportFailure>,
/**
 * Files that a chat export holds and none of its chats names. They are kept, and are not among the five counts.
 */
loose_files: number, warnings: Array<string>,
/**
 * It was stopped. What had been imported stays, and importing again goes on from there.
 */
cancelled: boolean, };

export type InboxEntry = {
/**
 * The message's, the comment's, the copy's, the request's or the reminder's.
 */
id: string, reason: Reason,
/**
 * Null for a request to join, and for a replaced account.
 */
item: Reference | null, by: string, at: string,
/**
 * For a mention, the words around it. For a replaced account, what to do.
 */
text: string,
/**
 * False for a mention that has been seen. The others stay until they are dealt with.
 */
waiting: boolean, };

export type Indexed = {
/**
 * All that have been embedded.
 */
passages: number,
/**
 * Those that this call embedded.
 */
embedded: number, };

export type InstallModel = {
/**
 * Without it, the default model.
 */
name?: string,
/**
 * A folder that holds its files. Without it, they are downloaded from Hugging Face.
 */
from?: string, };

export type Invitation = { id: string, workspace_name: string, role: Role, invited_by: string, status: InvitationStatus, remote: RemoteKind,
/**
 * Where the shared folder is on the inviter's device.
 */
folder_hint: string | null,
/**
 * The WebDAV or S3 server that the files are on. Show its host before asking for a login.
 */
server: StorageServer | null, needs_password: boolean,
/**
 * The link invites no one. It tells members where the workspace is now.
 */
moved: boolean, };

export type InvitationStatus = "pending" | "accepted" | "declined" | "withdrawn" | "expired";

export type Item = { warnings: Array<string>, body: string,
/**
 * Names what was loaded. Pass it as `base` when saving.
 */
version: string, messages: Array<Message> | null,
/**
 * How many messages of the branch come before those given.
 */
earlier: number,
/**
 * How many come before the one that `branch` names.
 */
position: number | null, id: string, kind: string, title: string, author: string, parent: string | null, tags: Array<string>, preview: string, favourite: boolean, archived: boolean, trashed: boolean, created_at: string, updated_at: string,
/**
 * Who last changed what it says, and when. Pinning, filing, archiving and commenting do not count.
 */
edited_by: string, edited_at: string,
/**
 * A conversation between people, with no model.
 */
people: boolean, conflict: Conflict | null,
/**
 * The strictest of its own setting and its folders'.
 */
access: ScopeKind,
/**
 * This member may change it.
 */
writable: boolean,
/**
 * For something in another member's private area: their name. It is shown under `Shared/<name>`.
 */
shared_by: string | null,
/**
 * For such an item, where it is shown: `Shared/<name>/<folders>/<title>`.
 */
path: string | null,
/**
 * The folder that is a member's private area.
 */
private_area: boolean,
/**
 * Another member has changed it since this one last opened it.
 */
unread: boolean, };

export type ItemAccess = {
/**
 * The item's own setting. A folder around it may be stricter.
 */
own: ScopeKind,
/**
 * Its own grants, then those of the folders around it.
 */
grants: Array<GrantInfo>, readers: Array<string>, writers: Array<string>,
/**
 * This member may change its access.
 */
manageable: boolean, };

export type ItemSummary = { id: string, kind: string, title: string, author: string, parent: string | null, tags: Array<string>, preview: string, favourite: boolean, archived: boolean, trashed: boolean, created_at: string, updated_at: string,
/**
 * Who last changed what it says, and when. Pinning, filing, archiving and commenting do not count.
 */
edited_by: string, edited_at: string,
/**
 * A conversation between people, with no model.
 */
people: boolean, conflict: Conflict | null,
/**
 * The strictest of its own setting and its folders'.
 */
access: ScopeKind,
/**
 * This member may change it.
 */
writable: boolean,
/**
 * For something in another member's private area: their name. It is shown under `Shared/<name>`.
 */
shared_by: string | null,
/**
 * For such an item, where it is shown: `Shared/<name>/<folders>/<title>`.
 */
path: string | null,
/**
 * The folder that is a member's private area.
 */
private_area: boolean,
/**
 * Another member has changed it since this one last opened it.
 */
unread: boolean, };

export type Job = { id: string,
/**
 * The agent or the routine, unless it is gone.
 */
ran: Reference | null,
/**
 * The conversation that an agent read, or the routine itself.
 */
on: Reference, by: string, at: string,
/**
 * `running`, `done`, `failed` or `interrupted`.
 */
status: string, output: string | null, error: string | null,
/**
 * What was adapted or left out for the model.
 */
notices: Array<string>, usage: Usage | null, alert: Alert | null, };

export type Join = { link: string,
/**
 * Where the shared folder is on this device.
 */
folder?: string,
/**
 * The temporary one that came with the link.
 */
password?: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

export type JoinRequest = { id: string, name: string, email: string | null, safety_code: string, at: string,
/**
 * The member whose place they ask for. That member's key has signed for it, which a thief's copy can do too.
 */
replaces: string | null, };

export type JsonValue = number | string | boolean | Array<JsonValue> | { [key in string]: JsonValue } | null;

export type Keep = "original" | "copy" | "both" | "merged";

export type KeepWindow = {
/**
 * What is open in this workspace, in the window's own terms.
 */
place?: JsonValue,
/**
 * The same for what holds in every workspace, such as the zoom.
 */
look?: JsonValue,
/**
 * Those that have changed.
 */
drafts?: Array<Draft>, };

export type LeftToDo = { kind: ToDoKind,
/**
 * The provider, server, address or workspace that it is about.
 */
name: string, text: string, };

export type ListActivity = { by?: string, category?: Category, limit?: number, };

export type ListChanges = {
/**
 * Without it there are no changes, only the present cursor.
 */
after?: string, };

export type ListFacts = { entity?: string, };

export type ListItems = { kind?: string,
/**
 * Any of these kinds.
 */
kinds?: Array<string>, except_kinds?: Array<string>, parent?: string, top_level?: boolean, tag?: string,
/**
 * Lists the trash in place of everything else.
 */
trashed?: boolean, favourite?: boolean, archived?: boolean,
/**
 * The topmost items that this member, or with an empty name anyone, shares from their private area.
 */
shared_by?: string,
/**
 * Leaves out facts, and the folder that is this member's private area.
 */
everyday?: boolean,
/**
 * Gives a conversation the start of its last message as its preview.
 */
last_words?: boolean,
/**
 * Goes by `edited_at`, so that tidying an item leaves it in its place.
 */
by_edit?: boolean, offset?: number, limit?: number, };

export type ListJobs = {
/**
 * Only those of this agent, routine or conversation.
 */
item?: string, alerts_only?: boolean, limit?: number, };

export type Login = { email?: string,
/**
 * With the client of the link that was last tried, to join with another account.
 */
for_link?: boolean, };

export type MadeTables = { tables: Array<Reference>, warnings: Array<string>, };

/**
 * The token is shown this once.
 */
export type MadeToken = { id: string, token: string, };

export type MarkSeen = { id?: string, };

export type McpServer = { name: string,
/**
 * Empty for a server that has an address.
 */
command: string,
/**
 * The names of its environment variables. Their values may be secrets.
 */
env: Array<string>,
/**
 * Its address, without the query.
 */
url: string | null,
/**
 * The names of its headers. A token is the header Authorization.
 */
headers: Array<string>, trusted: boolean, };

export type McpTools = { tools: Array<string>, warnings: Array<string>, };

export type Member = { id: string, name: string, role: Role, joined_at: string, invited_by: string | null, email: string | null, avatar: string | null, safety_code: string, me: boolean,
/**
 * Added directly, and has not signed in yet.
 */
waiting: boolean,
/**
 * Joined, and no admin's device has confirmed it yet.
 */
provisional: boolean, };

export type MembersLink = { link: string, };

export type MemoryStatus = {
/**
 * The model that embeds.
 */
model: string | null,
/**
 * How many have been embedded.
 */
passages: number,
/**
 * The texts that have not been embedded yet.
 */
waiting: number,
/**
 * Why embedding has stopped.
 */
problem: string | null, };

export type Message = { id: string, parent: string | null, role: string, text: string, author: string, mine: boolean,
/**
 * `complete`, `streaming`, `stopped` or `interrupted`.
 */
status: string,
/**
 * Why it was interrupted.
 */
error: string | null,
/**
 * What would mend that, for the member who asked.
 */
remedy: Remedy | null, edited: boolean,
/**
 * A reply that has text, and ended before the model had finished.
 */
unfinished: boolean, deletable: boolean, at: string, model: string | null, reasoning: string | null, usage: Usage | null,
/**
 * What was attached or recalled for this reply, as far as this member may see it.
 */
used: Array<Reference>,
/**
 * The best passage of each of those that were recalled.
 */
sources: Array<Source>,
/**
 * The facts that were saved after this reply.
 */
remembered: Array<Reference>,
/**
 * The mentions of members in its text, as they are written.
 */
mentions: Array<string>, notices: Array<string>, tools: Array<ToolUse>, attachments: Array<Attachment>, reactions: Array<Reaction>,
/**
 * The other members who have read up to exactly here.
 */
seen_by: Array<string>,
/**
 * All the alternatives at this point of the tree, this message included, oldest first.
 */
branches: Array<Branch>, };

export type Model = { id: string,
/**
 * In tokens, where the provider says.
 */
window: number | null, };

export type ModelChange = { warning: string | null, };

export type Named = { name: string, };

export type NewAccount = { name: string, passphrase?: string, };

export type NewInvitation = { name: string, role?: Role, email?: string, expires_in?: string,
/**
 * Delivers it to the member of that name in the workspace with this slug. Without it, there is only the link.
 */
via?: string,
/**
 * Makes the link, and does not look for the name in other workspaces.
 */
link_only?: boolean, };

/**
 * The link is shown this once: its secret is not kept.
 */
export type NewLink = { id: string, link: string,
/**
 * The link's payload alone, which fits in a path.
 */
token: string, password: string | null,
/**
 * It also went to the person's own list of invitations.
 */
delivered: boolean,
/**
 * On Drive: what the inviter may have to do in Google's console.
 */
google_reminder: string | null,
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

/**
 * It has either a command or an address.
 */
export type NewMcpServer = {
/**
 * One that is taken replaces that server.
 */
name: string,
/**
 * The program and its arguments, quoted as in a shell. No shell runs it.
 */
command?: string, env?: { [key in string]: string },
/**
 * The address of a server that speaks streamable HTTP.
 */
url?: string,
/**
 * Sent as `Authorization: Bearer`.
 */
token?: string, headers?: { [key in string]: string },
/**
 * Its tools are called without asking.
 */
trusted?: boolean, };

export type NewMember = { name: string, role?: Role, email?: string, };

export type NewPassphrase = { passphrase: string, };

export type NewProvider = {
/**
 * One that is taken replaces that provider. A preset's name gives its protocol and address.
 */
name: string, api?: Api, url?: string, key?: string,
/**
 * Sent with each request, and kept as the key is.
 */
headers?: { [key in string]: string },
/**
 * Saves it without asking the provider for its models.
 */
untested?: boolean, };

export type NewShareLink = { role?: Role,
/**
 * 0, or none, for no limit.
 */
max_uses?: number, expires_in?: string,
/**
 * In place of `expires_in`. 0, or none, for no limit.
 */
expires_in_hours?: number, };

export type NewToken = { name: string,
/**
 * The slug of the one workspace that it may reach.
 */
only?: string, read_only?: boolean, };

export type NewWorkspace = { name: string, slug?: string, description?: string,
/**
 * Google addresses to share the Drive folder with.
 */
emails?: Array<string>, folder?: string,
/**
 * If that folder holds other files, one of this name is made in it. Whoever syncs the folder can read the name.
 */
subfolder?: string,
/**
 * The workspace has to be in that folder already, so that a wrong one moves nothing.
 */
locate?: boolean, drive?: boolean,
/**
 * Opens Google's Picker, to choose the folder in which the Drive folder is made.
 */
pick_parent?: boolean,
/**
 * The address of a folder on a WebDAV server.
 */
webdav?: string,
/**
 * The address of an S3 bucket, with a prefix in it.
 */
s3?: string, region?: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

/**
 * How a column's numbers or dates are written.
 */
export type Notation = "decimal_point" | "decimal_comma" | "day_first" | "month_first";

export type NoteLink = {
/**
 * As Markdown reads it, or as it stands between double brackets before any `|`.
 */
address: string, item: Reference,
/**
 * `file.read` gives it as a picture.
 */
is_image: boolean,
/**
 * It is between double brackets, and leads to the item that has that title now. Any other was fixed by an import.
 */
by_title: boolean, };

export type OneMessage = { conversation: string, message: string, };

export type OpenedLink = { link: string | null, };

/**
 * The result of a change to access.
 */
export type Outcome = {
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

export type PassageText = {
/**
 * Empty if nothing is there any more.
 */
text: string, };

export type Period = {
/**
 * `today`, `yesterday`, `week`, `month`, or an earlier month such as `2026-03`, in this device's zone.
 */
period: string, count: number, };

export type Permission = "read" | "write";

export type Phrase = { phrase: string, };

export type Preset = { name: string, api: Api,
/**
 * Empty where each account has its own.
 */
url: string,
/**
 * What such an address looks like.
 */
example: string | null, needs_key: boolean, };

export type PreviewMove = { id: string,
/**
 * An empty one is the top level.
 */
parent: string, };

export type Profile = { name: string, active: boolean, };

export type PromptPreview = {
/**
 * The request's body, exactly as it would be sent.
 */
request: JsonValue, system: string,
/**
 * An estimate.
 */
tokens: number, used: Array<Reference>, warnings: Array<string>, };

export type Protection = "keyring" | "passphrase" | "key_file";

export type ProviderInfo = { name: string, api: Api, url: string, has_key: boolean,
/**
 * The names of its custom headers. Their values may be secrets.
 */
headers: Array<string>,
/**
 * Its address is this machine.
 */
local: boolean,
/**
 * As last listed.
 */
models: Array<string>,
/**
 * Those of them that are for chat, as far as their names say, with the likeliest choice first.
 */
chat_models: Array<string>, };

export type QueryResult = { columns: Array<string>, rows: Array<Array<JsonValue>>,
/**
 * What may make the answer wrong.
 */
warnings: Array<string>, };

export type React = { conversation: string, message: string, emoji: string, remove?: boolean, };

export type Reaction = { emoji: string, by: Array<string>, mine: boolean, };

export type Reason = "mention" | "comment_mention" | "conflict" | "request" | "reminder" | "replacement";

export type Recall = { text: string, };

export type RecallPreview = {
/**
 * Those of earlier questions that would go again are among them.
 */
sources: Array<Recollection>,
/**
 * They would go to a hosted provider, and the person has not yet said whether they may.
 */
ask_first: boolean, warnings: Array<string>, };

export type RecalledPassage = {
/**
 * The message, or the table's row.
 */
message: string | null, speaker: string | null, at: string, text: string, };

export type Recollection = {
/**
 * All its passages.
 */
text: string, passages: Array<RecalledPassage>, id: string, kind: string, title: string, };

/**
 * Another item, or a built-in prompt, that something refers to.
 */
export type Reference = { id: string, kind: string, title: string, };

/**
 * What would mend a failure.
 */
export type Remedy = { "action": "update_key", provider: string, } | { "action": "edit_provider", provider: string, } | { "action": "choose_model" } | { "action": "locate_folder" } | { "action": "storage_login" } | { "action": "allow_http" } | { "action": "trust_certificate", fingerprint: string, };

export type Reminder = { id: string, title: string, body: string, schedule: Schedule | null,
/**
 * The first time that has not been dealt with.
 */
due: string | null, overdue: boolean, done: boolean, assignee: string, writable: boolean, };

/**
 * Where a workspace's files go: exactly one of `folder`, `drive`, `webdav` and `s3`.
 */
export type RemoteChoice = { folder?: string,
/**
 * If that folder holds other files, one of this name is made in it. Whoever syncs the folder can read the name.
 */
subfolder?: string,
/**
 * The workspace has to be in that folder already, so that a wrong one moves nothing.
 */
locate?: boolean, drive?: boolean,
/**
 * Opens Google's Picker, to choose the folder in which the Drive folder is made.
 */
pick_parent?: boolean,
/**
 * The address of a folder on a WebDAV server.
 */
webdav?: string,
/**
 * The address of an S3 bucket, with a prefix in it.
 */
s3?: string, region?: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

export type RemoteInfo = { kind: RemoteKind, place: string, };

export type RemoteKind = "folder" | "drive" | "webdav" | "s3";

export type RemoveComment = { id: string, comment: string, };

export type RenameEntity = { name: string,
/**
 * Without it, the entity is taken off its facts, which stay.
 */
new_name?: string, };

export type RenameProfile = { name: string, new_name: string, };

export type Repaired = {
/**
 * Where the old database is kept.
 */
set_aside: string,
/**
 * Items with unsent work that could be read. They are in the personal workspace.
 */
saved: number, warnings: Array<string>, };

export type Repeat = "hourly" | "daily" | "weekdays" | "weekly" | "monthly" | "yearly";

export type ReplaceAccount = {
/**
 * Protects the new account on this device. It is needed where the old one had a passphrase that is typed.
 */
passphrase?: string,
/**
 * Makes another new seed even though workspaces are still waiting, as when a second device has been lost.
 */
again?: boolean,
/**
 * Only goes on with the last replacement, and makes no new seed even if that has ended.
 */
resume?: boolean, };

export type Replaced = { phrase: string,
/**
 * It went on with an earlier replacement, and made no new phrase.
 */
resumed: boolean, warnings: Array<string>, replaced_at: string,
/**
 * The shared workspaces, and the personal one while it is waiting.
 */
workspaces: Array<Takeover>,
/**
 * What Coterie cannot do for the person.
 */
to_do: Array<LeftToDo>,
/**
 * What no replacement takes back.
 */
thief_has: Array<string>, };

export type Resolve = {
/**
 * The copy.
 */
id: string, keep: Keep,
/**
 * With `merged`: what the original becomes.
 */
title?: string, body?: string,
/**
 * The version of the original that was compared.
 */
base?: string, };

export type Restore = { phrase: string, name?: string, passphrase?: string, };

export type Restored = {
/**
 * Changes that this device did not have.
 */
received: number, warnings: Array<string>, id: string, slug: string, name: string, description: string, role: Role, status: WorkspaceStatus, active: boolean, personal: boolean, remote: RemoteInfo | null, last_sync: string | null, members: number, };

export type Resumed = { place: JsonValue, look: JsonValue, drafts: Array<Draft>, warnings: Array<string>, };

export type Revoke = { id: string, from: string, is_group?: boolean, };

/**
 * What this member may do now. A window shows and hides controls by these, never by role.
 */
export type Rights = { write: boolean, administer: boolean, own: boolean, leave: boolean, };

export type Role = "viewer" | "member" | "admin" | "owner";

export type Routine = { schedule: Schedule | null, next_run: string | null,
/**
 * The member whose device runs it on schedule.
 */
runner: string | null, contexts: Array<Reference>,
/**
 * Whether the model is offered the tools that read the workspace.
 */
tools: boolean, last_run: Job | null, id: string, title: string,
/**
 * An agent's instructions, or a routine's steps with a line of `---` between them.
 */
body: string, enabled: boolean, model: string | null, target: Reference | null,
/**
 * Whether it may spend this person's key as it now stands.
 */
agreed: boolean,
/**
 * Names this version, for `automation.agree`.
 */
digest: string, };

export type Row = { id: string,
/**
 * One for each column.
 */
cells: Array<JsonValue>,
/**
 * Pass it as `base` when saving.
 */
version: string,
/**
 * On a copy that a conflict made: whose version it is.
 */
copy_by: string | null, };

export type RunAgent = { id: string, conversation: string, };

export type Sampling = { temperature?: number | null, top_p?: number | null,
/**
 * The longest reply.
 */
max_tokens?: number | null,
/**
 * How many tokens the model takes in all, where the provider does not say or says wrongly.
 */
window?: number | null,
/**
 * Without it, the model thinks as it does by default.
 */
thinking?: Thinking | null, };

export type SaveAgent = { action?: AgentAction, every?: number, window?: number, threshold?: number, enabled?: boolean,
/**
 * An empty one means the model in use.
 */
model?: string,
/**
 * The document, or for a routine the conversation, that it writes to. An empty one means none.
 */
target?: string,
/**
 * Without it, a new item is made.
 */
id?: string, title?: string, body?: string,
/**
 * The folder for a new item.
 */
parent?: string, };

export type SaveFact = {
/**
 * Without it, a new fact.
 */
id?: string, text: string, entities?: Array<string>, };

export type SaveFile = { path: string,
/**
 * A file, or the conversation that has the attachment.
 */
id: string, attachment?: string, };

export type SaveReminder = { schedule?: Schedule,
/**
 * A member's name. Without one, its author.
 */
assignee?: string,
/**
 * One that repeats moves on to its next time.
 */
done?: boolean,
/**
 * Without it, a new item is made.
 */
id?: string, title?: string, body?: string,
/**
 * The folder for a new item.
 */
parent?: string, };

export type SaveRoutine = { schedule?: Schedule,
/**
 * Takes the schedule off, so that it runs only by hand.
 */
by_hand?: boolean,
/**
 * A member's name. Without one, whoever first gives it a schedule.
 */
runner?: string,
/**
 * Replaces what it has attached. A folder is searched, not sent whole.
 */
contexts?: Array<string>, tools?: boolean, enabled?: boolean,
/**
 * An empty one means the model in use.
 */
model?: string,
/**
 * The document, or for a routine the conversation, that it writes to. An empty one means none.
 */
target?: string,
/**
 * Without it, a new item is made.
 */
id?: string, title?: string, body?: string,
/**
 * The folder for a new item.
 */
parent?: string, };

export type Saved = { id: string,
/**
 * The `base` for the next save from the same editor.
 */
version: string,
/**
 * After a move that changed who can reach the item: who gained and who lost.
 */
warnings: Array<string>, };

export type Schedule = {
/**
 * The first time, on the wall clock of `zone`, such as `2027-03-01T09:00`.
 */
start: string,
/**
 * Such as `Europe/Paris`. Without it, this device's.
 */
zone?: string | null, repeat?: Repeat | null, };

export type ScopeKind = "open" | "read_only" | "restricted" | "private";

export type Search = {
/**
 * A hit has all its words. Those between double quotes must follow one another.
 */
text: string, all_workspaces?: boolean, kind?: string,
/**
 * The name of whoever wrote the message, or made the item.
 */
person?: string, tag?: string,
/**
 * The first day, such as `2026-03-01`, in this device's zone. A month, a year or an RFC 3339 time will do too.
 */
since?: string,
/**
 * The last day, in the same forms.
 */
until?: string, limit?: number,
/**
 * Without this the last word may be unfinished, as while typing.
 */
whole_words?: boolean, };

export type SearchHit = { id: string, kind: string, title: string, snippet: string, parts: Array<SnippetPart>,
/**
 * Its slug.
 */
workspace: string,
/**
 * The message that matched.
 */
message: string | null,
/**
 * `message` names a comment.
 */
in_comment: boolean,
/**
 * When that message was written, or else the item was last changed.
 */
at: string,
/**
 * It was found by the built-in model, and may have none of the words.
 */
by_meaning: boolean, };

export type SentInvitation = { id: string, name: string, email: string | null, role: Role, status: InvitationStatus, invited_by: string, expires_at: string | null, };

export type SetAccess = { id: string,
/**
 * `private` moves it to this member's private area.
 */
access: ScopeKind, };

export type SetApi = { enabled: boolean,
/**
 * 0 for any free one.
 */
port?: number, };

export type SetColumn = { id: string,
/**
 * Its id or its name. Without it, a column is added.
 */
column?: string, name?: string, type?: ColumnType,
/**
 * How its numbers or dates are written, where they could be read in two ways.
 */
written?: Notation,
/**
 * Empties the cells that do not fit the type. Their text comes back if the column is made text again.
 */
empty_others?: boolean, remove?: boolean, };

export type SetGrant = { id: string,
/**
 * A member's name or a group's.
 */
to: string,
/**
 * Says which, where a member and a group share the name.
 */
is_group?: boolean, permission: Permission, expires_in?: string, };

export type SetRole = { name: string, role: Role, };

export type SetRow = { id: string,
/**
 * Without it, a row is added.
 */
row?: string,
/**
 * By each column's id or name. Saving a conflict's copy keeps it as an ordinary row.
 */
cells?: { [key in string]: JsonValue }, base?: string,
/**
 * True deletes the row, and false brings it back.
 */
remove?: boolean, };

export type SetSetting = { key: string, value: JsonValue, shared?: boolean, };

export type Severity = "low" | "medium" | "high";

export type ShareFiles = {
/**
 * Without it, what Google has refused is tried again.
 */
reply?: string, };

export type ShareLink = { id: string, role: Role, uses: number, max_uses: number | null, expires_at: string | null, active: boolean, created_by: string, };

export type SharedFiles = {
/**
 * The reply's address.
 */
email: string | null,
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

export type ShowItem = { id: string, branch?: string,
/**
 * Gives only this many of the branch's last messages.
 */
last?: number,
/**
 * Takes the branch to end after this many messages, so that with `last` it gives any page.
 */
until?: number, };

export type Side = { by: string, at: string, mine: boolean, };

export type Sides = {
/**
 * Null where its history no longer says.
 */
original: Side | null, copy: Side, };

export type SignedIn = { email: string, warnings: Array<string>, };

export type SignedOut = { email: string | null, };

export type SnippetPart = { text: string, hit: boolean, };

/**
 * `memory.passage` gives its text.
 */
export type Source = { message: string | null,
/**
 * Where it lay in the text, in bytes.
 */
start: number, end: number,
/**
 * It finds the passage again if that has moved.
 */
mark: number, id: string, kind: string, title: string, };

export type Speaker = "user" | "assistant";

export type Sql = { sql: string, };

export type Starter = { id: string,
/**
 * `prompt` or `agent`.
 */
kind: string, title: string, body: string, };

export type StorageFault = "address" | "certificate" | "password" | "bucket" | "region" | "permission" | "size_limit" | "server";

export type StorageKind = "webdav" | "s3";

export type StoragePreset = { name: string, kind: StorageKind,
/**
 * The address, with capitals for what the person fills in.
 */
url: string,
/**
 * Whether the region has to be asked for. Elsewhere the address gives it.
 */
asks_region: boolean, hint: string, };

export type StorageServer = { kind: StorageKind, url: string, host: string,
/**
 * It is plain HTTP beyond this machine.
 */
exposed: boolean, };

export type StorageSignIn = {
/**
 * As the person was shown it. A move may arrive while they type, and the password is not for that server.
 */
host: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

export type StorageStatus = {
/**
 * The workspace has moved there, and this device needs a login to follow.
 */
moved: boolean, kind: StorageKind, url: string, host: string,
/**
 * It is plain HTTP beyond this machine.
 */
exposed: boolean, };

export type StorageTest = { ok: boolean,
/**
 * What has been found to work, in words.
 */
passed: Array<string>, wrong: StorageFault | null, problem: Error | null, };

export type SyncReport = { sent: number, received: number, bytes_up: number, bytes_down: number,
/**
 * Copies that this sync brought about.
 */
conflicts: number, warnings: Array<string>, };

export type SyncState = "local" | "synced" | "syncing" | "unsent" | "offline" | "attention";

export type SyncStatus = { state: SyncState,
/**
 * Items, files included, and changes to access, that no remote is known to hold.
 */
unsent: number, last_sync: string | null, failing_since: string | null, problem: Error | null, warnings: Array<string>,
/**
 * Copies that wait for review.
 */
conflicts: number, };

export type Table = { id: string, title: string, columns: Array<Column>, rows: Array<Row>,
/**
 * What stood above the header in its file.
 */
caption: string, };

export type Takeover = { slug: string, name: string, status: TakeoverStatus,
/**
 * The new identity's. Null for the personal workspace, and where the person is no longer a member.
 */
safety_code: string | null, waiting_for: WaitingFor | null,
/**
 * How it stands, in words.
 */
detail: string, };

export type TakeoverStatus = "done" | "waiting";

export type Task = { task: string, };

export type TemporaryAnswer = { text: string, reasoning: string, stopped: boolean, unfinished: boolean, usage: Usage, warnings: Array<string>,
/**
 * Why it broke off after some text.
 */
error: string | null, };

export type TemporaryAsk = {
/**
 * The client's own name for the chat, which `reply` events carry.
 */
id: string, messages: Array<TemporaryMessage>, provider?: string, model?: string, sampling?: Sampling, contexts?: Array<string>, prompts?: Array<string>, };

export type TemporaryMessage = { role: Speaker, text: string, attachments?: Array<Upload>, };

export type TestStorage = {
/**
 * Does without the upload of 38 MB that finds a size limit.
 */
quick?: boolean, folder?: string,
/**
 * If that folder holds other files, one of this name is made in it. Whoever syncs the folder can read the name.
 */
subfolder?: string,
/**
 * The workspace has to be in that folder already, so that a wrong one moves nothing.
 */
locate?: boolean, drive?: boolean,
/**
 * Opens Google's Picker, to choose the folder in which the Drive folder is made.
 */
pick_parent?: boolean,
/**
 * The address of a folder on a WebDAV server.
 */
webdav?: string,
/**
 * The address of an S3 bucket, with a prefix in it.
 */
s3?: string, region?: string,
/**
 * For S3, the access key.
 */
user?: string, secret?: string,
/**
 * Agrees to a plain HTTP address beyond this machine.
 */
allow_http?: boolean,
/**
 * The SHA-256 fingerprint of a certificate to trust, though it does not verify.
 */
trust_certificate?: string, };

export type Thinking = "off" | "low" | "medium" | "high";

export type ToDoKind = "api_key" | "mcp_server" | "storage" | "google" | "invitation" | "members" | "other_devices" | "backups";

export type Token = { id: string, name: string,
/**
 * The slug of the one workspace that it reaches.
 */
workspace: string | null, read_only: boolean, created_at: string, };

export type ToolOutcome = "done" | "refused" | "failed";

/**
 * What happens when the model wants to change something, or to call an MCP server that is not trusted.
 */
export type ToolPolicy = "ask" | "allow" | "refuse";

export type ToolUse = { action: string, outcome: ToolOutcome, name: string | null,
/**
 * As JSON, with long texts shortened.
 */
arguments: string | null,
/**
 * The id of what it saved.
 */
item: string | null, };

export type Transfer = { name: string,
/**
 * Also offer them the ownership of the Drive files.
 */
drive_files?: boolean, };

export type Unlock = { passphrase?: string, };

/**
 * Exactly one of `path` and `data`.
 */
export type Upload = { path?: string,
/**
 * The content, in base64.
 */
data?: string, name?: string, };

export type Usage = { input: number, output: number, };

export type Verification = { ok: boolean,
/**
 * Equal on two devices exactly when their readable items are.
 */
digest: string, problems: Array<string>,
/**
 * What is merely incomplete, or wrong elsewhere.
 */
notes: Array<string>, };

export type Version = { title: string, body: string, };

export type WaitingFor = "approval" | "sync" | "you";

export type WhichFile = {
/**
 * A file, or the conversation that has the attachment.
 */
id: string, attachment?: string, };

export type WhichPassage = { id: string, message?: string, start: number, end: number, mark?: number, };

export type Workspace = { id: string, slug: string, name: string, description: string, role: Role, status: WorkspaceStatus, active: boolean, personal: boolean, remote: RemoteInfo | null, last_sync: string | null, members: number, };

export type WorkspaceDetail = { rights: Rights,
/**
 * This member's name.
 */
me: string,
/**
 * The workspace's own settings, which override personal ones.
 */
settings: { [key in string]: JsonValue }, transfer_to: string | null, notice: string | null, safety_code: string | null, id: string, slug: string, name: string, description: string, role: Role, status: WorkspaceStatus, active: boolean, personal: boolean, remote: RemoteInfo | null, last_sync: string | null, members: number, };

export type WorkspaceStatus = "active" | "archived" | "removed" | "deleted" | "frozen" | "requested";

export type Commands = {
  /** Who would gain and lose if an item were moved to a folder. */
  "access.preview_move": { args: PreviewMove; result: Array<string> };
  /** This member's private area. It is made if need be. */
  "access.private_area": { args: Empty; result: Reference };
  /** Makes an item open, read-only, restricted or private. */
  "access.set": { args: SetAccess; result: Outcome };
  /** Who may read and write an item, and why. */
  "access.show": { args: ById; result: ItemAccess };
  /** Makes an account. A passphrase is required where there is no keyring. */
  "account.create": { args: NewAccount; result: Named };
  /** The devices that have written as this account, and when each last did. */
  "account.devices": { args: Empty; result: Array<AccountDevice> };
  /** Takes the new recovery phrase of an account that has been replaced on another device. */
  "account.follow": { args: FollowAccount; result: Followed };
  /** Wipes the keys from memory until the account is unlocked again. */
  "account.lock": { args: Empty; result: Empty };
  /** The 24 words that restore this account. */
  "account.recovery_phrase": { args: Empty; result: Phrase };
  /** Changes the name that this account starts with in a workspace. */
  "account.rename": { args: Named; result: Named };
  /** Names this device in that list. */
  "account.rename_device": { args: Named; result: Named };
  /** Gives the account a new seed and recovery phrase, and moves each workspace to it. While any is still waiting, it goes on with that replacement instead. */
  "account.replace": { args: ReplaceAccount; result: Replaced };
  /** How the last replacement of the account stands. Null if this device has had none. */
  "account.replacement": { args: Empty; result: AccountReplacement | null };
  /** Brings an account to this device from its recovery phrase, or replaces a lost passphrase. */
  "account.restore": { args: Restore; result: Empty };
  /** Protects the account on this device with a new passphrase. */
  "account.set_passphrase": { args: NewPassphrase; result: Empty };
  /** Whether there is an account here, and whether it is unlocked. */
  "account.status": { args: Empty; result: AccountStatus };
  /** Unlocks the account. */
  "account.unlock": { args: Unlock; result: Empty };
  /** Who did what, newest first. */
  "activity": { args: ListActivity; result: Array<Activity> };
  /** Makes changes that were set aside count after all. */
  "activity.take_in": { args: ById; result: Outcome };
  /** The agents. */
  "agent.list": { args: Empty; result: Array<Agent> };
  /** Runs an agent on a conversation now. */
  "agent.run": { args: RunAgent; result: Job };
  /** Makes an agent, or changes one. */
  "agent.save": { args: SaveAgent; result: Agent };
  /** One agent. */
  "agent.show": { args: ById; result: Agent };
  /** Switches the window's local API on or off. */
  "api.set": { args: SetApi; result: ApiStatus };
  /** Whether the window serves the local API, and where. */
  "api.status": { args: Empty; result: ApiStatus };
  /** Lets one version of an agent or a routine spend this person's key. */
  "automation.agree": { args: Agree; result: Empty };
  /** Writes an encrypted backup, which opens with this account's recovery phrase. */
  "backup.create": { args: AtPath; result: AtPath };
  /** Merges a backup into its workspace, adding the workspace to this device if need be. */
  "backup.restore": { args: AtPath; result: Restored };
  /** Opens an http, https or mailto address in the system browser. */
  "browser.open": { args: Address; result: Empty };
  /** What has changed since a cursor, here or by sync. */
  "change.list": { args: ListChanges; result: Changes };
  /** The tool calls that wait for an answer. */
  "chat.approvals": { args: Empty; result: Array<Approval> };
  /** Allows or refuses a tool call. */
  "chat.approve": { args: Approving; result: Empty };
  /** Whether asking this model would send a conversation to a provider that has not had it. */
  "chat.check_model": { args: CheckModel; result: ModelChange };
  /** Changes a conversation's model, contexts, prompts, sampling, tools or active branch. */
  "chat.configure": { args: ConfigureChat; result: ChatSettings };
  /** What `chat.send` would send. */
  "chat.preview": { args: Ask; result: PromptPreview };
  /** What recall would add to what `chat.send` sends. */
  "chat.recall": { args: Ask; result: RecallPreview };
  /** Asks a model, and returns when its reply has ended. `reply` events carry it as it comes. */
  "chat.send": { args: Ask; result: Answered };
  /** A conversation's model, contexts, prompts, sampling and tools. */
  "chat.settings": { args: ById; result: ChatSettings };
  /** Stops the replies in a conversation. What has come is kept. */
  "chat.stop": { args: ById; result: Empty };
  /** Stops the reply in a temporary chat. */
  "chat.stop_temporary": { args: ById; result: Empty };
  /** Asks a model, with the history that is given. Nothing is stored or recalled. */
  "chat.temporary": { args: TemporaryAsk; result: TemporaryAnswer };
  /** Comments on an item. */
  "comment.add": { args: AddComment; result: ById };
  /** An item's comments, oldest first. */
  "comment.list": { args: ById; result: Array<Comment> };
  /** Removes a comment. */
  "comment.remove": { args: RemoveComment; result: Empty };
  /** The copies that conflicts have made and that no one has reviewed. */
  "conflict.list": { args: Empty; result: Array<ItemSummary> };
  /** Settles a conflict. Unless both are kept, the copy goes to the trash. */
  "conflict.resolve": { args: Resolve; result: ById };
  /** Who wrote each side of a conflict. */
  "conflict.sides": { args: ById; result: Sides };
  /** Tries each behaviour of Drive that sync relies on and, with a second account, all that a team does. It then cleans up. */
  "drive.check": { args: CheckWith; result: Checks };
  /** A link that invites no one, and gives members the Google client's present secret. */
  "drive.link": { args: Empty; result: MembersLink };
  /** Signs in through the system browser. */
  "drive.login": { args: Login; result: SignedIn };
  /** Forgets the sign-in. It is not revoked, since that would sign out every device. */
  "drive.logout": { args: Empty; result: SignedOut };
  /** Opens the Picker for this workspace's files. */
  "drive.pick": { args: Empty; result: Empty };
  /** Takes the text of the client file from Google's console. */
  "drive.set_client": { args: ClientFile; result: DriveStatus };
  /** Shares the Drive files with the address in someone's reply, and tries again what Google has refused. */
  "drive.share": { args: ShareFiles; result: SharedFiles };
  /** Whether there is a Google client and a sign-in. */
  "drive.status": { args: Empty; result: DriveStatus };
  /** Writes an item, a folder or the workspace out, unencrypted. */
  "export": { args: Export; result: ExportReport };
  /** Adds a file, or replaces one's content. */
  "file.add": { args: AddFile; result: Saved };
  /** A file that is about to be attached, if it is a picture, as a `data:` address. */
  "file.picture": { args: Upload; result: string | null };
  /** A preview of a file or an attachment. */
  "file.read": { args: WhichFile; result: FilePreview };
  /** Reads now the files that an earlier release stored, as the window does in the background. */
  "file.read_again": { args: Empty; result: Count };
  /** Writes a file or an attachment out, unencrypted. */
  "file.save": { args: SaveFile; result: AtPath };
  /** The grants on all that this member may read. */
  "grant.list": { args: Empty; result: Array<GrantInfo> };
  /** Revokes a grant. */
  "grant.revoke": { args: Revoke; result: Outcome };
  /** Grants an item to a member or a group, or changes their grant. */
  "grant.set": { args: SetGrant; result: Outcome };
  /** Makes a group. */
  "group.create": { args: Named; result: Outcome };
  /** Deletes a group, and with it its grants. */
  "group.delete": { args: Named; result: Outcome };
  /** Renames a group, or changes who is in it. */
  "group.edit": { args: EditGroup; result: Outcome };
  /** The groups and their members. */
  "group.list": { args: Empty; result: Array<Group> };
  /** Imports a file, a folder or a zip, whose format is told by its content. */
  "import": { args: ImportPath; result: ImportReport };
  /** Takes a replaced account out of the inbox, once its safety code has been compared. */
  "inbox.dismiss": { args: ById; result: Empty };
  /** What needs this member, newest first, with the latest mentions that they have already seen. */
  "inbox.list": { args: Empty; result: Array<InboxEntry> };
  /** Marks the mentions in one item, or all of them, as seen on this device. */
  "inbox.mark_seen": { args: MarkSeen; result: Empty };
  /** Accepts an invitation, and switches to the workspace. */
  "invitation.accept": { args: Answer; result: Workspace };
  /** Keeps an invitation, to answer later. */
  "invitation.add": { args: ByLink; result: Invitation };
  /** Declines an invitation, and tells the inviter. */
  "invitation.decline": { args: Answer; result: Outcome };
  /** The invitations that this account has had. */
  "invitation.list": { args: Empty; result: Array<Invitation> };
  /** Invites one person. It gives a link, and with `via` also delivers it. */
  "invite.create": { args: NewInvitation; result: NewLink };
  /** The invitations that have been sent, and what became of them. */
  "invite.list": { args: Empty; result: Array<SentInvitation> };
  /** Withdraws an invitation. */
  "invite.withdraw": { args: ById; result: Outcome };
  /** Makes an item. */
  "item.add": { args: AddItem; result: Saved };
  /** The notes that link to an item. */
  "item.backlinks": { args: ById; result: Array<Reference> };
  /** Copies an item, with all that is under it, to another workspace. */
  "item.copy": { args: CopyItem; result: Copied };
  /** How many items `item.list` would give. */
  "item.count": { args: ListItems; result: Count };
  /** Changes an item. With `base`, the change merges with any that were made since that version. */
  "item.edit": { args: EditItem; result: Saved };
  /** An item's revisions, newest first. */
  "item.history": { args: ById; result: Array<HistoryEntry> };
  /** The items that a note's links lead to. */
  "item.links": { args: ById; result: Array<NoteLink> };
  /** Items, most recently changed first. */
  "item.list": { args: ListItems; result: Array<ItemSummary> };
  /** Clears an item's unread mark. For a conversation, others learn of it with this member's next change. */
  "item.mark_read": { args: ById; result: Empty };
  /** How many of those were last changed in each period, newest first. */
  "item.periods": { args: ListItems; result: Array<Period> };
  /** Makes an earlier revision the present one. */
  "item.restore": { args: AtRevision; result: Saved };
  /** An item as it was at one revision. */
  "item.revision": { args: AtRevision; result: Version };
  /** One item. A conversation gives its active branch or, with `branch`, the newest one through that message. */
  "item.show": { args: ShowItem; result: Item };
  /** The tags in use. */
  "item.tags": { args: Empty; result: Array<string> };
  /** Moves an item, with all that is under it, to the trash. */
  "item.trash": { args: ById; result: Count };
  /** Brings an item back from the trash. */
  "item.untrash": { args: ById; result: Count };
  /** The runs of agents and routines, newest first. */
  "job.list": { args: ListJobs; result: Array<Job> };
  /** Makes a share link. On Drive this turns on link sharing for the encrypted files. */
  "link.create": { args: NewShareLink; result: NewLink };
  /** The share links. */
  "link.list": { args: Empty; result: Array<ShareLink> };
  /** What a link is for, without acting on it. */
  "link.preview": { args: ByLink; result: Invitation };
  /** Closes a share link, named by its id or by the link itself. */
  "link.revoke": { args: ById; result: Outcome };
  /** The link that the app was opened with, once. */
  "link.take_opened": { args: Empty; result: OpenedLink };
  /** Adds an MCP server, after trying it once to list its tools. */
  "mcp.add": { args: NewMcpServer; result: McpTools };
  /** Lists an MCP server's tools, or fails with the reason. One that has stopped or hangs is started again. */
  "mcp.check": { args: Named; result: McpTools };
  /** The MCP servers whose tools a chat may use. */
  "mcp.list": { args: Empty; result: Array<McpServer> };
  /** Stops an MCP server, and erases its settings. */
  "mcp.remove": { args: Named; result: Empty };
  /** People in this account's other workspaces, each with the workspace through which an invitation can reach them. */
  "member.acquaintances": { args: Empty; result: Array<Acquaintance> };
  /** Adds a member at once. They sign in with the link and the temporary password. */
  "member.add": { args: NewMember; result: NewLink };
  /** The names of the people in this account's other workspaces. */
  "member.contacts": { args: Empty; result: Array<string> };
  /** Changes one's own name, avatar or address in this workspace. */
  "member.edit": { args: EditMember; result: Outcome };
  /** The members. */
  "member.list": { args: Empty; result: Array<Member> };
  /** Removes a member, replaces the key and closes the share links. */
  "member.remove": { args: Named; result: Outcome };
  /** Changes a member's role. */
  "member.role": { args: SetRole; result: Outcome };
  /** Says whether a hosted provider may be sent what is recalled. */
  "memory.agree": { args: Agreement; result: Empty };
  /** The hosted providers, and whether each may be sent what is recalled. */
  "memory.agreements": { args: Empty; result: Array<Agreement> };
  /** What the facts are about. */
  "memory.entities": { args: Empty; result: Array<Entity> };
  /** Keeps an item, or all that is under a folder, out of recall, or lets it back. */
  "memory.exclude": { args: Exclude; result: Exclusion };
  /** Whether an item is kept out of recall, and by which folder. */
  "memory.exclusion": { args: ById; result: Exclusion };
  /** Has a model take facts from a conversation's last messages. */
  "memory.extract": { args: Extract; result: Count };
  /** Embeds what is waiting, to the end. */
  "memory.index": { args: Empty; result: Indexed };
  /** The facts that are remembered, newest first. */
  "memory.list": { args: ListFacts; result: Array<Fact> };
  /** Downloads an embedding model or reads it from a folder, and turns it on. It also mends a damaged one. */
  "memory.model_install": { args: InstallModel; result: EmbeddingModel };
  /** The built-in embedding models, and which of them this device has. */
  "memory.model_list": { args: Empty; result: Array<EmbeddingModel> };
  /** Deletes an embedding model from this device. */
  "memory.model_remove": { args: Named; result: Empty };
  /** The text of a passage that a reply names as a source. */
  "memory.passage": { args: WhichPassage; result: PassageText };
  /** What a question would recall into a conversation that every member reads. */
  "memory.recall": { args: Recall; result: Array<Recollection> };
  /** Renames an entity, or takes it off its facts. */
  "memory.rename_entity": { args: RenameEntity; result: Count };
  /** Adds a fact, or changes one. */
  "memory.save": { args: SaveFact; result: Fact };
  /** One fact. */
  "memory.show": { args: ById; result: Fact };
  /** How far embedding has come. */
  "memory.status": { args: Empty; result: MemoryStatus };
  /** Adds a message to a conversation, without asking a model. */
  "message.add": { args: AddMessage; result: ById };
  /** A message and the others that answer the same one, oldest first. */
  "message.alternatives": { args: OneMessage; result: Array<Message> };
  /** Takes a message out of its conversation. Those after it stay. */
  "message.delete": { args: OneMessage; result: Empty };
  /** Rewrites a reply that this member asked for. */
  "message.edit": { args: EditMessage; result: Empty };
  /** The messages of one branch that hold any of these words. */
  "message.find": { args: FindWords; result: Array<FoundIn> };
  /** Adds a reaction to a message, or takes it back. */
  "message.react": { args: React; result: Empty };
  /** Brings back a deleted message. */
  "message.restore": { args: OneMessage; result: Empty };
  /** Makes a note of a message, where it has no more readers than its conversation. */
  "message.save_as_note": { args: OneMessage; result: Saved };
  /** Makes a profile. */
  "profile.create": { args: Named; result: Profile };
  /** Deletes a profile, and erases its items for good. */
  "profile.delete": { args: Named; result: Empty };
  /** The personal workspace's profiles. */
  "profile.list": { args: Empty; result: Array<Profile> };
  /** Renames a profile. */
  "profile.rename": { args: RenameProfile; result: Profile };
  /** Makes a profile the active one. */
  "profile.switch": { args: Named; result: Profile };
  /** Adds a provider, or replaces one, and tests its key. */
  "provider.add": { args: NewProvider; result: AddedProvider };
  /** Changes a provider, and tests it. What is not given stays. */
  "provider.edit": { args: EditProvider; result: AddedProvider };
  /** Looks for Ollama, LM Studio and llama.cpp at their usual ports on this machine. It adds none of them. */
  "provider.find_local": { args: Empty; result: Array<ProviderInfo> };
  /** This person's model providers, without their keys. */
  "provider.list": { args: Empty; result: Array<ProviderInfo> };
  /** Asks a provider for its models. */
  "provider.models": { args: Named; result: Array<Model> };
  /** The providers whose addresses are known. */
  "provider.presets": { args: Empty; result: Array<Preset> };
  /** Erases a provider and its key. */
  "provider.remove": { args: Named; result: Empty };
  /** The reminders, soonest first. */
  "reminder.list": { args: Empty; result: Array<Reminder> };
  /** Makes a reminder, changes one, or marks it done. */
  "reminder.save": { args: SaveReminder; result: Reminder };
  /** One reminder. */
  "reminder.show": { args: ById; result: Reminder };
  /** Sets a damaged database aside and rebuilds it from the remote, keeping what unsent work can be read. */
  "repair": { args: Empty; result: Repaired };
  /** Lets in someone who asked, if their safety code is the one that they gave you. */
  "request.approve": { args: Approve; result: Outcome };
  /** Turns down someone who asked. */
  "request.deny": { args: ById; result: Outcome };
  /** The people who have asked to join. */
  "request.list": { args: Empty; result: Array<JoinRequest> };
  /** The routines. */
  "routine.list": { args: Empty; result: Array<Routine> };
  /** Runs a routine now. */
  "routine.run": { args: ById; result: Job };
  /** Runs this member's routines that are due. The window and `serve` do so by themselves. */
  "routine.run_due": { args: Empty; result: Count };
  /** Makes a routine, or changes one. */
  "routine.save": { args: SaveRoutine; result: Routine };
  /** One routine. */
  "routine.show": { args: ById; result: Routine };
  /** The items that hold all the words. */
  "search": { args: Search; result: Array<SearchHit> };
  /** Personal settings, with the workspace's own laid over them. A token for one workspace gets only its own. */
  "settings.get": { args: Empty; result: { [key in string]: JsonValue } };
  /** Sets a personal setting or, with `shared`, the workspace's. A null value removes it. */
  "settings.set": { args: SetSetting; result: Outcome };
  /** Makes an item of a built-in prompt or agent. */
  "starter.copy": { args: ById; result: Saved };
  /** The built-in prompts and agents. */
  "starter.list": { args: Empty; result: Array<Starter> };
  /** Erases a login, on all of this account's devices. */
  "storage.forget": { args: ForgetStorage; result: Empty };
  /** The servers for which a login is kept. */
  "storage.list": { args: Empty; result: Array<StorageServer> };
  /** The WebDAV and S3 services that the form knows. */
  "storage.presets": { args: Empty; result: Array<StoragePreset> };
  /** Gives that server a new login, or trusts its new certificate, and syncs. */
  "storage.sign_in": { args: StorageSignIn; result: Outcome };
  /** The server that this workspace is on, or has moved to. Null if there is none. */
  "storage.status": { args: Empty; result: StorageStatus | null };
  /** Tries all that sync needs of a WebDAV or S3 server, and names what is wrong. It keeps no login. */
  "storage.test": { args: TestStorage; result: StorageTest };
  /** Downloads, merges and uploads. */
  "sync.now": { args: Empty; result: SyncReport };
  /** Reads every remote file again and, for an admin, replaces those that cannot be read. */
  "sync.repair": { args: Empty; result: SyncReport };
  /** Asks for a background sync, and returns at once. */
  "sync.soon": { args: Empty; result: Empty };
  /** How sync stands. */
  "sync.status": { args: Empty; result: SyncStatus };
  /** Makes a table of each sheet of a stored workbook or CSV file, beside it. */
  "table.from_file": { args: FromFile; result: MadeTables };
  /** Runs one SELECT over the tables that this member may read, each named by its title. */
  "table.query": { args: Sql; result: QueryResult };
  /** Adds, changes or removes a column. */
  "table.set_column": { args: SetColumn; result: Column };
  /** Adds, changes or removes a row. */
  "table.set_row": { args: SetRow; result: Saved };
  /** A table's columns and rows. */
  "table.show": { args: ById; result: Table };
  /** Stops the running command of this name. */
  "task.cancel": { args: Task; result: Empty };
  /** Makes a token for the local API. */
  "token.create": { args: NewToken; result: MadeToken };
  /** The local API's tokens. */
  "token.list": { args: Empty; result: Array<Token> };
  /** Revokes a token. */
  "token.revoke": { args: ById; result: Empty };
  /** Erases what is in the trash for good, on every member's device. */
  "trash.empty": { args: Empty; result: Emptied };
  /** Checks this device's signatures, chains and database. */
  "verify": { args: Empty; result: Verification };
  /** Keeps the window's place and drafts, on this device alone. */
  "window.keep": { args: KeepWindow; result: Empty };
  /** Where the window was in this workspace, and what had been typed there and not sent. */
  "window.resume": { args: Empty; result: Resumed };
  /** Closes the workspace to everything but export. */
  "workspace.archive": { args: Empty; result: Outcome };
  /** Gives the workspace a remote: where its files already are, or a new one. */
  "workspace.connect": { args: RemoteChoice; result: Connected };
  /** Makes a shared workspace, and switches to it. */
  "workspace.create": { args: NewWorkspace; result: Created };
  /** Deletes the workspace for everyone. */
  "workspace.delete": { args: Empty; result: Outcome };
  /** Clears the workspace's notice. */
  "workspace.dismiss_notice": { args: Empty; result: Empty };
  /** Changes the name or the description. */
  "workspace.edit": { args: EditWorkspace; result: Outcome };
  /** Drops the workspace from this device, after saving unsent work to the personal one. */
  "workspace.forget": { args: Empty; result: Forgotten };
  /** Joins from an invitation or a share link, or follows a move, and switches to the workspace. */
  "workspace.join": { args: Join; result: Workspace };
  /** Leaves the workspace. */
  "workspace.leave": { args: Empty; result: Outcome };
  /** The personal workspace and the shared ones. */
  "workspace.list": { args: Empty; result: Array<Workspace> };
  /** Asks to join with only the files and no link. */
  "workspace.request": { args: RemoteChoice; result: Asked };
  /** Replaces the workspace's key, and encrypts its files again. */
  "workspace.rotate_key": { args: Empty; result: Outcome };
  /** Copies unsent work to the personal workspace. */
  "workspace.save_unsent": { args: Empty; result: Count };
  /** One workspace, with what this member may do in it. */
  "workspace.show": { args: Empty; result: WorkspaceDetail };
  /** Makes a workspace the active one. */
  "workspace.switch": { args: BySlug; result: Workspace };
  /** Offers the workspace to a member, whose device accepts at its next sync. That is for the owner. A former owner can still hand them the Drive files. */
  "workspace.transfer": { args: Transfer; result: Outcome };
  /** Opens an archived workspace again. */
  "workspace.unarchive": { args: Empty; result: Outcome };
};
