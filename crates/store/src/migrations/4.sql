-- The text of a file that an earlier release stored, as this one reads it. `n` is the row that holds the file.
CREATE TABLE readings (n INTEGER NOT NULL, blob TEXT NOT NULL, text TEXT NOT NULL, problem TEXT, PRIMARY KEY (n, blob));
ALTER TABLE blobs ADD COLUMN is_read INTEGER NOT NULL DEFAULT 0;
CREATE INDEX unread_blobs ON blobs (item) WHERE NOT is_read;
