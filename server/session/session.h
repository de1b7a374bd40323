// All that the server keeps for one connection, or for one player's pending input.
#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "net/telnet_decoder.h"
#include "net/telnet_options.h"
#include "server/session/http_reader.h"
#include "server/session/intrinsics.h"
#include "server/session/outlet.h"
#include "server/session/pending_input.h"
#include "vm/tasks/state/connections.h"

namespace mood {

class Session;

// One end of a connection. `name` is the host name, or the address if no name is known.
struct NamedEndpoint {
  std::string name;
  std::string address;
  Int port = 0;
};

// A task that one of a client's lines started or resumed, and that went on to wait.
struct LineTask {
  Int id = 0;
  Microseconds since = 0;  // When that line was served, by the monotonic clock.
};

// The part of a session that needs a connection.
struct Link {
  bool is_logged_in() const { return login_time.has_value(); }
  // Whether the client has stopped sending, even if not all that it sent has been read yet.
  bool has_hung_up() const { return last_turns || outlet->connection().has_peer_finished(); }
  // Whether bytes that came before `binary` was set, and made no whole line, have yet to be served.
  // They stay in the decoder until then, so that a verb which sets the option only to send
  // something does not cut the line that the player is typing.
  bool has_binary_tail() const { return binary && decoder.has_unfinished(); }

  std::shared_ptr<Outlet> outlet;
  net::TelnetDecoder decoder;
  net::TelnetOptions telnet;
  NamedEndpoint local;
  NamedEndpoint peer;
  std::uint64_t serial = 0;           // Newer links have higher serials.
  std::uint64_t newest_at_login = 0;  // The serial of the newest link when this one logged in.

  // Both times are in seconds since 1970.
  std::optional<Int> login_time;
  Int last_activity = 0;
  // The session's place in a queue of LoginTimeouts, while it can time out for not logging in.
  std::optional<std::list<Session*>::iterator> login_wait;

  bool outbound = false;        // The server dialled this connection.
  bool prints_messages = true;  // It is sent the messages in messages.h.
  // The client's telnet commands are queued as out-of-band lines. See LineRouter::receive().
  bool passes_on_telnet = true;
  bool binary = false;
  bool input_suspended = false;  // The socket is not being read; see Directory::suspend_input().
  // A trusted proxy has already sent its PROXY header. Any further PROXY line comes from the client
  // itself, and could only be a forgery.
  bool is_proxied = false;
  // No input is served until the peer's host name has been looked up, since the login verb will
  // want the name.
  bool awaits_name = false;
  // MOO code sees the session as disconnected, and the link will soon be closed.
  bool leaving = false;
  // Set between a call of switch_player() and its hooks. It is the number that the session had
  // before, or the new player's if that player was connected already.
  std::optional<ObjId> switched_from;
  // Set between a login and its hooks, if the player's previous connection must be reported as gone
  // first. It is that connection's handler.
  std::optional<ObjId> former_handler;
  // Set once the client has hung up, or has sent too long a line. The session is served at most
  // this many more lines, and is closed when it has none left and HangUps has no reason to keep it.
  std::optional<std::size_t> last_turns;
  // For HangUps: when the last line was served, by the monotonic clock, and the unfinished tasks.
  std::optional<Microseconds> last_served;
  std::vector<LineTask> tasks;
};

// A task waiting in read() or read_http().
struct Reader {
  WaitTicket ticket;
  std::unique_ptr<HttpReader> http;
};

// A verb being typed after `.program`.
struct Draft {
  ObjId object = kNothing;
  std::string verb;
  std::string source;
  bool is_too_long = false;
  bool lacks_memory = false;
};

// The scheduler sees a session as a source of input, and its outlet passes it the client's bytes. A
// session without a link lasts only until its input has been dealt with.
class Session final : public InputSource,
                      public net::Receiver,
                      public std::enable_shared_from_this<Session> {
 public:
  // Does the work when a session gets bytes, loses its client or has a turn. See LineRouter.
  class Host {
   public:
    virtual ~Host() = default;
    virtual void receive(Session& session, std::string_view bytes) = 0;
    virtual void hang_up(Session& session) = 0;
    // Takes one turn for the session. Returns true to ask for another.
    virtual bool serve(Session& session) = 0;
  };

  Session(Host& host, ObjId player) : id(player), host_(host) {}

  bool is_connected() const { return link && !link->leaving; }
  bool is_out_of_input() const { return !link && input.empty(); }

  ObjId id;  // Negative until it logs in.
  ObjId handler = kSystemObject;
  std::unique_ptr<Link> link;
  PendingInput input;
  Reader reader;
  // Set once read_http() has lost track of where messages begin. It is the answer that read_http()
  // gives to all further input.
  std::unique_ptr<Outcome> http_refusal;
  std::unique_ptr<Draft> draft;
  Int last_input_task = 0;  // The task that the latest command or login line started.

  // The lines that PREFIX and SUFFIX have set, to be printed around each command's output.
  std::string prefix;
  std::string suffix;
  // These four are the options `flush-command`, `intrinsic-commands`, `hold-input` and
  // `disable-oob` of set_connection_option().
  std::string flush_command;
  Intrinsics intrinsics = Intrinsics().set();
  bool holds_input = false;
  bool disables_out_of_band = false;
  bool is_set_aside = false;  // See Directory::set_aside().

 private:
  // The extra reference keeps the session alive if the directory forgets it during its own turn.
  bool serve() override { return host_.serve(*shared_from_this()); }
  void received(std::string_view bytes) override { host_.receive(*this, bytes); }
  void closed() override { host_.hang_up(*this); }

  Host& host_;
};

}  // namespace mood
