package org.lieavg.internal.kernel.mistakes;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import javax.lang.model.element.VariableElement;

/** Decides whether a division of whole numbers can leave a remainder, as n*(n + 1)/2 cannot. */
final class Quotients {
  /** A numerator that is not always divisible passes each trial with a chance of about 1/2. */
  private static final int TRIALS = 64;

  /** Small enough that a product of five does not overflow. */
  private static final int LARGEST = 4096;

  private final TypedCell cell;
  private final Random random = new Random(1);
  private final Map<String, Long> unknowns = new HashMap<>();

  private Quotients(TypedCell cell) {
    this.cell = cell;
  }

  /** Tries it with many values for all that is not constant. */
  static boolean canLeaveRemainder(TypedCell cell, TreePath quotient) {
    var division = (BinaryTree) quotient.getLeaf();
    var trial = new Quotients(cell);
    for (int i = 0; i < TRIALS; i++) {
      trial.unknowns.clear();
      long divisor = trial.value(quotient, division.getRightOperand());
      if (divisor != 0 && trial.value(quotient, division.getLeftOperand()) % divisor != 0) {
        return true;
      }
    }
    return false;
  }

  private long value(TreePath parent, ExpressionTree tree) {
    var node = new TreePath(parent, tree);
    if (tree instanceof LiteralTree literal && literal.getValue() instanceof Number number) {
      return number.longValue();
    } else if (tree instanceof ParenthesizedTree brackets) {
      return value(node, brackets.getExpression());
    } else if (tree instanceof UnaryTree sign && sign.getKind() == Tree.Kind.UNARY_MINUS) {
      return -value(node, sign.getExpression());
    } else if (tree instanceof BinaryTree operation) {
      long a = value(node, operation.getLeftOperand());
      long b = value(node, operation.getRightOperand());
      return switch (operation.getKind()) {
        case PLUS -> a + b;
        case MINUS -> a - b;
        case MULTIPLY -> a * b;
        case DIVIDE -> b == 0 ? 0 : a / b;
        case REMAINDER -> b == 0 ? 0 : a % b;
        case LEFT_SHIFT -> a << b;
        default -> unknown(tree);
      };
    }
    return cell.element(node) instanceof VariableElement variable
            && variable.getConstantValue() instanceof Number constant
        ? constant.longValue()
        : unknown(tree);
  }

  private long unknown(ExpressionTree tree) {
    return unknowns.computeIfAbsent(tree.toString(), text -> 1L + random.nextInt(LARGEST));
  }
}
