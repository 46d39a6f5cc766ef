/** The scales of a plane by the cubic, and the finishing step that keeps edges and a floor. */
package org.mhdm.internal.solve.plane;
