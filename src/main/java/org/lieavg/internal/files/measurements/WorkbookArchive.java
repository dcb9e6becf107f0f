package org.lieavg.internal.files.measurements;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;

/**
 * Packs a workbook again, within the limits and without the valid forms that fastexcel misreads.
 */
final class WorkbookArchive {
  private static final int MAX_MEGABYTES = 32;
  private static final int MAX_UNPACKED_MEGABYTES = 256;
  private static final int CHUNK = 1 << 16;

  /** No sheet has such a column; the library would make room for every one before it. */
  private static final Pattern FAR_COLUMN = Pattern.compile("\\sr\\s?=\\s?[\"'][A-Za-z$]{4}");

  private static final Pattern COMPUTED =
      Pattern.compile("(?:f>|<(?:\\w+:)?f\\b[^<>]*+>)\\s*+<(?:\\w+:)?v>[^<]");

  /** It takes ATAN2 in a shared formula for a cell, and knows no cell that holds an ISO date. */
  private static final Pattern TYPE = Pattern.compile("\\st=[\"'](?:shared|d)[\"']");

  /** It lets the number formats of conditional formatting replace those of the cells. */
  private static final Pattern CONDITIONAL = Pattern.compile("(?s)<(\\w+:|)dxf>.*?</\\1dxf>");

  boolean hasComputedFormula;

  private final String name;
  private final ByteArrayOutputStream packed = new ByteArrayOutputStream();
  private final Set<String> parts = new HashSet<>();
  private long size;

  WorkbookArchive(String name, InputStream in) throws IOException {
    this.name = name;
    byte[] bytes = in.readNBytes((MAX_MEGABYTES << 20) + 1);
    if (bytes.length > MAX_MEGABYTES << 20) {
      throw new InputException(
          "%s is larger than the limit of %s MB for a workbook. Save it as CSV."
              .formatted(name, MAX_MEGABYTES));
    }
    try (ZipFile zip =
            ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
        ZipOutputStream out = new ZipOutputStream(packed)) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String part = entry.getName().toLowerCase(Locale.ROOT);
        if (parts.add(part)) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          try (InputStream contents = zip.getInputStream(entry)) {
            copy(part, contents, out);
          }
        }
      }
    }
    if (!has("workbook.xml")) {
      throw new InputException(
          name
              + " is an archive or a document, but no .xlsx workbook. Unpack it, or save it as CSV or .xlsx.");
    }
  }

  ReadableWorkbook open() throws IOException {
    return new ReadableWorkbook(
        new ByteArrayInputStream(packed.toByteArray()),
        new org.dhatim.fastexcel.reader.ReadingOptions(has("styles.xml"), true));
  }

  private boolean has(String ending) {
    return parts.stream().anyMatch(part -> part.endsWith(ending));
  }

  /** A sheet is mended some rows at a time, and the styles as a whole. */
  private void copy(String part, InputStream in, OutputStream out) throws IOException {
    boolean sheet = part.contains("worksheets/");
    boolean styles = part.endsWith("styles.xml");
    var waiting = new StringBuilder();
    for (byte[] chunk = in.readNBytes(CHUNK); chunk.length > 0; chunk = in.readNBytes(CHUNK)) {
      Interrupts.check();
      size += chunk.length;
      if (size > (long) MAX_UNPACKED_MEGABYTES << 20 || waiting.length() > MAX_MEGABYTES << 19) {
        throw new InputException(
            "%s unpacks to more than the limit of %s MB, or 16 MB of styles or in a row. Save the times and the values alone."
                .formatted(name, MAX_UNPACKED_MEGABYTES));
      } else if (!sheet && !styles) {
        out.write(chunk);
        continue;
      }
      String text = new String(chunk, ISO_8859_1);
      int end = sheet ? text.lastIndexOf("row>") : -1;
      if (end >= 0) {
        out.write(mended(waiting + text.substring(0, end)).getBytes(ISO_8859_1));
        waiting.setLength(0);
      }
      waiting.append(text, Math.max(0, end), text.length());
    }
    String rest = sheet ? mended(waiting.toString()) : CONDITIONAL.matcher(waiting).replaceAll("");
    out.write(rest.getBytes(ISO_8859_1));
  }

  private String mended(String rows) throws IOException {
    if (FAR_COLUMN.matcher(rows).find()) {
      throw new IOException("a cell lies beyond the last column");
    }
    hasComputedFormula = hasComputedFormula || COMPUTED.matcher(rows).find();
    return TYPE.matcher(rows).replaceAll(type -> type.group().contains("shared") ? "" : " t='str'");
  }
}
