#include "net/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <array>
#include <fstream>
#include <new>
#include <system_error>

#include "net/address.h"
#include "net/network.h"

namespace mood::net {
namespace {

// Empties OpenSSL's queue of errors and describes the earliest, which is the nearest to the cause.
std::string take_error() {
  const auto code = ERR_get_error();
  ERR_clear_error();
  if (ERR_SYSTEM_ERROR(code)) {
    return std::generic_category().message(ERR_GET_REASON(code));
  }
  const char* reason = ERR_reason_error_string(code);
  return reason != nullptr ? reason : "unknown TLS error";
}

void require_tls(bool succeeded, const std::string& attempt) {
  if (!succeeded) {
    throw NetworkError(NetworkError::Kind::Tls, attempt, take_error());
  }
}

// Whether the file can be read, and has no line that would open a PEM block.
bool lacks_pem(const std::string& path) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.find("-----BEGIN ") != std::string::npos &&
        line.find("-----END ") == std::string::npos) {
      return false;
    }
  }
  return file.eof();
}

// Throws unless the file was loaded. A file that is not PEM gets a message of our own, because
// OpenSSL says only "no start line" or "unsupported".
void require_loaded(bool succeeded, const std::string& what, const std::string& path) {
  const std::string attempt = "cannot use the " + what + " in " + path;
  if (!succeeded && lacks_pem(path)) {
    ERR_clear_error();
    throw NetworkError(NetworkError::Kind::Tls, attempt,
                       "it is not PEM, which is lines of ASCII from `-----BEGIN' on; "
                       "convert it if it is DER or UTF-16");
  }
  require_tls(succeeded, attempt);
}

TlsContext make_context(const SSL_METHOD* method) {
  ERR_clear_error();
  TlsContext made{{SSL_CTX_new(method), SSL_CTX_free}};
  SSL_CTX* context = made.context.get();
  require_tls(context != nullptr, "cannot set up TLS");
  // Require at least TLS 1.2, but keep a higher minimum if the system's configuration sets one.
  if (SSL_CTX_get_min_proto_version(context) < TLS1_2_VERSION) {
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
  }
  SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
  SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);
  return made;
}

// OpenSSL would otherwise ask at the terminal for an encrypted key's pass phrase.
int no_pass_phrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) {
  return -1;
}

}  // namespace

TlsContext TlsContext::for_server(const std::string& certificate_path,
                                  const std::string& key_path) {
  if (certificate_path.empty()) {
    throw NetworkError(NetworkError::Kind::Tls, "cannot offer TLS", "no certificate is set");
  }
  TlsContext made = make_context(TLS_server_method());
  SSL_CTX* context = made.context.get();
  SSL_CTX_set_default_passwd_cb(context, no_pass_phrase);
  require_loaded(SSL_CTX_use_certificate_chain_file(context, certificate_path.c_str()) == 1,
                 "certificate", certificate_path);
  const std::string& path = key_path.empty() ? certificate_path : key_path;
  require_loaded(SSL_CTX_use_PrivateKey_file(context, path.c_str(), SSL_FILETYPE_PEM) == 1 &&
                     SSL_CTX_check_private_key(context) == 1,
                 "private key", path);
  return made;
}

TlsContext TlsContext::for_client(bool verify) {
  TlsContext made = make_context(TLS_client_method());
  if (verify) {
    require_tls(SSL_CTX_set_default_verify_paths(made.context.get()) == 1,
                "cannot read the system's certificate authorities");
    SSL_CTX_set_verify(made.context.get(), SSL_VERIFY_PEER, nullptr);
  }
  return made;
}

// An OpenSSL BIO that reads from `input_` and writes to `output_`. Unlike OpenSSL's own memory
// BIOs, it keeps no buffer while the connection is idle.
struct Tls::Pipe {
  static Tls& owner(BIO* pipe) { return *static_cast<Tls*>(BIO_get_data(pipe)); }

