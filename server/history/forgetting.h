// Asks the store to forget part of the past, and puts its report into words.
#pragma once

#include <optional>
#include <string>

#include "db/store/forgetting/forgetting.h"
#include "db/value/text.h"
#include "server/history/subject.h"

namespace mood {

class BuiltinTable;
class Store;

// Without a subject, it is for the whole history. `asker` is for the log.
ForgetRequest forget_request(const std::optional<Subject>& subject, std::string asker);

// The answer that operators and MOO code get: a map whose "lines" say it all in sentences.
// `is_served` says whether a server will go on with what is unfinished.
Value forget_answer(const ForgetRequest& request, const ForgetReport& report, bool is_served,
                    Text text);

// `store` is null if the world has no past.
void add_forgetting_builtins(BuiltinTable& table, Store* store);

}  // namespace mood
