package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.io.dialect.InfoOptics;

class InfoOpticsTest {
  private static final String ZEISS =
      String.join(
          "\n",
          " SizeC = 2",
          "Experiment|AcquisitionBlock|AcquisitionModeSetup|AcquisitionMode = StackFocus",
          "HardwareSetting|Configuration|Device|Objective|NumericalAperture #1 = 0.45",
          "Information|Image|Channel|AcquisitionMode #1 = WideField",
          "Information|Image|Channel|AcquisitionMode #2 = WideField",
          "Information|Image|Channel|EmissionWavelength #1 = 465",
          "Information|Image|Channel|EmissionWavelength #2 = 509",
          "Information|Image|ObjectiveSettings|RefractiveIndex = 1,518",
          "Information|Instrument|Objective|LensNA = 1.4");

  @Test
  void eachVendorsKeysAreKnown() {
    assertEquals("WIDEFIELD 1.4 1.518 [465.0, 509.0]", optics(ZEISS, "", ""));
    assertEquals(
        "CONFOCAL 1.2 NaN [520.0]",
        optics(
            "EmWavelength = 520\nModality = Spinning Disk Confocal\nNumerical Aperture = 1.2", ""));
    assertEquals(
        "UNKNOWN 1.35 NaN [NaN]",
        optics("- Objective Lens naValue #1 = 1.35\n- Objective Lens name #1 = UPLSAPO", ""));
    assertEquals(
        "UNKNOWN NaN NaN [457.0, 528.0]",
        optics(
            "Extended header Z0 W0 T0:emWavelen = 457.0\nExtended header Z0 W1 T0:emWavelen = 528.0\nExtended header Z1 W0 T0:emWavelen = 457.0",
            "",
            ""));
  }

  @Test
  void aChannelNeverGetsAnothersWavelength() {
    assertTrue(optics(ZEISS, "c:2/2 z:1/9 - a", "c:1/2 z:1/9 - a").endsWith("[509.0, 465.0]"));
    assertTrue(optics(ZEISS, "c:2/2 z:1/9 - a").endsWith("[509.0]"));
    assertTrue(optics(ZEISS, "").endsWith("[NaN]"));
    assertTrue(optics(ZEISS.replaceAll(".*#2.*", ""), "").endsWith("[NaN]"));
  }

  @Test
  void linesThatDisagreeGiveNothing() {
    assertTrue(
        optics(ZEISS + "\nNumerical Aperture = 0.3\nModality = Brightfield", "")
            .startsWith("UNKNOWN NaN"));
  }

  private static String optics(String info, String... labels) {
    Optics optics =
        InfoOptics.addTo(
                new ImageInfo(1, 1, 1, labels.length, 1)
                    .withNotes(info)
                    .withLabels(Arrays.asList(labels)))
            .optics();
    return optics.modality().name()
        + " "
        + optics.aperture()
        + " "
        + optics.index()
        + " "
        + Arrays.toString(
            IntStream.range(0, labels.length).mapToDouble(optics::wavelength).toArray());
  }
}
