// Accepts real connections, and sees each through its limits, PROXY header and TLS handshake.
#pragma once

#include <memory>

#include "net/admission.h"
#include "net/socket_connection.h"

namespace mood::net {

// `socket` must be listening already. `tls` is null for a port without TLS.
std::unique_ptr<Listener> make_socket_listener(Switchboard& switchboard, Admission& admission,
                                               Descriptor socket, const ListenRequest& request,
                                               std::shared_ptr<const TlsContext> tls,
                                               Acceptor& acceptor);

}  // namespace mood::net
