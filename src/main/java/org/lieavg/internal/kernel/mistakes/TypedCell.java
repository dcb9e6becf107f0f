package org.lieavg.internal.kernel.mistakes;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ErroneousTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.shell.Remark;
import org.lieavg.internal.kernel.shell.Session;
import org.lieavg.internal.kernel.shell.SourceText;

/**
 * The syntax tree of snippets that have not run yet, with its types. JShell shows no trees, so the
 * snippets are compiled again, as one method. Where they declare a method or a class, the rest of
 * them goes on inside an anonymous class that holds it.
 */
final class TypedCell {
  private static final List<String> OPTIONS =
      List.of("-proc:none", "-Xlint:none", "-Xdiags:verbose", "-XDshould-stop.at=ATTR");

  /** JShell allows these at the top of a cell, and a method's body does not. */
  private static final Pattern MODIFIERS =
      Pattern.compile("(?:(?:public|protected|private|static|final)\\s+)*");

  private final StringBuilder source = new StringBuilder();
  private final NavigableMap<Integer, Excerpt> snippetsByOffset = new TreeMap<>();
  private final DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
  private final JavacTask task;
  private final Trees trees;
  private final CompilationUnitTree unit;

  static TypedCell of(Session session, List<Excerpt> snippets) {
    return new TypedCell(session, "", snippets);
  }

  /** For its errors, of which "not a statement" would hide any other at the same place. */
  static TypedCell ofRejected(Session session, Excerpt snippet) {
    TypedCell cell = of(session, List.of(snippet));
    return cell.diagnostics.getDiagnostics().stream()
            .anyMatch(error -> error.getCode().equals("compiler.err.not.stmt"))
        ? new TypedCell(session, "Object $ = ", List.of(snippet))
        : cell;
  }

