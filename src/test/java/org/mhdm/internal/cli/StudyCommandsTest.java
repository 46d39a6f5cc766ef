package org.mhdm.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.BeadFields;
import org.mhdm.Scenes;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.io.NewFiles;
import org.mhdm.internal.io.disk.Disk;

class StudyCommandsTest {
  private static final String TRUTH = "sample-images/truth/organelles.tif";

  @TempDir private Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void aSimulatedBlurIsUndoneWithItsPsfAndScored() {
    assertEquals(
        0, run("simulate", TRUTH, "-o", at(""), "--blur", "halo", "--noise", "2"), err::toString);
    assertEquals(
        0,
        run("deconvolve", at("blurred.tif"), "-o", at("out"), "--psf", at("psf.tif")),
        err::toString);
    assertEquals(0, run("compare", at("blurred.tif"), TRUTH));
    assertEquals(
        0,
        run(
            "compare",
            at("out/blurred/restored.tif"),
            TRUTH,
            "--psf",
            at("out/blurred/psf.tif"),
            "--reference-psf",
            at("psf.tif")));
    String[] lines = out.toString().split("\n");
    assertEquals("image,channel,frame,range,psnr,ssim,kernel_error", lines[0]);
    assertTrue(number(lines[3], 4) > number(lines[1], 4) + 2, out.toString());
    assertEquals(0, number(lines[3], 6), 1e-4);
    assertEquals(1, run("simulate", TRUTH, "-o", at("")));
    assertTrue(err.toString().contains("exists already"));
  }

  @Test
  void beadsWritesItsFilesOnceAndItsPsfAlignsChannels() throws IOException {
    Scenes.save(BeadFields.record(BeadFields.apart(1), 1), folder.resolve("field.tif"));
    assertEquals(0, run("beads", at("field.tif"), "-o", at("beads")), err::toString);
    List<String> rows = Files.readAllLines(folder.resolve("beads/beads.csv"));
    assertEquals("bead,channel,used,fwhm_x,fwhm_y,fwhm_z,unit,x,y,slice,peak,reason", rows.get(0));
    assertEquals(BeadFields.FWHM[2] * BeadFields.VOXEL[2], number(rows.get(1), 5), 0.05);
    assertEquals(1, run("beads", at("field.tif"), "-o", at("beads")));
    assertEquals(
        0,
        run(
            "deconvolve",
            at("field.tif"),
            "-o",
            at("out"),
            "--psf",
            at("beads/psf.tif"),
            "--align-channels"),
        err::toString);
    assertTrue(
        Disk.read(folder.resolve("out/field/run.json"))
            .matches("(?s).*\"shift_x\": 1\\.(39|40|41).*"));
  }

  @Test
  void reproduceWritesEveryCaseAndOneReportInWhichNamesStayText() throws IOException {
    writeImage("a&b.tif", 64);
    assertEquals(0, run("reproduce", at("in"), "-o", at("out"), "--guesses", "30"), err::toString);
    List<String> cases = Files.readAllLines(folder.resolve("out/cases.csv"));
    assertEquals("image,blur,noise,method,psnr,ssim,kernel_error", cases.get(0));
    assertEquals(1 + 3 * 3 * 5, cases.size());
    assertTrue(cases.get(4).startsWith("a&b.tif,1,4.0E-4,non-blind,"), cases.get(4));
    assertTrue(number(cases.get(4), 4) > number(cases.get(1), 4));
    String report = String.join("\n", Files.readAllLines(folder.resolve("out/report.html")));
    assertTrue(report.contains("a&amp;b.tif") && report.contains("data:image/png"));
    assertFalse(report.contains("a&b") || report.contains("NaN,") || report.contains("http"));
  }

  @Test
  void reproduceRefusesABadImageBeforeItStarts() {
    writeImage("a.tif", 64);
    writeImage("tiny.tif", 20);
    assertEquals(1, run("reproduce", at("in"), "-o", at("out")));
    assertTrue(err.toString().contains("tiny.tif"));
    assertFalse(Files.exists(folder.resolve("out")));
  }

  private void writeImage(String name, int side) {
    try (NewFiles files = new NewFiles(folder.resolve("in"), name)) {
      files.write(name, MemoryImage.of(Scenes.spots(1, side, side + 6)));
      files.commit();
    }
  }

  private static double number(String row, int column) {
    return Double.parseDouble(row.split(",")[column]);
  }

  private String at(String name) {
    return folder.resolve(name).toString();
  }

  private int run(String... args) {
    return Main.run(new PrintWriter(out, true), new PrintWriter(err, true), args);
  }
}
