// Restores the current image, or a sample, at three strengths, and tabulates what was found.
if (nImages == 0)
    run("MHDM Open Sample", "sample=filaments");
input = getImageID();
strengths = newArray(0.5, 1, 2);
for (i = 0; i < strengths.length; i++) {
    selectImage(input);
    run("MHDM Deconvolve...", "strength=" + strengths[i]);
    // The restored image is now the current one, and carries the estimates.
    row = nResults;
    setResult("Strength", row, strengths[i]);
    setResult("FWHM", row, Property.getNumber("mhdm.fwhm_x"));
    setResult("Unit", row, Property.get("mhdm.unit"));
    setResult("Noise", row, Property.getNumber("mhdm.noise"));
    setResult("Last step", row, Property.getNumber("mhdm.stop_step"));
}
updateResults();
