// One connection's output, from notify() until the socket has taken it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "net/connection.h"

namespace mood {

// Each line passes through four stages. It is *open* while a rollback could still drop it, *kept*
// once its transaction has committed, *released* once that commit is durable, and *sent* once the
// connection has been given it. The outlet owns the connection, which therefore closes only after
// the last released line.
class Outlet final : private net::Receiver {
 public:
  // A place in the output, as a count of bytes since the connection began.
  using Position = std::uint64_t;

  // Output that is waiting for the disk has had no chance to leave, so it may exceed the limit on
  // queued output by this much.
  static constexpr std::size_t kHeldAllowance = std::size_t{16} << 20U;

  explicit Outlet(std::unique_ptr<net::Connection> connection);
  ~Outlet() override;

  net::Connection& connection() const { return *connection_; }
  // Sets who gets the connection's input. With null, input is ignored.
  void set_receiver(net::Receiver* receiver) { receiver_ = receiver; }

  // Queues a line. If that would put the client more than `limit` bytes behind, its oldest lines
  // are discarded to make room, and it is later told how many. If `may_discard` is false, the new
  // line is refused instead, and the result is false.
  bool add(std::string_view text, std::string_view ending, std::size_t limit, bool may_discard);
  // The most memory that add() could take for a line of this size.
  std::size_t bytes_to_add(std::size_t size) const;
  // The result of buffered_output_length(). It leaves out kept output that only waits for the disk.
  std::size_t buffered() const;
  // The bytes of all the output that has not left, whatever its stage.
  std::size_t held() const { return unsent() + (end() - sent_); }

  // keep() makes the open lines kept, and drop() discards them.
  void keep();
  void drop();
  Position kept() const { return kept_; }
  // Allows the output up to `position` to be sent.
  void release(Position position);
  // Sends released lines until the socket takes no more. The rest follow when it has drained.
  void send_released();

 private:
  friend class HeldOutput;

  void received(std::string_view bytes) override;
  void drained() override { send_released(); }
  void closed() override;

  Position end() const { return base_ + bytes_.size(); }
  void discard_oldest();
  std::size_t unsent() const { return connection_->unsent() + long_batch_left_.size(); }
  void send_batch();
  void send_part_of_long_batch();
  void reclaim();

  std::unique_ptr<net::Connection> connection_;
  net::Receiver* receiver_ = nullptr;
  std::string bytes_;
  // A batch that is too long to copy is given to the connection a part at a time, from what was the
  // buffer. It counts as sent.
  std::string long_batch_;
  std::string_view long_batch_left_;
  std::vector<Position> line_ends_;  // Where each line in `bytes_` ends.
  std::size_t first_line_ = 0;  // The index in `line_ends_` of the first line not sent or lost.
  Position base_ = 0;           // The position of the first byte of `bytes_`.
  // Where each stage ends: base_ <= sent_ <= released_ <= kept_ <= end(). Discarded lines count as
  // sent.
  Position sent_ = 0;
  Position released_ = 0;
  Position kept_ = 0;
  // How many of the open transaction's bytes buffered() counts. The count starts again whenever a
  // line would take it past the limit.
  std::size_t burst_ = 0;
  std::size_t lost_lines_ = 0;  // Discarded lines that the client has not yet been told of.

  // HeldOutput's records: whether this outlet is in its `open_` and `unmarked_` lists, and the
  // number of this outlet's latest hold.
  bool is_open_ = false;
  bool is_unmarked_ = false;
  std::uint64_t last_hold_ = 0;
};

}  // namespace mood
