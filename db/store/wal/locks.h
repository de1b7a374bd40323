// Learns from SQLite's locks what other processes are doing with a world. This process's own
// connections do not count. https://sqlite.org/walformat.html#locks lists the locks.
#pragma once

#include <fcntl.h>

#include "db/store/wal/raw_file.h"

namespace mood {

// Describes a lock for fcntl(). A length of 0 takes in all of a file.
struct flock lock_range(short type, off_t start, off_t length);

// Whether another process has a connection to the world, given the world's file.
bool is_open_elsewhere(const RawFile& file);
// Whether another process is in a transaction or a WAL checkpoint, given the "-shm" file.
bool is_log_used_elsewhere(const RawFile& index);

}  // namespace mood
