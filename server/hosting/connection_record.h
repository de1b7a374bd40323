// Keeps the store's list of connections, by which the next start calls user_disconnected.
#pragma once

namespace mood {

class Sessions;
class Store;

// Tells the store of the connections that opened, logged in or closed since the last call.
void record_connections(Sessions& sessions, Store& store);
// Calls user_disconnected for each that the last run left open.
void report_lost_connections(Sessions& sessions, Store& store);

}  // namespace mood
