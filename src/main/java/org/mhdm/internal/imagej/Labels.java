package org.mhdm.internal.imagej;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.model.Option;

/** Puts the dialog's labels in place of the macro keys that a message names. */
public final class Labels {
  private static final Pattern OPTION =
      Pattern.compile("\\b[Oo]ptions? ([a-z_]+)(?: and ([a-z_]+)\\b)?");

  private Labels() {}

  public static String in(String message) {
    return in(message, Option.all().stream().collect(Collectors.toMap(Option::key, Option::label)));
  }

  /** With these labels by their keys. */
  public static String in(String message, Map<String, String> labels) {
    StringBuilder text = new StringBuilder();
    Matcher named = OPTION.matcher(message);
    int end = 0;
    while (named.find()) {
      if (labels.containsKey(named.group(1))) {
        text.append(message, end, named.start())
            .append('"')
            .append(labels.get(named.group(1)))
            .append('"');
        end = named.end(1);
        if (named.group(2) != null && labels.containsKey(named.group(2))) {
          text.append(" and \"").append(labels.get(named.group(2))).append('"');
          end = named.end();
        }
      }
    }
    return text.append(message.substring(end)).toString();
  }
}
