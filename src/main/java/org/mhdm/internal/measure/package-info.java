/** What the camera did: its offset, its noise, and which pixels it measured. */
package org.mhdm.internal.measure;
