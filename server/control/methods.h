// What each message from a control connection does.
#pragma once

#include <optional>
#include <string_view>

#include "server/control/forget_method.h"
#include "server/control/peer.h"
#include "server/control/task_methods.h"
#include "server/control/token.h"
#include "vm/platform/clock.h"

namespace mood {
class Log;
class Vm;
class World;
}  // namespace mood

namespace mood::control {

class Monitor;
class RestoreMethod;

class Methods final : public LineHandler {
 public:
  struct Needs {
    World& world;
    Vm& vm;
    Workers& workers;
    const Monitor& monitor;
    const Clock& clock;
    Log& log;
    RestoreMethod& restore;
    ForgetMethod& forget;
  };

  // Without a token, no stranger can authenticate.
  Methods(Needs needs, std::optional<Token> token);

  void set_token(std::optional<Token> token) { token_ = token; }
  void handle(Peer& peer, std::string_view line) override;

 private:
  void serve_request(Peer& peer, const Message& request);
  // Handles a worker's answer to a request that the server sent it.
  void take_answer(const Peer& peer, const Message& answer);

  Value authenticate(Peer& peer, const Value& body);
  Value enrol(Peer& peer, const Value& body);

  Needs use_;
  TaskMethods task_methods_;
  std::optional<Token> token_;
  Microseconds next_warning_ = 0;  // No wrong token is logged before this time.
};

}  // namespace mood::control
