-- Set where a history ends in one head that a further revision can be laid over without reading the rest.
ALTER TABLE states ADD COLUMN line BLOB;

-- For a conversation: the row of a message that none answers, and whether it lies deeper than all others.
CREATE TABLE thread_ends (item BLOB PRIMARY KEY, n INTEGER NOT NULL, is_deepest INTEGER NOT NULL) WITHOUT ROWID;

-- The clock is believed as far as the batches that are already here go.
INSERT OR IGNORE INTO meta SELECT 'clock', json_object('reached', max(at)) FROM batches
WHERE at <= unixepoch() * 1000 HAVING count(*) > 0;
