// Argon2id password hashes.
#include <argon2.h>

#include <charconv>
#include <optional>
#include <string>
#include <utility>

#include "vm/builtins/libraries/error_map.h"
#include "vm/builtins/libraries/families.h"
#include "vm/runtime/blocking_job.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr std::size_t kHashBytes = 32;
constexpr Int kDefaultIterations = 3;
constexpr Int kDefaultMemoryKib = 4096;
constexpr Int kMaxMemoryKib = Int{1} << 20;
// The limit on iterations × memory.
constexpr Int kMaxWorkKib = Int{1} << 22;
constexpr Int kMaxLanes = 64;
// The limit on iterations × lanes (the degree of parallelism). The library starts four threads for
// each lane in each iteration.
constexpr Int kMaxLaneIterations = 16'384;

struct Cost {
  // A hash cannot be interrupted, so one that would take more than a few seconds is refused.
  bool is_affordable() const {
    const auto within = [](Int amount, Int most) { return amount >= 0 && amount <= most; };
    return within(memory_kib, kMaxMemoryKib) && within(lanes, kMaxLanes) &&
           within(iterations, kMaxLaneIterations) && iterations * memory_kib <= kMaxWorkKib &&
           iterations * lanes <= kMaxLaneIterations;
  }

  Int iterations = 0;
  Int memory_kib = 0;
  Int lanes = 0;
};

// Gives the number after `label` in an encoded hash. If there is none it gives 0, and the library
// will refuse that hash.
Int number_after(std::string_view encoded, std::string_view label) {
  const std::size_t at = encoded.find(label);
  Int amount = 0;
  if (at != std::string_view::npos) {
    std::from_chars(encoded.data() + at + label.size(), encoded.data() + encoded.size(), amount);
  }
  return amount;
}

// Core databases check passwords in #0:do_login_command, whose result is lost if it suspends. So
// the job goes to the thread pool, which suspends the task, only if the world has turned on the
// option `threaded_argon2`. Otherwise it runs at once.
Result run(const Call& call, const Cost& cost, BlockingJob job) {
  constexpr std::size_t kKibibyte = 1024;
  expect_block(static_cast<std::size_t>(cost.memory_kib) * kKibibyte);
  if (call.options().flag("threaded_argon2")) {
    return call.run_blocking(std::move(job));
  }
  return call.finish(job.work()());
}

BlockingJob::Finish hash(const std::string& password, const std::string& salt, const Cost& cost) {
  std::string encoded(argon2_encodedlen(cost.iterations, cost.memory_kib, cost.lanes, salt.size(),
                                        kHashBytes, Argon2_id),
                      '\0');
  const int status = argon2id_hash_encoded(cost.iterations, cost.memory_kib, cost.lanes,
                                           password.data(), password.size(), salt.data(),
                                           salt.size(), kHashBytes, encoded.data(), encoded.size());
  return [status, encoded = std::move(encoded)] {
    return status == ARGON2_OK ? Value(encoded.c_str())
                               : error_map(Error::InvInd, argon2_error_message(status));
  };
}

Result hash_with_argon2(Call& call, std::string_view password, std::string_view salt,
                        std::optional<Int> iterations, std::optional<Int> memory_kib,
                        std::optional<Int> lanes) {
  const Cost cost{iterations.value_or(kDefaultIterations), memory_kib.value_or(kDefaultMemoryKib),
                  lanes.value_or(1)};
  if (!cost.is_affordable()) {
    return error_map(Error::Quota, "Cost is too high");
  }
  if (salt.size() > longest_reasonable_string(call) / 2) {
    return call.over_quota();
  }
  return run(call, cost,
             {.work = [phrase = std::string(password), bytes = std::string(salt), cost] {
               return hash(phrase, bytes, cost);
             }});
}

BlockingJob::Finish verify(const std::string& encoded, const std::string& password) {
  const int status = argon2id_verify(encoded.c_str(), password.data(), password.size());
  return [status] { return Value(status == ARGON2_OK); };
}

Result verify_password(Call& call, std::string_view encoded, std::string_view password) {
  const Cost cost{number_after(encoded, ",t="), number_after(encoded, "$m="),
                  number_after(encoded, ",p=")};
  if (!cost.is_affordable()) {
    return call.raise(Error::Quota, "Cost is too high");
  }
  return run(call, cost, {.work = [stored = std::string(encoded), phrase = std::string(password)] {
               return verify(stored, phrase);
             }});
}

}  // namespace

void add_argon2_builtins(BuiltinTable& table) {
  table
      .add<hash_with_argon2>("argon2(password, salt [, iterations [, memory_kib [, lanes]]])",
                             "Hashes a password with Argon2id.")
      .wizard_only();
  table
      .add<verify_password>("argon2_verify(hash, password)",
                            "Tells whether argon2() made the hash from this password.")
      .wizard_only();
}

}  // namespace mood
