// The builtin object_bytes(). Worlds have set their byte quotas by their own server's sizes, so it
// gives the memory that the object would take in a 64-bit build of that server, not in mood.
#include <unordered_map>

#include "db/dialect/differences.h"
#include "db/world/statistics.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"
#include "vm/builtins/objects/stored_code.h"
#include "vm/classic/program_size.h"
#include "vm/runtime/waif_weight.h"

namespace mood {

namespace {

constexpr std::size_t kDefinitionBytes = 16;
// A verb, and each property that an object has, also take owner_bytes().
constexpr std::size_t kVerbBytes = 24;

// The size of an owner with its permissions. An object's number is as wide as an integer, and the
// permissions are padded to the same width.
std::size_t owner_bytes(const Dialect& dialect) {
  constexpr std::size_t kBitsPerByte = 8;
  return 2 * static_cast<std::size_t>(dialect.integer_bits) / kBitsPerByte;
}

std::size_t name_bytes(const Value& name) {
  return name.view().size() + 1;
}

// Remembers the sizes of the programs that were measured lately, since measuring one parses it.
class ProgramSizes {
 public:
  std::size_t of(const Call& call, const Value& source) {
    if (const auto known = known_.find(&source.block()); known != known_.end()) {
      return known->second.bytes;
    }
    const std::size_t bytes = measure(call, source);
    const std::size_t weight = source.weight() + kEntryWeight;
    if (weight > kMostWeight) {
      return bytes;
    }
    if (weight_ + weight > kMostWeight) {
      known_.clear();
      weight_ = 0;
    }
    known_.emplace(&source.block(), Entry{source, bytes});
    weight_ += weight;
    return bytes;
  }

 private:
  // A source is shared with its verb, but stays here after the verb changes, so there is a bound.
  static constexpr std::size_t kMostWeight = std::size_t{4} * 1024 * 1024;
  static constexpr std::size_t kEntryWeight = 64;

  struct Entry {
    Value source;  // Holding it keeps its address, which is the key, from being used again.
    std::size_t bytes = 0;
  };

  static std::size_t measure(const Call& call, const Value& source) {
    const ParseResult parsed = parse_stored_code(call, source.view());
    // No classic server holds code that does not compile. It counts as its text.
    return parsed.tree ? classic::program_bytes(*parsed.tree) : source.weight();
  }

  std::unordered_map<const Counted*, Entry> known_;
  std::size_t weight_ = 0;
};

// Gives nothing if the task runs out of time.
std::optional<std::size_t> verb_bytes(ProgramSizes& programs, const Call& call,
                                      const Object& object) {
  std::size_t bytes = 0;
  for (const Verb& verb : verbs_of(object)) {
    bytes += kVerbBytes + owner_bytes(call.dialect()) + name_bytes(verb.names);
    bytes += verb.source.is(Type::Str) ? programs.of(call, verb.source) : 0;
    if (call.out_of_time()) {
      return std::nullopt;
    }
  }
  return bytes;
}

// A classic object has room for every property that it inherits, whether or not it is clear. Gives
// nothing if the task runs out of time.
std::optional<std::size_t> property_bytes(const Call& call, const Object& object) {
  std::size_t count = definitions_of(object).size();
  for (const Object* ancestor : ancestors_of(call.world(), object)) {
    count += definitions_of(*ancestor).size();
  }
  std::size_t bytes = count * (owner_bytes(call.dialect()) + Value::kBaseWeight);
  for (const PropertyDefinition& definition : definitions_of(object)) {
    bytes += kDefinitionBytes + name_bytes(definition.name);
  }
  const bool may_hold_waifs = has_waifs(call.world());
  for (const Slot& slot : object.slots) {
    const std::optional<std::size_t> waifs = may_hold_waifs ? weigh_waifs(call, slot.value) : 0;
    if (!waifs || (may_hold_waifs && call.out_of_time())) {
      return std::nullopt;
    }
    bytes += slot.value.weight() - Value::kBaseWeight + *waifs;
  }
  return bytes;
}

Result object_bytes(ProgramSizes& programs, Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  if (error == Error::Type) {
    return error;
  }
  if (!call.is_wizard() && (object != nullptr || !call.dialect().checks_validity_first)) {
    return Error::Perm;
  }
  if (object == nullptr) {
    return Error::InvInd;
  }
  const std::optional<std::size_t> verbs = verb_bytes(programs, call, *object);
  const std::optional<std::size_t> properties = property_bytes(call, *object);
  if (!verbs || !properties) {
    return Result::aborted(AbortReason::Seconds);
  }
  return static_cast<std::size_t>(call.dialect().bare_object_bytes) + name_bytes(object->name) +
         *verbs + *properties;
}

}  // namespace

void add_object_size_builtins(BuiltinTable& table) {
  table
      .add<object_bytes>(table.own<ProgramSizes>(), "object_bytes(object)",
                         "Gives the size that byte quotas count for an object. For wizards.")
      .changes_nothing();
}

}  // namespace mood
