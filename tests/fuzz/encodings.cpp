#include "tests/fuzz/encodings.h"

#include "db/store/codec/task_codec.h"
#include "db/store/codec/value_encoder.h"
#include "db/value/binary.h"
#include "db/value/list.h"

namespace mood::fuzz {
std::string stored_form(const Value& value) {
  ValueEncoder encoder;
  encoder.out().byte(kEncodingVersion);
  encoder.write(value, {});
  return encoder.out().take();
}

std::string stored_form(const StoredTask& task) {
  const Value list = task_as_list(task);
  return stored_form(list_copying(list.as_list().items().subspan(1)))
      .append(from_binary_string(list.as_list()[0].view()).value_or(""));
}

}  // namespace mood::fuzz
