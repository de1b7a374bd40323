// Turns a session's bytes into lines, and gives each line to a reader, a hook or a command.
#pragma once

#include <cstdint>

#include "server/session/session.h"

namespace mood {

class Commands;
class Directory;
class HangUps;
class Logins;
class Log;
class PeerNames;
class Scheduler;
class ServerOptions;
class World;

class LineRouter final : public Session::Host {
 public:
  LineRouter(World& world, ServerOptions& options, Scheduler& scheduler, Log& log,
             Directory& directory, Logins& logins, HangUps& hang_ups, PeerNames& names,
             Commands& commands);

  void receive(Session& session, std::string_view bytes) override;
  void hang_up(Session& session) override;
  bool serve(Session& session) override;

  std::uint64_t lines_served() const { return lines_served_; }

 private:
  class Packet;

  // Returns the id of the task that the line started or resumed, or 0 if there was none.
  Int dispatch(Session& session, const InputLine& line);
  void give_to_reader(Session& session, const Value& text);
  // Returns the result of read_http(), or nothing if it needs more input.
  std::optional<Outcome> give_to_http_reader(Session& session, std::string_view text);
  void try_login(Session& session, const InputLine& line);
  // Whether the peer is in the world's `trusted_proxies`, and has not yet sent a PROXY header.
  bool is_trusted_proxy(const Session& session) const;
  // If the line is a PROXY header, takes the client's address from it and returns true.
  bool take_proxy_line(Session& session, std::string_view text);
  // Calls a verb on the session's handler. Returns the verb's result, or 0 if it failed or
  // suspended. Its task becomes the session's `last_input_task`, and so may call read() with no
  // argument.
  Value call_login_hook(Session& session, std::string_view verb, const Value& text);
  // Returns whether the session needs another turn. If it does not, and has no link, it is
  // forgotten or set aside.
  bool end_turn(Session& session);

  World& world_;
  ServerOptions& options_;
  Scheduler& scheduler_;
  Log& log_;
  Directory& directory_;
  Logins& logins_;
  HangUps& hang_ups_;
  PeerNames& names_;
  Commands& commands_;
  std::uint64_t lines_served_ = 0;
};

}  // namespace mood
