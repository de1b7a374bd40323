#include "server/session/directory.h"

#include <algorithm>
#include <utility>

#include "db/value/binary.h"
#include "vm/runtime/memory_guard.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

using Band = PendingInput::Band;

// The most sessions that set_aside() keeps. Without a limit, clients that type and hang up while
// their input is held could fill the memory.
constexpr std::size_t kMostSetAside = 1000;

std::string default_flush_command(const ServerOptions& options) {
  const Value* command = options.find("default_flush_command");
  if (command == nullptr) {
    return ".flush";
  }
  return std::string(command->is(Type::Str) ? command->view() : "");
}

bool has_binary_tail(const Session& session) {
  return session.link && session.link->has_binary_tail();
}

bool has_input(const Session& session) {
  return !session.input.empty() || has_binary_tail(session);
}

void queue_binary_tail(Session& session) {
  if (has_binary_tail(session)) {
    session.input.push_back({to_binary_string(session.link->decoder.interrupt())});
  }
}

}  // namespace

Directory::Directory(Session::Host& host, Scheduler& scheduler, ServerOptions& options,
                     HeldOutput& held_output, const SessionSettings& settings, Text text)
    : host_(host),
      scheduler_(scheduler),
      options_(options),
      held_output_(held_output),
      settings_(settings),
      text_(text) {}

Directory::~Directory() {
  for (const auto& [id, session] : sessions_) {
    scheduler_.withdraw(*session);
  }
}

Session* Directory::find(ObjId id) const {
  const auto found = sessions_.find(id);
  return found != sessions_.end() ? found->second.get() : nullptr;
}

Session* Directory::find_linked(ObjId id) const {
  Session* session = find(id);
  return session != nullptr && session->link ? session : nullptr;
}

Session* Directory::find_connected(ObjId id) const {
  Session* session = find(id);
  return session != nullptr && session->is_connected() ? session : nullptr;
}

Session& Directory::find_or_make(ObjId id) {
  std::shared_ptr<Session>& session = sessions_[id];
  if (!session) {
    session = std::make_shared<Session>(host_, id);
    session->flush_command = default_flush_command(options_);
  }
  return *session;
}

std::set<std::uint64_t> Directory::take_changed_links() {
  links_taken_ = links_made_;
  return std::exchange(changed_links_, {});
}

void Directory::link(Session& session, std::unique_ptr<Link> link) {
  link->serial = ++links_made_;
  link->outlet->set_receiver(&session);
  linked_.emplace(link->serial, &session);
  changed_links_.insert(link->serial);
  session.link = std::move(link);
}

void Directory::unlink(Session& session) {
  queue_binary_tail(session);
  const std::unique_ptr<Link> link = std::move(session.link);
  linked_.erase(link->serial);
  if (link->serial > links_taken_) {
    changed_links_.erase(link->serial);
  } else {
    changed_links_.insert(link->serial);
  }
  link->outlet->set_receiver(nullptr);
  link->outlet->connection().set_reading(false);
  held_output_.touch(link->outlet);
  stir(session);
}

void Directory::renumber(Session& session, ObjId id) {
  if (Session* previous = find(id)) {
    forget(*previous);
  }
  auto entry = sessions_.extract(session.id);
  entry.key() = id;
  session.id = id;
  sessions_.insert(std::move(entry));
  if (session.link) {
    changed_links_.insert(session.link->serial);
  }
}

void Directory::forget(Session& session) {
  if (find(session.id) != &session) {
    return;
  }
  scheduler_.withdraw(session);
  scheduler_.wake(session.reader.ticket, Raised(Error::InvArg));
  session.input = {};
  sessions_.erase(std::exchange(session.id, kNothing));
}

void Directory::set_aside(Session& session) {
  if (std::exchange(session.is_set_aside, true)) {
    return;
  }
  set_aside_.push_back(session.weak_from_this());
  if (set_aside_.size() > kMostSetAside) {
    if (const auto oldest = set_aside_.front().lock(); oldest && !oldest->link) {
      forget(*oldest);
    }
    set_aside_.pop_front();
  }
}

bool Directory::send(Session& session, std::string_view text, std::string_view ending,
                     bool may_discard) {
  const std::shared_ptr<Outlet>& outlet = session.link->outlet;
  // A long line is copied, so there must be room for it. In a task, a refusal aborts the task.
  if (text.size() >= kLargeBlockBytes) {
    const std::size_t bytes = outlet->bytes_to_add(text.size() + ending.size());
    if (scheduler_.running_task_id() != 0) {
      note_block(bytes);
    } else if (!run_errand(session.id, [&](const Errand& /*errand*/) { note_block(bytes); })) {
      text = "*** Not enough memory for a line of output ***";
    }
  }
  if (!outlet->add(text, ending, options_.limits().max_queued_output, may_discard)) {
    return false;
  }
  held_output_.touch(outlet);
  // Output sent between tasks belongs to no transaction, so the next task's rollback must not drop
  // it.
  if (scheduler_.running_task_id() == 0) {
    held_output_.keep();
  }
  return true;
}

