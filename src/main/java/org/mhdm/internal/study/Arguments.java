package org.mhdm.internal.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The values of a tool's parameters. Immutable, and always valid. */
public final class Arguments {
  private final Map<String, String> texts;

  /** Reads what a user typed, by key. An unknown key or bad text is an {@link MhdmException}. */
  public Arguments(List<Parameter<?>> parameters, Map<String, String> texts) {
    this.texts = new LinkedHashMap<>(texts);
    texts.forEach(
        (key, text) ->
            parameters.stream()
                .filter(parameter -> parameter.key().equals(key))
                .findAny()
                .orElseThrow(() -> new MhdmException("There is no option \"" + key + "\"."))
                .parse(text));
  }

  /** The value; null where there is no default and none was given. */
  public <T> T get(Parameter<T> parameter) {
    return parameter.parse(texts.getOrDefault(parameter.key(), parameter.initial()));
  }

  /** Those of the values that are settings of deconvolution too. */
  public Settings settings() {
    Settings settings = Settings.DEFAULTS;
    for (Option<?> option : Option.all()) {
      if (texts.containsKey(option.key())) {
        settings = settings.withText(option.key(), texts.get(option.key()));
      }
    }
    return settings;
  }

  /** Refuses any of these parameters that was changed, as it would have no effect. */
  void refuse(String why, List<Parameter<?>> parameters) {
    for (Parameter<?> parameter : parameters) {
      if (texts.containsKey(parameter.key())
          && !get(parameter).equals(parameter.parse(parameter.initial()))) {
        throw new MhdmException("Option " + parameter.key() + " has no effect " + why + ".");
      }
    }
  }

  @Override
  public String toString() {
    return texts.toString();
  }
}
