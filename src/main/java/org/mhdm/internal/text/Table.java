package org.mhdm.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Rows of text and numbers under headings. A cell without a value is null. */
public final class Table {
  private final List<String> headings;
  private final List<List<Object>> rows = new ArrayList<>();

  public Table(List<String> headings) {
    this.headings = Collections.unmodifiableList(new ArrayList<>(headings));
  }

  public void add(List<?> cells) {
    rows.add(Collections.unmodifiableList(new ArrayList<>(cells)));
  }

  public List<String> headings() {
    return headings;
  }

  /** Each cell is a String, a Number or null. */
  public List<List<Object>> rows() {
    return Collections.unmodifiableList(rows);
  }

  public String csv() {
    StringBuilder text = new StringBuilder(String.join(",", headings)).append('\n');
    rows.forEach(
        row ->
            text.append(row.stream().map(Table::cell).collect(Collectors.joining(",")))
                .append('\n'));
    return text.toString();
  }

  private static String cell(Object value) {
    if (value instanceof Double) {
      return Float.toString(((Double) value).floatValue());
    }
    return value == null ? "" : Csv.cell(value.toString());
  }
}
