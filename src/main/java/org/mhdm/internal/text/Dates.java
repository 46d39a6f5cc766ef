package org.mhdm.internal.text;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates with a time of day, as microscopes' programs write them: the year first. */
public final class Dates {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d:\\d\\d)(:\\d\\d(?:\\.\\d{1,9})?)? ?(?:(Z)|([+-]\\d\\d):?(\\d\\d))?");

  private Dates() {}

  /** Returns the form 2020-01-02T03:04:05, with any fraction and zone; empty for no such date. */
  public static String standard(String text) {
    Matcher parts = DATE.matcher(text.trim());
    if (!parts.matches()) {
      return "";
    }
    String date =
        parts.replaceFirst(
            "$1-$2-$3T$4"
                + (parts.group(5) == null ? ":00" : "$5")
                + (parts.group(7) == null ? "$6" : "$7:$8"));
    try {
      local(date);
      return date;
    } catch (DateTimeException e) {
      return "";
    }
  }

  /** Returns the seconds from one local time to another; NaN unless both are dates. */
  public static double secondsBetween(String from, String to) {
    String start = standard(from);
    String end = standard(to);
    return start.isEmpty() || end.isEmpty()
        ? Double.NaN
        : Duration.between(local(start), local(end)).toMillis() / 1000.0;
  }

  private static LocalDateTime local(String standard) {
    return LocalDateTime.parse(standard, DateTimeFormatter.ISO_DATE_TIME);
  }
}
