-- A header begins with the item's 16 bytes, then a 1 and the scope's hash if the part is in a scope.
CREATE INDEX steps_by_scope ON parts (substr(header, 17, 33)) WHERE NOT is_write;

CREATE INDEX batches_by_depth ON batches (depth) WHERE depth IS NOT NULL;
