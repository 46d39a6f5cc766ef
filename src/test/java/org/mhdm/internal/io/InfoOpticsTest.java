package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Pictures;
import org.mhdm.internal.io.ome.InfoOptics;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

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
  void theSensorOfHuygensOverrulesItsPinhole() {
    String sensor =
        "sensor s_params NumAperture = 1.400000\nsensor s_params RefrInxLensMedium = 1.515\nsensor s_params RefrInxMedium = 1.338\nsensor type = ";
    ImageInfo pinhole =
        new ImageInfo(1, 1, 1, 2, 1)
            .withOptics(new Optics(Modality.CONFOCAL, Double.NaN, Double.NaN));
    assertEquals(
        Modality.WIDEFIELD,
        InfoOptics.addTo(pinhole.withNotes(sensor + "WideField WideField")).optics().modality());
    assertEquals("SPINNING_DISK 1.4 1.515 [NaN]", optics(sensor + "Nipkow", ""));
    assertEquals(
        "TWO_PHOTON 1.4 1.515 [NaN]",
        optics(sensor + "GenericConfocal\nsensor s_params ExPhotonCnt = 2", ""));
    assertTrue(
        InfoOptics.addTo(pinhole.withNotes(sensor + "STED GenericConfocal"))
            .optics()
            .isSuperResolved());
  }

  @Test
  void eachVendorsKeysAreKnown() {
    assertEquals("WIDEFIELD 1.4 1.518 [465.0, 509.0]", optics(ZEISS, "", ""));
    assertEquals(
        "SPINNING_DISK 1.2 NaN [520.0]",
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
  void aSectioningMicroscopeIsKnownByEachVendorsSign() {
    String nikon = "Modality #1 = Widefield Fluorescence\n";
    Map<String, String> kinds = new LinkedHashMap<>();
    kinds.put(nikon + "CSU-W1, Observation Mode = Widefield\ndPinholeDiameter = 50", "WIDEFIELD");
    kinds.put(nikon + "CSU-W1, Observation Mode = Confocal", "SPINNING_DISK");
    kinds.put(
        nikon + "Modality #2 = Widefield Fluorescence, Spinning Disk Confocal", "SPINNING_DISK");
    kinds.put("Modality = Widefield Fluorescence, Laser Scan Confocal", "CONFOCAL");
    kinds.put(
        "Image #0|ATLConfocalSettingDefinition #0|Pinhole = 8.2E-05\nImage #0|ATLConfocalSettingDefinition #0|ObjectiveName = HC PL APO 63x/1.30 GLYC",
        "CONFOCAL 1.3 1.47");
    kinds.put(
        "DetectionChannel Pinhole Diameter #1 = 41.06\nRecording Objective = Plan-Apochromat 40x/1.3 Oil DIC",
        "CONFOCAL 1.3 1.515");
    kinds.put(
        "Information|Image|Channel|AcquisitionMode = LatticeLightsheet\nObjective|LensNA #1 = 0.44\nObjective|LensNA #2 = 1",
        "LIGHT_SHEET 1.0");
    kinds.put("Information|Image|Channel|AcquisitionMode = MultiPhotonMicroscopy", "TWO_PHOTON");
    kinds.forEach((info, kind) -> assertTrue(optics(info, "").startsWith(kind), info));
  }

  @Test
  void aSpinningDiskWinsOverOmeXmlThatCallsItWidefield() {
    ImageInfo image =
        new ImageInfo(1, 1, 1, 1, 1)
            .withOptics(new Optics(Modality.WIDEFIELD, 1.4, 1.5))
            .withNotes("CSU-W1, Observation Mode = Confocal");
    assertEquals(Modality.SPINNING_DISK, InfoOptics.addTo(image).optics().modality());
  }

  @Test
  void anImageThatItsFileCallsDeconvolvedIsLeftAsItIs() {
    Volume pixels =
        new Volume(Pictures.values(new ImagePlus("", Pictures.spots(1, 96, 96))), 96, 96);
    for (String line :
        Arrays.asList(
            "Title #3 = DECON3D:  4  0.1010", "Information|Processing|PSF|NAObjective = 1.2")) {
      MemoryImage image =
          new MemoryImage(InfoOptics.addTo(new ImageInfo(96, 96, 1, 1, 1).withNotes(line)));
      image.write(0, 0, pixels, pixels);
      for (Family family : Arrays.asList(Family.AUTO, Family.GAUSSIAN)) {
        Findings found =
            Model.fit(
                    Collections.singletonList(image),
                    Settings.DEFAULTS.with(Option.FAMILY, family),
                    Task.silent())
                .findings()
                .get(0);
        assertEquals(family == Family.AUTO ? Verdict.UNCHANGED : Verdict.CHECK, found.verdict());
        assertTrue(found.warnings().get(0).contains("deconvolved before"));
      }
    }
    assertFalse(InfoOptics.addTo(new ImageInfo(1, 1, 1, 1, 1).withNotes(ZEISS)).deconvolved());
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
