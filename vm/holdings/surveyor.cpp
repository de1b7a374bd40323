#include "vm/holdings/surveyor.h"

#include "vm/holdings/survey.h"
#include "vm/tasks/scheduler_internals.h"

namespace mood::holdings {
namespace {

// A few milliseconds, and up to about one.
constexpr std::size_t kFirstStepEffort = 150'000;
constexpr std::size_t kStepEffort = 8000;
// Polling starts a survey only when the last is this many times as old as it was long.
constexpr Microseconds kAgePerCost = 50;

}  // namespace

Surveyor::Surveyor(Scheduler& scheduler, const Clock& clock)
    : scheduler_(scheduler), clock_(clock) {}

Surveyor::~Surveyor() {
  scheduler_.withdraw(*this);
}

std::shared_ptr<const FinishedSurvey> Surveyor::poll() {
  if (!latest_ || latest_->was_immediate ||
      clock_.monotonic() - latest_->finished_at > latest_->cost * kAgePerCost) {
    try_at_once();
  }
  return latest_;
}

const Holdings* Surveyor::try_at_once() {
  is_fresh_ = !is_surveying();
  if (!is_fresh_) {
    return nullptr;
  }
  begin();
  // It queues first, so that a survey whose step runs out of memory is not left stranded.
  scheduler_.input_ready(*this);
  if (survey_->needs_more_than(kFirstStepEffort) || !step(kFirstStepEffort)) {
    return nullptr;
  }
  scheduler_.withdraw(*this);
  latest_->was_immediate = true;
  return &latest_->holdings;
}

void Surveyor::await(Listener listener) {
  MOOD_ASSERT(is_surveying());
  (is_fresh_ ? listeners_ : listeners_for_next_).push_back(std::move(listener));
}

void Surveyor::begin() {
  survey_ = std::make_unique<Survey>(internals_of(scheduler_), find_output_);
  cost_ = 0;
}

bool Surveyor::step(std::size_t effort) {
  const Microseconds began = clock_.monotonic();
  const bool is_finished = survey_->advance(effort);
  const Microseconds now = clock_.monotonic();
  cost_ += now - began;
  if (is_finished) {
    latest_ = std::make_shared<FinishedSurvey>(FinishedSurvey{survey_->result(), now, cost_});
    survey_.reset();
  }
  return is_finished;
}

bool Surveyor::serve() {
  if (!step(kStepEffort)) {
    return true;
  }
  for (const Listener& listener : std::exchange(listeners_, {})) {
    listener(latest_->holdings);
  }
  listeners_.swap(listeners_for_next_);
  if (!listeners_.empty()) {
    begin();
  }
  return is_surveying();
}

}  // namespace mood::holdings
