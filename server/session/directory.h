// Keeps the sessions by object number, and queues each one's input and output.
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
  // The sessions that have a link, by the link's serial, with the newest first.
  using Linked = std::map<std::uint64_t, Session*, std::greater<>>;

  Directory(Session::Host& host, Scheduler& scheduler, ServerOptions& options,
            HeldOutput& held_output, const SessionSettings& settings, Text text);
  ~Directory() override;

  // Each returns null if there is no such session. find_linked() also requires a link, and
  // find_connected() a link that is not `leaving`.
  Session* find(ObjId id) const;
  Session* find_linked(ObjId id) const;
  Session* find_connected(ObjId id) const;
  Session& find_or_make(ObjId id);
  const Linked& linked() const { return linked_; }
  // The serials of the links that opened, closed or were renumbered since the last call. A link
  // that both opened and closed in that time is left out.
  std::set<std::uint64_t> take_changed_links();

  void link(Session& session, std::unique_ptr<Link> link);
  // Takes the session's link away. The connection closes once its output has been sent. The session
  // itself stays at least until its next turn.
  void unlink(Session& session);
  // Gives the session a new number. Any other session with that number must have no link, and is
  // forgotten.
  void renumber(Session& session, ObjId id);
  // Removes the session, which may destroy it. Its pending input is lost, and a task that is
  // reading from it gets E_INVARG. Forgetting a session twice is harmless.
  void forget(Session& session);
  // Keeps a session that has no link but still has input under `hold-input`, which only a read()
  // can take. Only so many are kept: past that, the oldest is forgotten.
  void set_aside(Session& session);

  // Queues output for a session, which must have a link. Outlet::add() explains `may_discard` and
  // the result.
  bool send(Session& session, std::string_view text, std::string_view ending = "\r\n",
            bool may_discard = true);
  void tell(ObjId player, std::string_view line) override;
  void keep_output() override { held_output_.keep(); }
  void drop_output() override { held_output_.drop(); }

  // Queues a line from the client. If the line is the session's flush command, it discards the
  // pending input instead.
  void receive(Session& session, InputLine line);
  void enqueue(Session& session, InputLine line, bool at_front = false);
  // Queues a line at the front, to stand for what is left of the line that is being served.
  void put_back(Session& session, InputLine line);
  // Takes the next line in `band`, and removes its #$" quoting. Under `disable-oob`, every line
  // counts as in-band and is left as it came.
  std::optional<InputLine> dequeue(Session& session, PendingInput::Band band);
  void flush_input(Session& session, bool shows_messages);
  // Stops reading from the client. Reading resumes when dequeue() takes a line and leaves the queue
  // at most half full.
  static void suspend_input(Session& session);

  // Whether a task is waiting in read() or read_http() for this session's input.
  bool is_reading(const Session& session) const;
  // The band from which the session's next turn can take a line, or nothing if no line can be
  // handled yet.
  std::optional<PendingInput::Band> servable(const Session& session) const;
  // Asks the scheduler for a turn if the session needs one: because it has a line to serve, its
  // client has hung up, or it has no link and may have to be forgotten.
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
  std::uint64_t links_made_ = 0;   // The serial of the newest link.
  std::uint64_t links_taken_ = 0;  // What `links_made_` was at the last take_changed_links().
  std::set<std::uint64_t> changed_links_;
  std::deque<std::weak_ptr<Session>> set_aside_;
};

}  // namespace mood
