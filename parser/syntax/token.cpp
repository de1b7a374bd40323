#include "parser/syntax/token.h"

#include <algorithm>
#include <array>

#include "db/value/print.h"
#include "db/value/text.h"

namespace mood {
namespace {

constexpr int kExceptionVersion = 1;
constexpr int kLoopExitVersion = 2;
constexpr int kFileVersion = 8;
constexpr int kExecVersion = 9;

struct Word {
  std::string_view spelling;
  TokenKind kind;
  int since_version = 0;
};

constexpr auto kWords = std::to_array<Word>({
    {"if", TokenKind::If},
    {"elseif", TokenKind::Elseif},
    {"else", TokenKind::Else},
    {"endif", TokenKind::Endif},
    {"for", TokenKind::For},
    {"in", TokenKind::In},
    {"endfor", TokenKind::Endfor},
    {"while", TokenKind::While},
    {"endwhile", TokenKind::Endwhile},
    {"fork", TokenKind::Fork},
    {"endfork", TokenKind::Endfork},
    {"return", TokenKind::Return},
    {"try", TokenKind::Try, kExceptionVersion},
    {"except", TokenKind::Except, kExceptionVersion},
    {"finally", TokenKind::Finally, kExceptionVersion},
    {"endtry", TokenKind::Endtry, kExceptionVersion},
    {"any", TokenKind::Any, kExceptionVersion},
    {"break", TokenKind::Break, kLoopExitVersion},
    {"continue", TokenKind::Continue, kLoopExitVersion},
});

constexpr char kLowerCaseBit = 0x20;

int first_version_with(Error error) {
  switch (error) {
    case Error::Float:
      return kFloatVersion;
    case Error::File:
      return kFileVersion;
    case Error::Exec:
      return kExecVersion;
    case Error::Intrpt:
      return kLastKeywordVersion;
    default:
      return 0;
  }
}

}  // namespace

std::optional<Keyword> find_keyword(std::string_view word) {
  if (word.size() < 2) {
    return std::nullopt;
  }
  const int initial = word[0] | kLowerCaseBit;
  if (initial == 'e' && word[1] == '_') {
    if (const auto error = error_named(word)) {
      return Keyword{TokenKind::Literal, first_version_with(*error), *error};
    }
    return std::nullopt;
  }
  for (const Word& known : kWords) {
    if (known.spelling.size() == word.size() && known.spelling[0] == initial &&
        Text().equal(known.spelling, word)) {
      return Keyword{known.kind, known.since_version};
    }
  }
  return std::nullopt;
}

bool is_plain_name(std::string_view text, int language_version) {
  if (text.empty() || !starts_name(text[0]) || !std::ranges::all_of(text, continues_name)) {
    return false;
  }
  const std::optional<Keyword> keyword = find_keyword(text);
  return !keyword || keyword->since_version > language_version;
}

std::string describe(const Token& token) {
  constexpr std::size_t kLongestQuoted = 40;
  if (token.kind == TokenKind::End) {
    return "the end of the program";
  }
  if (token.text[0] == '"') {
    return "a string";
  }
  if (token.text[0] < '!' || token.text[0] > '~') {
    return "a character that is allowed only in strings and comments";
  }
  const char* ending = token.text.size() > kLongestQuoted ? "...'" : "'";
  return "`" + std::string(token.text.substr(0, kLongestQuoted)) + ending;
}

}  // namespace mood
