// Keeps the store's list of open connections, so that after a restart or a crash the server can
// call user_disconnected for each.
#pragma once

namespace mood {

class Sessions;
class Store;

// Tells the store of the connections that opened, logged in or closed since the last call.
void record_connections(Sessions& sessions, Store& store);
// Calls user_disconnected for each connection that was open when the server last stopped.
void report_lost_connections(Sessions& sessions, Store& store);

}  // namespace mood
