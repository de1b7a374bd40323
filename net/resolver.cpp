#include "net/resolver.h"

#include <netdb.h>

#include <array>
#include <cstring>
#include <deque>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>

#include "net/event_loop.h"
#include "net/network.h"

namespace mood::net {
namespace {

constexpr std::size_t kMostThreads = 8;
constexpr std::size_t kMostQueued = 4096;

struct Addresses {
  std::vector<SocketAddress> found;
  int error = 0;
};

Addresses find_addresses(const std::string& host, std::uint16_t port, bool ipv6) {
  const addrinfo hints{.ai_family = ipv6 ? AF_INET6 : AF_INET, .ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  Addresses answer;
  answer.error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &first);
  if (answer.error != 0) {
    return answer;
  }
  for (const addrinfo* each = first; each != nullptr; each = each->ai_next) {
    SocketAddress& address = answer.found.emplace_back();
    std::memcpy(&address.storage, each->ai_addr, each->ai_addrlen);
    address.size = each->ai_addrlen;
  }
  freeaddrinfo(first);
  return answer;
}

// Returns the address's host name, or failing that the address. Whoever owns an address writes its
// reverse DNS record, so a name that is itself a numeric address is ignored: it could get a client
// past a world's ban list.
std::string find_name(const std::string& address) {
  const auto parsed = SocketAddress::parse(address);
  std::array<char, NI_MAXHOST> name{};
  if (!parsed ||
      getnameinfo(parsed->get(), parsed->size, name.data(), name.size(), nullptr, 0, NI_NAMEREQD) !=
          0 ||
      SocketAddress::parse(name.data())) {
    return address;
  }
  return name.data();
}

}  // namespace

// A pool of threads, which are started on demand and end when the queue is empty. Each thread
// shares ownership of the pool, since it may outlive the Resolver.
struct Resolver::Workers : std::enable_shared_from_this<Workers> {
  // Returns false if the queue is full, or if there is no thread and none can be started.
  bool submit(std::function<void()> job) {
    const std::scoped_lock lock(mutex);
    if (jobs.size() >= kMostQueued) {
      return false;
    }
    if (threads < kMostThreads) {
      try {
        std::thread([self = shared_from_this()] { self->work(); }).detach();
        ++threads;
      } catch (const std::system_error&) {
        if (threads == 0) {
          return false;
        }
      }
    }
    jobs.push_back(std::move(job));
    return true;
  }

  void work() {
    std::unique_lock lock(mutex);
    while (!jobs.empty()) {
      const std::function<void()> job = std::move(jobs.front());
      jobs.pop_front();
      lock.unlock();
      job();
      lock.lock();
    }
    --threads;
  }

  // Drops the queued jobs, and stops those that are running from posting to the loop.
  void abandon() {
    const std::scoped_lock lock(mutex);
    abandoned = true;
    jobs.clear();
  }

  std::mutex mutex;
  std::deque<std::function<void()>> jobs;
  std::size_t threads = 0;
  bool abandoned = false;
};

Resolver::Resolver(EventLoop& loop)
    : loop_(loop),
      awaited_(std::make_shared<Workers>()),
      background_(std::make_shared<Workers>()) {}

Resolver::~Resolver() {
  awaited_->abandon();
  background_->abandon();
}

template <typename Answer>
std::optional<Answer> Resolver::await(std::function<Answer()> question,
                                      std::chrono::milliseconds timeout) {
  const auto task = std::make_shared<std::packaged_task<Answer()>>(std::move(question));
  std::future<Answer> answer = task->get_future();
  if (!awaited_->submit([task] { (*task)(); }) ||
      answer.wait_for(timeout) != std::future_status::ready) {
    return std::nullopt;
  }
  return answer.get();
}

std::vector<SocketAddress> Resolver::addresses_of(const std::string& host, std::uint16_t port,
                                                  bool ipv6, std::chrono::milliseconds timeout) {
  if (const auto numeric = SocketAddress::parse(host, port)) {
    if (!ipv6 || numeric->family() == AF_INET6) {
      return {*numeric};
    }
  }
  const Addresses answer =
      await<Addresses>([=] { return find_addresses(host, port, ipv6); }, timeout)
          .value_or(Addresses{.error = EAI_AGAIN});
  if (answer.error != 0) {
    throw NetworkError(NetworkError::Kind::UnknownHost, "cannot find " + host,
                       gai_strerror(answer.error));
  }
  return answer.found;
}

std::string Resolver::name_of(const std::string& address, std::chrono::milliseconds timeout) {
  return await<std::string>([address] { return find_name(address); }, timeout).value_or(address);
}

void Resolver::look_up(const std::string& address, std::function<void(std::string)> done) {
  auto job = [workers = background_.get(), &loop = loop_, address, done] {
    const std::string name = find_name(address);
    const std::scoped_lock lock(workers->mutex);
    if (!workers->abandoned) {
      loop.post([done, name] { done(name); });
    }
  };
  if (!background_->submit(std::move(job))) {
    loop_.post([done = std::move(done), address] { done(address); });
  }
}

}  // namespace mood::net
