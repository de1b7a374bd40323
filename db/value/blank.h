// Recognises the blanks, Type::Clear and Type::None, which stand for the lack of a value. A file
// that is being loaded can hold one in a place where MOO code must never meet it.
#pragma once

#include "db/value/value.h"

namespace mood {

inline bool is_blank(const Value& value) {
  return value.is(Type::Clear) || value.is(Type::None);
}

}  // namespace mood
