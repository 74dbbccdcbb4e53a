"""Reports as PDF. Qt lays out the text, because it finds a font for every script, offline."""
