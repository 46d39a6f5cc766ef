/** Dialogs that are built from the tables of options, the live preview, and the help window. */
package org.mhdm.internal.imagej.dialog;
