package org.mhdm.internal.study;

import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.text.Syntax;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * One option of a tool, declared once for the command line, dialogs and macros.
 *
 * @param <T> the type of its value
 */
public final class Parameter<T> {
  private final String key;
  private final String label;
  private final String help;
  private final String initial;
  private final List<String> choices;
  private final Function<String, T> reader;

  /** The initial value is text, or null for none. */
  public Parameter(String key, Syntax<T> syntax, String initial, String label, String help) {
    this(key, text -> syntax.read(key, text), syntax.choices(), initial, label, help);
  }

  private Parameter(
      String key,
      Function<String, T> reader,
      List<String> choices,
      String initial,
      String label,
      String help) {
    this.key = key;
    this.reader = reader;
    this.choices = choices;
    this.initial = initial;
    this.label = label;
    this.help = help;
  }

  /** A setting of deconvolution that a tool takes too. */
  public static <T> Parameter<T> of(Option<T> option) {
    return of(option, option.help());
  }

  static <T> Parameter<T> of(Option<T> option, String help) {
    return new Parameter<>(
        option.key(),
        option::parse,
        option.choices(),
        Settings.DEFAULTS.text(option),
        option.label(),
        help);
  }

  /** The name in macros. The command line writes - for _. */
  public String key() {
    return key;
  }

  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** The default as text; null where it has none. */
  public String initial() {
    return initial;
  }

  /** The words that it takes; empty where it takes a number or any text. */
  public List<String> choices() {
    return choices;
  }

  /** Whether it is only on or off. */
  public boolean isFlag() {
    return "false".equals(initial);
  }

  T parse(String text) {
    return text == null ? null : reader.apply(text);
  }
}
