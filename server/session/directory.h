// The sessions by number, with each one's way in and out.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "db/value/text.h"
#include "server/session/held_output.h"
#include "server/session/session.h"
#include "server/session/session_settings.h"

namespace mood {

class Scheduler;
class ServerOptions;

class Directory final : public Audience {
 public:
  // The newest first.
  using Linked = std::map<std::uint64_t, Session*, std::greater<>>;

  Directory(Session::Host& host, Scheduler& scheduler, ServerOptions& options,
            HeldOutput& held_output, const SessionSettings& settings, Text text);
  ~Directory() override;

  // Each is null if there is none.
  Session* find(ObjId id) const;
  Session* find_linked(ObjId id) const;
  Session* find_connected(ObjId id) const;
  Session& find_or_make(ObjId id);
  const Linked& linked() const { return linked_; }
  // The serials of the links that came, went or were renumbered since the last call, but not of
  // those that both came and went.
  std::set<std::uint64_t> take_changed_links();

  void link(Session& session, std::unique_ptr<Link> link);
  // Closes the connection, after its output. The session stays until its next turn at least.
  void unlink(Session& session);
  // Any session that had the number is forgotten; it has no link.
  void renumber(Session& session, ObjId id);
  // Its input is lost, and its reader gets E_INVARG. Doing it twice is harmless.
  void forget(Session& session);
  // For a session with no link, whose held input only a read() can take.
  void set_aside(Session& session);

  // Output, for a session with a link. See Outlet::add().
  bool send(Session& session, std::string_view text, std::string_view ending = "\r\n",
            bool may_discard = true);
  void tell(ObjId player, std::string_view line) override;
  void keep_output() override { held_output_.keep(); }
  void drop_output() override { held_output_.drop(); }

  // A line from the client, which may be its flush command.
  void receive(Session& session, InputLine line);
  void enqueue(Session& session, InputLine line, bool at_front = false);
  std::optional<InputLine> dequeue(Session& session, PendingInput::Band band);
  void flush_input(Session& session, bool shows_messages);
  // Reads no more from the client until a line has been dequeued and the queue is short.
  static void suspend_input(Session& session);

  bool is_reading(const Session& session) const;
  // Whether one of its lines can be dealt with now, and which kind.
  std::optional<PendingInput::Band> servable(const Session& session) const;
  // Gets it a turn, if it has use for one.
  void stir(Session& session);

  std::vector<ObjId> input_owners() const override;
  std::optional<InputStatus> input_status(ObjId player) const override;

 private:
  Session::Host& host_;
  Scheduler& scheduler_;
  ServerOptions& options_;
  HeldOutput& held_output_;
  const SessionSettings& settings_;
  Text text_;
  std::unordered_map<ObjId, std::shared_ptr<Session>> sessions_;
  Linked linked_;
  std::uint64_t links_made_ = 0;
  std::uint64_t links_taken_ = 0;
  std::set<std::uint64_t> changed_links_;
  std::deque<std::weak_ptr<Session>> set_aside_;
};

}  // namespace mood
