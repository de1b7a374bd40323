#include "parser/syntax/lexer.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "db/dialect/integer_range.h"

namespace mood {
namespace {

// One-character operators and punctuation that are not the start of a longer operator.
TokenKind punctuation(char c) {
  switch (c) {
    case '(':
      return TokenKind::OpenParenthesis;
    case ')':
      return TokenKind::CloseParenthesis;
    case '[':
      return TokenKind::OpenBracket;
    case ']':
      return TokenKind::CloseBracket;
    case '{':
      return TokenKind::OpenBrace;
    case '}':
      return TokenKind::CloseBrace;
    case ',':
      return TokenKind::Comma;
    case ';':
      return TokenKind::Semicolon;
    case ':':
      return TokenKind::Colon;
    case '$':
      return TokenKind::Dollar;
    case '@':
      return TokenKind::At;
    case '?':
      return TokenKind::Question;
    case '`':
      return TokenKind::Backquote;
    case '\'':
      return TokenKind::Quote;
    case '~':
      return TokenKind::Tilde;
    case '+':
      return TokenKind::Plus;
    case '*':
      return TokenKind::Star;
    case '/':
      return TokenKind::Slash;
    case '%':
      return TokenKind::Percent;
    default:
      return TokenKind::Stray;
  }
}

}  // namespace

void Lexer::read(Token& token) {
  skip_blanks();
  const std::size_t start = position_;
  token.kind = previous_ = scan(token.value);
  token.text = source_.substr(start, position_ - start);
}

void Lexer::error(std::string message, std::string cause) {
  result_.errors.push_back(diagnose(std::move(message), std::move(cause)));
}

void Lexer::warning(std::string message, std::string cause) {
  result_.warnings.push_back(diagnose(std::move(message), std::move(cause)));
}

Diagnostic Lexer::diagnose(std::string message, std::string cause) const {
  const bool past_last_line = position_ == source_.size();
  return {.line = line_,
          .message = std::move(message),
          .cause = std::move(cause),
          .source_line = source_line() - (past_last_line ? 1 : 0)};
}

bool Lexer::accept(char expected) {
  if (ahead() != expected) {
    return false;
  }
  ++position_;
  return true;
}

void Lexer::skip_blanks() {
  while (true) {
    const char c = ahead();
    if (c == ' ' || (c >= '\t' && c <= '\r')) {
      line_ += c == '\n' ? 1 : 0;
      ++position_;
    } else if (c == '/' && ahead(1) == '/') {
      if (reading_.divides_before_comment && ahead(2) == '*') {
        return;
      }
      position_ = source_.find('\n', position_);
    } else if (c == '/' && ahead(1) == '*') {
      skip_block_comment();
    } else {
      return;
    }
  }
}

void Lexer::skip_block_comment() {
  const std::size_t close = source_.find("*/", position_ + 2);
  if (close == std::string_view::npos) {
    error("End of program while in a comment", "this `/*' has no `*/'");
  }
  const std::size_t end = close == std::string_view::npos ? source_.size() : close + 2;
  const std::string_view comment = source_.substr(position_, end - position_);
  uncounted_lines_ += static_cast<int>(std::count(comment.begin(), comment.end(), '\n'));
  position_ = end;
}

TokenKind Lexer::scan(Value& value) {
  if (position_ == source_.size()) {
    return TokenKind::End;
  }
  const char c = ahead();
  if (starts_name(c)) {
    return scan_word(value);
  }
  if (is_decimal_digit(c) ||
      (c == '.' && is_decimal_digit(ahead(1)) && options_.version >= kFloatVersion)) {
    return scan_number(value);
  }
  if (accept('"')) {
    return scan_string(value);
  }
  if (accept('#')) {
    return scan_object(value);
  }
  return scan_operator();
}

// A number that is too large wraps around. The most negative integer depends on that, since it is
// written as a minus sign and a number one greater than the largest integer.
std::uint64_t Lexer::scan_digits() {
  constexpr std::uint64_t kBase = 10;
  std::uint64_t total = 0;
  for (; is_decimal_digit(ahead()); ++position_) {
    total = (total * kBase) + static_cast<std::uint64_t>(ahead() - '0');
  }
  return total;
}

// object: '#' ['-'] digits
TokenKind Lexer::scan_object(Value& value) {
  const bool negative = accept('-');
  if (!is_decimal_digit(ahead())) {
    error("Malformed object number", "expected digits after `#'");
    return TokenKind::End;
  }
  const std::uint64_t magnitude = scan_digits();
  value = ObjId{
      IntegerRange(*options_.dialect).wrap(static_cast<Int>(negative ? -magnitude : magnitude))};
  return TokenKind::Literal;
}

// number: (digits ['.' [digits]] | '.' digits) [('e' | 'E') ['+' | '-'] digits]
TokenKind Lexer::scan_number(Value& value) {
  const std::size_t start = position_;
  value = IntegerRange(*options_.dialect).wrap(static_cast<Int>(scan_digits()));
  if (options_.version < kFloatVersion) {
    return TokenKind::Literal;
  }
  const std::size_t integer_end = position_;
  if (ahead(1) != '.' && accept('.')) {
    scan_digits();
  }
  if (accept('e') || accept('E')) {
    if (!accept('+')) {
      accept('-');
    }
    if (!is_decimal_digit(ahead())) {
      error("Malformed floating-point literal", "expected digits in the exponent");
      return TokenKind::End;
    }
    scan_digits();
  }
  if (position_ != integer_end) {
    const std::string text(source_.substr(start, position_ - start));
    value = std::strtod(text.c_str(), nullptr);
    if (!std::isfinite(value.as_float())) {
      error("Floating-point literal out of range", "the largest float is about 1.8e308");
    }
  }
  return TokenKind::Literal;
}

// word: (letter | '_') {letter | digit | '_'}
TokenKind Lexer::scan_word(Value& value) {
  const std::size_t start = position_;
  while (continues_name(source_[position_])) {
    ++position_;
  }
  const std::string_view word = source_.substr(start, position_ - start);
  const auto keyword = find_keyword(word);
  if (!keyword) {
    return TokenKind::Name;
  }
  if (keyword->since_version <= options_.version) {
    // A word that the dialect's own server did not reserve can always name a property or a verb.
    const bool names_member = previous_ == TokenKind::Dot || previous_ == TokenKind::Colon ||
                              previous_ == TokenKind::Dollar;
    if (keyword->since_version > options_.dialect->language_version &&
        (names_member || reading_.newer_keywords_are_names)) {
      return TokenKind::Name;
    }
    value = keyword->error;
    return keyword->kind;
  }
  if (!std::exchange(saw_later_keyword_, true)) {
    warning("Renaming old use of new keyword: " + std::string(word));
  }
  return TokenKind::Name;
}

// string: '"' {character | '\' character} '"'
TokenKind Lexer::scan_string(Value& value) {
  std::string unescaped;
  std::size_t run_start = position_;
  for (; source_[position_] != '"' && source_[position_] != '\n'; ++position_) {
    if (source_[position_] == '\\' && source_[position_ + 1] != '\n') {
      unescaped += source_.substr(run_start, position_ - run_start);
      run_start = ++position_;
    }
  }
  const std::string_view last_run = source_.substr(run_start, position_ - run_start);
  value = options_.text.admit(unescaped.empty() ? last_run : unescaped.append(last_run));
  if (source_[position_] == '\n') {
    error("Missing quote", "a string must end on the line where it starts");
    ++uncounted_lines_;
  }
  ++position_;
  return TokenKind::Literal;
}

// To a server with no bit operators, the dot in `x^.5` or `a ? b |.5` begins a number.
bool Lexer::accept_dot_of_operator() {
  return (options_.dialect->has_bit_operators || !is_decimal_digit(ahead(1))) && accept('.');
}

TokenKind Lexer::scan_operator() {
  using enum TokenKind;
  const auto either = [this](char second, TokenKind pair, TokenKind single) {
    return accept(second) ? pair : single;
  };
  const char first = source_[position_++];
  switch (first) {
    case '.':
      return either('.', DotDot, Dot);
    case '-':
      return either('>', Arrow, Minus);
    case '!':
      return either('=', NotEqual, Bang);
    case '=':
      return accept('=') ? Equal : either('>', DoubleArrow, Assign);
    case '<':
      return accept('<') ? ShiftLeft : either('=', LessEqual, Less);
    case '>':
      return accept('>') ? ShiftRight : either('=', GreaterEqual, Greater);
    case '|':
      return accept_dot_of_operator() ? BitOr : either('|', Or, Bar);
    case '&':
      return accept('.') ? BitAnd : either('&', And, Stray);
    case '^':
      // In `x[^..2]` the dot belongs to the range.
      return ahead(1) != '.' && accept_dot_of_operator() ? BitXor : Caret;
    default:
      return punctuation(first);
  }
}

}  // namespace mood
