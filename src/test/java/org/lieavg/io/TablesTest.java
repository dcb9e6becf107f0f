package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.support.Texts.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

class TablesTest {
  @TempDir Path folder;

  @Test
  void csvKeepsEveryBitWhateverThePrintFormat() throws IOException {
    Random random = new Random(1);
    double[] values =
        random
            .ints(500, -300, 300)
            .mapToDouble(e -> random.nextGaussian() * Math.pow(10, e))
            .toArray();
    DoubleColumn column = DoubleColumn.create("x", values);
    column.setPrintFormatter(NumberFormat.getPercentInstance(), "?");
    String csv = saved("t.CSV", column);
    assertArrayEquals(values, csv.lines().skip(1).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void csvWritesEachTypeAndLeavesMissingCellsEmpty() throws IOException {
    assertEquals(
        "x,n,ok,day\n-1.5,9007199254740993,true,2020-02-29\n,,,\n",
        saved(
            "t.csv",
            DoubleColumn.create("x", -1.5, Double.NaN),
            LongColumn.create("n", 9007199254740993L).appendMissing(),
            BooleanColumn.create("ok", true).appendMissing(),
            DateColumn.create("day", LocalDate.of(2020, 2, 29)).appendMissing()));
  }

  @Test
  void csvTextIsNeverAFormula() throws IOException {
    assertEquals(
        """
        '=h
        '=1+1
        '-a*x
        ' @A1
        "a;'=B2"
        "say ""θ"", twice"
        "two
        lines"
        "and
        '=A1"
        "#1"
         padded\s
        ""
        """,
        saved(
            "t.csv",
            StringColumn.create(
                "=h",
                "=1+1",
                "-a*x",
                " @A1",
                "a;=B2",
                "say \"θ\", twice",
                "two\nlines",
                "and\n=A1",
                "#1",
                " padded ",
                "")));
  }

  @Test
  void latexSpellsOutSignsAndAccentsOrNamesWhatItCannotSet() throws IOException {
    assertHas(
        saved("t.tex", StringColumn.create("∆ℓ∝ħ x̄ ⅗ e\u0301")),
        "$\\Delta$$\\ell$$\\propto$$\\hbar$ $\\bar{x}$ $\\frac{3}{5}$ é");
    var refusal =
        assertThrows(
            InputException.class, () -> saved("u.tex", StringColumn.create("town", "Омск")));
    assertHas(refusal.getMessage(), "U+041E", "Омск");
    assertFalse(Files.exists(folder.resolve("u.tex")));
  }

  @Test
  void latexSetsEachFormOfAGreekLetterAsTyped() throws IOException {
    assertHas(
        saved("t.tex", StringColumn.create("ϕφϑϵε")),
        "$\\phi$$\\varphi$$\\vartheta$$\\epsilon$$\\varepsilon$");
  }

  @Test
  void latexSetsNumbersAndEscapesText() throws IOException {
    assertEquals(
        """
        \\begin{tabular}{lr}
        \\hline
        x\\_1 & $\\theta$ $\\le$ $\\Lambda$\\textsubscript{2} \\\\
        \\hline
        {}[a] \\& 5\\% & $-1.23457\\times10^{-7}$ \\\\
        \\textbackslash{}input\\{a\\} & $1200$ \\\\
        \\$a\\textasciicircum{}2\\$ -{}-order &  \\\\
        \\hline
        \\end{tabular}
        """,
        saved(
            "t.tex",
            StringColumn.create("x_1", "[a] & 5%", "\\input{a}", "$a^2$ --order"),
            DoubleColumn.create("θ ≤ Λ₂", -1.23456789e-7, 1200, Double.NaN)));
  }

  @Test
  void refusesOtherFormats() {
    assertThrows(InputException.class, () -> saved("t.xlsx", DoubleColumn.create("x", 1)));
    assertFalse(Files.exists(folder.resolve("t.xlsx")));
  }

  private String saved(String name, Column<?>... columns) throws IOException {
    Tables.save(Table.create(columns), folder.resolve(name).toString());
    return Files.readString(folder.resolve(name));
  }
}
