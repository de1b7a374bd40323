#include "server/session/line_router.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/binary.h"
#include "net/proxy_header.h"
#include "net/telnet.h"
#include "server/session/commands.h"
#include "server/session/hang_ups.h"
#include "server/session/logins.h"
#include "server/session/names.h"
#include "server/session/peer_names.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// After a hang-up, a session is served the lines that it has and this many more. Its commands may
// call force_input(), but must not be able to keep the connection open for ever in that way.
constexpr std::size_t kSpareLastTurns = 100;

// Decodes as a server that knows nothing of telnet does. The byte that would begin a command is
// dropped like any other outside ASCII, so whatever is printable after it is text.
bool decode_without_telnet(net::TelnetDecoder& decoder, std::string_view bytes,
                           net::TelnetDecoder::Sink& sink) {
  std::string rest(bytes);
  std::erase(rest, net::telnet::kCommand);
  return decoder.decode(rest, sink);
}

}  // namespace

// Queues the lines that the decoder finds in one read from the socket. All the telnet commands in
// that read become a single out-of-band line, which is queued after the other lines.
class LineRouter::Packet final : public net::TelnetDecoder::Sink {
 public:
  Packet(Directory& directory, Session& session, Text text)
      : directory_(directory), session_(session), text_(text) {}

  void line(std::string_view text) override {
    has_lines_ = true;
    directory_.receive(session_, InputLine::of_text(text_.admit(text)));
  }

  void command(std::string_view bytes) override {
    if (session_.link->passes_on_telnet) {
      commands_ += bytes;
    }
    if (const std::string reply = session_.link->telnet.take(bytes); !reply.empty()) {
      directory_.send(session_, reply, "");
    }
  }

  // Queues the telnet commands. Returns whether the read held any whole line or command.
  bool finish() {
    if (!commands_.empty()) {
      directory_.receive(session_, {to_binary_string(commands_), InputLine::Kind::OutOfBand});
    }
    return has_lines_ || !commands_.empty();
  }

 private:
  Directory& directory_;
  Session& session_;
  Text text_;
  std::string commands_;
  bool has_lines_ = false;
};

LineRouter::LineRouter(World& world, ServerOptions& options, Scheduler& scheduler, Log& log,
                       Directory& directory, Logins& logins, HangUps& hang_ups, PeerNames& names,
                       Commands& commands)
    : world_(world),
      options_(options),
      scheduler_(scheduler),
      log_(log),
      directory_(directory),
      logins_(logins),
      hang_ups_(hang_ups),
      names_(names),
      commands_(commands) {}

void LineRouter::receive(Session& session, std::string_view bytes) {
  Link& link = *session.link;
  if (link.last_turns) {
    return;
  }
  if (link.binary) {
    logins_.note_activity(session);
    if (const std::string data = link.decoder.interrupt(bytes); !data.empty()) {
      directory_.receive(session, {to_binary_string(data)});
    }
    return;
  }
  Packet packet(directory_, session, world_.text());
  // A UTF-8 world keeps bytes outside ASCII, so there the commands must be picked out in any case.
  const bool fits = link.passes_on_telnet || world_.text().mode() == StringMode::Utf8
                        ? link.decoder.decode(bytes, packet)
                        : decode_without_telnet(link.decoder, bytes, packet);
  if (packet.finish()) {
    logins_.note_activity(session);
  }
  if (!fits) {
    log_.warning("closing " + titled(world_, session.id) + " on " + link.peer.name +
                 ": it sent a line longer than limits.line_bytes");
    directory_.send(session, "*** Line too long ***");
    link.decoder.interrupt();
    hang_up(session);
  }
}

void LineRouter::hang_up(Session& session) {
  if (!session.link->last_turns) {
    session.link->last_turns = session.input.count() + kSpareLastTurns;
    directory_.stir(session);
  }
}

bool LineRouter::serve(Session& session) {
  Link* link = session.link.get();
  const auto band = directory_.servable(session);
  const bool is_ending = link != nullptr && link->last_turns && !link->awaits_name;
  if (is_ending && !band && hang_ups_.put_off_close(session)) {
    return false;
  }
  if (is_ending && (!band || (*link->last_turns)-- == 0)) {
    logins_.client_left(session);
  } else if (const auto line = band ? directory_.dequeue(session, *band) : std::nullopt) {
    ++lines_served_;
    hang_ups_.note_task(session, dispatch(session, *line));
  } else if (session.is_out_of_input() && directory_.is_reading(session)) {
    scheduler_.wake_and_run(std::exchange(session.reader, {}).ticket, Raised(Error::InvArg));
  }
  return end_turn(session);
}

