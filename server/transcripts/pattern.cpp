#include "server/transcripts/pattern.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood::transcripts {
namespace {

constexpr std::string_view kOpening = "${";
constexpr std::string_view kGap = "${...}";
constexpr std::string_view kByteExample = "0xFF";
constexpr std::string_view kLoggedByteExample = "\\xFF";
constexpr int kHexadecimal = 16;
// Matching recurses once for each piece, so this bounds the stack that it uses.
constexpr std::size_t kMostPieces = 1000;

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

// Writes each byte that is unsafe to show on a terminal as a placeholder such as ${0x1B}.
// escape_for_log() decides which bytes those are.
std::string quote_bytes(std::string_view text_without_backslashes) {
  std::string text = escape_for_log(text_without_backslashes);
  for (std::size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at)) {
    text.replace(at, kLoggedByteExample.size(), "${0x" + text.substr(at + 2, 2) + '}');
  }
  return text;
}

}  // namespace

bool is_name(std::string_view text) {
  const auto is_part = [](unsigned char letter) { return std::isalnum(letter) || letter == '_'; };
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text.front())) != 0 &&
         std::ranges::all_of(text, is_part);
}

Pattern::Pattern(std::string_view source) : is_gap_(source == kGap) {
  while (!is_gap_ && !source.empty()) {
    std::size_t size = std::min(source.find(kOpening), source.size());
    Piece piece{Piece::Kind::Text, std::string(source.substr(0, size))};
    if (size == 0) {
      size = source.find('}') + 1;
      if (size == 0) {
        throw Failure("`${' has no `}'; write a plain one as ${0x24}{");
      }
      piece = read_placeholder(source.substr(kOpening.size(), size - kOpening.size() - 1));
    }
    source.remove_prefix(size);
    if (!pieces_.empty() && pieces_.back().kind == piece.kind && piece.kind != Piece::Kind::Name) {
      pieces_.back().text += piece.text;
    } else if (pieces_.size() < kMostPieces) {
      pieces_.push_back(std::move(piece));
    } else {
      throw Failure("the line has too many placeholders");
    }
  }
}

Pattern::Piece Pattern::read_placeholder(std::string_view inside) {
  if (inside == "*") {
    return {Piece::Kind::Anything, ""};
  }
  if (is_name(inside)) {
    return {Piece::Kind::Name, std::string(inside)};
  }
  unsigned char byte = 0;
  const char* end = inside.data() + inside.size();
  if (inside.size() == kByteExample.size() && inside.starts_with("0x") &&
      std::from_chars(inside.data() + 2, end, byte, kHexadecimal).ptr == end) {
    return {Piece::Kind::Text, std::string(1, static_cast<char>(byte))};
  }
  throw Failure("${" + std::string(inside) +
                "} is none of ${*}, ${name}, ${0xFF}, or ${...} as a whole line");
}

std::string Pattern::quote(std::string_view text) {
  std::string safe(text);
  replace_all(safe, kOpening, "${0x24}{");
  std::string source;
  std::string_view rest = safe;
  for (std::size_t at = rest.find('\\'); at != std::string_view::npos; at = rest.find('\\')) {
    source += quote_bytes(rest.substr(0, at)) + '\\';
    rest.remove_prefix(at + 1);
  }
  return source + quote_bytes(rest);
}

bool Pattern::has_wildcard() const {
  return is_gap_ ||
         std::ranges::find(pieces_, Piece::Kind::Anything, &Piece::kind) != pieces_.end();
}

std::vector<std::string> Pattern::names() const {
  std::vector<std::string> names;
  for (const Piece& piece : pieces_) {
    if (piece.kind == Piece::Kind::Name) {
      names.push_back(piece.text);
    }
  }
  return names;
}

bool Pattern::match(std::string_view text, Bindings& bindings) const {
  return match_from(0, text, bindings);
}

bool Pattern::match_from(std::size_t index, std::string_view text, Bindings& bindings) const {
  if (index == pieces_.size()) {
    return text.empty();
  }
  const Piece& piece = pieces_[index];
  const auto rest_matches = [&](std::size_t size) {
    return match_from(index + 1, text.substr(size), bindings);
  };
  if (piece.kind == Piece::Kind::Anything) {
    for (std::size_t size = 0; size <= text.size(); ++size) {
      if (rest_matches(size)) {
        return true;
      }
    }
    return false;
  }
  if (piece.kind == Piece::Kind::Text || bindings.contains(piece.text)) {
    const std::string& known = piece.kind == Piece::Kind::Text ? piece.text : bindings[piece.text];
    return text.starts_with(known) && rest_matches(known.size());
  }
  for (std::size_t size = std::min(text.find(' '), text.size()); size > 0; --size) {
    bindings[piece.text] = text.substr(0, size);
    if (rest_matches(size)) {
      return true;
    }
  }
  bindings.erase(piece.text);
  return false;
}

std::string Pattern::fill(const Bindings& bindings) const {
  std::string text;
  for (const Piece& piece : pieces_) {
    if (piece.kind == Piece::Kind::Text) {
      text += piece.text;
    } else if (const auto bound = bindings.find(piece.text); bound != bindings.end()) {
      text += bound->second;
    } else {
      throw Failure("${" + piece.text + "} has no value, since no line has matched it");
    }
  }
  return text;
}

}  // namespace mood::transcripts
