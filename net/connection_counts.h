// Counts open connections, in all and by client, so that each can be limited.
#pragma once

#include <string>
#include <unordered_map>

namespace mood::net {

class ConnectionCounts {
 public:
  // One connection is counted for as long as its seat lives.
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

    // Once it is known whose it is. Returns how many seats that client now has.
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
