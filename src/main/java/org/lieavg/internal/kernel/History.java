package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import io.github.spencerpark.jupyter.messages.request.HistoryRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
  List<List<Object>> find(HistoryRequest request) {
    return select(request).stream()
        .map(
            entry ->
                List.of(
                    SESSION,
                    entry.number(),
                    request.includeOutput()
                        ? Arrays.asList(entry.code(), entry.result())
                        : (Object) entry.code()))
        .toList();
  }

  private List<Entry> select(HistoryRequest request) {
    if (request instanceof HistoryRequest.Range range) {
      int stop = range.getStop() > 0 ? range.getStop() : Integer.MAX_VALUE;
      boolean current = range.getSessionIndex() == 0 || range.getSessionIndex() == SESSION;
      return entries.stream()
          .filter(entry -> current && entry.number() >= range.getStart() && entry.number() < stop)
          .toList();
    } else if (request instanceof HistoryRequest.Search search) {
      Pattern pattern = glob(search.getPattern() == null ? "*" : search.getPattern());
      Map<Object, Entry> found = new LinkedHashMap<>();
      for (Entry entry : entries) {
        if (pattern.matcher(entry.code()).matches()) {
          Object key = search.filterUnique() ? entry.code() : entry;
          found.remove(key);
          found.put(key, entry);
        }
      }
      return last(List.copyOf(found.values()), search.getMaxReturnLength());
    }
    return last(entries, ((HistoryRequest.Tail) request).getMaxReturnLength());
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
