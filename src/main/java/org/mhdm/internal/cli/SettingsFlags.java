package org.mhdm.internal.cli;

import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mhdm.internal.saved.SavedSettings;
import org.mhdm.internal.study.Parameter;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A flag for each {@link Option}, and one that loads an earlier run's settings. */
final class SettingsFlags {
  private static final String LOAD = "--settings";
  private static final List<Parameter<?>> OPTIONS =
      Option.all().stream().map(option -> Parameter.of(option)).collect(Collectors.toList());

  private SettingsFlags() {}

  static void addTo(CommandSpec spec) {
    Flags.add(spec, OPTIONS);
    spec.addOption(
        OptionSpec.builder(LOAD)
            .type(String.class)
            .paramLabel("FILE")
            .description(
                "Start from the settings in a run.json or a restored image. Other flags override them.")
            .build());
  }

  static Settings read(ParseResult arguments) {
    String file = arguments.matchedOptionValue(LOAD, null);
    Settings settings = file == null ? Settings.DEFAULTS : SavedSettings.read(Paths.get(file));
    for (Map.Entry<String, String> text : Flags.texts(arguments, OPTIONS).entrySet()) {
      settings = settings.withText(text.getKey(), text.getValue());
    }
    return settings;
  }
}
