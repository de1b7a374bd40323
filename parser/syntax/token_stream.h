// The parser's view of its input: one token of lookahead, and ways to report a syntax error.
#pragma once

#include <exception>
#include <string_view>
#include <utility>

#include "parser/syntax/lexer.h"

namespace mood {

// Thrown, once its diagnostic is recorded, by an error that parsing cannot go on from.
class ParseAbandoned : public std::exception {};

// No token is read from the lexer before the grammar needs it. An error is reported at the line
// that the lexer has reached, so reading further ahead would change line numbers that MOO programs
// can see.
class TokenStream {
 public:
  explicit TokenStream(Lexer& lexer) : lexer_(lexer) {}

  TokenKind peek() {
    if (!pending_) {
      if (++count_ > kMaxTokens) {
        fail_too_long();
      }
      lexer_.read(token_);
      pending_ = true;
    }
    return token_.kind;
  }
  // These three consume the token that peek() saw.
  void skip() { pending_ = false; }
  Value take_value() {
    skip();
    return std::move(token_.value);
  }
  std::string_view take_text() {
    skip();
    return token_.text;
  }

  bool accept(TokenKind kind) {
    if (peek() != kind) {
      return false;
    }
    skip();
    return true;
  }
  // Consumes a name and returns it, or returns an empty string if the next token is not a name.
  std::string_view accept_name() { return peek() == TokenKind::Name ? take_text() : ""; }

  // Consumes a token of the given kind and returns its text. Any other token is a syntax error,
  // whose cause is "expected " followed by `wanted`.
  std::string_view expect(TokenKind kind, const char* wanted) {
    if (peek() != kind) {
      fail_expecting(wanted);
    }
    return take_text();
  }

  // Each of these records an error and throws ParseAbandoned.
  [[noreturn]] void fail_expecting(std::string_view wanted);
  [[noreturn]] void fail_too_deep();

 private:
  // Limits a program's length, because compiling cannot be interrupted and takes about 100 bytes of
  // memory for each token.
  static constexpr int kMaxTokens = 4'000'000;

  [[noreturn]] void fail_too_long();

  Lexer& lexer_;
  Token token_;
  bool pending_ = false;  // Whether `token_` has been read but not yet consumed.
  int count_ = 0;
};

}  // namespace mood
