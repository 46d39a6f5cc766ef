package org.mhdm.internal.cli;

import java.nio.file.Paths;
import org.mhdm.internal.report.RunFile;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A flag for each {@link Option}, and one that loads an earlier run's settings. */
final class SettingsFlags {
  private static final String LOAD = "--settings";

  private SettingsFlags() {}

  static void addTo(CommandSpec spec) {
    for (Option<?> option : Option.all()) {
      OptionSpec.Builder flag = OptionSpec.builder(name(option)).description(describe(option));
      spec.addOption(
          (option.isFlag()
                  ? flag.type(boolean.class)
                  : flag.type(String.class)
                      .paramLabel(option.choices().isEmpty() ? "VALUE" : "NAME"))
              .build());
    }
    spec.addOption(
        OptionSpec.builder(LOAD)
            .type(String.class)
            .paramLabel("FILE")
            .description("Start from the settings in a run.json. Other flags override them.")
            .build());
  }

  static Settings read(ParseResult arguments) {
    String file = arguments.matchedOptionValue(LOAD, null);
    Settings settings = file == null ? Settings.DEFAULTS : RunFile.readSettings(Paths.get(file));
    for (Option<?> option : Option.all()) {
      Object value = arguments.matchedOptionValue(name(option), null);
      if (value != null) {
        settings = settings.withText(option.key(), value.toString());
      }
    }
    return settings;
  }

  private static String name(Option<?> option) {
    return "--" + option.key().replace('_', '-');
  }

  private static String describe(Option<?> option) {
    String initial = option.isFlag() ? null : Settings.DEFAULTS.text(option);
    return (option.help()
            + (option.choices().isEmpty()
                ? ""
                : " One of: " + String.join(", ", option.choices()) + ".")
            + (initial == null ? "" : " Default: " + initial + "."))
        .replace("%", "%%");
  }
}
