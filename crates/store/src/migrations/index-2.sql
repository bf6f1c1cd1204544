CREATE VIRTUAL TABLE words USING fts5vocab (search, 'row');

-- A passage's embedding, by its text's row and a mark of its words.
CREATE TABLE vectors (k INTEGER PRIMARY KEY AUTOINCREMENT, n INTEGER NOT NULL, mark INTEGER NOT NULL, vector BLOB NOT NULL);
CREATE UNIQUE INDEX vectors_by_text ON vectors (n, mark);
-- The texts that may have passages without one. A text gets a new entry each time that it changes.
CREATE TABLE unembedded (entry INTEGER PRIMARY KEY AUTOINCREMENT, n INTEGER NOT NULL UNIQUE, at INTEGER NOT NULL, is_message INTEGER NOT NULL);
CREATE INDEX unembedded_by_time ON unembedded (at, entry, is_message);
