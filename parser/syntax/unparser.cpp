#include "parser/syntax/unparser.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>

#include "db/dialect/differences.h"
#include "db/value/print.h"
#include "parser/syntax/operators.h"
#include "parser/syntax/parser.h"
#include "parser/syntax/token.h"

namespace mood {
namespace {

constexpr std::size_t kIndentWidth = 2;

Precedence precedence_of(ExprKind kind) {
  if (const BinaryOperator* binary = binary_operator(kind)) {
    return binary->precedence;
  }
  switch (kind) {
    case ExprKind::Assign:
    case ExprKind::Map:  // It needs no parentheses as an operand, but verb_code() shows them.
      return Precedence::Assignment;
    case ExprKind::Conditional:
      return Precedence::Conditional;
    case ExprKind::Negate:
    case ExprKind::Not:
    case ExprKind::Complement:
      return Precedence::Prefix;
    default:
      return Precedence::Primary;
  }
}

bool is_literal(const Expr& node, Type type) {
  return node.kind == ExprKind::Literal && node.value.is(type);
}

bool is_negative_number(const Expr& node) {
  return (is_literal(node, Type::Int) && node.value.as_int() < 0) ||
         (is_literal(node, Type::Float) && std::signbit(node.value.as_float()));
}

// Appends expressions to one line of text.
class ExpressionWriter {
 public:
  ExpressionWriter(const Tree& tree, UnparseOptions options, std::string& out)
      : tree_(tree),
        fully_parenthesize_(options.fully_parenthesize),
        keyword_version_(options.quotes_all_keywords ? kCurrentLanguageVersion
                                                     : tree.dialect->language_version),
        out_(out) {}

  void write(const Expr& node) {
    switch (node.kind) {
      case ExprKind::Literal:
        return literal(node.value);
      case ExprKind::Variable:
        return variable("", node);
      case ExprKind::Optional:
        return variable("?", node);
      case ExprKind::Rest:
        return variable("@", node);
      case ExprKind::First:
        return out_.push_back('^');
      case ExprKind::Last:
        return out_.push_back('$');
      case ExprKind::List:
      case ExprKind::Scatter:
        return enclosed('{', node, '}');
      case ExprKind::Splice:
        return after("@", node.operands[0]);
      case ExprKind::Map:
        return map(node);
      case ExprKind::Property:
        return member(node, '.');
      case ExprKind::VerbCall:
        member(node, ':');
        return enclosed('(', node.operands[2], ')');
      case ExprKind::BuiltinCall:
        out_ += node.value.view();
        return enclosed('(', node.operands[0], ')');
      case ExprKind::Index:
      case ExprKind::Range:
        return subscript(node);
      case ExprKind::Conditional:
        return conditional(node);
      case ExprKind::Catch:
        return catch_expression(node);
      case ExprKind::Assign:
        write(node.operands[0]);
        return after(" = ", node.operands[1]);
      case ExprKind::Negate:
        return prefixed('-', node);
      case ExprKind::Not:
        return prefixed('!', node);
      case ExprKind::Complement:
        return prefixed('~', node);
      default:
        return binary(*binary_operator(node.kind), node);
    }
  }

  void after(const char* text, const Expr& node) {
    out_ += text;
    write(node);
  }

  void parenthesized(const Expr& node) {
    after("(", node);
    out_ += ')';
  }

  void codes(const Expr& node) {
    if (node.kind == ExprKind::List) {
      items(node);
    } else {
      out_ += "ANY";
    }
  }

 private:
  void operand(const Expr& node, Precedence loosest) {
    if (precedence_of(node.kind) < (fully_parenthesize_ ? Precedence::Postfix : loosest)) {
      parenthesized(node);
    } else {
      write(node);
    }
  }

  // Writes the expression before a `.`, `:` or `[`. All three bind more tightly than a minus sign,
  // so a negative number needs parentheses.
  void subject(const Expr& node) {
    if (is_negative_number(node)) {
      parenthesized(node);
    } else {
      operand(node, Precedence::Postfix);
    }
  }

  void literal(const Value& value) {
    // Printing rounds a float, and the very largest would round up to a number that is out of range
    // and could not be parsed again.
    constexpr double kLargestListed = 1.79769313486231e+308;
    if (value.is(Type::Float)) {
      append_literal(out_, std::clamp(value.as_float(), -kLargestListed, kLargestListed));
    } else {
      append_literal(out_, value);
    }
  }

  void variable(const char* mark, const Expr& node) {
    out_ += mark;
    out_ += tree_.variables[node.variable];
    if (!node.operands.empty()) {
      after(" = ", node.operands[0]);
    }
  }

  void items(const Expr& list) {
    const char* separator = "";
    for (const Expr& item : list.operands) {
      after(separator, item);
      separator = ", ";
    }
  }

  void enclosed(char open, const Expr& list, char close) {
    out_ += open;
    items(list);
    out_ += close;
  }

  void map(const Expr& node) {
    out_ += '[';
    for (std::size_t index = 0; index < node.operands.size(); index += 2) {
      after(index == 0 ? "" : ", ", node.operands[index]);
      after(" -> ", node.operands[index + 1]);
    }
    out_ += ']';
  }

  // Writes `object.name` or `object:name`, using the short form `$name` for #0.
  void member(const Expr& node, char separator) {
    const Expr& object = node.operands[0];
    const Expr& name = node.operands[1];
    const bool bare =
        is_literal(name, Type::Str) && is_plain_name(name.value.view(), keyword_version_);
    if (bare && is_literal(object, Type::Obj) && object.value.as_obj() == kSystemObject) {
      out_ += '$';
    } else {
      subject(object);
      const bool is_digits = is_literal(object, Type::Int) && !is_negative_number(object);
      if (separator == '.' && (is_digits || object.kind == ExprKind::First)) {
        out_ += ' ';  // Without it, `1.` would read as a float and `^.` as an operator.
      }
      out_ += separator;
    }
    if (bare) {
      out_ += name.value.view();
    } else {
      parenthesized(name);
    }
  }

