package org.mhdm.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Stop;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

class RunFileTest {
  private static final String NAME = "a \"cell\"\\ 3 µm\n.tif";
  private static final Settings SETTINGS =
      Settings.DEFAULTS
          .withText("noise", "0.1")
          .withText("wavelength", "460/520")
          .withText("scales", "true")
          .withText("boundary", "periodic");
  private static final Report REPORT =
      new Report(
          NAME,
          new ImageInfo(8, 8, 1, 1, 1).withCalibration(0.1, 0.2, 1, "µm"),
          SETTINGS,
          Collections.singletonList(
              new Findings(new double[] {3, 2, 1}, 1.5, Stop.HELD_OUT)
                  .withErrors(new double[] {3, 2, 1}, new double[] {3.5, 2.5, 2.25}, 1.5)
                  .withBlur("gaussian", new double[] {4, 4}, new double[] {1, Double.NaN})));

  @TempDir Path folder;

  @Test
  void aFileOfTheFirstFormatStillOpens() throws URISyntaxException {
    Path file = Paths.get(RunFileTest.class.getResource("format-1.json").toURI());
    assertEquals(
        "{strength=1.5, scales=true, wavelength=460}", RunFile.readSettings(file).toString());
    assertEquals(Settings.DEFAULTS, RunFile.settings("{\"format\": 1.0, \"settings\": {}}"));
  }

  @Test
  void itHoldsWhatWasFoundInCalibratedUnits() {
    JsonObject json = JsonParser.parseString(REPORT.json()).getAsJsonObject();
    JsonObject channel = json.getAsJsonArray("channels").get(0).getAsJsonObject();
    assertEquals(NAME, json.getAsJsonObject("input").get("name").getAsString());
    assertEquals("[0.4,0.8]", channel.get("fwhm").toString());
    assertEquals("[0.1,null]", channel.get("fwhm_uncertainty").toString());
    assertEquals("held_out", channel.get("stop").getAsString());
    assertEquals(2, channel.get("stop_step").getAsInt());
    assertEquals("[3.5,2.5,2.25]", channel.get("held_out_errors").toString());
    assertTrue(REPORT.residualTable().endsWith("\n1,2,1.0,1.5,1,2.25\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false"
  })
  void itsSettingsReadBackHoweverItWasSaved(String encoding, boolean marked) throws IOException {
    String text = (marked ? "\uFEFF" : "") + REPORT.json().replace("\n", "\r\n");
    assertEquals(
        SETTINGS,
        RunFile.readSettings(Files.write(folder.resolve("run.json"), text.getBytes(encoding))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[1]",
        "{\"format\": 1, \"settings\": {",
        "{\"format\": 2, \"settings\": {}}",
        "{\"format\": 1, \"settings\": {\"noise\": -1}}",
        "{\"format\": 1, \"settings\": {\"sharpness\": 1}}"
      })
  void anyOtherFileIsRefusedByName(String text) throws IOException {
    Path file = Files.write(folder.resolve("other.json"), text.getBytes(StandardCharsets.UTF_8));
    assertTrue(
        assertThrows(MhdmException.class, () -> RunFile.readSettings(file))
            .getMessage()
            .contains("other.json"));
  }
}
