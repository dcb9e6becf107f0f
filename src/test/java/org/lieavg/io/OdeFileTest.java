package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.model.Model;

class OdeFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x'=2^3^2-2**2=>60",
        "x'=heav(0)+mod(-0.25,1)+log(exp(1))=>2.75",
        "x'=3-1>1=>3",
        "dx/dt = f(A) # a remark\nF(u)=u*b\nb=c+1\n!c=2*a\nparam a = 3=>21",
        "x'=1+\\\\\n  2*\\  \n3=>7",
        "p=4\nn m=2\nx'=p*m=>8",
        "par a,b=2 c=3;\nx'=a+b+c=>5",
        "f(t,x)=t-x\ng(u)=u*t\nx'=f(5,1)+g(8)=>6",
        "floor(u)=10*u\nx'=FLOOR(0.5)=>5",
        "x\u2019=\u22121\u00a0=>-1",
        "x'=x\nx(0)=pi/k\npar k=3.141592653589793=>1",
        "x'=sum(m-2,max(n,2))of(i')\n!m=n+1\npar n=3.7=>5",
        "x'=shift(a1,n)\npar a[1..3]=[j*2]\nnumber n=2=>6",
        "x'=mod(1,-3)+10*mod(-1,-3)+100*mod(-3,-3)+1000*mod(-1,3)=>1961",
        "f(u,p)=mod(u,p)\npar k=-3\nx'=f(4,k)+f(-1,3)=>3",
        "x'=not(1)^0+10*not(1)+not(0)*3+(not 0)=>4",
        "x'=sum(1,4)of(i'^2)=>30",
        "par a[1..3]=[j*2]\nx'=a1+a[3]+shift(a1,1)=>12",
        "table f % 3 0 2 t^2\nx'=f(-1)+10*f(.5)+100*f(3)=>704",
        "par k=1\ntable f % 3 0 2 k*t^2\nx'=f(-1)+10*f(.5)+100*f(3)=>704",
        "x'=1\nset fast {a=1,\\\nb=2}\nonly x\n@ t0=0, meth=cvode\nd\nwiener w=>1"
      })
  void statementsMeanWhatTheyDoInXppaut(String example) {
    String[] parts = example.split("=>");
    Model model = OdeFile.parse(parts[0]);
    assertEquals(Double.parseDouble(parts[1]), model.rates(0.25, model.initial())[0], 1e-12);
  }

  /** The file; its rate and initial value in XPPAUT 6.11; and a word of the warning, if any. */
  @ParameterizedTest
  @CsvSource({
    "three-dots, 1, -1, 1,",
    "aux-twice, 0, -1, 1, already given",
    "stray-text, 0, -1, 1, 'coupled tanks'",
    "t0, 0, -1, 1,",
    "zero-over-zero, 1, 0.1, 0, 0/0",
    "sum-parameter, 0, 6, 0, fixed number",
    "include-done, 0, 3, 0,",
    "par-init, 0, 0, 0, init line",
    "array-ic-order, 1, 0, 1, overrides",
    "not-precedence, 0, 1, 0,",
    "mod-negative, 0, 1, 0,",
    "shift-constants, 0, 2, 0,",
    "comment-backslash, 0, 1, 5, backslash"
  })
  void filesFromTheField(String name, int state, double rate, double start, String warning) {
    Model model = OdeFile.read("src/test/resources/field/files/" + name + ".ode");
    assertEquals(start, model.initial()[state]);
    assertEquals(rate, model.rates(0, model.initial())[state], 1e-15);
    assertEquals(name.equals("t0") ? -1 : 0, model.start());
    assertEquals(warning == null, model.warnings().isEmpty(), model.warnings()::toString);
    model
        .warnings()
        .forEach(w -> assertTrue(w.startsWith(name + ".ode:") && w.contains(warning), w));
  }

  @Test
  void aDivisorThatStaysZeroIsNotPassedOff() {
    assertTrue(Double.isNaN(OdeFile.parse("x'=t/p\np'=0").rates(0, 0, 0)[0]));
    assertEquals(0, OdeFile.parse("x'=t/p\np'=1").rates(0, 0, 0)[0]);
    assertEquals(0, OdeFile.parse("par g=0,n=0\nx'=g*x/n").rates(1, 2)[0]);
  }

  @Test
  void linesThatArePassedOverAreNamedButNotWithoutEnd() {
    Model model = OdeFile.parse("x'=1\naxu y=1\nset a {b=1}\naux z=1\naux Z=2\n@ dt=1\nhello");
    assertEquals(
        List.of("model:2", "model:3", "model:5", "model:7"),
        model.warnings().stream().map(w -> w.substring(0, 7)).toList());
    assertEquals(21, OdeFile.parse("x'=1\n" + "hello\n".repeat(500)).warnings().size());
  }

  @Test
  void modKeepsItsMeaningInFilesThatLieavgWrote() throws IOException {
    Model first = OdeFile.parse("par p=-3\nx'=mod(1,p)\n# lieavg: model m\n@ bound=1e30\ndone");
    assertEquals(-2, first.rates(0, 0)[0]);
    assertTrue(first.warnings().get(0).contains("XPPAUT differs"));
    OdeFile.write(first, folder.resolve("m.ode"));
    assertFalse(Files.readString(folder.resolve("m.ode")).contains("mod("));
    assertEquals(-2, OdeFile.read(folder.resolve("m.ode")).rates(0, 0)[0]);

    OdeFile.write(first.with("p", 3), folder.resolve("m.ode"));
    String edited = Files.readString(folder.resolve("m.ode")).replace("p=3", "p=-3");
    assertEquals(1, OdeFile.parse(edited).rates(0, 0)[0]);
    assertEquals(5, OdeFile.parse("f(u,p)=mod(u,p)\npar T1=5\nx'=f(t,T1)").period());
  }

  @Test
  void statesKeepTheirOrderAndFirstSpellingAndStartAtZero() {
    Model model = OdeFile.read("src/test/resources/models/features.ode");
    assertEquals("features", model.name());
    assertEquals(List.of("X", "u1", "u2", "u3", "v1", "v2", "total"), model.states());
    assertArrayEquals(new double[] {1, 0, 0, -1, 1, 2, 0}, model.initial());
    assertEquals(List.of("W", "k", "amp", "lift"), List.copyOf(model.parameters().keySet()));
    assertEquals(1, model.period(), 1e-14);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void encodingsAndLineEndsDoNotMatter(String charset) throws IOException {
    String text = "# d\u00e9j\u00e0\r\npar \u00e9=2\rx'=\u00e9*\\\r\n3\n\u001a";
    Path file = Files.write(folder.resolve("m.ode"), text.getBytes(charset));
    assertArrayEquals(new double[] {6}, OdeFile.read(file).rates(0, 0));
  }

  @Test
  void tablesAndIncludedFilesAreFoundBesideTheModel() throws IOException {
    Files.writeString(folder.resolve("a.tab"), "3\n0\n2\n0\n1\n4\n");
    Files.writeString(folder.resolve("i.tab"), "i3\n0\n2\n0\n1\n4\n");
    Files.writeString(folder.resolve("more.inc"), "table f a.tab\ntable g i.tab\n#done\n");
    Path file = Files.writeString(folder.resolve("m.ode"), "#include more.inc\nx'=f(x)\ny'=g(y)\n");
    Model model = OdeFile.read(file);
    assertArrayEquals(new double[] {3.1, 1}, model.rates(0, 1.7, 1.7), 1e-14);
    assertArrayEquals(new double[] {8.5, 8.5}, model.rates(0, 3.5, 3.5), 1e-14);
    assertArrayEquals(new double[] {-0.5, 0}, model.rates(0, -0.5, -0.5), 1e-14);
    Files.writeString(folder.resolve("more.inc"), "#include more.inc\n");
    assertTrue(
        assertThrows(InputException.class, () -> OdeFile.read(file))
            .getMessage()
            .contains("itself"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wiener w=>noise (wiener)",
        "y'=ran(1)=>random numbers (ran)",
        "y'=-delay(y,1)=>delays (delay)",
        "markov z 2=>Markov",
        "global 2 x-1 {x=0}=>Write global 1",
        "global 1 x-1 {z=0}=>not a state",
        "global 1 x-1 {x=0;y=f(1)}\ny'=0\nf(u)=u*x\n# lieavg: model ours=>Pass it as an argument",
        "y'=sum(1,x)of(i')=>numbers and parameters",
        "y(t+1)=2*y=>maps",
        "@ total=9, METH=Discrete=>maps (meth=discrete)",
        "@ t0=five=>t0=five",
        "u(t)=int{exp(-t)#u}=>Volterra",
        "0=x-1=>algebraic",
        "y''=-y=>second derivatives",
        "par a=1/4=>not a plain number",
        "par a=0,5=>decimal point",
        "par T=1=>reserved",
        "X=2=>already defined at model:1",
        "!a=2*b\nb=sin(t)=>depends on t",
        "y'=z3\npar z2=1=>unknown name 'z3' in the equation for y. Did you mean 'z2'?",
        "y'=(1+x=>expected ')'",
        "a=b\nb=a\ny'=a=>circular",
        "init y=1=>no 'y'",
        "# lieavg: name y x\ny'=2=>two quantities the name 'x'",
        "u[0..2]'=u[j-1]=>becomes -1",
        "u[1..2]'=[j/2]=>index",
        "%[1..2]\nu[j]'=1=>never closed",
        "table f missing.tab=>no file",
        "sin(u)=u=>built-in",
        "u[1..999999999]'=1=>limit",
        "y'=sum(1,999999999)of(i')=>limit"
      })
  void whatIsWrongOrUnsupportedIsRefusedByNameAndLine(String example) {
    String[] parts = example.split("=>");
    String message =
        assertThrows(InputException.class, () -> OdeFile.parse("x'=1\n" + parts[0])).getMessage();
    assertTrue(message.startsWith("model:2: ") && message.contains(parts[1]), message);
  }

  @Test
  void limitsAreMetBeforeMemoryOrStackRunOut() throws IOException {
    String doubling =
        IntStream.range(0, 80)
            .mapToObj(i -> "f%s(u)=f%s(u)+f%s(2*u)".formatted(i + 1, i, i))
            .collect(Collectors.joining("\n", "x'=f80(x)\nf0(u)=u\n", ""));
    Path large = Files.write(folder.resolve("large.ode"), new byte[(8 << 20) + 1]);
    assertTrue(
        assertThrows(InputException.class, () -> OdeFile.read(large))
            .getMessage()
            .contains("8 MB"));
    Map.of("x'=" + "(".repeat(50_000), "nesting", doubling, "operations")
        .forEach(
            (text, word) ->
                assertTrue(
                    assertThrows(InputException.class, () -> OdeFile.parse(text))
                        .getMessage()
                        .contains(word)));
  }
}
