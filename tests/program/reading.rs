//! Forms of TLSF, LTL and HOA that other tools write.
