#@ CommandService commands
#@ File (label = "Image") input
#@ File (label = "Output folder", style = "directory") output
#@output Double fwhm

// Restores a file without opening a window, saves the result, and returns the PSF's width.
import ij.IJ
import org.mhdm.commands.Deconvolve

def image = IJ.openImage(input.path)
def run = commands.run(Deconvolve, false, "image", image, "options", "strength=1.2").get()
def restored = run.getOutput("restored")
fwhm = restored.getNumericProp("mhdm.fwhm_x")
IJ.saveAsTiff(restored, new File(output, "restored.tif").path)
new File(output, "run.json").setText(run.getOutput("report"), "UTF-8")
