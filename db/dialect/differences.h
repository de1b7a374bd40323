// The one table of what LambdaMOO, Stunt and ToastStunt do differently.
//
// Each row becomes a member of Dialect. Code asks for the member that it needs, and never which
// dialect it is in. `mood dialect` prints the rows that a change of dialect would alter.
#pragma once

#include <string_view>

#include "db/dialect/dialect.h"
#include "db/dialect/rows_language.h"
#include "db/dialect/rows_objects.h"
#include "db/dialect/rows_server.h"
#include "db/dialect/rows_values.h"

// X(type, member, LambdaMOO's value, Stunt's, ToastStunt's, signs, subject)
//
// The *subject* says what the value is, or what holds if it is true. The *signs* are what to look
// for in a verb that the row may affect, with spaces between them: a builtin as `name(`, a property
// as `.name` or `$name`, a variable, or an operator. A row without signs can affect any code.
// clang-format off
#define MOOD_DIFFERENCES(X)                                                                        \
  X(int, language_version, 4, 13, 17, "map anon waif bool true false",                             \
    "the dump format whose keywords and predefined variables there are")                           \
  X(int, integer_bits, 32, 32, 64, "* ^ << >> $maxint $minint",                                    \
    "the bits in an integer")                                                                      \
  X(bool, has_anonymous_flag, false, true, true, ".a",                                             \
    ".a is a built-in property")                                                                   \
  X(bool, has_last_move, false, false, true, ".last_move",                                         \
    ".last_move is a built-in property")                                                           \
  MOOD_LANGUAGE_ROWS(X) MOOD_VALUE_ROWS(X) MOOD_OBJECT_ROWS(X) MOOD_SERVER_ROWS(X)
// clang-format on

namespace mood {

struct Dialect {
  std::string_view name;
  std::string_view server;  // The server's own name, for messages.

#define MOOD_MEMBER(type, member, ...) type member;
  MOOD_DIFFERENCES(MOOD_MEMBER)
#undef MOOD_MEMBER
};

}  // namespace mood
