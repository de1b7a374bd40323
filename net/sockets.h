// Opens listening sockets and outbound ones. All are non-blocking.
#pragma once

#include <memory>
#include <string>

#include "net/address.h"
#include "net/descriptor.h"
#include "net/network.h"
#include "net/tls.h"

namespace mood::net {

class Resolver;

// Throws NetworkError.
Descriptor open_listening_socket(const ListenRequest& request, Resolver& resolver);

// A connected socket, with the results of any handshake that has been done on it.
struct OpenSocket {
  Descriptor descriptor;
  ConnectionFacts facts;
  std::unique_ptr<Tls> tls;
  std::string early_input;  // Input that arrived with the end of the handshake, decrypted.
};

// Blocks until it has connected and done any TLS handshake. Throws NetworkError.
OpenSocket open_outbound_socket(const DialRequest& request, Resolver& resolver);

bool apply_keep_alive(int socket, const KeepAlive& settings);
// Turns off Nagle's algorithm, so that lines leave as soon as they are written, and makes a byte
// that is marked urgent keep its place in the input.
void tune_for_telnet(int socket);

// Whether the path is a Unix socket on which nobody is listening. A new listener replaces one.
bool is_dead_socket(const std::string& path, const SocketAddress& address);

}  // namespace mood::net
