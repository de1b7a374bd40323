#include "net/socket_network.h"

#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <list>
#include <thread>

#include "net/address.h"
#include "net/event_loop.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace mood::net {
namespace {

using namespace std::chrono_literals;

// Only a failing test waits this long.
constexpr auto kPatience = 30s;

struct End : Receiver {
  explicit End(std::unique_ptr<Connection> made) : connection(std::move(made)) {
    connection->start(*this);
  }
  void received(std::string_view bytes) override { input += bytes; }
  void closed() override { is_closed = true; }

  std::unique_ptr<Connection> connection;
  std::string input;
  bool is_closed = false;
};

// A listener on loopback, with both ends of its connections.
struct Bench : Acceptor {
  explicit Bench(NetworkSettings settings = {}, const ListenRequest& request = {"127.0.0.1"})
      : network(SocketNetwork::make(loop, std::move(settings),
                                    [this](std::string_view text) { warnings += text; })),
        listener(network->listen(request, *this)),
        path(request.unix_path) {}

  void accepted(std::unique_ptr<Connection> connection) override {
    servers.emplace_back(std::move(connection));
  }
  void refused(Connection& connection) override { connection.send("full"); }

  End& dial() {
    const DialRequest request{.host = "127.0.0.1",
                              .port = listener->local().port,
                              .unix_path = path,
                              .timeout = kPatience};
    return clients.emplace_back(network->dial(request)->attach());
  }

  End& accept() {
    const std::size_t before = servers.size();
    until([&] { return servers.size() > before; });
    return servers.back();
  }

  void until(const std::function<bool()>& condition) {
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    while (!condition() && std::chrono::steady_clock::now() < deadline) {
      loop.wait(10ms);
    }
    REQUIRE(condition());
  }

