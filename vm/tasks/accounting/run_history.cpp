#include "vm/tasks/accounting/run_history.h"

#include <algorithm>
#include <string>
#include <tuple>

#include "db/value/list.h"
#include "db/value/map.h"
#include "vm/tasks/state/timeline.h"

namespace mood {
namespace {

constexpr Int kMostRuns = 100'000;
constexpr std::size_t kMostVerbs = 2048;

ObjId numbered(const Value& value, ObjId otherwise = kNothing) {
  return value.is(Type::Obj) ? value.as_obj() : otherwise;
}

Value or_not_available(const Value& name) {
  return name.is_true() ? name : Value("N/A");
}

}  // namespace

void RunHistory::begin(const Fiber& fiber, bool foreground) {
  const Activation& top = fiber.top();
  present_.verb = top.verb;
  present_.verb_names = top.routine->verb_names;
  present_.self = numbered(top.self, top.receiver);
  present_.definer = numbered(top.definer);
  present_.receiver = top.receiver;
  present_.player = top.player;
  present_.programmer = top.programmer;
  present_.foreground = foreground;
  present_cost_ = &cost_of(fiber.root());
}

RunHistory::Cost& RunHistory::cost_of(const Activation& root) {
  const Value& names = root.routine->verb_names;
  const CostKey key{numbered(root.definer), names.is(Type::Str) ? &names.block() : nullptr};
  if (present_cost_ != nullptr && key == present_key_) {
    return *present_cost_;
  }
  if (costs_.size() >= kMostVerbs) {
    forget_cheap_verbs();
  }
  present_key_ = key;
  return costs_.try_emplace(key, Cost{names}).first->second;
}

void RunHistory::forget_cheap_verbs() {
  std::vector<std::pair<Microseconds, CostKey>> ranked;
  ranked.reserve(costs_.size());
  for (const auto& [key, cost] : costs_) {
    ranked.emplace_back(cost.time, key);
  }
  const auto middle = ranked.begin() + static_cast<std::ptrdiff_t>(ranked.size() / 2);
  std::nth_element(ranked.begin(), middle, ranked.end());
  std::for_each(ranked.begin(), middle, [this](const auto& cheap) { costs_.erase(cheap.second); });
}

const RunRecord& RunHistory::finish(Int ticks, Microseconds time, bool suspended) {
  ++present_cost_->runs;
  present_cost_->ticks += ticks;
  present_cost_->time += time;
  present_.time = time;
  present_.suspended = suspended;
  if (ring_.size() < limit_) {
    newest_ = ring_.size();
    return ring_.emplace_back(std::move(present_));
  }
  newest_ = newest_ + 1 == limit_ ? 0 : newest_ + 1;
  return ring_[newest_] = std::move(present_);
}

std::vector<RunRecord> RunHistory::in_order() const {
  std::vector<RunRecord> runs;
  runs.reserve(ring_.size());
  for (std::size_t age = 1; age <= ring_.size(); ++age) {
    runs.push_back(ring_[(newest_ + age) % ring_.size()]);
  }
  return runs;
}

void RunHistory::set_limit(Int runs) {
  const auto limit = static_cast<std::size_t>(std::clamp<Int>(runs, 1, kMostRuns));
  if (limit == limit_) {
    return;
  }
  limit_ = limit;
  ring_ = in_order();
  if (ring_.size() > limit) {
    ring_.erase(ring_.begin(), ring_.end() - static_cast<std::ptrdiff_t>(limit));
  }
  newest_ = ring_.empty() ? 0 : ring_.size() - 1;
}

Value RunHistory::latest_runs() const {
  Value list = list_with_capacity(ring_.size());
  for (const RunRecord& run : in_order()) {
    list_append(list, map_of({{"this", run.self},
                              {"player", run.player},
                              {"programmer", run.programmer},
                              {"receiver", run.receiver},
                              {"object", run.definer},
                              {"verb", or_not_available(run.verb)},
                              {"fullverb", or_not_available(run.verb_names)},
                              {"foreground", run.foreground},
                              {"suspended", run.suspended},
                              {"time", to_seconds(run.time)}}));
  }
  return list;
}

std::vector<VerbCost> RunHistory::costliest_verbs(std::size_t count) const {
  std::map<std::pair<ObjId, std::string>, VerbCost> by_name;
  for (const auto& [key, cost] : costs_) {
    const std::string name(key.second != nullptr ? cost.verb_names.view() : "");
    VerbCost& sum = by_name.try_emplace({key.first, name}, VerbCost{key.first, name}).first->second;
    sum.runs += cost.runs;
    sum.ticks += cost.ticks;
    sum.time += cost.time;
  }
  std::vector<VerbCost> verbs;
  verbs.reserve(by_name.size());
  for (auto& [name, cost] : by_name) {
    verbs.push_back(std::move(cost));
  }
  std::ranges::sort(verbs, [](const VerbCost& left, const VerbCost& right) {
    return std::tie(left.time, left.ticks, right.object, right.verb) >
           std::tie(right.time, right.ticks, left.object, left.verb);
  });
  verbs.resize(std::min(count, verbs.size()));
  return verbs;
}

}  // namespace mood
