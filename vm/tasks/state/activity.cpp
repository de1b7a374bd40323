#include "vm/tasks/state/activity.h"

#include <algorithm>
#include <utility>

namespace mood {

void ShortText::assign(std::string_view text) {
  size = static_cast<std::uint32_t>(text.copy(bytes.data(), bytes.size()));
}

std::string_view ShortText::view() const {
  return {bytes.data(), std::min<std::size_t>(size, bytes.size())};
}

Suspect Activity::origin_below(TaskId parent) const {
  if (parent == 0) {
    return {};
  }
  const Forker& forker = forkers[place_of(parent)];
  const bool is_passed_over = forker.id == parent && forker.was_stored == 0;
  return is_passed_over ? forker.origin : Suspect{Suspect::Kind::Task, parent};
}

std::vector<Suspect> Activity::lineage() const {
  std::vector<Suspect> line{{Suspect::Kind::Task, run.task}};
  // The bound ends a circle in a damaged table.
  while (line.back().kind == Suspect::Kind::Task && line.size() <= kForkers) {
    const TaskId id = line.back().number;
    if (const Forker& forker = forkers[place_of(id)]; forker.id == id) {
      line.push_back(forker.origin);
    } else {
      line.push_back(id == run.task ? origin_below(run.parent) : Suspect());
    }
  }
  if (!line.back().is_hook()) {
    line.pop_back();
  }
  return line;
}

void ActivityRecorder::keep_in(Activity& place) {
  place = *activity_;
  activity_ = &place;
  unread_.reset();
}

void ActivityRecorder::note_verb(const Value& names) {
  verb_ = names.is(Type::Str) ? names : Value("");
  activity_->run.verb.assign(verb_.view());
}

void ActivityRecorder::add_forker(TaskId id, Suspect origin) {
  if (Activity::Forker& forker = activity_->forkers[Activity::place_of(id)]; forker.id != id) {
    forker = {.id = id, .was_stored = 1, .origin = origin};
  }
}

void ActivityRecorder::on_behalf_of(Suspect cause, const std::function<void()>& start) {
  const Suspect outer = std::exchange(cause_, cause);
  start();
  cause_ = outer;
}

void ActivityRecorder::on_behalf_of_last_run(const std::function<void()>& start) {
  const Activity::Run& run = activity_->run;
  add_forker(run.task, activity_->origin_below(run.parent));
  on_behalf_of({Suspect::Kind::Task, run.task}, start);
}

}  // namespace mood
