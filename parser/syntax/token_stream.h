// The parser's view of its input: one token of lookahead, and ways to refuse it.
#pragma once

#include <exception>
#include <string_view>
#include <utility>

#include "parser/syntax/lexer.h"

namespace mood {

// Thrown, once its diagnostic is recorded, by an error that parsing cannot go on from.
class ParseAbandoned : public std::exception {};

// No token is read before the grammar needs it. That decides which line an error is reported on,
// and programs can see the line.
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
  // Empty if no name comes next.
  std::string_view accept_name() { return peek() == TokenKind::Name ? take_text() : ""; }

  // `wanted` completes the cause "expected ...". Returns the token's text.
  std::string_view expect(TokenKind kind, const char* wanted) {
    if (peek() != kind) {
      fail_expecting(wanted);
    }
    return take_text();
  }

  [[noreturn]] void fail_expecting(std::string_view wanted);
  [[noreturn]] void fail_too_deep();

 private:
  // Compiling cannot be interrupted, and a token takes about 100 bytes of memory meanwhile.
  static constexpr int kMaxTokens = 4'000'000;

  [[noreturn]] void fail_too_long();

  Lexer& lexer_;
  Token token_;
  bool pending_ = false;
  int count_ = 0;
};

}  // namespace mood