  private TypedCell(Session session, String lead, List<Excerpt> snippets) {
    try {
      write(session, lead, snippets);
      task = task(session, source.toString(), diagnostics);
      trees = Trees.instance(task);
      unit = task.parse().iterator().next();
      task.analyze();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Session session, String lead, List<Excerpt> snippets) throws IOException {
    Predicate<Excerpt> isImport = snippet -> snippet.text().matches("(?s)import\\s.*");
    source.append(session.preamble());
    snippets.stream().filter(isImport).forEach(this::append);
    source.append("class $Cell { void $run() {\n").append(lead);
    int depth = 0;
    boolean amongMembers = false;
    for (Excerpt snippet : snippets.stream().filter(isImport.negate()).toList()) {
      Matcher modifiers = MODIFIERS.matcher(snippet.text());
      Excerpt bare = snippet.drop(modifiers.lookingAt() ? modifiers.end() : 0);
      if (amongMembers != isMethodOrClass(session, bare)) {
        amongMembers = !amongMembers;
        source.append(amongMembers ? "new Object() {\n" : "void $run() {\n");
        depth++;
      }
      boolean constant = !amongMembers && modifiers.group().contains("final");
      source.append(constant ? "final " : "");
      append(bare);
    }
    source.append("};".repeat(depth)).append("}}");
  }

  private void append(Excerpt snippet) {
    snippetsByOffset.put(source.length(), snippet);
    source
        .append(snippet.text())
        .append(snippet.text().stripTrailing().endsWith(";") ? "\n" : "\n;");
  }

  private static boolean isMethodOrClass(Session session, Excerpt snippet) throws IOException {
    if (!snippet.text().contains("{")) {
      return false;
    }
    var errors = new DiagnosticCollector<JavaFileObject>();
    CompilationUnitTree trial =
        task(session, "class $Cell {" + snippet.text() + "\n}", errors).parse().iterator().next();
    return errors.getDiagnostics().isEmpty()
        && ((ClassTree) trial.getTypeDecls().get(0))
            .getMembers().stream().anyMatch(m -> m instanceof MethodTree || m instanceof ClassTree);
  }

  private static JavacTask task(
      Session session, String text, DiagnosticCollector<JavaFileObject> errors) {
    return (JavacTask)
        ToolProvider.getSystemJavaCompiler()
            .getTask(
                Writer.nullWriter(),
                session.files(),
                errors,
                OPTIONS,
                null,
                List.of(new SourceText(text)));
  }

  /** Every node that the user wrote, each after those inside it. */
  List<TreePath> nodes() {
    List<TreePath> nodes = new ArrayList<>();
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void none) {
        if (tree != null) {
          super.scan(tree, none);
          if (isTheUsers(tree)) {
            nodes.add(new TreePath(getCurrentPath(), tree));
          }
        }
        return null;
      }

      /** An expression that stands alone, as in a cell, is "not a statement". */
      @Override
      public @Nullable Void visitErroneous(ErroneousTree tree, @Nullable Void none) {
        return scan(tree.getErrorTrees(), none);
      }
    }.scan(new TreePath(unit), null);
    return nodes;
  }

  /** The compiler's code for the first error in a name or a type, and the node that has it. */
  Optional<Map.Entry<String, TreePath>> firstError() {
    List<TreePath> nodes = nodes();
    return diagnostics.getDiagnostics().stream()
        .findFirst()
        .flatMap(
            error ->
                nodes.stream()
                    .filter(node -> start(node.getLeaf()) == error.getStartPosition())
                    .filter(node -> end(node.getLeaf()) == error.getEndPosition())
                    .findFirst()
                    .map(node -> Map.entry(error.getCode(), node)));
  }

  private boolean isTheUsers(Tree tree) {
    var snippet = snippetsByOffset.floorEntry(start(tree));
    return snippet != null
        && start(tree) < snippet.getKey() + snippet.getValue().text().length()
        && end(tree) > start(tree);
  }

  /** Whether a node begins a snippet, and is in no block of the user's. */
  boolean isTopLevel(TreePath node) {
    return snippetsByOffset.containsKey(start(node.getLeaf()));
  }

  /** Whether a node is the expression that ends the cell, and so is shown. */
  boolean isLast(TreePath node) {
    Tree parent = node.getParentPath().getLeaf();
    return start(node.getLeaf()) == snippetsByOffset.lastKey()
        && (parent instanceof ErroneousTree || parent instanceof ExpressionStatementTree);
  }

  Remark remark(TreePath node, String message) {
    Tree tree = node.getLeaf();
    var snippet = Objects.requireNonNull(snippetsByOffset.floorEntry(start(tree)));
    return new Remark(
        message,
        snippet.getValue().drop(start(tree) - snippet.getKey()).take(end(tree) - start(tree)));
  }

  /** A node as it was written. */
  String text(Tree tree) {
    return source.substring(start(tree), Math.max(start(tree), end(tree)));
  }

  TypeMirror type(TreePath node) {
    return Objects.requireNonNullElse(trees.getTypeMirror(node), types().getNoType(TypeKind.NONE));
  }

  TypeMirror type(TreePath parent, Tree child) {
    return type(new TreePath(parent, child));
  }

  /** What a name, a call or a declaration stands for. */
  @Nullable Element element(TreePath node) {
    return trees.getElement(node);
  }

  /** The public fields and methods of a type; none if it is not a class. */
  List<? extends Element> members(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        ? task.getElements().getAllMembers((TypeElement) types().asElement(type)).stream()
            .filter(member -> member.getModifiers().contains(Modifier.PUBLIC))
            .toList()
        : List.of();
  }

  List<ExecutableElement> methods(TypeMirror type, CharSequence name) {
    return ElementFilter.methodsIn(members(type)).stream()
        .filter(method -> method.getSimpleName().contentEquals(name))
        .toList();
  }

  /** The methods that finish one of the library's builders; none for any other type. */
  List<ExecutableElement> finishers(TypeMirror type) {
    return isOurs(type)
        ? Stream.of("build", "solve", "formulas")
            .flatMap(name -> methods(type, name).stream())
            .filter(method -> method.getParameters().isEmpty())
            .toList()
        : List.of();
  }

  /** Whether a type is in the library's API. */
  static boolean isOurs(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        && type.toString().matches("org\\.lieavg\\.(?!internal).*");
  }

  /** The type of the parameter that takes an argument, which is not a whole array of varargs. */
  static Optional<TypeMirror> parameter(ExecutableElement method, int index) {
    List<? extends VariableElement> parameters = method.getParameters();
    int last = parameters.size() - 1;
    if (method.isVarArgs() && index >= last) {
      return Optional.of(((ArrayType) parameters.get(last).asType()).getComponentType());
    }
    return index > last ? Optional.empty() : Optional.of(parameters.get(index).asType());
  }

  /** What a lambda must give. */
  TypeKind result(TreePath lambda) {
    return ElementFilter.methodsIn(members(type(lambda))).stream()
        .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT))
        .map(method -> method.getReturnType().getKind())
        .findFirst()
        .orElse(TypeKind.NONE);
  }

  /** The notebook's own names, and those that it imports from the library and from Math. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (ImportTree line : unit.getImports()) {
      if (line.getQualifiedIdentifier() instanceof MemberSelectTree name) {
        if (!name.getIdentifier().contentEquals("*")) {
          names.add(name.getIdentifier().toString());
        } else if (name.toString().matches("org\\.lieavg.*|java\\.lang\\.Math.*")) {
          Optional.ofNullable(element(TreePath.getPath(unit, name.getExpression()))).stream()
              .flatMap(owner -> owner.getEnclosedElements().stream())
              .filter(member -> member.getModifiers().contains(Modifier.PUBLIC))
              .forEach(member -> names.add(member.getSimpleName().toString()));
        }
      }
    }
    return names;
  }

  Types types() {
    return task.getTypes();
  }

  boolean isWhole(TypeMirror type) {
    return Set.of(TypeKind.INT, TypeKind.LONG, TypeKind.SHORT, TypeKind.BYTE)
        .contains(unboxed(type));
  }

  boolean isReal(TypeMirror type) {
    return unboxed(type) == TypeKind.DOUBLE || unboxed(type) == TypeKind.FLOAT;
  }

  static boolean isString(TypeMirror type) {
    return type.toString().equals("java.lang.String");
  }

  private TypeKind unboxed(TypeMirror type) {
    return type.toString().matches("java\\.lang\\.(Integer|Long|Short|Byte|Double|Float)")
        ? types().unboxedType(type).getKind()
        : type.getKind();
  }

  private int start(Tree tree) {
    return (int) trees.getSourcePositions().getStartPosition(unit, tree);
  }

  private int end(Tree tree) {
    return (int) trees.getSourcePositions().getEndPosition(unit, tree);
  }
}
