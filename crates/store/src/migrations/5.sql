-- Who last changed what an item says, and when. Until it next changes, its newest revision stands for that.
ALTER TABLE items ADD COLUMN editor BLOB;
ALTER TABLE items ADD COLUMN edited INTEGER;
UPDATE items SET edited = updated, editor = coalesce(
    (SELECT r.author FROM revisions r LEFT JOIN parts p ON p.n = r.part
     WHERE r.item = items.id AND r.record = x'' AND coalesce(p.verdict, 0) = 0 ORDER BY r.at DESC, r.author LIMIT 1),
    author);

CREATE INDEX items_by_edit ON items (kind, edited, id);

ALTER TABLE items ADD COLUMN is_discussion INTEGER NOT NULL DEFAULT 0;
UPDATE items SET is_discussion = 1 WHERE kind = 'conversation' AND (
    SELECT coalesce(CAST(s.fields AS TEXT) ->> '_people', CAST(d.data AS TEXT) ->> '$.set._people')
    FROM states s LEFT JOIN revision_data d ON d.n = s.revision WHERE s.n = items.n) = 1;

-- The messages and comments that may mention someone. Whether one has been seen is this device's own mark.
CREATE TABLE mentions (
    item BLOB NOT NULL,
    record BLOB NOT NULL,
    is_seen INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (item, record)
) WITHOUT ROWID;
