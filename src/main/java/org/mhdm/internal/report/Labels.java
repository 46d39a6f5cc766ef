package org.mhdm.internal.report;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.model.Option;

/** Puts the dialog's labels in place of the macro keys that a message names. */
public final class Labels {
  private static final Pattern OPTION =
      Pattern.compile("\\b[Oo]ptions? ([a-z_]+)(?: and ([a-z_]+)\\b)?");

  /** The keys of the options that the dialog of MHDM Deconvolve shows without Advanced. */
  private static final String FIRST_PANEL =
      "strength|scales|temporal|channels|pages|modality|na|immersion|wavelength|pixel_size|z_step";

  private Labels() {}

  /**
   * Returns a message in the dialog's words, with where to find a control that is not on its first
   * panel.
   */
  public static String in(String message) {
    return named(
        message,
        Option.all().stream()
            .collect(
                Collectors.toMap(
                    Option::key,
                    option ->
                        '"'
                            + option.label()
                            + '"'
                            + (option.key().matches(FIRST_PANEL) ? "" : " (under Advanced)"))));
  }

  /** Returns a message for readers of either kind, with each option's label and then its key. */
  static String withKeys(String message) {
    return named(message, labelsWithKeys(Collections.emptyMap()));
  }

  /**
   * Does the same for several messages, which may also name a command's own fields, given as labels
   * by their keys.
   */
  public static List<String> withKeys(List<String> messages, Map<String, String> own) {
    Map<String, String> names = labelsWithKeys(own);
    return messages.stream().map(message -> named(message, names)).collect(Collectors.toList());
  }

  /** With these labels by their keys. */
  public static String in(String message, Map<String, String> labels) {
    Map<String, String> quoted = new HashMap<>(labels);
    quoted.replaceAll((key, label) -> '"' + label + '"');
    return named(message, quoted);
  }

  private static Map<String, String> labelsWithKeys(Map<String, String> own) {
    Map<String, String> names = new HashMap<>(own);
    Option.all().forEach(option -> names.putIfAbsent(option.key(), option.label()));
    names.replaceAll((key, label) -> '"' + label + "\" (" + key + ")");
    return names;
  }

  private static String named(String message, Map<String, String> names) {
    StringBuilder text = new StringBuilder();
    Matcher named = OPTION.matcher(message);
    int end = 0;
    while (named.find()) {
      if (names.containsKey(named.group(1))) {
        text.append(message, end, named.start()).append(names.get(named.group(1)));
        end = named.end(1);
        if (named.group(2) != null && names.containsKey(named.group(2))) {
          text.append(" and ").append(names.get(named.group(2)));
          end = named.end();
        }
      }
    }
    return text.append(message.substring(end)).toString();
  }
}
