package org.lieavg;

/** Something that reads as mathematics. A notebook shows it typeset. */
public interface Typeset {
  /** LaTeX for math mode, without delimiters. */
  String latex();
}
