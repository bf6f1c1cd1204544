// Generated from the command table by `scripts/generate`. Do not edit.

export type AccountStatus = { exists: boolean, unlocked: boolean, name: string | null, protection: Protection | null, keyring_available: boolean, };

export type Activity = { at: string, by: string, action: string, target: string, category: Category,
/**
 * On changes that were set aside: what an admin passes to `activity.take_in`.
 */
id: string | null, };

export type AddItem = { kind: string, title: string,
/**
 * For a conversation, its first message.
 */
body?: string, parent?: string, tags?: Array<string>, };

export type AddMessage = { conversation: string, text: string, role?: string,
/**
 * The message that this one follows. An empty one starts a new branch at the top.
 */
parent?: string, };

export type Address = { url: string, };

export type Answer = { id: string, folder?: string, password?: string, };

export type Approve = { id: string, safety_code: string, role?: Role, };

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

export type Check = { name: string, ok: boolean, detail: string, };

export type Checks = { ok: boolean, checks: Array<Check>, };

export type ClientFile = { json: string, };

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

export type Copied = { id: string, count: number, };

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

export type DriveStatus = { has_client: boolean, email: string | null, missing_scopes: Array<string>, };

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

export type EditWorkspace = { name?: string, description?: string, };

export type Emptied = { erased: number,
/**
 * Other people's items, which only an admin may erase.
 */
kept: number, };

export type Empty = Record<symbol, never>;

export type Error = { code: ErrorCode, message: string, };

export type ErrorCode = "invalid" | "locked" | "no_account" | "unauthorized" | "forbidden" | "not_found" | "conflict" | "archived" | "removed" | "link_expired" | "link_revoked" | "link_used_up" | "remote_unavailable" | "too_large" | "provider" | "cancelled" | "newer_format" | "damaged" | "storage" | "folder_needed" | "password_needed" | "google_client_needed" | "google_sign_in_needed" | "google_scope_needed" | "picker_needed" | "picker_incomplete" | "picker_wrong_account" | "access_lost";

export type Event = { "type": "changed", workspace: string, } | { "type": "sync", workspace: string, } | { "type": "workspaces" } | { "type": "progress", task: string, step: string, done: number, total: number | null, } | { "type": "locked" } | { "type": "link", link: string, };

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
export type ImportReport = { imported: number, updated: number, unchanged: number, empty: number, failed: number, failures: Array<ImportFailure>, warnings: Array<string>,
/**
 * It was stopped. What had been imported stays, and importing again goes on from there.
 */
cancelled: boolean, };

export type Invitation = { id: string, workspace_name: string, role: Role, invited_by: string, status: InvitationStatus, remote: RemoteKind,
/**
 * Where the shared folder is on the inviter's device.
 */
folder_hint: string | null, needs_password: boolean,
/**
 * The link invites no one. It tells members where the workspace is now.
 */
moved: boolean, };

export type InvitationStatus = "pending" | "accepted" | "declined" | "withdrawn" | "expired";

export type Item = { body: string,
/**
 * Names what was loaded. Pass it as `base` when saving.
 */
version: string, messages: Array<Message> | null, id: string, kind: string, title: string, author: string, parent: string | null, tags: Array<string>, preview: string, favourite: boolean, archived: boolean, trashed: boolean, created_at: string, updated_at: string, conflict: Conflict | null,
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
shared_by: string | null, };

export type ItemSummary = { id: string, kind: string, title: string, author: string, parent: string | null, tags: Array<string>, preview: string, favourite: boolean, archived: boolean, trashed: boolean, created_at: string, updated_at: string, conflict: Conflict | null,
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
shared_by: string | null, };

export type Join = { link: string,
/**
 * Where the shared folder is on this device.
 */
folder?: string, password?: string, };

export type JoinRequest = { id: string, name: string, email: string | null, safety_code: string, at: string, };

export type JsonValue = number | string | boolean | Array<JsonValue> | { [key in string]: JsonValue } | null;

export type Keep = "original" | "copy" | "both" | "merged";

export type ListActivity = { by?: string, category?: Category, limit?: number, };

export type ListItems = { kind?: string, parent?: string, top_level?: boolean, tag?: string,
/**
 * Lists the trash in place of everything else.
 */
trashed?: boolean, favourite?: boolean, archived?: boolean, offset?: number, limit?: number, };

export type Login = { email?: string, };

export type Member = { id: string, name: string, role: Role, joined_at: string, invited_by: string | null, email: string | null, avatar: string | null, safety_code: string, me: boolean,
/**
 * Added directly, and has not signed in yet.
 */
waiting: boolean,
/**
 * Joined, and no admin's device has confirmed it yet.
 */
provisional: boolean, };

