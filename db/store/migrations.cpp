#include "db/store/migrations.h"

#include <array>

#include "db/store/schema_1.h"

namespace mood {

namespace {

// docs/schema.md explains each column.
constexpr std::string_view kVersion1 = R"sql(
CREATE TABLE meta (
  name TEXT PRIMARY KEY,
  type INTEGER NOT NULL,
  value ANY
) STRICT, WITHOUT ROWID;

CREATE TABLE objects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  flags INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  inheriting_owner INTEGER NOT NULL,
  location INTEGER NOT NULL,
  parents ANY NOT NULL,
  child_rank INTEGER NOT NULL,
  content_rank INTEGER NOT NULL,
  player_rank INTEGER NOT NULL,
  moved_at INTEGER,
  moved_from INTEGER
) STRICT;

CREATE VIEW anonymous_objects AS
  SELECT -id AS id, name, flags, owner, parents FROM objects WHERE objects.id < 0;

CREATE TABLE properties (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (object, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE slots (
  object INTEGER NOT NULL,
  name TEXT NOT NULL,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (object, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE verbs (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  names TEXT NOT NULL,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  direct TEXT NOT NULL,
  preposition INTEGER NOT NULL,
  indirect TEXT NOT NULL,
  source TEXT,
  PRIMARY KEY (object, position)
) STRICT;

CREATE TABLE waifs (
  id INTEGER PRIMARY KEY,
  class INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  finalized INTEGER NOT NULL
) STRICT;

CREATE TABLE waif_slots (
  waif INTEGER NOT NULL,
  name TEXT NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (waif, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE tasks (
  id INTEGER NOT NULL UNIQUE,
  state TEXT NOT NULL,
  due REAL,
  sequence INTEGER NOT NULL,
  programmer INTEGER,
  verb TEXT,
  source INTEGER,
  shared TEXT,
  body BLOB NOT NULL
) STRICT;

CREATE TABLE records (
  id INTEGER NOT NULL,
  kind TEXT NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (id, kind)
) STRICT, WITHOUT ROWID;

CREATE TABLE connections (
  id INTEGER PRIMARY KEY,
  player INTEGER NOT NULL,
  listener INTEGER NOT NULL
) STRICT;

CREATE TABLE shared_values (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL,
  checksum INTEGER NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  value ANY
) STRICT;

CREATE INDEX shared_values_by_checksum ON shared_values (checksum);

CREATE TABLE pieces (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL,
  bytes BLOB NOT NULL
) STRICT;
)sql";

// Every table is made anew. convert_from_schema_1() fills them, and drops the old ones. With
// `legacy_alter_table`, views go on naming the same tables and do not follow the renaming.
constexpr std::string_view kVersion2 = R"sql(
PRAGMA legacy_alter_table = ON;
ALTER TABLE meta RENAME TO old_meta;
ALTER TABLE objects RENAME TO old_objects;
ALTER TABLE properties RENAME TO old_properties;
ALTER TABLE slots RENAME TO old_slots;
ALTER TABLE verbs RENAME TO old_verbs;
ALTER TABLE waifs RENAME TO old_waifs;
ALTER TABLE waif_slots RENAME TO old_waif_slots;
ALTER TABLE tasks RENAME TO old_tasks;
ALTER TABLE records RENAME TO old_records;
ALTER TABLE connections RENAME TO old_connections;
PRAGMA legacy_alter_table = OFF;

CREATE TABLE meta (
  name TEXT PRIMARY KEY,
  type INTEGER NOT NULL,
  value ANY,
  checksum INTEGER
) STRICT, WITHOUT ROWID;

CREATE TABLE objects (
  id INTEGER PRIMARY KEY,
  name TEXT,
  flags INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  inheriting_owner INTEGER NOT NULL,
  location INTEGER NOT NULL,
  parents ANY NOT NULL,
  child_rank INTEGER NOT NULL,
  content_rank INTEGER NOT NULL,
  player_rank INTEGER NOT NULL,
  moved_at INTEGER,
  moved_from INTEGER,
  nodes TEXT,
  checksum INTEGER
) STRICT;

CREATE TABLE properties (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  checksum INTEGER,
  PRIMARY KEY (object, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE slots (
  object INTEGER NOT NULL,
  name TEXT NOT NULL,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  type INTEGER NOT NULL,
  nodes TEXT,
  value ANY,
  checksum INTEGER,
  PRIMARY KEY (object, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE verbs (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  names TEXT,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  direct TEXT NOT NULL,
  preposition INTEGER NOT NULL,
  indirect TEXT NOT NULL,
  source TEXT,
  nodes TEXT,
  checksum INTEGER,
  PRIMARY KEY (object, position)
) STRICT;

CREATE TABLE waifs (
  id INTEGER PRIMARY KEY,
  class INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  finalized INTEGER NOT NULL,
  checksum INTEGER
) STRICT;

CREATE TABLE waif_slots (
  waif INTEGER NOT NULL,
  name TEXT NOT NULL,
  type INTEGER NOT NULL,
  nodes TEXT,
  value ANY,
  checksum INTEGER,
  PRIMARY KEY (waif, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE tasks (
  id INTEGER NOT NULL UNIQUE,
  serial INTEGER PRIMARY KEY,
  state TEXT NOT NULL,
  due REAL,
  sequence INTEGER NOT NULL,
  programmer INTEGER,
  verb TEXT,
  source INTEGER,
  nodes TEXT,
  body BLOB,
  checksum INTEGER
) STRICT;

CREATE TABLE ended_tasks (
  serial INTEGER PRIMARY KEY,
  ids TEXT NOT NULL,
  checksum INTEGER
) STRICT;

CREATE TABLE records (
  id INTEGER NOT NULL,
  kind TEXT NOT NULL,
  type INTEGER NOT NULL,
  nodes TEXT,
  value ANY,
  checksum INTEGER,
  PRIMARY KEY (id, kind)
) STRICT, WITHOUT ROWID;

CREATE TABLE connections (
  id INTEGER PRIMARY KEY,
  player INTEGER NOT NULL,
  listener INTEGER NOT NULL,
  checksum INTEGER
) STRICT;

CREATE TABLE nodes (
  id INTEGER PRIMARY KEY,
  type INTEGER NOT NULL,
  height INTEGER NOT NULL,
  count INTEGER NOT NULL,
  nodes TEXT,
  checksum INTEGER,
  bytes ANY
) STRICT;

CREATE TABLE node_uses (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL
) STRICT;

CREATE INDEX unused_nodes ON node_uses (id) WHERE uses = 0;
)sql";

// The history begins now, with the default limits.
constexpr std::string_view kVersion3 = R"sql(
CREATE TABLE history (
  id INTEGER PRIMARY KEY,
  time INTEGER NOT NULL,
  kind INTEGER NOT NULL,
  key ANY NOT NULL,
  subkey ANY,
  remains INTEGER NOT NULL,
  forgotten INTEGER NOT NULL,
  size INTEGER NOT NULL,
  player INTEGER,
  programmer INTEGER,
  definer INTEGER,
  verb TEXT,
  root_definer INTEGER,
  root_verb TEXT,
  nodes TEXT,
  old BLOB
) STRICT;

CREATE INDEX history_by_row ON history (key, kind, subkey) WHERE +kind BETWEEN 1 AND 6;

CREATE TABLE moments (
  first INTEGER PRIMARY KEY,
  began INTEGER NOT NULL,
  ended INTEGER NOT NULL,
  grain INTEGER NOT NULL,
  thinned INTEGER NOT NULL,
  size INTEGER NOT NULL
) STRICT;

CREATE TABLE past_uses (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL,
  size INTEGER
) STRICT;

CREATE INDEX unused_past_nodes ON past_uses (id) WHERE uses = 0;

CREATE TABLE history_state (
  keep_days INTEGER NOT NULL,
  max_bytes INTEGER NOT NULL,
  since INTEGER NOT NULL,
  verbs_since INTEGER NOT NULL,
  size INTEGER NOT NULL,
  next_entry INTEGER NOT NULL
) STRICT;

INSERT INTO history_state SELECT 30, 1073741824, now, now, 0, 1
FROM (SELECT strftime('%s') * 1000 AS now);
)sql";

constexpr std::array kMigrations = {
    Migration{kVersion1}, Migration{kVersion2, convert_from_schema_1}, Migration{kVersion3}};

}  // namespace

Migrations schema_migrations() {
  return kMigrations;
}

}  // namespace mood
