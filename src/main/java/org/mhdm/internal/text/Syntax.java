package org.mhdm.internal.text;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.model.MhdmException;

/** How one kind of option value is written and read. */
public final class Syntax<T> {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d+)?");

  /** 1,000 is one in Germany and a thousand in Britain. */
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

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
        text -> words.contains(word(text)) ? values[words.indexOf(word(text))] : null,
        value -> word(value.name()));
  }

  public static Syntax<Boolean> flag() {
    List<String> words = Arrays.asList("false", "true", "0", "1");
    return plain(
        "true or false",
        text -> words.contains(word(text)) ? words.indexOf(word(text)) % 2 == 1 : null,
        String::valueOf);
  }

  public static Syntax<String> name() {
    return plain(
        "a file's path or a window's title", text -> text.isEmpty() ? null : text, text -> text);
  }

  public static Syntax<Double> number(double min, double max) {
    return plain("a number" + range(min, max), text -> within(text, min, max), Syntax::digits);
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

  /** Numbers with slashes between them, since a comma may be a decimal one. */
  public static Syntax<List<Double>> positives(double min, double max) {
    return plain(
        "numbers" + range(min, max) + " with / between them",
        text -> {
          List<Double> values = new ArrayList<>();
          for (String part : text.split("\\s*[/;]\\s*|\\s+", -1)) {
            // 460,520 is more likely two numbers than one.
            values.add(THOUSANDS.matcher(part).matches() ? null : within(part, min, max));
          }
          return values.contains(null) ? null : Collections.unmodifiableList(values);
        },
        values -> values.stream().map(Syntax::digits).collect(Collectors.joining("/")));
  }

  public List<String> choices() {
    return choices;
  }

  /** The value of the option with this key. Text of another kind is an {@link MhdmException}. */
  public T read(String key, String text) {
    T value = reader.apply(text.trim());
    if (value == null) {
      throw new MhdmException(
          "Option "
              + key
              + " must be "
              + expected
              + ", not \""
              + text
              + "\"."
              + (text.contains(",") ? " Write a decimal point, and no thousands separator." : ""));
    }
    return value;
  }

  public String write(T value) {
    return writer.apply(value);
  }

  private static <T> Syntax<T> plain(
      String expected, Function<String, T> reader, Function<T, String> writer) {
    return new Syntax<>(expected, Collections.emptyList(), reader, writer);
  }

  private static String word(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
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
