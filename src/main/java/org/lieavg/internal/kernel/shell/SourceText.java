package org.lieavg.internal.kernel.shell;

import java.net.URI;
import javax.tools.SimpleJavaFileObject;

/** Text that the compiler takes for a source file. */
public final class SourceText extends SimpleJavaFileObject {
  private final String text;

  public SourceText(String text) {
    super(URI.create("text:/Source.java"), Kind.SOURCE);
    this.text = text;
  }

  @Override
  public CharSequence getCharContent(boolean lenient) {
    return text;
  }
}