  EventLoop loop;
  std::string warnings;
  std::unique_ptr<SocketNetwork> network;
  std::unique_ptr<Listener> listener;
  std::string path;
  std::list<End> servers;
  std::list<End> clients;
};

TEST_CASE("the loop runs posts from other threads, signals, and timers that were not cancelled") {
  EventLoop loop;
  std::string events;
  Timer cancelled(loop);
  Timer restarted(loop);
  cancelled.start(0ms, [&] { events += "cancelled "; });
  cancelled.cancel();
  restarted.start(0ms, [&] { events += "replaced "; });
  loop.on_signal(SIGUSR1, [&] {
    events += "signal ";
    restarted.start(1ms, [&] { loop.stop(); });
  });
  restarted.start(1ms, [&] {
    events += "timer ";
    std::thread([&] { loop.post([] { CHECK(std::raise(SIGUSR1) == 0); }); }).join();
  });
  loop.run();
  CHECK(events == "timer signal ");
}

TEST_CASE("a signal does not make a blocked system call fail") {
  EventLoop loop;
  loop.on_signal(SIGUSR1, [] {});
  struct sigaction action{};
  REQUIRE(sigaction(SIGUSR1, nullptr, &action) == 0);
  CHECK((action.sa_flags & SA_RESTART) != 0);
}

TEST_CASE("a hang-up is known before the bytes ahead of it are read") {
  Bench bench;
  End& client = bench.dial();
  End& server = bench.accept();
  server.connection->set_reading(false);
  client.connection->send("unread");
  CHECK_FALSE(server.connection->has_peer_finished());
  client.connection.reset();
  bench.until([&] { return server.connection->has_peer_finished(); });
  CHECK(server.input.empty());
  server.connection->set_reading(true);
  bench.until([&] { return server.is_closed; });
  CHECK(server.input == "unread");
}

TEST_CASE("a destroyed connection still delivers what it was given") {
  Bench bench;
  End& client = bench.dial();
  End& server = bench.accept();
  CHECK(server.connection->facts().peer.port == client.connection->facts().local.port);
  const std::string text(std::size_t{12} << 20U, 'x');
  client.connection->send("never read");
  server.connection->send(text);
  REQUIRE(server.connection->unsent() != 0);
  server.connection.reset();
  CHECK(bench.network->is_draining());
  bench.until([&] { return client.is_closed; });
  CHECK(client.input.size() == text.size());
  CHECK_FALSE(bench.network->is_draining());
}

TEST_CASE("a connection that is not reading gets its input when it reads again") {
  Bench bench;
  End& client = bench.dial();
  End& server = bench.accept();
  server.connection->set_reading(false);
  client.connection->send("later");
  bench.loop.wait(20ms);
  CHECK(server.input.empty());
  server.connection->set_reading(true);
  bench.until([&] { return server.input == "later"; });
}

TEST_CASE("a client past either limit is told so, until a seat is free") {
  Bench bench(
      GENERATE(NetworkSettings{.connections = 1}, NetworkSettings{.connections_per_address = 1}));
  bench.dial();
  End& first = bench.accept();
  const End& second = bench.dial();
  bench.until([&] { return second.is_closed; });
  CHECK(second.input == "full");
  CHECK(bench.warnings.starts_with("refused 127.0.0.1:"));
  first.connection.reset();
  bench.dial();
  bench.accept();
}

TEST_CASE("a trusted proxy's client is the peer, and counts against its own address") {
  Bench bench({.connections_per_address = 1, .trusted_proxies = {"127.0.0.0/8"}},
              {.address = "127.0.0.1", .proxied = true});
  for (const std::string address : {"192.0.2.1", "192.0.2.2"}) {
    bench.dial().connection->send("PROXY TCP4 " + address + " 192.0.2.9 4000 23\r\nlook");
    End& server = bench.accept();
    CHECK(server.connection->facts().peer.address == address);
    bench.until([&] { return server.input == "look"; });
  }
}

TEST_CASE("a proxied port drops strangers, bad headers and silence") {
  const auto [trusted, sent, warning] = GENERATE(table<const char*, const char*, const char*>({
      {"192.0.2.1", "PROXY TCP4 192.0.2.1 192.0.2.9 4000 23\r\n", "not a trusted proxy"},
      {"127.0.0.1", "look\r\n", "valid PROXY header"},
  }));
  Bench bench({.trusted_proxies = {trusted}}, {.address = "127.0.0.1", .proxied = true});
  End& client = bench.dial();
  client.connection->send(sent);
  bench.until([&] { return client.is_closed; });
  CHECK(bench.warnings.find(warning) != std::string::npos);

  bench.network->reload({.handshake_timeout = 1ms, .trusted_proxies = {"127.0.0.1"}});
  const End& silent = bench.dial();
  bench.until([&] { return silent.is_closed; });
  CHECK(bench.warnings.ends_with("in time"));
  CHECK(bench.servers.empty());
}

TEST_CASE("a Unix socket is its owner's alone, and takes no live socket's or file's place") {
  const auto path =
      std::filesystem::temp_directory_path() / ("mood-" + std::to_string(getpid()) + ".sock");
  Bench bench({}, {.unix_path = path});
  CHECK(std::filesystem::status(path).permissions() ==
        (std::filesystem::perms::owner_read | std::filesystem::perms::owner_write));
  bench.dial().connection->send("status");
  const End& server = bench.accept();
  bench.until([&] { return server.input == "status"; });
  CHECK_THROWS_AS(bench.network->listen({.unix_path = path}, bench), NetworkError);
  bench.listener.reset();
  CHECK_FALSE(std::filesystem::exists(path));

  std::ofstream(path) << "precious";
  CHECK_THROWS_AS(bench.network->listen({.unix_path = path}, bench), NetworkError);
  CHECK(std::filesystem::remove(path));
}

TEST_CASE("an inherited socket is served if it is listening") {
  const int descriptor = socket(AF_INET, SOCK_STREAM, 0);
  const SocketAddress address = SocketAddress::parse("127.0.0.1").value_or(SocketAddress());
  REQUIRE(bind(descriptor, address.get(), address.size) == 0);
  CHECK_THROWS_AS(Bench({}, {.descriptor = descriptor}), NetworkError);
  REQUIRE(listen(descriptor, 1) == 0);
  Bench bench({}, {.descriptor = descriptor});
  bench.dial();
  CHECK(bench.accept().connection->facts().local.port == bench.listener->local().port);
}

TEST_CASE("a port in use and a missing certificate are refused with the cause") {
  Bench bench;
  const std::uint16_t port = bench.listener->local().port;
  CHECK_THROWS_WITH(
      bench.network->listen({"127.0.0.1", port}, bench),
      "cannot listen on 127.0.0.1:" + std::to_string(port) + ": Address already in use");
  CHECK_THROWS_WITH(bench.network->listen(
                        {.address = "127.0.0.1", .tls = true, .certificate = "missing.pem"}, bench),
                    "cannot use the certificate in missing.pem: No such file or directory");
}

TEST_CASE("a certificate that was saved as UTF-16 is refused with the cause") {
  const test::Scratch scratch;
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string_view("-----BEGIN CERTIFICATE-----\r\n")) {
    wide += {letter, '\0'};
  }
  const std::string path = scratch.write("wide.pem", wide);
  Bench bench;
  CHECK_THROWS_WITH(
      bench.network->listen({.address = "127.0.0.1", .tls = true, .certificate = path}, bench),
      "cannot use the certificate in " + path +
          ": it is not PEM, which is lines of ASCII from `-----BEGIN' on; convert it if it is DER "
          "or UTF-16");
}

}  // namespace
}  // namespace mood::net
