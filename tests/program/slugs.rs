//! slugsin and structuredslugs files.
