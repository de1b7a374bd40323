// Cuts MOO source into tokens, and records diagnostics at the line that it has reached.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "parser/syntax/parser.h"
#include "parser/syntax/token.h"

namespace mood {

// How to read the text that meant something else to the server of an older dialect. parse() tries
// each reading that the dialect allows, until the program compiles.
struct Reading {
  // A keyword that is newer than the dialect, such as E_FILE, is the name of a variable.
  bool newer_keywords_are_names = false;
  // `//*` is a division and then a block comment, and not a comment to the end of the line.
  bool divides_before_comment = false;
};

class Lexer {
 public:
  // `source` must end in a newline, which the scanning loops rely on to stop. Errors and warnings
  // are added to `result`.
  Lexer(std::string_view source, const ParseOptions& options, Reading reading, ParseResult& result)
      : source_(source), options_(options), reading_(reading), result_(result) {}

  // Reads the next token. A malformed number or an unclosed comment is reported as an error, and
  // gives an End token as though the program stopped there.
  void read(Token& token);

  void error(std::string message, std::string cause = {});
  void warning(std::string message, std::string cause = {});

  // The line that the lexer has reached, as an editor counts it.
  int source_line() const { return line_ + uncounted_lines_; }
  // Whether the code, written for an older language version, used as a name a word that is a
  // keyword in a later version.
  bool saw_later_keyword() const { return saw_later_keyword_; }

 private:
  char ahead(std::size_t distance = 0) const {
    return position_ + distance < source_.size() ? source_[position_ + distance] : '\0';
  }
  bool accept(char expected);
  Diagnostic diagnose(std::string message, std::string cause) const;

  void skip_blanks();
  void skip_block_comment();
  TokenKind scan(Value& value);
  std::uint64_t scan_digits();
  TokenKind scan_object(Value& value);
  TokenKind scan_number(Value& value);
  TokenKind scan_word(Value& value);
  TokenKind scan_string(Value& value);
  TokenKind scan_operator();
  bool accept_dot_of_operator();

  std::string_view source_;
  const ParseOptions& options_;
  Reading reading_;
  ParseResult& result_;
  TokenKind previous_ = TokenKind::End;  // The kind of the last token that was read.
  std::size_t position_ = 0;
  int line_ = 1;
  int uncounted_lines_ = 0;  // Newlines that `line_` leaves out. See Diagnostic::line.
  bool saw_later_keyword_ = false;
};

}  // namespace mood
