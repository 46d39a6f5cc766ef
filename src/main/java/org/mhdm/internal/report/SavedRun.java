package org.mhdm.internal.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/** Reads the {@link Report} back from the text of a {@code run.json} of any release. */
public final class SavedRun {
  private SavedRun() {}

  /**
   * Returns the report.
   *
   * @param image the restored one, which has the input's axes and calibration
   */
  public static Report read(String json, ImageInfo image) {
    Settings settings = RunFile.settings(json);
    try {
      JsonObject run = JsonParser.parseString(json).getAsJsonObject();
      List<Findings> channels = new ArrayList<>();
      run.getAsJsonArray("channels")
          .forEach(channel -> channels.add(findings(channel.getAsJsonObject(), image)));
      return new Report(
              run.getAsJsonObject("input").get("name").getAsString(), image, settings, channels)
          .ofVersion(run.get("version").getAsString());
    } catch (RuntimeException e) {
      throw new MhdmException("Its " + RunFile.NAME + " is damaged.", e);
    }
  }

  private static Findings findings(JsonObject channel, ImageInfo image) {
    String stop = channel.get("stop").getAsString();
    Findings found =
        new Findings(
                numbers(channel, "residuals"),
                number(channel.get("noise")),
                // That was the name of auto's stop before version 1.2.0.
                stop.equals("least_risk")
                    ? Stop.HELD_OUT
                    : Stop.valueOf(stop.toUpperCase(Locale.ROOT)))
            .withErrors(
                numbers(channel, "residuals"),
                numbers(channel, "held_out_errors"),
                number(channel.get("noise")))
            .withBlur(
                channel.get("family").isJsonNull() ? "" : channel.get("family").getAsString(),
                inPixels(numbers(channel, "fwhm"), image),
                inPixels(numbers(channel, "fwhm_uncertainty"), image))
            .withOptics(optics(channel.getAsJsonObject("optics")))
            .withCorrections(texts(channel, "corrections"));
    if (channel.has("recorded_share")) {
      found = found.withEstimate("recorded_share", number(channel.get("recorded_share")));
    }
    Verdict verdict = found.stop() == Stop.NOTHING_TO_RESTORE ? Verdict.UNCHANGED : Verdict.CHECK;
    found = found.with(Remark.saved(texts(channel, "warnings"), texts(channel, "notes"), verdict));
    return channel.has("restored_as") && channel.get("restored_as").getAsString().equals("planes")
        ? found.asPlanes()
        : found;
  }

  private static OpticsUsed optics(JsonObject saved) {
    OpticsUsed optics = new OpticsUsed();
    if (saved == null) {
      return optics;
    }
    for (Map.Entry<String, JsonElement> source : saved.getAsJsonObject("sources").entrySet()) {
      JsonElement value = saved.get(source.getKey());
      optics =
          optics.with(
              source.getKey(),
              value.isJsonPrimitive() && value.getAsJsonPrimitive().isString()
                  ? value.getAsString()
                  : (Serializable) number(value),
              OpticsUsed.Source.valueOf(source.getValue().getAsString().toUpperCase(Locale.ROOT)));
    }
    for (Map.Entry<String, JsonElement> term :
        (saved.has("aberrations") ? saved.getAsJsonObject("aberrations") : new JsonObject())
            .entrySet()) {
      optics = optics.withAberration(term.getKey(), number(term.getValue()));
    }
    return optics;
  }

  private static double[] inPixels(double[] lengths, ImageInfo image) {
    Arrays.setAll(
        lengths, axis -> lengths[axis] / (image.unit().isEmpty() ? 1 : image.spacing(axis)));
    return lengths;
  }

  private static double[] numbers(JsonObject owner, String name) {
    return elements(owner, name).mapToDouble(SavedRun::number).toArray();
  }

  private static List<String> texts(JsonObject owner, String name) {
    return elements(owner, name).map(JsonElement::getAsString).collect(Collectors.toList());
  }

  /** An earlier release may lack the array. */
  private static Stream<JsonElement> elements(JsonObject owner, String name) {
    JsonArray array = owner.has(name) ? owner.getAsJsonArray(name) : new JsonArray();
    return IntStream.range(0, array.size()).mapToObj(array::get);
  }

  private static double number(JsonElement value) {
    return value.isJsonNull() ? Double.NaN : value.getAsDouble();
  }
}
