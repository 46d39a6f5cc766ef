#@ CommandService commands
#@ File (label = "A sharp image") sharp
#@output Double gain

# Jython. Blurs a sharp image, restores it blind, and returns the gain in PSNR, in dB.
from ij import IJ
from org.mhdm.commands import Compare, Deconvolve, SimulateBlur


def run(command, output, *inputs):
    return commands.run(command, False, list(inputs)).get().getOutput(output)


def psnr(image, truth):
    return run(Compare, "scores", "image", image, "reference", truth).getValue("psnr", 0)


truth = IJ.openImage(sharp.getPath())
blurred = run(SimulateBlur, "blurred", "image", truth, "options", "blur=gaussian width=2 noise=5")
restored = run(Deconvolve, "restored", "image", blurred)
gain = psnr(restored, truth) - psnr(blurred, truth)
