/**
 * MHDM Measure Beads: the widths, the aberrations and the shifts between channels that beads show.
 */
package org.mhdm.internal.beads;
