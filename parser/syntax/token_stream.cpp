#include "parser/syntax/token_stream.h"

#include <string>

namespace mood {

void TokenStream::fail_expecting(std::string_view wanted) {
  peek();
  lexer_.error("syntax error", "expected " + std::string(wanted) + ", found " + describe(token_));
  throw ParseAbandoned();
}

void TokenStream::fail_too_deep() {
  lexer_.error("Program is nested too deeply",
               "blocks, operators and parentheses may go " + std::to_string(kMaxTreeDepth) +
                   " levels deep; split the expression with a variable");
  throw ParseAbandoned();
}

void TokenStream::fail_too_long() {
  lexer_.error("Program is too long", "it may have " + std::to_string(kMaxTokens) +
                                          " words and signs; split it into verbs");
  throw ParseAbandoned();
}

}  // namespace mood
