#include "net/socket_connection.h"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace mood::net {
namespace {

constexpr std::chrono::seconds kLingerTime{5};
// When this many sockets are lingering already, another is closed at once.
constexpr std::size_t kMostLingering = 1024;
// TLS answers some of the peer's messages by itself. A client that kept sending those and never
// read could make the answers pile up without end, so it is cut off after this many bytes.
constexpr std::size_t kMostUnreadAnswerBytes = 65'536;

bool would_block() {
  return errno == EAGAIN || errno == EINTR;
}

}  // namespace

// A socket with its TLS state and its unsent output. It can outlive its SocketConnection, in order
// to linger. It holds a reference to itself while it calls a receiver, since the receiver may
// destroy the wire's owner.
class Wire final : public Watch::Handler, public std::enable_shared_from_this<Wire> {
 public:
  Wire(Switchboard& switchboard, Descriptor descriptor)
      : switchboard_(switchboard),
        descriptor_(std::move(descriptor)),
        watch_(switchboard.loop, descriptor_.get(), *this) {}

  // Discards a last bufferful of input, because closing a socket with unread input sends a reset.
  ~Wire() override { recv(socket(), switchboard_.buffer.data(), switchboard_.buffer.size(), 0); }

  int socket() const { return descriptor_.get(); }
  std::size_t unsent() const { return unsent_.size() - sent_; }
  bool has_ended() const { return ended_; }

  bool has_peer_finished() const {
    pollfd question{.fd = socket(), .events = POLLRDHUP};
    return ended_ || has_tls_ended() || poll(&question, 1, 0) > 0;
  }

  void take_over(std::unique_ptr<Tls> tls, std::string early_input) {
    receiver_ = nullptr;
    tls_ = std::move(tls);
    early_input_ = std::move(early_input);
  }

  void set_receiver(Receiver* receiver) {
    receiver_ = receiver;
    await_input();
  }

  void set_reading(bool enabled) {
    reading_ = enabled;
    await_input();
    if (broken_ && !ended_) {
      watch_.await_writable();
    }
  }

  void send(std::string_view bytes) {
    if (!tls_) {
      write(bytes);
    } else if (tls_->encrypt(bytes)) {
      write(tls_->take_output());
    } else {
      break_off();
    }
  }

  // Ends TLS, if any, and detaches the receiver. From here on, input is read only to be thrown
  // away.
  void stop_speaking() {
    if (tls_ && !broken_) {
      tls_->say_goodbye();
      write(tls_->take_output());
    }
    take_over(nullptr, "");
    reading_ = true;
  }

 private:
  bool wants_input() const { return reading_ && !ended_ && receiver_ != nullptr; }
  // The peer's goodbye may have come with its handshake, and so been read before take_over().
  bool has_tls_ended() const { return tls_ && tls_->has_heard_goodbye(); }

  void await_input() {
    if (!wants_input()) {
      return;
    }
    if (early_input_.empty() && !has_tls_ended()) {
      watch_.await_readable();
      return;
    }
    switchboard_.loop.post([weak = weak_from_this()] {
      if (const auto self = weak.lock()) {
        self->readable();
      }
    });
  }

  void readable() override {
    if (!wants_input()) {
      return;
    }
    const auto self = shared_from_this();
    if (!early_input_.empty()) {
      receiver_->received(std::exchange(early_input_, {}));
    } else if (has_tls_ended()) {
      end();
    } else {
      read();
    }
    await_input();
  }

  void read() {
    auto& buffer = switchboard_.buffer;
    const ssize_t size = recv(socket(), buffer.data(), buffer.size(), 0);
    if (size <= 0) {
      if (size == 0 || !would_block()) {
        end();
      }
      return;
    }
    const std::string_view bytes(buffer.data(), static_cast<std::size_t>(size));
    if (!tls_) {
      receiver_->received(bytes);
      return;
    }
    std::string plain;
    const Tls::Status status = tls_->decrypt(bytes, plain);
    const std::string answer = tls_->take_output();
    unread_answer_bytes_ = unsent() == 0 ? 0 : unread_answer_bytes_ + answer.size();
    write(answer);
    if (status == Tls::Status::Failed || unread_answer_bytes_ > kMostUnreadAnswerBytes) {
      break_off();
    }
    if (!plain.empty()) {
      receiver_->received(plain);
    }
    if (status != Tls::Status::Open) {
      end();
    }
  }

  void end() {
    if (receiver_ != nullptr && !std::exchange(ended_, true)) {
      receiver_->closed();
    }
  }

  // Gives up on the connection after an error. The receiver cannot be called from here, which may
  // be inside send(). But a socket that is shut down is always ready, so writable() soon tells it.
  void break_off() {
    broken_ = true;
    shutdown(socket(), SHUT_RDWR);
    watch_.await_writable();
  }

