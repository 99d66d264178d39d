//! Names and strings, as each syntax has to write them.

const TLSF_KEYWORDS: &str = "true false otherwise enum _ X F G U W R NOT AND OR IMPLIES EQUIV \
    FORALL EXISTS EQ NEQ LE GE LEQ GEQ IN ELEM PLUS MINUS MUL DIV MOD SUM PROD SIZE SIZEOF MIN MAX \
    CUP CAP SETMINUS";

pub fn is_tlsf_keyword(word: &str) -> bool {
    !word.starts_with(|c: char| c.is_ascii_lowercase() && !"tfoe".contains(c))
        && TLSF_KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == word)
}

/// Whether every TLSF reader takes `name` as a name. Some reserve the letters of past operators.
pub fn is_tlsf_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || "_@".contains(c))
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_@'".contains(c))
        && !is_tlsf_keyword(name)
        && !["Y", "H", "O", "S", "T"].contains(&name)
}

/// Whether Spot reads `name` as itself.
pub fn is_bare_in_spot(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !["true", "false", "xor", "first_match"].contains(&name.to_lowercase().as_str())
}

/// A string as Spot's formulas and HOA both write it.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// With control characters spelt out, so that they cannot end a line or steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
        .collect()
}
