package org.mhdm.internal.report;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

/** Writes {@code run.json}, and reads its settings back. */
public final class RunFile {
  public static final String NAME = "run.json";

  /** Raised only for a change that an older reader would misread, and then with a migration. */
  private static final int FORMAT = 1;

  /** Far above any report, so that an image chosen by mistake is refused at once. */
  private static final long LARGEST = 16 << 20;

  private static final String PAGES_GIVEN = "pages_given";

  private RunFile() {}

  /** The settings in a file. Every failure is an {@link MhdmException} that names the file. */
  public static Settings readSettings(Path file) {
    try {
      if (Files.size(file) > LARGEST) {
        throw new MhdmException("It is too large to be a " + NAME + ".");
      }
      byte[] bytes = Files.readAllBytes(file);
      return settings(new String(bytes, encoding(bytes)));
    } catch (NoSuchFileException e) {
      throw new MhdmException(file + ": There is no such file.", e);
    } catch (IOException | MhdmException e) {
      throw new MhdmException(file + ": " + e.getMessage(), e);
    }
  }

  /** The settings in the text of a {@code run.json}. */
  public static Settings settings(String json) {
    JsonElement root;
    try {
      root = JsonParser.parseString(json);
    } catch (JsonParseException e) {
      throw new MhdmException("It is not valid JSON: " + fault(e) + ".", e);
    }
    JsonElement format = root.isJsonObject() ? root.getAsJsonObject().get("format") : null;
    JsonElement values = root.isJsonObject() ? root.getAsJsonObject().get("settings") : null;
    if (format == null || !format.isJsonPrimitive() || values == null || !values.isJsonObject()) {
      throw new MhdmException("It is not a " + NAME + ": it lacks \"format\" or \"settings\".");
    }
    if (!format.getAsString().matches(FORMAT + "(\\.0*)?")) {
      throw new MhdmException("Its format " + format + " needs a newer " + Version.NAME + ".");
    }
    Settings settings = Settings.DEFAULTS;
    for (Map.Entry<String, JsonElement> entry : values.getAsJsonObject().entrySet()) {
      JsonElement value = entry.getValue();
      if (!value.isJsonNull()) {
        settings =
            settings.withText(
                entry.getKey(), value.isJsonPrimitive() ? value.getAsString() : value.toString());
      }
    }
    // Every file names the pages, as slices where nothing was said of them.
    boolean said =
        settings.get(Option.PAGES) != Pages.SLICES || root.getAsJsonObject().has(PAGES_GIVEN);
    return said ? settings : settings.with(Option.PAGES, null);
  }

  /** The parser's first line, which ends in the place, less its advice to programmers. */
  private static String fault(JsonParseException failure) {
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return String.valueOf(cause.getMessage())
        .replaceFirst("(?s)( path \\$|\\R).*", "")
        .replaceFirst("^Use JsonReader.* JSON", "Text after the end")
        .replaceFirst("^Unterminated (object|array)", "A comma or a closing bracket is missing");
  }

  static String write(Report report) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setIndent("  ");
      json.beginObject().name("format").value(FORMAT);
      json.name("software").value(Version.NAME).name("version").value(report.version());
      writeInput(json.name("input"), report.name(), report.image());
      writeSettings(json.name("settings"), report.settings());
      if (!report.settings().isDefault(Option.PAGES)) {
        json.name(PAGES_GIVEN).value(true);
      }
      json.name("device").value(report.device());
      json.name("channels").beginArray();
      for (int c = 0; c < report.channels().size(); c++) {
        writeChannel(json, report, c);
      }
      json.endArray();
      writeTexts(json.name("warnings"), report.warnings());
      writeTexts(json.name("notes"), report.notes());
      json.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void writeInput(JsonWriter json, String name, ImageInfo image) throws IOException {
    json.beginObject().name("name").value(name);
    json.name("width").value(image.width()).name("height").value(image.height());
    json.name("slices").value(image.slices()).name("channels").value(image.channels());
    json.name("frames").value(image.frames());
    writeNumber(json.name("pixel_size"), image.microns(0));
    writeNumber(json.name("pixel_height"), image.microns(1));
    writeNumber(
        json.name("z_step"),
        image.hasZStep() && image.slices() > 1 ? image.microns(2) : Double.NaN);
    writeAcquisition(json, image);
    json.endObject();
  }