  void subscript(const Expr& node) {
    subject(node.operands[0]);
    after("[", node.operands[1]);
    if (node.kind == ExprKind::Range) {
      after("..", node.operands[2]);
    }
    out_ += ']';
  }

  void conditional(const Expr& node) {
    operand(node.operands[0], tighter_than(Precedence::Conditional));
    after(" ? ", node.operands[1]);
    out_ += " | ";
    operand(node.operands[2], tighter_than(Precedence::Conditional));
  }

  void catch_expression(const Expr& node) {
    after("`", node.operands[0]);
    out_ += " ! ";
    codes(node.operands[1]);
    if (node.operands.size() > 2) {
      after(" => ", node.operands[2]);
    }
    out_ += '\'';
  }

  void prefixed(char symbol, const Expr& node) {
    out_ += symbol;
    operand(node.operands[0], Precedence::Prefix);
  }

  void binary(const BinaryOperator& syntax, const Expr& node) {
    operand(node.operands[0], syntax.left());
    out_ += ' ';
    out_ += syntax.spelling;
    out_ += ' ';
    operand(node.operands[1], syntax.right());
  }

  const Tree& tree_;
  bool fully_parenthesize_;
  int keyword_version_;  // Keywords up to this version of the language cannot be bare names.
  std::string& out_;
};

// Lays statements out in lines. Each arm has a line that opens it, and each statement has a last
// line, which is its closing keyword or the whole of a simple statement.
class StatementWriter {
 public:
  StatementWriter(const Tree& tree, UnparseOptions options, std::vector<std::string>& lines)
      : tree_(tree),
        indent_step_(options.indent ? kIndentWidth : 0),
        most_bytes_(options.most_bytes),
        lines_(lines),
        expressions_(tree, options, line_) {}

  void write(const Block& block, std::size_t indent) {
    for (const Stmt& statement : block) {
      for (const Arm& arm : statement.arms) {
        line_.assign(indent, ' ');
        if (&arm == &statement.arms.front()) {
          opening(statement);
        } else {
          later_arm(statement.kind, arm);
        }
        finish_line();
        write(arm.body, indent + indent_step_);
      }
      line_.assign(indent, ' ');
      last_line(statement);
      finish_line();
    }
  }

 private:
  void finish_line() {
    if (bytes_ <= most_bytes_) {
      bytes_ += lines_.emplace_back(line_).size();
    }
  }

  void opening(const Stmt& statement) {
    switch (statement.kind) {
      case StmtKind::If:
        return test("if ", statement.arms[0]);
      case StmtKind::ForEach:
        labelled("for", statement.variable);
        if (statement.key) {
          labelled(",", statement.key);
        }
        line_ += " in ";
        return expressions_.parenthesized(statement.expressions[0]);
      case StmtKind::ForRange:
        labelled("for", statement.variable);
        expressions_.after(" in [", statement.expressions[0]);
        expressions_.after("..", statement.expressions[1]);
        return line_.push_back(']');
      case StmtKind::While:
      case StmtKind::Fork:
        labelled(statement.kind == StmtKind::While ? "while" : "fork", statement.variable);
        line_ += ' ';
        return expressions_.parenthesized(statement.expressions[0]);
      default:
        line_ += "try";
    }
  }

  void later_arm(StmtKind kind, const Arm& arm) {
    if (!arm.test) {
      line_ += kind == StmtKind::If ? "else" : "finally";
    } else if (kind == StmtKind::If) {
      test("elseif ", arm);
    } else {
      labelled("except", arm.variable);
      line_ += " (";
      expressions_.codes(*arm.test);
      line_ += ')';
    }
  }

  void last_line(const Stmt& statement) {
    switch (statement.kind) {
      case StmtKind::Expression:
        expressions_.write(statement.expressions[0]);
        break;
      case StmtKind::Return:
        line_ += "return";
        if (!statement.expressions.empty()) {
          expressions_.after(" ", statement.expressions[0]);
        }
        break;
      case StmtKind::Break:
      case StmtKind::Continue:
        labelled(statement.kind == StmtKind::Break ? "break" : "continue", statement.variable);
        break;
      default:
        line_ += closing_keyword(statement.kind);
        return;
    }
    line_ += ';';
  }

  static std::string_view closing_keyword(StmtKind kind) {
    switch (kind) {
      case StmtKind::If:
        return "endif";
      case StmtKind::ForEach:
      case StmtKind::ForRange:
        return "endfor";
      case StmtKind::While:
        return "endwhile";
      case StmtKind::Fork:
        return "endfork";
      default:
        return "endtry";
    }
  }

  void test(std::string_view keyword, const Arm& arm) {
    line_ += keyword;
    if (arm.test) {
      expressions_.parenthesized(*arm.test);
    }
  }

  void labelled(std::string_view keyword, std::optional<VariableId> variable) {
    line_ += keyword;
    if (variable) {
      line_ += ' ';
      line_ += tree_.variables[*variable];
    }
  }

  const Tree& tree_;
  std::size_t indent_step_;
  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  std::vector<std::string>& lines_;
  std::string line_;
  ExpressionWriter expressions_;
};

}  // namespace

std::vector<std::string> unparse(const Tree& tree, const Block& block, UnparseOptions options) {
  std::vector<std::string> lines;
  StatementWriter(tree, options, lines).write(block, 0);
  return lines;
}

}  // namespace mood
