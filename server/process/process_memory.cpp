#include "server/process/process_memory.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <string>

#include "net/descriptor.h"

// The server is linked with mimalloc, but the tests and the sanitizer builds are not, and there
// these functions are null.
extern "C" [[gnu::weak]] void mi_collect(bool force) noexcept;
extern "C" [[gnu::weak]] long mi_option_get(int option) noexcept;
extern "C" [[gnu::weak]] void mi_option_set(int option, long value) noexcept;

namespace mood {
namespace {

constexpr std::int64_t kMebibyte = 1'048'576;
constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();
constexpr std::int64_t kDefaultPercentage = 75;

// Reads a control group's limit. The file says "max", which is no number, if there is none.
std::int64_t limit_in(const std::filesystem::path& file) {
  std::int64_t bytes = 0;
  return std::ifstream(file) >> bytes ? bytes : kUnlimited;
}

// The lowest memory limit of this process's control group and of the control groups above it.
std::int64_t control_group_limit() {
  constexpr std::string_view kUnifiedPrefix = "0::/";
  std::filesystem::path folder = "/sys/fs/cgroup";
  std::int64_t limit =
      std::min(limit_in(folder / "memory.max"), limit_in(folder / "memory/memory.limit_in_bytes"));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (line.starts_with(kUnifiedPrefix)) {
      for (const auto& name : std::filesystem::path(line.substr(kUnifiedPrefix.size()))) {
        folder /= name;
        limit = std::min(limit, limit_in(folder / "memory.max"));
      }
    }
  }
  return limit;
}

std::int64_t default_cap() {
  const std::int64_t machine = std::int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE);
  return std::min(machine, control_group_limit()) / 100 * kDefaultPercentage;
}

net::Descriptor open_statm() {
  return net::Descriptor(open("/proc/self/statm", O_RDONLY | O_CLOEXEC));
}

std::optional<MemoryPages> read_pages(const net::Descriptor& statm) {
  std::array<char, 160> text{};
  const ssize_t size = pread(statm.get(), text.data(), text.size(), 0);
  const char* end = text.data() + std::max<ssize_t>(size, 0);
  const char* next = text.data();
  MemoryPages pages;
  for (std::int64_t* count : {&pages.mapped, &pages.resident, &pages.from_files, &pages.code,
                              &pages.libraries, &pages.data}) {
    const auto [stop, error] = std::from_chars(next, end, *count);
    if (error != std::errc()) {
      return std::nullopt;
    }
    next = stop + (stop < end ? 1 : 0);
  }
  return pages;
}

// How much of a limit on address space, RLIMIT_AS or RLIMIT_DATA, tasks may fill. The rest is for
// allowances and commits, and for the allocator's habit of mapping tens of megabytes at a time.
std::int64_t usable_share_of(decltype(RLIMIT_AS) resource) {
  constexpr std::int64_t kReservedDivisor = 8;
  constexpr std::int64_t kLeastReserved = 96 * kMebibyte;
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur > kUnlimited / 2) {
    return kUnlimited;
  }
  const auto bytes = static_cast<std::int64_t>(limit.rlim_cur);
  return std::max(bytes - std::max(bytes / kReservedDivisor, kLeastReserved), bytes / 2);
}

// Resident pages, less those that the system can read again from files. It is 0 without /proc.
//
// The process maps more than it touches, so a limit on address space can be reached first. Then the
// result is as far under the cap as the process is under its share of that limit.
std::int64_t bytes_in_use(const net::Descriptor& statm, std::int64_t cap) {
  const MemoryPages pages = read_pages(statm).value_or(MemoryPages());
  const std::int64_t page_bytes = sysconf(_SC_PAGESIZE);
  const std::int64_t room = std::min(usable_share_of(RLIMIT_AS) - (pages.mapped * page_bytes),
                                     usable_share_of(RLIMIT_DATA) - (pages.data * page_bytes));
  return std::max((pages.resident - pages.from_files) * page_bytes, cap - std::min(room, cap));
}

// mimalloc waits a while before it hands back a part of a segment that is still in use, and not
// even mi_collect() cuts that short.
void release_at_once(bool is_on) {
  // Its name is mi_option_decommit_delay in mimalloc 2.0, and mi_option_purge_delay from 2.1.
  constexpr int kDelayOption = 15;
  if (mi_option_set != nullptr) {
    static const long usual_delay = mi_option_get(kDelayOption);
    mi_option_set(kDelayOption, is_on ? 0 : usual_delay);
  }
}

}  // namespace

std::optional<MemoryPages> memory_pages() {
  return read_pages(open_statm());
}

void release_free_memory() {
  if (mi_collect != nullptr) {
    mi_collect(true);
  } else {
    malloc_trim(0);
  }
}

MemoryCap process_memory_cap(std::int64_t mebibytes) {
  auto statm = std::make_shared<net::Descriptor>(open_statm());
  const std::int64_t asked =
      mebibytes > 0 ? std::min(mebibytes, kUnlimited / 2 / kMebibyte) * kMebibyte : default_cap();
  const std::int64_t cap =
      std::min({asked, usable_share_of(RLIMIT_AS), usable_share_of(RLIMIT_DATA)});
  return {.bytes = cap,
          .measure = [statm = std::move(statm), cap] { return bytes_in_use(*statm, cap); },
          .release = release_free_memory,
          .release_at_once = release_at_once};
}

}  // namespace mood
