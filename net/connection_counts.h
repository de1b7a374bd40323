// Counts open connections, in all and by client, so that each can be limited.
#pragma once

#include <string>
#include <unordered_map>

namespace mood::net {

class ConnectionCounts {
 public:
  // Counts as one open connection for as long as it exists.
  class Seat {
   public:
    explicit Seat(ConnectionCounts& counts) : counts_(counts) { ++counts_.total_; }
    Seat(const Seat&) = delete;
    Seat& operator=(const Seat&) = delete;
    ~Seat() {
      --counts_.total_;
      if (!client_.empty() && --counts_.by_client_[client_] == 0) {
        counts_.by_client_.erase(client_);
      }
    }

    // Counts the seat against a client too. Call it once, when the client's address is known.
    // Returns how many seats that client has with this one, or 0 if `client` is empty.
    std::size_t assign(std::string client) {
      client_ = std::move(client);
      return client_.empty() ? 0 : ++counts_.by_client_[client_];
    }

   private:
    ConnectionCounts& counts_;
    std::string client_;
  };

  std::size_t total() const { return total_; }

 private:
  std::size_t total_ = 0;
  std::unordered_map<std::string, std::size_t> by_client_;
};

}  // namespace mood::net
