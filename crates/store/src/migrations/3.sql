-- A header begins with the item's 16 bytes, then a 1 and the scope's hash if the part is in a scope.
CREATE INDEX steps_by_scope ON parts (substr(header, 17, 33)) WHERE NOT is_write;

CREATE INDEX batches_by_depth ON batches (depth) WHERE depth IS NOT NULL;

-- Vectors are kept in the index, and made again.
DROP TABLE embeddings;

-- The first release showed a message that a later one had deleted.
UPDATE records SET kind = 'deleted_message' WHERE kind = 'message'
AND n IN (SELECT n FROM states WHERE fields IS NOT NULL AND CAST(fields AS TEXT) ->> '_trashed' IS NOT NULL);
DELETE FROM thread_ends;
