package org.mhdm.internal.imagej;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/**
 * The text of a macro's options: {@code key=value}, {@code key=[a value]}, {@code key='a value'},
 * or a bare key for true. ImageJ's own lookup would take {@code s=} for the end of {@code steps=},
 * and would pass over a misspelt key.
 */
public final class MacroOptions {
  private static final Pattern KEY = Pattern.compile("\\s*([^\\s=]+)(=?)");
  private static final Pattern BARE = Pattern.compile("\\S*");

  /** What may follow a closing bracket or quote: nothing, or another option. */
  private static final Pattern NEXT = Pattern.compile("\\s*$|\\s+[\\w-]+(=|\\s|$)");

  private MacroOptions() {}

  /** The values by key, in the order given. Null is as good as empty. */
  public static Map<String, String> parse(String options) {
    Map<String, String> values = new LinkedHashMap<>();
    String rest = options == null ? "" : options.trim();
    while (!rest.isEmpty()) {
      Matcher key = KEY.matcher(rest);
      if (!key.lookingAt()) {
        throw new MhdmException(
            "Write options as key=value, with no space before \"" + rest + "\".");
      }
      String name = key.group(1);
      rest = rest.substring(key.end());
      String value = "true";
      if (!key.group(2).isEmpty()) {
        int end = end(name, rest);
        value = isEnclosed(rest) ? rest.substring(1, end - 1) : rest.substring(0, end);
        rest = rest.substring(end);
      }
      if (values.put(name, value) != null) {
        throw new MhdmException("Option " + name + " is given twice.");
      }
      rest = rest.trim();
    }
    return values;
  }

  /** The text that {@link #parse} reads back as these values. */
  public static String format(Map<String, String> values) {
    List<String> words = new ArrayList<>();
    values.forEach(
        (key, value) -> words.add(value.equals("true") ? key : key + "=" + enclosed(value)));
    return String.join(" ", words);
  }

  /** The settings that these values give. An unknown key or bad value is an MhdmException. */
  public static Settings settings(Map<String, String> values) {
    Settings settings = Settings.DEFAULTS;
    for (Map.Entry<String, String> value : values.entrySet()) {
      settings = settings.withText(value.getKey(), value.getValue());
    }
    return settings;
  }

  /** Takes out a value that must be there. */
  public static String take(Map<String, String> values, String key) {
    String value = values.remove(key);
    if (value == null || value.isEmpty()) {
      throw new MhdmException("Option " + key + " is missing.");
    }
    return value;
  }

  /** Refuses the values that are left when all known ones have been taken out. */
  public static void requireNone(Map<String, String> values) {
    if (!values.isEmpty()) {
      throw new MhdmException("There is no option \"" + values.keySet().iterator().next() + "\".");
    }
  }

  private static boolean isEnclosed(String text) {
    return text.startsWith("[") || text.startsWith("'");
  }

  /** The index past the value that the text starts with. Brackets in it need not be paired. */
  private static int end(String key, String text) {
    if (!isEnclosed(text)) {
      Matcher bare = BARE.matcher(text);
      return bare.lookingAt() ? bare.end() : 0;
    }
    char closer = text.charAt(0) == '[' ? ']' : '\'';
    int first = 0;
    for (int end = 2; end <= text.length(); end++) {
      if (text.charAt(end - 1) == closer && NEXT.matcher(text.substring(end)).lookingAt()) {
        if (closer != ']' || isPaired(text.substring(1, end - 1))) {
          return end;
        }
        first = first == 0 ? end : first;
      }
    }
    if (first == 0) {
      throw new MhdmException("The value of option " + key + " lacks its closing " + closer + ".");
    }
    return first;
  }

  private static boolean isPaired(String text) {
    int depth = 0;
    for (int i = 0; i < text.length() && depth >= 0; i++) {
      depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
    }
    return depth == 0;
  }

  private static String enclosed(String value) {
    if (value.matches("[^\\s\\[\\]']+")) {
      return value;
    }
    return isPaired(value) ? "[" + value + "]" : "'" + value + "'";
  }
}
