// TLS as a filter of bytes. It never touches a socket.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "net/connection.h"

struct ssl_st;
struct ssl_ctx_st;

namespace mood::net {

// OpenSSL's settings, with a server's certificate and key. Many connections share one context, and
// may outlive it. Both functions throw NetworkError.
struct TlsContext {
  static TlsContext for_server(const std::string& certificate_path, const std::string& key_path);
  static TlsContext for_client(bool verify);

  std::shared_ptr<ssl_ctx_st> context;
};

// One end of one TLS connection.
class Tls {
 public:
  enum class Status : std::uint8_t { Open, Closed, Failed };

  // Without `host`, this is the server's end. With it, this is the client's end, and calling
  // decrypt() with no bytes begins the handshake.
  explicit Tls(const TlsContext& context, const std::string& host = "");
  Tls(const Tls&) = delete;
  Tls& operator=(const Tls&) = delete;
  ~Tls();

  // Takes bytes from the peer, which may be part of the handshake, and appends any text that they
  // carry to `plain`.
  Status decrypt(std::string_view cipher, std::string& plain);
  // Call it only once is_established() is true. Returns false if it fails.
  bool encrypt(std::string_view plain);
  // Tells the peer that nothing more will be sent (TLS's close_notify).
  void say_goodbye();
  // Removes and returns the bytes that decrypt(), encrypt() and say_goodbye() have produced, which
  // the caller must send to the peer.
  std::string take_output() { return std::exchange(output_, {}); }

  bool is_established() const;
  // Whether the peer has said that it will send nothing more. It may still be listening.
  bool has_heard_goodbye() const;
  void describe(ConnectionFacts& facts) const;
  // Says what went wrong. Call it straight after decrypt() has returned Status::Failed.
  std::string failure() const;

 private:
  struct Pipe;

  ssl_st* ssl_;
  std::string_view input_;
  std::string output_;
};

}  // namespace mood::net
