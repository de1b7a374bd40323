// The only file that includes Asio.
#include "net/event_loop.h"

#include <asio/executor_work_guard.hpp>
#include <asio/io_context.hpp>
#include <asio/posix/basic_stream_descriptor.hpp>
#include <asio/post.hpp>
#include <asio/signal_set.hpp>
#include <asio/steady_timer.hpp>
#include <csignal>
#include <cstdint>
#include <list>
#include <utility>

namespace mood::net {
namespace {

using Executor = asio::io_context::executor_type;

// Asio's own poll() runs for as long as handlers keep becoming ready, and a client that floods the
// server could keep that up for ever. So EventLoop::poll() stops after this many.
constexpr int kEventsPerPoll = 256;

struct SignalHandler {
  SignalHandler(asio::io_context& context, int signal, std::function<void()> action)
      : signals(context, signal), handler(std::move(action)) {}

  void await() {
    signals.async_wait([this](const asio::error_code& error, int /*signal*/) {
      if (!error) {
        await();
        handler();
      }
    });
  }

  asio::signal_set signals;
  std::function<void()> handler;
};

}  // namespace

struct EventLoop::State {
  asio::io_context context{1};
  asio::executor_work_guard<Executor> keeps_running{context.get_executor()};
  std::list<SignalHandler> signal_handlers;
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {}

EventLoop::~EventLoop() = default;

void EventLoop::run() {
  state_->context.run();
  state_->context.restart();
}

void EventLoop::stop() {
  state_->context.stop();
}

void EventLoop::poll() {
  int handled = 0;
  while (handled < kEventsPerPoll && state_->context.poll_one() != 0) {
    ++handled;
  }
}

void EventLoop::wait(std::optional<Duration> longest) {
  if (longest && *longest <= Duration::zero()) {
    poll();
    return;
  }
  if ((longest ? state_->context.run_one_for(*longest) : state_->context.run_one()) != 0) {
    poll();
  }
}

void EventLoop::post(std::function<void()> work) {
  asio::post(state_->context, std::move(work));
}

void EventLoop::on_signal(int signal, std::function<void()> handler) {
  state_->signal_handlers.emplace_back(state_->context, signal, std::move(handler)).await();
  // Without SA_RESTART, Asio's signal handler would make a blocked system call fail, such as a
  // write to the log's pipe.
  struct sigaction action{};
  sigaction(signal, nullptr, &action);
  action.sa_flags |= SA_RESTART;
  sigaction(signal, &action, nullptr);
  // The caller may have kept the signal blocked until it had a handler.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, signal);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
}

// Asio cannot cancel a wait that has expired but whose handler has not run yet. So each wait
// remembers its `generation`, and does nothing if the timer has moved on to another.
struct Timer::State {
  explicit State(asio::io_context& context) : timer(context) {}

  asio::steady_timer timer;
  std::uint64_t generation = 0;
};

Timer::Timer(EventLoop& loop) : state_(std::make_shared<State>(loop.state_->context)) {}

// NOLINTNEXTLINE(bugprone-exception-escape): cancelling a timer never fails.
Timer::~Timer() {
  cancel();
}

void Timer::start(Duration delay, std::function<void()> handler) {
  state_->timer.expires_after(delay);
  state_->timer.async_wait([state = state_, generation = ++state_->generation,
                            handler = std::move(handler)](const asio::error_code& /*error*/) {
    if (generation == state->generation) {
      handler();
    }
  });
}

void Timer::cancel() {
  ++state_->generation;
  state_->timer.cancel();
}

// Pending waits share this, since they can outlive the Watch. `handler` is then null.
struct Watch::State {
  using Descriptor = asio::posix::basic_stream_descriptor<Executor>;

  State(asio::io_context& context, int number, Handler& watcher)
      : descriptor(context.get_executor(), number), handler(&watcher) {}

  static void await(const std::shared_ptr<State>& state, Descriptor::wait_type direction,
                    bool& awaiting, void (Handler::*call)()) {
    if (std::exchange(awaiting, true)) {
      return;
    }
    state->descriptor.async_wait(direction,
                                 [state, &awaiting, call](const asio::error_code& /*error*/) {
                                   awaiting = false;
                                   if (state->handler != nullptr) {
                                     (state->handler->*call)();
                                   }
                                 });
  }

  Descriptor descriptor;
  Handler* handler;
  bool awaits_readable = false;
  bool awaits_writable = false;
};

Watch::Watch(EventLoop& loop, int descriptor, Handler& handler)
    : state_(std::make_shared<State>(loop.state_->context, descriptor, handler)) {}

Watch::~Watch() {
  state_->handler = nullptr;
  state_->descriptor.release();
}

void Watch::await_readable() {
  State::await(state_, State::Descriptor::wait_read, state_->awaits_readable, &Handler::readable);
}

void Watch::await_writable() {
  State::await(state_, State::Descriptor::wait_write, state_->awaits_writable, &Handler::writable);
}

}  // namespace mood::net
