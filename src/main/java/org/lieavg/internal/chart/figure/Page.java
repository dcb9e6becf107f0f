package org.lieavg.internal.chart.figure;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.chart.text.Label;

/**
 * One picture's worth of a chart: a plot, or a grid of them.
 *
 * @param foreign the rest of a Tablesaw figure that only a browser can draw, as Plotly's JSON
 */
public record Page(List<Plot> plots, @Nullable Grid grid, Format format, JsonNode foreign) {
  /** How plots stand side by side, row after row, and what they have in common. */
  public record Grid(
      int columns,
      Label title,
      Place legend,
      List<Label> letters,
      boolean sharesX,
      boolean sharesY) {
    public Grid letters(List<Label> letters) {
      return new Grid(columns, title, legend, letters, sharesX, sharesY);
    }

    public Grid sharing(boolean x, boolean y) {
      return new Grid(columns, title, legend, letters, sharesX || x, sharesY || y);
    }
  }

  /** A size of zero is left to the layout. */
  public record Format(int width, int height, boolean savesWarnings) {
    public static final Format USUAL = new Format(0, 0, true);
  }

  private static final int MAX_PLOTS = 26;

  public Page {
    plots = List.copyOf(plots);
  }

  public static Page of(Plot plot) {
    return new Page(List.of(plot), null, Format.USUAL, MissingNode.getInstance());
  }

  /** The plots of these pages in a grid, lettered if there are several. */
  public static Page grid(int columns, List<Page> pages) {
    List<Plot> plots = pages.stream().flatMap(page -> page.plots.stream()).toList();
    if (columns < 1 || plots.isEmpty() || plots.size() > MAX_PLOTS) {
      throw new InputException(
          "A grid takes 1 to %s charts in at least one column, not %s in %s."
              .formatted(MAX_PLOTS, plots.size(), columns));
    }
    pages.forEach(
        page -> page.requireStill("Show it beside the grid, or build the whole grid in Tablesaw."));
    List<Label> letters =
        IntStream.range(0, plots.size() > 1 ? plots.size() : 0)
            .mapToObj(i -> Label.of("(" + (char) ('a' + i) + ")"))
            .toList();
    Grid grid =
        new Grid(Math.min(columns, plots.size()), Label.NONE, Place.UNSET, letters, false, false);
    boolean warns = pages.stream().anyMatch(page -> page.format.savesWarnings);
    return new Page(plots, grid, new Format(0, 0, warns), MissingNode.getInstance());
  }

  /** What only a browser can draw, if anything. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(foreign.path("obstacle").textValue());
  }

  public void requireStill(String advice) {
    if (obstacle().isPresent()) {
      throw new InputException("Only a browser can draw " + obstacle().get() + ". " + advice);
    }
  }

  public Page plots(List<Plot> plots) {
    return new Page(plots, grid, format, foreign);
  }

  public Page each(UnaryOperator<Plot> change) {
    return plots(plots.stream().map(change).toList());
  }

  public Page grid(String setting, UnaryOperator<Grid> change) {
    if (grid == null) {
      throw new InputException(setting + " is for a grid. Call it on the result of Chart.grid.");
    }
    return new Page(plots, change.apply(grid), format, foreign);
  }

  public Page size(int width, int height) {
    return new Page(plots, grid, new Format(width, height, format.savesWarnings), foreign);
  }

  public Page withoutWarnings() {
    return new Page(plots, grid, new Format(format.width, format.height, false), foreign);
  }

  public Label title() {
    return grid == null ? plots.get(0).title() : grid.title;
  }

  public Page title(Label title) {
    return grid == null
        ? each(plot -> plot.title(title))
        : grid("title", g -> new Grid(g.columns, title, g.legend, g.letters, g.sharesX, g.sharesY));
  }

  public Page legend(Place place) {
    return grid == null
        ? each(plot -> plot.legend(place))
        : grid("legend", g -> new Grid(g.columns, g.title, place, g.letters, g.sharesX, g.sharesY));
  }

  /** The place of the legend that the plots have in common. */
  public Place legend() {
    return (grid == null ? plots.get(0).legend() : grid.legend).or(Place.TOP);
  }

  /** The place of a plot's own legend; unset if its series are in the common one. */
  public Place legendOf(Plot plot) {
    if (plot.legend() == Place.UNSET && plot.explainsItself()) {
      return Place.NONE;
    }
    boolean own = grid != null && plot.legend() != Place.UNSET;
    return own ? plot.legend() : legend().beside() ? Place.UNSET : legend();
  }

  public Label letter(int plot) {
    return grid == null || grid.letters.isEmpty() ? Label.NONE : grid.letters.get(plot);
  }

  public Page letters(List<Label> letters) {
    Page lettered = grid("letters", g -> g.letters(letters));
    if (!letters.isEmpty() && letters.size() != plots.size()) {
      throw new InputException(
          "Give one letter for each of the %s charts, or none, not %s."
              .formatted(plots.size(), letters));
    }
    return lettered;
  }

  public Stream<Layer> layers() {
    return plots.stream().flatMap(Plot::layers);
  }

  /**
   * Lines and bands go into every panel; words and arrows, which are at one point, into the first.
   */
  public Page annotate(Layer layer) {
    requireStill("It takes no annotations.");
    boolean everywhere = layer.form() instanceof Form.Span;
    List<Plot> all = new ArrayList<>(plots);
    for (int i = 0; i < (everywhere ? all.size() : 1); i++) {
      all.set(i, all.get(i).plus(layer, everywhere));
    }
    return plots(all);
  }

  /** Whether it shows a failure in place of some of its series. */
  public boolean failed() {
    return layers().anyMatch(layer -> layer.role() == Layer.Role.UNFINISHED);
  }

  public Page overlay(Page other) {
    if (plots.size() != other.plots.size()) {
      throw new InputException(
          "Cannot overlay %s charts on %s. Overlay them before Chart.grid."
              .formatted(other.plots.size(), plots.size()));
    }
    List<Plot> both =
        IntStream.range(0, plots.size())
            .mapToObj(i -> plots.get(i).overlay(other.plots.get(i)))
            .toList();
    return new Page(both, grid, format, foreign.isMissingNode() ? other.foreign : foreign);
  }

  /** The warnings of all plots, each after its letter. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < plots.size(); i++) {
      String letter = letter(i).isEmpty() ? "" : letter(i) + " ";
      plots.get(i).warnings().forEach(warning -> warnings.add(letter + warning));
    }
    return warnings.stream().distinct().toList();
  }
}
