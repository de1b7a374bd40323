#include "server/control/service.h"

#include <list>
#include <optional>
#include <string>
#include <utility>

#include "config/settings.h"
#include "db/diagnostics/log.h"
#include "db/store/side_files.h"
#include "net/address.h"
#include "server/control/entrance.h"
#include "server/control/methods.h"
#include "server/control/metrics_endpoint.h"
#include "server/control/monitor.h"
#include "server/control/restore_method.h"
#include "server/control/socket_path.h"
#include "server/process/failure.h"
#include "server/session/sessions_internals.h"
#include "vm/vm.h"

namespace mood::control {
namespace {

std::optional<Token> token_of(const Settings::Control& settings) {
  return settings.enabled && settings.port != 0 ? std::optional(Token(settings.token_file))
                                                : std::nullopt;
}

}  // namespace

struct Service::Parts {
  explicit Parts(Needs needs) : use(needs) {}

  void open(const net::ListenRequest& request) {
    entrances.emplace_back(use.network, request,
                           Peer::Needs{use.loop, scheduler, use.gate, use.workers, methods});
  }

  net::ListenRequest socket_request() const {
    return {.unix_path = socket_path.usable(), .limited = false};
  }

  void open_socket() {
    const std::string path = use.settings.control_socket();
    try {
      open(socket_request());
      socket_entrance = &entrances.back();
      use.log.info("CONTROL: listening on " + path);
    } catch (const net::NetworkError& error) {
      const std::string complaint = "cannot open the control socket " + path + ": " + error.cause;
      if (!use.settings.control.socket.empty()) {
        throw Failure(complaint);
      }
      use.log.warning("CONTROL: " + complaint + "; set `control.socket` to another path");
    }
  }

  // Unlike the Unix socket's, this port's connections count against the network's limits, since
  // anybody can begin a TLS handshake.
  void open_port() {
    const auto port = static_cast<std::uint16_t>(use.settings.control.port);
    open({.address = use.settings.control.bind, .port = port, .tls = true});
    use.log.info("CONTROL: listening with TLS on " +
                 net::describe({use.settings.control.bind, port}));
  }

  void open_metrics() {
    const net::ListenRequest request{.address = use.settings.metrics.bind,
                                     .port = static_cast<std::uint16_t>(use.settings.metrics.port),
                                     .limited = false};
    metrics.emplace(use.loop, use.network, request, monitor, use.clock);
    use.log.info("METRICS: at http://" + net::describe({request.address, request.port}) +
                 "/metrics");
  }

  Needs use;
  Scheduler& scheduler = use.vm.scheduler();
  Monitor monitor{{use.settings.world, use.clock, scheduler, use.sessions, use.store, use.backups,
                   use.workers}};
  ForgetMethod forget{use.world, use.store};
  RestoreMethod restore{{use.world, use.vm, use.store, internals_of(use.sessions).logins, use.log},
                        use.loop};
  Methods methods{{use.world, use.vm, use.workers, monitor, use.clock, use.log, restore, forget},
                  token_of(use.settings.control)};
  SocketPath socket_path{use.settings.control_socket()};
  std::list<Entrance> entrances;
  Entrance* socket_entrance = nullptr;
  bool socket_fails = false;  // So that a lasting failure is logged only once.
  std::optional<MetricsEndpoint> metrics;
};

Service::Service(Needs needs) : parts_(std::make_unique<Parts>(needs)) {
  const Settings& settings = needs.settings;
  if (settings.control.enabled) {
    parts_->open_socket();
    if (settings.control.port != 0) {
      parts_->open_port();
    }
  }
  if (settings.metrics.port != 0) {
    parts_->open_metrics();
  }
}

Service::~Service() {
  parts_->use.workers.clear();
}

void Service::flush() {
  parts_->use.workers.dispatch();
  parts_->forget.flush();
  for (Entrance& entrance : parts_->entrances) {
    entrance.flush();
  }
}

void Service::keep_socket() {
  const std::string path = parts_->use.settings.control_socket();
  if (parts_->socket_entrance == nullptr || is_name_taken(path)) {
    return;
  }
  const std::string loss = "FILES: " + path + " is gone; ";
  try {
    parts_->socket_entrance->listen_again(parts_->use.network, parts_->socket_request());
    parts_->use.log.warning(loss + "made it again");
    parts_->socket_fails = false;
  } catch (const net::NetworkError& error) {
    if (!std::exchange(parts_->socket_fails, true)) {
      parts_->use.log.warning(loss + "cannot make it again: " + error.cause);
    }
  }
}

void Service::reload_token() {
  parts_->methods.set_token(token_of(parts_->use.settings.control));
}

void Service::announce_shutdown() {
  for (Entrance& entrance : parts_->entrances) {
    entrance.refuse_open_requests(
        {ErrorCode::ShuttingDown, "the world shut down while the task was waiting"});
  }
}

}  // namespace mood::control
