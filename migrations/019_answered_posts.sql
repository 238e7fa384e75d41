-- The first answer to each post that carried a key, so that a repeat gets it again.
CREATE TABLE answered_posts (
  -- A hash of the key and of all that was posted.
  id bytea PRIMARY KEY,
  -- Null while the first post is being handled. It is encrypted with what was posted, which is not stored.
  answer bytea,
  -- From then on, the same post is a new one. Whoever is handling the first keeps putting this off.
  expires_at timestamptz NOT NULL
);