  std::size_t try_to_write(std::string_view bytes) {
    const ssize_t size = ::send(socket(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (size < 0 && !would_block()) {
      break_off();
    }
    return static_cast<std::size_t>(std::max<ssize_t>(size, 0));
  }

  void write(std::string_view bytes) {
    if (broken_ || bytes.empty()) {
      return;
    }
    if (unsent() == 0) {
      bytes.remove_prefix(try_to_write(bytes));
    }
    if (!bytes.empty()) {
      unsent_ += bytes;
      watch_.await_writable();
    }
  }

  void writable() override {
    const auto self = shared_from_this();
    if (!broken_) {
      sent_ += try_to_write(std::string_view(unsent_).substr(sent_));
    }
    if (!broken_ && unsent() != 0) {
      // Compact the buffer only once most of it has been sent, so that copying stays linear.
      if (sent_ > unsent()) {
        unsent_.erase(0, std::exchange(sent_, 0));
      }
      watch_.await_writable();
      return;
    }
    std::string().swap(unsent_);
    sent_ = 0;
    // What the peer sent before the break can still be read, and the reading then finds the end.
    if (broken_ && !wants_input()) {
      end();
    }
    if (receiver_ != nullptr) {
      receiver_->drained();
    }
  }

  Switchboard& switchboard_;
  Descriptor descriptor_;
  Watch watch_;
  Receiver* receiver_ = nullptr;
  std::unique_ptr<Tls> tls_;
  std::string early_input_;
  std::string unsent_;
  std::size_t sent_ = 0;  // How many bytes at the start of `unsent_` have since been sent.
  std::size_t unread_answer_bytes_ = 0;
  bool reading_ = true;
  bool ended_ = false;   // A receiver has been told closed().
  bool broken_ = false;  // break_off() has been called, and nothing more can be sent.
};

// Owns a wire whose connection is destroyed. It discards input, and shuts down the sending side
// once the output has left. It destroys itself when the peer has hung up too, or after kLingerTime.
class Switchboard::Lingerer final : public Receiver {
 public:
  Lingerer(Switchboard& switchboard, std::shared_ptr<Wire> wire)
      : switchboard_(switchboard), wire_(std::move(wire)), timer_(switchboard.loop) {
    timer_.start(kLingerTime, [this] { leave(); });
    wire_->set_receiver(this);
    if (!is_draining()) {
      shutdown(wire_->socket(), SHUT_WR);
    }
  }
  ~Lingerer() override { wire_->set_receiver(nullptr); }

  bool is_draining() const { return wire_->unsent() != 0; }

 private:
  void received(std::string_view /*bytes*/) override {}

  void drained() override {
    shutdown(wire_->socket(), SHUT_WR);
    if (wire_->has_ended()) {
      leave();
    }
  }

  void closed() override {
    if (!is_draining()) {
      leave();
    }
  }

  void leave() { switchboard_.lingering_.erase(this); }

  Switchboard& switchboard_;
  std::shared_ptr<Wire> wire_;
  Timer timer_;
};

Switchboard::Switchboard(EventLoop& event_loop) : loop(event_loop) {}

Switchboard::~Switchboard() = default;

void Switchboard::linger(std::shared_ptr<Wire> wire) {
  if ((wire->has_ended() && wire->unsent() == 0) || lingering_.size() >= kMostLingering) {
    return;
  }
  auto lingerer = std::make_unique<Lingerer>(*this, std::move(wire));
  const Lingerer* key = lingerer.get();
  lingering_.emplace(key, std::move(lingerer));
}

bool Switchboard::is_draining() const {
  return std::ranges::any_of(lingering_,
                             [](const auto& entry) { return entry.second->is_draining(); });
}

SocketConnection::SocketConnection(Switchboard& switchboard, OpenSocket socket)
    : switchboard_(switchboard),
      wire_(std::make_shared<Wire>(switchboard, std::move(socket.descriptor))) {
  hand_over(std::move(socket.facts), std::move(socket.tls), std::move(socket.early_input));
}

SocketConnection::~SocketConnection() {
  wire_->stop_speaking();
  if (lingers_) {
    switchboard_.linger(std::move(wire_));
  }
}

void SocketConnection::start(Receiver& receiver) {
  wire_->set_receiver(&receiver);
}

void SocketConnection::set_reading(bool enabled) {
  wire_->set_reading(enabled);
}

void SocketConnection::send(std::string_view bytes) {
  wire_->send(bytes);
}

std::size_t SocketConnection::unsent() const {
  return wire_->unsent();
}

bool SocketConnection::has_peer_finished() const {
  return wire_->has_peer_finished();
}

bool SocketConnection::set_keep_alive(const KeepAlive& settings) {
  if (!apply_keep_alive(wire_->socket(), settings)) {
    apply_keep_alive(wire_->socket(), keep_alive_);
    return false;
  }
  keep_alive_ = settings;
  return true;
}

void SocketConnection::hand_over(ConnectionFacts facts, std::unique_ptr<Tls> tls,
                                 std::string early_input) {
  facts_ = std::move(facts);
  wire_->take_over(std::move(tls), std::move(early_input));
}

}  // namespace mood::net
