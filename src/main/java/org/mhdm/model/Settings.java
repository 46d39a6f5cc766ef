package org.mhdm.model;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mhdm.internal.text.Syntax;

/**
 * A value for each {@link Option}. Immutable, and always valid.
 *
 * <pre>{@code
 * Settings settings = Settings.DEFAULTS.with(Option.METHOD, Method.PAPER).with(Option.NOISE, 3.0);
 * }</pre>
 */
public final class Settings implements Serializable {
  public static final Settings DEFAULTS = new Settings(new TreeMap<>());
  private static final long serialVersionUID = 1L;

  private static final Syntax<List<Double>> PIXEL_SIDES = Syntax.list(Option.PIXEL_SIDE);

  /** The values that differ from their defaults, by key and as text, which reads back exactly. */
  private final TreeMap<String, String> changed;

  private Settings(Map<String, String> changed) {
    this.changed = new TreeMap<>(changed);
  }

  /** The option's value; null where it has no default and was not given. */
  public <T> T get(Option<T> option) {
    return isDefault(option) ? option.defaultValue() : option.parse(changed.get(option.key()));
  }

  public boolean isDefault(Option<?> option) {
    return !changed.containsKey(option.key());
  }

  /**
   * A copy with this value, or with the default for null. A bad value is an {@link MhdmException}.
   */
  public <T> Settings with(Option<T> option, T value) {
    Settings copy = new Settings(changed);
    // Slices that are asked for relabel a file, and those of the default do not.
    if (value == null
        || (option.parse(option.format(value)).equals(option.defaultValue())
            && !option.equals(Option.PAGES))) {
      copy.changed.remove(option.key());
    } else {
      copy.changed.put(option.key(), option.format(value));
    }
    return copy;
  }

  /**
   * A copy with a value as a user typed it. An unknown key or bad text is an {@link MhdmException}.
   * A pixel size of the form X/Y also sets {@link Option#PIXEL_HEIGHT}.
   */
  public Settings withText(String key, String text) {
    Option<?> option = Option.named(key);
    if (option.equals(Option.PIXEL_SIZE) && text.contains("/")) {
      List<Double> sides = PIXEL_SIDES.read(key, text);
      if (sides.size() == 2) {
        return with(Option.PIXEL_SIZE, sides.get(0)).with(Option.PIXEL_HEIGHT, sides.get(1));
      }
    }
    return parsed(option, text);
  }

  /** The option's value as text; null where it has none. */
  public <T> String text(Option<T> option) {
    T value = get(option);
    return value == null ? null : option.format(value);
  }

  /** The text of each value that differs from its default, by key, in the options' order. */
  public Map<String, String> changes() {
    Map<String, String> changes = new LinkedHashMap<>();
    for (Option<?> option : Option.all()) {
      if (!isDefault(option)) {
        changes.put(option.key(), text(option));
      }
    }
    return changes;
  }

  private <T> Settings parsed(Option<T> option, String text) {
    return with(option, option.parse(text));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Settings && changed.equals(((Settings) other).changed);
  }

  @Override
  public int hashCode() {
    return changed.hashCode();
  }

  @Override
  public String toString() {
    return changes().toString();
  }
}
