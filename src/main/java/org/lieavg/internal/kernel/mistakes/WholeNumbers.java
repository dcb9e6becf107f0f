package org.lieavg.internal.kernel.mistakes;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.shell.Remark;

/**
 * Finds arithmetic on whole numbers that was meant to be on real ones: a quotient that loses its
 * remainder, or a ^ for a power. It follows the result to where it is used, also through a {@code
 * var}, whose type nobody chose. A cast to int, or a variable declared as one, ends the search.
 */
final class WholeNumbers {
  private static final Set<Tree.Kind> ON_BITS =
      Set.of(
          Tree.Kind.AND,
          Tree.Kind.OR,
          Tree.Kind.BITWISE_COMPLEMENT,
          Tree.Kind.LEFT_SHIFT,
          Tree.Kind.RIGHT_SHIFT,
          Tree.Kind.UNSIGNED_RIGHT_SHIFT);

  /** What makes the cell stop. */
  final List<Remark> errors = new ArrayList<>();

  /** Constants such as 1/2 that are only shown or kept, for which the cell need not stop. */
  final List<Remark> warnings = new ArrayList<>();

  private final TypedCell cell;
  private final Map<String, String> earlier;
  private final Map<Element, String> holders = new HashMap<>();
  private final Set<String> remainders = new HashSet<>();

  /**
   * @param earlier the advice for each of the notebook's variables that holds such a result, which
   *     this brings up to date
   */
  WholeNumbers(TypedCell cell, Map<String, String> earlier) {
    this.cell = cell;
    this.earlier = earlier;
    List<TreePath> nodes = cell.nodes();
    for (TreePath node : nodes) {
      if (node.getLeaf() instanceof BinaryTree tree && tree.getKind() == Tree.Kind.REMAINDER) {
        remainders.add(operands(tree));
      }
    }
    for (TreePath node : nodes) {
      advice(node).ifPresent(advice -> follow(node, advice));
      forgetIfReplaced(node);
    }
  }

  /** How to write a power. Since ^ binds less than + and *, it takes only what is next to it. */
  static String power(TypedCell cell, BinaryTree xor) {
    ExpressionTree base = xor.getLeftOperand();
    while (base instanceof BinaryTree || base.getKind() == Tree.Kind.UNARY_MINUS) {
      base =
          base instanceof BinaryTree b ? b.getRightOperand() : ((UnaryTree) base).getExpression();
    }
    ExpressionTree exponent = xor.getRightOperand();
    while (exponent instanceof BinaryTree operation) {
      exponent = operation.getLeftOperand();
    }
    return "Outside a formula, ^ is not a power. Write pow(%s, %s)."
        .formatted(cell.text(bare(base)), cell.text(bare(exponent)));
  }

  private Optional<String> advice(TreePath node) {
    if (!cell.isWhole(cell.type(node))) {
      return Optional.empty();
    } else if (node.getLeaf() instanceof IdentifierTree name) {
      Element variable = cell.element(node);
      return Optional.ofNullable(
          isTheNotebooks(variable) ? earlier.get(name.toString()) : holders.get(variable));
    } else if (node.getLeaf() instanceof BinaryTree tree) {
      if (tree.getKind() == Tree.Kind.XOR && !worksOnBits(tree)) {
        return Optional.of(power(cell, tree));
      }
      // Beside i % n, the quotient i / n is a row or a digit. And (int) t / 24 counts whole days.
      if (tree.getKind() == Tree.Kind.DIVIDE
          && !remainders.contains(operands(tree))
          && tree.getLeftOperand().getKind() != Tree.Kind.TYPE_CAST
          && Quotients.canLeaveRemainder(cell, node)) {
        return Optional.of(quotient(tree));
      }
    }
    return Optional.empty();
  }

  private String quotient(BinaryTree division) {
    String whole = cell.text(division);
    String above = cell.text(division.getLeftOperand());
    String mend = "(double) " + whole;
    if (above.matches("-?\\d+")) {
      mend = above + ".0" + whole.substring(above.length());
    } else if (cell.text(division.getRightOperand()).matches("\\d+")) {
      mend = whole + ".0";
    }
    return "%s divides whole numbers, so Java drops the remainder. Write %s, or (int) (%1$s) if you mean that."
        .formatted(whole, mend);
  }

  private boolean worksOnBits(BinaryTree xor) {
    return Stream.of(xor.getLeftOperand(), xor.getRightOperand())
        .map(WholeNumbers::bare)
        .anyMatch(side -> ON_BITS.contains(side.getKind()) || cell.text(side).matches("0[xXbB].*"));
  }

