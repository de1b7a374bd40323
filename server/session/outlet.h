// One connection's output, from notify() until the socket has taken it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "net/connection.h"

namespace mood {

// A line is first open to rollback, then kept, then released, then sent. Positions count the bytes
// since the connection began. It owns the connection, which thus closes after its last line.
class Outlet final : private net::Receiver {
 public:
  using Position = std::uint64_t;

  // Output that waits for its commit has had no chance to leave, so it gets this much more room.
  static constexpr std::size_t kHeldAllowance = std::size_t{16} << 20U;

  explicit Outlet(std::unique_ptr<net::Connection> connection);
  ~Outlet() override;

  net::Connection& connection() const { return *connection_; }
  // Who gets the input; null for nobody.
  void set_receiver(net::Receiver* receiver) { receiver_ = receiver; }

  // When a client falls more than `limit` bytes behind, its oldest lines make way. Unless
  // `may_discard`, the new one is refused instead.
  bool add(std::string_view text, std::string_view ending, std::size_t limit, bool may_discard);
  // What buffered_output_length() says: it leaves out what only waits for the disk.
  std::size_t buffered() const;

  void keep();
  void drop();
  Position kept() const { return kept_; }
  void release(Position position);
  void send_released();

 private:
  friend class HeldOutput;

  void received(std::string_view bytes) override;
  void drained() override { send_released(); }
  void closed() override;

  Position end() const { return base_ + bytes_.size(); }
  void discard_oldest();
  void send_batch();
  void reclaim();

  std::unique_ptr<net::Connection> connection_;
  net::Receiver* receiver_ = nullptr;
  std::string bytes_;
  std::vector<Position> line_ends_;
  std::size_t first_line_ = 0;  // The first in `line_ends_` that is neither sent nor lost.
  Position base_ = 0;           // That of the first of `bytes_`.
  Position sent_ = 0;
  Position released_ = 0;
  Position kept_ = 0;
  std::size_t burst_ = 0;  // Of the open transaction's bytes, those since it last filled the limit.
  std::size_t lost_lines_ = 0;

  // For HeldOutput.
  bool is_open_ = false;
  bool is_unmarked_ = false;
  std::uint64_t last_hold_ = 0;
};

}  // namespace mood
