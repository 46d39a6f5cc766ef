/** Given a PSF and the noise, the specimen. It knows no option and no file. */
package org.mhdm.internal.solve;
