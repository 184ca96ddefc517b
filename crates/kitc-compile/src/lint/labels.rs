//! Whether a label's first `C`, `L` or `R` belongs to its word, or is meant as its alignment.

/// In capitals only a word list can tell `"CLEAR"` from `"CSTART"`. It lacks those that read both
/// ways, such as `"CLOCK"`, and `"CE"` on a keyboard.
const CAPITAL_WORDS: &str = "CAL CALIBRATE CALIBRATION CANCEL CHANGE CHANNEL CHECK CLEAR CLOSE \
    CLR COLOR COLOUR CONFIG CONFIRM CONNECT CONTINUE CONTRAST CONTROL COPY LADEN LAMP LANGUAGE \
    LCD LED LEFT LEVEL LICHT LIGHT LIMIT LINKS LIST LOAD LOCK LOG LOGIN LOGOUT LOW LÖSCHEN RANGE \
    READ READY REC RECHTS RECORD RED RELAY REMOVE REPEAT RESET RESTART RESUME RETRY RETURN RIGHT \
    RUN";

/// Lower-case labels that follow an alignment letter on purpose, as in `"Coff"`, and could be
/// taken for the rest of a word.
const SMALL_WORDS: &str = "ab abbruch abc abort add alarm all an auf aus auto edit ein end ende \
    enter esc exit heat help high hilfe hold home in info input language less level off ok on \
    open options out output up yes";

/// Takes the letters that a label starts with.
pub(super) fn loses_letter(word: &str) -> bool {
    let is_in = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let Some(rest) = word.strip_prefix(['C', 'L', 'R']) else {
        return false;
    };
    if !word.contains(char::is_lowercase) && is_in(CAPITAL_WORDS, word) {
        return true;
    }
    let small = rest.split(char::is_uppercase).next().unwrap_or_default();
    // `"ClearAll"` is a word, and `"CmbH"` is not.
    let least = if small == rest { 2 } else { 3 };
    let second_letters = if word.starts_with('C') {
        "aeiouyäöüéhlr"
    } else {
        "aeiouyäöüé"
    };
    small.chars().count() >= least
        && small.starts_with(|letter| second_letters.contains(letter))
        && !is_in(SMALL_WORDS, small)
        && (word == "Clock" || !is_in(CAPITAL_WORDS, &small.to_uppercase()))
}

#[cfg(test)]
mod tests {
    use super::loses_letter;

    #[test]
    fn a_word_is_told_from_an_aligned_label() {
        for word in "Clear ClearAll Clock Cancel Löschen Run Relay LANGUAGE CONTRAST".split(' ') {
            assert!(loses_letter(word), "{word}");
        }
        let aligned = "CClear CSTART CE Coff Chelp Csave Cweiter Cmbar Ccancel Creset Cleft \
            Lvolume Rkg CkHz Cback Start C";
        for word in aligned.split(' ') {
            assert!(!loses_letter(word), "{word}");
        }
    }
}
