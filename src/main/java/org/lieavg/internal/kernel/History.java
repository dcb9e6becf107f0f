package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.protocol.Message;

/** The cells of this session, for a console's arrow keys. */
final class History {
  private static final int SESSION = 1;

  private record Entry(int number, String code, @Nullable Object result) {}

  private final List<Entry> entries = new ArrayList<>();

  void add(String code, @Nullable DisplayData result) {
    Object text = result == null ? null : result.getData(MIMEType.TEXT_PLAIN);
    entries.add(new Entry(entries.size() + 1, code, text));
  }

  /** The protocol's triples: session, number, and the code alone or with its result. */
  List<List<Object>> find(Message request) {
    return select(request).stream()
        .map(
            entry ->
                List.of(
                    SESSION,
                    entry.number(),
                    request.flag("output", false)
                        ? Arrays.asList(entry.code(), entry.result())
                        : (Object) entry.code()))
        .toList();
  }

  private List<Entry> select(Message request) {
    String access = request.text("hist_access_type", "tail");
    if (access.equals("range")) {
      int start = request.number("start", 0);
      int stop = request.number("stop", 0);
      boolean current = List.of(0, SESSION).contains(request.number("session", 0));
      return entries.stream()
          .filter(
              entry -> current && entry.number() >= start && (stop <= 0 || entry.number() < stop))
          .toList();
    } else if (access.equals("search")) {
      Pattern pattern = glob(request.text("pattern", "*"));
      Map<Object, Entry> found = new LinkedHashMap<>();
      for (Entry entry : entries) {
        if (pattern.matcher(entry.code()).matches()) {
          Object key = request.flag("unique", false) ? entry.code() : entry;
          found.remove(key);
          found.put(key, entry);
        }
      }
      return last(List.copyOf(found.values()), request.number("n", 0));
    }
    return last(entries, request.number("n", 0));
  }

  private static List<Entry> last(List<Entry> all, int count) {
    return count <= 0 ? all : all.subList(Math.max(0, all.size() - count), all.size());
  }

  private static Pattern glob(String glob) {
    return Pattern.compile(
        glob.codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining()),
        Pattern.DOTALL);
  }
}
