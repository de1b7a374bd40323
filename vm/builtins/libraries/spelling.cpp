// Checks English words with aspell.
#include <aspell.h>

#include <memory>
#include <string>

#include "db/diagnostics/log.h"
#include "db/value/list.h"
#include "vm/builtins/libraries/families.h"
#include "vm/runtime/builtin_table.h"

namespace mood {
namespace {

// A longer word is not looked up, because the time to find suggestions grows quickly with length.
constexpr std::size_t kMaxSuggestedBytes = 240;

class Dictionary {
 public:
  explicit Dictionary(Log& log) : log_(log) {}

  // Loads the dictionary when it is first needed. Gives null if it could not be loaded.
  AspellSpeller* speller(StringMode mode) {
    if (!tried_) {
      tried_ = true;
      load(mode);
    }
    return speller_.get();
  }

 private:
  void load(StringMode mode) {
    AspellConfig* config = new_aspell_config();
    aspell_config_replace(config, "lang", "en_US");
    if (mode == StringMode::Utf8) {
      aspell_config_replace(config, "encoding", "utf-8");
    }
    AspellCanHaveError* attempt = new_aspell_speller(config);
    delete_aspell_config(config);
    if (aspell_error_number(attempt) != 0) {
      log_.error(std::string("spellcheck() has no dictionary: ") + aspell_error_message(attempt));
      delete_aspell_can_have_error(attempt);
      return;
    }
    speller_.reset(to_aspell_speller(attempt));
  }

  Log& log_;
  bool tried_ = false;
  std::unique_ptr<AspellSpeller, void (*)(AspellSpeller*)> speller_{nullptr, delete_aspell_speller};
};

Result spellcheck(Dictionary& dictionary, Call& call, const Str& word) {
  // An exception would leak what aspell has made, and none of it is large.
  const RefusalScope scope(Refusable::Nothing);
  AspellSpeller* speller = dictionary.speller(call.text().mode());
  if (speller == nullptr) {
    return Error::InvArg;
  }
  Value suggestions = Value::list_of();
  if (word.size() > kMaxSuggestedBytes) {
    return suggestions;
  }
  const int size = static_cast<int>(word.size());
  if (const int verdict = aspell_speller_check(speller, word.c_str(), size); verdict != 0) {
    return verdict;
  }
  if (const AspellWordList* list = aspell_speller_suggest(speller, word.c_str(), size)) {
    AspellStringEnumeration* words = aspell_word_list_elements(list);
    while (const char* suggestion = aspell_string_enumeration_next(words)) {
      list_append(suggestions, call.text().admit(suggestion));
    }
    delete_aspell_string_enumeration(words);
  }
  return suggestions;
}

}  // namespace

void add_spelling_builtins(BuiltinTable& table, Log& log) {
  table.add<spellcheck>(table.own<Dictionary>(log), "spellcheck(word)",
                        "Gives 1 for an English word, or else a list of suggestions.");
}

}  // namespace mood
