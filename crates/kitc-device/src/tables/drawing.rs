//! Terminal, text, shapes and pictures.

use super::{ALL, E128, E240, E320, EDIP, KIT, MONO, PLUG, ROTATING, T32, T43, TFT};
use crate::{
    Align::{Centre, Left, Right},
    Artwork::{Animation, Picture},
    Lettering::Text,
};

rows! {
    Terminal {
        "FT" TerminalColours  [fg, bg]                                     (TFT)  "Set the terminal's colours";
        "TW" TerminalWindow   [terminal_font, column, line, columns, lines] (TFT) "Confine the terminal to a window, measured in characters";
        "TW" TerminalWindow   [column, line, columns, lines, angle]        (E320) "Confine the terminal to a window, measured in characters";
        "TP" CursorPosition   [column, line]   (EDIP)                    "Move the cursor; the top left corner is 1,1";
        "TC" CursorVisible    [on]             (EDIP | T43.inferred())   "Show or hide the cursor";
        // The eDIP240's list of revisions names #TS and #TR, and its tables do not.
        "TS" SaveCursor       []               (EDIP | E240.since(1, 2).inferred()) "Remember the cursor's position";
        "TR" RestoreCursor    []               (EDIP | E240.since(1, 2).inferred()) "Move the cursor back to the remembered position";
        "TA" TerminalOff      []               (EDIP)                    "Turn the terminal off and discard its output";
        "TE" TerminalOn       []               (EDIP)                    "Turn the terminal on";
        "TV" PrintVersion     []               (EDIP)                    "Print the model and firmware version";
        "TJ" PrintProjectName []               (TFT | E128 | PLUG)       "Print the project's title";
        "TQ" PrintInterface   []               (TFT)                     "Print the interface's settings";
        "TI" PrintInfo        []               (TFT | E128 | PLUG)       "Clear the terminal, then print version, title and checksums";
        // No datasheet shows a NUL after this text, and the vendor's upload files have none.
        "ZT" TerminalText     [terminal_text]  (EDIP)                    "Print text from a macro";
    }
    Screen {
        "FD" DisplayColours     [fg, bg]       (TFT)                "Set the colours that fill and clear the screen and areas";
        "FP" DefineColour       [palette_entry, red, green, blue] (TFT) "Change a palette entry; it keeps 5, 6 and 5 bits";
        "DO" Orientation        [any_angle]    (ROTATING)           "Turn the screen";
        "DK" Contrast           [contrast]     (E128)               "Set the contrast";
        "DL" ClearDisplay       []             (ALL)                "Clear the screen";
        "DS" FillDisplay        []             (ALL)                "Fill the screen";
        "DF" FillDisplayColour  [colour]       (TFT)                "Fill the screen with a colour";
        "DI" InvertDisplay      []             (ALL)                "Invert the screen";
        "DA" DisplayOff         []             (MONO | KIT)         "Hide the screen's content; drawing goes on";
        "DE" DisplayOn          []             (MONO | KIT)         "Show the screen's content again";
        "DC" ShowClipboard      []             (E128 | E240 | PLUG) "Show the clipboard in place of the screen";
        "DN" ShowNormal         []             (E128 | E240 | PLUG) "Show the screen in place of the clipboard";
        "DR" ResetDisplay       []             (KIT | PLUG)         "Reset the panel's driver";
        "DG" BlinkDisplayMode   [display_mode] ((E128 | PLUG).inferred()) "Return to blink mode, as after power-on";
        "DZ" ScreenSaver        [saver_mode, saver_mask]                   (PLUG) "Choose the screen saver and what restarts its timer";
        "DW" ScreenSaverDim     [seconds1, brightness1, seconds2, brightness2] (PLUG) "Screen saver 1: dim in two steps";
        "DX" ScreenSaverPicture [saver_picture, seconds]                   (PLUG) "Screen saver 2: show a moving picture";
        "DV" ScreenSaverInvert  [seconds, interval]                        (PLUG) "Screen saver 3: invert the screen at intervals";
        "DY" ScreenSaverTrigger [restart]                                  (PLUG) "Start the screen saver, or restart its timer";
    }
    Text {
        "FZ" TextColours(Text) [fg, bg]         (TFT)                "Set the colours of text";
        "ZF" Font(Text)        [font]           (EDIP)               "Choose the font";
        "ZZ" Zoom(Text)        [zoom_x, zoom_y] (EDIP)               "Enlarge text";
        "ZY" LineSpacing(Text) [spacing]        (MONO)               "Add pixels between lines";
        "ZY" Padding(Text)     [pad_x, pad_y]   (TFT)                "Add pixels around characters";
        "ZJ" SpaceWidth        [space_width]    (TFT | E128 | PLUG)  "Set the width of a space";
        "ZW" Angle(Text)       [angle]          (EDIP)               "Turn text";
        "ZV" TextMode          [mode]           (MONO)               "Choose how text combines with the screen";
        "ZM" TextPattern       [pattern]        (E320)               "Draw text in a pattern";
        "ZB" TextBlink         [blink]          (MONO)               "Make text blink";
        "ZL" Text(Left)        [x, y, text]     (EDIP | E320.inferred()) "Draw text that starts at x";
        "ZC" Text(Centre)      [x, y, text]     (EDIP | E320.inferred()) "Draw text centred on x";
        "ZR" Text(Right)       [x, y, text]     (EDIP | E320.inferred()) "Draw text that ends at x";
        "ZB" TextInArea        [x1, y1, x2, y2, position, text] (T32 | T43.since(1, 2)) "Clear an area and place text in it";
        "ST" StringCode        [string_code]    (T32.since(1, 2) | T43.since(1, 5)) "Choose the character after which codes name stored strings";
    }
    Lines {
        "FG" LineColours [fg, bg]         (TFT)         "Set the colours of lines and of their pattern's background";
        "GZ" LineWidth   [dot_x, dot_y]   (EDIP)        "Set the size of points and the thickness of lines";
        "GV" LineMode    [line_mode]      (MONO)        "Choose how lines combine with the screen";
        "GM" LinePattern [line_pattern]   (TFT | E320)  "Draw lines in a pattern";
        "GB" LineBlink   [blink]          (E128 | PLUG) "Make lines blink";
        "GP" Point       [x, y]           (EDIP)        "Draw a point";
        "GD" Line        [x1, y1, x2, y2] (EDIP)        "Draw a line";
        "GW" LineTo      [x, y]           (EDIP)        "Draw a line on from the last end point";
        "GR" Rectangle   [x1, y1, x2, y2] (EDIP)        "Draw the outline of a rectangle";
        "GS" MoveTo      [x, y]           (T32.since(1, 2) | T43.since(1, 5)) "Set the end point without drawing";
        "GX" GraphX      [step, ys]       (T32.since(1, 2) | T43.since(1, 5)) "Draw a graph through y values, at fixed steps in x";
        "GY" GraphY      [step, xs]       (T32.since(1, 2) | T43.since(1, 5)) "Draw a graph through x values, at fixed steps in y";
    }
    Areas {
        "RL" ClearArea      [x1, y1, x2, y2]          (ALL)  "Clear an area";
        "RS" FillArea       [x1, y1, x2, y2]          (ALL)  "Fill an area";
        "RF" FillAreaColour [x1, y1, x2, y2, colour]  (TFT)  "Fill an area with a colour";
        "RI" InvertArea     [x1, y1, x2, y2]          (ALL)  "Invert an area";
        "RC" CopyArea       [x1, y1, x2, y2, x3, y3]  (TFT)  "Copy an area to x3,y3";
        "FM" PatternColours [fg, bg]                  (TFT)  "Set the colours of monochrome patterns";
        "RM" PatternArea    [x1, y1, x2, y2, pattern] (ALL)  "Draw a pattern over an area";
        "RO" PatternBox     [x1, y1, x2, y2, pattern] (ALL)  "Draw a rectangle filled with a pattern";
        "RR" Frame          [x1, y1, x2, y2, frame]   (MONO) "Draw a frame over what is there";
        "RT" FrameBox       [x1, y1, x2, y2, frame]   (MONO) "Draw a frame that replaces what is there";
        "FR" BorderColours  [outer, inner, fill]      (TFT)  "Set the colours of four-colour borders";
        "RE" BorderStyle    [border, angle]           (TFT)  "Choose the border for boxes";
        "RR" BorderBox      [x1, y1, x2, y2]          (TFT)  "Draw a box with the chosen border";
    }
    Pictures {
        "FU" BitmapColours(Picture)      [fg, bg]         (TFT)        "Set the colours of monochrome pictures";
        "UZ" BitmapZoom(Picture)         [zoom_x, zoom_y] (EDIP)       "Enlarge pictures";
        "UW" BitmapAngle(Picture)        [picture_angle]  (EDIP)       "Turn pictures";
        "UX" BitmapMirror(Picture)       [on]             (TFT | E320) "Mirror pictures left to right";
        "UT" BitmapTransparency(Picture) [transparency]   (TFT)        "Choose what is transparent in colour pictures";
        "UV" PictureMode                 [mode]           (MONO)       "Choose how pictures combine with the screen";
        "UM" PicturePattern              [pattern]        (E320)       "Draw pictures in a pattern";
        "UB" PictureBlink                [picture_blink]  (MONO)       "Make pictures blink";
        "UI" Picture                     [x, y, picture]  (EDIP)       "Draw a stored picture";
        // The eDIP320 expects BH7 here, a format that nothing describes.
        "UL" InlinePicture               [x, y, file]     (ALL | E320.provisional()) "Draw a picture that is part of the command";
        "UC" ClipboardPicture            [x, y]           (MONO)       "Draw the clipboard as a picture";
        "UR" CompressHardcopy            []               (T32.since(1, 2) | T43.since(1, 5)) "Compress the next hardcopy";
        "UH" Hardcopy                    [x1, y1, x2, y2] (ALL)        "Send an area as a picture";
    }
    Animations {
        "FW" BitmapColours(Animation)      [fg, bg]                       (TFT) "Set the colours of monochrome animations";
        "WZ" BitmapZoom(Animation)         [zoom_x, zoom_y]               (TFT) "Enlarge animations";
        "WW" BitmapAngle(Animation)        [angle]                        (TFT) "Turn animations";
        "WX" BitmapMirror(Animation)       [on]                           (TFT) "Mirror animations left to right";
        "WT" BitmapTransparency(Animation) [transparency]                 (TFT) "Choose what is transparent in colour animations";
        "WI" AnimationStill                [x, y, animation, still]       (TFT) "Draw one frame of a stored animation";
        "WD" DefineAnimation               [player, x, y, animation, playback, frame_time] (TFT) "Play a stored animation";
        "WY" AnimationType                 [player, playback]             (TFT) "Change how an animation plays";
        "WC" AnimationTime                 [player, frame_time]           (TFT) "Change an animation's speed";
        "WN" AnimationNext                 [player]                       (TFT) "Show the next frame";
        "WP" AnimationPrevious             [player]                       (TFT) "Show the previous frame";
        "WF" AnimationShow                 [player, still]                (TFT) "Show a given frame";
        "WM" AnimationRunTo                [player, still]                (TFT) "Play on to a given frame";
        "WL" DeleteAnimation               [player]                       (TFT) "Stop an animation and clear its area";
    }
    Clipboard {
        "CB" SaveDisplay []               (MONO) "Copy the screen to the clipboard";
        "CS" SaveArea    [x1, y1, x2, y2] (MONO) "Copy an area to the clipboard";
        "CR" RestoreArea []               (MONO) "Put the clipboard back where it came from";
        "CK" PasteArea   [x, y]           (MONO) "Put the clipboard at another place";
    }
    Blinking {
        "QZ" BlinkTime           [blink_time]              (MONO | KIT)  "Set the speed of blinking";
        "QL" BlinkClear          [x1, y1, x2, y2]          (MONO)        "Stop an area's blinking";
        "QI" BlinkInvert         [x1, y1, x2, y2]          (MONO)        "Make an area alternate with its inverse";
        "QM" BlinkPattern        [x1, y1, x2, y2, pattern] (MONO)        "Make an area alternate with a pattern";
        "QR" ShiftedBlinkClear   [x1, y1, x2, y2]          (E128 | PLUG) "Stop an area's blinking in the opposite phase";
        "QE" ShiftedBlinkInvert  [x1, y1, x2, y2]          (E128 | PLUG) "Make an area alternate with its inverse, in the opposite phase";
        "QP" ShiftedBlinkPattern [x1, y1, x2, y2, pattern] (E128 | PLUG) "Make an area alternate with a pattern, in the opposite phase";
    }
}
