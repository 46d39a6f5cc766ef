package org.mhdm.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.model.MhdmException;

/** How one kind of option value is written and read. */
public final class Syntax<T> {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");

  /** 1,000 is one in Germany and a thousand in Britain. */
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  /** 2,2 is as likely two numbers as one. Only halves are commonly written so. */
  private static final Pattern PAIR = Pattern.compile("[1-9],[0-46-9]");

  /** With no-break and zero-width spaces, which come along with pasted text. */
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}\\u200b\\ufeff]+");

  private static final Pattern MEASURE = Pattern.compile("(.*[\\d.]) ?(\\p{L}+)");
  private static final Pattern RANGE =
      Pattern.compile("([1-9]\\d{0,3})(?:[-\\u2013]([1-9]\\d{0,3}))?");

  private final String expected;
  private final List<String> choices;
  private final Function<String, T> reader;
  private final Function<T, String> writer;

  private Syntax(
      String expected,
      List<String> choices,
      Function<String, T> reader,
      Function<T, String> writer) {
    this.expected = expected;
    this.choices = Collections.unmodifiableList(choices);
    this.reader = reader;
    this.writer = writer;
  }

  public static <E extends Enum<E>> Syntax<E> choice(Class<E> type) {
    E[] values = type.getEnumConstants();
    List<String> words = new ArrayList<>();
    for (E value : values) {
      words.add(word(value.name()));
    }
    return new Syntax<>(
        "one of " + String.join(", ", words),
        words,
        text ->
            Arrays.stream(values)
                .filter(value -> letters(value.name()).equals(letters(text)))
                .findFirst()
                .orElse(null),
        value -> word(value.name()));
  }

  public static Syntax<Boolean> flag() {
    List<String> words = Arrays.asList("false", "true", "0", "1", "no", "yes", "off", "on");
    return plain(
        "true or false",
        text -> words.contains(word(text)) ? words.indexOf(word(text)) % 2 == 1 : null,
        String::valueOf);
  }

  /** Its inner spaces stay as they are. */
  public static Syntax<String> name() {
    return new Syntax<>(
        "a file's path or a window's title",
        Collections.emptyList(),
        text -> text.trim().isEmpty() ? null : text.trim(),
        text -> text);
  }

  /** The processor, the fastest OpenCL device, or one by its number from 0. */
  public static Syntax<String> device() {
    return new Syntax<>(
        "cpu, opencl, or opencl:N for a device's number",
        Arrays.asList("cpu", "opencl"),
        text ->
            letters(text).matches("cpu|opencl(:\\d{1,3})?") && !text.matches(".*:.*[-.].*")
                ? letters(text)
                : null,
        text -> text);
  }

  public static Syntax<Double> number(double min, double max) {
    return plain("a number" + range(min, max), text -> within(text, min, max), Syntax::digits);
  }

  /** A number in this unit, or one that is followed by any unit of length. */
  public static Syntax<Double> length(double min, double max, String unit) {
    return plain(
        "a length" + range(min, max) + " " + unit,
        text -> {
          Matcher measure = MEASURE.matcher(text);
          if (!measure.matches()) {
            return within(text, min, max);
          }
          double factor = Lengths.microns(measure.group(2)) / Lengths.microns(unit);
          Double value = within(measure.group(1), min / factor, max / factor);
          return value == null
              ? null
              : BigDecimal.valueOf(value * factor).round(new MathContext(12)).doubleValue();
        },
        Syntax::digits);
  }

  public static Syntax<Double> positive() {
    return plain("a number above 0", text -> within(text, 1e-30, 1e30), Syntax::digits);
  }

  public static Syntax<Integer> whole(int min, int max) {
    return plain(
        "a whole number" + range(min, max),
        text -> {
          Double value = within(text, min, max);
          return value == null || value % 1 != 0 ? null : value.intValue();
        },
        String::valueOf);
  }

  /**
   * Numbers with slashes between them, since a comma may be a decimal one. Commas do as well where
   * they cannot be that. A unit after the last number holds for all.
   */
  public static Syntax<List<Double>> list(Syntax<Double> each) {
    return plain(
        each.expected + ", or several with / between them",
        text -> {
          String joined = text.replaceAll(" (?=\\p{L})", "");
          String unit = joined.replaceFirst("^.*[^\\p{L}]", "");
          String[] parts = joined.split(" ?[/;] ?|,? ", -1);
          if (parts.length == 1 && PAIR.matcher(joined).matches()) {
            return null;
          } else if (parts.length == 1
              && (each.reader.apply(joined) == null || THOUSANDS.matcher(joined).lookingAt())) {
            parts = joined.split(",", -1);
          }
          List<Double> values = new ArrayList<>();
          for (String part : parts) {
            String measure = MEASURE.matcher(part).matches() ? part : part + unit;
            values.add(THOUSANDS.matcher(part).lookingAt() ? null : each.reader.apply(measure));
          }
          return values.contains(null) ? null : Collections.unmodifiableList(values);
        },
        values -> values.stream().map(each.writer).collect(Collectors.joining("/")));
  }

  /** Places that count from 1, as in 1,3 or 2-4. They are kept in order, each once. */
  public static Syntax<List<Integer>> places() {
    return plain(
        "whole numbers from 1, as in 1,3 or 2-4",
        text -> {
          Set<Integer> places = new TreeSet<>();
          for (String part : text.replaceAll(" ?([-\\u2013]) ?", "$1").split(" ?[,/;] ?| ", -1)) {
            Matcher range = RANGE.matcher(part);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
            int last =
                first > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (first == 0 || last < first) {
              return null;
            }
            IntStream.rangeClosed(first, last).forEach(places::add);
          }
          return Collections.unmodifiableList(new ArrayList<>(places));
        },
        places -> places.stream().map(String::valueOf).collect(Collectors.joining(",")));
  }

  /** The same, or else a word that this knows. */
  public Syntax<T> or(Function<String, T> words, String described) {
    return plain(
        expected + ", or " + described,
        text -> Optional.ofNullable(reader.apply(text)).orElseGet(() -> words.apply(text)),
        writer);
  }

  /** The same, with or without a unit that this pattern matches. */
  public Syntax<T> endingIn(String unit) {
    return plain(
        expected, text -> reader.apply(text.replaceFirst("(?i) ?(" + unit + ")$", "")), writer);
  }

  public List<String> choices() {
    return choices;
  }

  /** The value of the option with this key. Text of another kind is an {@link MhdmException}. */
  public T read(String key, String text) {
    T value = reader.apply(text);
    if (value == null) {
      throw new MhdmException(
          "Option " + key + " must be " + expected + ", not \"" + text + "\"." + advice(text));
    }
    return value;
  }

  public String write(T value) {
    return writer.apply(value);
  }

  private String advice(String text) {
    if (!text.contains(",") || !expected.startsWith("a ")) {
      return "";
    }
    return expected.contains("/")
        ? " A comma can be read in two ways: write "
            + text.trim().replace(',', '/')
            + " for several numbers, and a decimal point within one."
        : " Write a decimal point, and no thousands separator.";
  }

  private static <T> Syntax<T> plain(
      String expected, Function<String, T> reader, Function<T, String> writer) {
    return new Syntax<>(
        expected,
        Collections.emptyList(),
        text -> reader.apply(SPACE.matcher(text).replaceAll(" ").trim()),
        writer);
  }

  private static String word(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A name without its case and its punctuation, in one of its spellings. */
  private static String letters(String name) {
    return SPACE
        .matcher(word(name))
        .replaceAll("")
        .replaceAll("[-.\\u2010-\\u2014]", "")
        .replace("disc", "disk")
        .replaceFirst("^(2|multi)photon$", "twophoton")
        .replaceFirst("^ometif$", "ometiff");
  }

  private static String range(double min, double max) {
    return max >= 1e30
        ? " of at least " + digits(min)
        : " from " + digits(min) + " to " + digits(max);
  }

  private static Double within(String text, double min, double max) {
    if (!NUMBER.matcher(text).matches()) {
      return null;
    }
    double value = Double.parseDouble(text.replace(',', '.'));
    boolean ambiguous = THOUSANDS.matcher(text).matches() && value * 1000 <= max;
    return value >= min && value <= max && !ambiguous ? value : null;
  }

  private static String digits(double value) {
    boolean everyday = value == 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e12);
    return everyday
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
