package org.mhdm.internal.imagej;

import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.text.Table;

/** Puts rows in ImageJ's results tables. */
public final class Tables {
  private Tables() {}

  public static ResultsTable of(Table table) {
    ResultsTable results = new ResultsTable();
    table.rows().forEach(row -> addRow(results, table.headings(), row));
    return results;
  }

  /** Appends a row. A cell is a Number, a text, or null for none. */
  public static void addRow(ResultsTable table, List<String> headings, List<?> cells) {
    table.incrementCounter();
    for (int column = 0; column < headings.size(); column++) {
      Object cell = cells.get(column);
      if (cell instanceof String) {
        table.addValue(headings.get(column), (String) cell);
      } else {
        table.addValue(
            headings.get(column), cell == null ? Double.NaN : ((Number) cell).doubleValue());
      }
    }
  }

  /** Appends the rows of one table to another. */
  public static void append(ResultsTable rows, ResultsTable table) {
    List<String> headings = Arrays.asList(rows.getHeadings());
    for (int row = 0; row < rows.size(); row++) {
      List<Object> cells = new ArrayList<>();
      for (String heading : headings) {
        double number = rows.getValue(heading, row);
        String text = rows.getStringValue(heading, row);
        cells.add(Double.isNaN(number) && !text.equals("NaN") ? text : (Object) number);
      }
      addRow(table, headings, cells);
    }
  }
}
