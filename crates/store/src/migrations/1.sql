CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- What travels: every access record, and every batch's signed header. `size` includes a batch's bodies.
CREATE TABLE cargo (
    n INTEGER PRIMARY KEY,
    hash BLOB NOT NULL UNIQUE,
    is_batch INTEGER NOT NULL,
    size INTEGER NOT NULL,
    bytes BLOB NOT NULL
);
CREATE INDEX access_records ON cargo (n) WHERE NOT is_batch;

-- `depth` is null until the batch's parents and access records are here. `links` lists both.
CREATE TABLE batches (
    n INTEGER PRIMARY KEY,
    hash BLOB NOT NULL,
    author BLOB NOT NULL,
    device BLOB NOT NULL,
    at INTEGER NOT NULL,
    depth INTEGER,
    is_head INTEGER NOT NULL DEFAULT 0,
    links BLOB NOT NULL
);
CREATE INDEX waiting_batches ON batches (n) WHERE depth IS NULL;
CREATE INDEX head_batches ON batches (n) WHERE is_head;

-- verdict: null not judged, 0 counts, 1 set aside, 2 rejected. state: 0 to be opened, 1 opened, 2 shut.
CREATE TABLE parts (
    n INTEGER PRIMARY KEY,
    batch INTEGER NOT NULL,
    position INTEGER NOT NULL,
    item BLOB NOT NULL,
    is_write INTEGER NOT NULL,
    verdict INTEGER,
    state INTEGER NOT NULL DEFAULT 0,
    rescued INTEGER NOT NULL DEFAULT 0,
    header BLOB NOT NULL
);
CREATE UNIQUE INDEX parts_by_batch ON parts (batch, position);
CREATE INDEX parts_by_item ON parts (item, is_write);
CREATE INDEX steps ON parts (item) WHERE NOT is_write;
CREATE INDEX unopened_parts ON parts (n) WHERE state = 0;
CREATE INDEX uncounted_parts ON parts (n) WHERE verdict > 0;
CREATE TABLE bodies (part INTEGER PRIMARY KEY, sealed BLOB NOT NULL);

-- The sealed files beside the database that each item uses. `announced` once a batch has named it.
CREATE TABLE blobs (
    item BLOB NOT NULL,
    id BLOB NOT NULL,
    size INTEGER NOT NULL,
    announced INTEGER NOT NULL,
    PRIMARY KEY (item, id)
) WITHOUT ROWID;

-- What the remote holds, as last seen. A gap is a part whose body a file lacks.
CREATE TABLE files (n INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, facts TEXT NOT NULL);
CREATE TABLE holdings (file INTEGER NOT NULL, cargo INTEGER NOT NULL, PRIMARY KEY (file, cargo)) WITHOUT ROWID;
CREATE INDEX holders ON holdings (cargo, file);
CREATE TABLE gaps (file INTEGER NOT NULL, part INTEGER NOT NULL, PRIMARY KEY (file, part)) WITHOUT ROWID;
CREATE TABLE unplaced (cargo INTEGER PRIMARY KEY);

-- Every item ever heard of: where its history is kept, and whether it has been erased.
CREATE TABLE homes (
    n INTEGER PRIMARY KEY,
    item BLOB NOT NULL UNIQUE,
    origin TEXT,
    scope BLOB,
    stay INTEGER NOT NULL DEFAULT 0,
    erased INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX erased_items ON homes (item) WHERE erased;
CREATE INDEX homes_by_scope ON homes (scope) WHERE scope IS NOT NULL;

-- status: 0 sealed in `part`, 1 in the outbox, 2 a copy that `source`'s heads imply, 3 one that they no longer do.
-- The data is apart so that sealing does not write it again.
CREATE TABLE revisions (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    item BLOB NOT NULL,
    record BLOB NOT NULL,
    status INTEGER NOT NULL,
    part INTEGER,
    source BLOB,
    author BLOB NOT NULL,
    at INTEGER NOT NULL
);
CREATE INDEX revisions_by_unit ON revisions (item, record);
CREATE INDEX outbox ON revisions (n) WHERE status = 1;
CREATE INDEX implied_copies ON revisions (source) WHERE source IS NOT NULL;
CREATE TABLE revision_data (n INTEGER PRIMARY KEY, data BLOB NOT NULL);

-- What is shown, derived from the revisions. An item's `n` is its home's shifted left by 24 bits, and its records
-- count up from there, so a row of the search index names its item without a look-up.
CREATE TABLE items (
    n INTEGER PRIMARY KEY,
    id BLOB NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    title TEXT NOT NULL,
    parent BLOB,
    author BLOB NOT NULL,
    created INTEGER NOT NULL,
    updated INTEGER NOT NULL,
    trashed BLOB,
    profile TEXT NOT NULL,
    source TEXT,
    favourite INTEGER NOT NULL,
    archived INTEGER NOT NULL,
    conflict TEXT,
    tags TEXT NOT NULL,
    preview TEXT NOT NULL
);
CREATE INDEX items_by_time ON items (updated, id);
CREATE INDEX items_by_kind ON items (kind, updated, id);
-- Enough to count a list without reading its rows.
CREATE INDEX items_by_state ON items (profile, archived, kind, trashed);
CREATE INDEX items_by_parent ON items (parent) WHERE parent IS NOT NULL;
CREATE INDEX items_by_source ON items (source) WHERE source IS NOT NULL;
CREATE INDEX copies ON items (n) WHERE conflict IS NOT NULL;

CREATE TABLE records (
    n INTEGER PRIMARY KEY,
    item BLOB NOT NULL,
    id BLOB NOT NULL,
    kind TEXT NOT NULL,
    parent BLOB,
    author BLOB NOT NULL,
    created INTEGER NOT NULL
);
CREATE UNIQUE INDEX records_by_id ON records (item, id);

-- The fields of each item and record. Most never change, and are read from their one `revision` instead.
CREATE TABLE states (n INTEGER PRIMARY KEY, heads BLOB NOT NULL, revision INTEGER, fields BLOB);

-- Items that have revisions which are not shown yet. Only a long merge, between its steps, leaves any here.
CREATE TABLE stale (item BLOB PRIMARY KEY) WITHOUT ROWID;

-- The live folders, with cycles and dangling parents mended.
CREATE TABLE folders (id BLOB PRIMARY KEY, parent BLOB) WITHOUT ROWID;

-- The rows that have changed, in order. The search index is a file of its own, which knows how far it has read. The
-- last entry is never deleted, so no number is used twice.
CREATE TABLE unindexed (entry INTEGER PRIMARY KEY, n INTEGER NOT NULL);

-- Work that could not stay here, until it has been written to the personal workspace.
CREATE TABLE rescued (n INTEGER PRIMARY KEY AUTOINCREMENT, draft TEXT NOT NULL);

-- The latest changes, through which other processes and event streams follow this database.
CREATE TABLE changes (n INTEGER PRIMARY KEY AUTOINCREMENT, item BLOB NOT NULL);

CREATE INDEX jobs ON records (created) WHERE kind = 'job';

-- This device's own marks. They never sync.
CREATE TABLE unread (item BLOB PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE embeddings (item BLOB PRIMARY KEY, source BLOB NOT NULL, vector BLOB NOT NULL);
