/** How the values of options and the cells of CSV files are written and read. */
package org.mhdm.internal.text;
