package org.lieavg.internal.kernel.magic;

import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.lieavg.InputException;

/** Makes a whole POM of the pieces that libraries' READMEs give to copy. */
final class PomText {
  private static final Map<String, String> LISTS =
      Map.of(
          "dependency", "dependencies",
          "dependencies", "dependencies",
          "repository", "repositories",
          "repositories", "repositories");
  private static final List<String> SINGLES =
      List.of(
          "modelVersion",
          "groupId",
          "artifactId",
          "version",
          "packaging",
          "parent",
          "properties",
          "dependencyManagement");
  private static final Map<String, String> DEFAULTS =
      Map.of("modelVersion", "4.0.0", "groupId", "notebook", "artifactId", "cell", "version", "0");

  private PomText() {}

  /** The POM for a {@code project} element, or for elements that would stand inside one. */
  static String complete(String pieces) throws IOException {
    Xpp3Dom[] elements = parse(pieces);
    if (elements.length == 1 && elements[0].getName().equals("project")) {
      return pieces.strip();
    } else if (elements.length == 0) {
      throw new InputException("Write <dependency> elements, or a POM, under %%loadFromPOM.");
    }
    var project = new Xpp3Dom("project");
    for (Xpp3Dom element : elements) {
      String list = LISTS.get(element.getName());
      if (list != null) {
        Xpp3Dom[] items =
            list.equals(element.getName()) ? element.getChildren() : new Xpp3Dom[] {element};
        List.of(items).forEach(child(project, list)::addChild);
      } else if (SINGLES.contains(element.getName())) {
        project.addChild(element);
      } else {
        throw new InputException(
            "<%s> has no use here. Write <dependency> and <repository> elements, or a <project>."
                .formatted(element.getName()));
      }
    }
    DEFAULTS.forEach(
        (name, value) -> {
          if (project.getChild(name) == null) {
            child(project, name).setValue(value);
          }
        });
    return project.toString();
  }

  private static Xpp3Dom[] parse(String pieces) throws IOException {
    String xml = "<pieces>" + pieces.replaceFirst("<\\?xml[^>]*>", "") + "</pieces>";
    try {
      return Xpp3DomBuilder.build(new StringReader(xml)).getChildren();
    } catch (XmlPullParserException e) {
      throw new InputException(
          "The XML is not well formed at line %s. Close each element that is opened."
              .formatted(e.getLineNumber()),
          e);
    }
  }

  private static Xpp3Dom child(Xpp3Dom parent, String name) {
    if (parent.getChild(name) == null) {
      parent.addChild(new Xpp3Dom(name));
    }
    return parent.getChild(name);
  }
}