bool LineRouter::end_turn(Session& session) {
  if (directory_.servable(session)) {
    return true;
  }
  if (session.link) {
    return session.link->last_turns && !session.link->awaits_name;
  }
  if (session.input.empty()) {
    directory_.forget(session);
  } else {
    directory_.set_aside(session);
  }
  return false;
}

Int LineRouter::dispatch(Session& session, const InputLine& line) {
  if (line.kind == InputLine::Kind::OutOfBand) {
    std::optional<Value> words = word_list_for(session.id, line.text.view());
    if (!words) {
      return 0;
    }
    const TaskResult result = scheduler_.run_verb(session.handler, "do_out_of_band_command",
                                                  std::move(*words), session.id, line.text);
    return result.id;
  }
  if (directory_.is_reading(session)) {
    const Int task = session.reader.ticket.task;
    give_to_reader(session, line.text);
    return task;
  }
  const Int before = session.last_input_task;
  if (number(session.id) >= 0) {
    commands_.run(session, line.text);
  } else {
    try_login(session, line);
  }
  return session.last_input_task != before ? session.last_input_task : 0;
}

void LineRouter::give_to_reader(Session& session, const Value& text) {
  std::optional<Outcome> outcome =
      session.reader.http ? give_to_http_reader(session, text.view()) : text;
  if (outcome) {
    scheduler_.wake_and_run(std::exchange(session.reader, {}).ticket, std::move(*outcome));
  }
}

std::optional<Outcome> LineRouter::give_to_http_reader(Session& session, std::string_view text) {
  if (session.http_refusal) {
    return *session.http_refusal;
  }
  HttpReader& http = *session.reader.http;
  std::optional<Outcome> outcome = http.take(text);
  if (!outcome) {
    return outcome;
  }
  if (std::optional<Outcome> refusal = http.refusal_of_rest()) {
    session.http_refusal = std::make_unique<Outcome>(std::move(*refusal));
  }
  if (!http.remainder().empty()) {
    directory_.put_back(session, {http.remainder()});
  }
  return outcome;
}

void LineRouter::try_login(Session& session, const InputLine& line) {
  const ObjId newest_before = world_.max_object();
  const std::string_view text = line.text.view();
  if (is_trusted_proxy(session)) {
    // A blank line makes the login verb print its greeting, which should wait until the proxy has
    // said who its client is. So a proxy's blank line is ignored unless do_blank_command returns
    // true.
    if (text.empty() ? !call_login_hook(session, "do_blank_command", line.text).is_true()
                     : take_proxy_line(session, text)) {
      return;
    }
  }
  const Value result = call_login_hook(session, "do_login_command", line.text);
  if (session.link && number(session.id) < 0 && result.is(Type::Obj) &&
      world_.is_player(result.as_obj())) {
    logins_.log_in(session, result.as_obj(), result.as_obj() > newest_before);
  }
}

bool LineRouter::is_trusted_proxy(const Session& session) const {
  const Value* proxies = options_.find("trusted_proxies", session.handler);
  return session.link && !session.link->is_proxied && proxies != nullptr &&
         proxies->is(Type::List) &&
         std::ranges::any_of(proxies->as_list(), [&](const Value& proxy) {
           return proxy.is(Type::Str) && proxy.view() == session.link->peer.address;
         });
}

bool LineRouter::take_proxy_line(Session& session, std::string_view text) {
  const net::ProxyHeader header = net::parse_proxy_header(std::string(text) + "\r\n");
  if (header.status != net::ProxyHeader::Status::Complete) {
    return false;
  }
  Link& link = *session.link;
  if (header.client && header.server) {
    log_.info("PROXY: connection_name changed from `" + link.peer.name + "` to `" +
              header.client->address + "`");
    link.peer = {header.client->address, header.client->address, header.client->port};
    link.local.port = header.server->port;
    names_.look_up(session);
  }
  link.is_proxied = true;
  // A blank line makes the login verb greet the real client.
  directory_.put_back(session, {""});
  return true;
}

Value LineRouter::call_login_hook(Session& session, std::string_view verb, const Value& text) {
  std::optional<Value> words = word_list_for(session.id, text.view());
  if (!words) {
    directory_.tell(session.id, kNoMemoryForLine);
    return {};
  }
  session.last_input_task = scheduler_.new_task_id();
  TaskResult result = scheduler_.run_verb(session.handler, verb, std::move(*words), session.id,
                                          text, {.id = session.last_input_task});
  return result.returned() ? std::move(result.value) : Value();
}

}  // namespace mood
