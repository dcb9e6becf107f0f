package org.lieavg.internal.kernel.mistakes;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Names;

/** The mend for an unknown name, or for a value of the wrong type. */
final class TypeAdvice {
  private static final String RUN_ABOVE =
      " If a cell above declares it, run that cell first: a restart forgets them all.";

  /** The names of Python, MATLAB and the formulas, and what a cell writes for them. */
  private static final Map<String, String> FOREIGN =
      Map.ofEntries(
          Map.entry("pi", "PI"),
          Map.entry("π", "PI"),
          Map.entry("e", "E, or exp(x)"),
          Map.entry("True", "true"),
          Map.entry("False", "false"),
          Map.entry("None", "null"),
          Map.entry("np", "the function alone, as in sin(x)"),
          Map.entry("math", "the function alone, as in sin(x)"),
          Map.entry("ln", "log"),
          Map.entry("disp", "print"),
          Map.entry("println", "print"),
          Map.entry("fprintf", "printf"),
          Map.entry("len", "x.length for an array, or x.size() for a list"),
          Map.entry("plot", "Chart.of(...)"),
          Map.entry("plt", "Chart.of(...)"));

  private final TypedCell cell;

  private TypeAdvice(TypedCell cell) {
    this.cell = cell;
  }

  static Optional<String> of(TypedCell cell) {
    return cell.firstError()
        .map(error -> new TypeAdvice(cell).advice(error.getKey(), error.getValue()));
  }

  private @Nullable String advice(String code, TreePath node) {
    Tree tree = node.getLeaf();
    if (code.contains("cant.resolve")) {
      return tree instanceof MemberSelectTree select
          ? unknownMember(node, select)
          : unknownName(node, cell.text(tree));
    } else if (code.contains("doesnt.exist")) {
      return unknownName(node, cell.text(tree).split("\\W", -1)[0]);
    } else if (code.contains("cant.apply")
        && node.getParentPath().getLeaf() instanceof MethodInvocationTree call) {
      return wrongArgument(node.getParentPath(), call);
    } else if (tree instanceof NewClassTree made
        && TypedCell.isOurs(cell.type(node, made.getIdentifier()))) {
      return howToStart(made.getIdentifier().toString());
    } else if (code.contains("operator.cant.be.applied") && tree instanceof BinaryTree operation) {
      return wrongOperand(node, operation);
    }
    return code.contains("prob.found.req") ? wrongValue(node) : null;
  }

  private String unknownName(TreePath node, String name) {
    TreePath parent = node.getParentPath();
    if (parent.getLeaf() instanceof AssignmentTree assignment
        && assignment.getVariable() == node.getLeaf()) {
      return parent.getParentPath().getLeaf() instanceof MethodInvocationTree
          ? "Java's arguments have no names. Leave out \"" + name + " =\"."
          : "A new variable needs var in front: var " + name + " = ...";
    }
    String quoted = unquoted(node);
    List<String> known = cell.names();
    if (quoted != null) {
      return quoted;
    } else if (cell.text(parent.getLeaf()).matches("(?s)(help|doc)\\(.*")) {
      return "For help, put the cursor on a name and press Shift-Tab.";
    } else if (FOREIGN.containsKey(name)) {
      return "In a cell, for %s write %s.".formatted(name, FOREIGN.get(name));
    } else if (known.contains(name) && name.matches("[A-Z][a-z].*")) {
      return howToStart(name);
    } else if (known.contains(name)) {
      return isCalled(node)
          ? "%s is not a function. An array's first element is %1$s[0].".formatted(name)
          : "%s is a function, and needs brackets: %1$s(...).".formatted(name);
    }
    return "The name " + name + " is not known." + slip(name, known) + RUN_ABOVE;
  }

  /** If the node is in an argument that must be text, the advice to quote that. */
  private @Nullable String unquoted(TreePath node) {
    TreePath parent = node.getParentPath();
    if (!(parent.getLeaf() instanceof ExpressionTree)
        || parent.getLeaf() instanceof MemberSelectTree
        || cell.text(node.getLeaf()).contains("\"")) {
      return null;
    } else if (parent.getLeaf() instanceof MethodInvocationTree call
        && call.getArguments().contains(node.getLeaf())) {
      List<TypeMirror> wanted = wanted(parent, call, call.getArguments().indexOf(node.getLeaf()));
      if (wanted.stream().anyMatch(TypedCell::isString)
          && wanted.stream().noneMatch(type -> type.getKind().isPrimitive())) {
        return quote(node.getLeaf());
      }
    }
    return unquoted(parent);
  }

