package org.mhdm.internal.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.batch.Summary;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;
import org.mhdm.model.Settings;

/** What a result's page and a folder's page hold. {@link BrowserIT} opens them. */
class PagesTest {
  @ParameterizedTest
  @ValueSource(strings = {"auto", "paper"})
  void aResultsPageShowsEachPartAndLoadsNothing(String method) {
    MemoryImage stack = Stacks.of(1, Stacks.WIDEFIELD, 3000, 64, 48, 16).image(Stacks.STEP);
    Report report =
        Runs.run(
            "<a>.tif",
            stack,
            Settings.DEFAULTS.withText("method", method),
            new MemoryOutputs().withPictures(),
            Task.silent());
    String html = ResultPage.html(report, Task.silent());
    int last = report.channels().get(0).stopStep();
    for (String part :
        Arrays.asList(
            "<h1>&lt;a&gt;.tif",
            "Verdict: " + report.verdict(),
            "Input, from the side",
            "Result, from above",
            "2 µm</div>",
            "PSF from the side",
            "<figcaption>u_" + last,
            "<figcaption>K_0",
            "<svg",
            (last + 1) + " steps (n = 0 to " + last,
            "restored in " + (last + 1) + " steps")) {
      assertTrue(html.contains(part), part);
    }
    assertEquals(method.equals("auto"), html.contains("fitted</tr>"));
    assertFalse(Pattern.compile("(src|href)=\"(?!data:)|<script|url\\(").matcher(html).find());
  }

  @Test
  void aRunWithoutAPageMakesNoPicturesAndGivesTheSamePixels() {
    MemoryImage image = MemoryImage.of(Scenes.spots(1, 64, 64));
    Settings paper = Settings.DEFAULTS.withText("method", "paper");
    MemoryOutputs plain = new MemoryOutputs();
    MemoryOutputs pictured = new MemoryOutputs();
    assertNull(Runs.run("", image, paper, plain, Task.silent()).observations().closeup(0));
    assertNotNull(
        Runs.run("", image, paper, pictured.withPictures(), Task.silent())
            .observations()
            .closeup(0));
    assertArrayEquals(
        plain.get(Product.RESTORED).volume(0, 0).values(),
        pictured.get(Product.RESTORED).volume(0, 0).values());
  }

  @Test
  void thePicturesOfTilesAreThoseOfTheWhole() throws IOException {
    ImageInfo info = new ImageInfo(1100, 70, 5, 1, 1);
    Volume pixels = Scenes.spots(1, 1100, 70, 5);
    pixels.values()[(3 * 70 + 40) * 1100 + 901] = 1e6f;
    Projection whole = new Projection(info, pixels, pixels, pixels);
    Projection joined =
        Grids.cells(pixels, 400, 32, 2).stream()
            .map(
                core -> {
                  Interval padded = Intervals.intersect(pixels, Intervals.expand(core, 5));
                  return new Projection(info, pixels.crop(padded), padded, core);
                })
            .reduce(Projection::and)
            .get();
    assertArrayEquals(whole.fromAbove.values(), joined.fromAbove.values());
    assertArrayEquals(whole.fromTheSide.values(), joined.fromTheSide.values());
    assertEquals(13 * 367 + 300, Grids.brightest(joined.fromAbove));
    assertEquals(3 * 367 + 300, Grids.brightest(joined.fromTheSide));
  }

  @Test
  void theThumbnailHasTheInputLeftOfTheResult() throws IOException {
    Volume plane = Scenes.spots(1, 128, 128);
    MemoryOutputs outputs = new MemoryOutputs();
    Report report =
        Runs.run(
            "", MemoryImage.of(plane), Settings.DEFAULTS, outputs.withPictures(), Task.silent());
    BufferedImage picture = ImageIO.read(new ByteArrayInputStream(Thumbnail.png(report)));
    for (Volume shown : Arrays.asList(plane, outputs.get(Product.RESTORED).volume(0, 0))) {
      int[] pixels =
          picture.getRGB(
              shown.equals(plane) ? 0 : Thumbnail.SIDE + Thumbnail.GAP, 0, 128, 128, null, 0, 128);
      assertArrayEquals(
          GreyPicture.stretched(shown).greys(),
          Arrays.stream(pixels).map(rgb -> rgb & 0xff).toArray());
    }
  }

  @Test
  void aFoldersPageHasTheDoubtfulFirstAndSaysWhichShareAMicroscope() {
    String html =
        FolderPage.html(
            Arrays.asList(
                row("a", "good", "1"),
                row("b", "unchanged", ""),
                row("c", "check", "1"),
                row("d", "failed", ""),
                row("e", "good", "2")),
            result -> true);
    List<String> names = new ArrayList<>();
    for (Matcher name = Pattern.compile(">(\\w)\\.tif<").matcher(html); name.find(); ) {
      names.add(name.group(1));
    }
    assertEquals(Arrays.asList("d", "c", "b", "a", "e"), names);
    assertTrue(
        html.contains("Microscope 1: 2 files") && html.contains("Microscope 2: 1 file "), html);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "paper"})
  void aSavedRunGivesTheSameWordsAgain(String method) {
    MemoryImage image =
        Scenes.hyperstack(new ImageInfo(64, 48, 8, 2, 1).withCalibration(0.1, 0.1, 0.3, "µm"));
    Settings settings =
        Stacks.optics(Modality.CONFOCAL).withText("method", method).withText("channels", "2");
    Report report = Runs.run("a.tif", image, settings, new MemoryOutputs(), Task.silent());
    Report saved = SavedRun.read(report.json().replace(Version.NUMBER, "1.1.0"), report.image());
    assertEquals(report.summary(), saved.summary());
    assertEquals(
        MethodsParagraph.of(report).replace(Version.NUMBER, "1.1.0"), MethodsParagraph.of(saved));
  }

  /** Returns a row of summary.csv for one channel. */
  static Map<String, String> row(String result, String verdict, String microscope) {
    Map<String, String> row = new HashMap<>();
    Summary.COLUMNS.forEach(column -> row.put(column, ""));
    row.put("file", result + ".tif");
    row.put("result", result);
    row.put("channel", "1");
    row.put("verdict", verdict);
    row.put("microscope", microscope);
    return row;
  }
}
