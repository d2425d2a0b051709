//! Options in messages. A message holds one as `⟦name⟧` or `⟦name value⟧`, and whoever shows the
//! message spells it: as a flag, or as a keyword.

/// The message with each option as `spell` writes it, given its name and any value.
pub fn spell_options(message: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let mut pieces = message.split('⟦');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let spelt = piece.split_once('⟧').and_then(|(option, rest)| {
            let (name, value) =
                option.split_once(' ').map_or((option, None), |(name, value)| (name, Some(value)));
            let is_name = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
            is_name.then(|| spell(name, value) + rest)
        });
        text += &spelt.unwrap_or_else(|| format!("⟦{piece}"));
    }
    text
}

/// An option as the command line has it: `--max-size 5`.
pub fn as_flag(name: &str, value: Option<&str>) -> String {
    let dashes = if name.len() == 1 { "-" } else { "--" };
    let flag = format!("{dashes}{}", name.replace('_', "-"));
    match value {
        Some(value) => format!("{flag} {value}"),
        None => flag,
    }
}

/// The message with each option as a flag.
pub fn with_flags(message: &str) -> String {
    spell_options(message, as_flag)
}

#[test]
fn options_are_spelt_and_other_text_stays() {
    assert_eq!(with_flags("give ⟦k⟧ or ⟦max_size 5⟧."), "give -k or --max-size 5.");
    assert_eq!(with_flags("the id \"⟦A⟧ --x ⟦\""), "the id \"⟦A⟧ --x ⟦\"");
}
