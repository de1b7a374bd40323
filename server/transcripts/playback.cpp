#include "server/transcripts/playback.h"

#include <utility>

#include "server/process/failure.h"

namespace mood::transcripts {

Playback::Playback(std::filesystem::path file, std::uint64_t seed, Microseconds start, Log& log)
    : file_(std::move(file)), log_(log), clock_(start), random_(seed) {
  server_ = std::make_unique<VirtualServer>(file_, clock_, random_, log_);
  advance(0);
}

std::vector<DiffLine> Playback::take(const Step& step) {
  act(step);
  advance(step.kind == Step::Kind::Advance ? step.span : 0);

  std::vector<DiffLine> diff;
  const auto add = [&](const std::string& name, const std::vector<Heard>& heard) {
    const std::vector<DiffLine> lines = compare(name, step.expected, heard, bindings_);
    diff.insert(name == step.connection ? diff.begin() : diff.end(), lines.begin(), lines.end());
  };
  add(std::string(kEvalName), std::exchange(answers_, {}));
  for (auto& [name, terminal] : terminals_) {
    add(name, terminal.take());
  }
  return diff;
}

void Playback::act(const Step& step) {
  if (server_->has_stopped() && step.kind != Step::Kind::Restart) {
    throw Failure("the world has shut down, so only `restart' can follow");
  }
  switch (step.kind) {
    case Step::Kind::Connect:
      if (terminals_[step.connection].is_open()) {
        throw Failure(step.connection + " is connected already");
      }
      server_->accept(terminals_[step.connection].open(step.address));
      break;
    case Step::Kind::Disconnect:
      open_terminal(step.connection).hang_up();
      break;
    case Step::Kind::Type:
      open_terminal(step.connection).type(step.typed.fill(bindings_));
      break;
    case Step::Kind::Eval:
      server_->evaluate(step.typed.fill(bindings_),
                        [this](std::string line) { answers_.push_back({std::move(line)}); });
      break;
    case Step::Kind::Restart:
      restart(step.span);
      break;
    case Step::Kind::Advance:
      break;
  }
}

// The server stops as it would in a crash: no player is told, and no hook runs until it restarts.
void Playback::restart(Microseconds downtime) {
  server_->save();
  server_.reset();
  clock_.advance(downtime);
  server_ = std::make_unique<VirtualServer>(file_, clock_, random_, log_);
}

void Playback::advance(Microseconds span) {
  server_->advance(span, [this] {
    for (auto& [name, terminal] : terminals_) {
      terminal.deliver();
    }
  });
}

Terminal& Playback::open_terminal(const std::string& name) {
  const auto found = terminals_.find(name);
  if (found == terminals_.end() || !found->second.is_open()) {
    throw Failure(name + " is not connected");
  }
  return found->second;
}

}  // namespace mood::transcripts