export type Message = { id: string, parent: string | null, role: string, text: string, author: string,
/**
 * `complete`, `streaming`, `stopped` or `interrupted`.
 */
status: string, at: string, model: string | null, reasoning: string | null, attachments: Array<Attachment>,
/**
 * All the alternatives at this point of the tree, this message included, oldest first.
 */
branches: Array<Branch>, };

export type Named = { name: string, };

export type NewAccount = { name: string, passphrase?: string, };

export type NewInvitation = { name: string, role?: Role, email?: string, expires_in?: string,
/**
 * The slug of the workspace through which to deliver it, where the name is known in several.
 */
via?: string,
/**
 * Makes the link, and delivers it to no one.
 */
link_only?: boolean, };

/**
 * The link is shown this once: its secret is not kept.
 */
export type NewLink = { id: string, link: string, password: string | null,
/**
 * It also went to the person's own list of invitations.
 */
delivered: boolean,
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

export type NewMember = { name: string, role?: Role, email?: string, };

export type NewPassphrase = { passphrase: string, };

export type NewShareLink = { role?: Role,
/**
 * 0, or none, for no limit.
 */
max_uses?: number, expires_in?: string, };

export type NewWorkspace = { name: string, slug?: string, description?: string,
/**
 * Google addresses to share the Drive folder with.
 */
emails?: Array<string>, folder?: string, drive?: boolean,
/**
 * Opens Google's Picker, to choose the folder in which the Drive folder is made.
 */
pick_parent?: boolean, };

export type OpenedLink = { link: string | null, };

/**
 * The result of a change to access.
 */
export type Outcome = {
/**
 * The change is kept, and has not fully reached the remote yet.
 */
pending: boolean, warnings: Array<string>, };

export type Phrase = { phrase: string, };

export type Profile = { name: string, active: boolean, };

export type Protection = "keyring" | "passphrase" | "key_file";

/**
 * Where a workspace's files go: exactly one of `folder` and `drive`.
 */
export type RemoteChoice = { folder?: string, drive?: boolean,
/**
 * Opens Google's Picker, to choose the folder in which the Drive folder is made.
 */
pick_parent?: boolean, };

export type RemoteInfo = { kind: RemoteKind, place: string, };

export type RemoteKind = "folder" | "drive";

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

/**
 * What this member may do now. A window shows and hides controls by these, never by role.
 */
export type Rights = { write: boolean, administer: boolean, own: boolean, leave: boolean, };

export type Role = "viewer" | "member" | "admin" | "owner";

export type Saved = { id: string,
/**
 * The `base` for the next save from the same editor.
 */
version: string,
/**
 * After a move that changed who can reach the item: who gained and who lost.
 */
warnings: Array<string>, };

export type ScopeKind = "open" | "read_only" | "restricted" | "private";

export type Search = { text: string, all_workspaces?: boolean, kind?: string, limit?: number,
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
message: string | null, };

export type SentInvitation = { id: string, name: string, email: string | null, role: Role, status: InvitationStatus, invited_by: string, expires_at: string | null, };

export type SetRole = { name: string, role: Role, };

export type SetSetting = { key: string, value: JsonValue, shared?: boolean, };

export type ShareLink = { id: string, role: Role, uses: number, max_uses: number | null, expires_at: string | null, active: boolean, created_by: string, };

export type ShowItem = { id: string, branch?: string, };

export type SignedIn = { email: string, warnings: Array<string>, };

export type SignedOut = { email: string | null, };

export type SnippetPart = { text: string, hit: boolean, };

export type SyncReport = { sent: number, received: number, bytes_up: number, bytes_down: number,
/**
 * Copies that this sync brought about.
 */
conflicts: number, warnings: Array<string>, };

export type SyncState = "local" | "synced" | "syncing" | "unsent" | "offline" | "attention";

export type SyncStatus = { state: SyncState,
/**
 * Items, and changes to access, that no remote is known to hold.
 */
unsent: number, last_sync: string | null, failing_since: string | null, problem: Error | null, warnings: Array<string>,
/**
 * Copies that wait for review.
 */
conflicts: number, };

export type Task = { task: string, };

export type Transfer = { name: string,
/**
 * Also offer them the ownership of the Drive files.
 */
drive_files?: boolean, };

export type Unlock = { passphrase?: string, };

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
  /** Whether there is an account here, and whether it is unlocked. */
  "account.status": { args: Empty; result: AccountStatus };
  /** Makes an account. A passphrase is required where there is no keyring. */
  "account.create": { args: NewAccount; result: Named };
  /** Brings an account to this device from its recovery phrase, or replaces a lost passphrase. */
  "account.restore": { args: Restore; result: Empty };
  /** Unlocks the account. */
  "account.unlock": { args: Unlock; result: Empty };
  /** Wipes the keys from memory until the account is unlocked again. */
  "account.lock": { args: Empty; result: Empty };
  /** The 24 words that restore this account. */
  "account.recovery_phrase": { args: Empty; result: Phrase };
  /** Changes the name that this account starts with in a workspace. */
  "account.rename": { args: Named; result: Named };
  /** Protects the account on this device with a new passphrase. */
  "account.set_passphrase": { args: NewPassphrase; result: Empty };
  /** Stops the running command of this name. */
  "task.cancel": { args: Task; result: Empty };
  /** Opens an http, https or mailto address in the system browser. */
  "browser.open": { args: Address; result: Empty };
  /** The link that the app was opened with, once. */
  "link.take_opened": { args: Empty; result: OpenedLink };
  /** Personal settings, with the workspace's own laid over them. */
  "settings.get": { args: Empty; result: { [key in string]: JsonValue } };
  /** Sets a personal setting or, with `shared`, the workspace's. A null value removes it. */
  "settings.set": { args: SetSetting; result: Outcome };
  /** The personal workspace's profiles. */
  "profile.list": { args: Empty; result: Array<Profile> };
  /** Makes a profile. */
  "profile.create": { args: Named; result: Profile };
  /** Makes a profile the active one. */
  "profile.switch": { args: Named; result: Profile };
  /** Renames a profile. */
  "profile.rename": { args: RenameProfile; result: Profile };
  /** Deletes a profile, and erases its items for good. */
  "profile.delete": { args: Named; result: Empty };
  /** The personal workspace and the shared ones. */
  "workspace.list": { args: Empty; result: Array<Workspace> };
  /** One workspace, with what this member may do in it. */
  "workspace.show": { args: Empty; result: WorkspaceDetail };
  /** Makes a shared workspace, and switches to it. */
  "workspace.create": { args: NewWorkspace; result: Created };
  /** Makes a workspace the active one. */
  "workspace.switch": { args: BySlug; result: Workspace };
  /** Joins from an invitation or a share link, or follows a move, and switches to the workspace. */
  "workspace.join": { args: Join; result: Workspace };
  /** Asks to join with only the files and no link. */
  "workspace.request": { args: RemoteChoice; result: Asked };
  /** Gives the workspace a remote: where its files already are, or a new one. */
  "workspace.connect": { args: RemoteChoice; result: Connected };
  /** Changes the name or the description. */
  "workspace.edit": { args: EditWorkspace; result: Outcome };
  /** Closes the workspace to everything but export. */
  "workspace.archive": { args: Empty; result: Outcome };
  /** Opens an archived workspace again. */
  "workspace.unarchive": { args: Empty; result: Outcome };
  /** Replaces the workspace's key, and encrypts its files again. */
  "workspace.rotate_key": { args: Empty; result: Outcome };
  /** Leaves the workspace. */
  "workspace.leave": { args: Empty; result: Outcome };
  /** Offers the workspace to a member, whose device accepts at its next sync. */
  "workspace.transfer": { args: Transfer; result: Outcome };
  /** Deletes the workspace for everyone. */
  "workspace.delete": { args: Empty; result: Outcome };
  /** Drops the workspace from this device, after saving unsent work to the personal one. */
  "workspace.forget": { args: Empty; result: Empty };
  /** Copies unsent work to the personal workspace. */
  "workspace.save_unsent": { args: Empty; result: Count };
  /** Clears the workspace's notice. */
  "workspace.dismiss_notice": { args: Empty; result: Empty };
  /** Downloads, merges and uploads. */
  "sync.now": { args: Empty; result: SyncReport };
  /** Asks for a background sync, and returns at once. */
  "sync.soon": { args: Empty; result: Empty };
  /** How sync stands. */
  "sync.status": { args: Empty; result: SyncStatus };
  /** Reads every remote file again and, for an admin, replaces those that cannot be read. */
  "sync.repair": { args: Empty; result: SyncReport };
  /** Checks this device's signatures, chains and database. */
  "verify": { args: Empty; result: Verification };
  /** Sets a damaged database aside and rebuilds it from the remote, keeping what unsent work can be read. */
  "repair": { args: Empty; result: Repaired };
  /** Items, most recently changed first. */
  "item.list": { args: ListItems; result: Array<ItemSummary> };
  /** How many items `item.list` would give. */
  "item.count": { args: ListItems; result: Count };
  /** The tags in use. */
  "item.tags": { args: Empty; result: Array<string> };
  /** One item. A conversation gives its active branch or, with `branch`, the newest one through that message. */
  "item.show": { args: ShowItem; result: Item };
  /** Makes an item. */
  "item.add": { args: AddItem; result: Saved };
  /** Changes an item. With `base`, the change merges with any that were made since that version. */
  "item.edit": { args: EditItem; result: Saved };
  /** Copies an item, with all that is under it, to another workspace. */
  "item.copy": { args: CopyItem; result: Copied };
  /** Moves an item, with all that is under it, to the trash. */
  "item.trash": { args: ById; result: Count };
  /** Brings an item back from the trash. */
  "item.untrash": { args: ById; result: Count };
  /** Erases what is in the trash for good, on every member's device. */
  "trash.empty": { args: Empty; result: Emptied };
  /** An item's revisions, newest first. */
  "item.history": { args: ById; result: Array<HistoryEntry> };
  /** An item as it was at one revision. */
  "item.revision": { args: AtRevision; result: Version };
  /** Makes an earlier revision the present one. */
  "item.restore": { args: AtRevision; result: Saved };
  /** Adds a message to a conversation, without asking a model. */
  "message.add": { args: AddMessage; result: ById };
  /** The copies that conflicts have made and that no one has reviewed. */
  "conflict.list": { args: Empty; result: Array<ItemSummary> };
  /** Settles a conflict. Unless both are kept, the copy goes to the trash. */
  "conflict.resolve": { args: Resolve; result: ById };
  /** The items that hold all the words. */
  "search": { args: Search; result: Array<SearchHit> };
  /** Imports a file, a folder or a zip, whose format is told by its content. */
  "import": { args: ImportPath; result: ImportReport };
  /** Writes an item, a folder or the workspace out, unencrypted. */
  "export": { args: Export; result: ExportReport };
  /** Writes an encrypted backup, which opens with this account's recovery phrase. */
  "backup.create": { args: AtPath; result: AtPath };
  /** Merges a backup into its workspace, adding the workspace to this device if need be. */
  "backup.restore": { args: AtPath; result: Restored };
  /** The members. */
  "member.list": { args: Empty; result: Array<Member> };
  /** Changes a member's role. */
  "member.role": { args: SetRole; result: Outcome };
  /** Removes a member, replaces the key and closes the share links. */
  "member.remove": { args: Named; result: Outcome };
  /** Adds a member at once. They sign in with the link and the temporary password. */
  "member.add": { args: NewMember; result: NewLink };
  /** Changes one's own name, avatar or address in this workspace. */
  "member.edit": { args: EditMember; result: Outcome };
  /** People from this account's other workspaces, who can be invited with no link to pass. */
  "member.contacts": { args: Empty; result: Array<string> };
  /** Invites one person. */
  "invite.create": { args: NewInvitation; result: NewLink };
  /** The invitations that have been sent, and what became of them. */
  "invite.list": { args: Empty; result: Array<SentInvitation> };
  /** Withdraws an invitation. */
  "invite.withdraw": { args: ById; result: Outcome };
  /** Makes a share link. On Drive this turns on link sharing for the encrypted files. */
  "link.create": { args: NewShareLink; result: NewLink };
  /** The share links. */
  "link.list": { args: Empty; result: Array<ShareLink> };
  /** Closes a share link, named by its id or by the link itself. */
  "link.revoke": { args: ById; result: Outcome };
  /** What a link is for, without acting on it. */
  "link.preview": { args: ByLink; result: Invitation };
  /** Keeps an invitation, to answer later. */
  "invitation.add": { args: ByLink; result: Invitation };
  /** The invitations that this account has had. */
  "invitation.list": { args: Empty; result: Array<Invitation> };
  /** Accepts an invitation, and switches to the workspace. */
  "invitation.accept": { args: Answer; result: Workspace };
  /** Declines an invitation, and tells the inviter. */
  "invitation.decline": { args: Answer; result: Outcome };
  /** The people who have asked to join. */
  "request.list": { args: Empty; result: Array<JoinRequest> };
  /** Lets in someone who asked, if their safety code is the one that they gave you. */
  "request.approve": { args: Approve; result: Outcome };
  /** Turns down someone who asked. */
  "request.deny": { args: ById; result: Outcome };
  /** Who did what, newest first. */
  "activity": { args: ListActivity; result: Array<Activity> };
  /** Makes changes that were set aside count after all. */
  "activity.take_in": { args: ById; result: Outcome };
  /** Whether there is a Google client and a sign-in. */
  "drive.status": { args: Empty; result: DriveStatus };
  /** Takes the text of the client file from Google's console. */
  "drive.set_client": { args: ClientFile; result: DriveStatus };
  /** Signs in through the system browser. */
  "drive.login": { args: Login; result: SignedIn };
  /** Forgets the sign-in. It is not revoked, since that would sign out every device. */
  "drive.logout": { args: Empty; result: SignedOut };
  /** Opens the Picker for this workspace's files. */
  "drive.pick": { args: Empty; result: Empty };
  /** Tries each behaviour of Drive that sync relies on, then cleans up. */
  "drive.check": { args: Empty; result: Checks };
};
