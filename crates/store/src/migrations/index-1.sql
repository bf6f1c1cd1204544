CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE VIRTUAL TABLE search USING fts5 (text, content = '', contentless_delete = 1, tokenize = 'ascii');
CREATE VIRTUAL TABLE search_titles USING fts5 (text, content = '', contentless_delete = 1, tokenize = 'ascii');
-- Two leaves of the default 4,050 bytes do not fit in a page beside the cipher's 48, and would each take a whole one.
INSERT INTO search (search, rank) VALUES ('pgsz', 4000), ('hashsize', 33554432), ('automerge', 8);
INSERT INTO search_titles (search_titles, rank) VALUES ('pgsz', 4000);
