// The words and symbols of MOO source.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood {

enum class TokenKind : std::uint8_t {
  End,
  Stray,  // A character that the language has no use for.
  Literal,
  Name,

  If,
  Elseif,
  Else,
  Endif,
  For,
  In,
  Endfor,
  While,
  Endwhile,
  Fork,
  Endfork,
  Return,
  Try,
  Except,
  Finally,
  Endtry,
  Any,
  Break,
  Continue,

  OpenParenthesis,
  CloseParenthesis,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  Comma,
  Semicolon,
  Colon,
  Dot,
  DotDot,
  Dollar,
  At,
  Question,
  Bar,
  Backquote,
  Quote,
  Assign,
  Arrow,
  DoubleArrow,
  Bang,
  Tilde,
  Plus,
  Minus,
  Star,
  Slash,
  Percent,
  Caret,
  And,
  Or,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  BitOr,
  BitAnd,
  BitXor,
  ShiftLeft,
  ShiftRight,
};

struct Token {
  TokenKind kind = TokenKind::End;
  std::string_view text;  // Points into the source.
  Value value;            // Meaningful only for a Literal.
};

// The first textdump format whose language has floating-point numbers.
constexpr int kFloatVersion = 3;
// The last format that added a keyword, which was E_INTRPT.
constexpr int kLastKeywordVersion = 10;

// A reserved word. The names of errors, such as E_PERM, are reserved words of the kind Literal.
struct Keyword {
  TokenKind kind = TokenKind::Literal;
  int since_version = 0;      // The first textdump format in which the word is reserved.
  Error error = Error::None;  // The error that a Literal keyword names.
};

// Looks a word up without regard to case. It finds the keywords of every language version, so a
// caller that reads old code must check `since_version`.
std::optional<Keyword> find_keyword(std::string_view word);

constexpr bool is_decimal_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

constexpr bool continues_name(char c) {
  return starts_name(c) || is_decimal_digit(c);
}

// Whether `text` reads as one Name token in that version of the language.
bool is_plain_name(std::string_view text, int language_version);

// Describes a token for Diagnostic::cause: "`endif'", "a string", "the end of the program".
std::string describe(const Token& token);

}  // namespace mood
