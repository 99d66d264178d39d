//! The flags that ltlsynt has too.