  /** Writes only what the file says. */
  private static void writeAcquisition(JsonWriter json, ImageInfo image) throws IOException {
    Acquisition taken = image.acquisition();
    if (!taken.name().isEmpty()) {
      json.name("image_name").value(taken.name());
    }
    if (!taken.date().isEmpty()) {
      json.name("date").value(taken.date());
    }
    double[] position =
        IntStream.range(0, 3)
            .mapToDouble(axis -> taken.value(Quantity.position(axis), 0))
            .toArray();
    if (Arrays.stream(position).anyMatch(Double::isFinite)) {
      writeNumbers(json.name("position"), position);
    }
    if (taken.has(Quantity.TIME)) {
      writeNumbers(json.name("frame_times"), taken.frameTimes(image));
    }
    if (taken.has(Quantity.EXPOSURE)) {
      writeNumbers(
          json.name("exposures"),
          IntStream.range(0, image.channels())
              .mapToDouble(c -> taken.value(Quantity.EXPOSURE, c))
              .toArray());
    }
  }

  private static void writeSettings(JsonWriter json, Settings settings) throws IOException {
    json.beginObject();
    for (Option<?> option : Option.all()) {
      Object value = settings.get(option);
      json.name(option.key());
      if (value instanceof Number || value instanceof Boolean) {
        json.jsonValue(settings.text(option));
      } else {
        json.value(settings.text(option));
      }
    }
    json.endObject();
  }

  private static void writeChannel(JsonWriter json, Report report, int channel) throws IOException {
    Findings found = report.channels().get(channel);
    json.beginObject().name("verdict").value(found.verdict().toString());
    json.name("family").value(found.family().isEmpty() ? null : found.family());
    writeNumbers(json.name("fwhm"), report.fwhm(channel));
    writeNumbers(json.name("fwhm_uncertainty"), report.fwhmUncertainty(channel));
    json.name("fwhm_unit").value(report.unit());
    writeNumber(json.name("noise"), found.noise());
    for (Map.Entry<String, Double> estimate : found.estimates().entrySet()) {
      writeNumber(json.name(estimate.getKey()), estimate.getValue());
    }
    writeOptics(json, found.optics());
    json.name("scales").value(found.scales()).name("stop_step").value(found.stopStep());
    json.name("stop").value(found.stop().name().toLowerCase(Locale.ROOT));
    json.name("stop_reason").value(found.stop().reason());
    writeNumbers(json.name("residuals"), found.residuals());
    writeNumbers(json.name("held_out_errors"), found.heldOutErrors());
    json.name("restored_as").value(report.isVolume(channel) ? "volume" : "planes");
    writeTexts(json.name("corrections"), found.corrections());
    writeTexts(json.name("warnings"), found.warnings());
    writeTexts(json.name("notes"), found.notes());
    json.endObject();
  }

  /** Each fact, and under "sources" where each came from. */
  private static void writeOptics(JsonWriter json, OpticsUsed optics) throws IOException {
    if (optics.facts().isEmpty()) {
      return;
    }
    json.name("optics").beginObject();
    for (OpticsUsed.Fact fact : optics.facts()) {
      if (fact.value instanceof Double) {
        writeNumber(json.name(fact.name), (Double) fact.value);
      } else {
        json.name(fact.name).value(fact.value.toString());
      }
    }
    json.name("aberrations").beginObject();
    for (Map.Entry<String, Double> term : optics.aberrations().entrySet()) {
      writeNumber(json.name(term.getKey()), term.getValue());
    }
    json.endObject().name("sources").beginObject();
    for (OpticsUsed.Fact fact : optics.facts()) {
      json.name(fact.name).value(fact.source.name().toLowerCase(Locale.ROOT));
    }
    json.endObject().endObject();
  }

  private static void writeNumbers(JsonWriter json, double[] values) throws IOException {
    json.beginArray();
    for (double value : values) {
      writeNumber(json, value);
    }
    json.endArray();
  }

  private static void writeNumber(JsonWriter json, double value) throws IOException {
    json.value(Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  private static void writeTexts(JsonWriter json, List<String> texts) throws IOException {
    json.beginArray();
    for (String text : texts) {
      json.value(text);
    }
    json.endArray();
  }

  /**
   * UTF-8, or UTF-16 as Windows' editors save it: JSON starts with ASCII, so its zero byte tells.
   */
  private static Charset encoding(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    boolean marked = (bytes[0] & 0xfe) == 0xfe;
    return marked || bytes[0] == 0
        ? StandardCharsets.UTF_16
        : bytes[1] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }
}