  private @Nullable String unknownMember(TreePath node, MemberSelectTree select) {
    String name = select.getIdentifier().toString();
    TypeMirror owner = cell.type(node, select.getExpression());
    if (!cell.methods(owner, name).isEmpty()) {
      return "A call needs its brackets: " + name + "().";
    }
    for (ExecutableElement finisher : cell.finishers(owner)) {
      if (!cell.methods(finisher.getReturnType(), name).isEmpty()) {
        return "Put .%s() before .%s.".formatted(finisher.getSimpleName(), name);
      }
    }
    if (owner.getKind() == TypeKind.ARRAY) {
      return "An array has only x.length and x[i]. For more, write Arrays.stream(x).";
    }
    List<String> known = cell.members(owner).stream().map(m -> "" + m.getSimpleName()).toList();
    return "%s has no %s.%s Tab after the dot lists what it has."
        .formatted(simple(owner), name, slip(name, known));
  }

  private @Nullable String wrongArgument(TreePath node, MethodInvocationTree call) {
    for (int i = 0; i < call.getArguments().size(); i++) {
      Tree argument = call.getArguments().get(i);
      TypeMirror given = cell.type(node, argument);
      List<TypeMirror> wanted = wanted(node, call, i);
      if (wanted.stream().anyMatch(type -> cell.types().isAssignable(given, type))) {
        continue;
      }
      for (ExecutableElement finisher : cell.finishers(given)) {
        if (wanted.stream().anyMatch(t -> cell.types().isAssignable(finisher.getReturnType(), t))) {
          return "Add .%s() after %s."
              .formatted(finisher.getSimpleName(), Names.quote(cell.text(argument)));
        }
      }
      if (given.getKind().isPrimitive() && wanted.stream().anyMatch(TypedCell::isString)) {
        return quote(argument);
      } else if (TypedCell.isString(given) && wanted.stream().anyMatch(cell::isReal)) {
        return "Give a number in place of " + cell.text(argument) + ", without quotes.";
      } else if (cell.isReal(given) && wanted.stream().anyMatch(cell::isWhole)) {
        return "Give a whole number in place of %s, such as (int) round(%1$s)."
            .formatted(cell.text(argument));
      }
    }
    return "These arguments do not fit. Shift-Tab inside the brackets shows those that do.";
  }

  /** The types that the overloads of a call take as one of its arguments. */
  private List<TypeMirror> wanted(TreePath node, MethodInvocationTree call, int index) {
    if (!(call.getMethodSelect() instanceof MemberSelectTree select)) {
      return List.of();
    }
    TypeMirror owner = cell.type(new TreePath(node, select), select.getExpression());
    return cell.methods(owner, select.getIdentifier()).stream()
        .filter(m -> m.isVarArgs() || m.getParameters().size() == call.getArguments().size())
        .flatMap(method -> TypedCell.parameter(method, index).stream())
        .toList();
  }

  private @Nullable String wrongOperand(TreePath node, BinaryTree operation) {
    if (operation.getKind() == Tree.Kind.XOR) {
      return WholeNumbers.power(cell, operation);
    }
    return Stream.of(operation.getLeftOperand(), operation.getRightOperand())
            .anyMatch(side -> cell.type(node, side).getKind() == TypeKind.ARRAY)
        ? "Java has no arithmetic on whole arrays. Write Arrays.stream(x).map(v -> 2 * v).toArray()."
        : null;
  }

  private @Nullable String wrongValue(TreePath value) {
    TreePath target = value.getParentPath();
    Tree tree = target.getLeaf();
    Object name =
        tree instanceof AssignmentTree assignment
            ? assignment.getVariable()
            : tree instanceof VariableTree variable ? variable.getName() : null;
    if (name == null) {
      return null;
    } else if (cell.type(target).toString().contains("java.lang.Double>")) {
      return "A list or a map of Double takes no whole numbers. Write 1.0 for 1.";
    }
    // After var, the user has never seen the variable's type.
    return cell.isWhole(cell.type(target))
        ? "%s was declared to hold whole numbers. For fractions, write: double %1$s = ..."
            .formatted(name)
        : "%s was declared as a %s. For another kind of value, write: var %1$s = ..."
            .formatted(name, simple(cell.type(target)));
  }

  private static String howToStart(String type) {
    return "Write %s and a dot, and Tab lists the ways to make one.".formatted(type);
  }

  private String quote(Tree argument) {
    return "Put it between double quotes: \"" + cell.text(argument).replace("'", "") + "\".";
  }

  private static boolean isCalled(TreePath name) {
    return name.getParentPath().getLeaf() instanceof MethodInvocationTree call
        && call.getMethodSelect() == name.getLeaf();
  }

  private static String slip(String name, List<String> known) {
    return Names.nearest(name, known).map(near -> " Did you mean " + near + "?").orElse("");
  }

  private static String simple(TypeMirror type) {
    return type.toString().replaceAll("\\b[a-z]\\w*\\.|REPL\\.[$\\w]+\\.", "");
  }
}
