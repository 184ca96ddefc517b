//! The stable names of errors, warnings and notes.
//!
//! Those of the simulator and of `run` are here too, since `--allow` and `--deny` take any of them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

macro_rules! codes {
    ($($severity:ident $variant:ident $name:literal $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $(#[doc = $meaning] $variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning,)* }
            }

            /// The severity unless `--deny` raises it.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Error Syntax "syntax" "A line cannot be read, or the source is empty.";
    Error TypographicQuote "typographic-quote" "Text stands between curly quotes or guillemets.";
    Error Encoding "encoding" "A file is marked as UTF-8 or UTF-16 and is not, or is no text at all.";
    Error FileNotFound "file-not-found" "A file is neither where the source says nor in a library.";
    Error FileUnreadable "file-unreadable" "A file exists and cannot be read.";
    Error IncludeCycle "include-cycle" "A file includes itself, directly or through others.";
    Error LimitExceeded "limit-exceeded" "The project passes one of the compiler's limits.";
    Error UnknownDevice "unknown-device" "The display line names no known display, or a second display.";
    Error UnknownDirective "unknown-directive" "A line starts with a word that is no directive.";
    Error UnknownCommand "unknown-command" "The display has no such command.";
    Error UnknownConstant "unknown-constant" "A constant is used before it has a value.";
    Error UnknownFunction "unknown-function" "There is no such compile-time function.";
    Error UnknownObject "unknown-object" "A function measures an object that is not defined above it.";
    Error Unsupported "unsupported" "The display cannot store this kind of object, this number or this page.";
    Error OutsideMacro "outside-macro" "A command stands above the first macro.";
    Error WrongValueCount "wrong-value-count" "A command, directive or function has too few or too many values.";
    Error WrongValueType "wrong-value-type" "Text stands where a number is due, or the like.";
    Error ValueDoesNotFit "value-does-not-fit" "A value does not fit its bytes, or is none of a directive's choices.";
    Error Arithmetic "arithmetic" "A calculation overflows 32 bits or divides by zero.";
    Error UnencodableCharacter "unencodable-character" "A character has no code in the code table, Windows-1252 or the selected `WinFont`.";
    Error TooManyCharacters "too-many-characters" "The texts need more characters than a `TextFont` has codes.";
    Error BadAsset "bad-asset" "A picture, font or instrument is damaged or unfit for its use.";
    Error FontNotFound "font-not-found" "A `WinFont` or `TextFont` names a font that is not installed.";
    Error OutOfMemory "out-of-memory" "The project does not fit the display's memory. The report names the largest objects, and those that no macro uses.";
    Error BadLayout "bad-layout" "A layout file is faulty, is for another display, or cannot hold the project.";
    Error UnseenLayout "unseen-layout" "The project needs a kind, page or number that its learnt layout leaves unseen.";
    Error UnsafeOutput "unsafe-output" "An output would replace an input or another output, or lie outside the project's folder.";
    Error ScenarioFailed "scenario-failed" "A step of a scenario did not find what it expects.";

    Warning OutOfRange "out-of-range" "A value fits its bytes and lies outside the documented range. It is stored as written.";
    Warning OffScreen "off-screen" "A shape, picture or text reaches past the screen in the orientation in force.";
    Warning UndefinedReference "undefined-reference" "A command uses a macro, picture, button, animation, instrument or string that is defined neither on its page nor on page 0.";
    Warning NotStored "not-stored" "A command selects or needs a font, pattern or border that the project does not store. Flashing removes the factory ones.";
    Warning DuplicateNumber "duplicate-number" "Two objects of one kind have the same number and page. The later one is stored.";
    Warning MissingGlyph "missing-glyph" "The selected font lacks a character of a text, or shows another in its place.";
    Warning NoCodeTable "no-code-table" "An umlaut, `°` or the like goes to a font in DOS order without a code table.";
    Warning RightToLeft "right-to-left" "A text is in Hebrew or Arabic, which a display neither reverses nor joins.";
    Warning FixedColour "fixed-colour" "`#FZ` or `#FA` sets a colour for a smooth font, which keeps its own.";
    Warning LabelTooWide "label-too-wide" "A label is wider than its key.";
    Warning LabelLosesLetter "label-loses-letter" "A label's first letter is taken as its alignment: `\"Clear\"` shows \"lear\".";
    Warning OverlappingKeys "overlapping-keys" "Two keys on one screen overlap.";
    Warning StaleKeys "stale-keys" "A key leads to a macro that clears the screen and leaves its keys live.";
    Warning SwappedCorners "swapped-corners" "An area's second corner lies before its first, as when a width and a height are given.";
    Warning MalformedFormat "malformed-format" "The format of `#BX`, `#IX` or `#VE` is not two points of a scale.";
    Warning CallDepth "call-depth" "Macro calls nest more than 7 levels deep.";
    Warning StartupLoop "startup-loop" "A start-up macro leads into an endless loop, which locks the display out.";
    Warning MissingTranslation "missing-translation" "A page that translates other strings lacks this one, or its cell in the CSV file is empty.";
    Warning NewerFirmware "newer-firmware" "A command is newer than the firmware given with `--firmware`.";
    Warning MayNotWork "may-not-work" "The vendor's documents rule this out: `#UL` in a colour display's macro, or a KIT129 font over 16x16 pixels.";
    Warning UnusedDefine "unused-define" "`-D` sets a constant that the source neither assigns nor uses.";
    Warning MisspeltDirective "misspelt-directive" "A macro directive is misspelt. It is accepted, as the vendor's compiler does.";
    Warning MissingComma "missing-comma" "Two numbers of a command have no comma between them.";
    Warning AbsolutePath "absolute-path" "A path of another computer was found by its tail, near the source.";
    Warning MixedEncoding "mixed-encoding" "A Windows-1252 file holds what looks like UTF-8.";
    Warning TitleTooLong "title-too-long" "The display stores only the start of the title.";
    Warning CommandInTitle "command-in-title" "A `#` before a letter in the title may run as a command during the upload.";
    Warning FontSubstituted "font-substituted" "A font that is not installed was replaced by its Liberation twin.";
    Warning AssetAltered "asset-altered" "An asset lost something in conversion that the source did not ask for.";
    Warning CompressIgnored "compress-ignored" "`Compress: 1` has an unknown format, so full frames are stored.";
    Warning ProvisionalLayout "provisional-layout" "The display's memory layout is unknown, and the file is a guess.";
    Warning NotVendorFile "not-vendor-file" "`learn` was given an upload file that kitc itself wrote.";

    Warning SimEndlessMacro "sim-endless-macro" "The simulator stopped a macro that never ends.";
    Warning SimNesting "sim-nesting" "A simulated call went deeper than 7 levels.";
    Warning SimUndefined "sim-undefined" "A simulated command used something that is not stored or defined.";
    Warning SimDamaged "sim-damaged" "The simulator cannot decode an object or a command.";
    Warning SimBadValue "sim-bad-value" "A simulated command had a value that is not allowed.";
    Warning SimDropped "sim-dropped" "The simulated display had to drop a touch area, input or an answer.";
    Warning SimUnsimulated "sim-unsimulated" "The simulator left out a command that it cannot show.";
    Warning SimTouchMissed "sim-touch-missed" "`--touch`, or a scenario's touch, met no touch area.";
    Warning SimLightOff "sim-light-off" "The display's light was off when the picture was taken.";
    Warning SimTooManyScreens "sim-too-many-screens" "`--all` reached its limit.";
    Warning CustomFont "custom-font" "`run` and streams cannot send a font, and use a standard one.";
    Warning StoredMacros "stored-macros" "The display's stored macros may answer in place of `run`.";
    Warning NotPlayed "not-played" "`run` or a stream leaves something out, or shows it otherwise.";

    Note AssumedDevice "assumed-device" "The source names no display and is tried as a KIT129-6.";
    Note NoPowerOnMacro "no-power-on-macro" "The project has macros, and none of them runs at power-on.";
    Note BuiltInLibrary "built-in-library" "Stand-ins from the built-in library replace the vendor's artwork.";
    Note AssetConverted "asset-converted" "A picture was scaled down, or its colours or edges changed.";
    Note UseTextFont "use-text-font" "The rules of `WinFont` give uneven dots, icons or digits here, and a `TextFont` does not.";
    Note GuessedEncoding "guessed-encoding" "A CSV file is neither Unicode nor Windows-1252, and its encoding was guessed.";
    Note InferredSlot "inferred-slot" "An eDIPTFT image uses a directory slot that no vendor file confirms.";
    Note OutputKept "output-kept" "An output would have replaced a file that kitc did not write. That file was kept under another name.";
    Note Simulation "simulation" "The source asks for `SIMULATION`.";
}

impl Code {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
