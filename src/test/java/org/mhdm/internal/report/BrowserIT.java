package org.mhdm.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.BeadFields;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.beads.BeadMeasurement;
import org.mhdm.internal.beads.BeadReport;
import org.mhdm.internal.html.Figure;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * The pages in headless Chromium. Without that they are skipped, unless MHDM_REQUIRE_CHROMIUM is
 * set.
 */
@Timeout(300)
class BrowserIT {
  private static final String NAME = "<img src=x onerror=alert(1)> #1 %20+&";

  /**
   * Writes into the title how many pictures have loaded, how many have not, whether the page is too
   * wide, and whether it shows {@link #NAME}. The script first removes itself, since it holds that
   * name.
   */
  private static final String PROBE =
      "<script>document.currentScript.remove();"
          + "onload=()=>{const all=[...document.images],good=all.filter(i=>i.naturalWidth>0).length;"
          + "document.title=good+' loaded, '+all.filter(i=>i.complete&&!i.naturalWidth).length+' broken, '"
          + "+(document.documentElement.scrollWidth>innerWidth?'too wide':'fits')+', '+document.body.textContent.includes("
          + "'<img src=x onerror=alert(1)> #1')}</script>";

  @TempDir Path root;

  @Test
  void aBatchsPagesShowTheirPicturesAndNamesStayText() throws IOException, InterruptedException {
    Scenes.save(
        Stacks.of(1, Stacks.WIDEFIELD, 3000, 64, 48, 16).image(Stacks.STEP),
        root.resolve("in/" + NAME + ".tif"));
    Scenes.save(Scenes.hyperstack(new ImageInfo(96, 80, 1, 2, 1)), root.resolve("in/b.tif"));
    Batch batch =
        new Batch(
            Collections.singletonList(root.resolve("in")),
            Settings.DEFAULTS,
            new BatchOptions(root.resolve("out")),
            line -> {});
    batch.run(Progress.NONE);
    batch.summarise();
    assertEquals("2 loaded, 0 broken, fits, true", probe(root.resolve("out/report.html")));
    Path page = root.resolve("out").resolve(NAME).resolve(ResultPage.NAME);
    long pictures = Disk.read(page).split("<img ", -1).length - 1L;
    assertEquals(pictures + " loaded, 0 broken, fits, true", probe(page));
    chromium(page, "--print-to-pdf=" + root.resolve("page.pdf"));
    String pdf =
        new String(Files.readAllBytes(root.resolve("page.pdf")), StandardCharsets.ISO_8859_1);
    int sheets = pdf.split("/Type /Page\\b", -1).length - 1;
    assertTrue(sheets >= 1 && sheets <= 4, sheets + " sheets");
  }

  @Test
  void aPageOfThousandsOfFilesOpens() throws IOException, InterruptedException {
    byte[] png = GreyPicture.png(new BufferedImage(8, 4, BufferedImage.TYPE_BYTE_GRAY));
    List<Map<String, String>> rows = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      rows.add(PagesTest.row("file " + i, "good", "1"));
      Files.write(Files.createDirectory(root.resolve("file " + i)).resolve(Thumbnail.NAME), png);
    }
    Disk.write(root.resolve(ResultPage.NAME), FolderPage.html(rows, result -> true));
    String found = probe(root.resolve(ResultPage.NAME));
    assertTrue(found.matches("[1-9]\\d* loaded, 0 broken, fits, false"), found);
  }

  @Test
  void theBeadsPageShowsItsPictures() throws IOException, InterruptedException {
    BeadMeasurement beads =
        new BeadMeasurement(
            NAME,
            BeadFields.record(BeadFields.apart(1), 1),
            new Arguments(BeadMeasurement.PARAMETERS, Collections.emptyMap()),
            Task.silent());
    Disk.write(root.resolve(ResultPage.NAME), BeadReport.html(beads));
    assertEquals("8 loaded, 0 broken, fits, true", probe(root.resolve(ResultPage.NAME)));
  }

  @Test
  void aScaleBarIsTrueBelowAPictureThatIsNarrowerThanItsCaption()
      throws IOException, InterruptedException {
    HtmlPage page = new HtmlPage("narrow");
    page.picture(
        "a long caption",
        Figure.within(GreyPicture.of(new Volume(10, 100), 0, 1), 200, 200, 1)
            .withScaleBar(new ImageInfo(10, 100, 1, 1, 1), 1));
    Disk.write(root.resolve(ResultPage.NAME), page.html());
    assertEquals(
        "2 pixels: 4",
        probe(
            root.resolve(ResultPage.NAME),
            "<script>const bar=document.querySelector('.bar');document.title=bar.textContent+': '+bar.offsetWidth</script>"));
  }

  private String probe(Path page) throws IOException, InterruptedException {
    return probe(page, PROBE);
  }

  /** Opens a copy of a page with a script, and returns the title that the script has set. */
  private String probe(Path page, String script) throws IOException, InterruptedException {
    Path copy = page.resolveSibling("probed.html");
    Disk.write(copy, Disk.read(page) + script);
    Matcher title = Pattern.compile("<title>(.*?)</title>").matcher(chromium(copy, "--dump-dom"));
    assertTrue(title.find());
    return title.group(1);
  }

  private String chromium(Path page, String action) throws IOException, InterruptedException {
    boolean installed =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> new File(folder, "chromium").canExecute());
    Assumptions.assumeTrue(installed || System.getenv("MHDM_REQUIRE_CHROMIUM") != null);
    List<String> command =
        new ArrayList<>(
            Arrays.asList(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1024,768",
                "--user-data-dir="
                    + Files.createTempDirectory(Paths.get("target").toAbsolutePath(), "chromium"),
                action));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // As root it does not start otherwise.
    }
    command.add(page.toUri().toString());
    Path output = root.resolve("chromium.txt");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(root.resolve("chromium.log").toFile())
            .start();
    try {
      assertTrue(browser.waitFor(120, TimeUnit.SECONDS));
    } finally {
      browser.destroyForcibly();
    }
    return Disk.read(output);
  }
}
