// All that the server keeps for one connection, or for one player's pending input.
#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>

#include "net/telnet_decoder.h"
#include "net/telnet_options.h"
#include "server/session/http_reader.h"
#include "server/session/intrinsics.h"
#include "server/session/outlet.h"
#include "server/session/pending_input.h"
#include "vm/tasks/state/connections.h"

namespace mood {

class Session;

struct NamedEndpoint {
  std::string name;
  std::string address;
  Int port = 0;
};

// The part of a session that needs a connection.
struct Link {
  bool is_logged_in() const { return login_time.has_value(); }

  std::shared_ptr<Outlet> outlet;
  net::TelnetDecoder decoder;
  net::TelnetOptions telnet;
  NamedEndpoint local;
  NamedEndpoint peer;
  std::uint64_t serial = 0;  // Newer ones have higher.

  // In seconds since 1970.
  std::optional<Int> login_time;
  Int last_activity = 0;
  // Its place among those who may time out, if it is one.
  std::optional<std::list<Session*>::iterator> login_wait;

  bool outbound = false;
  bool prints_messages = true;
  bool binary = false;
  bool input_suspended = false;
  // A trusted proxy has named its client, whose own lines could only be forgeries of that.
  bool is_proxied = false;
  // Its input waits for the lookup of its name, which the login verb will want.
  bool awaits_name = false;
  // MOO code no longer sees it as connected, and it will soon be closed.
  bool leaving = false;
  // switch_player() has been called, and its hooks have not.
  std::optional<ObjId> switched_from;
  // The client has hung up. It gets this many more turns, for what it typed before that.
  std::optional<std::size_t> last_turns;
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
};

// A session without a link lasts only until its input has been dealt with.
class Session final : public InputSource,
                      public net::Receiver,
                      public std::enable_shared_from_this<Session> {
 public:
  class Host {
   public:
    virtual ~Host() = default;
    virtual void receive(Session& session, std::string_view bytes) = 0;
    virtual void hang_up(Session& session) = 0;
    // True asks for another turn.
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
  std::unique_ptr<Draft> draft;
  Int last_input_task = 0;

  std::string prefix;
  std::string suffix;
  std::string flush_command;
  Intrinsics intrinsics = Intrinsics().set();
  bool holds_input = false;
  bool disables_out_of_band = false;
  bool is_set_aside = false;

 private:
  bool serve() override { return host_.serve(*shared_from_this()); }
  void received(std::string_view bytes) override { host_.receive(*this, bytes); }
  void closed() override { host_.hang_up(*this); }

  Host& host_;
};

}  // namespace mood
