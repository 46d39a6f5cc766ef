package org.mhdm.internal.text;

/** Users' text in a CSV file. */
public final class Csv {
  private Csv() {}

  /** Quotes where needed, and keeps a spreadsheet from taking the text for a formula. */
  public static String cell(String value) {
    String text = value.matches("(?s)([\t\r]|\\s*[=+\\-@]).*") ? "'" + value : value;
    return text.matches("(?s).*[\",;\t\r\n].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
