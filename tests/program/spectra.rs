//! Spectra files.
