package org.lieavg.internal.kernel.mistakes;

import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.lieavg.internal.kernel.shell.Remark;

/** Finds code that runs, but hardly does what its author meant. */
final class SilentSlips {
  private final TypedCell cell;

  private SilentSlips(TypedCell cell) {
    this.cell = cell;
  }

  static List<Remark> in(TypedCell cell) {
    var slips = new SilentSlips(cell);
    return cell.nodes().stream()
        .flatMap(node -> slips.advice(node).map(advice -> cell.remark(node, advice)).stream())
        .toList();
  }

  private Optional<String> advice(TreePath node) {
    TreePath parent = node.getParentPath();
    if (node.getLeaf() instanceof MethodInvocationTree call && isUnused(node)) {
      return dropped(node, call);
    } else if (node.getLeaf() instanceof CompoundAssignmentTree step
        && cell.isWhole(cell.type(node))
        && cell.isReal(cell.type(node, step.getExpression()))) {
      return Optional.of(
          "%s holds whole numbers, so the fraction is lost. Declare it as a double."
              .formatted(cell.text(step.getVariable())));
    } else if (parent.getLeaf().getKind() == Tree.Kind.PLUS
        && cell.type(node).getKind() == TypeKind.ARRAY
        && TypedCell.isString(cell.type(parent))) {
      return Optional.of(
          "An array that is added to a text shows no elements. Write Arrays.toString(%s)."
              .formatted(cell.text(node.getLeaf())));
    }
    return Optional.empty();
  }

  private boolean isUnused(TreePath call) {
    TreePath parent = call.getParentPath();
    return parent.getLeaf() instanceof ExpressionStatementTree
        || parent.getLeaf() instanceof LambdaExpressionTree && cell.result(parent) == TypeKind.VOID;
  }

  /** The library's objects never change, so a call that gives a changed one does nothing else. */
  private Optional<String> dropped(TreePath node, MethodInvocationTree call) {
    if (!(cell.element(node) instanceof ExecutableElement method)
        || !TypedCell.isOurs(Objects.requireNonNull(method.getEnclosingElement()).asType())
        || method.getSimpleName().contentEquals("save")) {
      return Optional.empty();
    }
    TypeMirror result = cell.type(node);
    boolean shown = cell.isLast(node) && cell.finishers(result).isEmpty();
    if (shown) {
      return Optional.empty();
    }
    TreePath root = root(node);
    if (cell.element(root) instanceof VariableElement
        && cell.types().isSameType(cell.type(root), result)) {
      String name = cell.text(root.getLeaf());
      return Optional.of(
          "This leaves %s as it was, and gives a changed copy. To keep the copy, write: %1$s = %1$s.%s(...)"
              .formatted(
                  name,
                  cell.text(call).substring(name.length()).replaceAll("(?s)^\\s*\\.|\\(.*", "")));
    }
    return result.toString().matches(".*\\.(Chart|Explorer)")
        ? Optional.of(
            "Only a cell's last value is shown. To show this too, write display(...) around it.")
        : Optional.empty();
  }

  /** What a chain of calls starts from. */
  private static TreePath root(TreePath node) {
    if (node.getLeaf() instanceof MethodInvocationTree call
        && call.getMethodSelect() instanceof MemberSelectTree select) {
      return root(new TreePath(new TreePath(node, select), select.getExpression()));
    }
    return node;
  }
}
