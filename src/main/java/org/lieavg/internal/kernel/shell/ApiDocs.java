package org.lieavg.internal.kernel.shell;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import javax.tools.ToolProvider;
import org.lieavg.internal.kernel.setup.Bundle;
import org.unbescape.html.HtmlEscape;

/** The library's Javadoc, read from the sources in the jar. JShell looks only for the JDK's. */
final class ApiDocs {
  /** In a signature from JShell: the class, any nested class and the member, after the package. */
  private static final Pattern SUBJECT =
      Pattern.compile("(?:^|[ .])([A-Z]\\w*)((?:\\.\\w+)*)(?:<[^(]*>)?(?:\\(.*|:.*)?$");

  private final Map<String, Map<String, List<String>>> entriesByClass = new HashMap<>();

  /** The help for a signature as JShell prints it, with every overload. */
  Optional<String> of(String signature) {
    Matcher subject = SUBJECT.matcher(signature);
    if (!subject.find()) {
      return Optional.empty();
    }
    List<String> entries =
        entriesByClass
            .computeIfAbsent(subject.group(1), ApiDocs::read)
            .get(subject.group(1) + subject.group(2));
    return Optional.ofNullable(entries).map(overloads -> String.join("\n\n", overloads));
  }

  /** A heading and its comment as plain text. */
  static String entry(String heading, String comment) {
    String marked = comment.replace("<p>", "").replace("<li>", "- ");
    String text =
        Pattern.compile(
                "\\{@(?:code|link|linkplain|literal|value)\\s*#?((?:[^{}]|\\{[^{}]*})*)}|</?\\w[^>]*>")
            .matcher(marked)
            .replaceAll(tag -> tag.group(1) == null ? "" : Matcher.quoteReplacement(tag.group(1)))
            .replaceAll("(?m)^ ", "");
    return (heading + "\n" + HtmlEscape.unescapeHtml(text).strip().indent(4)).stripTrailing();
  }

  private static Map<String, List<String>> read(String className) {
    Map<String, List<String>> entries = new HashMap<>();
    for (String file : Bundle.list("api")) {
      if (file.endsWith("/" + className + ".java")) {
        var task =
            (JavacTask)
                ToolProvider.getSystemJavaCompiler()
                    .getTask(
                        null, null, null, null, null, List.of(new SourceText(Bundle.text(file))));
        try {
          for (CompilationUnitTree unit : task.parse()) {
            for (Tree type : unit.getTypeDecls()) {
              collect(Trees.instance(task), new TreePath(new TreePath(unit), type), "", entries);
            }
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return entries;
  }

  private static void collect(
      Trees trees, TreePath path, String owner, Map<String, List<String>> entries) {
    String name;
    String heading;
    if (path.getLeaf() instanceof ClassTree type) {
      name = owner + type.getSimpleName();
      heading = path.getCompilationUnit().getPackageName() + "." + name;
      for (Tree member : type.getMembers()) {
        collect(trees, new TreePath(path, member), name + ".", entries);
      }
    } else if (path.getLeaf() instanceof MethodTree method && isPublic(method, path)) {
      name = owner + method.getName();
      heading =
          method.getParameters().stream()
              .map(Object::toString)
              .collect(Collectors.joining(", ", method.getReturnType() + " " + name + "(", ")"));
    } else if (path.getLeaf() instanceof VariableTree field) {
      name = owner + field.getName();
      heading = field.getType() + " " + name;
    } else {
      return;
    }
    String comment = trees.getDocComment(path);
    if (comment != null) {
      entries.computeIfAbsent(name, key -> new ArrayList<>()).add(entry(heading, comment));
    }
  }

  private static boolean isPublic(MethodTree method, TreePath path) {
    return method.getModifiers().getFlags().contains(Modifier.PUBLIC)
        || path.getParentPath().getLeaf().getKind() == Tree.Kind.INTERFACE;
  }
}