void Directory::tell(ObjId player, std::string_view line) {
  if (Session* session = find_connected(player)) {
    send(*session, line);
  } else if (settings_.on_unheard) {
    settings_.on_unheard(player, line);
  }
}

void Directory::receive(Session& session, InputLine line) {
  if (!session.flush_command.empty() && text_.equal(line.text.view(), session.flush_command)) {
    flush_input(session, true);
  } else {
    enqueue(session, std::move(line));
  }
}

void Directory::enqueue(Session& session, InputLine line, bool at_front) {
  if (at_front) {
    session.input.push_front(std::move(line));
  } else {
    session.input.push_back(std::move(line));
  }
  if (session.link && session.input.weight() > settings_.queued_input_bytes) {
    suspend_input(session);
  }
  stir(session);
}

void Directory::put_back(Session& session, InputLine line) {
  if (session.link && session.link->last_turns) {
    ++*session.link->last_turns;
  }
  enqueue(session, std::move(line), true);
}

std::optional<InputLine> Directory::dequeue(Session& session, Band band) {
  if (!session.input.has(band)) {
    queue_binary_tail(session);
  }
  std::optional<InputLine> line =
      session.input.take(session.disables_out_of_band ? Band::Either : band);
  if (!line) {
    return line;
  }
  Link* link = session.link.get();
  if (link != nullptr && link->input_suspended &&
      session.input.weight() <= settings_.queued_input_bytes / 2) {
    link->input_suspended = false;
    link->outlet->connection().set_reading(true);
  }
  if (!session.disables_out_of_band) {
    line->text = unquoted(*line);
  } else if (line->kind == InputLine::Kind::OutOfBand) {
    line->kind = InputLine::Kind::InBand;
  }
  return line;
}

void Directory::flush_input(Session& session, bool shows_messages) {
  const auto show = [&](std::string_view message) {
    if (shows_messages) {
      tell(session.id, message);
    }
  };
  if (!has_input(session)) {
    show(">> No pending input to flush...");
  } else {
    show(">> Flushing the following pending input:");
    while (const auto line = dequeue(session, Band::Either)) {
      if (shows_messages) {
        show(">>     " + abridged(line->text.view(), settings_.line_bytes));
      }
    }
    show(">> (Done flushing)");
  }
  stir(session);
}

void Directory::suspend_input(Session& session) {
  session.link->input_suspended = true;
  session.link->outlet->connection().set_reading(false);
}

bool Directory::is_reading(const Session& session) const {
  return session.reader.ticket.task != 0 && scheduler_.is_waiting(session.reader.ticket);
}

std::optional<Band> Directory::servable(const Session& session) const {
  if (!has_input(session) || (session.link && session.link->awaits_name)) {
    return std::nullopt;
  }
  if (!session.holds_input || is_reading(session)) {
    return Band::Either;
  }
  if (!session.disables_out_of_band && session.input.has(Band::Out)) {
    return Band::Out;
  }
  return std::nullopt;
}

void Directory::stir(Session& session) {
  if (!session.link || session.link->last_turns || servable(session)) {
    scheduler_.input_ready(session);
  }
}

std::vector<ObjId> Directory::input_owners() const {
  std::vector<ObjId> owners;
  for (const auto& [id, session] : sessions_) {
    if (!session->is_out_of_input()) {
      owners.push_back(id);
    }
  }
  std::ranges::sort(owners);
  return owners;
}

std::optional<InputStatus> Directory::input_status(ObjId player) const {
  const Session* session = find(player);
  if (session == nullptr) {
    return std::nullopt;
  }
  const bool reading = is_reading(*session);
  return InputStatus{
      .handler = session->handler,
      .connected = session->link != nullptr,
      .total_input_length = static_cast<Int>(session->input.bytes()),
      .last_input_task_id = session->last_input_task,
      .input_suspended = session->link && session->link->input_suspended,
      .hold_input = session->holds_input,
      .disable_oob = session->disables_out_of_band,
      .parsing = reading && session->reader.http,
      .reading_task_id = reading ? session->reader.ticket.task : 0,
  };
}

}  // namespace mood
