// The event loop, in which one thread waits for sockets, timers, signals and other threads.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

namespace mood::net {

using Duration = std::chrono::microseconds;

// The loop must outlive every Timer and Watch made from it. Only post() and stop() may be called
// from other threads.
class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  // Handles events until stop().
  void run();
  void stop();
  // Handles the events that are ready, without waiting. It handles a limited number, so it returns
  // however busy the sockets are.
  void poll();
  // Sleeps until there is an event or `longest` has passed, and then does as poll() does.
  void wait(std::optional<Duration> longest = std::nullopt);

  // Has the loop call `work` on its own thread, waking it if it is asleep.
  void post(std::function<void()> work);
  // Makes the signal call `handler`. The call comes from the loop, so `handler` need not be
  // async-signal-safe.
  void on_signal(int signal, std::function<void()> handler);

 private:
  friend class Timer;
  friend class Watch;

  struct State;
  std::unique_ptr<State> state_;
};

// Calls a handler once, after a delay. If the timer is first cancelled, restarted or destroyed,
// that handler is never called.
class Timer {
 public:
  explicit Timer(EventLoop& loop);
  ~Timer();

  void start(Duration delay, std::function<void()> handler);
  void cancel();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

// Tells a handler when a descriptor can be read or written. Destroy the watch before closing the
// descriptor.
class Watch {
 public:
  class Handler {
   public:
    virtual ~Handler() = default;
    // Either may destroy the watch.
    virtual void readable() = 0;
    virtual void writable() {}
  };

  Watch(EventLoop& loop, int descriptor, Handler& handler);
  ~Watch();

  // Each of these asks for a single call to the handler. Asking again before that call has come
  // changes nothing.
  void await_readable();
  void await_writable();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace mood::net