  static int read(BIO* pipe, char* buffer, std::size_t capacity, std::size_t* size) {
    std::string_view& input = owner(pipe).input_;
    BIO_clear_retry_flags(pipe);
    if (input.empty()) {
      BIO_set_retry_read(pipe);
      return 0;
    }
    *size = input.copy(buffer, capacity);
    input.remove_prefix(*size);
    return 1;
  }

  static int write(BIO* pipe, const char* bytes, std::size_t size, std::size_t* written) {
    owner(pipe).output_.append(bytes, size);
    *written = size;
    return 1;
  }

  static long control(BIO* /*pipe*/, int command, long /*number*/, void* /*pointer*/) {
    return command == BIO_CTRL_FLUSH ? 1 : 0;
  }

  static const BIO_METHOD* method() {
    static const BIO_METHOD* const kMethod = [] {
      BIO_METHOD* made = BIO_meth_new(BIO_TYPE_SOURCE_SINK, "mood");
      BIO_meth_set_read_ex(made, read);
      BIO_meth_set_write_ex(made, write);
      BIO_meth_set_ctrl(made, control);
      return made;
    }();
    return kMethod;
  }
};

Tls::Tls(const TlsContext& context, const std::string& host)
    : ssl_(SSL_new(context.context.get())) {
  BIO* pipe = ssl_ != nullptr ? BIO_new(Pipe::method()) : nullptr;
  if (pipe == nullptr) {
    SSL_free(ssl_);
    throw std::bad_alloc();
  }
  BIO_set_data(pipe, this);
  BIO_set_init(pipe, 1);
  SSL_set_bio(ssl_, pipe, pipe);
  if (host.empty()) {
    SSL_set_accept_state(ssl_);
    return;
  }
  SSL_set_connect_state(ssl_);
  if (SocketAddress::parse(host)) {
    X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(ssl_), host.c_str());
  } else {
    SSL_set1_host(ssl_, host.c_str());
    SSL_set_tlsext_host_name(ssl_, host.c_str());
  }
}

Tls::~Tls() {
  SSL_free(ssl_);
}

Tls::Status Tls::decrypt(std::string_view cipher, std::string& plain) {
  ERR_clear_error();
  input_ = cipher;
  std::array<char, SSL3_RT_MAX_PLAIN_LENGTH> record;
  std::size_t size = 0;
  while (SSL_read_ex(ssl_, record.data(), record.size(), &size) == 1) {
    plain.append(record.data(), size);
  }
  input_ = {};
  switch (SSL_get_error(ssl_, 0)) {
    case SSL_ERROR_WANT_READ:
      return Status::Open;
    case SSL_ERROR_ZERO_RETURN:
      return Status::Closed;
    default:
      return Status::Failed;
  }
}

bool Tls::encrypt(std::string_view plain) {
  ERR_clear_error();
  std::size_t written = 0;
  return plain.empty() || SSL_write_ex(ssl_, plain.data(), plain.size(), &written) == 1;
}

void Tls::say_goodbye() {
  SSL_shutdown(ssl_);
  ERR_clear_error();
}

bool Tls::is_established() const {
  return SSL_is_init_finished(ssl_) == 1;
}

bool Tls::has_heard_goodbye() const {
  return (SSL_get_shutdown(ssl_) & SSL_RECEIVED_SHUTDOWN) != 0;
}

void Tls::describe(ConnectionFacts& facts) const {
  facts.tls_version = SSL_get_version(ssl_);
  facts.tls_cipher = SSL_get_cipher_name(ssl_);
}

std::string Tls::failure() const {
  const long verdict = SSL_get_verify_result(ssl_);
  if (verdict != X509_V_OK && SSL_get_verify_mode(ssl_) != SSL_VERIFY_NONE) {
    return X509_verify_cert_error_string(verdict);
  }
  return take_error();
}

}  // namespace mood::net
