-- The words of `search`, each followed by a space, under their first three characters as a number.
CREATE TABLE vocabulary (start INTEGER PRIMARY KEY, words TEXT NOT NULL);
-- What was indexed before lacks these, and its symbols. No queue has this entry, so the index starts again.
UPDATE meta SET value = '-1' WHERE key = 'read_to';
