/**
 * Measures a PSF's widths on lone points in the specimen, such as beads or single molecules. The
 * entry point is {@link org.mhdm.internal.fit.point.LonePoints}.
 */
package org.mhdm.internal.fit.point;