  private void follow(TreePath origin, String advice) {
    TreePath node = origin;
    while (carries(node) && cell.isWhole(cell.type(node.getParentPath()))) {
      node = node.getParentPath();
    }
    TreePath user = node.getParentPath();
    if (carries(node) ? cell.isReal(cell.type(user)) : takesReal(user, node.getLeaf())) {
      errors.add(cell.remark(origin, advice));
      return;
    }
    boolean held = false;
    if (user.getLeaf() instanceof VariableTree variable
        && cell.text(variable).matches("(?s)(final\\s+)?var\\s.*")) {
      held = true;
      holders.put(
          cell.element(user),
          origin.getLeaf() instanceof IdentifierTree
              ? advice
              : "Mend the line that sets " + variable.getName() + ": " + advice);
    }
    if ((held || cell.isLast(node) || calls(user, "print|println|display"))
        && cell.text(origin.getLeaf()).matches("[-\\d\\s/^]+")) {
      warnings.add(cell.remark(origin, advice));
    }
  }

  /** Whether a node's value is part of its parent's. */
  private boolean carries(TreePath node) {
    TreePath parent = node.getParentPath();
    return switch (parent.getLeaf().getKind()) {
      case PARENTHESIZED,
          UNARY_MINUS,
          UNARY_PLUS,
          PLUS,
          MINUS,
          MULTIPLY,
          DIVIDE,
          CONDITIONAL_EXPRESSION ->
          true;
      default -> calls(parent, "abs|max|min") && isOfMath(parent);
    };
  }

  private boolean takesReal(TreePath user, Tree value) {
    Tree tree = user.getLeaf();
    if (tree instanceof BinaryTree comparison) {
      return cell.isReal(cell.type(user, comparison.getLeftOperand()))
          || cell.isReal(cell.type(user, comparison.getRightOperand()));
    } else if (tree instanceof MethodInvocationTree call) {
      // The floor of a quotient is what was asked for.
      return !(calls(user, "floor") && isOfMath(user))
          && takesRealAt(user, call.getArguments().indexOf(value));
    } else if (tree instanceof NewClassTree call) {
      return takesRealAt(user, call.getArguments().indexOf(value));
    } else if (tree instanceof NewArrayTree array) {
      return !array.getDimensions().contains(value)
          && cell.type(user) instanceof ArrayType type
          && cell.isReal(type.getComponentType());
    }
    return switch (tree.getKind()) {
      case RETURN, LAMBDA_EXPRESSION -> returnsReal(user);
      case CASE, YIELD -> cell.isReal(cell.type(around(user, Set.of(Tree.Kind.SWITCH_EXPRESSION))));
      case ARRAY_ACCESS -> false;
      // A variable, an assignment or a cast.
      default -> cell.isReal(cell.type(user));
    };
  }

  private boolean takesRealAt(TreePath call, int index) {
    return index >= 0
        && cell.element(call) instanceof ExecutableElement method
        && TypedCell.parameter(method, index).filter(cell::isReal).isPresent();
  }

  private boolean returnsReal(TreePath from) {
    TreePath owner = around(from, Set.of(Tree.Kind.METHOD, Tree.Kind.LAMBDA_EXPRESSION));
    return owner.getLeaf() instanceof LambdaExpressionTree
        ? cell.result(owner) == TypeKind.DOUBLE
        : cell.element(owner) instanceof ExecutableElement method
            && cell.isReal(method.getReturnType());
  }

  private void forgetIfReplaced(TreePath node) {
    if (node.getLeaf() instanceof AssignmentTree assignment) {
      Element variable = cell.element(new TreePath(node, assignment.getVariable()));
      holders.remove(variable);
      earlier.remove(assignment.getVariable().toString());
    } else if (node.getLeaf() instanceof VariableTree variable && cell.isTopLevel(node)) {
      earlier.compute(
          variable.getName().toString(), (name, old) -> holders.get(cell.element(node)));
    }
  }

  private boolean calls(TreePath node, String names) {
    return node.getLeaf() instanceof MethodInvocationTree
        && cell.element(node) instanceof ExecutableElement method
        && method.getSimpleName().toString().matches(names);
  }

  private boolean isOfMath(TreePath call) {
    return owner(cell.element(call)).equals("java.lang.Math");
  }

  private static boolean isTheNotebooks(@Nullable Element variable) {
    return owner(variable).matches("REPL\\.\\$JShell\\$\\w+");
  }

  private static String owner(@Nullable Element member) {
    return member == null ? "" : String.valueOf(member.getEnclosingElement());
  }

  /** The nearest node of these kinds, from this one outwards; the whole file if there is none. */
  private static TreePath around(TreePath node, Set<Tree.Kind> kinds) {
    return kinds.contains(node.getLeaf().getKind()) || node.getParentPath() == null
        ? node
        : around(node.getParentPath(), kinds);
  }

  private static ExpressionTree bare(ExpressionTree tree) {
    return tree instanceof ParenthesizedTree brackets ? bare(brackets.getExpression()) : tree;
  }

  private static String operands(BinaryTree tree) {
    return tree.getLeftOperand() + ", " + tree.getRightOperand();
  }
}
