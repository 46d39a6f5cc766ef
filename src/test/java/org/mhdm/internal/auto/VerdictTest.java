package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

class VerdictTest {
  private static final Volume TRUTH = Fields.specimen(4, 1000, 160, 160);
  private static final Volume SEEN = Fields.recorded(Fields.blurred(TRUTH, 2, 2));

  @Test
  void routineIsNoWarning() {
    Volume seen = SEEN.copy();
    seen.values()[5000] += 20000;
    Findings found = Fields.fit(seen).findings();
    assertEquals(Verdict.GOOD, found.verdict());
    assertEquals("[]", found.warnings().toString());
    assertEquals(1, found.notes().size());
  }

  @Test
  void anUnchangedResultSaysWhyAndWhatToTry() {
    Findings found = Fields.fit(Fields.recorded(TRUTH)).findings();
    assertEquals(Verdict.UNCHANGED, found.verdict());
    assertTrue(
        found
            .warnings()
            .get(0)
            .matches("The image shows no blur.*give option psf, or else option modality.*"));
  }

  @Test
  void aWarningAsksOnlyForTheOpticsThatAreMissing() {
    MemoryImage sharp = MemoryImage.of(Fields.recorded(TRUTH));
    Settings most =
        MacroOptions.settings(MacroOptions.parse("modality=confocal na=1.4 pixel_size=0.3"));
    String warning =
        Model.fit(Collections.singletonList(sharp), most, Fields.TASK)
            .findings()
            .get(0)
            .warnings()
            .get(0);
    assertTrue(warning.endsWith("give option psf, or else option wavelength."), warning);
  }

  @Test
  void aNarrowBlurMayBeTheSpecimensOwn() {
    Restorer restorer = Fields.fit(Fields.recorded(Fields.blurred(TRUTH, 0.9, 0.9)));
    assertEquals(Verdict.CHECK, restorer.findings().verdict());
    assertTrue(Fields.warns(restorer, "own softness"));
  }

  @Test
  void aPsfThatIsTooWideIsDoubted() {
    assertTrue(
        Fields.warns(
            Fields.fit(SEEN, Fields.AUTO, Fields.gaussian(2.8, 2.8)), "wider than the blur"));
    assertEquals(
        Verdict.GOOD, Fields.fit(SEEN, Fields.AUTO, Fields.gaussian(2, 2)).findings().verdict());
  }

  @Test
  void aPsfThatFailsTheCheckIsUsedMoreGently() {
    Volume wide = Fields.gaussian(3.1, 3.1);
    Restorer checked = Fields.fit(SEEN, Fields.AUTO, wide);
    assertTrue(Fields.warns(checked, "more gently"));
    Settings unchecked = Fields.AUTO.with(Option.NOISE, checked.findings().noise());
    Volume gentle = checked.restore(SEEN.copy(), Fields.TASK);
    Volume full = Fields.fit(SEEN, unchecked, wide).restore(SEEN.copy(), Fields.TASK);
    assertTrue(Fields.difference(TRUTH, gentle) < Fields.difference(TRUTH, full));
  }

  @Test
  void theWorstWarningComesFirst() {
    List<Remark> remarks =
        Arrays.asList(
            Remark.note("Noted."),
            Remark.doubt("Unsure.", "Look."),
            Remark.harm("Wrong.", "Mend it."));
    assertEquals("[Wrong. Mend it., Unsure. Look.]", Remark.warnings(remarks).toString());
    assertEquals("[Noted.]", Remark.notes(remarks).toString());
  }

  @Test
  void aConfocalSectionAlongZGetsThePsfThatIsReported() {
    Settings confocal = Fields.AUTO.with(Option.MODALITY, Modality.CONFOCAL);
    Restorer restorer = Fields.fit(Fields.recorded(Fields.blurred(TRUTH, 1.3, 3)), confocal, null);
    Volume psf = restorer.psf(Fields.TASK);
    assertEquals(3 / 1.3, PsfPixels.fwhm(psf, 1) / PsfPixels.fwhm(psf, 0), 0.5);
  }
}
